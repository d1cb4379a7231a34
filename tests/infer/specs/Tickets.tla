---- MODULE Tickets ----
\* A ticket lock: unbounded integers, compared with each other.
EXTENDS Naturals
CONSTANT Thread
VARIABLES phase, ticket, next, serving
Init == /\ phase = [t \in Thread |-> "idle"] /\ ticket = [t \in Thread |-> 0]
        /\ next = 0 /\ serving = 0
Draw(t) == /\ phase[t] = "idle"
           /\ ticket' = [ticket EXCEPT ![t] = next] /\ next' = next + 1
           /\ phase' = [phase EXCEPT ![t] = "waiting"] /\ UNCHANGED serving
Enter(t) == /\ phase[t] = "waiting" /\ ticket[t] <= serving
            /\ phase' = [phase EXCEPT ![t] = "inside"] /\ UNCHANGED <<ticket, next, serving>>
Leave(t) == /\ phase[t] = "inside" /\ serving' = serving + 1
            /\ phase' = [phase EXCEPT ![t] = "idle"] /\ UNCHANGED <<ticket, next>>
Next == \E t \in Thread : Draw(t) \/ Enter(t) \/ Leave(t)
Safe == \A t, u \in Thread : phase[t] = "inside" /\ phase[u] = "inside" => t = u
====
