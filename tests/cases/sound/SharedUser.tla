---- MODULE SharedUser ----
EXTENDS Shared
Start == Twice
====
