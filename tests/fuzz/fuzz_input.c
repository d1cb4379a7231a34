// What the fuzz targets share: the input as a file, and the checks on what came of it.
#include "fuzz_input.h"

#include <assert.h>
#include <stdio.h>

static void close_file(void *file) {
  fclose(file);
}

FuzzInput fuzz_begin(const uint8_t *data, size_t size) {
  Work work = work_fork(&(Work){.jobs = 1});
  FILE *file = tmpfile();
  if (!file || fwrite(data, 1, size, file) != size || fflush(file))
    abort();
  arena_defer(work.arena, close_file, file);
  return (FuzzInput){work, arena_printf(work.arena, "/dev/fd/%d", fileno(file))};
}

void fuzz_check(const FuzzInput *input, const void *result) {
  DiagnosticList *errors = &input->work.diagnostics->errors;
  assert(errors->count == (result ? 0 : 1));
  for (size_t i = 0; i < errors->count; i++) {
    Span span = errors->items[i].span;
    assert(span.source && span.line && span.offset <= span.source->length);
  }
  errors->count = 0;
}

void fuzz_end(const FuzzInput *input) {
  arena_free(input->work.arena);
}
