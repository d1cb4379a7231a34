// What the two ways to part a variable share.
#pragma once

#include "kernel/compose/parting.h"

// One pass over an expression, for one variable.
typedef struct {
  Arena *arena;
  const Parting *parting;
  bool is_init;
  const Expr *unowned; // the first tag or field met that has no owner, or NULL
} PartingPass;

bool parting_is_read(const Parting *parting, const Expr *expr);
const Expr *parting_stand_in(const PartingPass *pass, size_t portion);
// As parting_portion_of, and it notes a label that has no owner.
size_t parting_note_label(PartingPass *pass, const Expr *label);
// With a copy of the arguments, which the caller may replace.
Expr *parting_copy_node(Arena *arena, const Expr *expr);
// A field of a record that is written out, or NULL.
const Expr *parting_field(const Expr *record, const Expr *name);
// The new value of an EXCEPT, with the old one written out in the place of @.
const Expr *parting_new_value(Arena *arena, const Expr *except);
const Expr *parting_except(Arena *arena, const Expr *base, const Expr *key, const Expr *value);
// UNCHANGED of the stand-ins, if the formula only keeps a tuple of variables; else NULL.
const Expr *parting_frame(const PartingPass *pass, const Expr *formula);
// What else holds the variable: a recursive operator or a LAMBDA. It gets `whole` in its place.
const Expr *parting_opaque(const PartingPass *pass, const Expr *expr, const Expr *whole);

// `known` holds wherever the result is used, and may be NULL.
const Expr *tags_rewrite(PartingPass *pass, const Expr *known, const Expr *expr, bool is_formula);
// The bound of a parameter. If it spans portions, this is NULL and `conjuncts` gains its meaning.
const Expr *tags_rewrite_bound(PartingPass *pass, const Expr *known, const ActionParam *param,
                               ExprList *conjuncts);
const Expr *fields_rewrite(PartingPass *pass, const Expr *expr);
