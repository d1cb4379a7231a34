---- MODULE AssertInMiddleState ----
\* The Assert fails, though nothing reads the value that it is in.
EXTENDS Integers, TLC
CONSTANT N
VARIABLE x
Init == x = 0
Next == (x' = IF Assert(x < 1, "no") THEN 1 ELSE 2) \cdot (x' = 1)
====
