------------------------------- MODULE Ballots ------------------------------
\* Majorities by Cardinality, and a model value among strings.
EXTENDS Naturals, FiniteSets
CONSTANTS Node, Nil
VARIABLES vote, decided
Majorities == {Q \in SUBSET Node : 2 * Cardinality(Q) > Cardinality(Node)}
Answer == {"yes", "no"}
Init == vote = [n \in Node |-> Nil] /\ decided = {}
Vote(n, a) ==
  /\ vote[n] = Nil
  /\ vote' = [vote EXCEPT ![n] = a]
  /\ UNCHANGED decided
Decide(Q, a) == (\A n \in Q : vote[n] = a) /\ decided' = decided \cup {a} /\ UNCHANGED vote
Next == \E a \in Answer : (\E n \in Node : Vote(n, a)) \/ \E Q \in Majorities : Decide(Q, a)
Agreed == \A a, b \in decided : a = b
=============================================================================
