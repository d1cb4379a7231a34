---- MODULE JobQueue ----
\* Workers take jobs from a pool; no job is run twice.
EXTENDS Naturals, FiniteSets
CONSTANTS Job, Worker, NULL
VARIABLES pending, current, runs
Init == pending = Job /\ current = [w \in Worker |-> NULL] /\ runs = [j \in Job |-> 0]
Take(w) == /\ current[w] = NULL /\ pending /= {}
           /\ LET j == CHOOSE x \in pending : TRUE
              IN current' = [current EXCEPT ![w] = j] /\ pending' = pending \ {j}
           /\ UNCHANGED runs
Run(w) == /\ current[w] /= NULL /\ runs' = [runs EXCEPT ![current[w]] = @ + 1]
          /\ current' = [current EXCEPT ![w] = NULL] /\ UNCHANGED pending
GiveUp(w) == /\ current[w] /= NULL /\ pending' = pending \union {current[w]}
             /\ current' = [current EXCEPT ![w] = NULL] /\ UNCHANGED runs
Next == \E w \in Worker : Take(w) \/ Run(w) \/ GiveUp(w)
AtMostOnce == \A j \in Job : runs[j] <= 1
====
