// What every stage of reading shares. The first error ends the reading by a jump to reader_try;
// all memory is in the arena, so nothing is left to clean up.
#pragma once

#include <setjmp.h>

#include "base/table.h"
#include "base/work.h"

typedef struct {
  const Work *work;
  Arena *arena;
  Fault fault; // of a mistake in the file at hand
  const Table *symbols;
  jmp_buf *escape;
  size_t steps, nodes; // of work, and of expressions built
} Reader;

Reader reader_new(const Work *work, Fault fault);
// Whether task(context) ran to its end. If not, an error has been reported.
bool reader_try(Reader *reader, void (*task)(void *context), void *context);
_Noreturn void reader_fail(Reader *reader, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
// "`what` is over the limit of `limit` `unit`".
_Noreturn void reader_refuse(Reader *reader, Span span, const char *what, int limit,
                             const char *unit);
// For an error that has been reported already.
_Noreturn void reader_abandon(Reader *reader);
// Counts a small step of work, and gives up once the budget is spent.
void reader_step(Reader *reader, Span span);
