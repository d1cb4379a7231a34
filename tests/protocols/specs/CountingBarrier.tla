---- MODULE CountingBarrier ----
\* A one-shot barrier over 1..N that counts arrivals in an integer.
EXTENDS Naturals
CONSTANT N
VARIABLES arrived, pc
Init == arrived = 0 /\ pc = [p \in 1..N |-> "work"]
Arrive(p) == pc[p] = "work" /\ arrived' = arrived + 1 /\ pc' = [pc EXCEPT ![p] = "wait"]
Pass(p) == pc[p] = "wait" /\ arrived = N /\ pc' = [pc EXCEPT ![p] = "Done"] /\ UNCHANGED arrived
Next == \E p \in 1..N : Arrive(p) \/ Pass(p)
NobodyEarly == \A p, q \in 1..N : pc[p] = "Done" => pc[q] # "work"
====
