// Answers that TLC gave, kept so that no Java is needed: the values of the built-in operators, and
// the verdicts and counts of generated modules, instances and overrides.
#include "syntax/spec_bench.h"

#include "kernel/syntax/source.h"
#include "search/explore/properties.h"

#define ARROW "  ==>  "

static char *read_table(SpecBench *bench, const char *name) {
  const char *path = arena_printf(bench->work.arena, PROJECT_DIR "/tests/tlc/%s", name);
  const Source *source = source_read(&bench->work, path, FAULT_INPUT);
  assert_non_null(source);
  return arena_strdup(bench->work.arena, source->text);
}

// Ends the text at the separator, and returns what follows; NULL if there is none.
static char *split_at(char *text, const char *separator) {
  char *at = strstr(text, separator);
  if (at)
    *at = '\0';
  return at ? at + strlen(separator) : NULL;
}

static const char *value_or_error(SpecBench *bench, const char *text) {
  Work quiet = work_attempt(&bench->work);
  const Datum *value =
      evaluate_constant(evaluator_new(&quiet, bench->model, NULL), bench_expression(bench, text));
  if (!value)
    assert_false(span_is_built_in(quiet.diagnostics->errors.items[0].span));
  return value ? datum_text(quiet.arena, value) : "error";
}

static void operators_have_the_values_that_tlc_gives(void **state) {
  SpecBench *bench = *state;
  size_t cases = 0, wrong = 0;
  for (char *line = split_at(read_table(bench, "operators.txt"), "\n"), *next; line; line = next) {
    next = split_at(line, "\n");
    const char *value = split_at(line, ARROW);
    if (strncmp(line, "EXTENDS", strlen("EXTENDS")) == 0)
      bench_load(bench, line, "");
    if (!value)
      continue;
    const char *ours = value_or_error(bench, line);
    cases++;
    if (strcmp(ours, strcmp(value, "error") == 0 ? value : value_or_error(bench, value)) == 0)
      continue;
    wrong++;
    print_error("%s\n  is %s\n  not %s\n", line, ours, value);
  }
  assert_true(cases > 100);
  assert_int_equal(wrong, 0);
}

// As the table has it; NULL for an error.
static const char *explore_file(SpecBench *bench, const char *text) {
  Work work = work_fork(&bench->work);
  const char *path = scratch_write(work.arena, bench->folder, "Root.tla", text), *answer = NULL;
  const Model *model = model_load(&work, &(ModelRequest){.spec_path = path, .config_path = path});
  if (model) {
    ExploreRequest request = {.problem = &(Problem){.system = model->system},
                              .as_configured = true};
    Exploration found = explore_properties(&work, model, &request, &model->properties).first;
    if (found.outcome == EXPLORE_COMPLETE)
      answer = arena_printf(bench->work.arena, "ok %zu", found.distinct_states);
    else if (found.outcome == EXPLORE_VIOLATED)
      answer = "violated 0";
  }
  if (!answer) { // only a refusal that names both readings will do
    const char *message = work.diagnostics->errors.items[0].message;
    assert_true(strstr(message, "two readings") || strstr(message, "may be the root module's"));
  }
  arena_free(work.arena);
  return answer;
}

static void generated_specs_have_the_verdicts_and_counts_of_tlc(void **state) {
  SpecBench *bench = *state;
  size_t agreed = 0, refused = 0;
  for (char *spec = split_at(read_table(bench, "modules.txt"), "#### "), *next; spec; spec = next) {
    next = split_at(spec, "#### ");
    const char *text = split_at(spec, "\n"), *theirs = split_at(spec, " ");
    const char *ours = explore_file(bench, text);
    if (ours && strcmp(ours, theirs) != 0)
      fail_msg("seed %s: %s, but TLC has %s", spec, ours, theirs);
    agreed += ours != NULL;
    refused += ours == NULL;
  }
  assert_true(agreed > 100 && refused < agreed / 20);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      bench_test(operators_have_the_values_that_tlc_gives),
      bench_test(generated_specs_have_the_verdicts_and_counts_of_tlc)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
