---- MODULE Ring ----
\* A ring buffer of any size. With Slack = TRUE the writer may overtake the reader.
EXTENDS Integers
CONSTANTS Size, Slack
ASSUME Size > 0
VARIABLES slot, head, tail

Init == slot = [i \in 0..Size - 1 |-> -1] /\ head = 0 /\ tail = 0
Write == /\ head - tail < Size + (IF Slack THEN 1 ELSE 0)
         /\ slot' = [slot EXCEPT ![head % Size] = head]
         /\ head' = head + 1 /\ UNCHANGED tail
Read == tail < head /\ tail' = tail + 1 /\ UNCHANGED <<slot, head>>
Next == Write \/ Read

InOrder == tail < head => slot[tail % Size] = tail
Ind == \A n \in tail..head - 1 : slot[n % Size] = n
====
