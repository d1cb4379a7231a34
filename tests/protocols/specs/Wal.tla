---- MODULE Wal ----
\* A write-ahead log: recovery loses no acknowledged write.
EXTENDS Naturals, Sequences, TLC
CONSTANTS Key, Val
VARIABLES log, flushed, table, acked
Init == log = <<>> /\ flushed = 0 /\ table = <<>> /\ acked = {}
Put(k, v) == log' = Append(log, <<k, v>>) /\ table' = (k :> v) @@ table /\ UNCHANGED <<flushed, acked>>
Flush == flushed' = Len(log) /\ UNCHANGED <<log, table, acked>>
Ack == \E i \in 1..flushed : acked' = acked \cup {log[i][1]} /\ UNCHANGED <<log, flushed, table>>
Last(k) == CHOOSE i \in 1..flushed : log[i][1] = k /\ \A j \in i+1..flushed : log[j][1] # k
Crash == /\ log' = SubSeq(log, 1, flushed) /\ UNCHANGED <<flushed, acked>>
         /\ table' = [k \in {log[i][1] : i \in 1..flushed} |-> log[Last(k)][2]]
Next == Flush \/ Ack \/ Crash \/ \E k \in Key, v \in Val : Put(k, v)
Durable == acked \subseteq DOMAIN table
Short == Len(log) < 4
====
