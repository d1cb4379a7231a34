---- MODULE RecursionInArgument ----
\* Inv is false, and the answer quotes a recursion whose call is an argument of a named operator.
EXTENDS Integers
VARIABLE x
Inc(n) == n + 1
Init == x = 0
Next == x < 3 /\ x' = x + 1
Inv == /\ x >= 0
       /\ LET RECURSIVE Depth(_)
              Depth(n) == IF n <= 0 THEN 0 ELSE Inc(Depth(n - 1))
          IN Depth(x) < 2
====
