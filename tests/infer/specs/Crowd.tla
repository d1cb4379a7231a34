---- MODULE Crowd ----
\* The bound holds only while there are few people.
EXTENDS Integers
CONSTANT Person
VARIABLES place, count
vars == <<place, count>>
Init == place = [p \in Person |-> "out"] /\ count = 0
Enter(p) == place[p] = "out" /\ place' = [place EXCEPT ![p] = "in"] /\ count' = count + 1
Leave(p) == place[p] = "in" /\ place' = [place EXCEPT ![p] = "gone"] /\ count' = count - 1
Spec == Init /\ [][\E p \in Person : Enter(p) \/ Leave(p)]_vars
Safe == count \in 0..12
====
