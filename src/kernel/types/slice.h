// What a proof leaves out of the state: the variables that its formulas do not mention, and the
// unmentioned fields that may be undefined. Those get TYPE_ANY, which holds every value.
#pragma once

#include "kernel/encode/lowering.h"

StateSlice *slice_new(Arena *arena, const System *system, const ExprList *formulas);
// The cause for its TYPE_ANY, or NULL if it is kept or there is no slice.
const Diagnostic *slice_hides_variable(const StateSlice *slice, const Variable *variable);
// Likewise for a field that may be given an undefined value at `span`.
const Diagnostic *slice_hides_field(StateSlice *slice, const Datum *name, Span span);
// Keeps from now on what was hidden with that cause. False if nothing was.
bool slice_reveal(StateSlice *slice, const Diagnostic *cause);
