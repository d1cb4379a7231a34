------------------------------- MODULE Tickets ------------------------------
\* Numbers without any bound, neither here nor in the .cfg.
EXTENDS Naturals
CONSTANT Client
VARIABLES next, held
Init == next = 0 /\ held = {}
Issue(c, t) == t = next /\ next' = next + 1 /\ held' = held \cup {[owner |-> c, number |-> t]}
Next == \E c \in Client : Issue(c, next)
Unique == \A a, b \in held : a.number = b.number => a.owner = b.owner
=============================================================================
