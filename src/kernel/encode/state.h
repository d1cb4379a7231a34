// The state variables of a lowering, and what the step at hand has given them.
#pragma once

#include "base/table.h"
#include "kernel/encode/symbolic.h"

// A variable's next value.
typedef struct {
  const Term *leaves; // beside its layout's; NO_TERM where any value will do
  Term fits;          // the leaves are that value
  Term in_extents;    // as in a Transition
  Term is_given;      // a disjunct may leave it open
} NextValue;

typedef struct StateVariable {
  const Variable *variable;
  const Layout *layout;
  const NextValue *unchanged;
  const Type *type; // it grows during type inference
  bool has_grown;
  struct StateVariable *nested; // its copy for the steps one level further in, made on demand
} StateVariable;

typedef struct {
  VEC(StateVariable *) variables;
  Table positions; // by Variable
} State;

// ENABLED runs a step inside another. It has next values and key variables of its own.
struct StepState {
  size_t depth;
  const NextValue **next;             // beside the state variables; NULL for a state predicate
  bool makes_inputs;                  // of its witnesses
  bool is_volatile;                   // TLC may give one expression two values in it
  TermList witnesses, witness_inputs; // bound ones that are in scope, and what stands for them
  bool keeps_inputs; // those that are asked for now, even if no term comes to mention them
  TermList kept_inputs;
  const Expr *early_read; // of a variable that has no next value yet
};

// Gives the variable fresh symbols for the type.
void state_lay_out(Lowering *lowering, const Variable *variable, const Type *type);
// False if the system lacks the variable.
bool state_position(const Lowering *lowering, const Variable *variable, size_t *position);
// Fills in LogicSystem.state, in rising order.
void state_list_symbols(Lowering *lowering);
// Fills in LogicSystem.in_use.
void state_note_use(Lowering *lowering);
// The variable as the steps of that depth write it: the same symbols, over other key variables.
const StateVariable *state_variable(Lowering *lowering, size_t position, size_t depth);
// Makes a new step, inside the one at hand, the current one. Returns the one to go back to.
StepState *state_enter_step(Lowering *lowering);
