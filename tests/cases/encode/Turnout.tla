---- MODULE Turnout ----
\* More than half of the members is somebody. With Slack = TRUE half is enough, and half of none is
\* nobody.
EXTENDS Integers, FiniteSets
CONSTANTS Node, Slack
VARIABLES members, present, isOpen

Enough == IF Slack THEN 2 * Cardinality(present) >= Cardinality(members)
                   ELSE 2 * Cardinality(present) > Cardinality(members)

Init == members \in SUBSET Node /\ present \in SUBSET Node /\ isOpen = FALSE
Next == Enough /\ isOpen' = TRUE /\ UNCHANGED <<members, present>>

Attended == isOpen => present # {}
====
