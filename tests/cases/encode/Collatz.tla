---- MODULE Collatz ----
\* A property that reads a recursion without an evident measure is read loosely, not refused.
EXTENDS Integers
VARIABLES x

RECURSIVE Steps(_)
Steps(n) == IF n = 1 THEN 0 ELSE 1 + Steps(IF n % 2 = 0 THEN n \div 2 ELSE 3 * n + 1)

Init == x = 1
Next == x' = 2 * x

Either == x > 0 /\ (x < 1 => Steps(x) > 5)
Short == Steps(x) < 100
====
