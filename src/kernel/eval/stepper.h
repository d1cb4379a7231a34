// A system compiled for one engine: its initial states, and the successors of a state.
// Call these inside engine_try.
#pragma once

#include "kernel/eval/compile.h"

// A test at the start of an action.
typedef struct {
  Node *test;
  size_t params_read; // it reads none after so many
} Guard;

typedef struct {
  SlotList params;
  NodeList domains;        // NULL where the body gives the parameter its value
  VEC(Routine *) deferred; // where the domain lists arguments that may have no value; else NULL
  VEC(Guard) guards;
  Node *body;             // what follows the guards
  const Expr *as_written; // to fall back on where an argument has no value; or NULL
  Node *written;          // compiled when it is first needed
} CompiledAction;

typedef struct {
  Engine *engine;
  const System *system;
  size_t width; // the number of variables
  Bank *now, *next;
  SlotList now_slots, next_slots; // beside the system's variables
  Node *init;
  CompiledAction *actions; // each is compiled when it is first taken

  // The step under way.
  const Action *action; // NULL for an initial state
  Value *successor;
  ValueList arguments; // fixes the first parameters
  uint64_t rotation;   // a byte for each parameter: the member of its domain to start from
  bool is_satisfied;   // `emit` may set it, and then no other arguments are tried
  Emit *emit;
  void *context;
  bool stops;
  bool is_unlabelled;          // it is taken as written, so its arguments are not known
  size_t params_worth_varying; // after a guard fails, only those that it reads
} Stepper;

Stepper *stepper_new(Engine *engine, const System *system);
void stepper_load(const SlotList *slots, const Value *state);
void stepper_clear(const SlotList *slots);
// These call `emit` with `successor` and the next bank filled, and return true if it stopped them.
// A step that needs what the window has cut off is left out.
bool stepper_initial(Stepper *stepper, Emit *emit, void *context);
bool stepper_take(Stepper *stepper, size_t action, Emit *emit, void *context);
// The step under way, from inside `emit`.
TraceStep stepper_describe(Stepper *stepper, Converter *converter);
// Of the step at hand; the model value `undefined` if the argument has no value.
Value stepper_argument(Stepper *stepper, size_t index);
// A predicate of the state in the next bank.
Node *stepper_predicate(Stepper *stepper, const Expr *expr);
NodeList stepper_predicates(Stepper *stepper, const FormulaList *formulas);
bool stepper_all_hold(Stepper *stepper, const NodeList *predicates);
