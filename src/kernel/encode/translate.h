// Expressions and their names, as symbolic values.
#pragma once

#include "kernel/encode/lowering.h"

typedef struct Recursion Recursion;

Env env_bind(Lowering *lowering, Env env, const Binder *binder, const Sym *value);
// For a value that depends on no term variable beyond those of `env`.
Env env_bind_input(Lowering *lowering, Env env, const Binder *binder, const Sym *value);
// For the value of an operator's argument. Under a further prime or ENABLED it is unknown.
Env env_bind_argument(Lowering *lowering, Env env, const Binder *binder, const Sym *value);
Env env_bind_name(Lowering *lowering, Env env, const Binder *binder, Closure meaning);
// Inside, the calls of the definition are that recursion's to answer.
Env env_bind_recursion(Lowering *lowering, Env env, const Definition *definition,
                       Recursion *recursion);
Recursion *env_recursion(Env env, const Definition *definition);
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
// TLA+ does not say which arm of a CASE is taken if a later guard holds too. If it can, this
// narrows the arm's guard so that an input decides. Otherwise it returns where that may be so.
Term translate_overlap(Lowering *lowering, const Expr *cases, size_t arm, Env env, Truth *guard);
// The body of a binding form, with its name bound to a value.
const Sym *translate_body(Lowering *lowering, const Expr *binding, Env env, const Sym *value);

const Sym *translate_constant(Lowering *lowering, const Constant *constant);
// Whether TLC may give it two values in one state.
bool translate_is_volatile(const Expr *expr);
// Makes the expression the one to blame, unless it lies in a built-in module. Returns the one
// before.
const Expr *translate_blame(Lowering *lowering, const Expr *expr);
// Whether what is being lowered will be dropped, with the unfolding of a recursion around it.
bool translate_is_in_doubt(const Lowering *lowering);
