---- MODULE Backup ----
\* Replicas copy a leader's sequence through numbered messages.
EXTENDS Naturals, Sequences
CONSTANTS Replica, Value
VARIABLES master, copy, msgs
Init == master = <<>> /\ copy = [r \in Replica |-> <<>>] /\ msgs = {}
Write(v) == /\ master' = Append(master, v)
            /\ msgs' = msgs \cup {[at |-> Len(master) + 1, value |-> v]} /\ UNCHANGED copy
Apply(r, m) == /\ m.at = Len(copy[r]) + 1
               /\ copy' = [copy EXCEPT ![r] = Append(@, m.value)] /\ UNCHANGED <<master, msgs>>
Next == (\E v \in Value : Write(v)) \/ \E r \in Replica, m \in msgs : Apply(r, m)
Safe == \A r, s \in Replica : \A i \in DOMAIN copy[r] \cap DOMAIN copy[s] : copy[r][i] = copy[s][i]
====
