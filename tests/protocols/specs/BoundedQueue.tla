---- MODULE BoundedQueue ----
\* Producers and consumers share a queue under two semaphores.
EXTENDS Naturals, Sequences
CONSTANTS Producer, Item, Capacity
VARIABLES queue, slots, items, pc
Init == queue = <<>> /\ slots = Capacity /\ items = 0 /\ pc = [p \in Producer |-> "reserve"]
Reserve(p) == pc[p] = "reserve" /\ slots > 0 /\ slots' = slots - 1 /\ pc' = [pc EXCEPT ![p] = "put"]
              /\ UNCHANGED <<queue, items>>
Put(p) == pc[p] = "put" /\ (\E i \in Item : queue' = Append(queue, i)) /\ pc' = [pc EXCEPT ![p] = "signal"]
          /\ UNCHANGED <<slots, items>>
Signal(p) == pc[p] = "signal" /\ items' = items + 1 /\ pc' = [pc EXCEPT ![p] = "reserve"]
             /\ UNCHANGED <<queue, slots>>
Consume == items > 0 /\ items' = items - 1 /\ queue' = Tail(queue) /\ slots' = slots + 1 /\ UNCHANGED pc
Next == Consume \/ \E p \in Producer : Reserve(p) \/ Put(p) \/ Signal(p)
Fits == Len(queue) <= Capacity
====
