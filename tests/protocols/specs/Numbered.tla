---- MODULE Numbered ----
\* Numbered messages arrive in order over a FIFO channel.
EXTENDS Naturals
VARIABLES wire, next, last, ordered
Wire == INSTANCE Channel WITH queue <- wire
Init == Wire!Init /\ next = 1 /\ last = 0 /\ ordered = TRUE
Send == Wire!Put(next) /\ next' = next + 1 /\ UNCHANGED <<last, ordered>>
Receive == Wire!Take /\ last' = Wire!First /\ ordered' = (Wire!First > last) /\ UNCHANGED next
Next == Send \/ Receive
InOrder == ordered
Bound == next < 6
====
