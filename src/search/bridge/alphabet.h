// The actions of a system as a fluent sees them: names, and the scalars in their arguments.
#pragma once

#include "kernel/compose/compose.h"
#include "kernel/types/type.h"
#include "search/atoms/clause.h"

// Sets of components and of actions, by their positions.
typedef uint64_t ComponentSet;
typedef uint64_t LetterSet;

#define SET_CAPACITY 64
#define MAX_FEATURES 6

static inline uint64_t set_of(size_t member) {
  return UINT64_C(1) << member;
}

static inline bool set_has(uint64_t set, size_t member) {
  return (set >> member & 1U) != 0;
}

// Of a set that is not empty.
static inline size_t set_first(uint64_t set) {
  return (size_t)__builtin_ctzll(set);
}

static inline int set_size(uint64_t set) {
  return __builtin_popcountll(set);
}

// What a fluent's parameter ranges over. These are the kinds of the clause search.
typedef struct {
  const Type *type;
  const Expr *set;
  const Expr *range; // a constant set of integers that the spec seems to keep to, or NULL
  const char *name;  // for bound variables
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
} Letter;

typedef struct {
  const Typing *typing;
  VEC(Letter) letters;
  VEC(ArgumentKind) kinds;
} Alphabet;

// `plain` is the cut as given. `typing` is of `system`, which has the same actions.
Alphabet alphabet_new(Arena *arena, const Composition *plain, const System *system,
                      const Typing *typing);
// The actions that some of these components have.
LetterSet alphabet_of(const Alphabet *alphabet, ComponentSet components);
// The letters' count if there is none of that name.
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
