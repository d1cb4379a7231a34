#include "app/driver/options.h"

#include <errno.h>
#include <string.h>

#include "base/parameters.h"

enum {
  PROVE = 1 << VIADUCT_PROVE,
  CHECK = 1 << VIADUCT_CHECK,
  EXPLORE = 1 << VIADUCT_EXPLORE,
  SPLIT = 1 << VIADUCT_SPLIT,
  TRACE = 1 << VIADUCT_TRACE,
  PARSE = 1 << VIADUCT_PARSE,
  MODELLED = PROVE | CHECK | EXPLORE | SPLIT | TRACE,
  EVERY = MODELLED | PARSE,
  LARGEST_COUNT = 1 << 30,
};

#define FIELD(name) offsetof(Options, name)

static const OptionInfo OPTIONS[] = {
    {"config", "FILE", OPTION_TEXT, EVERY, FIELD(config),
     "TLC's model file (default: Spec.cfg beside the spec)"},
    {"inv", "NAME", OPTION_LIST, PROVE | CHECK | EXPLORE | SPLIT, FIELD(invariants),
     "an invariant; may repeat (default: the .cfg's invariants)"},
    {"property", "NAME", OPTION_LIST, PROVE | CHECK | EXPLORE, FIELD(properties),
     "an action property, a refinement or []P; may repeat"},
    {"const", "NAME=EXPR", OPTION_LIST, MODELLED, FIELD(constants),
     "give a constant a value, in place of the .cfg's; may repeat"},
    {"vary", "NAME", OPTION_LIST, MODELLED, FIELD(varied),
     "treat a constant definition as a CONSTANT; may repeat"},
    {"deadlock", NULL, OPTION_FLAG, EXPLORE, FIELD(checks_deadlock), "also look for deadlock"},
    {"plan", "FILE", OPTION_TEXT, EVERY, FIELD(plan), "components, and optionally their contracts"},
    {"global", NULL, OPTION_FLAG, PROVE | CHECK, FIELD(is_global),
     "one invariant for the whole system"},
    {"compose", NULL, OPTION_FLAG, PROVE, FIELD(is_compose),
     "decompose and infer bridges; never prove globally"},
    {"contract", "NAME", OPTION_TEXT, PROVE | CHECK, FIELD(contract),
     "only that component's contract"},
    {"with", "NAME", OPTION_TEXT, PROVE | CHECK, FIELD(with),
     "the invariant to check, or lemmas to start from"},
    {"pin", "CONSTANT", OPTION_LIST, PROVE | CHECK | SPLIT, FIELD(pins),
     "keep this constant at its configured value; may repeat"},
    {"hint", "EXPR", OPTION_LIST, PROVE, FIELD(hints),
     "a predicate or operator to build lemmas from; may repeat"},
    {"formula", "F", OPTION_TEXT, TRACE, FIELD(formula), "the formula to evaluate"},
    {"trace", "FILE", OPTION_TEXT, TRACE, FIELD(trace), "the trace file, if not given last"},
    {"syntax-only", NULL, OPTION_FLAG, PARSE, FIELD(syntax_only), "resolve no names or modules"},
    {"out", "DIR", OPTION_TEXT, MODELLED, FIELD(out),
     "write the evidence there, and reuse its lemmas"},
    {"include", "DIR", OPTION_LIST, EVERY, FIELD(include_paths),
     "also look for modules there (short: -I); may repeat"},
    {"timeout", "SECONDS", OPTION_SECONDS, EVERY, FIELD(timeout),
     "stop after this long, with what is known"},
    {"memory", "MB", OPTION_POSITIVE, EVERY, FIELD(memory_megabytes),
     "stop at this much memory (default: 3/4 of what is allowed)"},
    {"jobs", "N", OPTION_POSITIVE, EVERY, FIELD(jobs), "threads (default: one for each core)"},
    {"seed", "N", OPTION_NATURAL, EVERY, FIELD(seed), "for the random search (default: 0)"},
    {"stats", NULL, OPTION_FLAG, EVERY, FIELD(wants_statistics),
     "show the search's counters, and where its time went"},
    {"tune", "NAME=VALUE", OPTION_LIST, EVERY, FIELD(tunings),
     "set a parameter of the search; `--tune help` lists them"},
    {"in-process", NULL, OPTION_FLAG, EVERY, FIELD(is_in_process),
     "work without a child process; the limits may then be overrun"},
};

const OptionInfo *option_at(size_t index) {
  return index < COUNT_OF(OPTIONS) ? &OPTIONS[index] : NULL;
}

