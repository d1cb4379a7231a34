---- MODULE QueueLock ----
\* Waiters stand in a queue, and its head may enter.
EXTENDS Sequences, Naturals
CONSTANT Proc
VARIABLES queue, pc
Range(s) == {s[i] : i \in DOMAIN s}
TypeOK == queue \in Seq(Proc) /\ pc \in [Proc -> {"idle", "wait", "cs"}]
Init == queue = <<>> /\ pc = [p \in Proc |-> "idle"]
Join(p) == pc[p] = "idle" /\ queue' = queue \o <<p>> /\ pc' = [pc EXCEPT ![p] = "wait"]
Enter(p) == pc[p] = "wait" /\ Head(queue) = p /\ pc' = [pc EXCEPT ![p] = "cs"] /\ UNCHANGED queue
Leave(p) == pc[p] = "cs" /\ queue' = Tail(queue) /\ pc' = [pc EXCEPT ![p] = "idle"]
Next == \E p \in Proc : Join(p) \/ Enter(p) \/ Leave(p)
Mutex == \A a, b \in Proc : pc[a] = "cs" /\ pc[b] = "cs" => a = b
====
