------------------------------- MODULE Heavy -------------------------------
(* Safe, but not if one node counts as three.                              *)
EXTENDS Naturals, FiniteSets
CONSTANT Node
VARIABLES votes, ready, done

Init == votes = {} /\ ready = FALSE /\ done = FALSE
Vote(n) == votes' = votes \cup {n} /\ UNCHANGED <<ready, done>>
Count == 3 * Cardinality(votes) > Cardinality(Node) + 3 /\ ready' = TRUE /\ UNCHANGED <<votes, done>>
Finish == ready /\ done' = TRUE /\ UNCHANGED <<votes, ready>>
Next == Count \/ Finish \/ \E n \in Node : Vote(n)

NotAlone == done => Cardinality(votes) > 1
=============================================================================
