---- MODULE AssertInPrint ----
\* The Assert fails, though PrintT only shows its value.
EXTENDS Integers, TLC
CONSTANT N
VARIABLE x
Init == x = 0
Next == x < N /\ PrintT(Assert(x < 1, "no")) /\ x' = x + 1
====
