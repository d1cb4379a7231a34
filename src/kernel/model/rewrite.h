// Substitution and unfolding. Every copy has fresh binders, so nothing is ever captured.
#pragma once

#include "kernel/model/expr.h"

// Replaces each binder by its value; the value of an operator parameter is a LAMBDA.
const Expr *expr_substitute(Arena *arena, const Expr *expr, const Binder *const *binders,
                            const Expr *const *values, size_t count);
// A CALL's body with its arguments in place.
const Expr *expr_unfold(Arena *arena, const Expr *call);
// Unfolds calls and drops LETs at the top until neither is left. Recursive ones stay.
const Expr *expr_expose(Arena *arena, const Expr *expr);
// Unfolds every call and LET, at any depth, except recursive and narrowed definitions.
const Expr *expr_inline(Arena *arena, const Expr *expr);
// The number of nodes that expr_inline would go through, or `limit` if that is less.
size_t expr_inlined_size(const Expr *expr, size_t limit);

// Returns what replaces `expr`, or NULL to go on into its parts.
typedef const Expr *Rewriter(void *context, const Expr *expr);
// Top down. It enters local definitions, but not global ones. Binders in the replacement are
// renamed along with those around it.
const Expr *expr_rewrite(Arena *arena, const Expr *expr, Rewriter *rewriter, void *context);

// Appends the conjuncts other than TRUE, through definitions. A call that hides no conjunction
// stays.
void expr_conjuncts(Arena *arena, const Expr *formula, ExprList *conjuncts);
