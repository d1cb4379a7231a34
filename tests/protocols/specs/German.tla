---- MODULE German ----
\* A directory protocol with three one-slot channels for each cache.
CONSTANTS Node, None
VARIABLES cache, req, grant, ack, sharers, toInvalidate, exclusive, command, client
Init == /\ cache = [n \in Node |-> "I"] /\ req = [n \in Node |-> "empty"]
        /\ grant = [n \in Node |-> "empty"] /\ ack = [n \in Node |-> FALSE]
        /\ sharers = {} /\ toInvalidate = {} /\ exclusive = FALSE
        /\ command = "empty" /\ client = None
Ask(n, kind) == /\ req[n] = "empty" /\ cache[n] \in (IF kind = "reqS" THEN {"I"} ELSE {"I", "S"})
                /\ req' = [req EXCEPT ![n] = kind]
                /\ UNCHANGED <<cache, grant, ack, sharers, toInvalidate, exclusive, command, client>>
Pick(n) == /\ command = "empty" /\ req[n] # "empty"
           /\ command' = req[n] /\ client' = n /\ toInvalidate' = sharers
           /\ req' = [req EXCEPT ![n] = "empty"]
           /\ UNCHANGED <<cache, grant, ack, sharers, exclusive>>
SendInv(n) == /\ grant[n] = "empty" /\ n \in toInvalidate
              /\ command = "reqE" \/ (command = "reqS" /\ exclusive)
              /\ grant' = [grant EXCEPT ![n] = "inv"] /\ toInvalidate' = toInvalidate \ {n}
              /\ UNCHANGED <<cache, req, ack, sharers, exclusive, command, client>>
SendAck(n) == /\ grant[n] = "inv" /\ ~ack[n]
              /\ grant' = [grant EXCEPT ![n] = "empty"] /\ ack' = [ack EXCEPT ![n] = TRUE]
              /\ cache' = [cache EXCEPT ![n] = "I"]
              /\ UNCHANGED <<req, sharers, toInvalidate, exclusive, command, client>>
RecvAck(n) == /\ ack[n] /\ command # "empty"
              /\ ack' = [ack EXCEPT ![n] = FALSE] /\ sharers' = sharers \ {n} /\ exclusive' = FALSE
              /\ UNCHANGED <<cache, req, grant, toInvalidate, command, client>>
Grant == /\ command # "empty" /\ grant[client] = "empty" /\ ~exclusive
         /\ command = "reqE" => sharers = {}
         /\ grant' = [grant EXCEPT ![client] = IF command = "reqE" THEN "gntE" ELSE "gntS"]
         /\ sharers' = sharers \cup {client} /\ exclusive' = (command = "reqE")
         /\ command' = "empty" /\ client' = None
         /\ UNCHANGED <<cache, req, ack, toInvalidate>>
RecvGrant(n) == /\ grant[n] \in {"gntS", "gntE"}
                /\ cache' = [cache EXCEPT ![n] = CASE grant[n] = "gntS" -> "S" [] grant[n] = "gntE" -> "E"]
                /\ grant' = [grant EXCEPT ![n] = "empty"]
                /\ UNCHANGED <<req, ack, sharers, toInvalidate, exclusive, command, client>>
Next == \/ Grant
        \/ \E n \in Node : \/ Ask(n, "reqS") \/ Ask(n, "reqE") \/ Pick(n) \/ SendInv(n)
                           \/ SendAck(n) \/ RecvAck(n) \/ RecvGrant(n)
Coherent == \A a, b \in Node : a # b /\ cache[a] = "E" => cache[b] = "I"
====
