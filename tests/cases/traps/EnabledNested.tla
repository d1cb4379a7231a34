---- MODULE EnabledNested ----
\* Inv is false: under ENABLED, x and the outer y are two variables.
EXTENDS Integers, TLC
CONSTANT N
VARIABLES y, z
---- MODULE In ----
VARIABLE x
Both == ENABLED (x' = 1 /\ y' = 2)
====
I == INSTANCE In WITH x <- y
Init == y = 0 /\ z = 0
Next == I!Both /\ z' = 1 /\ y' = y
Inv == z = 0
====
