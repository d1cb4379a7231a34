// A scratch folder in which a test writes a spec, loads it, and looks at the result as text.
#include "syntax/spec_bench.h"

#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

int bench_open(void **state) {
  Work work = work_fork(&(Work){.jobs = 1});
  SpecBench *bench = NEW(work.arena, SpecBench);
  *bench = (SpecBench){.work = work, .folder = scratch_create(work.arena)};
  bench->request.spec_path = arena_printf(work.arena, "%s/M.tla", bench->folder);
  *state = bench;
  return 0;
}

int bench_close(void **state) {
  SpecBench *bench = *state;
  scratch_remove(bench->folder);
  arena_free(bench->work.arena);
  return 0;
}

void bench_module(SpecBench *bench, const char *name, const char *units) {
  Arena *arena = bench->work.arena;
  scratch_write(arena, bench->folder, arena_printf(arena, "%s.tla", name),
                arena_printf(arena, "---- MODULE %s ----\n%s\n====\n", name, units));
}

const Model *bench_reload(SpecBench *bench, const char *config) {
  if (config)
    scratch_write(bench->work.arena, bench->folder, "M.cfg", config);
  bench->request.without_config = !config;
  bench->work.diagnostics->warnings.count = 0;
  return bench->model = model_load(&bench->work, &bench->request);
}

const Model *bench_try(SpecBench *bench, const char *units, const char *config) {
  bench_module(bench, "M", units);
  return bench_reload(bench, config);
}

static void assert_no_error(const SpecBench *bench) {
  const DiagnosticList *errors = &bench->work.diagnostics->errors;
  if (errors->count)
    fail_msg("line %u: %s", errors->items[0].span.line, errors->items[0].message);
}

const Model *bench_load(SpecBench *bench, const char *units, const char *config) {
  bench_try(bench, units, config);
  assert_no_error(bench);
  return bench->model;
}

const Expr *bench_expression(SpecBench *bench, const char *text) {
  const Expr *expr = expression_parse(&bench->work, bench->model, NULL, "test", text);
  if (!expr)
    print_error("in %s\n", text);
  assert_no_error(bench);
  return expr;
}

void bench_assert_is(SpecBench *bench, const Expr *actual, const char *expected) {
  Arena *arena = bench->work.arena;
  actual = expr_inline(arena, actual);
  if (!expr_equal(actual, expr_inline(arena, bench_expression(bench, expected))))
    fail_msg("expected %s, but got %s", expected, expr_text(arena, actual, NULL));
}

void bench_assert_means(SpecBench *bench, const char *text, const char *expected) {
  bench_assert_is(bench, bench_expression(bench, text), expected);
}

void bench_assert_error(SpecBench *bench, Fault fault, uint32_t line, const char *part) {
  DiagnosticList *errors = &bench->work.diagnostics->errors;
  if (errors->count != 1)
    fail_msg("expected the error \"%s\", but got %zu errors", part, errors->count);
  const Diagnostic *error = errors->items;
  if (error->fault != fault || error->span.line != line || !strstr(error->message, part))
    fail_msg("expected %d at line %u, \"%s\", but got %d at line %u, \"%s\"", fault, line, part,
             error->fault, error->span.line, error->message);
  errors->count = 0;
}

void bench_assert_warning(SpecBench *bench, const char *part) {
  const DiagnosticList *warnings = &bench->work.diagnostics->warnings;
  for (size_t i = 0; i < warnings->count; i++)
    if (strstr(warnings->items[i].message, part))
      return;
  fail_msg("expected the warning \"%s\"", part);
}
