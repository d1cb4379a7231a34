---- MODULE RingBuffer ----
\* A producer and a consumer share a circular buffer.
EXTENDS Naturals
CONSTANT Size
ASSUME Size > 0
VARIABLES full, head, tail, overrun
Slot == 0..Size-1
Init == full = [s \in Slot |-> FALSE] /\ head = 0 /\ tail = 0 /\ overrun = FALSE
Produce == /\ (head + 1) % Size # tail /\ overrun' = full[head]
           /\ full' = [full EXCEPT ![head] = TRUE] /\ head' = (head + 1) % Size /\ UNCHANGED tail
Consume == /\ head # tail /\ full' = [full EXCEPT ![tail] = FALSE]
           /\ tail' = (tail + 1) % Size /\ UNCHANGED <<head, overrun>>
Next == Produce \/ Consume
NoOverrun == ~overrun
====
