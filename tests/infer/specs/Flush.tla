---- MODULE Flush ----
\* `Evict` gives `disk` its value in one of two implications.
CONSTANT Value
VARIABLES disk, line, state, latest
vars == <<disk, line, state, latest>>
Init == disk \in Value /\ line = disk /\ latest = disk /\ state = "empty"
Load == state = "empty" /\ state' = "clean" /\ line' = disk /\ UNCHANGED <<disk, latest>>
Write(v) == state' = "dirty" /\ line' = v /\ latest' = v /\ UNCHANGED disk
Evict == /\ state = "dirty" => disk' = line
         /\ state # "dirty" => disk' = disk
         /\ state' = "empty" /\ UNCHANGED <<line, latest>>
Spec == Init /\ [][Load \/ Evict \/ \E v \in Value : Write(v)]_vars
Safe == state = "empty" => disk = latest
====
