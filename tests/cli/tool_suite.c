// Usage: tool_suite PROGRAM FILE.suite
// Runs whole-program cases from the suite's folder. tests/cases/README.md gives the format.
#include <glob.h>
#include <jansson.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/text.h"

enum {
  LEAST_TIMEOUT = 120 // tests are not timed; this only ends a run that hangs
};

typedef struct {
  Arena *arena;
  const char *program;
  size_t count, passed, fatal, needed;
} Suite;

typedef struct {
  const json_t *json;
  const char *verdict;
  int exit_code;
} Outcome;

static const char *text_at(const json_t *object, const char *key) {
  const char *text = json_string_value(json_object_get(object, key));
  return text ? text : "";
}

static bool contains_any_case(const char *text, const char *word) {
  for (; *text; text++)
    if (strncasecmp(text, word, strlen(word)) == 0)
      return true;
  return false;
}

static bool mentions(const json_t *json, const char *key, const char *word) {
  const json_t *list = json_object_get(json, key);
  for (size_t i = 0; i < json_array_size(list); i++) {
    const json_t *item = json_array_get(list, i);
    if (contains_any_case(json_is_string(item) ? json_string_value(item) : text_at(item, "message"),
                          word))
      return true;
  }
  return false;
}

static bool lists(const json_t *json, const char *key, const char *name) {
  const json_t *list = json_object_get(json, key);
  for (size_t i = 0; i < json_array_size(list); i++)
    if (strcmp(json_string_value(json_array_get(list, i)), name) == 0)
      return true;
  return false;
}

static long long proved_results(const json_t *json) {
  const json_t *results = json_object_get(json, "results");
  long long count = 0;
  for (size_t i = 0; i < json_array_size(results); i++)
    count += strcmp(text_at(json_array_get(results, i), "verdict"), "proved") == 0;
  return count;
}

static bool meets(const Outcome *outcome, const char *key, const char *value) {
  const json_t *json = outcome->json;
  long long number = strtoll(value, NULL, 10);
  if (strcmp(key, "exit") == 0)
    return strcmp(outcome->verdict, "error") != 0 || outcome->exit_code == number;
  if (strcmp(key, "states") == 0)
    return json_integer_value(json_object_get(json, "distinct_states")) == number;
  if (strcmp(key, "parts") == 0)
    return (long long)json_array_size(json_object_get(json, "components")) >= number;
  if (strcmp(key, "line") == 0)
    return json_integer_value(json_object_get(json_array_get(json_object_get(json, "errors"), 0),
                                              "line")) == number;
  if (strcmp(key, "assumes") == 0)
    return mentions(json, "assumptions", value);
  if (strcmp(key, "says") == 0)
    return mentions(json, "errors", value) || mentions(json, "warnings", value) ||
           mentions(json, "notes", value);
  if (strcmp(key, "checks") == 0)
    return lists(json, "properties", value) && !lists(json, "skipped", value);
  if (strcmp(key, "skips") == 0)
    return lists(json, "skipped", value);
  if (strcmp(key, "proves") == 0)
    return proved_results(json) >= number;
  return strcmp(key, "limit") == 0;
}

static bool allows(Arena *arena, const char *expected, const char *verdict) {
  return strstr(arena_printf(arena, "|%.*s|", (int)strcspn(expected, ","), expected),
                arena_printf(arena, "|%s|", verdict)) != NULL;
}

static bool has_its_exit_code(Arena *arena, const Outcome *outcome) {
  static const char CODES[] = " proved=0 ok=0 finite=3 unknown=4 not-inductive=5 contract-broken=6 "
                              "vacuous=7 deadlock=11 violated=12 error=2 error=10 error=75 "
                              "error=150 error=151 ";
  return strstr(CODES, arena_printf(arena, " %s=%d ", outcome->verdict, outcome->exit_code)) !=
         NULL;
}

