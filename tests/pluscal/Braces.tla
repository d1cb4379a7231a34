---- MODULE Braces ----
EXTENDS Naturals, TLC
(* --algorithm Braces {
variables n = 0, box = [a |-> <<0, 0>>], seen \in SUBSET {"a\"b"}, unset;
define { Small(k) == \/ k < 2

                     \/ k = 5 }
macro bump(place, by) { place[1] := IF /\ by > 0
                                       /\ by < 9 THEN by ELSE 0 }
macro twice(by) { bump(box.a, by + 1) }
procedure Note(what = 0) variable k = 1; {
  Top: if (what > 0) { call Note(what - 1); return } else if (k = 0) { return };
  Out: skip; return
}
fair process (One \in 1..2) variable k = 0; {
  Top:+ while (Small(k) /\ k # 9) {
    either { await n < 2; n := n + 1 || k := 0; goto Top }
    or { Mid:- with (i \in 1..2, j = i) twice(i * j) }
    or { if (\E i, j \in 1..2 : i = j) { call Note(1); Back: assert k = 0 } }
  }
}
process (Two = 3) variable k = 1; { Top: if (k = 1) { call Note(k); goto Top } }
} *)
\* BEGIN TRANSLATION (chksum(pcal) = "e97bc6db" /\ chksum(tla) = "3a2426ce")
\* Label Top of procedure Note at line 12 col 8 changed to Top_
\* Label Top of process One at line 16 col 9 changed to Top_O
\* Process variable k of process One at line 15 col 38 changed to k_
\* Process variable k of process Two at line 22 col 28 changed to k_T
CONSTANT defaultInitValue
VARIABLES pc, n, box, seen, unset, stack

(* define statement *)
Small(k) == \/ k < 2

            \/ k = 5

VARIABLES what, k, k_, k_T

vars == << pc, n, box, seen, unset, stack, what, k, k_, k_T >>

ProcSet == (1..2) \cup {3}

Init == (* Global variables *)
        /\ n = 0
        /\ box = [a |-> <<0, 0>>]
        /\ seen \in SUBSET {"a\"b"}
        /\ unset = defaultInitValue
        (* Procedure Note *)
        /\ what = [ self \in ProcSet |-> 0]
        /\ k = [ self \in ProcSet |-> 1]
        (* Process One *)
        /\ k_ = [self \in 1..2 |-> 0]
        (* Process Two *)
        /\ k_T = 1
        /\ stack = [self \in ProcSet |-> << >>]
        /\ pc = [self \in ProcSet |-> CASE self \in 1..2 -> "Top_O"
                                        [] self = 3 -> "Top"]

Top_(self) == /\ pc[self] = "Top_"
              /\ IF what[self] > 0
                    THEN /\ what' = [what EXCEPT ![self] = what[self] - 1]
                         /\ k' = [k EXCEPT ![self] = 1]
                         /\ pc' = [pc EXCEPT ![self] = "Top_"]
                         /\ stack' = stack
                    ELSE /\ IF k[self] = 0
                               THEN /\ pc' = [pc EXCEPT ![self] = Head(stack[self]).pc]
                                    /\ k' = [k EXCEPT ![self] = Head(stack[self]).k]
                                    /\ what' = [what EXCEPT ![self] = Head(stack[self]).what]
                                    /\ stack' = [stack EXCEPT ![self] = Tail(stack[self])]
                               ELSE /\ pc' = [pc EXCEPT ![self] = "Out"]
                                    /\ UNCHANGED << stack, what, k >>
              /\ UNCHANGED << n, box, seen, unset, k_, k_T >>

Out(self) == /\ pc[self] = "Out"
             /\ TRUE
             /\ pc' = [pc EXCEPT ![self] = Head(stack[self]).pc]
             /\ k' = [k EXCEPT ![self] = Head(stack[self]).k]
             /\ what' = [what EXCEPT ![self] = Head(stack[self]).what]
             /\ stack' = [stack EXCEPT ![self] = Tail(stack[self])]
             /\ UNCHANGED << n, box, seen, unset, k_, k_T >>

