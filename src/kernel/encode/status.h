// Whether a lowering has failed, and where it was less than exact.
#pragma once

#include "kernel/encode/symbolic.h"

typedef struct {
  const Expr *at;                  // for messages
  size_t effort;                   // in this formula or action
  size_t loosenings;               // how often a truth got wider than undefinedness makes it
  const Diagnostic *failure;       // nothing that was lowered since means anything
  bool is_too_large;               // that is the failure
  const Diagnostic *approximation; // the first unknown value that mattered
  const Diagnostic *vagueness;     // the first witness that mattered and is only partly known
} Status;

const Diagnostic *lowering_diagnostic(Lowering *lowering, const char *message);
void lowering_fail(Lowering *lowering, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
// Reports the failure, unless it is that the budget is spent. Returns false.
bool lowering_report(const Lowering *lowering, Diagnostics *diagnostics);
// Counts a piece of work. True once there is no use in going on.
bool lowering_stops(Lowering *lowering);
// `cause` is NULL for a witness that is known in full.
void lowering_note_vague(Lowering *lowering, const Diagnostic *cause);
void lowering_approximate(Lowering *lowering, const Diagnostic *cause);
// If the failure is that something was too large, takes it back and returns it; else NULL.
const Diagnostic *lowering_recover(Lowering *lowering);
