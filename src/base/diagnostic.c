#include "base/diagnostic.h"

#include <string.h>

bool report_error(Diagnostics *diagnostics, Fault fault, Span span, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vprintf(diagnostics->arena, format, arguments);
  va_end(arguments);
  vec_push(diagnostics->arena, &diagnostics->errors, (Diagnostic){fault, span, message});
  return false;
}

void report_warning(Diagnostics *diagnostics, Span span, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vprintf(diagnostics->arena, format, arguments);
  va_end(arguments);
  for (size_t i = 0; i < diagnostics->warnings.count; i++)
    if (strcmp(diagnostics->warnings.items[i].message, message) == 0)
      return;
  vec_push(diagnostics->arena, &diagnostics->warnings, (Diagnostic){FAULT_NONE, span, message});
}

void diagnostics_merge(Diagnostics *into, const Diagnostics *from) {
  for (size_t i = 0; i < from->errors.count; i++) {
    const Diagnostic *error = &from->errors.items[i];
    report_error(into, error->fault, error->span, "%s", error->message);
  }
  for (size_t i = 0; i < from->warnings.count; i++)
    report_warning(into, from->warnings.items[i].span, "%s", from->warnings.items[i].message);
}
