// A scratch folder in which tests run the built program and other tools, as a user would.
#pragma once

#include "support/testing.h"

typedef struct {
  Arena *arena;
  const char *path;
  const char *output; // of the last command, both streams
} Site;

// cmocka fixtures. The folder starts with the two-phase commit example and tests/emit/specs.
int site_open(void **state);
int site_close(void **state);
#define SITE_TEST(test) cmocka_unit_test_setup_teardown(test, site_open, site_close)

// Runs a shell command there, in which `viaduct` is the built program and $CASES is tests/cases.
// Fails the test unless it exits with `code`.
void site_run(Site *site, int code, const char *format, ...) PRINTF_LIKE(3, 4);
void site_expect(const Site *site, const char *text);
// How often the text occurs in the last command's output.
size_t site_count(const Site *site, const char *text);
// Skips the test, saying why, unless that variable is set or that program is on the PATH.
void site_needs_variable(const char *name);
void site_needs_program(Site *site, const char *name);
