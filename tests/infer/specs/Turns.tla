---- MODULE Turns ----
\* Mutual exclusion of two processes by flags and a turn; all keys are literals.
EXTENDS Naturals
VARIABLES pc, flag, turn
Init == pc = [i \in {0, 1} |-> "out"] /\ flag = [i \in {0, 1} |-> FALSE] /\ turn = 0
Go(i, from, to) == pc[i] = from /\ pc' = [pc EXCEPT ![i] = to]
Raise(i) == Go(i, "out", "raised") /\ flag' = [flag EXCEPT ![i] = TRUE] /\ UNCHANGED turn
Yield(i) == Go(i, "raised", "waiting") /\ turn' = 1 - i /\ UNCHANGED flag
Enter(i) == Go(i, "waiting", "in") /\ (~flag[1 - i] \/ turn = i) /\ UNCHANGED <<flag, turn>>
Leave(i) == Go(i, "in", "out") /\ flag' = [flag EXCEPT ![i] = FALSE] /\ UNCHANGED turn
Next == \E i \in {0, 1} : Raise(i) \/ Yield(i) \/ Enter(i) \/ Leave(i)
Safe == ~(pc[0] = "in" /\ pc[1] = "in")
====
