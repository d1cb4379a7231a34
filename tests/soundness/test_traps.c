// Tiny specs that tempt a prover into a wrong verdict, run through the public interface.
//
// A .traps file is a list of lines:
//   === title                    starts a trap; the lines after it are the body of module T
//   --- name                     starts another file: T.cfg, T.plan, or the body of a module
//   > verdict: command options   a run. An error's verdict has its exit code, as in `error 151`.
//                                `unproved` is unknown, not-inductive or violated
//   ? text                       the output or the messages of that run must hold this
// A .cfg gets `INIT Init NEXT Next` unless it names a behaviour; T.cfg checks Inv unless it is
// given.
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "viaduct.h"

typedef struct {
  Arena *arena;
  const char *table, *title, *folder;
  size_t line, failures;
  const char *file; // the one whose lines are being gathered, or NULL
  Text lines;
  const char *output; // of the last run
} Reader;

static bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

static const char *file_text(const Reader *reader, const char *lines) {
  const char *extension = strrchr(reader->file, '.');
  if (strcmp(extension, ".tla") == 0)
    return arena_printf(reader->arena,
                        "---- MODULE %.*s ----\nEXTENDS Integers, Sequences, FiniteSets, TLC\n"
                        "%s====\n",
                        (int)(extension - reader->file), reader->file, lines);
  if (strcmp(extension, ".cfg") == 0 && !strstr(lines, "SPECIFICATION") && !strstr(lines, "NEXT"))
    return arena_printf(reader->arena, "INIT Init NEXT Next\n%s", lines);
  return lines;
}

static void switch_file(Reader *reader, const char *name) {
  if (reader->file)
    scratch_write(reader->arena, reader->folder, reader->file,
                  file_text(reader, text_string(&reader->lines)));
  reader->file = name ? arena_strdup(reader->arena, name) : NULL;
  reader->lines = (Text){.arena = reader->arena};
}

static void start_trap(Reader *reader, const char *title) {
  if (reader->folder)
    scratch_remove(reader->folder);
  reader->title = arena_strdup(reader->arena, title);
  reader->folder = scratch_create(reader->arena);
  scratch_write(reader->arena, reader->folder, "T.cfg", "INIT Init NEXT Next INVARIANT Inv\n");
  switch_file(reader, "T.tla");
}

static void complain(Reader *reader, const char *wanted) {
  reader->failures++;
  print_error("%s:%zu: %s: wanted %s, got\n%s\n", reader->table, reader->line, reader->title,
              wanted, reader->output);
}

// Ends `text` at the separator, and returns what follows it, or NULL.
static char *cut_at(char *text, const char *separator) {
  char *found = strstr(text, separator);
  if (!found)
    return NULL;
  *found = '\0';
  return found + strlen(separator);
}

static void set_option(const Reader *reader, ViaductJob *job, char *option) {
  const char *value = cut_at(option, " ");
  if (strcmp(option, "plan") == 0 || strcmp(option, "config") == 0 || strcmp(option, "out") == 0)
    value = arena_printf(reader->arena, "%s/%s", reader->folder, value);
  assert_true(viaduct_set(job, option, value));
}

static ViaductCommand command_named(const char *name) {
  static const char *const NAMES[] = {[VIADUCT_PROVE] = "prove",
                                      [VIADUCT_CHECK] = "check",
                                      [VIADUCT_EXPLORE] = "explore",
                                      [VIADUCT_SPLIT] = "split"};
  size_t command = 0;
  while (command < COUNT_OF(NAMES) && strcmp(NAMES[command], name) != 0)
    command++;
  assert_true(command < COUNT_OF(NAMES));
  return (ViaductCommand)command;
}

static void run(Reader *reader, char *wanted) {
  Arena *arena = reader->arena;
  char *command = cut_at(wanted, ": ");
  assert_non_null(command);
  char *option = cut_at(command, " --");
  ViaductJob *job =
      viaduct_new(command_named(command), arena_printf(arena, "%s/T.tla", reader->folder));
  assert_true(viaduct_set(job, "jobs", "1") && viaduct_set(job, "timeout", "120"));
  while (option) {
    char *next = cut_at(option, " --");
    set_option(reader, job, option);
    option = next;
  }
  ViaductVerdict verdict = viaduct_run(job);
  const char *got = verdict == VIADUCT_ERROR
                        ? arena_printf(arena, "error %d", viaduct_exit_code(job))
                        : viaduct_verdict_name(verdict);
  reader->output = arena_printf(arena, "%s\n%s%s", got, viaduct_text(job), viaduct_messages(job));
  viaduct_free(job);
  bool is_unproved =
      verdict == VIADUCT_UNKNOWN || verdict == VIADUCT_NOT_INDUCTIVE || verdict == VIADUCT_VIOLATED;
  if (!(strcmp(wanted, "unproved") == 0 ? is_unproved : strcmp(got, wanted) == 0) ||
      strstr(reader->output, "withheld")) // by the cross-check
    complain(reader, wanted);
}

static void read_line(Reader *reader, char *line) {
  if (starts_with(line, "=== ")) {
    start_trap(reader, line + 4);
  } else if (starts_with(line, "--- ")) {
    switch_file(reader, line + 4);
  } else if (starts_with(line, "> ")) {
    switch_file(reader, NULL);
    run(reader, line + 2);
  } else if (starts_with(line, "? ")) {
    if (!reader->output || !strstr(reader->output, line + 2))
      complain(reader, line + 2);
  } else if (reader->file) {
    text_printf(&reader->lines, "%s\n", line);
  }
}

static void verdicts_are_as_listed(void **state) {
  Reader reader = {.arena = arena_new(), .table = *state};
  FILE *file =
      fopen(arena_printf(reader.arena, "%s/tests/soundness/%s", PROJECT_DIR, reader.table), "r");
  assert_non_null(file);
  char line[512];
  for (reader.line = 1; fgets(line, sizeof line, file); reader.line++) {
    assert_non_null(cut_at(line, "\n"));
    read_line(&reader, line);
  }
  assert_int_equal(fclose(file), 0);
  assert_non_null(reader.output);
  scratch_remove(reader.folder);
  arena_free(reader.arena);
  assert_int_equal(reader.failures, 0);
}

#define TABLE(file)                                                                                \
  { file, verdicts_are_as_listed, NULL, NULL, file }

// An argument picks the tables whose names match it, as in `plans*`.
int main(int count, char **arguments) {
  const struct CMUnitTest tests[] = {TABLE("formulas.traps"),  TABLE("steps.traps"),
                                     TABLE("constants.traps"), TABLE("plans.traps"),
                                     TABLE("windows.traps"),   TABLE("recursion.traps")};
  if (count > 1)
    cmocka_set_test_filter(arguments[1]);
  return cmocka_run_group_tests(tests, NULL, NULL);
}
