---- MODULE RicartAgrawala ----
\* Mutual exclusion by asking everyone; a reply is deferred while one has priority.
CONSTANT Node
VARIABLES requested, replied, state
Init == requested = {} /\ replied = {} /\ state = [n \in Node |-> "idle"]
Request(n) == /\ state[n] = "idle" /\ state' = [state EXCEPT ![n] = "waiting"]
              /\ requested' = requested \cup ({n} \X (Node \ {n})) /\ UNCHANGED replied
Reply(n, m) == /\ <<m, n>> \in requested /\ state[n] # "holding" /\ <<n, m>> \notin replied
               /\ requested' = requested \ {<<m, n>>} /\ replied' = replied \cup {<<m, n>>}
               /\ UNCHANGED state
Enter(n) == /\ state[n] = "waiting" /\ \A m \in Node \ {n} : <<n, m>> \in replied
            /\ state' = [state EXCEPT ![n] = "holding"] /\ UNCHANGED <<requested, replied>>
Leave(n) == /\ state[n] = "holding" /\ state' = [state EXCEPT ![n] = "idle"]
            /\ replied' = {r \in replied : r[1] # n} /\ UNCHANGED requested
Next == \E n \in Node : Request(n) \/ Enter(n) \/ Leave(n) \/ \E m \in Node : Reply(n, m)
Mutex == \A a, b \in Node : a # b => ~(state[a] = "holding" /\ state[b] = "holding")
====
