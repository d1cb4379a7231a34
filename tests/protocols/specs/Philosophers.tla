---- MODULE Philosophers ----
\* Dining philosophers on a ring over 1..N.
EXTENDS Integers
CONSTANT N
ASSUME N > 1
VARIABLES fork, state
Left(p) == p
Right(p) == (p % N) + 1
Init == fork = [f \in 1..N |-> 0] /\ state = [p \in 1..N |-> "thinking"]
TakeLeft(p) == /\ state[p] = "thinking" /\ fork[Left(p)] = 0
               /\ fork' = [fork EXCEPT ![Left(p)] = p] /\ state' = [state EXCEPT ![p] = "hungry"]
TakeRight(p) == /\ state[p] = "hungry" /\ fork[Right(p)] = 0
                /\ fork' = [fork EXCEPT ![Right(p)] = p] /\ state' = [state EXCEPT ![p] = "eating"]
PutDown(p) == /\ state[p] = "eating" /\ state' = [state EXCEPT ![p] = "thinking"]
              /\ fork' = [fork EXCEPT ![Left(p)] = 0, ![Right(p)] = 0]
Next == \E p \in 1..N : TakeLeft(p) \/ TakeRight(p) \/ PutDown(p)
NeighboursApart == \A p \in 1..N : state[p] = "eating" => state[Right(p)] # "eating"
====
