---- MODULE Parity ----
\* The reason for safety is a fact that the spec never mentions, so it takes a hint.
EXTENDS Naturals
VARIABLES x, y
Init == x = 0 /\ y = 0
Next == \/ x' = x + 3 /\ UNCHANGED y
        \/ y' = y + 3 /\ UNCHANGED x
Safe == x # y + 1
====
