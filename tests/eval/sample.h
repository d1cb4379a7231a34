// A spec written out for one test, and short ways to ask about it.
#pragma once

#include "kernel/model/plan.h"
#include "search/explore/explore.h"
#include "support/testing.h"

typedef struct {
  Work work;
  Diagnostics diagnostics;
  const char *folder;
  const Model *model;
  Problem problem; // the spec's system and invariants
} Sample;

// `body` follows the module's header and its EXTENDS of the standard modules.
Sample *sample_new(const char *body, const char *config);
void sample_free(Sample *sample);
const Expr *sample_parse(Sample *sample, const char *text);
const Datum *sample_datum(Sample *sample, const char *text);
// The latest error's message, which is then forgotten.
const char *sample_take_error(Sample *sample, Fault fault);
// One line: `1 -Step(a)-> 2`, with a state of several variables as a tuple.
const char *sample_trace_text(Sample *sample, const Trace *trace);
void assert_mentions(const char *text, const char *part);
