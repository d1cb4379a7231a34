// The search that runs the evaluator for its samples, and takes its lemmas from the steps that
// fail. A set has a few slots for members, so messages may carry anything.
#pragma once

#include "search/lane/lane.h"
#include "search/sparse/board.h"

typedef enum {
  TEMPER_BOLD, // it takes the likeliest lemma, and sees what that needs
  TEMPER_WARY, // in every other phase, it looks for a lemma that is inductive as it stands
} Temper;

// It gives up after `allowance`, in microseconds. Lanes with one board have different tempers.
Lane sparse_lane(const Work *work, const InferRequest *request, uint64_t allowance, Temper temper,
                 Board *board);
// By walks. NULL if it finds none.
const Trace *sparse_violation(const Work *work, const InferRequest *request, uint64_t allowance);
