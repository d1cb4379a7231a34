---- MODULE Peterson ----
\* Peterson's lock for two, as PlusCal translates it.
EXTENDS Integers
VARIABLES flag, turn, pc
vars == << flag, turn, pc >>
ProcSet == ({0, 1})
Init == /\ flag = [i \in {0, 1} |-> FALSE]
        /\ turn = 0
        /\ pc = [self \in ProcSet |-> "idle"]
idle(self) == /\ pc[self] = "idle"
              /\ flag' = [flag EXCEPT ![self] = TRUE]
              /\ pc' = [pc EXCEPT ![self] = "yield"]
              /\ turn' = turn
yield(self) == /\ pc[self] = "yield"
               /\ turn' = 1 - self
               /\ pc' = [pc EXCEPT ![self] = "spin"]
               /\ flag' = flag
spin(self) == /\ pc[self] = "spin"
              /\ IF flag[1 - self] /\ turn # self
                    THEN /\ pc' = [pc EXCEPT ![self] = "spin"]
                    ELSE /\ pc' = [pc EXCEPT ![self] = "cs"]
              /\ UNCHANGED << flag, turn >>
cs(self) == /\ pc[self] = "cs"
            /\ flag' = [flag EXCEPT ![self] = FALSE]
            /\ pc' = [pc EXCEPT ![self] = "idle"]
            /\ turn' = turn
proc(self) == idle(self) \/ yield(self) \/ spin(self) \/ cs(self)
Next == (\E self \in {0, 1}: proc(self))
Spec == /\ Init /\ [][Next]_vars
        /\ \A self \in {0, 1} : WF_vars(proc(self))
Mutex == ~(pc[0] = "cs" /\ pc[1] = "cs")
====
