------------------------------ MODULE Courier ------------------------------
\* Parcels travel as records, and each is sent to one address only.
CONSTANTS Parcel, Address
VARIABLES sent, mail, received

Init == sent = {} /\ mail = {} /\ received = [a \in Address |-> {}]

Send(p, a) ==
  /\ p \notin sent
  /\ sent' = sent \cup {p}
  /\ mail' = mail \cup {[type |-> "parcel", item |-> p, to |-> a]}
  /\ UNCHANGED received

Greet(a) ==
  /\ mail' = mail \cup {[type |-> "card", to |-> a]}
  /\ UNCHANGED <<sent, received>>

Deliver(m) ==
  /\ m.type = "parcel"
  /\ received' = [received EXCEPT ![m.to] = @ \cup {m.item}]
  /\ UNCHANGED <<sent, mail>>

Next ==
  \/ \E a \in Address : Greet(a) \/ \E p \in Parcel : Send(p, a)
  \/ \E m \in mail : Deliver(m)

OneOwner == \A a, b \in Address : a # b => received[a] \cap received[b] = {}
=============================================================================
