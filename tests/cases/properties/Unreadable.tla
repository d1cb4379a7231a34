---- MODULE Unreadable ----
\* One property cannot be encoded, and the other must still be proved.
EXTENDS Naturals
CONSTANT Node
VARIABLES seen, rank
Init == seen = {} /\ rank = [n \in Node |-> 0]
Next == \E order \in [Node -> 0..1] : (\A n \in seen : order[n] = 1) /\ rank' = order /\ seen' = Node
Ranked == \A n \in Node : rank[n] <= 1
Alive == (ENABLED Next) <=> (seen \subseteq Node)
====
