// A spec and plans for it, loaded from the cases or from text, for the tests of composition.
#pragma once

#include "kernel/compose/compose.h"
#include "kernel/eval/eval.h"
#include "support/testing.h"

typedef struct {
  Work work;
  Diagnostics diagnostics;
  Arena *arena;
  const char *folder; // scratch
  const Model *model;
} PlanBench;

// cmocka's set-up and tear-down, for a state that is a PlanBench.
int plan_bench_open(void **state);
int plan_bench_close(void **state);
#define PLAN_TEST(test) cmocka_unit_test_setup_teardown(test, plan_bench_open, plan_bench_close)

// Such as "paper/TwoPhase".
void plan_bench_load_case(PlanBench *bench, const char *name);
// Writes the module around `body` to the scratch folder.
const char *plan_bench_write_module(PlanBench *bench, const char *name, const char *body);
// Module Spec with `body`; `config` is added to `INIT Init NEXT Next`.
void plan_bench_load_text(PlanBench *bench, const char *body, const char *config);
const Plan *plan_bench_parse(PlanBench *bench, const char *text);
const Plan *plan_bench_plan_case(PlanBench *bench, const char *name);
// For the .cfg's invariants; it must succeed.
const Composition *plan_bench_compose(PlanBench *bench, const Plan *plan);
// Fails the test with the first error, if there is one.
void plan_bench_expect_no_error(const PlanBench *bench);
// Takes the one error, which must hold `text`.
Diagnostic plan_bench_take_error(PlanBench *bench, Fault fault, const char *text);
// The parallel composition of all the components, each taken on its own.
const System *plan_bench_recompose(PlanBench *bench, const Composition *composition);
// Both systems must have the same initial states and, from each state that `other` reaches, the
// same steps, as seen in the actions' names and the variables of `spec`. Returns how many states.
size_t plan_bench_expect_same_steps(PlanBench *bench, const System *spec, const System *other);
