---- MODULE TallyByInstance ----
\* The proof must import Cardinality under a prefix, since the instance has brought the name in.
CONSTANT Node
VARIABLE seen
INSTANCE Tally
====
