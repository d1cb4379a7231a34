---- MODULE PartlyChecked ----
\* The second conjunct of Stable is false, and is no liveness.
EXTENDS Integers
VARIABLE x
Init == x = 0
Next == x' = x + 1
Stable == [](x >= 0) /\ [](x = 1 => [](x = 1))
Rises == [](x >= 0) /\ \A i \in 1..3 : [](x = i => <>(x > i))
====
