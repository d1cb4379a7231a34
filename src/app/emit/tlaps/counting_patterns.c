#include "app/emit/tlaps/counting_patterns.h"

const CountingPattern PATTERN_SAME = {
    "Agree", "The library counts as the spec does.",
    "\\A $A : $LCardinality($A) = Cardinality($A) /\\ ($LIsFiniteSet($A) <=> IsFiniteSet($A))\n"
    "  BY $PZenon DEF $LCardinality, Cardinality, $LIsFiniteSet, IsFiniteSet\n"};

const CountingPattern PATTERN_SIZES = {"Sizes", "The subsets of $T have natural numbers as sizes.",
                                       "/\\ Cardinality($C) \\in Nat\n"
                                       "  /\\ \\A $A \\in SUBSET $C : Cardinality($A) \\in Nat\n"
                                       "  BY $F, $LFS_Subset, $LFS_CardinalityType\n"};

const CountingPattern PATTERN_MEET = {
    "Meet", "Two subsets of $T meet if they are together larger than it.",
    "\\A $A, $B \\in SUBSET $C :\n"
    "    Cardinality($A) + Cardinality($B) > Cardinality($C) => \\E $x \\in $A : $x \\in $B\n"
    "  BY $F, $LFS_MajoritiesIntersect\n"};

const CountingPattern PATTERN_GROW = {
    "Grow", "Of two subsets of $T, one inside the other, the inner is no larger.",
    "\\A $A, $B \\in SUBSET $C : $A \\subseteq $B => Cardinality($A) <= Cardinality($B)\n"
    "  BY $F, $LFS_Subset\n"};

const CountingPattern PATTERN_FEW = {
    "Few", "Which subsets of $T have no element, and which at most one.",
    "\\A $A \\in SUBSET $C :\n"
    "    /\\ Cardinality($A) = 0 <=> $A = {}\n"
    "    /\\ Cardinality($A) <= 1 <=> \\A $x, $y \\in $A : $x = $y\n"
    "<1> TAKE $A \\in SUBSET $C\n"
    "<1>1. IsFiniteSet($A) /\\ Cardinality($A) \\in Nat\n"
    "  BY $F, $LFS_Subset, $LFS_CardinalityType\n"
    "<1>2. Cardinality($A) = 0 <=> $A = {}\n"
    "  BY <1>1, $F, $LFS_EmptySet\n"
    "<1>3. Cardinality($A) = 1 <=> \\E $x : $A = {$x}\n"
    "  BY <1>1, $F, $LFS_Singleton\n"
    "<1>4. \\A $x \\in $A : (\\A $y \\in $A : $x = $y) => $A = {$x}\n"
    "  OBVIOUS\n"
    "<1>5. Cardinality($A) <= 1 <=> Cardinality($A) = 0 \\/ Cardinality($A) = 1\n"
    "  BY <1>1\n"
    "<1> QED\n"
    "  BY <1>2, <1>3, <1>4, <1>5, $PZenon\n"};

// This speaks of members, not of equal sets, which a prover would first have to think of.
const CountingPattern PATTERN_STEP = {
    "Step", "What one element does to the size of a subset of $T.",
    "/\\ \\A $A : Cardinality($A) # 0 => \\E $y : $y \\in $A\n"
    "  /\\ \\A $A, $B : Cardinality($A) # Cardinality($B) => \\E $y : ~($y \\in $A <=> $y \\in "
    "$B)\n"
    "  /\\ \\A $A, $B, $x :\n"
    "       Cardinality($B) # Cardinality($A) + 1 /\\ $x \\in $B /\\ $x \\notin $A =>\n"
    "         \\E $y : \\/ $y # $x /\\ ~($y \\in $A <=> $y \\in $B)\n"
    "                 \\/ $y \\in $A /\\ $y \\notin $C\n"
    "<1>1. ASSUME NEW $A \\in SUBSET $C, NEW $B, NEW $x, $x \\in $B, $x \\notin $A,\n"
    "             \\A $y : $y # $x => ($y \\in $A <=> $y \\in $B)\n"
    "      PROVE  Cardinality($B) = Cardinality($A) + 1\n"
    "  <2>1. $B = $A \\cup {$x}\n"
    "    BY <1>1\n"
    "  <2> QED\n"
    "    BY <1>1, <2>1, $F, $LFS_Subset, $LFS_AddElement\n"
    "<1>2. Cardinality({}) = 0\n"
    "  BY $F, $LFS_EmptySet\n"
    "<1>3. \\A $A, $B : $A # $B => \\E $y : ~($y \\in $A <=> $y \\in $B)\n"
    "  OBVIOUS\n"
    "<1>4. \\A $A : $A \\notin SUBSET $C => \\E $y \\in $A : $y \\notin $C\n"
    "  OBVIOUS\n"
    "<1> QED\n"
    "  BY <1>1, <1>2, <1>3, <1>4, $PZenon\n"};

