---- MODULE EnabledByHelper ----
\* Inv is false: the ENABLED of Util binds a and b, before y is put for both.
EXTENDS Integers, TLC
CONSTANT N
VARIABLES y, z
I == INSTANCE Pair WITH a <- y, b <- y
Init == y = 0 /\ z = 0
Next == I!Apart /\ z' = 1 /\ y' = y
Inv == z = 0
====
---- MODULE Pair ----
EXTENDS Util
VARIABLES a, b
Apart == En(a' = 1 /\ b' = 2)
====
---- MODULE Util ----
En(A) == ENABLED A
====
