// The options of a job: declared once, for the library, the command line and its help.
#pragma once

#include "base/work.h"
#include "viaduct.h"

typedef struct {
  ViaductCommand command;
  const char *spec, *config, *plan, *contract, *out, *with, *formula, *trace;
  StringList include_paths, invariants, properties, constants, varied, pins, hints, tunings;
  bool checks_deadlock, is_global, is_compose, syntax_only, wants_statistics, is_in_process;
  double timeout;
  uint64_t memory_megabytes, jobs, seed;
} Options;

typedef enum {
  OPTION_FLAG,
  OPTION_TEXT,
  OPTION_LIST,
  OPTION_SECONDS,
  OPTION_POSITIVE,
  OPTION_NATURAL,
} OptionKind;

typedef struct {
  const char *name;
  const char *placeholder; // NULL for a flag
  OptionKind kind;
  unsigned commands; // a bit for each ViaductCommand that takes it
  size_t offset;     // in Options
  const char *help;
} OptionInfo;

// These return NULL past the last option or command, or for an unknown name.
const OptionInfo *option_at(size_t index);
const OptionInfo *option_named(const char *name);
const char *command_name(size_t command);

// False after reporting a usage error.
bool options_set(Options *options, Diagnostics *diagnostics, const char *name, const char *value);
// What --tune gave. NULL after reporting a usage error.
const Parameters *options_parameters(const Options *options, Diagnostics *diagnostics);
bool options_check(const Options *options, Diagnostics *diagnostics);
