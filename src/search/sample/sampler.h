// Reachable states of one instance, from random walks of the evaluator.
#pragma once

#include "kernel/eval/eval.h"
#include "kernel/eval/value.h"
#include "search/sample/weighting.h"

typedef struct {
  const Model *model;
  const System *system;   // every parameter has a domain
  const Expr *assumption; // of every state; may be NULL
  const Expr *goal;       // a state that breaks it ends all walks; may be NULL
  EvalOptions options;    // with a window
  bool has_cut_functions; // on infinite sets, so the integers must stay inside the window
  DatumList symmetric;    // the members of carriers
  uint64_t seed;
  Weighting *weighting; // of the formulas; may be NULL
} SamplerRequest;

#define NO_STATE SIZE_MAX

// Belongs to one thread at a time, and lives as long as the work's arena. It keeps only the novel
// states, numbered as they come.
typedef struct Sampler Sampler;

// It starts with initial states.
Sampler *sampler_new(const Work *work, const SamplerRequest *request);
size_t sampler_count(const Sampler *sampler);
// Valid until the next walk, and in the sampler's own store.
const Value *sampler_state(const Sampler *sampler, size_t state);
// It changes when the states move to a new store.
size_t sampler_epoch(const Sampler *sampler);
// A state that breaks the goal, or NO_STATE.
size_t sampler_violation(const Sampler *sampler);
// Beside the system's actions: whether any walk took it.
const bool *sampler_actions_taken(const Sampler *sampler);
// The work done so far, in about microseconds. It is counted, so it repeats.
uint64_t sampler_work(const Sampler *sampler);

typedef struct {
  uint64_t work;
  const IndexList *starts; // NULL to start from novel states
  const Expr *formula;     // if not NULL, the walks end at a state that breaks it
  const Expr *kept_false;  // if not NULL, most walks take no step that makes it true
  const bool *focus;       // beside the variables, those whose novelty counts most; may be NULL
} WalkPlan;

// Returns a state that breaks the plan's formula, or NO_STATE.
size_t sampler_walk(Sampler *sampler, const WalkPlan *plan);
// Explores the states that follow a kept one, as if no other had been seen.
void sampler_walk_beyond(Sampler *sampler, size_t state, uint64_t work);
// Walks of about this length from the initial states, which seek only a violation.
void sampler_walk_far(Sampler *sampler, size_t length, uint64_t work);
// The first state from `*from` on that breaks the formula, or NO_STATE. It stops after about so
// much work, and leaves in `*from` where to go on.
size_t sampler_refute(Sampler *sampler, const Expr *formula, size_t *from, uint64_t work);
// Keeps an initial state that is in another store, and returns its number.
size_t sampler_add_initial(Sampler *sampler, const Value *foreign);
// A trace to the sampler's violation, without the steps that it can do without. May be NULL.
const Trace *sampler_trace(Sampler *sampler, Arena *arena);
