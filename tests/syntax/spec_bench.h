// A scratch folder in which a test writes a spec, loads it, and looks at the result as text.
#pragma once

#include "support/testing.h"

#include "kernel/model/plan.h"

typedef struct {
  Work work;
  const char *folder;
  ModelRequest request;
  const Model *model; // the last one loaded, or NULL
} SpecBench;

int bench_open(void **state);
int bench_close(void **state);
#define bench_test(name) cmocka_unit_test_setup_teardown(name, bench_open, bench_close)

// Writes name.tla, with `units` from line 2 on.
void bench_module(SpecBench *bench, const char *name, const char *units);
// Loads M.tla as it is, with this .cfg or (for NULL) without one.
const Model *bench_reload(SpecBench *bench, const char *config);
// These write M.tla first. The second fails the test on an error.
const Model *bench_try(SpecBench *bench, const char *units, const char *config);
const Model *bench_load(SpecBench *bench, const char *units, const char *config);
const Expr *bench_expression(SpecBench *bench, const char *text);
// Asserts that the two are the same once all definitions are unfolded.
void bench_assert_is(SpecBench *bench, const Expr *actual, const char *expected);
void bench_assert_means(SpecBench *bench, const char *text, const char *expected);
// Asserts that this is the only error, and forgets it.
void bench_assert_error(SpecBench *bench, Fault fault, uint32_t line, const char *part);
void bench_assert_warning(SpecBench *bench, const char *part);
