---- MODULE Lead ----
\* A scan keeps the lead of one value over another. With Slack = TRUE it counts a third one too.
EXTENDS Integers, Sequences, FiniteSets
CONSTANTS Slack
VARIABLES items, done, lead

Init == items = <<>> /\ done = 0 /\ lead = 0
Add == \E v \in {"a", "b", "c"} : items' = Append(items, v) /\ UNCHANGED <<done, lead>>
Scan == /\ done < Len(items) /\ done' = done + 1 /\ UNCHANGED items
        /\ lead' = lead + CASE items[done'] = "a" -> 1
                            [] items[done'] = "b" -> -1
                            [] OTHER -> IF Slack THEN 1 ELSE 0
Next == Add \/ Scan

Seen(v) == Cardinality({i \in 1..done : items[i] = v})
Bounded == lead + 2 * Seen("b") <= done - Seen("c")
Ind == done <= Len(items) /\ lead = Seen("a") - Seen("b")
====
