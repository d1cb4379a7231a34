---- MODULE Register ----
\* A quorum register: a read sees the last completed write.
EXTENDS Naturals, FiniteSets
CONSTANT Replica
VARIABLES version, writing, completed, lastRead, floor
Quorums == {Q \in SUBSET Replica : Cardinality(Q) * 2 > Cardinality(Replica)}
Max(S) == CHOOSE x \in S : \A y \in S : y <= x
Init == version = [r \in Replica |-> 0] /\ writing = 0 /\ completed = 0 /\ lastRead = 0 /\ floor = 0
Begin == writing = completed /\ writing' = writing + 1 /\ UNCHANGED <<version, completed, lastRead, floor>>
Store(r) == version' = [version EXCEPT ![r] = writing] /\ UNCHANGED <<writing, completed, lastRead, floor>>
Finish == /\ \E Q \in Quorums : \A r \in Q : version[r] = writing
          /\ completed' = writing /\ UNCHANGED <<version, writing, lastRead, floor>>
Read(Q) == /\ lastRead' = Max({version[r] : r \in Q}) /\ floor' = completed
           /\ UNCHANGED <<version, writing, completed>>
Next == Begin \/ Finish \/ (\E r \in Replica : Store(r)) \/ \E Q \in Quorums : Read(Q)
NotStale == lastRead >= floor
Bound == writing <= 3
====
