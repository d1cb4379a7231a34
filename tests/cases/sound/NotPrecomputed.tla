---- MODULE NotPrecomputed ----
\* TLC works out nothing beforehand in a module that has an instance, so both start x at 10.
EXTENDS Shared
VARIABLE x
I == INSTANCE SharedUser WITH N <- 5
J == INSTANCE Shared
Init == x = I!Start
Next == UNCHANGED x
Inv == x = 10
====
