#include "app/emit/tlaps/counting_patterns.h"

const char *const SAME_SIZES =
    "\\A $A : $LCardinality($A) = Cardinality($A) /\\ ($LIsFiniteSet($A) <=> IsFiniteSet($A))\n"
    "  BY $PZenon DEF $LCardinality, Cardinality, $LIsFiniteSet, IsFiniteSet";

const CountingPattern LIBRARY_FACTS[] = {
    {"SizeIsNatural", "A finite set has a natural number as its size.", "",
     "\\A $A : IsFiniteSet($A) => Cardinality($A) \\in Nat", "$LFS_CardinalityType"},
    {"SizeOfSubset", "A subset of a finite set is smaller, or the same set.", "",
     "\\A $A, $B : IsFiniteSet($B) /\\ $A \\subseteq $B =>\n"
     "    IsFiniteSet($A) /\\ (Cardinality($A) < Cardinality($B) \\/ $A = $B)",
     "$LFS_Subset"},
    {"SizeOfUnion", "The size of a union.", "",
     "\\A $A, $B : IsFiniteSet($A) /\\ IsFiniteSet($B) =>\n"
     "    /\\ IsFiniteSet($A \\cup $B) /\\ IsFiniteSet($A \\cap $B)\n"
     "    /\\ Cardinality($A \\cup $B) = Cardinality($A) + Cardinality($B) - Cardinality($A \\cap "
     "$B)",
     "$LFS_Union, $LFS_Intersection"},
    {"SizeOfSingleton", "The sizes of the empty set and of a singleton.", "",
     "/\\ IsFiniteSet({}) /\\ Cardinality({}) = 0\n"
     "  /\\ \\A $x : IsFiniteSet({$x}) /\\ Cardinality({$x}) = 1",
     "$LFS_EmptySet, $LFS_Singleton"},
};

// The library's theorem would have Z3 try each two integers, and make more of them.
const CountingPattern PATTERN_INTERVAL = {
    "SizeOfInterval", "The size of an interval.", "",
    "\\A $x, $y \\in Int :\n"
    "    IsFiniteSet($x..$y) /\\ Cardinality($x..$y) = IF $x > $y THEN 0 ELSE $y - $x + 1",
    "<1> \\A $x, $y \\in Int :\n"
    "      /\\ $LIsFiniteSet($x..$y)\n"
    "      /\\ $LCardinality($x..$y) = IF $x > $y THEN 0 ELSE $y - $x + 1\n"
    "  BY $LFS_Interval, $PZenon\n"
    "<1> QED\n"
    "  OBVIOUS"};

const CountingPattern PATTERN_MEMBERS = {"$M Members", "The members of $M.", "", "$U",
                                         "<1> QED\n  BY DEF $M"};

// Induction needs Isabelle. Instead, of the sets of members that lie above one, some set is least.
const CountingPattern PATTERN_GREATEST = {
    "GreatestExists", "A function from a finite set to the integers has a greatest value.", "",
    "\\A $A, $f : IsFiniteSet($A) /\\ (\\E $x : $x \\in $A) /\\ (\\A $x \\in $A : $f[$x] \\in Int) "
    "=>\n"
    "    \\E $x \\in $A : $x = $H($A, $f) /\\ \\A $y \\in $A : $f[$y] <= $f[$x]",
    "<1> SUFFICES ASSUME NEW $A, NEW $f, IsFiniteSet($A), NEW $e \\in $A, \\A $x \\in $A : $f[$x] "
    "\\in Int\n"
    "             PROVE  \\E $x \\in $A : \\A $y \\in $A : $f[$y] <= $f[$x]\n"
    "  BY DEF $H\n"
    "<1> DEFINE $Y($x) == {$y \\in $A : $f[$y] > $f[$x]}\n"
    "<1> DEFINE $Z == {$Y($x) : $x \\in $A}\n"
    "<1>1. $Z \\subseteq $LFiniteSubsetsOf($A) /\\ $Z # {}\n"
    "  BY $LFS_FiniteSubsetsOfFinite\n"
    "<1>2. \\A $x, $y \\in $A : $f[$y] > $f[$x] => <<$Y($y), $Y($x)>> \\in "
    "$LStrictSubsetOrdering($A)\n"
    "  BY DEF $LStrictSubsetOrdering\n"
    "<1> HIDE DEF $Y, $Z\n"
    "<1>3. \\E $B \\in $Z : \\A $y \\in $Z : <<$y, $B>> \\notin $LStrictSubsetOrdering($A)\n"
    "  BY <1>1, $LWFMin, $LFS_StrictSubsetOrderingWellFounded\n"
    "<1> QED\n"
    "  BY <1>2, <1>3 DEF $Z"};

