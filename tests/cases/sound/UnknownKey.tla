---- MODULE UnknownKey ----
\* An EXCEPT at an unknown key changes one entry or none, so Next keeps Inv. Each other step can
\* mark two nodes. Their guard on N keeps them out of reach of the cross-check.
EXTENDS Integers, Sequences, TLC
CONSTANTS Node, N
VARIABLE marks
Hide(v) == SortSeq(<<v>>, LAMBDA a, b : TRUE)[1]
Blank == [n \in Node |-> 0]
Full == [n \in Node |-> 1]
Mark(f, n) == [f EXCEPT ![Hide(n)] = @ + 1]
RECURSIVE MarkAll(_, _)
MarkAll(S, f) == IF S = {} THEN f ELSE LET n == CHOOSE n \in S : TRUE IN MarkAll(S \ {n}, Mark(f, n))
Init == marks = Blank
Next == \E n \in Node : marks' = Mark(Blank, n)
Twice == N > 20 /\ \E n, m \in Node : marks' = Mark(Mark(Blank, n), m)
Loop == N > 20 /\ marks' = MarkAll(Node, Blank)
Each == N > 20 /\ marks' = [n \in Node |-> Mark(Blank, n)[n]]
Miss == N > 20 /\ Mark(Blank, "none") = Blank /\ marks' = Full
Denied == N > 20 /\ ~(\E n \in Node : Mark(Blank, n)[n] = 0) /\ marks' = Full
Disabled == /\ N > 20 /\ \A n \in Node : ~ENABLED (marks' = Mark(Blank, n) /\ marks'[n] = 0)
            /\ marks' = Full
Inv == \A n, m \in Node : marks[n] = 1 /\ marks[m] = 1 => n = m
====
