---- MODULE TokenRing ----
\* One token travels round a ring over 0..N-1.
EXTENDS Naturals, FiniteSets
CONSTANT N
ASSUME N \in Nat \ {0}
VARIABLES has, link, busy
Node == 0..N-1
Init == has = [i \in Node |-> i = 0] /\ link = [i \in Node |-> FALSE] /\ busy = {}
Pass(i) == /\ has[i] /\ i \notin busy
           /\ has' = [has EXCEPT ![i] = FALSE]
           /\ link' = [link EXCEPT ![(i + 1) % N] = TRUE]
           /\ UNCHANGED busy
Take(i) == /\ link[i] /\ link' = [link EXCEPT ![i] = FALSE]
           /\ has' = [has EXCEPT ![i] = TRUE] /\ UNCHANGED busy
Enter(i) == has[i] /\ busy' = busy \cup {i} /\ UNCHANGED <<has, link>>
Exit(i) == busy' = busy \ {i} /\ UNCHANGED <<has, link>>
Next == \E i \in Node : Pass(i) \/ Take(i) \/ Enter(i) \/ Exit(i)
Mutex == Cardinality(busy) <= 1
====
