// An instance and its states as formulas. The logic has no literal for a member of a set that
// varies, so each gets a bound name.
#pragma once

#include "kernel/eval/eval.h"
#include "kernel/params/params.h"

typedef struct {
  const Datum *member;
  size_t carrier; // in Scope.carriers
  const Binder *binder;
} MemberName;

typedef struct {
  Arena *arena;
  const Scope *scope;
  const Instance *instance;
  VEC(MemberName) names;
} Spelling;

// The evaluator is that of the instance.
Spelling spelling_new(Arena *arena, const Scope *scope, const Instance *instance,
                      Evaluator *evaluator);
// Appends conjuncts that together say `expr = value`.
void spell_equality(const Spelling *spelling, const Expr *expr, const Datum *value,
                    ExprList *conjuncts);
// Conjuncts that say that the names differ, and that the constants have the instance's values.
ExprList spell_instance(const Spelling *spelling);
// The same as one closed formula.
const Expr *spell_instance_closed(const Spelling *spelling);
