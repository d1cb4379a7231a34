---- MODULE DeclaredTwice ----
\* For TLC, the N of SecondN is another constant, which the .cfg does not reach.
EXTENDS Shared, SecondN
VARIABLE x
Init == x = Other
Next == UNCHANGED x
Inv == x = N
====
