---- MODULE RingLeader ----
\* The largest identifier wins on a ring over 1..N.
EXTENDS Naturals
CONSTANT N
ASSUME N >= 1
VARIABLES inbox, leader
Node == 1..N
Succ(i) == IF i = N THEN 1 ELSE i + 1
Init == inbox = [i \in Node |-> {}] /\ leader = [i \in Node |-> FALSE]
Start(i) == inbox' = [inbox EXCEPT ![Succ(i)] = @ \cup {i}] /\ UNCHANGED leader
Handle(i) == \E id \in inbox[i] :
  \/ id > i /\ inbox' = [inbox EXCEPT ![Succ(i)] = @ \cup {id}] /\ UNCHANGED leader
  \/ id = i /\ leader' = [leader EXCEPT ![i] = TRUE] /\ UNCHANGED inbox
Next == \E i \in Node : Start(i) \/ Handle(i)
OneLeader == \A i, j \in Node : leader[i] /\ leader[j] => i = j
====
