---- MODULE Chain ----
\* Chain replication: the tail's history is a prefix of the head's.
EXTENDS Naturals, Sequences
CONSTANTS N, Val
ASSUME N \in Nat /\ N >= 2
VARIABLE hist
IsPrefix(s, t) == Len(s) <= Len(t) /\ \A i \in 1..Len(s) : s[i] = t[i]
TypeOK == hist \in [1..N -> Seq(Val)]
Init == hist = [n \in 1..N |-> <<>>]
Put(v) == hist' = [hist EXCEPT ![1] = Append(@, v)]
Forward(n) == /\ Len(hist[n + 1]) < Len(hist[n])
              /\ hist' = [hist EXCEPT ![n + 1] = Append(@, hist[n][Len(hist[n + 1]) + 1])]
Next == (\E v \in Val : Put(v)) \/ \E n \in 1..N-1 : Forward(n)
TailAgrees == IsPrefix(hist[N], hist[1])
Short == Len(hist[1]) <= 3
====
