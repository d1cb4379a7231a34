---- MODULE Panels ----
\* Each node has a panel of its own. A node retires once most of its panel is ahead of it, and may
\* speak only while most of its panel is not.
EXTENDS Naturals, FiniteSets
CONSTANT Node
VARIABLES panel, clock, retired, speaking

Majorities(S) == {Q \in SUBSET S : 2 * Cardinality(Q) > Cardinality(S)}
Ahead(a, b) == clock[a] > clock[b]

Init ==
  /\ panel \in [Node -> SUBSET Node]
  /\ clock = [n \in Node |-> 0]
  /\ retired = {}
  /\ speaking = {}

Tick(n) ==
  /\ n \notin retired
  /\ clock' = [clock EXCEPT ![n] = @ + 1]
  /\ UNCHANGED <<panel, retired, speaking>>

Appoint(n, S) ==
  /\ n \notin retired
  /\ panel' = [panel EXCEPT ![n] = S]
  /\ UNCHANGED <<clock, retired, speaking>>

Retire(n) ==
  /\ \E Q \in Majorities(panel[n]) : \A m \in Q : Ahead(m, n)
  /\ retired' = retired \cup {n}
  /\ speaking' = speaking \ {n}
  /\ UNCHANGED <<panel, clock>>

Speak(n, Q) ==
  /\ \A m \in Q : ~Ahead(m, n)
  /\ speaking' = speaking \cup {n}
  /\ UNCHANGED <<panel, clock, retired>>

Next ==
  \E n \in Node :
    \/ Tick(n)
    \/ Retire(n)
    \/ \E S \in SUBSET Node : Appoint(n, S)
    \/ \E Q \in Majorities(panel[n]) : Speak(n, Q)

Safe == retired \cap speaking = {}
====
