// One try at some of the properties, with a result of its own.
#pragma once

#include "app/driver/run.h"

// Takes the run's result, whose `properties` and `steps` are the goals, to a verdict.
typedef void Way(Run *run);

typedef struct {
  Way *way;
  AttemptRole role;
  IndexList goals; // in the result's `results`
  ExprList given;  // lemmas to start from, beside the user's
  Effort effort;   // 0 for the run's
  double deadline; // on clock_seconds(); 0 for the run's
} Attempt;

// The run's own result stays as it is. A first attempt leaves in the run what its explicit search
// of the configured instance saw.
Result *attempt_make(Run *run, const Attempt *attempt);
// The same for a try whose only product is advice: it stores nothing and shows no progress.
const Result *attempt_aside(const Run *run, Way *way, Effort effort, double deadline);
