---- MODULE Stride ----
\* Safe only because of a remainder that nothing in the spec hints at.
EXTENDS Naturals
VARIABLES x, far
Init == x = 0 /\ far = FALSE
Next == x' = x + 4004 /\ far' = (x' = 1000000001)
Near == ~far
Bound == x < 9000
====
