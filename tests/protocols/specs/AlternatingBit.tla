---- MODULE AlternatingBit ----
\* The alternating bit protocol over lossy one-slot channels.
EXTENDS Naturals, Sequences
CONSTANTS Data, Empty
VARIABLES sent, received, sbit, rbit, wire, ackWire, waiting
Init == /\ sent = <<>> /\ received = <<>> /\ sbit = 0 /\ rbit = 0
        /\ wire = Empty /\ ackWire = Empty /\ waiting = FALSE
New(d) == /\ ~waiting /\ waiting' = TRUE /\ sent' = Append(sent, d) /\ sbit' = 1 - sbit
          /\ UNCHANGED <<received, rbit, wire, ackWire>>
Send == /\ waiting /\ wire' = [bit |-> sbit, data |-> sent[Len(sent)]]
        /\ UNCHANGED <<sent, received, sbit, rbit, ackWire, waiting>>
Receive == /\ wire # Empty /\ wire' = Empty /\ ackWire' = wire.bit /\ rbit' = wire.bit
           /\ received' = IF wire.bit # rbit THEN Append(received, wire.data) ELSE received
           /\ UNCHANGED <<sent, sbit, waiting>>
Acked == /\ ackWire = sbit /\ ackWire' = Empty /\ waiting' = FALSE
         /\ UNCHANGED <<sent, received, sbit, rbit, wire>>
Lose == wire' = Empty /\ ackWire' \in {ackWire, Empty} /\ UNCHANGED <<sent, received, sbit, rbit, waiting>>
Next == Send \/ Receive \/ Acked \/ Lose \/ \E d \in Data : New(d)
InOrder == Len(received) <= Len(sent) /\ \A i \in DOMAIN received : received[i] = sent[i]
Short == Len(sent) < 4
====
