---- MODULE SubsetGuard ----
\* A guard picks a set of records, so Next keeps Inv. No other step does. Their guard on N keeps
\* them out of reach of the cross-check.
EXTENDS Integers
CONSTANTS Node, N
VARIABLES votes, done
AllAgree(S) == \A n \in Node : \E m \in S : m.from = n /\ m.value = 1
Ready == \E S \in SUBSET votes : AllAgree(S)
Has(value) == \E S \in SUBSET votes : S # {} /\ \A m \in S : m.value = value
Vote == \E n \in Node, v \in 0..1 : votes' = votes \cup {[from |-> n, value |-> v]} /\ UNCHANGED done
End == done' = TRUE /\ UNCHANGED votes
Init == votes = {} /\ done = FALSE
Next == Vote \/ (Ready /\ End)
Denied == Vote \/ (N > 20 /\ ~Ready /\ End)
Otherwise == Vote \/ (N > 20 /\ IF Ready THEN UNCHANGED <<votes, done>> ELSE End)
Disabled == Vote \/ (N > 20 /\ ~ENABLED (Ready /\ End) /\ End)
Twice == Vote \/ (N > 20 /\ Has(0) /\ Has(1) /\ End)
Inv == done => AllAgree(votes)
====
