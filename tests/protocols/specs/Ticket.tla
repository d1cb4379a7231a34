---- MODULE Ticket ----
\* A ticket lock with unbounded counters.
EXTENDS Naturals
CONSTANT Thread
VARIABLES next, serving, mine, pc
vars == <<next, serving, mine, pc>>
TypeOK == /\ next \in Nat /\ serving \in Nat
          /\ mine \in [Thread -> Nat]
          /\ pc \in [Thread -> {"idle", "wait", "cs"}]
Init == next = 0 /\ serving = 0 /\ mine = [t \in Thread |-> 0] /\ pc = [t \in Thread |-> "idle"]
Draw(t) == /\ pc[t] = "idle"
           /\ mine' = [mine EXCEPT ![t] = next]
           /\ next' = next + 1
           /\ pc' = [pc EXCEPT ![t] = "wait"]
           /\ UNCHANGED serving
Enter(t) == /\ pc[t] = "wait" /\ mine[t] = serving
            /\ pc' = [pc EXCEPT ![t] = "cs"]
            /\ UNCHANGED <<next, serving, mine>>
Leave(t) == /\ pc[t] = "cs"
            /\ serving' = serving + 1
            /\ pc' = [pc EXCEPT ![t] = "idle"]
            /\ UNCHANGED <<next, mine>>
Next == \E t \in Thread : Draw(t) \/ Enter(t) \/ Leave(t)
Spec == Init /\ [][Next]_vars
Mutex == \A a, b \in Thread : pc[a] = "cs" /\ pc[b] = "cs" => a = b
Bound == next <= 5
====