const CountingPattern PATTERN_SIZES = {"$T Sizes", "The subsets of $C are finite.", "",
                                       "/\\ IsFiniteSet($C) /\\ Cardinality($C) \\in Nat$R\n"
                                       "  /\\ \\A $A : (IsFiniteSet($A) /\\ Cardinality($A) \\in "
                                       "Nat) \\/ \\E $x \\in $A : $x \\notin $C",
                                       "<1> IsFiniteSet($C)$R\n"
                                       "  BY $F DEF $3, $4$5\n"
                                       "<1> \\A $A : $A \\subseteq $C => IsFiniteSet($A)\n"
                                       "  BY DEF $2\n"
                                       "<1> QED\n"
                                       "  BY DEF $1"};

const CountingPattern PATTERN_COMPARE = {
    "SizesCompare", "A finite set is another, or is smaller, or has a member that the other lacks.",
    "",
    "\\A $A : IsFiniteSet($A) => \\A $B : IsFiniteSet($B) =>\n"
    "    $A = $B \\/ Cardinality($A) < Cardinality($B) \\/ \\E $x \\in $A : $x \\notin $B",
    "<1> SUFFICES ASSUME NEW $A, NEW $B, IsFiniteSet($B), $A \\subseteq $B\n"
    "             PROVE  $A = $B \\/ Cardinality($A) < Cardinality($B)\n"
    "  OBVIOUS\n"
    "<1> QED\n"
    "  BY DEF $2"};

const CountingPattern PATTERN_FEW = {
    "SizesOfFew",
    "A finite set has the size 0 if it is empty, and at least 2 if it has two members.", "",
    "\\A $A : IsFiniteSet($A) =>\n"
    "    /\\ Cardinality($A) = 0 \\/ \\E $x : $x \\in $A\n"
    "    /\\ \\A $x \\in $A : Cardinality($A) >= 1 /\\ \\A $y \\in $A : $x = $y \\/ "
    "Cardinality($A) >= 2",
    "<1> ASSUME NEW $A, IsFiniteSet($A), NEW $x \\in $A, NEW $y \\in $A\n"
    "    PROVE  Cardinality($A) >= 1 /\\ ($x = $y \\/ Cardinality($A) >= 2)\n"
    "  <2> {$x} \\subseteq $A\n"
    "    OBVIOUS\n"
    "  <2> QED\n"
    "    BY DEF $1, $2, $4\n"
    "<1> \\A $A : IsFiniteSet($A) => $A = {} \\/ \\E $x : $x \\in $A\n"
    "  OBVIOUS\n"
    "<1> Cardinality({}) = 0\n"
    "  BY DEF $4\n"
    "<1> QED\n"
    "  OBVIOUS"};

const CountingPattern PATTERN_ONE = {
    "SizesOfOne", "A set has at most one member, or it has two.", "",
    "\\A $A : Cardinality($A) = 0 \\/ Cardinality($A) = 1 \\/ \\E $x, $y \\in $A : $x # $y",
    "<1> SUFFICES ASSUME NEW $A, \\A $x, $y \\in $A : $x = $y\n"
    "             PROVE  Cardinality($A) = 0 \\/ Cardinality($A) = 1\n"
    "  OBVIOUS\n"
    "<1> $A = {} \\/ \\E $x \\in $A : $A = {$x}\n"
    "  OBVIOUS\n"
    "<1> QED\n"
    "  BY DEF $4"};

// With `e \notin A` on its own, Z3 would take each set that e may lie in for A.
const char *const STEP_OPERATOR =
    "$K($e) ==\n"
    "  \\A $A : IsFiniteSet($A) => \\A $B : IsFiniteSet($B) /\\ $e \\in $B \\ $A =>\n"
    "    Cardinality($B) = Cardinality($A) + 1 \\/ \\E $y : $y # $e /\\ ~($y \\in $A <=> $y \\in "
    "$B)";

const CountingPattern PATTERN_STEP = {
    "SizesStep", "Two sets that differ in one member differ by one in size.", "", "\\A $e : $K($e)",
    "<1> SUFFICES ASSUME NEW $e, NEW $A, NEW $B, IsFiniteSet($A), $e \\notin $A, $e \\in $B,\n"
    "                    \\A $y : $y # $e => ($y \\in $A <=> $y \\in $B)\n"
    "             PROVE  Cardinality($B) = Cardinality($A) + 1\n"
    "  BY DEF $K\n"
    "<1> $B = $A \\cup {$e} /\\ $A \\cap {$e} = {}\n"
    "  OBVIOUS\n"
    "<1> QED\n"
    "  BY DEF $1, $3, $4"};

