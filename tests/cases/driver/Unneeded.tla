\* Right: proved. Inv needs neither the undefined read of junk nor the unbounded nest of tree.
---- MODULE Unneeded ----
EXTENDS Naturals, Sequences, TLC
VARIABLES x, junk, tree
Init == x = 0 /\ junk = 2 /\ tree = <<>>
Next == x' = x + 1 /\ junk' = <<1, 2>>[(junk * junk) % 7] /\ tree' = <<tree, tree>>
Inv == x >= 0
====
