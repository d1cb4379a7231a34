---- MODULE AssertInItself ----
\* One Assert is evaluated inside its own condition, and fails there.
EXTENDS Integers, TLC
VARIABLE x
Check(c) == Assert(c, "false")
Init == x = 0
Next == x' = x + 1 /\ Check(Check(x < 3) \/ TRUE)
====
