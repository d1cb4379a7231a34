---- MODULE Directory ----
\* Cache coherence through a directory: many small lemmas, and a value that may be nobody.
CONSTANTS Cache, Nobody
VARIABLES line, request, reply, ack, sharers, pending, owned, task, client
Init == /\ line = [c \in Cache |-> "invalid"] /\ request = [c \in Cache |-> "none"]
        /\ reply = [c \in Cache |-> "none"] /\ ack = {} /\ sharers = {} /\ pending = {}
        /\ owned = FALSE /\ task = "none" /\ client = Nobody
Ask(c, mode) == /\ request[c] = "none" /\ line[c] \notin {mode, "write"}
                /\ request' = [request EXCEPT ![c] = mode]
                /\ UNCHANGED <<line, reply, ack, sharers, pending, owned, task, client>>
Take(c) == /\ task = "none" /\ request[c] # "none"
           /\ task' = request[c] /\ client' = c /\ pending' = sharers
           /\ request' = [request EXCEPT ![c] = "none"]
           /\ UNCHANGED <<line, reply, ack, sharers, owned>>
Recall(c) == /\ reply[c] = "none" /\ c \in pending /\ (task = "write" \/ (task = "read" /\ owned))
             /\ reply' = [reply EXCEPT ![c] = "drop"] /\ pending' = pending \ {c}
             /\ UNCHANGED <<line, request, ack, sharers, owned, task, client>>
Drop(c) == /\ reply[c] = "drop" /\ c \notin ack
           /\ reply' = [reply EXCEPT ![c] = "none"] /\ ack' = ack \cup {c}
           /\ line' = [line EXCEPT ![c] = "invalid"]
           /\ UNCHANGED <<request, sharers, pending, owned, task, client>>
Note(c) == /\ c \in ack /\ task # "none"
           /\ ack' = ack \ {c} /\ sharers' = sharers \ {c} /\ owned' = FALSE
           /\ UNCHANGED <<line, request, reply, pending, task, client>>
Grant(c) == /\ task # "none" /\ client = c /\ reply[c] = "none" /\ ~owned
            /\ task = "write" => sharers = {}
            /\ reply' = [reply EXCEPT ![c] = task] /\ sharers' = sharers \cup {c}
            /\ owned' = (task = "write") /\ task' = "none" /\ client' = Nobody
            /\ UNCHANGED <<line, request, ack, pending>>
Fill(c) == /\ reply[c] \in {"read", "write"}
           /\ line' = [line EXCEPT ![c] = reply[c]] /\ reply' = [reply EXCEPT ![c] = "none"]
           /\ UNCHANGED <<request, ack, sharers, pending, owned, task, client>>
Next == \E c \in Cache : \/ Ask(c, "read") \/ Ask(c, "write") \/ Take(c) \/ Recall(c)
                         \/ Drop(c) \/ Note(c) \/ Grant(c) \/ Fill(c)
Safe == \A c, d \in Cache : c # d /\ line[c] = "write" => line[d] = "invalid"
====
