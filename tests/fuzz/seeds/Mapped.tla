---- MODULE Mapped ----
EXTENDS Integers, TLC, SequencesExt
VARIABLE x
---- MODULE Inner ----
VARIABLES p, r
Up == p' \in 0..2 /\ UNCHANGED r
Can(A) == ENABLED <<A \cdot Up>>_p
====
I(n) == INSTANCE Inner WITH p <- x + n, r <- x
Init == x = 0 /\ Assert(x < 1, "a")
A(n) == x' = IF I(n)!Can(I(n)!Up) THEN FoldLeft(+, n, <<x>>) ELSE 0
Next == (\E n \in 0..x : A(n) \/ UNCHANGED x) /\ Assert(x' < 9, "b")
Spec == Init /\ [][Next]_x /\ \A n \in {1} : [](x # n)
====
