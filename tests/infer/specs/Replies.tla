------------------------------ MODULE Replies ------------------------------
(* A server grants one lock, over a queue to each client that also carries *)
(* other news.                                                             *)
EXTENDS Naturals, Sequences
CONSTANT Client
VARIABLES inbox, owner, inside

Init == inbox = [c \in Client |-> <<>>] /\ owner = {} /\ inside = {}
Send(c, kind) == inbox' = [inbox EXCEPT ![c] = Append(@, [kind |-> kind])]
Grant(c) == owner = {} /\ owner' = {c} /\ Send(c, "grant") /\ UNCHANGED inside
Tell(c) == Send(c, "news") /\ UNCHANGED <<owner, inside>>
Read(c) ==
  /\ inbox[c] # <<>> /\ inbox' = [inbox EXCEPT ![c] = Tail(@)] /\ UNCHANGED owner
  /\ inside' = IF Head(inbox[c]).kind = "grant" THEN inside \cup {c} ELSE inside
Leave(c) == c \in inside /\ inside' = inside \ {c} /\ owner' = {} /\ UNCHANGED inbox
Next == \E c \in Client : Grant(c) \/ Tell(c) \/ Read(c) \/ Leave(c)

Exclusive == \A c, d \in inside : c = d
=============================================================================
