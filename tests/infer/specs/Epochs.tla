---- MODULE Epochs ----
\* One leader an epoch, by majorities: the lemma needs a quorum.
EXTENDS Naturals, FiniteSets
CONSTANT Node
VARIABLES epoch, votes, leaders
Majorities == {Q \in SUBSET Node : 2 * Cardinality(Q) > Cardinality(Node)}
Init == epoch = [n \in Node |-> 0] /\ votes = {} /\ leaders = {}
Vote(n, c, e) == /\ e > epoch[n] /\ epoch' = [epoch EXCEPT ![n] = e]
                 /\ votes' = votes \cup {[from |-> n, to |-> c, in |-> e]} /\ UNCHANGED leaders
Win(c, e) == /\ \E Q \in Majorities : \A n \in Q : [from |-> n, to |-> c, in |-> e] \in votes
             /\ leaders' = leaders \cup {<<c, e>>} /\ UNCHANGED <<epoch, votes>>
Next == \E c \in Node, e \in Nat : Win(c, e) \/ \E n \in Node : Vote(n, c, e)
Safe == \A a, b \in leaders : a[2] = b[2] => a = b
====
