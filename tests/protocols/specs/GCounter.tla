---- MODULE GCounter ----
\* A grow-only counter: no replica knows more of another than that one does.
EXTENDS Naturals
CONSTANT Replica
VARIABLES count, network
Max(a, b) == IF a > b THEN a ELSE b
Init == count = [r \in Replica |-> [s \in Replica |-> 0]] /\ network = {}
Increment(r) == count' = [count EXCEPT ![r][r] = @ + 1] /\ UNCHANGED network
Gossip(r) == network' = network \cup {count[r]} /\ UNCHANGED count
Merge(r) == \E v \in network : /\ count' = [count EXCEPT ![r] = [s \in Replica |-> Max(@[s], v[s])]]
                               /\ UNCHANGED network
Next == \E r \in Replica : Increment(r) \/ Gossip(r) \/ Merge(r)
OwnerKnowsBest == \A r, s \in Replica : count[r][s] <= count[s][s]
Bound == \A r \in Replica : count[r][r] <= 2
====
