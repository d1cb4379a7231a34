---- MODULE Mailboxes ----
\* Reliable broadcast: what is delivered was broadcast, and is delivered once.
EXTENDS Sequences, Naturals
CONSTANTS Proc, Payload
VARIABLES broadcast, chan, delivered
Range(f) == {f[x] : x \in DOMAIN f}
Init == broadcast = {} /\ chan = [e \in Proc \X Proc |-> {}] /\ delivered = [p \in Proc |-> <<>>]
SendAll(p, m) == chan' = [e \in DOMAIN chan |-> IF e[1] = p THEN chan[e] \cup {m} ELSE chan[e]]
Broadcast(p, x) == LET m == [origin |-> p, payload |-> x] IN
                   broadcast' = broadcast \cup {m} /\ SendAll(p, m) /\ UNCHANGED delivered
Deliver(p, q) == \E m \in chan[q, p] \ Range(delivered[p]) :
                   delivered' = [delivered EXCEPT ![p] = Append(@, m)] /\ SendAll(p, m) /\ UNCHANGED broadcast
Next == \E p \in Proc : (\E x \in Payload : Broadcast(p, x)) \/ \E q \in Proc : Deliver(p, q)
NoCreation == \A p \in Proc : Range(delivered[p]) \subseteq broadcast
NoDuplicates == \A p \in Proc : \A i, j \in 1..Len(delivered[p]) : delivered[p][i] = delivered[p][j] => i = j
====