const CountingPattern PATTERN_MEET = {
    "$T Meet", "Two subsets of $C meet if they are together larger than it.", "S",
    "\\A $A : IsFiniteSet($A) /\\ $A \\subseteq $C => \\A $B : IsFiniteSet($B) /\\ $B \\subseteq "
    "$C =>\n"
    "    \\/ Cardinality($A) + Cardinality($B) <= Cardinality($C)\n"
    "    \\/ \\E $x \\in $A : $x \\in $B",
    "<1> SUFFICES ASSUME NEW $A, NEW $B, IsFiniteSet($A), IsFiniteSet($B),\n"
    "                    $A \\cup $B \\subseteq $C, $A \\cap $B \\subseteq {}\n"
    "             PROVE  Cardinality($A) + Cardinality($B) <= Cardinality($C)\n"
    "  OBVIOUS\n"
    "<1> IsFiniteSet($C) /\\ IsFiniteSet({}) /\\ Cardinality({}) = 0\n"
    "  BY DEF $S, $4\n"
    "<1> /\\ IsFiniteSet($A \\cup $B) /\\ IsFiniteSet($A \\cap $B)\n"
    "    /\\ Cardinality($A \\cup $B) = Cardinality($A) + Cardinality($B) - Cardinality($A \\cap "
    "$B)\n"
    "  BY DEF $3\n"
    "<1> QED\n"
    "  BY DEF $1, $2"};

const CountingPattern PATTERN_MEET_OUTSIDE = {
    "$T MeetOutside", "Two subsets of $C that are large enough meet outside $X.", "S",
    "\\A $A : IsFiniteSet($A) /\\ $A \\subseteq $C => \\A $B : IsFiniteSet($B) /\\ $B \\subseteq "
    "$C =>\n"
    "    \\/ Cardinality($A) + Cardinality($B) <= Cardinality($C) + Cardinality($X)\n"
    "    \\/ \\E $x \\in $A : $x \\in $B /\\ $x \\notin $X",
    "<1> SUFFICES ASSUME NEW $A, NEW $B, IsFiniteSet($A), IsFiniteSet($B),\n"
    "                    $A \\cup $B \\subseteq $C, $A \\cap $B \\subseteq $X\n"
    "             PROVE  Cardinality($A) + Cardinality($B) <= Cardinality($C) + Cardinality($X)\n"
    "  OBVIOUS\n"
    "<1> IsFiniteSet($C) /\\ IsFiniteSet($X)\n"
    "  BY DEF $S\n"
    "<1> /\\ IsFiniteSet($A \\cup $B) /\\ IsFiniteSet($A \\cap $B)\n"
    "    /\\ Cardinality($A \\cup $B) = Cardinality($A) + Cardinality($B) - Cardinality($A \\cap "
    "$B)\n"
    "  BY DEF $3\n"
    "<1> QED\n"
    "  BY DEF $1, $2"};

// Z3 takes its triggers from the first terms, so the sizes come first.
const CountingPattern PATTERN_TEST = {
    "$T Majority", "Two majorities of $C meet, and a majority lies in no set that is not one.",
    "SGN",
    "/\\ \\A $A, $B :\n"
    "       $U /\\ $V /\\ $A \\in SUBSET $C /\\ $B \\in SUBSET $C =>\n"
    "         \\E $x \\in $A : $x \\in $B /\\ $x \\in $C\n"
    "  /\\ \\A $A, $B :\n"
    "       $U /\\ ~($V) /\\ $A \\in SUBSET $C /\\ $B \\in SUBSET $C =>\n"
    "         \\E $x \\in $A : $x \\notin $B /\\ $x \\in $C",
    "<1>1. ASSUME NEW $A \\in SUBSET $C, NEW $B \\in SUBSET $C, $U, $V\n"
    "      PROVE  \\E $x \\in $A : $x \\in $B\n"
    "  BY <1>1 DEF $S, $N\n"
    "<1>2. ASSUME NEW $A \\in SUBSET $C, NEW $B \\in SUBSET $C, $U, $A \\subseteq $B\n"
    "      PROVE  $V\n"
    "  BY <1>2 DEF $S, $G\n"
    "<1> QED\n"
    "  BY <1>1, <1>2"};

const CountingPattern PATTERNS_OF_MAJORITIES[] = {
    {"$M Within", "The members of $M are subsets of $C.", "",
     "\\A $A \\in $M : \\A $x \\in $A : $x \\in $C",
     "<1> QED\n"
     "  BY DEF $D"},
    {"$M Meet", "Any two members of $M share an element.", "SN",
     "\\A $A, $B \\in $M : \\E $x \\in $A : $x \\in $B",
     "<1> QED\n"
     "  BY DEF $S, $N, $D"},
    {"$M All", "The whole set is in $M.", "SW", "$C \\in $M",
     "<1> QED\n"
     "  BY DEF $S, $W, $D"},
    {"$M Grow", "A member of $M lies in no set that is not a member.", "SG",
     "\\A $A, $B : $A \\in $M /\\ $B \\notin $M /\\ $B \\in SUBSET $C => \\E $x \\in $A : $x "
     "\\notin $B",
     "<1> QED\n"
     "  BY DEF $S, $G, $D"},
};

const CountingPattern PATTERN_OUTSIDE = {
    "$T Outside", "A set that is larger than $X has a member outside it.", "SG",
    "\\A $A : IsFiniteSet($A) => Cardinality($A) <= Cardinality($X) \\/ \\E $x \\in $A : $x "
    "\\notin $X",
    "<1> QED\n  BY DEF $S, $G"};
