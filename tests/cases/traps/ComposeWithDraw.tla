---- MODULE ComposeWithDraw ----
\* The best cut lifts the choice between A and B, and the solver cannot confirm that of a draw.
EXTENDS Naturals, TLC, Randomization
CONSTANT Node
VARIABLES x, s, history
A == x' = x + 1 /\ s' = s
B == x' = x /\ s' = s \cup {RandomElement(Node)} \cup RandomSubset(1, Node)
Step == x' = x + 1 /\ UNCHANGED <<s, history>>
Init == x = 0 /\ s = {} /\ history = 0
Next == \/ x < 4 /\ (A \/ B) /\ history' = x
        \/ x < 4 /\ (Step \cdot Step)
Inv == s \subseteq Node /\ x <= 5 /\ history <= x
====
