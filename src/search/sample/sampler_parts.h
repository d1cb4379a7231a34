// The inside of a Sampler, for the files that implement sampler.h.
#pragma once

#include "kernel/eval/stepper.h"
#include "search/sample/novelty.h"
#include "search/sample/sampler.h"

enum {
  TICKS_A_MICROSECOND = 25,
  TICKS_OF_A_CALL = 4,
  MOST_TICKS_A_TASK = 1 << 22,
};

// One step of a walk: the action's successor with this number, in the evaluator's order
// under this rotation of its arguments.
typedef struct {
  uint32_t action, successor;
  uint64_t rotation;
} Turn;

// How a kept state was reached.
typedef struct {
  size_t parent; // NO_STATE for an initial state
  const Turn *turns;
  size_t turn_count;
} Lineage;

// A store never frees a value, so the kept states move to a new one from time to time.
typedef struct {
  Arena *arena;
  Engine *engine;
  Stepper *stepper;
  Table predicates; // nodes, by Expr
  uint64_t start;   // the sampler's work at the time
} Epoch;

// A conjunct of the assumption.
typedef struct {
  const Expr *formula;
  IndexList reads; // variables
} Demand;

// What the walks have learnt about one action.
typedef struct {
  uint64_t steps;
  size_t patience;   // for successors that are the state itself
  size_t last_unmet; // the demand that last refused a step of it
} ActionRecord;

struct Sampler {
  Work work;
  SamplerRequest request;
  size_t width, epoch_count;
  Epoch epoch;
  ValueList states; // on the heap, `width` values each
  VEC(Lineage) lineages;
  Landmarks landmarks;
  Novelty *novelty;
  Random random;
  bool *actions_taken;
  ActionRecord *records; // beside the actions
  VEC(Demand) demands;
  size_t violation;
  uint64_t spent; // in ticks of the engine
  uint64_t spent_on_goal;
  uint64_t steps;
};

// False if the formula surely is; true also if it cannot be evaluated.
bool sampler_may_hold(Sampler *sampler, const Expr *formula, const Value *state);
// Calls `emit` for the successors of a state by one action. False if the evaluation failed.
bool sampler_expand(Sampler *sampler, const Value *state, size_t action, Emit *emit, void *context);
// As engine_try, and it counts the work.
bool sampler_try(Sampler *sampler, EngineTask *task, void *context);
// Whether the state meets the assumption.
bool sampler_admits(Sampler *sampler, const Value *state);
// The same, for a successor by this action of a state that does.
bool sampler_admits_step(Sampler *sampler, const Value *before, size_t action, const Value *state);
size_t sampler_keep(Sampler *sampler, const Value *state, Lineage lineage);
void sampler_renew_store(Sampler *sampler);
