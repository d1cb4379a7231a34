---- MODULE Bakery ----
\* The bakery lock with an atomic doorway, ties broken by identifier.
EXTENDS Naturals
CONSTANT N
VARIABLES num, pc, unchecked
Procs == 1..N
Max(S) == CHOOSE x \in S : \A y \in S : x >= y
a \prec b == a[1] < b[1] \/ (a[1] = b[1] /\ a[2] < b[2])
Init == num = [p \in Procs |-> 0] /\ pc = [p \in Procs |-> "idle"] /\ unchecked = [p \in Procs |-> {}]
Take(p) == /\ pc[p] = "idle" /\ num' = [num EXCEPT ![p] = 1 + Max({num[q] : q \in Procs})]
           /\ unchecked' = [unchecked EXCEPT ![p] = Procs \ {p}] /\ pc' = [pc EXCEPT ![p] = "wait"]
Check(p) == \E q \in unchecked[p] : /\ num[q] = 0 \/ <<num[p], p>> \prec <<num[q], q>>
                                    /\ unchecked' = [unchecked EXCEPT ![p] = @ \ {q}] /\ UNCHANGED <<num, pc>>
Enter(p) == pc[p] = "wait" /\ unchecked[p] = {} /\ pc' = [pc EXCEPT ![p] = "cs"] /\ UNCHANGED <<num, unchecked>>
Exit(p) == pc[p] = "cs" /\ num' = [num EXCEPT ![p] = 0] /\ pc' = [pc EXCEPT ![p] = "idle"] /\ UNCHANGED unchecked
Next == \E p \in Procs : Take(p) \/ Check(p) \/ Enter(p) \/ Exit(p)
Mutex == \A p, q \in Procs : p # q => ~(pc[p] = "cs" /\ pc[q] = "cs")
Bound == \A p \in Procs : num[p] < 5
====
