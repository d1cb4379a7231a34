---- MODULE Copies ----
\* Sets that lie within each other have the same majorities. With Slack = TRUE one may be larger.
EXTENDS Integers, FiniteSets
CONSTANTS Node, Slack
VARIABLES mine, yours, isSplit

Majorities(S) == {Q \in SUBSET S : 2 * Cardinality(Q) > Cardinality(S)}

Init == /\ mine \in SUBSET Node /\ yours \in SUBSET Node /\ isSplit = FALSE
        /\ \A n \in Node : (n \in mine => n \in yours) /\ (n \in yours => Slack \/ n \in mine)
Next == /\ \E P \in Majorities(mine), Q \in Majorities(yours) : \A n \in P : n \notin Q
        /\ isSplit' = TRUE /\ UNCHANGED <<mine, yours>>

Whole == ~isSplit
Ind == Whole /\ (\A n \in mine : n \in yours) /\ (Slack \/ \A n \in yours : n \in mine)
====
