// What a reader needs beside a violating trace.
#pragma once

#include "app/driver/run.h"

// The first conjunct of the named invariant or step property that the trace breaks, as text. NULL
// if it has just one.
const char *violation_conjunct(const Run *run, const Problem *problem,
                               const StepPropertyList *steps, const char *name, const Trace *trace);
// Notes why `explore` or TLC would not find this trace of the spec's system, if they would not.
void violation_note_reach(Run *run, const System *system, const Trace *trace);
