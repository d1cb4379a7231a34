---- MODULE Pairs ----
\* People come and go in pairs, so nobody is ever alone: true by parity, which no clause can say.
CONSTANT Person
VARIABLE inside
Init == inside = {}
Next == \E a, b \in Person : /\ a # b
                             /\ \/ a \notin inside /\ b \notin inside /\ inside' = inside \cup {a, b}
                                \/ a \in inside /\ b \in inside /\ inside' = inside \ {a, b}
Safe == \A p \in Person : inside # {p}
====
