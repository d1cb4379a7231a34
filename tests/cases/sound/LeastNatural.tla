---- MODULE LeastNatural ----
\* An infinite set of naturals has a least member, so Next keeps Inv. It has no greatest; nor need
\* a set of integers have a least. A proof that took one to exist would lose the step.
EXTENDS Integers
CONSTANT N
VARIABLES used, last
Min(S) == CHOOSE x \in S : \A y \in S : x <= y
Max(S) == CHOOSE x \in S : \A y \in S : x >= y
Take(n) == last' = n /\ used' = used \cup {n}
Init == used = {} /\ last = 0
Next == Take(Min({n \in Nat : n > last}))
Skip == N > 20 /\ Take(Min({n \in Nat : n > last + 1}))
Greatest == N > 20 /\ Take(Max({n \in Nat : n > last}))
Negative == N > 20 /\ Take(Min({n \in Int : n < last}))
Empty == N > 20 /\ Take(Min({n \in Nat : n < last}))
Inv == last >= 0 /\ used = 1..last
====
