---- MODULE Handles ----
\* A reference count: the threads that point at an object and have a certain label.
EXTENDS Naturals
CONSTANTS Thread, Object
VARIABLES pc, at, refs, freed
vars == <<pc, at, refs, freed>>
Init == /\ pc = [t \in Thread |-> "idle"] /\ at \in [Thread -> Object]
        /\ refs = [o \in Object |-> 0] /\ freed = {}
Open(t, o) == /\ pc[t] = "idle" /\ o \notin freed
              /\ pc' = [pc EXCEPT ![t] = "using"] /\ at' = [at EXCEPT ![t] = o]
              /\ refs' = [refs EXCEPT ![o] = @ + 1] /\ UNCHANGED freed
Close(t) == /\ pc[t] = "using" /\ pc' = [pc EXCEPT ![t] = "idle"]
            /\ refs' = [refs EXCEPT ![at[t]] = @ - 1] /\ UNCHANGED <<at, freed>>
Free(o) == refs[o] = 0 /\ freed' = freed \cup {o} /\ UNCHANGED <<pc, at, refs>>
Next == \E t \in Thread, o \in Object : Open(t, o) \/ Close(t) \/ Free(o)
Spec == Init /\ [][Next]_vars
Safe == \A t \in Thread : pc[t] = "using" => at[t] \notin freed
====
