------------------------------- MODULE Press -------------------------------
\* A press strikes only while its guard is shut; the guard opens by hand or by an alarm.
CONSTANT Station
VARIABLES latched, exposed, injured

Init == latched = {} /\ exposed = Station /\ injured = FALSE

Shut(s) == latched' = latched \cup {s} /\ exposed' = exposed \ {s} /\ UNCHANGED injured
Open(s) == latched' = latched \ {s} /\ exposed' = exposed \cup {s} /\ UNCHANGED injured
Alarm == latched' = {} /\ exposed' = Station /\ UNCHANGED injured
Strike(s) ==
  /\ s \in latched
  /\ injured' = (injured \/ s \in exposed)
  /\ UNCHANGED <<latched, exposed>>

Next == Alarm \/ \E s \in Station : Shut(s) \/ Open(s) \/ Strike(s)

Unharmed == ~injured
=============================================================================
