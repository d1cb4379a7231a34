---- MODULE Sampler ----
EXTENDS Integers, Sequences, Cell
CONSTANTS Node, Fits(_)
VARIABLE q
ASSUME Some == Node # {}
---- MODULE Inner ----
CONSTANT F(_)
Use(a) == F(a) /\ v' = q
====
I(k) == INSTANCE Inner WITH F <- LAMBDA a : a > k
J == INSTANCE Cell WITH v <- Len(q)
RECURSIVE Sum(_)
Sum(s) == IF s = <<>> THEN 0 ELSE Head(s) + Sum(Tail(s))
f[a, b \in Nat] == CASE a = 0 -> b [] OTHER -> f[a - 1, b]
a ++ b == [a EXCEPT ![1].g = @ + b]
Twice(G(_), a) == G(G(a))
Small == 0..2
Short(S) == [Small -> S]
None == CHOOSE n : n \notin Node
Low(a) == a < 3
Init == /\ q = <<>>
        /\ \A <<a, b>> \in Small \X Small : here(a, b) :: v >= a - b
Put(n, k) == Fits(k) /\ q' = Append(q, [n |-> n]) /\ UNCHANGED v
Next == \/ \E n \in Node, k \in {Twice(Sum, s) : s \in Seq(Nat)} : Put(n, k) \/ Put(k, 1)
        \/ I(2)!Use(q)
        \/ LET K == INSTANCE Cell WITH v <- q IN K!Set(1)
Spec == Init /\ [][Next]_<<q, v>> /\ WF_q(Next)
Inv == Init!2!(1, 2) /\ Init!here(0, 1) /\ Some!:
Always == []Inv
THEOREM Spec => Always
<1>1. ASSUME NEW n \in Node PROVE Inv BY DEF Inv
<1> QED OBVIOUS
====
---- MODULE Cell ----
EXTENDS Naturals
VARIABLE v
Level == Nat \ {0}
LOCAL Next(a) == a + 1
Set(a) == v' = Next(a)
====
