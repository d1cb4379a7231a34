---- MODULE Shadows ----
\* The property is an implication, an action binds the name of its own argument again, and
\* another starts with CASE.
CONSTANT Node
VARIABLES seen, done
Init == seen = [s \in Node |-> FALSE] /\ done = FALSE
Fill == seen' = [s \in Node |-> TRUE]
Mark(s) == Fill /\ done' = seen[s]
Rest == UNCHANGED seen /\ CASE done -> done' = FALSE [] OTHER -> UNCHANGED done
Next == Rest \/ \E s \in Node : Mark(s)
Uniform == \A s, t \in Node : seen[s] => seen[t]
Both == (done => \A s \in Node : seen[s]) /\ Uniform
====
