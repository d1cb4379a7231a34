---- MODULE MCFencing ----
\* A model of Fencing that narrows its tokens.
EXTENDS Fencing, TLC
CONSTANTS c1, c2
MCClient == {c1, c2}
MCToken == 0..3
Symmetry == Permutations(MCClient)
Short == Len(writes) <= 3
====
