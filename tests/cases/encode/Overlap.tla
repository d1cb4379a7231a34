---- MODULE Overlap ----
\* Two sets that each miss at most F of N > 3F nodes share one outside the last F. With
\* Slack = TRUE each may miss one more.
EXTENDS Integers, FiniteSets
CONSTANTS N, F, Slack
ASSUME N > 3 * F
VARIABLES yes, no

Init == yes = {} /\ no = {}
Next == \E n \in 1..N : \/ (n \in no => n > N - F) /\ yes' = yes \cup {n} /\ UNCHANGED no
                        \/ (n \in yes => n > N - F) /\ no' = no \cup {n} /\ UNCHANGED yes

Enough(s) == Cardinality(s) >= N - F - (IF Slack THEN 1 ELSE 0)
NotBoth == ~(Enough(yes) /\ Enough(no))
Ind == yes \cup no \subseteq 1..N /\ yes \cap no \subseteq N - F + 1..N
====
