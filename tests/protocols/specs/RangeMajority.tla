---- MODULE RangeMajority ----
\* A leader by a majority of the nodes 1..N.
EXTENDS Naturals, FiniteSets
CONSTANT N
ASSUME N \in Nat \ {0}
VARIABLES vote, leaders
Node == 1..N
Majority == N \div 2 + 1
Init == vote = [n \in Node |-> 0] /\ leaders = {}
Vote(n, c) == vote[n] = 0 /\ vote' = [vote EXCEPT ![n] = c] /\ UNCHANGED leaders
Win(c) == /\ Cardinality({n \in Node : vote[n] = c}) >= Majority
          /\ leaders' = leaders \cup {c} /\ UNCHANGED vote
Next == \E c \in Node : Win(c) \/ \E n \in Node : Vote(n, c)
OneLeader == \A a, b \in leaders : a = b
====
