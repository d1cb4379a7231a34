---- MODULE AssertLambdaPrimes ----
\* The Assert says that x stays as it is.
EXTENDS Integers, TLC
VARIABLE x
Apply(F(_), a) == F(a)
Init == x = 0
Next == x' = 1 - x /\ Assert(Apply(LAMBDA v : v' = v, x), "x moved")
====
