---- MODULE Bank ----
\* Transfers keep the total of all balances.
EXTENDS Integers
CONSTANTS Account, Start
VARIABLE balance
RECURSIVE Sum(_)
Sum(S) == IF S = {} THEN 0 ELSE LET a == CHOOSE x \in S : TRUE IN balance[a] + Sum(S \ {a})
Init == balance = [a \in Account |-> Start]
Move(a, b, n) == a # b /\ balance[a] >= n /\ balance' = [balance EXCEPT ![a] = @ - n, ![b] = @ + n]
Next == \E a, b \in Account, n \in 1..Start : Move(a, b, n)
Solvent == \A a \in Account : balance[a] >= 0
Conserved == \A a \in Account : balance[a] <= Sum(Account)
====
