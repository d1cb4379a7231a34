// The evaluator, for expressions with free names, on states that are rows of values.
#pragma once

#include "kernel/eval/engine.h"
#include "search/sample/weighting.h"

// Results that are no values.
enum {
  VALUE_MISSING = 4, // the program's guard is false
  VALUE_UNKNOWN = 12 // the evaluation failed
};

static inline bool value_is_present(Value value) {
  return (value & 7) != 4;
}

// Belongs to one thread, and to the work's arena. Values of different kinds are unequal.
typedef struct Interpreter Interpreter;
typedef struct Program Program;

Interpreter *interpreter_new(const Work *work, const Model *model, const EvalOptions *options,
                             const VariableList *variables, Store *store);
// From now on it reads every expression so.
void interpreter_weigh(Interpreter *interpreter, Weighting *weighting);
const Expr *interpreter_reading(const Interpreter *interpreter, const Expr *expr);
Engine *interpreter_engine(const Interpreter *interpreter);
// `guard` and `params` may be NULL.
Program *interpreter_compile(Interpreter *interpreter, const Expr *guard, const Expr *expr,
                             const BinderList *params);
// `state` stands beside the variables, and may be NULL for a constant expression.
Value interpreter_run(Interpreter *interpreter, const Program *program, const Value *state,
                      const Value *args);
Value interpreter_value(Interpreter *interpreter, const Datum *datum);

// In about nanoseconds.
uint64_t interpreter_work(const Interpreter *interpreter);

// As engine_try, but it fails after `quota` ticks. It adds those that it took to `*ticks`.
bool engine_try_counted(Engine *engine, EngineTask *task, void *context, uint32_t quota,
                        uint64_t *ticks);
// A value of another store, in the engine's own. `known` remembers its parts. Call it inside
// engine_try.
Value value_import(Engine *engine, Table *known, Value foreign);
