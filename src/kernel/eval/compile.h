// From expressions to nodes. Call these inside engine_try: they fail on limits of size.
#pragma once

#include "kernel/eval/node.h"

typedef struct Scope Scope;
typedef struct Activation Activation;

// Where an expression stands.
typedef struct {
  Bank *now, *next;       // what x and x' read; the same bank in an initial predicate
  const Scope *scope;     // the names in force
  Activation *activation; // the recursive definitions around it
} Context;

Bank *compile_bank(Engine *engine);
Value *compile_variable_slot(Engine *engine, Bank *bank, const Variable *variable);
// Brings a name into scope, and returns its slot.
Value *compile_bind(Engine *engine, Context *context, const Binder *binder, bool roams);
// The same for a name that, like a variable, gets its value from the first `name = e`.
Value *compile_bind_unknown(Engine *engine, Context *context, const Binder *binder);
// The same for a name whose value may fail: then its slot is empty, and `deferred` says why.
Routine *compile_bind_deferred(Engine *engine, Context *context, const Binder *binder);
Node *compile_expr(Engine *engine, const Context *context, const Expr *expr);
// A whole formula or value that is evaluated again and again.
Node *compile_root(Engine *engine, Bank *now, Bank *next, const Expr *expr);
// NULL unless the definition is computed directly.
Node *compile_intrinsic(Engine *engine, const Context *context, const Definition *definition,
                        const Expr *call);

// names.c: what compile_expr does with names.
Node *compile_name(Engine *engine, const Context *context, const Expr *expr);
Node *compile_call(Engine *engine, const Context *context, const Definition *definition,
                   const Expr *call);
Node *compile_let(Engine *engine, const Context *context, const Expr *let);
// The body of an operator argument, with its parameters in the given slots.
Node *compile_operator(Engine *engine, const Context *context, const Expr *lambda, Value *slots);
