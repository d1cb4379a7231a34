---- MODULE LambdaPrimes ----
\* The LAMBDA primes its argument, so the second step keeps x at 1.
EXTENDS Integers
VARIABLE x
Apply(F(_), a) == F(a)
Init == x = 0
Next == (x' = x + 1) \cdot (x' \in 0..1 /\ Apply(LAMBDA v : v' = v, x))
Inv == x = 0
====
