---- MODULE Termination ----
\* A wave over 0..N-1 finds that all are idle, unless someone was woken behind it.
EXTENDS Naturals
CONSTANT N
ASSUME N > 0
VARIABLES active, dirty, at, spoilt
Node == 0..N-1
Init == active \in [Node -> BOOLEAN] /\ dirty = [n \in Node |-> FALSE] /\ at = N - 1 /\ spoilt = FALSE
Wake(a, b) == /\ active[a] /\ active' = [active EXCEPT ![b] = TRUE]
              /\ dirty' = [dirty EXCEPT ![a] = @ \/ b > a] /\ UNCHANGED <<at, spoilt>>
Rest(n) == active' = [active EXCEPT ![n] = FALSE] /\ UNCHANGED <<dirty, at, spoilt>>
Pass == /\ at > 0 /\ ~active[at] /\ at' = at - 1 /\ spoilt' = (spoilt \/ dirty[at])
        /\ dirty' = [dirty EXCEPT ![at] = FALSE] /\ UNCHANGED active
Restart == at = 0 /\ at' = N - 1 /\ spoilt' = FALSE /\ UNCHANGED <<active, dirty>>
Next == Pass \/ Restart \/ \E a \in Node : Rest(a) \/ \E b \in Node : Wake(a, b)
Sound == at = 0 /\ ~spoilt /\ ~dirty[0] /\ ~active[0] => \A n \in Node : ~active[n]
====
