---- MODULE Semaphore ----
\* A counting semaphore; the holders are a set.
EXTENDS Naturals, FiniteSets
CONSTANTS Proc, K
ASSUME K \in Nat
VARIABLES permits, holders
Init == permits = K /\ holders = {}
Acquire(p) == /\ p \notin holders /\ permits > 0
              /\ permits' = permits - 1 /\ holders' = holders \cup {p}
Release(p) == /\ p \in holders
              /\ permits' = permits + 1 /\ holders' = holders \ {p}
Next == \E p \in Proc : Acquire(p) \/ Release(p)
AtMostK == Cardinality(holders) <= K
====
