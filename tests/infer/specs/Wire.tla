---- MODULE Wire ----
\* Two kinds of message in the queue have the same fields, and a third has others.
EXTENDS Integers, Sequences
VARIABLES queue, clock, seen
vars == <<queue, clock, seen>>
Init == queue = <<>> /\ clock = 0 /\ seen = 0
Send(m) == queue' = Append(queue, m) /\ clock' = clock + 1 /\ UNCHANGED seen
Receive == /\ queue # <<>> /\ queue' = Tail(queue) /\ UNCHANGED clock
           /\ seen' = IF Head(queue).kind = "ping" THEN seen ELSE Head(queue).at
Next == \/ \E kind \in {"put", "get"} : Send([kind |-> kind, at |-> clock])
        \/ Send([kind |-> "ping"]) \/ Receive
Spec == Init /\ [][Next]_vars
Safe == seen <= clock
====
