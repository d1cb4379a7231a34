---- MODULE FilterLock ----
\* The filter lock for three.
EXTENDS Naturals
VARIABLES level, victim, pc
Proc == 1..3
Init == level = [p \in Proc |-> 0] /\ victim = [l \in 1..2 |-> 1] /\ pc = [p \in Proc |-> "climb"]
Climb(p) == /\ pc[p] = "climb" /\ level' = [level EXCEPT ![p] = @ + 1]
            /\ pc' = [pc EXCEPT ![p] = "yield"] /\ UNCHANGED victim
Yield(p) == /\ pc[p] = "yield" /\ victim' = [victim EXCEPT ![level[p]] = p]
            /\ pc' = [pc EXCEPT ![p] = "wait"] /\ UNCHANGED level
Wait(p) == /\ pc[p] = "wait" /\ (victim[level[p]] # p \/ \A q \in Proc \ {p} : level[q] < level[p])
           /\ pc' = [pc EXCEPT ![p] = IF level[p] = 2 THEN "cs" ELSE "climb"] /\ UNCHANGED <<level, victim>>
Exit(p) == pc[p] = "cs" /\ level' = [level EXCEPT ![p] = 0] /\ pc' = [pc EXCEPT ![p] = "climb"] /\ UNCHANGED victim
Next == \E p \in Proc : Climb(p) \/ Yield(p) \/ Wait(p) \/ Exit(p)
Mutex == \A p, q \in Proc : pc[p] = "cs" /\ pc[q] = "cs" => p = q
====
