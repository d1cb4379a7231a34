---- MODULE Relay ----
\* Messages, a majority, choices inside actions, properties of steps, and names that TLAPS's
\* library has too.
EXTENDS Naturals, FiniteSets
CONSTANTS Node, Value
VARIABLES net, heard, chosen
vars == <<net, heard, chosen>>
Range == Value
Zenon(S) == 2 * Cardinality(S) > Cardinality(Node)
Init == net = {} /\ heard = [v \in Range |-> {}] /\ chosen = {}
Vote(n) ==
  /\ \A m \in net : m.from # n
  /\ \E v \in Range : net' = net \cup {[from |-> n, value |-> v]}
  /\ UNCHANGED <<heard, chosen>>
Hear(m) ==
  /\ IF m.from \in heard[m.value]
     THEN UNCHANGED heard
     ELSE heard' = [heard EXCEPT ![m.value] = @ \cup {m.from}]
  /\ UNCHANGED <<net, chosen>>
Choose(v) == Zenon(heard[v]) /\ chosen' = chosen \cup {v} /\ UNCHANGED <<net, heard>>
Next == (\E n \in Node : Vote(n)) \/ (\E m \in net : Hear(m)) \/ \E v \in Range : Choose(v)
Spec == Init /\ [][Next]_vars /\ WF_vars(Next)

Agreed == \A v, w \in chosen : v = w
Lemmas ==
  /\ Agreed
  /\ \A m, k \in net : m.from = k.from => m.value = k.value
  /\ \A v \in Range : \A n \in heard[v] : \E m \in net : m.from = n /\ m.value = v
  /\ \A v \in chosen : Zenon(heard[v])
Settles == chosen = {} /\ [][chosen \subseteq chosen']_chosen
Remembers == \A v \in Range : [][heard[v] \subseteq heard'[v]]_heard
====
