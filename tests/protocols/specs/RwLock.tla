---- MODULE RwLock ----
\* A readers-writer lock that counts its readers, as PlusCal translates it.
EXTENDS Naturals, FiniteSets, TLC
CONSTANTS Readers, Writers
VARIABLES count, writing, pc
vars == << count, writing, pc >>
ProcSet == (Readers) \cup (Writers)
Init == /\ count = 0 /\ writing = FALSE
        /\ pc = [self \in ProcSet |-> CASE self \in Readers -> "r1" [] self \in Writers -> "w1"]
r1(self) == /\ pc[self] = "r1" /\ ~writing /\ count' = count + 1
            /\ pc' = [pc EXCEPT ![self] = "read"] /\ UNCHANGED writing
read(self) == /\ pc[self] = "read" /\ count' = count - 1
              /\ pc' = [pc EXCEPT ![self] = "Done"] /\ UNCHANGED writing
w1(self) == /\ pc[self] = "w1" /\ ~writing /\ count = 0 /\ writing' = TRUE
            /\ pc' = [pc EXCEPT ![self] = "write"] /\ count' = count
write(self) == /\ pc[self] = "write" /\ writing' = FALSE
               /\ pc' = [pc EXCEPT ![self] = "Done"] /\ count' = count
Terminating == /\ \A self \in ProcSet: pc[self] = "Done"
               /\ UNCHANGED vars
Next == (\E self \in Readers: r1(self) \/ read(self)) \/ (\E self \in Writers: w1(self) \/ write(self))
           \/ Terminating
Spec == Init /\ [][Next]_vars
Exclusive == \A r \in Readers, w \in Writers : ~(pc[r] = "read" /\ pc[w] = "write")
====
