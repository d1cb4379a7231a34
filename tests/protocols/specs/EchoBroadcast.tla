---- MODULE EchoBroadcast ----
\* Consistent broadcast with a lying sender: deliver on echoes from over two thirds.
EXTENDS Naturals, FiniteSets
CONSTANTS Proc, Value, Nil
VARIABLES echoed, echoes, delivered
N == Cardinality(Proc)
Init == echoed = [p \in Proc |-> FALSE] /\ echoes = {} /\ delivered = [p \in Proc |-> Nil]
Echo(p, v) == /\ ~echoed[p] /\ echoed' = [echoed EXCEPT ![p] = TRUE]
              /\ echoes' = echoes \cup {<<p, v>>} /\ UNCHANGED delivered
Deliver(p, v) == /\ 3 * Cardinality({q \in Proc : <<q, v>> \in echoes}) > 2 * N
                 /\ delivered' = [delivered EXCEPT ![p] = v] /\ UNCHANGED <<echoed, echoes>>
Next == \E p \in Proc, v \in Value : Echo(p, v) \/ Deliver(p, v)
Agreement == \A p, q \in Proc : delivered[p] # Nil /\ delivered[q] # Nil => delivered[p] = delivered[q]
====
