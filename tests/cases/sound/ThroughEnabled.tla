---- MODULE ThroughEnabled ----
\* A recursive call under ENABLED is followed a few times, and then refused.
EXTENDS Integers
VARIABLE x
RECURSIVE CanStay(_)
CanStay(n) == IF n = 0 THEN TRUE ELSE ENABLED (x' = x /\ CanStay(n - 1))
Init == x = 0
Next == x' = 1 - x
Shallow == CanStay(4)
Deep == CanStay(5)
====
