------------------------------ MODULE Fencing ------------------------------
\* A lock service hands out rising tokens, and the store is written only with the latest.
EXTENDS Naturals
CONSTANT Client
VARIABLES token, holders, stored, stale

Init == token = 0 /\ holders = {} /\ stored = 0 /\ stale = FALSE

Acquire(c) ==
  /\ holders = {}
  /\ holders' = {c}
  /\ token' = token + 1
  /\ UNCHANGED <<stored, stale>>

Expire == holders' = {} /\ UNCHANGED <<token, stored, stale>>

Write(c) ==
  /\ c \in holders
  /\ stale' = (stale \/ token < stored)
  /\ stored' = token
  /\ UNCHANGED <<token, holders>>

Next == Expire \/ \E c \in Client : Acquire(c) \/ Write(c)

NeverStale == ~stale
Small == token <= 3
=============================================================================
