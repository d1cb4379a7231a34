---- MODULE Arms ----
\* Both guards can hold, and either arm may then be taken. Low holds if it is always the first.
EXTENDS Integers
CONSTANT AsValue
VARIABLES x, y

Init == x = 0 /\ y = 0
Value == x' = (CASE y >= 0 -> 1 [] y <= 0 -> 2 [] OTHER -> 3) /\ UNCHANGED y
Step == (CASE y >= 0 -> x' = 1 [] y <= 0 -> x' = 2 [] OTHER -> x' = 3) /\ UNCHANGED y
Next == IF AsValue THEN Value ELSE Step

Either == y = 0 /\ x \in 0..2
Low == y = 0 /\ x \in 0..1
====
