---- MODULE FifoLock ----
\* A lock server that talks to each client over two FIFO channels.
EXTENDS Sequences, Naturals
CONSTANTS Client, Nobody
VARIABLES up, down, owner, state
Init == /\ up = [c \in Client |-> <<>>] /\ down = [c \in Client |-> <<>>]
        /\ owner = Nobody /\ state = [c \in Client |-> "idle"]
Ask(c) == /\ state[c] = "idle" /\ state' = [state EXCEPT ![c] = "waiting"]
          /\ up' = [up EXCEPT ![c] = Append(@, "lock")] /\ UNCHANGED <<down, owner>>
Serve(c) == /\ up[c] # <<>> /\ up' = [up EXCEPT ![c] = Tail(@)] /\ UNCHANGED state
            /\ IF Head(up[c]) = "lock"
               THEN owner = Nobody /\ owner' = c /\ down' = [down EXCEPT ![c] = Append(@, "grant")]
               ELSE owner' = Nobody /\ UNCHANGED down
Enter(c) == /\ Len(down[c]) > 0 /\ down' = [down EXCEPT ![c] = Tail(@)]
            /\ state' = [state EXCEPT ![c] = "holding"] /\ UNCHANGED <<up, owner>>
Leave(c) == /\ state[c] = "holding" /\ state' = [state EXCEPT ![c] = "idle"]
            /\ up' = [up EXCEPT ![c] = Append(@, "unlock")] /\ UNCHANGED <<down, owner>>
Next == \E c \in Client : Ask(c) \/ Serve(c) \/ Enter(c) \/ Leave(c)
Mutex == \A a, b \in Client : state[a] = "holding" /\ state[b] = "holding" => a = b
====
