// What the files of the flattener share. Arguments are not flat yet, unless it says so.
#pragma once

#include "app/emit/tlaps/flat.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

// flat.c
const Expr *flat_any(Flattener *flattener, const Expr *expr);
// Unfolds and works out the top of the expression. The result is not flat yet.
const Expr *flat_expose(Flattener *flattener, const Expr *expr);
// These take flat formulas.
const Expr *flat_both(Arena *arena, ExprKind kind, const Expr *left, const Expr *right);
const Expr *flat_negation(Arena *arena, const Expr *formula);
const Expr *flat_substitute(Arena *arena, const Expr *body, const Binder *binder,
                            const Expr *value);

// flat_types.c
// NULL if it is not known.
const Type *flat_type_of(Flattener *flattener, const Expr *expr);
// The expression's only alternative, if that is of this kind; else NULL.
const Alternative *flat_sole(Flattener *flattener, const Expr *expr, TypeKind kind);
// NULL if the alternative has no such field or entry.
const Type *flat_entry_type(const Alternative *alternative, const Expr *key);
// Whether its declaration or its type puts the value in the set.
bool flat_is_evident(Flattener *flattener, const Expr *value, const Expr *set);

// flat_sets.c
const Expr *flat_member(Flattener *flattener, const Expr *value, const Expr *set);
const Expr *flat_quantify(Flattener *flattener, const Expr *quantifier);
const Expr *flat_subset(Flattener *flattener, const Expr *part, const Expr *whole);

// flat_functions.c. Like flat_expose, these give results that are not flat yet.
const Expr *flat_length_of(Flattener *flattener, const Expr *sequence);
const Expr *flat_domain_of(Flattener *flattener, const Expr *function);
// For a key in the domain.
const Expr *flat_entry_of(Flattener *flattener, const Expr *function, const Expr *key);
// An EXCEPT of a record as the new record; NULL for any other.
const Expr *flat_updated_record(Flattener *flattener, const Expr *update);

// flat_numbers.c
// An equivalent that is not flat yet; NULL if there is none.
const Expr *flat_ease_numbers(Flattener *flattener, const Expr *expr);

// flat_equal.c
const Expr *flat_equal(Flattener *flattener, const Expr *left, const Expr *right);
