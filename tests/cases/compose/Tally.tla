---- MODULE Tally ----
\* A node wins with the votes of a majority. The winners keep no record of who voted.
EXTENDS Naturals, FiniteSets
CONSTANT Node
VARIABLES ballots, votes, winners
IsMajority(S) == 2 * Cardinality(S) > Cardinality(Node)
Init == ballots = Node /\ votes = [n \in Node |-> {}] /\ winners = {}
Vote(v, c) ==
  /\ v \in ballots
  /\ ballots' = ballots \ {v}
  /\ votes' = [votes EXCEPT ![c] = @ \cup {v}]
  /\ UNCHANGED winners
Win(c) == IsMajority(votes[c]) /\ winners' = winners \cup {c} /\ UNCHANGED <<ballots, votes>>
Next == \E c \in Node : Win(c) \/ \E v \in Node : Vote(v, c)
OneWinner == \A a, b \in winners : a = b
====
