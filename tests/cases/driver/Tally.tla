---- MODULE Tally ----
EXTENDS Naturals, FiniteSets
CONSTANT Node
VARIABLE seen
Init == seen = {}
Next == \E n \in Node : seen' = seen \cup {n}
Few == Cardinality(seen) <= Cardinality(Node)
====
