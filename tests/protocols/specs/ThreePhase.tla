---- MODULE ThreePhase ----
\* Three-phase commit, with messages as records of differing fields.
CONSTANT Site
VARIABLES coord, site, net
Message == [type : {"yes", "no", "ack"}, from : Site] \cup [type : {"precommit", "commit", "abort"}]
TypeOK == /\ coord \in {"wait", "pre", "commit", "abort"} /\ net \subseteq Message
          /\ site \in [Site -> {"init", "ready", "pre", "commit", "abort"}]
Init == coord = "wait" /\ site = [s \in Site |-> "init"] /\ net = {}
Send(m) == net' = net \cup {m}
Senders(t) == {m.from : m \in {x \in net : x.type = t}}
Move(s, from, to) == site[s] \in from /\ site' = [site EXCEPT ![s] = to] /\ UNCHANGED coord
Vote(s) == \/ Move(s, {"init"}, "ready") /\ Send([type |-> "yes", from |-> s])
           \/ Move(s, {"init"}, "abort") /\ Send([type |-> "no", from |-> s])
Receive(s) == \E m \in net :
  CASE m.type = "precommit" -> Move(s, {"ready"}, "pre") /\ Send([type |-> "ack", from |-> s])
    [] m.type = "commit" -> Move(s, {"pre"}, "commit") /\ UNCHANGED net
    [] m.type = "abort" -> Move(s, {"init", "ready", "pre"}, "abort") /\ UNCHANGED net
    [] OTHER -> FALSE
Precommit == coord = "wait" /\ Senders("yes") = Site /\ coord' = "pre"
             /\ Send([type |-> "precommit"]) /\ UNCHANGED site
Commit == coord = "pre" /\ Senders("ack") = Site /\ coord' = "commit"
          /\ Send([type |-> "commit"]) /\ UNCHANGED site
Abort == coord \in {"wait", "pre"} /\ coord' = "abort" /\ Send([type |-> "abort"]) /\ UNCHANGED site
Next == Precommit \/ Commit \/ Abort \/ \E s \in Site : Vote(s) \/ Receive(s)
Atomic == ~\E a, b \in Site : site[a] = "commit" /\ site[b] = "abort"
====
