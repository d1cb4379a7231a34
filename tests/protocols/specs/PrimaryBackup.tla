---- MODULE PrimaryBackup ----
\* Backups copy the primary's log; an entry commits once all have it.
EXTENDS Naturals, Sequences
CONSTANTS Backup, Op
VARIABLES log, copy, acked, commit
Min(S) == CHOOSE x \in S : \A y \in S : x <= y
Init == log = <<>> /\ copy = [b \in Backup |-> <<>>] /\ acked = [b \in Backup |-> 0] /\ commit = 0
Write(o) == log' = Append(log, o) /\ UNCHANGED <<copy, acked, commit>>
Copy(b) == /\ Len(copy[b]) < Len(log)
           /\ copy' = [copy EXCEPT ![b] = Append(@, log[Len(@) + 1])]
           /\ UNCHANGED <<log, acked, commit>>
Ack(b) == acked' = [acked EXCEPT ![b] = Len(copy[b])] /\ UNCHANGED <<log, copy, commit>>
Commit == commit' = Min({acked[b] : b \in Backup}) /\ UNCHANGED <<log, copy, acked>>
Next == Commit \/ (\E o \in Op : Write(o)) \/ \E b \in Backup : Copy(b) \/ Ack(b)
Durable == \A b \in Backup : commit <= Len(copy[b]) /\ SubSeq(copy[b], 1, commit) = SubSeq(log, 1, commit)
Short == Len(log) <= 3
====