// NULL if the outcome is as expected.
static const char *fault_of(Arena *arena, const char *command, const char *expected,
                            const Outcome *outcome) {
  if (!allows(arena, expected, outcome->verdict))
    return "another verdict";
  if (mentions(outcome->json, "warnings", "proof is withheld"))
    return "the cross-check objects";
  if (allows(arena, "violated|contract-broken|not-inductive", outcome->verdict) &&
      strcmp(command, "trace") != 0 && !json_object_get(outcome->json, "trace"))
    return "no trace";
  for (const char *at = strchr(expected, ','); at; at = strchr(at + 1, ',')) {
    char *key = arena_strndup(arena, at + 1, strcspn(at + 1, ",")), *equals = strchr(key, '=');
    if (!equals)
      return "a want without `=`";
    *equals = '\0';
    if (!meets(outcome, key, equals + 1))
      return arena_printf(arena, "not %s=%s", key, equals + 1);
  }
  return NULL;
}

static void run_case(Suite *suite, const char *expected, const char *command, const char *spec,
                     const char *rest) {
  const char *limit = strstr(expected, ",limit=");
  long timeout = limit ? strtol(limit + strlen(",limit="), NULL, 10) : LEAST_TIMEOUT;
  FILE *output = popen(arena_printf(suite->arena, "'%s' %s '%s' --json --quiet --timeout %ld %s",
                                    suite->program, command, spec, timeout, rest),
                       "r");
  json_t *json = output ? json_loadf(output, 0, NULL) : NULL;
  int status = output ? pclose(output) : -1;
  Outcome outcome = {json, text_at(json, "verdict"), WIFEXITED(status) ? WEXITSTATUS(status) : -1};
  bool is_crash = !has_its_exit_code(suite->arena, &outcome);
  const char *fault = is_crash ? "a crash" : fault_of(suite->arena, command, expected, &outcome);
  suite->count++;
  suite->passed += !fault;
  suite->fatal += is_crash || (strcmp(outcome.verdict, "proved") == 0 &&
                               !allows(suite->arena, expected, "proved"));
  if (fault)
    printf("%s %s %s: %s; wanted %s, got %s with exit code %d %s\n", command, spec, rest, fault,
           expected, outcome.verdict, outcome.exit_code,
           text_at(json_array_get(json_object_get(json, "errors"), 0), "message"));
  json_decref(json);
}

static const char *next_word(Arena *arena, const char **line) {
  const char *start = *line + strspn(*line, " \t");
  size_t length = strcspn(start, " \t");
  *line = start + length;
  return arena_strndup(arena, start, length);
}

static void run_line(Suite *suite, const char *line) {
  const char *expected = next_word(suite->arena, &line), *target = next_word(suite->arena, &line);
  if (strcmp(expected, "need") == 0)
    suite->needed = strtoul(target, NULL, 10);
  if (!*expected || *expected == '#' || strcmp(expected, "need") == 0)
    return;
  const char *command = next_word(suite->arena, &line), *pattern = next_word(suite->arena, &line);
  glob_t specs;
  if (glob(pattern, 0, NULL, &specs) != 0) {
    printf("nothing matches %s\n", pattern);
    suite->fatal++;
    return;
  }
  for (size_t i = 0; i < specs.gl_pathc; i++)
    run_case(suite, expected, command, specs.gl_pathv[i], line);
  globfree(&specs);
}

int main(int argc, char **argv) {
  char *slash = argc == 3 ? strrchr(argv[2], '/') : NULL;
  FILE *file = slash && argv[1][0] == '/' ? fopen(argv[2], "r") : NULL;
  if (slash)
    *slash = '\0';
  if (!file || chdir(argv[2]) != 0) {
    fputs("usage: tool_suite /PATH/OF/PROGRAM FOLDER/FILE.suite\n", stderr);
    return 2;
  }
  Suite suite = {.arena = arena_new(), .program = argv[1]};
  for (char line[4096]; fgets(line, sizeof line, file);)
    run_line(&suite, arena_strndup(suite.arena, line, strcspn(line, "\n")));
  fclose(file);
  arena_free(suite.arena);
  printf("%zu of %zu cases pass; %zu crashed or unsound\n", suite.passed, suite.count, suite.fatal);
  return suite.count && !suite.fatal && suite.passed >= (suite.needed ? suite.needed : suite.count)
             ? 0
             : 1;
}
