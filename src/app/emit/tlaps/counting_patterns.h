// The facts on sizes of sets. Z3 instantiates them where it meets a size, and each alternative
// names the member that makes it true, so no prover has to think of a set. Their blanks:
//   $C      a finite set; $T its name for titles, and $R what is known of its size
//   $X      a constant subset of it
//   $A $B   sets; $x $y $e members; $f a function; $Y $Z two more names
//   $M      a set of majorities, with $D the definitions that it uses; or a folded filter
//   $U $V   a test of a majority, on $A and on $B; or what the members of that filter are
//   $F      the assumptions
//   $1..$4  the library's facts; $5 adds INTERVAL to them if $C has one
//   $S $G   the facts SIZES and COMPARE; $W is FEW, and $N is MEET
//   $K $H   the operators of STEP and of GREATEST
//   $L $P   what goes before the names of the library, and of the provers
#pragma once

typedef struct {
  const char *title, *comment;
  const char *basis; // the letters of the facts that its proof uses, besides the library's
  const char *statement, *proof;
} CountingPattern;

enum {
  LIBRARY_SUBSET = 1,
  LIBRARY_FACT_COUNT = 4
};

// Their proofs are the theorems of the library that give them.
extern const CountingPattern LIBRARY_FACTS[LIBRARY_FACT_COUNT];
// These two are proved from the library as well, where they are needed.
extern const CountingPattern PATTERN_INTERVAL, PATTERN_GREATEST;
extern const char *const SAME_SIZES, *const STEP_OPERATOR;

extern const CountingPattern PATTERN_SIZES, PATTERN_COMPARE, PATTERN_FEW, PATTERN_ONE, PATTERN_STEP,
    PATTERN_MEET, PATTERN_MEET_OUTSIDE, PATTERN_OUTSIDE, PATTERN_TEST, PATTERN_MEMBERS,
    PATTERNS_OF_MAJORITIES[];
