---- MODULE Lease ----
\* A lease on a shared clock.
EXTENDS Naturals
CONSTANTS Client, Duration, MaxTime
ASSUME Duration \in Nat /\ Duration > 0
None == CHOOSE c : c \notin Client
VARIABLES now, lease, until
Init == now = 0 /\ lease = [holder |-> None, expiry |-> 0] /\ until = [c \in Client |-> 0]
Tick == now < MaxTime /\ now' = now + 1 /\ UNCHANGED <<lease, until>>
Acquire(c) == /\ lease.holder \in {None, c} \/ lease.expiry <= now
              /\ lease' = [holder |-> c, expiry |-> now + Duration]
              /\ until' = [until EXCEPT ![c] = now + Duration]
              /\ UNCHANGED now
Release(c) == /\ lease.holder = c /\ lease' = [lease EXCEPT !.holder = None]
              /\ until' = [until EXCEPT ![c] = 0] /\ UNCHANGED now
Next == Tick \/ \E c \in Client : Acquire(c) \/ Release(c)
Holds(c) == now < until[c]
Exclusive == \A a, b \in Client : Holds(a) /\ Holds(b) => a = b
====
