---- MODULE Rota ----
\* Proved without `rota`. The recursion then branches on an unknown value, and must not be unfolded.
EXTENDS Naturals, Sequences
CONSTANT Staff
VARIABLES rota, onCall

Listed == {rota[i] : i \in DOMAIN rota}
Orders(people) ==
  LET orders[left \in SUBSET people] ==
        IF left = {} THEN {<<>>}
        ELSE LET endingIn == [p \in left |-> {Append(order, p) : order \in orders[left \ {p}]}]
             IN UNION {endingIn[p] : p \in left}
  IN orders[people]

Init == rota = <<>> /\ onCall = {}
Plan == \E order \in Orders({p \in Staff : p \notin Listed}) : rota' = rota \o order /\ UNCHANGED onCall
Start(p) == onCall = {} /\ onCall' = {p} /\ UNCHANGED rota
Stop(i) == /\ rota[i] \in onCall
           /\ onCall' = {}
           /\ rota' = SubSeq(rota, 1, i - 1) \o SubSeq(rota, i + 1, Len(rota))
Next == Plan \/ (\E p \in Staff : Start(p)) \/ \E i \in DOMAIN rota : Stop(i)

AtMostOne == \A p, q \in onCall : p = q
====
