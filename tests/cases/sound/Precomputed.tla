---- MODULE Precomputed ----
\* TLA+ starts x at 10. TLC works out Twice once, for the root, and starts it at 2.
EXTENDS Shared
VARIABLE x
I == INSTANCE SharedUser WITH N <- 5
Init == x = I!Start
Next == UNCHANGED x
Inv == x = 10
====
