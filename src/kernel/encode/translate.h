// Expressions and their names, as symbolic values.
#pragma once

#include "kernel/encode/lowering.h"

Env env_bind(Lowering *lowering, Env env, const Binder *binder, const Sym *value);
// Steps into a call, a LET, a prime or a name for an expression. False if `expr` is none of them.
bool env_enter(Lowering *lowering, const Expr **expr, Env *env);
// Whether the expression may read or give a next value.
bool env_is_action(Lowering *lowering, const Expr *expr, Env env);
// Of a variable, a bound name or a call.
const Sym *translate_name(Lowering *lowering, const Expr *expr, Env env);
// A set, with its origin if it has one.
const Sym *translate_domain(Lowering *lowering, const Expr *set, Env env);
const Sym *translate(Lowering *lowering, const Expr *expr, Env env);
Truth translate_truth(Lowering *lowering, const Expr *expr, Env env);
// Where a later guard of a CASE may hold too; TLA+ does not say which arm is then taken.
Term translate_overlap(Lowering *lowering, const Expr *cases, size_t arm, Env env);
// The body of a binding form, with its name bound to a value.
const Sym *translate_body(Lowering *lowering, const Expr *binding, Env env, const Sym *value);

const Sym *translate_constant(Lowering *lowering, const Constant *constant);
