------------------------------ MODULE Segments ------------------------------
\* A leader writes records to a log, and seals it in segments of a fixed size. It ships sealed
\* segments to replicas over a network that loses, repeats and reorders messages, and deletes a
\* segment once every replica has acknowledged it. Replicas crash, and keep their disks.
EXTENDS Naturals
CONSTANTS Replica, Size
ASSUME Size > 0

VARIABLES
  written,  \* records that the leader has accepted
  open,     \* those of them in the open segment
  sealed,   \* the number of sealed segments
  deleted,  \* how many of the first of those are gone
  acked,    \* acked[r]: the last segment that the leader knows r to have
  stored,   \* stored[r]: the segments on r's disk
  applied,  \* applied[r]: the records in them
  up,       \* the replicas that are running
  msgs

leader == <<written, open, sealed, deleted, acked>>
replica == <<stored, applied, up>>
vars == <<leader, replica, msgs>>

Init ==
  /\ written = 0 /\ open = 0 /\ sealed = 0 /\ deleted = 0
  /\ acked = [r \in Replica |-> 0]
  /\ stored = [r \in Replica |-> 0]
  /\ applied = [r \in Replica |-> 0]
  /\ up = Replica
  /\ msgs = {}

Send(kind, r, n) == msgs' = msgs \cup {[kind |-> kind, peer |-> r, n |-> n]}

Write ==
  /\ open < Size
  /\ open' = open + 1
  /\ written' = written + 1
  /\ UNCHANGED <<sealed, deleted, acked, replica, msgs>>

Seal ==
  /\ open = Size
  /\ open' = 0
  /\ sealed' = sealed + 1
  /\ UNCHANGED <<written, deleted, acked, replica, msgs>>

Ship(r) ==
  /\ acked[r] < sealed
  /\ Send("segment", r, acked[r] + 1)
  /\ UNCHANGED <<leader, replica>>

Store(m) ==
  /\ m.kind = "segment" /\ m.peer \in up
  /\ m.n = stored[m.peer] + 1
  /\ stored' = [stored EXCEPT ![m.peer] = m.n]
  /\ applied' = [applied EXCEPT ![m.peer] = @ + Size]
  /\ UNCHANGED <<leader, up, msgs>>

Report(r) ==
  /\ r \in up
  /\ Send("ack", r, stored[r])
  /\ UNCHANGED <<leader, replica>>

Hear(m) ==
  /\ m.kind = "ack" /\ m.n > acked[m.peer]
  /\ acked' = [acked EXCEPT ![m.peer] = m.n]
  /\ UNCHANGED <<written, open, sealed, deleted, replica, msgs>>

Delete ==
  /\ \A r \in Replica : acked[r] > deleted
  /\ deleted' = deleted + 1
  /\ UNCHANGED <<written, open, sealed, acked, replica, msgs>>

Lose(m) == msgs' = msgs \ {m} /\ UNCHANGED <<leader, replica>>
Crash(r) == up' = up \ {r} /\ UNCHANGED <<leader, stored, applied, msgs>>
Restart(r) == up' = up \cup {r} /\ UNCHANGED <<leader, stored, applied, msgs>>

Next ==
  \/ Write \/ Seal \/ Delete
  \/ \E r \in Replica : Ship(r) \/ Report(r) \/ Crash(r) \/ Restart(r)
  \/ \E m \in msgs : Store(m) \/ Hear(m) \/ Lose(m)

Spec == Init /\ [][Next]_vars

\* No replica needs a segment that is gone.
NoGap == \A r \in Replica : stored[r] >= deleted
\* No replica holds a record that was never written.
NoPhantom == \A r \in Replica : applied[r] <= written

Short == sealed <= 2
=============================================================================
