---- MODULE DeclaredTwiceUnused ----
\* Nothing reads the second N, so TLC runs this.
EXTENDS Shared, SecondN
VARIABLE x
Init == x = Twice
Next == UNCHANGED x
Inv == x = 2 * N
====
