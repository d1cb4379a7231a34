---- MODULE Lossy ----
\* Packets may be lost, so the counts obey an inequality and no equation.
EXTENDS Naturals, Sequences
VARIABLES sent, wire, stored, acked
vars == <<sent, wire, stored, acked>>
Init == sent = 0 /\ wire = <<>> /\ stored = 0 /\ acked = 0
Send == sent' = sent + 1 /\ wire' = Append(wire, "packet") /\ UNCHANGED <<stored, acked>>
Lose == wire # <<>> /\ wire' = Tail(wire) /\ UNCHANGED <<sent, stored, acked>>
Store == wire # <<>> /\ wire' = Tail(wire) /\ stored' = stored + 1 /\ UNCHANGED <<sent, acked>>
Ack == acked < stored /\ acked' = acked + 1 /\ UNCHANGED <<sent, wire, stored>>
Spec == Init /\ [][Send \/ Lose \/ Store \/ Ack]_vars
Safe == acked <= sent
====
