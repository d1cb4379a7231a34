---- MODULE Redrawn ----
\* In an action TLC evaluates a LET anew at each use, so two uses of a random choice may differ.
\* Each form but the last can break Zero.
EXTENDS Integers, TLC, Randomization
CONSTANT Form
VARIABLES x, s

Init == x = 0 /\ s = {0, 1}
Element == LET r == RandomElement(s) IN x' = r - r
Renamed == LET r == RandomElement(s) q == r IN x' = q - q
Subset == LET R == RandomSubset(1, s) IN \E n \in R : n \notin R /\ x' = 1
Image == LET S == {RandomElement(s) : n \in {1}} IN ~(S \subseteq S) /\ x' = 1
Rule == LET f == [n \in {1} |-> RandomElement(s)] IN x' = f[1] - f[1]
Bound == \E r \in {RandomElement(s)} : x' = r - r
Next == /\ UNCHANGED s
        /\ CASE Form = 1 -> Element [] Form = 2 -> Renamed [] Form = 3 -> Subset
             [] Form = 4 -> Image [] Form = 5 -> Rule [] OTHER -> Bound

Zero == x = 0 /\ s = {0, 1}
====
