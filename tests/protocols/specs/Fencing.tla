---- MODULE Fencing ----
\* Storage refuses a write whose fencing token is older than one that it has seen.
EXTENDS Naturals, Sequences
CONSTANT Client
Token == Nat
VARIABLES issued, token, highest, writes
TypeOK == issued \in Token /\ token \in [Client -> Token] /\ writes \in Seq([by : Client, token : Token])
Init == issued = 0 /\ token = [c \in Client |-> 0] /\ highest = 0 /\ writes = <<>>
Lock(c) == /\ issued + 1 \in Token /\ issued' = issued + 1 /\ token' = [token EXCEPT ![c] = issued']
           /\ UNCHANGED <<highest, writes>>
Write(c) == /\ token[c] > 0 /\ token[c] >= highest /\ highest' = token[c]
            /\ writes' = Append(writes, [by |-> c, token |-> token[c]]) /\ UNCHANGED <<issued, token>>
Next == \E c \in Client : Lock(c) \/ Write(c)
Spec == Init /\ [][Next]_<<issued, token, highest, writes>>
Fenced == \A i, j \in DOMAIN writes :
            i < j => \/ writes[i].token < writes[j].token
                     \/ writes[i] = writes[j]
====
