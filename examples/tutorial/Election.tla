------------------------------ MODULE Election ------------------------------
\* Each node votes once, by message. A candidate with enough votes leads.
EXTENDS Naturals, FiniteSets
CONSTANT Node
VARIABLES voted, msgs, tally, leaders
vars == <<voted, msgs, tally, leaders>>

Init ==
  /\ voted = {}
  /\ msgs = {}
  /\ tally = [c \in Node |-> {}]
  /\ leaders = {}

Vote(n, c) ==
  /\ n \notin voted
  /\ voted' = voted \cup {n}
  /\ msgs' = msgs \cup {[from |-> n, to |-> c]}
  /\ UNCHANGED <<tally, leaders>>

Count(n, c) ==
  /\ [from |-> n, to |-> c] \in msgs
  /\ tally' = [tally EXCEPT ![c] = @ \cup {n}]
  /\ UNCHANGED <<voted, msgs, leaders>>

Win(c) ==
  /\ 2 * Cardinality(tally[c]) >= Cardinality(Node)
  /\ leaders' = leaders \cup {c}
  /\ UNCHANGED <<voted, msgs, tally>>

Next == \E c \in Node : Win(c) \/ \E n \in Node : Vote(n, c) \/ Count(n, c)
Spec == Init /\ [][Next]_vars

OneLeader == \A a, b \in leaders : a = b
=============================================================================
