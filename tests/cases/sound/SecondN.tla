---- MODULE SecondN ----
CONSTANT N
Other == N
====