// Z3 takes its triggers from the first terms, so the sizes come first.
const CountingPattern PATTERN_TEST = {
    "Majority", "Two majorities of $T meet, and a majority lies in no set that is not one.",
    "/\\ \\A $A, $B :\n"
    "       $U /\\ $V /\\ $A \\in SUBSET $C /\\ $B \\in SUBSET $C =>\n"
    "         \\E $x \\in $A : $x \\in $B /\\ $x \\in $C\n"
    "  /\\ \\A $A, $B :\n"
    "       $U /\\ ~($V) /\\ $A \\in SUBSET $C /\\ $B \\in SUBSET $C =>\n"
    "         \\E $x \\in $A : $x \\notin $B /\\ $x \\in $C\n"
    "<1>1. ASSUME NEW $A \\in SUBSET $C, NEW $B \\in SUBSET $C, $U, $V\n"
    "      PROVE  \\E $x \\in $A : $x \\in $B\n"
    "  <2>1. Cardinality($A) + Cardinality($B) > Cardinality($C)\n"
    "    BY <1>1, $S$E\n"
    "  <2> QED\n"
    "    BY <2>1, $N\n"
    "<1>2. ASSUME NEW $A \\in SUBSET $C, NEW $B \\in SUBSET $C, $U, $A \\subseteq $B\n"
    "      PROVE  $V\n"
    "  BY <1>2, $S, $G$E\n"
    "<1> QED\n"
    "  BY <1>1, <1>2\n"};

const CountingPattern PATTERN_MAJORITIES_WITHIN = {"Within", "The members of $T are subsets of $C.",
                                                   "\\A $A \\in $M : \\A $x \\in $A : $x \\in $C\n"
                                                   "  BY DEF $D\n"};

const CountingPattern PATTERN_MAJORITIES_MEET = {
    "Meet", "Any two members of $T share an element.",
    "\\A $A, $B \\in $M : \\E $x \\in $A : $x \\in $B\n"
    "<1>1. $M \\subseteq SUBSET $C\n"
    "  BY DEF $D\n"
    "<1>2. ASSUME NEW $A \\in $M, NEW $B \\in $M\n"
    "      PROVE  Cardinality($A) + Cardinality($B) > Cardinality($C)\n"
    "  BY $S DEF $D\n"
    "<1> QED\n"
    "  BY <1>1, <1>2, $N, $PZenon\n"};

const CountingPattern PATTERN_MAJORITIES_ALL = {"All", "The whole set is in $T.",
                                                "$C \\in $M\n"
                                                "<1>1. Cardinality($C) # 0\n"
                                                "  BY $F, $LFS_EmptySet\n"
                                                "<1> QED\n"
                                                "  BY <1>1, $S DEF $D\n"};

const CountingPattern PATTERN_MAJORITIES_GROW = {
    "Grow", "A member of $T lies in no set that is not a member.",
    "\\A $A, $B : $A \\in $M /\\ $B \\notin $M /\\ $B \\in SUBSET $C => \\E $x \\in $A : $x "
    "\\notin $B\n"
    "<1>1. SUFFICES ASSUME NEW $A \\in $M, NEW $B \\in SUBSET $C, $A \\subseteq $B\n"
    "               PROVE  $B \\in $M\n"
    "  OBVIOUS\n"
    "<1>2. Cardinality($A) <= Cardinality($B)\n"
    "  BY <1>1, $G\n"
    "<1> QED\n"
    "  BY <1>2, $S DEF $D\n"};
