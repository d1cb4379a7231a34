---- MODULE Seqlock ----
\* A reader retries while the version is odd, or has changed.
EXTENDS Naturals
CONSTANT Reader
VARIABLES version, x, y, writer, pc, seen
Init == /\ version = 0 /\ x = 0 /\ y = 0 /\ writer = "begin" /\ pc = [r \in Reader |-> "start"]
        /\ seen = [r \in Reader |-> [version |-> 0, x |-> 0, y |-> 0]]
Write == /\ UNCHANGED <<pc, seen>>
         /\ \/ writer = "begin" /\ version' = version + 1 /\ writer' = "x" /\ UNCHANGED <<x, y>>
            \/ writer = "x" /\ x' = x + 1 /\ writer' = "y" /\ UNCHANGED <<version, y>>
            \/ writer = "y" /\ y' = x /\ writer' = "end" /\ UNCHANGED <<version, x>>
            \/ writer = "end" /\ version' = version + 1 /\ writer' = "begin" /\ UNCHANGED <<x, y>>
Step(r, from, to) == pc[r] = from /\ pc' = [pc EXCEPT ![r] = to] /\ UNCHANGED <<version, x, y, writer>>
Read(r) == \/ Step(r, "start", "x") /\ version % 2 = 0 /\ seen' = [seen EXCEPT ![r].version = version]
           \/ Step(r, "x", "y") /\ seen' = [seen EXCEPT ![r].x = x]
           \/ Step(r, "y", "check") /\ seen' = [seen EXCEPT ![r].y = y]
           \/ Step(r, "check", IF seen[r].version = version THEN "done" ELSE "start") /\ UNCHANGED seen
Next == Write \/ \E r \in Reader : Read(r)
Consistent == \A r \in Reader : pc[r] = "done" => seen[r].x = seen[r].y
Bound == version < 5
====
