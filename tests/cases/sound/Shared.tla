---- MODULE Shared ----
EXTENDS Naturals
CONSTANT N
Twice == 2 * N
====
