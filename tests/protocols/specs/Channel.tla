---- MODULE Channel ----
\* A FIFO channel, for use by INSTANCE.
LOCAL INSTANCE Sequences
VARIABLE queue
Init == queue = <<>>
Put(m) == queue' = Append(queue, m)
Ready == queue # <<>>
First == Head(queue)
Take == Ready /\ queue' = Tail(queue)
====
