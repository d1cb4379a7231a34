// Operators that a proof leaves folded, and what it knows of them instead. To TLAPS's provers each
// record is a function, and they try extensionality on every pair of functions that they meet.
// Folded, it is a term with fields, and a step about messages is about little more than relations.
// Likewise for a length, which they try against every integer, and for a remainder, which is linear
// where its dividend is near the divisor.
#pragma once

#include "app/emit/tla/restate.h"
#include "kernel/types/type.h"

typedef struct {
  const Definition *definition; // its parameters are the fields
  const Datum *const *keys;     // of the fields, sorted
} Constructor;

typedef struct {
  Restater *restater;
  VEC(Constructor) all;
  const Definition *remainder; // NULL unless something is divided by more than a literal
  const Definition *length;    // NULL unless there is a sequence
  DefinitionList filters;      // the sets {x \in S : p} that are counted
} Constructors;

// Queues one for each kind of record or tuple within the type.
void constructors_define(Constructors *constructors, const Type *type);
void constructors_define_remainder(Constructors *constructors, const Expr *formula);
// The call that stands for this node, or else the node itself.
const Expr *constructors_fold(const Constructors *constructors, const Expr *expr);
// A call that stands for {x \in S : p}, with all that varies as its arguments. Z3 then sees that
// two such sets are the same if those are.
const Expr *constructors_fold_filter(Constructors *constructors, const Expr *filter);
bool constructors_has_filter(const Constructors *constructors, const Expr *expr);
// Whether it is a call of either kind.
bool constructors_has(const Constructors *constructors, const Expr *expr);
// Whether a prover needs to see through this folded operator, to relate it to the node.
bool constructors_is_opened_by(const Constructors *constructors, const Definition *folded,
                               const Expr *expr);
// `\A a, b : Make(a, b).x = a /\ Make(a, b).y = b`.
const Expr *constructor_fields(Arena *arena, const Constructor *constructor);
// The range of `a % n`, and its value for an `a` that lies within n of that range.
const Expr *constructors_remainders(const Constructors *constructors);
// Whether the keys are all names, or the positions from 1.
bool record_can_have(const Datum *const *keys, size_t count);
// A record or a tuple of the values, which are beside the keys.
const Expr *record_of(Arena *arena, const Datum *const *keys, const ExprList *values);
