---- MODULE Chores ----
\* While the room is dirty, someone has one of several labels.
CONSTANT Worker
VARIABLES pc, dirty
vars == <<pc, dirty>>
Go(w, from, to) == pc[w] = from /\ pc' = [pc EXCEPT ![w] = to]
Init == pc = [w \in Worker |-> "home"] /\ dirty = FALSE
Step(w) == \/ Go(w, "home", "hall") /\ UNCHANGED dirty
           \/ Go(w, "hall", "door") /\ UNCHANGED dirty
           \/ Go(w, "hall", "home") /\ UNCHANGED dirty
           \/ Go(w, "door", "home") /\ UNCHANGED dirty
           \/ Go(w, "door", "cook") /\ dirty' = TRUE
           \/ Go(w, "cook", "wash") /\ UNCHANGED dirty
           \/ Go(w, "wash", "home") /\ dirty' = FALSE
Spec == Init /\ [][\E w \in Worker : Step(w)]_vars
Safe == (\A w \in Worker : pc[w] = "home") => ~dirty
====