Note(self) == Top_(self) \/ Out(self)

Top_O(self) == /\ pc[self] = "Top_O"
               /\ IF Small(k_[self]) /\ k_[self] # 9
                     THEN /\ \/ /\ n < 2
                                /\ /\ k_' = [k_ EXCEPT ![self] = 0]
                                   /\ n' = n + 1
                                /\ pc' = [pc EXCEPT ![self] = "Top_O"]
                                /\ UNCHANGED <<stack, what, k>>
                             \/ /\ pc' = [pc EXCEPT ![self] = "Mid"]
                                /\ UNCHANGED <<n, stack, what, k, k_>>
                             \/ /\ IF \E i, j \in 1..2 : i = j
                                      THEN /\ /\ stack' = [stack EXCEPT ![self] = << [ procedure |->  "Note",
                                                                                       pc        |->  "Back",
                                                                                       k         |->  k[self],
                                                                                       what      |->  what[self] ] >>
                                                                                   \o stack[self]]
                                              /\ what' = [what EXCEPT ![self] = 1]
                                           /\ k' = [k EXCEPT ![self] = 1]
                                           /\ pc' = [pc EXCEPT ![self] = "Top_"]
                                      ELSE /\ pc' = [pc EXCEPT ![self] = "Top_O"]
                                           /\ UNCHANGED << stack, what, k >>
                                /\ UNCHANGED <<n, k_>>
                     ELSE /\ pc' = [pc EXCEPT ![self] = "Done"]
                          /\ UNCHANGED << n, stack, what, k, k_ >>
               /\ UNCHANGED << box, seen, unset, k_T >>

Mid(self) == /\ pc[self] = "Mid"
             /\ \E i \in 1..2:
                  LET j == i IN
                    box' = [box EXCEPT !.a[1] = IF /\ ((i * j) + 1) > 0
                                                   /\ ((i * j) + 1) < 9 THEN ((i * j) + 1) ELSE 0]
             /\ pc' = [pc EXCEPT ![self] = "Top_O"]
             /\ UNCHANGED << n, seen, unset, stack, what, k, k_, k_T >>

Back(self) == /\ pc[self] = "Back"
              /\ Assert(k_[self] = 0, 
                        "Failure of assertion at line 19, column 62.")
              /\ pc' = [pc EXCEPT ![self] = "Top_O"]
              /\ UNCHANGED << n, box, seen, unset, stack, what, k, k_, k_T >>

One(self) == Top_O(self) \/ Mid(self) \/ Back(self)

Top == /\ pc[3] = "Top"
       /\ IF k_T = 1
             THEN /\ /\ stack' = [stack EXCEPT ![3] = << [ procedure |->  "Note",
                                                           pc        |->  "Top",
                                                           k         |->  k[3],
                                                           what      |->  what[3] ] >>
                                                       \o stack[3]]
                     /\ what' = [what EXCEPT ![3] = k_T]
                  /\ k' = [k EXCEPT ![3] = 1]
                  /\ pc' = [pc EXCEPT ![3] = "Top_"]
             ELSE /\ pc' = [pc EXCEPT ![3] = "Done"]
                  /\ UNCHANGED << stack, what, k >>
       /\ UNCHANGED << n, box, seen, unset, k_, k_T >>

Two == Top

(* Allow infinite stuttering to prevent deadlock on termination. *)
Terminating == /\ \A self \in ProcSet: pc[self] = "Done"
               /\ UNCHANGED vars

Next == Two
           \/ (\E self \in ProcSet: Note(self))
           \/ (\E self \in 1..2: One(self))
           \/ Terminating

Spec == /\ Init /\ [][Next]_vars
        /\ \A self \in 1..2 : /\ WF_vars((pc[self] # "Mid") /\ One(self))
                              /\ SF_vars(Top_O(self))
                              /\ WF_vars(Note(self))

Termination == <>(\A self \in ProcSet: pc[self] = "Done")

\* END TRANSLATION 
====
