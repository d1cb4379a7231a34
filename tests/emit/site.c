#include "emit/site.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "base/text.h"

static int run(Site *site, const char *command) {
  FILE *pipe = popen(arena_printf(site->arena,
                                  "cd '%s' && CASES='" PROJECT_DIR "/tests/cases' && "
                                  "viaduct() { \"$VIADUCT\" \"$@\" --quiet; } && { %s\n} 2>&1",
                                  site->path, command),
                     "r");
  assert_non_null(pipe);
  Text output = {.arena = site->arena};
  for (int byte; (byte = fgetc(pipe)) != EOF;)
    text_add_char(&output, (char)byte);
  site->output = text_string(&output);
  int status = pclose(pipe);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

void site_run(Site *site, int code, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *command = arena_vprintf(site->arena, format, arguments);
  va_end(arguments);
  int actual = run(site, command);
  if (actual != code)
    fail_msg("`%s` gave %d, not %d:\n%s", command, actual, code, site->output);
}

int site_open(void **state) {
  setenv("VIADUCT", PROJECT_DIR "/build/viaduct", 0);
  Arena *arena = arena_new();
  Site *site = *state = NEW(arena, Site);
  *site = (Site){arena, scratch_create(arena), ""};
  return run(site,
             "cp '" PROJECT_DIR "'/examples/two-phase/* '" PROJECT_DIR "'/tests/emit/specs/* .");
}

int site_close(void **state) {
  Site *site = *state;
  scratch_remove(site->path);
  arena_free(site->arena);
  return 0;
}

size_t site_count(const Site *site, const char *text) {
  size_t count = 0;
  for (const char *at = strstr(site->output, text); at; at = strstr(at + 1, text))
    count++;
  return count;
}

void site_expect(const Site *site, const char *text) {
  if (!site_count(site, text))
    fail_msg("`%s` is missing from:\n%s", text, site->output);
}

void site_needs_variable(const char *name) {
  const char *value = getenv(name);
  if (value && *value)
    return;
  print_message("skipped: %s is not set\n", name);
  skip();
}

void site_needs_program(Site *site, const char *name) {
  if (run(site, arena_printf(site->arena, "command -v %s", name)) == 0)
    return;
  print_message("skipped: %s is not installed\n", name);
  skip();
}
