---- MODULE Orders ----
\* A shop and a courier share one set of messages, and one record for each order.
CONSTANT Order
VARIABLES net, order
Init ==
  /\ net = {}
  /\ order = [o \in Order |-> [paid |-> FALSE, delivered |-> FALSE]]
Pay(o) ==
  /\ order' = [order EXCEPT ![o].paid = TRUE]
  /\ net' = net \cup {[type |-> "receipt", id |-> o]}
Dispatch(m) ==
  /\ m.type = "receipt"
  /\ net' = (net \ {m}) \cup {[type |-> "parcel", id |-> m.id]}
  /\ UNCHANGED order
Deliver(m) ==
  /\ m.type = "parcel"
  /\ order' = [order EXCEPT ![m.id].delivered = TRUE]
  /\ UNCHANGED net
Lose(m) == net' = net \ {m} /\ UNCHANGED order
Next == (\E o \in Order : Pay(o)) \/ \E m \in net : Dispatch(m) \/ Deliver(m) \/ Lose(m)
PaidFirst == \A o \in Order : order[o].delivered => order[o].paid
====
