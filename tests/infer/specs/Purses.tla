---- MODULE Purses ----
\* The proof needs a sum, and the spec has no operator for one.
EXTENDS Integers
CONSTANT Person
VARIABLES purse, issued
vars == <<purse, issued>>
Init == purse = [p \in Person |-> 0] /\ issued = 0
Draw(p) == purse' = [purse EXCEPT ![p] = @ + 1] /\ issued' = issued + 1
Repay(p) == purse[p] > 0 /\ purse' = [purse EXCEPT ![p] = @ - 1] /\ issued' = issued - 1
Spec == Init /\ [][\E p \in Person : Draw(p) \/ Repay(p)]_vars
Safe == (\A p \in Person : purse[p] = 0) => issued = 0
====
