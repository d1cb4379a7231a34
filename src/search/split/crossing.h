// Finding the lifts that let a spec be cut between given owners.
#pragma once

#include "kernel/compose/cut.h"

typedef struct {
  const Work *work;
  const Model *model;
  const Owners *owners;
  Plan *plan;      // its components are the owners; it gains lifts
  bool is_lenient; // lift whatever it takes, even what no bridge is likely to follow
  size_t first_new_lift;
  VEC(CutAction) cuts; // beside the spec's actions, after a success
  // After a failure. Its part is NULL if an error has been reported, or the budget is spent.
  Crossing crossing;
  const LiftedAction *crossed; // NULL for Init
  VEC(Span) mended;            // the conjuncts that needed a lift
} Uncrossing;

// Whether the spec can be cut, given the lifts that this adds.
bool crossing_resolve(Uncrossing *uncrossing);
