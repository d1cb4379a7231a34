// Places in source files, and the errors and warnings that point at them.
#pragma once

#include "base/vec.h"

// A file after decoding: UTF-8 with \n line ends.
typedef struct {
  const char *path, *text;
  size_t length;
} Source;

// Lines and columns count from 1. A NULL source means no place.
typedef struct {
  const Source *source;
  uint32_t offset, line, column;
} Span;

// The values are the program's exit codes.
typedef enum {
  FAULT_NONE = 0,
  FAULT_USAGE = 2,
  FAULT_ASSUMPTION = 10,
  FAULT_UNSUPPORTED = 75, // also: cannot evaluate, or over a limit of size
  FAULT_SPEC = 150,
  FAULT_INPUT = 151, // .cfg, plan or trace file
  FAULT_INTERNAL = 255,
} Fault;

typedef struct {
  Fault fault;
  Span span;
  const char *message;
} Diagnostic;

typedef VEC(Diagnostic) DiagnosticList;

// Belongs to one thread. Start from `(Diagnostics){.arena = arena}`.
typedef struct {
  Arena *arena;
  DiagnosticList errors, warnings;
} Diagnostics;

// Returns false, so that a failing function can return it.
bool report_error(Diagnostics *diagnostics, Fault fault, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
// A repeated warning is dropped.
void report_warning(Diagnostics *diagnostics, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
void diagnostics_merge(Diagnostics *into, const Diagnostics *from);
