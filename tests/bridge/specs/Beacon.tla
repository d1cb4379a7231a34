------------------------------- MODULE Beacon -------------------------------
\* A turn goes round 1..N, and a log notes where it has been.
EXTENDS Naturals
CONSTANT N
ASSUME N >= 1
VARIABLES turn, seen

Init == turn = 1 /\ seen = {}

Pass == turn' = (IF turn = N THEN 1 ELSE turn + 1) /\ UNCHANGED seen
Note == seen' = seen \cup {turn} /\ UNCHANGED turn

Next == Pass \/ Note

InRange == seen \subseteq 1..N
=============================================================================
