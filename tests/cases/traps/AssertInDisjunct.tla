---- MODULE AssertInDisjunct ----
\* TLC tries both disjuncts of an action, so the Assert fails.
EXTENDS Integers, TLC
CONSTANT N
VARIABLE x
Init == x = 0
Next == x < N /\ (x >= 0 \/ Assert(FALSE, "no")) /\ x' = x + 1
====