const OptionInfo *option_named(const char *name) {
  for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
    if (strcmp(OPTIONS[i].name, name) == 0)
      return &OPTIONS[i];
  return NULL;
}

const char *command_name(size_t command) {
  static const char *const NAMES[] = {"prove", "check", "explore", "split", "trace", "parse"};
  return command < COUNT_OF(NAMES) ? NAMES[command] : NULL;
}

// Not strtod, which follows the locale of a program that embeds us.
static bool read_seconds(const char *text, double *seconds) {
  double value = 0, scale = 0;
  for (; *text; text++) {
    if (*text == '.' && scale == 0) {
      scale = 1;
    } else if (*text >= '0' && *text <= '9') {
      value = 10 * value + (*text - '0');
      scale *= 10;
    } else {
      return false;
    }
  }
  *seconds = scale > 0 ? value / scale : value;
  return *seconds > 0;
}

static bool read_number(const char *text, OptionKind kind, uint64_t *number) {
  if (!*text || text[strspn(text, "0123456789")])
    return false;
  errno = 0;
  *number = strtoull(text, NULL, 10);
  return !errno && (kind == OPTION_NATURAL || (*number > 0 && *number <= LARGEST_COUNT));
}

static bool store(Arena *arena, void *field, OptionKind kind, const char *value) {
  switch (kind) {
  case OPTION_FLAG: *(bool *)field = true; return true;
  case OPTION_TEXT: *(const char **)field = arena_strdup(arena, value); return true;
  case OPTION_LIST: vec_push(arena, (StringList *)field, arena_strdup(arena, value)); return true;
  case OPTION_SECONDS: return read_seconds(value, field);
  default: return read_number(value, kind, field);
  }
}

#define usage_error(diagnostics, ...) report_error(diagnostics, FAULT_USAGE, (Span){0}, __VA_ARGS__)

bool options_set(Options *options, Diagnostics *diagnostics, const char *name, const char *value) {
  const OptionInfo *info = option_named(name);
  if (!info)
    return usage_error(diagnostics, "unknown option --%s; see `viaduct --help`", name);
  const char *command = command_name(options->command);
  if (!command || !(info->commands & (1U << options->command)))
    return usage_error(diagnostics, "--%s does not apply to `%s`", name, command ? command : "");
  if (info->placeholder && (!value || !*value))
    return usage_error(diagnostics, "--%s needs a value: --%s %s", name, name, info->placeholder);
  if (!info->placeholder && value)
    return usage_error(diagnostics, "--%s takes no value", name);
  if (store(diagnostics->arena, (char *)options + info->offset, info->kind, value))
    return true;
  return usage_error(diagnostics, "--%s needs a %s, not `%s`", name,
                     info->kind == OPTION_SECONDS    ? "number of seconds above 0"
                     : info->kind == OPTION_POSITIVE ? "whole number from 1 to 2^30"
                                                     : "whole number from 0",
                     value);
}

const Parameters *options_parameters(const Options *options, Diagnostics *diagnostics) {
  Parameters *parameters = NEW(diagnostics->arena, Parameters);
  *parameters = parameters_initial();
  for (size_t i = 0; i < options->tunings.count; i++)
    if (!parameters_set(parameters, diagnostics, options->tunings.items[i]))
      return NULL;
  return parameters;
}

bool options_check(const Options *options, Diagnostics *diagnostics) {
  if (!command_name(options->command))
    return usage_error(diagnostics, "unknown command");
  if (!options->spec)
    return usage_error(diagnostics, "no spec was given: viaduct %s Spec.tla",
                       command_name(options->command));
  if (options->is_global && options->is_compose)
    return usage_error(diagnostics, "--global and --compose exclude each other");
  if (options->with && options->is_compose)
    return usage_error(diagnostics,
                       "--with gives lemmas for a global proof, so it excludes --compose");
  if (options->contract && (!options->plan || options->is_global || options->with))
    return usage_error(diagnostics, "--contract needs --plan, without --global or --with");
  if (options->command == VIADUCT_CHECK && !options->with && (!options->plan || options->is_global))
    return usage_error(diagnostics, "`check` needs --with INVARIANT, or a --plan with BY clauses");
  if (options->command == VIADUCT_TRACE && !(options->plan && options->formula && options->trace))
    return usage_error(diagnostics, "`trace` needs all of: Spec.tla --plan P --formula F FILE");
  if (options->syntax_only && (options->plan || options->config))
    return usage_error(diagnostics, "--syntax-only reads the spec alone, with no plan or .cfg");
  return true;
}
