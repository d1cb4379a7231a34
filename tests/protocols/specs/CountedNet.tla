---- MODULE CountedNet ----
\* A token handed over a network that counts the copies of each message.
EXTENDS Naturals, TLC
CONSTANT Node
VARIABLES messages, holder
With(m, bag) == IF m \in DOMAIN bag THEN [bag EXCEPT ![m] = @ + 1] ELSE bag @@ (m :> 1)
Without(m, bag) == IF m \in DOMAIN bag THEN [bag EXCEPT ![m] = @ - 1] ELSE bag
Init == messages = [m \in {} |-> 0] /\ \E n \in Node : holder = [x \in Node |-> x = n]
Give(a, b) == /\ holder[a] /\ holder' = [holder EXCEPT ![a] = FALSE]
              /\ messages' = With([mtype |-> "token", msource |-> a, mdest |-> b], messages)
Receive(m) == /\ messages[m] > 0 /\ holder' = [holder EXCEPT ![m.mdest] = TRUE]
              /\ messages' = Without(m, messages)
Next == (\E a, b \in Node : Give(a, b)) \/ \E m \in DOMAIN messages : Receive(m)
Unique == \A a, b \in Node : holder[a] /\ holder[b] => a = b
====
