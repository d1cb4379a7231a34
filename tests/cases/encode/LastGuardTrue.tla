---- MODULE LastGuardTrue ----
\* Either arm may be taken, so the types must allow for both, also in an action with an argument.
EXTENDS Integers
CONSTANT Node
VARIABLE count
Init == count = 0
Drop(n) == count' = CASE count = 0 -> -1 [] TRUE -> count
Next == \E n \in Node : Drop(n)
Bounded == count >= -1
====
