---- MODULE Optimistic ----
\* Optimistic transactions on a store: a commit has read nothing stale.
EXTENDS Naturals
CONSTANTS Key, Txn, Val, NoVal
VARIABLES store, txn, stale
Init == /\ store = [k \in Key |-> [val |-> NoVal, ver |-> 0]]
        /\ txn = [t \in Txn |-> [status |-> "new", reads |-> {}]] /\ stale = FALSE
Read(t, k) == /\ txn[t].status = "new"
              /\ txn' = [txn EXCEPT ![t].reads = @ \cup {[key |-> k, val |-> store[k].val, ver |-> store[k].ver]}]
              /\ UNCHANGED <<store, stale>>
Commit(t, k, v) == LET reads == txn[t].reads IN
  /\ txn[t].status = "new" /\ \A r \in reads : store[r.key].ver = r.ver
  /\ stale' = \E r \in reads : store[r.key].val # r.val
  /\ store' = [store EXCEPT ![k] = [val |-> v, ver |-> @.ver + 1]]
  /\ txn' = [txn EXCEPT ![t].status = "done"]
Next == \E t \in Txn, k \in Key : Read(t, k) \/ \E v \in Val : Commit(t, k, v)
Serializable == ~stale
====
