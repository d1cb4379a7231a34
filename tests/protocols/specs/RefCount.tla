---- MODULE RefCount ----
\* An object is freed when the count of its references falls to zero.
EXTENDS Integers
CONSTANTS Thread, Object
VARIABLES refs, holds, freed
Init == refs = [o \in Object |-> 0] /\ holds = [t \in Thread |-> {}] /\ freed = {}
Get(t, o) == /\ o \notin freed \cup holds[t] /\ refs' = [refs EXCEPT ![o] = @ + 1]
             /\ holds' = [holds EXCEPT ![t] = @ \cup {o}] /\ UNCHANGED freed
Put(t, o) == /\ o \in holds[t] /\ refs' = [refs EXCEPT ![o] = @ - 1]
             /\ holds' = [holds EXCEPT ![t] = @ \ {o}]
             /\ freed' = IF refs[o] = 1 THEN freed \cup {o} ELSE freed
Next == \E t \in Thread, o \in Object : Get(t, o) \/ Put(t, o)
NoDangling == \A t \in Thread : holds[t] \cap freed = {}
====
