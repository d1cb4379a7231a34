---- MODULE Beacon ----
\* A turn goes round 1..N, and another component reads its functions there.
EXTENDS Naturals
CONSTANT N
ASSUME N >= 1
VARIABLES turn, lit, dark
Init == turn = 1 /\ lit = [i \in 1..N |-> FALSE] /\ dark = [i \in 1..N |-> TRUE]
Pass == turn' = (IF turn = N THEN 1 ELSE turn + 1) /\ UNCHANGED <<lit, dark>>
Flip == lit' = [j \in 1..N |-> dark[turn]] /\ dark' = [j \in 1..N |-> lit[turn]] /\ UNCHANGED turn
Next == Pass \/ Flip
Safe == \A i \in 1..N : lit[i] # dark[i]
====
