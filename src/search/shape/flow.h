// Which values of a spec flow into each other or are compared, by unification (Steensgaard, POPL
// 1996). A call is followed afresh each time, so an operator does not join its callers' values.
#pragma once

#include "kernel/model/system.h"
#include "kernel/params/params.h"

// A class of values that meet.
typedef struct Place Place;
typedef struct Flow Flow;

// NULL if the spec is too large once unfolded.
Flow *flow_of(Arena *arena, const Scope *scope, const System *system, const ExprList *formulas);
// Of a variable, or of the binder of an action's parameter.
Place *flow_place(Flow *flow, const void *name);

Place *place_member(Flow *flow, Place *set);
// A sequence is a function of its positions.
Place *place_key(Flow *flow, Place *function);
Place *place_value(Flow *flow, Place *function);
Place *place_field(Flow *flow, Place *record, const Datum *name);
Place *places_join(Flow *flow, Place *left, Place *right);
// The same for all that have been joined.
Place *place_root(Place *place);
