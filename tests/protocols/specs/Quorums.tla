---- MODULE Quorums ----
\* Read and write quorums of sizes R and W, with R + W above the number of replicas.
EXTENDS Naturals, FiniteSets
CONSTANTS Replica, R, W
ASSUME R + W > Cardinality(Replica)
VARIABLES version, latest, missed
Init == version = [r \in Replica |-> 0] /\ latest = 0 /\ missed = FALSE
Write(S) == /\ Cardinality(S) >= W /\ latest' = latest + 1 /\ UNCHANGED missed
            /\ version' = [r \in Replica |-> IF r \in S THEN latest + 1 ELSE version[r]]
Read(S) == Cardinality(S) >= R /\ missed' = (\A r \in S : version[r] < latest) /\ latest > 0 /\ UNCHANGED <<version, latest>>
Next == \E S \in SUBSET Replica : Write(S) \/ Read(S)
ReadsLatest == ~missed
Bound == latest < 3
====
