---- MODULE Stock ----
\* Two counters whose sum stays the same.
EXTENDS Naturals
CONSTANT Total
ASSUME Total \in Nat
VARIABLES shelf, lent
Init == shelf = Total /\ lent = 0
Lend == shelf > 0 /\ shelf' = shelf - 1 /\ lent' = lent + 1
Return == lent > 0 /\ shelf' = shelf + 1 /\ lent' = lent - 1
Next == Lend \/ Return
Safe == lent <= Total
====
