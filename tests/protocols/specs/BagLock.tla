---- MODULE BagLock ----
\* A lock server over a network that is a bag of messages.
EXTENDS Naturals, Bags
CONSTANT Client
VARIABLES net, free, holding
Msg(t, c) == [type |-> t, client |-> c]
One(m) == SetToBag({m})
Init == net = EmptyBag /\ free = TRUE /\ holding = {}
Ask(c) == net' = net (+) One(Msg("lock", c)) /\ UNCHANGED <<free, holding>>
Grant(c) == /\ free /\ BagIn(Msg("lock", c), net) /\ free' = FALSE /\ UNCHANGED holding
            /\ net' = (net (-) One(Msg("lock", c))) (+) One(Msg("grant", c))
Enter(c) == /\ BagIn(Msg("grant", c), net) /\ net' = net (-) One(Msg("grant", c))
            /\ holding' = holding \cup {c} /\ UNCHANGED free
Leave(c) == c \in holding /\ holding' = holding \ {c} /\ free' = TRUE /\ UNCHANGED net
Next == \E c \in Client : Ask(c) \/ Grant(c) \/ Enter(c) \/ Leave(c)
Mutex == \A a, b \in holding : a = b
Few == BagCardinality(net) <= 3
====
