---- MODULE Watched ----
EXTENDS Integers
VARIABLES x, y
Init == x = 0 /\ y = 0
Act == x' = x + 1 /\ y' = y
Other == y' = y + 1 /\ x' = x
Next == Act \/ Other
====
