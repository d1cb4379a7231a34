---- MODULE Ring ----
\* A token that goes round a ring of any size.
EXTENDS Naturals
CONSTANT N
ASSUME N \in Nat /\ N > 0
VARIABLES holder, busy
Init == holder = 0 /\ busy = [i \in 0..N-1 |-> FALSE]
Start == busy' = [busy EXCEPT ![holder] = TRUE] /\ UNCHANGED holder
Stop(i) == busy' = [busy EXCEPT ![i] = FALSE] /\ UNCHANGED holder
Pass == ~busy[holder] /\ holder' = (holder + 1) % N /\ UNCHANGED busy
Next == Start \/ Pass \/ \E i \in 0..N-1 : Stop(i)
Safe == \A i, j \in 0..N-1 : busy[i] /\ busy[j] => i = j
====
