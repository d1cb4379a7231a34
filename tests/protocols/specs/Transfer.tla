---- MODULE Transfer ----
\* Money moves between two accounts in two steps.
EXTENDS Integers
CONSTANT Total
ASSUME Total \in Nat
VARIABLES alice, bob, moving, pc
Init == alice = Total /\ bob = 0 /\ moving = 0 /\ pc = "idle"
Withdraw == \E n \in 1..alice : pc = "idle" /\ alice' = alice - n /\ moving' = n /\ pc' = "moving" /\ UNCHANGED bob
Deposit == pc = "moving" /\ bob' = bob + moving /\ pc' = "idle" /\ UNCHANGED <<alice, moving>>
Refund == pc = "moving" /\ alice' = alice + moving /\ pc' = "idle" /\ UNCHANGED <<bob, moving>>
Next == Withdraw \/ Deposit \/ Refund
Conserved == pc = "idle" => alice + bob = Total
====
