---- MODULE Hidden ----
\* The replies depend on a log that may be read past its end, so a proof leaves the log out. It
\* must still know that a reply and the step that sent it agree. With Slack = TRUE they do not.
EXTENDS Integers, Sequences, TLC
CONSTANTS Node, Slack
VARIABLES log, at, net, granted

Put(m, bag) == IF m \in DOMAIN bag THEN [bag EXCEPT ![m] = bag[m] + 1] ELSE bag @@ (m :> 1)

Init == log = <<0>> /\ at = 1 /\ net = <<>> /\ granted = {}
Grow == log' = Append(log, Len(log)) /\ at' = at + 1 /\ UNCHANGED <<net, granted>>
Answer(n) ==
  LET ok == log[at] % 2 = 0 IN
  /\ \/ ok /\ granted' = granted \cup {n}
     \/ ~ok /\ UNCHANGED granted
  /\ net' = Put([to |-> n, yes |-> IF Slack THEN log[1] = 0 ELSE ok, last |-> log[at]], net)
  /\ UNCHANGED <<log, at>>
Repeat(m) == net' = Put(m, net) /\ UNCHANGED <<log, at, granted>>
Next == Grow \/ (\E n \in Node : Answer(n)) \/ \E m \in DOMAIN net : Repeat(m)

Honest == \A m \in DOMAIN net : m.yes => m.to \in granted
====
