---- MODULE SemaphorePc ----
\* A counting semaphore; the holders are counted through their program counters.
EXTENDS Integers, FiniteSets
CONSTANTS N, K
ASSUME N \in Nat /\ K \in Nat
VARIABLES sem, pc
Procs == 1..N
Init == sem = K /\ pc = [p \in Procs |-> "out"]
P(p) == pc[p] = "out" /\ sem > 0 /\ sem' = sem - 1 /\ pc' = [pc EXCEPT ![p] = "in"]
V(p) == pc[p] = "in" /\ sem' = sem + 1 /\ pc' = [pc EXCEPT ![p] = "out"]
Next == \E p \in Procs : P(p) \/ V(p)
Inside == {p \in Procs : pc[p] = "in"}
Safe == Cardinality(Inside) <= K
====
