// Conjectures, and the supports that each has under each step.
#pragma once

#include "search/dense/instances.h"

typedef enum {
  ORIGIN_SHAPE,   // these two are claims about steps, and no formulas
  ORIGIN_DEFINED, //
  ORIGIN_GOAL,
  ORIGIN_RANGE, // of a variable's integers; finite worlds take it for granted
  ORIGIN_GIVEN,
  ORIGIN_FOUND,
} Origin;

typedef enum {
  STANDING,
  SUSPENDED, // false in an admitted state, so of no use until the language grows
  REFUTED,   // or given up for good
} Standing;

// What is known of one conjecture under one step.
typedef struct {
  WorldSet passed;
  bool is_proved;     // for all sizes
  size_t rounds;      // of attempts at that, with these supports
  IndexList supports; // the other conjectures that this rests on
} Preservation;

typedef struct {
  Origin origin;
  Standing standing;
  bool is_needed;
  bool is_provisional; // it was found while admitted states ruled out better clauses
  Clause clause;       // if it was found
  Truth truth;         // if it was not
  const Expr *expr;    // use conjecture_formula
  Preservation *steps; // beside the actions, then Init
} Conjecture;

static inline bool conjecture_is_goal(const Conjecture *conjecture) {
  return conjecture->origin <= ORIGIN_GOAL;
}

static inline bool conjecture_is_formula(const Conjecture *conjecture) {
  return conjecture->origin >= ORIGIN_GOAL;
}

// The goals, the given conjuncts and the guesses of ranges. False after reporting an error.
bool conjectures_begin(DenseSearch *search);
size_t conjecture_add_clause(DenseSearch *search, const Clause *clause);
const Expr *conjecture_formula(const DenseSearch *search, size_t index);
// Reopens whatever rested on it.
void conjecture_withdraw(DenseSearch *search, size_t index, Standing standing);
// Marks the goals, their supports, and so on.
void conjectures_mark_needed(DenseSearch *search);
// How many formulas are needed.
size_t conjectures_needed(const DenseSearch *search);
