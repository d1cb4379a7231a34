---- MODULE AssertBeforeBound ----
\* With one node the Assert fails, though there is then no b.
EXTENDS TLC
CONSTANT Node
VARIABLE x
Init == x = 0
Send(a, b) == x' = 1
Next == \E a \in Node : /\ Assert(Node # {a}, "alone")
                        /\ \E b \in Node \ {a} : Send(a, b)
====
