---- MODULE Owner ----
CONSTANT Client
VARIABLES owner, inside
None == CHOOSE c : c \notin Client
Init == owner = None /\ inside = {}
Enter(c) == owner = None /\ owner' = c /\ inside' = inside \cup {c}
Leave(c) == owner = c /\ owner' = None /\ inside' = inside \ {c}
Next == \E c \in Client : Enter(c) \/ Leave(c)
Spec == Init /\ [][Next]_<<owner, inside>>
Held == \A c \in inside : owner = c
====
