---- MODULE EnabledArgument ----
\* Inv is false: under ENABLED, x and the y of the argument are two variables.
EXTENDS Integers, TLC
CONSTANT N
---- MODULE In ----
VARIABLE x
En(A) == ENABLED (x' = 1 /\ A)
====
VARIABLES y, z
I == INSTANCE In WITH x <- y
Init == y = 0 /\ z = 0
Next == I!En(y' = 2) /\ z' = 1 /\ y' = y
Inv == z = 0
====
