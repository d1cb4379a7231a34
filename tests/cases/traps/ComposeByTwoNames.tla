---- MODULE ComposeByTwoNames ----
\* Between the two halves only the module's own variable has a value, and `step` reads the spec's.
EXTENDS Naturals
---- MODULE Counter ----
VARIABLE c
Twice(step) == (c' = c + 1) \cdot (c' = c + step)
====
VARIABLE y
C == INSTANCE Counter WITH c <- y
Init == y = 0
Next == y < 3 /\ C!Twice(y)
Inv == y < 9
====
