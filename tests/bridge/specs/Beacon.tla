------------------------------- MODULE Beacon -------------------------------
\* A turn goes round the lamps 1..N, and a log notes where it has been.
EXTENDS Naturals
CONSTANT N
ASSUME N >= 1
VARIABLES turn, lit, seen

Init == turn = 1 /\ lit = [i \in 1..N |-> FALSE] /\ seen = {}

Pass ==
  /\ turn' = IF turn = N THEN 1 ELSE turn + 1
  /\ lit' = [lit EXCEPT ![turn] = ~@]
  /\ UNCHANGED seen

Note == seen' = seen \cup {turn} /\ UNCHANGED <<turn, lit>>

Next == Pass \/ Note

InRange == seen \subseteq 1..N
=============================================================================
