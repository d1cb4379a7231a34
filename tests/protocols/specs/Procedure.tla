---- MODULE Procedure ----
\* A test-and-set lock behind a procedure call, as PlusCal translates it.
EXTENDS Naturals, Sequences
CONSTANT Procs
VARIABLES locked, pc, stack
vars == << locked, pc, stack >>
ProcSet == (Procs)
Init == locked = FALSE /\ stack = [self \in ProcSet |-> << >>] /\ pc = [self \in ProcSet |-> "call"]
tas(self) == /\ pc[self] = "tas" /\ ~locked /\ locked' = TRUE
             /\ pc' = [pc EXCEPT ![self] = Head(stack[self]).pc]
             /\ stack' = [stack EXCEPT ![self] = Tail(stack[self])]
call(self) == /\ pc[self] = "call"
              /\ stack' = [stack EXCEPT ![self] = << [ procedure |-> "acquire", pc |-> "cs" ] >> \o stack[self]]
              /\ pc' = [pc EXCEPT ![self] = "tas"] /\ UNCHANGED locked
cs(self) == /\ pc[self] = "cs" /\ locked' = FALSE
            /\ pc' = [pc EXCEPT ![self] = "call"] /\ stack' = stack
Next == (\E self \in ProcSet: tas(self)) \/ (\E self \in Procs: call(self) \/ cs(self))
Spec == Init /\ [][Next]_vars
Mutex == \A a, b \in Procs : a # b => pc[a] # "cs" \/ pc[b] # "cs"
====
