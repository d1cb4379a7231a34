---- MODULE Bracha ----
\* Byzantine consistent broadcast, with N > 3F.
EXTENDS Naturals, FiniteSets
CONSTANTS Correct, Faulty, Value, F
Proc == Correct \cup Faulty
N == Cardinality(Proc)
ASSUME Correct \cap Faulty = {} /\ Cardinality(Faulty) <= F /\ N > 3 * F
VARIABLES sent, delivered
Init == sent = [type : {"echo"}, src : Faulty, val : Value] /\ delivered = [p \in Correct |-> {}]
Echo(p, v) == /\ ~\E m \in sent : m.src = p
              /\ sent' = sent \cup {[type |-> "echo", src |-> p, val |-> v]} /\ UNCHANGED delivered
Deliver(p, v) == /\ Cardinality({q \in Proc : [type |-> "echo", src |-> q, val |-> v] \in sent}) >= N - F
                 /\ delivered' = [delivered EXCEPT ![p] = @ \cup {v}] /\ UNCHANGED sent
Next == \E p \in Correct, v \in Value : Echo(p, v) \/ Deliver(p, v)
Agreement == \A p, q \in Correct : \A v \in delivered[p], w \in delivered[q] : v = w
====
