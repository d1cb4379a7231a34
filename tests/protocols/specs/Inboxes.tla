---- MODULE Inboxes ----
\* Two-phase commit with a FIFO inbox of records at each node.
EXTENDS Sequences, Naturals
CONSTANTS Worker, Boss
VARIABLES inbox, state, yes
Node == Worker \cup {Boss}
Init == inbox = [n \in Node |-> <<>>] /\ state = [n \in Node |-> "working"] /\ yes = {}
Vote(w, ok) == /\ state[w] = "working" /\ state' = [state EXCEPT ![w] = IF ok THEN "ready" ELSE "aborted"]
               /\ inbox' = [inbox EXCEPT ![Boss] = Append(@, [type |-> "vote", from |-> w, ok |-> ok])]
               /\ UNCHANGED yes
Tell(outcome) == /\ state' = [state EXCEPT ![Boss] = outcome]
                 /\ inbox' = [n \in Node |-> IF n = Boss THEN Tail(inbox[n])
                                             ELSE Append(inbox[n], [type |-> outcome])]
Collect == /\ inbox[Boss] # <<>> /\ state[Boss] = "working"
           /\ LET m == Head(inbox[Boss]) IN
              /\ yes' = IF m.ok THEN yes \cup {m.from} ELSE yes
              /\ IF ~m.ok THEN Tell("aborted")
                 ELSE IF yes' = Worker THEN Tell("committed")
                 ELSE inbox' = [inbox EXCEPT ![Boss] = Tail(@)] /\ UNCHANGED state
Learn(w) == /\ inbox[w] # <<>> /\ state' = [state EXCEPT ![w] = Head(inbox[w]).type]
            /\ inbox' = [inbox EXCEPT ![w] = Tail(@)] /\ UNCHANGED yes
Next == Collect \/ \E w \in Worker : Learn(w) \/ \E ok \in BOOLEAN : Vote(w, ok)
Atomic == \A a, b \in Worker : ~(state[a] = "committed" /\ state[b] = "aborted")
====
