---- MODULE AssertOnConstant ----
\* Violated before any variable has a value, in every instance with N >= 3.
EXTENDS Naturals, TLC
CONSTANT N
VARIABLE x
Init == Assert(N < 3, "too many") /\ x = 0
Next == x' = x
====
