// Encodings, text around a module, and the limits on size.
#include "syntax/spec_bench.h"

#include "base/parallel.h"
#include "kernel/syntax/limits.h"
#include "kernel/syntax/source.h"

#define assert_decodes(bench, bytes, expected)                                                     \
  assert_string_equal(source_decode((bench)->work.arena, "f", bytes, sizeof(bytes) - 1)->text,     \
                      expected)

static void encodings_give_the_same_text(void **state) {
  SpecBench *bench = *state;
  assert_decodes(bench, "\xEF\xBB\xBFx∈\r\ny\rz\x1A", "x∈\ny\nz");
  assert_decodes(bench, "\xFF\xFEx\0\x08\x22\r\0\n\0", "x∈\n");
  assert_decodes(bench, "\xFE\xFF\0x\x22\x08\xD8\x35\xDD\x38", "x∈𝔸");
  assert_decodes(bench, "x\0y\0", "xy");
  assert_decodes(bench, "\0x\0y", "xy");
  assert_decodes(bench, "\xFF\xFE\0\0x\0\0\0", "x");
  assert_decodes(bench, "x\xE9y\xC0\x80", "x" SOURCE_BAD_BYTE "y" SOURCE_BAD_BYTE SOURCE_BAD_BYTE);
}

static void a_code_page_matters_only_outside_comments(void **state) {
  assert_non_null(bench_try(*state, "A == 1 \\* caf\xE9\n(* \xE9*)", NULL));
  assert_null(bench_try(*state, "A == \"caf\xE9\"", NULL));
  bench_assert_error(*state, FAULT_SPEC, 2, "save the file as UTF-8");
}

static void text_around_the_module_is_ignored(void **state) {
  SpecBench *bench = *state;
  scratch_write(bench->work.arena, bench->folder, "M.tla",
                "Notes \" (*\n-----\n---- MODULE M ----\nA == B\n====\n\" (* ?");
  assert_null(bench_reload(bench, NULL));
  bench_assert_error(bench, FAULT_SPEC, 4, "`B` is not defined");
  scratch_write(bench->work.arena, bench->folder, "M.tla", "---- MODULE M ----\nA == 1\n\n");
  assert_null(bench_reload(bench, NULL));
  bench_assert_error(bench, FAULT_SPEC, 2, "==== to end the module");
  scratch_write(bench->work.arena, bench->folder, "M.tla", "");
  assert_null(bench_reload(bench, NULL));
  bench_assert_error(bench, FAULT_SPEC, 1, "holds no module");
}

static const char *repeated(SpecBench *bench, const char *start, const char *piece, size_t count,
                            const char *end) {
  Text text = {.arena = bench->work.arena};
  text_add(&text, start);
  for (size_t i = 0; i < count; i++)
    text_add(&text, piece);
  text_add(&text, end);
  return text_string(&text);
}

static void reload(void *bench, size_t index) {
  (void)index;
  bench_reload(bench, NULL);
}

// On a stack as large as the program's.
static const Model *load_deep(SpecBench *bench, const char *units) {
  bench_module(bench, "M", units);
  parallel_run(1, 1, reload, bench);
  return bench->model;
}

static void assert_refused(SpecBench *bench, const char *units, uint32_t line, const char *part) {
  assert_null(load_deep(bench, units));
  bench_assert_error(bench, FAULT_UNSUPPORTED, line, part);
}

static void deep_expressions_are_refused(void **state) {
  static const char *const openers[] = {"(",  "{",   "<<",        "~",    "[][",
                                        "- ", "IF ", "LET a == ", "WF_<<"};
  for (size_t i = 0; i < COUNT_OF(openers); i++)
    assert_refused(*state, repeated(*state, "A == ", openers[i], 2 * (size_t)LIMIT_NESTING, "1"), 2,
                   "nesting");
  static const char *const links[] = {" + 1", "[1]", ".f", "'"};
  for (size_t i = 0; i < COUNT_OF(links); i++)
    assert_refused(*state, repeated(*state, "A == a", links[i], LIMIT_HEIGHT + 1, ""), 2, "depth");
  assert_refused(*state,
                 repeated(*state, "A == [a EXCEPT ", "![1] = 1, ", LIMIT_HEIGHT, "!.f = 1]"), 2,
                 "depth");
  assert_non_null(load_deep(*state, repeated(*state, "A == TRUE", " /\\ TRUE", 20000, "")));
}

static void long_chains_of_definitions_are_refused(void **state) {
  SpecBench *bench = *state;
  Text units = {.arena = bench->work.arena};
  text_add(&units, "D0 == 1");
  for (int i = 1; i <= LIMIT_DEPTH; i++)
    text_printf(&units, "\nD%d == D%d", i, i - 1);
  assert_refused(bench, text_string(&units), LIMIT_DEPTH + 2, "definitions written out");
}

static void long_chains_of_modules_are_refused(void **state) {
  SpecBench *bench = *state;
  Text units = {.arena = bench->work.arena};
  for (int i = 1; i <= LIMIT_MODULE_DEPTH; i++)
    text_printf(&units, "EXTENDS N%d ==== ---- MODULE N%d ---- ", i, i);
  assert_refused(bench, text_string(&units), 2, "chain of modules");
}

static void a_spec_that_doubles_at_each_step_is_refused(void **state) {
  SpecBench *bench = *state;
  Text units = {.arena = bench->work.arena};
  text_add(&units, "I(k) == INSTANCE N0 WITH c <- k ");
  for (int i = 0; i < 40; i++)
    text_printf(&units,
                "==== ---- MODULE N%d ---- CONSTANT c I == INSTANCE N%d WITH c <- <<c, c>> ", i,
                i + 1);
  text_add(&units, "==== ---- MODULE N40 ---- CONSTANT c A == c");
  assert_refused(bench, text_string(&units), 2, "written out");
}

static void an_endless_file_is_refused(void **state) {
  SpecBench *bench = *state;
  bench->request.spec_path = "/dev/zero";
  assert_null(bench_reload(bench, NULL));
  bench_assert_error(bench, FAULT_UNSUPPORTED, 1, "MB for one file");
}

static void a_spent_budget_ends_the_reading(void **state) {
  SpecBench *bench = *state;
  Budget budget = {0};
  budget_stop(&budget);
  bench->work.budget = &budget;
  assert_refused(bench, repeated(bench, "A == {", "1, ", 10000, "1}"), 2, "stopped");
}

int main(void) {
  const struct CMUnitTest tests[] = {bench_test(encodings_give_the_same_text),
                                     bench_test(a_code_page_matters_only_outside_comments),
                                     bench_test(text_around_the_module_is_ignored),
                                     bench_test(deep_expressions_are_refused),
                                     bench_test(long_chains_of_definitions_are_refused),
                                     bench_test(long_chains_of_modules_are_refused),
                                     bench_test(a_spec_that_doubles_at_each_step_is_refused),
                                     bench_test(an_endless_file_is_refused),
                                     bench_test(a_spent_budget_ends_the_reading)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
