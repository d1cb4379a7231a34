---- MODULE AssertInMessage ----
\* The inner Assert fails, though the outer one holds.
EXTENDS Integers, TLC
CONSTANT N
VARIABLE x
Init == x = 0
Next == x < N /\ Assert(TRUE, Assert(x < 1, "no")) /\ x' = x + 1
====
