---- MODULE AssertInComponent ----
\* Inv holds. The answer must say that the Assert of the plan's module was not checked.
EXTENDS Integers
VARIABLE x
Inv == x >= 0
====
---- MODULE Counter ----
EXTENDS Integers, TLC
VARIABLE x
Init == x = 0
Next == Assert(x < 100000, "large") /\ x' = x + 1
====
