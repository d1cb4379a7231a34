// What a reader needs beside a violating trace.
#pragma once

#include "app/driver/run.h"

// The first conjunct of the named invariant or step property that the trace breaks, as text. NULL
// if it has just one.
const char *violation_conjunct(const Run *run, const Problem *problem,
                               const StepPropertyList *steps, const char *name, const Trace *trace);
// The infinite sets that the .cfg narrows, as text; empty if there is none.
const char *violation_narrowed_names(Arena *arena, const Model *model);
// Gives the verdict, and takes back what the search for a proof had to say. Returns false.
bool violation_end_run(Run *run, const Trace *trace);
// Notes why `explore` or TLC would not find this trace of the spec's system, if they would not.
void violation_note_reach(Run *run, const System *system, const Trace *trace);
