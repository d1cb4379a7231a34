---- MODULE Depths ----
\* Recursions whose call is an argument of a named operator, or a key of a variable.
EXTENDS Integers
VARIABLE up
Inc(n) == n + 1
Depth(k) == LET RECURSIVE Count(_)
                Count(n) == IF n <= 0 THEN 0 ELSE Inc(Count(n - 1))
            IN Count(k)
RECURSIVE Ancestor(_)
Ancestor(n) == IF n <= 0 THEN 0 ELSE up[Ancestor(n - 1)]
Init == up = [k \in 0..1 |-> 0]
Next == \E k \in 0..1 : up' = [up EXCEPT ![k] = Ancestor(1)]
Inv == \A k \in 0..1 : up[k] = 0
====
