// The lemmas on sizes of sets, with blanks:
//   $T  the topic, for names and comments      $C      the carrier
//   $A, $B  subsets of it                      $x, $y  members
//   $M  a set of majorities                    $D      the definitions that it uses
//   $U, $V  a test of a majority, on $A and on $B, and $E the DEF that it needs
//   $F  the assumptions                        $S, $N, $G  the lemmas on sizes, meeting and growth
//   $L, $P  what goes before the names of the library, and of the provers
#pragma once

typedef struct {
  const char *title, *comment;
  const char *text; // the statement, and its proof from the first line that starts with BY or <1>
} CountingPattern;

extern const CountingPattern PATTERN_SAME, PATTERN_SIZES, PATTERN_MEET, PATTERN_GROW, PATTERN_FEW,
    PATTERN_STEP, PATTERN_TEST, PATTERN_MAJORITIES_WITHIN, PATTERN_MAJORITIES_MEET,
    PATTERN_MAJORITIES_ALL, PATTERN_MAJORITIES_GROW;
