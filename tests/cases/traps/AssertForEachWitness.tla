---- MODULE AssertForEachWitness ----
\* TLC tries every witness in an action, so the Assert fails.
EXTENDS Integers, TLC
CONSTANT N
VARIABLE x
Init == x = 0
Next == x < N /\ (\E i \in 0..1 : Assert(i = 0, "no")) /\ x' = x + 1
====
