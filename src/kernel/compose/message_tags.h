// What the form of a spec shows of a message's tag.
#pragma once

#include "kernel/compose/parting_rules.h"

// The formulas whose truth is known at some place; the innermost comes first.
typedef struct Guard {
  const struct Guard *outer;
  const Expr *formula;
  bool holds;
} Guard;

const Guard *guard_push(Arena *arena, const Guard *outer, const Expr *formula, bool holds);
// What is known where argument `position` of `expr` matters.
const Guard *guard_at(Arena *arena, const Guard *outer, const Expr *expr, size_t position);

// Each gives the one portion that is possible, or NO_PORTION.
size_t portion_of_message(PartingPass *pass, const Guard *guards, const Expr *message);
// Of the members of a set, or the keys of a function.
size_t portion_of_members(PartingPass *pass, const Guard *guards, const Expr *set);
size_t portion_of_keys(PartingPass *pass, const Guard *guards, const Expr *function);
// Of the values of the bound name of a quantifier, filter or CHOOSE that bear on its result.
size_t portion_of_bound(PartingPass *pass, const Guard *guards, const Expr *binding);
