// Facts about functions and sequences, stated of their entries. TLAPS's provers get lost among the
// axioms of whole functions, and find these easy.
#pragma once

#include "kernel/types/type.h"

// Whether its values are all functions on one domain, or all sequences.
bool pointwise_applies(const Type *type);
// Whether it has records or tuples, or sets of them.
bool pointwise_has_fields(const Type *type);
// What `value \in type` says of the entries and the fields.
const Expr *pointwise_shape(Arena *arena, const Typing *typing, const Expr *value,
                            const Type *type);
// What `left = right` says of them, with EXCEPT, Append and the like worked out.
const Expr *pointwise_equation(Arena *arena, const Expr *left, const Expr *right, const Type *type);
// The case of such an equation that a prover would not think of: the entry at the keys that it
// singles out, or the last of a sequence. NULL if there is none.
const Expr *pointwise_instance(Arena *arena, const Expr *equation);
// Whether the formulas read nothing of the variable but entries and the lengths of sequences.
bool pointwise_suffices(Arena *arena, const ExprList *formulas, const Variable *variable,
                        const Type *type);
