// The variables that a proof adds to the spec's: fluents, bridges and monitors. TLAPS has no rule
// for hiding a variable, so they are not variables there. Each definition takes those that it reads
// as parameters, and the invariant says that some values of them exist. A step picks the values
// before it, and defines those after it. So the theorem needs nothing but the spec's own steps.
#pragma once

#include "app/emit/tla/restate.h"

typedef struct {
  const Variable *variable, *restated;
  const Binder *now, *next; // its value before a step, and after it
  bool is_kept;             // by the step at hand, so that `now` serves for both
} HistoryVariable;

typedef struct {
  Restater *restater;
  VEC(HistoryVariable) variables;
  Table twins; // from a definition to the one with those parameters
} History;

History history_new(Restater *restater, const VariableList *variables);
// By the variable as the result has it, or as restated. NULL for any other.
HistoryVariable *history_find(const History *history, const Variable *variable);
// The `now` of each that the formula reads, in order.
BinderList history_read_by(const History *history, const Expr *formula);
// A restated formula with values in place of these variables.
const Expr *history_conceal(History *history, const Expr *formula);
// The same for all that the restater has queued.
void history_conceal_queued(History *history);
// The system without them: no conjunct that reads one is left.
const System *history_erase(const History *history, const System *system);
