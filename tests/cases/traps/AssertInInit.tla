---- MODULE AssertInInit ----
\* Violated before any state is complete.
EXTENDS Naturals, TLC
CONSTANT N
VARIABLES x, y
Init == x \in 0..N /\ Assert(x < 3, "too large") /\ y = 0
Next == UNCHANGED <<x, y>>
Inv == y = 0
====
