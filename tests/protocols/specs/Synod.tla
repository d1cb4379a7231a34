---- MODULE Synod ----
\* Single-decree Paxos with the acceptor's state in a record.
EXTENDS Integers, FiniteSets
CONSTANTS Acceptor, Value, MaxBallot, None
VARIABLES acc, proposals, promises, votes
Ballot == 1..MaxBallot
IsQuorum(Q) == 2 * Cardinality(Q) > Cardinality(Acceptor)
Init == /\ acc = [a \in Acceptor |-> [promised |-> 0, ballot |-> 0, value |-> None]]
        /\ proposals = {} /\ promises = {} /\ votes = {}
Promise(a, b) == /\ b > acc[a].promised /\ acc' = [acc EXCEPT ![a].promised = b]
                 /\ promises' = promises \cup {[from |-> a, bal |-> b, vbal |-> acc[a].ballot, val |-> acc[a].value]}
                 /\ UNCHANGED <<proposals, votes>>
Propose(b, v) == /\ \A p \in proposals : p.bal # b
                 /\ LET got == {m \in promises : m.bal = b}
                        best == CHOOSE m \in got : \A o \in got : o.vbal <= m.vbal
                    IN IsQuorum({m.from : m \in got}) /\ (best.vbal = 0 \/ best.val = v)
                 /\ proposals' = proposals \cup {[bal |-> b, val |-> v]} /\ UNCHANGED <<acc, promises, votes>>
Accept(a, p) == /\ p.bal >= acc[a].promised
                /\ acc' = [acc EXCEPT ![a] = [promised |-> p.bal, ballot |-> p.bal, value |-> p.val]]
                /\ votes' = votes \cup {[from |-> a, bal |-> p.bal, val |-> p.val]} /\ UNCHANGED <<proposals, promises>>
Next == \/ \E a \in Acceptor, b \in Ballot : Promise(a, b)
        \/ \E b \in Ballot, v \in Value : Propose(b, v)
        \/ \E a \in Acceptor, p \in proposals : Accept(a, p)
Chosen(v) == \E b \in Ballot : IsQuorum({a \in Acceptor : [from |-> a, bal |-> b, val |-> v] \in votes})
Agreement == \A v, w \in Value : Chosen(v) /\ Chosen(w) => v = w
====
