// The actions of a system as a fluent sees them: names, and the scalars in their arguments.
#pragma once

#include "base/table.h"
#include "kernel/compose/compose.h"
#include "kernel/types/type.h"
#include "search/atoms/clause.h"
#include "search/bridge/index_set.h"

// By their positions in the plan, and in the whole system.
typedef IndexSet ComponentSet;
typedef IndexSet ActionSet;

#define MAX_FEATURES 6

// What a bridge may speak of.
typedef struct {
  ActionSet actions;
  const uint8_t *left_out; // by action, a bit for each feature; may be NULL
} Topics;

// What a fluent's parameter ranges over. These are the kinds of the clause search.
typedef struct {
  const Type *type;
  const Expr *set;
  const Expr *range; // a constant set of integers that the spec seems to keep to, or NULL
  const char *name;  // for bound variables
  // That the set `quorum_set` of such values is a quorum; NULL if the spec has no such test.
  const Expr *quorum_test;
  const Binder *quorum_set;
} ArgumentKind;

// A way in which a scalar x can occur in an action's argument p: as `p = x`, `p.field = x` or
// `x \in p`.
typedef struct {
  size_t param, kind;
  const Datum *field;
  bool field_may_lack, is_member;
  const char *name;
} Feature;

typedef struct {
  const Action *action;
  ComponentSet owners; // those that have it without OBSERVES
  Feature features[MAX_FEATURES];
  size_t feature_count;
} AlphabetAction;

typedef struct {
  const Typing *typing;
  VEC(AlphabetAction) actions;
  Table by_name; // of the actions
  VEC(ArgumentKind) kinds;
} Alphabet;

// `typing` is of the composition's whole system.
Alphabet alphabet_new(Arena *arena, const Composition *plain, const Typing *typing);
// A constant expression on the instance. NULL if it has no value there, which is no error.
const Datum *alphabet_evaluate(const Work *work, const Alphabet *alphabet, const Instance *instance,
                               const Expr *expr);
// The actions that some of these components have.
ActionSet alphabet_of(Arena *arena, const Alphabet *alphabet, ComponentSet components);
// The actions' count if there is none of that name.
size_t alphabet_find(const Alphabet *alphabet, const char *name);

static inline TypeKind argument_kind_type(const Alphabet *alphabet, size_t kind) {
  return alphabet->kinds.items[kind].type->alternatives[0].kind;
}

static inline bool feature_is_plain(const Feature *feature) {
  return !feature->field && !feature->is_member;
}

// That `scalar` occurs in `argument` in this way.
const Expr *feature_formula(Arena *arena, const Feature *feature, const Expr *argument,
                            const Expr *scalar);
// The values that occur in the argument in this way, of whatever kind.
DatumList feature_values(Arena *arena, const Feature *feature, const Datum *argument);
