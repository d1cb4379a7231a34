// Transition systems, their finite instances, and their traces.
#pragma once

#include <string.h>

#include "kernel/model/expr.h"

typedef struct {
  const Binder *binder;
  // It may use earlier parameters and the state. NULL only in a component that is handed a lifted
  // value: then it is any value of the type that the same binder has in the whole system.
  const Expr *domain;
} ActionParam;

// The step `\E params : body`. The body gives every variable of its system a next value.
typedef struct {
  const char *name;
  Span span;
  VEC(ActionParam) params;
  const Expr *body;
} Action;

typedef struct {
  const char *name;
  VariableList variables;
  const Expr *init;
  VEC(Action) actions; // names are distinct
} System;

// A formula and what to call it.
typedef struct {
  const char *name;
  const Expr *expr;
} Formula;
typedef VEC(Formula) FormulaList;

// A state-based contract: find or check I with  Init /\ A => I,  I /\ Next /\ A /\ A' => I'  and
// I => G. A global proof is one with no assumptions.
typedef struct {
  const char *name;
  const System *system;
  FormulaList assumptions, guarantees;
} Problem;

// A value for each constant, by Constant.index. A NULL value is the configured one.
typedef struct {
  DatumList values;
  bool is_configured;
} Instance;

typedef struct {
  const char *action; // NULL in the first step
  DatumList arguments;
  DatumList state; // after the action, beside Trace.variables
} TraceStep;

typedef struct {
  const Instance *instance;
  VariableList variables;
  VEC(TraceStep) steps;
} Trace;

static inline const Action *system_action(const System *system, const char *name) {
  for (size_t i = 0; i < system->actions.count; i++)
    if (strcmp(system->actions.items[i].name, name) == 0)
      return &system->actions.items[i];
  return NULL;
}
