---- MODULE AssertInCondition ----
\* Both Asserts hold: a condition stops at its first true disjunct.
EXTENDS Integers, TLC
CONSTANT N
VARIABLE x
Init == x = 0
Next == x < N /\ (IF x >= 0 \/ Assert(FALSE, "no") THEN x' = x + 1 ELSE x' = x) /\ Print(Assert(x >= 0, "neg"), TRUE)
====
