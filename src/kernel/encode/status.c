// Failures, approximations, and the limit on unfolding.
#include "kernel/encode/lowering.h"

enum {
  EFFORT_BETWEEN_POLLS = 256,
  MOST_EFFORT = 2000000 // for one formula or conjunct; beyond it, unfolding has blown up
};

const Diagnostic *lowering_diagnostic(Lowering *lowering, const char *message) {
  Diagnostic *diagnostic = NEW(lowering->arena, Diagnostic);
  *diagnostic = (Diagnostic){.fault = FAULT_UNSUPPORTED, .message = message};
  if (lowering->status.at)
    diagnostic->span = lowering->status.at->span;
  return diagnostic;
}

void lowering_fail(Lowering *lowering, Span span, const char *format, ...) {
  if (lowering->status.failure)
    return;
  va_list arguments;
  va_start(arguments, format);
  Diagnostic *failure = NEW(lowering->arena, Diagnostic);
  *failure =
      (Diagnostic){FAULT_UNSUPPORTED, span, arena_vprintf(lowering->arena, format, arguments)};
  va_end(arguments);
  lowering->status.failure = failure;
  lowering->status.is_too_large = false;
}

bool lowering_report(const Lowering *lowering, Diagnostics *diagnostics) {
  const Diagnostic *failure = lowering->status.failure;
  if (diagnostics && !budget_spent(lowering->budget))
    report_error(diagnostics, failure->fault, failure->span, "%s", failure->message);
  return false;
}

bool lowering_stops(Lowering *lowering) {
  Status *status = &lowering->status;
  if (++status->effort % EFFORT_BETWEEN_POLLS == 0 && !status->failure &&
      (status->effort > MOST_EFFORT || budget_spent(lowering->budget))) {
    lowering_fail(lowering, status->at ? status->at->span : (Span){0},
                  "this is too large to prove things about once its definitions are unfolded");
    status->is_too_large = true;
  }
  return status->failure != NULL;
}

const Diagnostic *lowering_recover(Lowering *lowering) {
  const Diagnostic *failure = lowering->status.failure;
  if (!failure || !lowering->status.is_too_large || budget_spent(lowering->budget))
    return NULL;
  lowering->status.failure = NULL;
  return failure;
}

void lowering_note_vague(Lowering *lowering, const Diagnostic *cause) {
  if (!lowering->status.vagueness)
    lowering->status.vagueness = cause;
}

void lowering_approximate(Lowering *lowering, const Diagnostic *cause) {
  lowering->status.loosenings++;
  lowering->names.random_choices += lowering->outermost_step->is_volatile; // it may hide one
  if (!lowering->status.approximation)
    lowering->status.approximation = cause;
}
