---- MODULE Newest ----
\* A step picks the report with the largest stamp, which a recursion finds. With Slack = TRUE it
\* looks for a stamp that none has.
EXTENDS Integers
CONSTANTS Value, Slack
VARIABLES reports, picked

Largest(all) ==
  LET of[rest \in SUBSET all] ==
        IF rest = {} THEN -1
        ELSE LET n == CHOOSE n \in rest : TRUE
             IN IF n >= of[rest \ {n}] THEN n ELSE of[rest \ {n}]
  IN of[all]

Init == reports = {} /\ picked = {}
Report == \E n \in 0..2, v \in Value :
            reports' = reports \cup {[stamp |-> n, value |-> v]} /\ UNCHANGED picked
Pick == LET top == Largest({r.stamp : r \in reports}) + (IF Slack THEN 1 ELSE 0) IN
        /\ reports # {} /\ UNCHANGED reports
        /\ picked' = picked \cup {(CHOOSE r \in reports : r.stamp = top).value}
Next == Report \/ Pick

Reported == \A v \in picked : \E r \in reports : r.value = v
====
