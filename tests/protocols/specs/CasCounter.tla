---- MODULE CasCounter ----
\* Increments by compare-and-swap, as PlusCal translates them, with an assertion.
EXTENDS Integers, TLC
CONSTANTS N, defaultInitValue
VARIABLES counter, done, pc, seen
vars == << counter, done, pc, seen >>
ProcSet == (1..N)
Init == /\ counter = 0 /\ done = 0
        /\ seen = [self \in 1..N |-> defaultInitValue]
        /\ pc = [self \in ProcSet |-> "Load"]
Load(self) == /\ pc[self] = "Load"
              /\ seen' = [seen EXCEPT ![self] = counter]
              /\ pc' = [pc EXCEPT ![self] = "Swap"]
              /\ UNCHANGED << counter, done >>
Swap(self) == /\ pc[self] = "Swap"
              /\ Assert(seen[self] <= counter, "Failure of assertion at line 12, column 5.")
              /\ IF counter = seen[self]
                    THEN /\ counter' = seen[self] + 1
                         /\ done' = done + 1
                         /\ pc' = [pc EXCEPT ![self] = "Done"]
                    ELSE /\ pc' = [pc EXCEPT ![self] = "Load"]
                         /\ UNCHANGED << counter, done >>
              /\ seen' = seen
worker(self) == Load(self) \/ Swap(self)
Terminating == (\A self \in ProcSet: pc[self] = "Done") /\ UNCHANGED vars
Next == (\E self \in 1..N: worker(self)) \/ Terminating
Spec == Init /\ [][Next]_vars
NoLostUpdate == counter = done
====
