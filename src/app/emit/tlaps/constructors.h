// Records and tuples, built by operators that a proof leaves folded. To TLAPS's provers each record
// is a function, and they try extensionality on every pair of functions that they meet. Folded, it
// is a term with fields, and a step about messages is about little more than relations.
#pragma once

#include "app/emit/tla/restate.h"
#include "kernel/types/type.h"

typedef struct {
  const Definition *definition; // its parameters are the fields
  const Datum *const *keys;     // of the fields, sorted
  const char *fields;           // the lemma that gives them back, once it is written
} Constructor;

typedef struct {
  Restater *restater;
  VEC(Constructor) all;
} Constructors;

// Queues one for each kind of record or tuple within the type.
void constructors_define(Constructors *constructors, const Type *type);
// A restated formula, with the definitions unfolded that hide such a record.
const Expr *constructors_fold(const Constructors *constructors, const Expr *formula);
// NULL unless it is a call of one.
const Constructor *constructors_find(const Constructors *constructors, const Expr *expr);
// Whether a prover needs to see records as functions, to make sense of this node.
bool constructors_are_opened_by(const Expr *expr);
// `\A a, b : Make(a, b).x = a /\ Make(a, b).y = b`.
const Expr *constructor_fields(Arena *arena, const Constructor *constructor);
// A record or a tuple of the values, which are beside the keys.
const Expr *record_of(Arena *arena, const Datum *const *keys, const ExprList *values);
