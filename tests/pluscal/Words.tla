---- MODULE Words ----
EXTENDS Naturals, TLC
(* --algorithm Words
variables total = 0;
procedure Sort(n) begin
  if n = 0 then return; elsif n = 1 then total := 1; total := 2; else call Sort(n - 1); end if;
  return;
end procedure;
begin
  while total < 3 do
    with d \in {1, 2} do total := total + d; end with;
    either call Sort(total); or print total; end either;
  end while;
end algorithm; *)
\* BEGIN TRANSLATION (chksum(pcal) = "bd9c536" /\ chksum(tla) = "e896aa5e")
CONSTANT defaultInitValue
VARIABLES pc, total, stack, n

vars == << pc, total, stack, n >>

Init == (* Global variables *)
        /\ total = 0
        (* Procedure Sort *)
        /\ n = defaultInitValue
        /\ stack = << >>
        /\ pc = "Lbl_4"

Lbl_1 == /\ pc = "Lbl_1"
         /\ IF n = 0
               THEN /\ pc' = Head(stack).pc
                    /\ n' = Head(stack).n
                    /\ stack' = Tail(stack)
                    /\ total' = total
               ELSE /\ IF n = 1
                          THEN /\ total' = 1
                               /\ pc' = "Lbl_2"
                               /\ UNCHANGED << stack, n >>
                          ELSE /\ /\ n' = n - 1
                                  /\ stack' = << [ procedure |->  "Sort",
                                                   pc        |->  "Lbl_3",
                                                   n         |->  n ] >>
                                               \o stack
                               /\ pc' = "Lbl_1"
                               /\ total' = total

Lbl_2 == /\ pc = "Lbl_2"
         /\ total' = 2
         /\ pc' = "Lbl_3"
         /\ UNCHANGED << stack, n >>

Lbl_3 == /\ pc = "Lbl_3"
         /\ pc' = Head(stack).pc
         /\ n' = Head(stack).n
         /\ stack' = Tail(stack)
         /\ total' = total

Sort == Lbl_1 \/ Lbl_2 \/ Lbl_3

Lbl_4 == /\ pc = "Lbl_4"
         /\ IF total < 3
               THEN /\ \E d \in {1, 2}:
                         total' = total + d
                    /\ \/ /\ /\ n' = total'
                             /\ stack' = << [ procedure |->  "Sort",
                                              pc        |->  "Lbl_4",
                                              n         |->  n ] >>
                                          \o stack
                          /\ pc' = "Lbl_1"
                       \/ /\ PrintT(total')
                          /\ pc' = "Lbl_4"
                          /\ UNCHANGED <<stack, n>>
               ELSE /\ pc' = "Done"
                    /\ UNCHANGED << total, stack, n >>

(* Allow infinite stuttering to prevent deadlock on termination. *)
Terminating == pc = "Done" /\ UNCHANGED vars

Next == Sort \/ Lbl_4
           \/ Terminating

Spec == Init /\ [][Next]_vars

Termination == <>(pc = "Done")

\* END TRANSLATION 
====
