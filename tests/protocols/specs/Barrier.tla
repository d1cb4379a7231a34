---- MODULE Barrier ----
\* A reusable barrier that counts arrivals.
EXTENDS Naturals
CONSTANT N
VARIABLES round, waiting, generation
Procs == 1..N
Init == round = [p \in Procs |-> 0] /\ waiting = {} /\ generation = 0
Arrive(p) == /\ round[p] = generation
             /\ IF waiting \cup {p} = Procs THEN waiting' = {} /\ generation' = generation + 1
                                           ELSE waiting' = waiting \cup {p} /\ UNCHANGED generation
             /\ UNCHANGED round
Pass(p) == round[p] < generation /\ round' = [round EXCEPT ![p] = @ + 1] /\ UNCHANGED <<waiting, generation>>
Next == \E p \in Procs : Arrive(p) \/ Pass(p)
InStep == \A p, q \in Procs : round[p] <= round[q] + 1
Bound == generation < 4
====
