---- MODULE ActionArguments ----
\* A step adds 1 to x, and two steps in a row add 2.
EXTENDS Integers
VARIABLE x
Then(A, B) == A \cdot B
RECURSIVE Deep(_, _, _)
Deep(F(_), a, n) == IF n = 0 THEN F(a) ELSE Deep(F, a, n - 1)
Init == x = 0
Next == x' = x + 1
Twice == [][Then(Next, Next)]_x
TwiceDeep == [][Deep(LAMBDA A : A \cdot A, Next, 1)]_x
====
