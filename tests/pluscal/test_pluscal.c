// Stale and missing translations. The checksums here are those that the PlusCal translator wrote.
#include "support/testing.h"

#include <string.h>

#include "app/pluscal/pluscal.h"
#include "kernel/syntax/source.h"

// With the first `old` replaced by `new`.
static PlusCalStatus inspect(Arena *arena, const char *name, const char *old, const char *new) {
  Diagnostics diagnostics = {.arena = arena};
  Work work = {.arena = arena, .diagnostics = &diagnostics, .jobs = 1};
  const char *path = arena_printf(arena, PROJECT_DIR "/tests/pluscal/%s.tla", name);
  const char *text = source_read(&work, path, FAULT_SPEC)->text, *at = strstr(text, old);
  assert_non_null(at);
  text = arena_printf(arena, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
  PlusCalStatus status = pluscal_inspect(&work, source_decode(arena, path, text, strlen(text)));
  assert_int_equal(diagnostics.errors.count, 0);
  return status;
}

static void each_edit_is_told_apart(void **state) {
  static const struct {
    const char *file, *old, *new;
    PlusCalState expected;
  } CASES[] = {
      {"Braces", "", "", PLUSCAL_CURRENT},
      {"Words", "", "", PLUSCAL_CURRENT},
      {"Braces", "skip;", "(* a (* b *) *) skip \\* c\n  ;", PLUSCAL_CURRENT},
      {"Braces", "await", "when", PLUSCAL_CURRENT},
      {"Braces", "skip;", "print 1;", PLUSCAL_STALE},
      {"Braces", "n + 1", "n + 2", PLUSCAL_STALE},
      {"Braces", "goto Top", "goto Done", PLUSCAL_STALE},
      {"Braces", "fair process", "fair+ process", PLUSCAL_STALE},
      {"Braces", "      \\/ k", "    \\/ k", PLUSCAL_STALE},
      {"Braces", "either", "either either", PLUSCAL_STALE},
      {"Words", "elsif", "else if", PLUSCAL_STALE},
      {"Words", "call Sort(n - 1)", "call Sort(n)", PLUSCAL_STALE},
      {"Braces", "ProcSet ==", "ProcSet  ==", PLUSCAL_EDITED},
      {"Braces", "BEGIN TRANSLATION (", "BEGIN TRANSLATION\n\\* (", PLUSCAL_UNCHECKED},
      {"Words", "--algorithm", "--fair algorithm", PLUSCAL_UNCHECKED},
      {"Words", "BEGIN TRANSLATION", "", PLUSCAL_UNTRANSLATED},
      {"Words", "--algorithm", "", PLUSCAL_NONE},
  };
  (void)state;
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    Arena *arena = arena_new();
    PlusCalStatus status = inspect(arena, CASES[i].file, CASES[i].old, CASES[i].new);
    if (status.state != CASES[i].expected)
      fail_msg("%s with `%s`: state %d", CASES[i].file, CASES[i].new, status.state);
    assert_int_equal(status.message && strstr(status.message, "pcal.trans"),
                     status.state >= PLUSCAL_UNTRANSLATED);
    arena_free(arena);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(each_edit_is_told_apart)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
