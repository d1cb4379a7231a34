---- MODULE Ledger ----
\* `Sorted` implies that the last stamp is the greatest, but only by induction over the log.
EXTENDS Integers, Sequences
VARIABLES log, seen
vars == <<log, seen>>
Last == log[Len(log)]
Init == log = <<0>> /\ seen = 0
Write == \E stamp \in Nat : stamp > Last /\ log' = Append(log, stamp) /\ UNCHANGED seen
Read == \E i \in DOMAIN log : seen' = log[i] /\ UNCHANGED log
Spec == Init /\ [][Write \/ Read]_vars
Sorted == \A i \in 1..Len(log) - 1 : log[i] < log[i + 1]
Safe == Len(log) > 0 /\ seen <= Last
====
