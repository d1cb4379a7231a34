---- MODULE FoldAgainstChoose ----
\* Inv is false: a fold need not end with the member that CHOOSE gives, and in TLC it does not.
EXTENDS Integers, FiniteSetsExt
CONSTANT Node
VARIABLE x
Init == x = 0
Next == x' = x + 1
First == CHOOSE n \in Node : TRUE
Inv == x > 100000 => FoldSet(LAMBDA member, rest : member, First, Node) = First
====
