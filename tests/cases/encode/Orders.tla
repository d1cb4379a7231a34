---- MODULE Orders ----
\* A recursion that takes each member out in turn. With Slack = TRUE it reads a table at a node
\* that may lie outside its domain.
EXTENDS Sequences
CONSTANTS Node, Slack
VARIABLES waiting, queue

RECURSIVE Orders(_)
Orders(nodes) ==
  IF nodes = {} THEN {<<>>}
  ELSE LET ending == [n \in nodes |-> {Append(q, n) : q \in Orders(nodes \ {n})}]
       IN UNION {ending[n] : n \in IF Slack THEN Node ELSE nodes}

Init == waiting \in SUBSET Node /\ queue = <<>>
Next == queue' \in Orders(waiting) /\ UNCHANGED waiting

Typed == queue \in Seq(Node)
====
