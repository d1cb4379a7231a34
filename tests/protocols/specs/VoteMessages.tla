---- MODULE VoteMessages ----
\* A decision by a majority, counted over the messages themselves.
EXTENDS Naturals, FiniteSets
CONSTANTS Node, Value
VARIABLES msgs, decided
Init == msgs = {} /\ decided = {}
Vote(n, v) == /\ \A m \in msgs : m.from # n
              /\ msgs' = msgs \cup {[type |-> "vote", from |-> n, value |-> v]} /\ UNCHANGED decided
Decide(v) == /\ Cardinality({m \in msgs : m.type = "vote" /\ m.value = v}) * 2 > Cardinality(Node)
             /\ decided' = decided \cup {v} /\ UNCHANGED msgs
Next == \E v \in Value : Decide(v) \/ \E n \in Node : Vote(n, v)
Agreement == Cardinality(decided) <= 1
====
