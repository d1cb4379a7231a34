// Attempts to prove steps for all sizes, shared among threads.
#pragma once

#include "search/dense/search.h"

// Which conjectures a proof may start from, besides the step's supports and the ranges.
typedef enum {
  FROM_SUPPORTS,
  FROM_NEEDED,
  FROM_STANDING
} Premises;

typedef struct {
  size_t conjecture, step;
} StepName;
typedef VEC(StepName) StepNameList;

// Tries each step, and records those that it proves, with the supports that they took.
void provers_try(DenseSearch *search, const StepNameList *steps, Premises premises,
                 SmtEffort effort);
