---- MODULE Fields ----
\* A node's `last` may come from beyond its log, but the turns do not depend on it. With
\* Slack = TRUE they do.
EXTENDS Integers, Sequences
CONSTANTS Node, Slack
VARIABLES node, net

Init == node = [n \in Node |-> [turn |-> 0, at |-> 1, log |-> <<0>>, last |-> 0]] /\ net = {}
Grow(n) == /\ node' = [node EXCEPT ![n].log = Append(@, node[n].turn), ![n].at = @ + 1]
           /\ UNCHANGED net
Tell(n) == /\ net' = net \cup {[turn |-> node[n].turn + 1, last |-> node[n].log[node[n].at]]}
           /\ UNCHANGED node
Hear(n, m) == /\ node' = [node EXCEPT ![n].turn = IF Slack THEN m.last ELSE m.turn,
                                      ![n].last = m.last]
              /\ UNCHANGED net
Next == \E n \in Node : Grow(n) \/ Tell(n) \/ \E m \in net : Hear(n, m)

Turns == \A n \in Node : node[n].turn >= 0
Ind == \A m \in net : m.turn > 0
====
