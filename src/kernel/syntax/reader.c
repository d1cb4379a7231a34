// What every stage of reading shares.
#include "kernel/syntax/reader.h"

#include <assert.h>

#include "kernel/syntax/symbols.h"

Reader reader_new(const Work *work, Fault fault) {
  return (Reader){
      .work = work, .arena = work->arena, .fault = fault, .symbols = symbols_table(work->arena)};
}

bool reader_try(Reader *reader, void (*task)(void *context), void *context) {
  jmp_buf escape, *outer = reader->escape;
  reader->escape = &escape;
  if (setjmp(escape)) {
    reader->escape = outer;
    return false;
  }
  task(context);
  reader->escape = outer;
  return true;
}

void reader_abandon(Reader *reader) {
  assert(reader->escape && reader->work->diagnostics->errors.count);
  longjmp(*reader->escape, 1);
}

void reader_fail(Reader *reader, Span span, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vprintf(reader->arena, format, arguments);
  va_end(arguments);
  report_error(reader->work->diagnostics, reader->fault, span, "%s", message);
  reader_abandon(reader);
}

void reader_refuse(Reader *reader, Span span, const char *what, int limit, const char *unit) {
  report_error(reader->work->diagnostics, FAULT_UNSUPPORTED, span, "%s is over the limit of %d %s",
               what, limit, unit);
  reader_abandon(reader);
}

void reader_step(Reader *reader, Span span) {
  if (++reader->steps % 4096 != 0 || !budget_spent(reader->work->budget))
    return;
  report_error(reader->work->diagnostics, FAULT_UNSUPPORTED, span,
               "stopped here, before the input was read in full");
  reader_abandon(reader);
}
