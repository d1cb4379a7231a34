---- MODULE Msi ----
\* MSI cache coherence on an atomic bus, with data.
CONSTANTS Core, Value, NoValue
VARIABLES cache, memory, latest
vars == <<cache, memory, latest>>
Invalid == [state |-> "I", data |-> NoValue]
TypeOK == /\ cache \in [Core -> [state : {"M", "S", "I"}, data : Value \cup {NoValue}]]
          /\ memory \in Value /\ latest \in Value
Init == cache = [c \in Core |-> Invalid] /\ memory \in Value /\ latest = memory
Owned == \E c \in Core : cache[c].state = "M"
Owner == CHOOSE c \in Core : cache[c].state = "M"
ReadMiss(c) ==
  /\ cache[c].state = "I"
  /\ IF Owned
     THEN /\ memory' = cache[Owner].data
          /\ cache' = [cache EXCEPT ![Owner].state = "S",
                                    ![c] = [state |-> "S", data |-> cache[Owner].data]]
     ELSE /\ cache' = [cache EXCEPT ![c] = [state |-> "S", data |-> memory]]
          /\ UNCHANGED memory
  /\ UNCHANGED latest
Write(c, v) ==
  /\ cache' = [d \in Core |-> IF d = c THEN [state |-> "M", data |-> v] ELSE Invalid]
  /\ latest' = v
  /\ UNCHANGED memory
Evict(c) ==
  /\ cache[c].state # "I"
  /\ memory' = IF cache[c].state = "M" THEN cache[c].data ELSE memory
  /\ cache' = [cache EXCEPT ![c] = Invalid]
  /\ UNCHANGED latest
Next == \E c \in Core : ReadMiss(c) \/ Evict(c) \/ \E v \in Value : Write(c, v)
Spec == Init /\ [][Next]_vars
Fresh == \A c \in Core : cache[c].state # "I" => cache[c].data = latest
====
