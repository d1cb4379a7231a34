// The order of types, and their joins.
#pragma once

#include "kernel/encode/lowering.h"

const Type *type_empty(void);
const Type *type_any(Lowering *lowering, const Diagnostic *cause);
// A literal takes none, nor does a set in a key that is always empty.
bool alternative_takes_scalar(const Alternative *alternative);
// Of a field in a key: so does one that is TYPE_ANY, or one of several literals.
bool key_takes_scalar(const Type *field);
bool type_has_any(const Type *type);
bool type_is_any(const Type *type);
// If not, it has finitely many values.
bool type_has_integers(const Type *type);
const Type *type_integer(Lowering *lowering, size_t class, int64_t least);
const Type *type_join(Lowering *lowering, const Type *left, const Type *right);
// Of two types that are spelt out.
const Type *type_join_keys(Lowering *lowering, const Type *left, const Type *right);
const Type *type_spell_out(Lowering *lowering, const Type *type);
// With `least` too.
bool type_identical(const Type *left, const Type *right);
// A copy in which `change` has seen each alternative, inner ones first.
const Type *type_map(Arena *arena, const Type *type, void (*change)(void *, Alternative *),
                     void *context);

const Expr *type_integers_from(Arena *arena, int64_t least);
