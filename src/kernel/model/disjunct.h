// The disjuncts of a next-state relation, and the action that the calls of one operator make.
#pragma once

#include "kernel/model/levels.h"
#include "kernel/model/system.h"

// The `\E binder \in set` around a disjunct; the innermost comes first.
typedef struct Enclosing {
  const struct Enclosing *outer;
  const Binder *binder;
  const Expr *set;
} Enclosing;

typedef struct {
  const Enclosing *enclosing;
  const Expr *expr;
  const Expr *before, *after; // what Next conjoins with all of its disjuncts, or NULL
} Disjunct;
typedef VEC(Disjunct) DisjunctList;

// `left /\ right`, flat; either may be NULL.
const Expr *disjunct_conjoin(Arena *arena, const Expr *left, const Expr *right);
// Exactly the disjunction of these calls, which are all of one operator.
Action disjunct_merge_calls(Levels *levels, const char *name, const DisjunctList *calls);
// An action whose arguments are the enclosing bound names.
Action disjunct_as_action(Arena *arena, const char *name, const Disjunct *disjunct);
// The disjunct with its quantifiers and its context.
const Expr *disjunct_as_formula(Arena *arena, const Disjunct *disjunct);
