---- MODULE Epochs ----
\* A lock moves between hosts, each time with a higher epoch.
EXTENDS Naturals
CONSTANTS Host, First
ASSUME First \in Host
VARIABLES host, packets
Init == /\ host = [h \in Host |-> [held |-> h = First, epoch |-> IF h = First THEN 1 ELSE 0]]
        /\ packets = {}
Grant(h, to) == /\ host[h].held /\ host' = [host EXCEPT ![h].held = FALSE]
                /\ packets' = packets \cup {<<"transfer", to, host[h].epoch + 1>>}
Accept(h) == \E p \in packets :
               /\ p[1] = "transfer" /\ p[2] = h /\ p[3] > host[h].epoch
               /\ host' = [host EXCEPT ![h] = [held |-> TRUE, epoch |-> p[3]]]
               /\ packets' = packets \cup {<<"locked", h, p[3]>>}
Next == \E h \in Host : Accept(h) \/ \E to \in Host : Grant(h, to)
OneHolderAnEpoch == \A p, q \in packets : p[1] = "locked" /\ q[1] = "locked" /\ p[3] = q[3] => p = q
Bound == \A h \in Host : host[h].epoch < 5
====
