// The shapes of a system's variables and parameters, with each unit of measure in a class of its
// own. The types put integers in one class whenever they need one sort, as when terms and indexes
// are drawn from one constant, or counted in one set. Lemmas that compared those would be
// senseless.
#pragma once

#include "search/shape/shape.h"

typedef struct {
  const Shape **variables; // beside the system's
  Table parameters;        // by binder, where the typing has one
  size_t class_count;
} SystemShapes;

SystemShapes system_shapes(Arena *arena, const Typing *typing, const System *system,
                           const ExprList *formulas);
