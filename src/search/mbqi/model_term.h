// The terms of a query and of its instances, each with what the picker knows of it.
#pragma once

#include "base/table.h"
#include "kernel/smt/instances.h"

// How unlikely a proof is to need something. An instance has the greatest age among its parts, and
// the sum of their tolls; what it brings forth has both together for its age.
typedef struct {
  uint32_t age, toll;
} Price;

#define PRICELESS ((Price){UINT32_MAX, 0}) // of breaking a formula that holds

static inline bool price_is_finite(Price price) {
  return price.age != UINT32_MAX;
}

static inline uint32_t price_total(Price price) {
  return price.age + price.toll;
}

static inline Price price_both(Price left, Price right) {
  if (!price_is_finite(left) || !price_is_finite(right))
    return PRICELESS;
  return (Price){left.age > right.age ? left.age : right.age, left.toll + right.toll};
}

static inline Price price_least(Price left, Price right) {
  return price_total(right) < price_total(left) ? right : left;
}

typedef struct ModelTerm ModelTerm;
typedef VEC(ModelTerm *) ModelTermList;
typedef struct Triggers Triggers;

// A formula that was added, and that matters only in a model in which its sources do.
typedef struct {
  ModelTerm *body;
  ModelTerm *value; // of the quantifier's variable; NULL for a lemma
  ModelTerm *const *sources;
  size_t source_count;
  bool is_true; // or else it is false: it is the body of an existential that is
  uint64_t awake_round;
} Addition;
typedef VEC(Addition) AdditionList;

// Where a term was first met. The body of a quantifier at its Skolem constant counts with it.
typedef enum {
  FROM_GOAL,
  FROM_GIVEN,
  FROM_INSTANCE,
  FROM_LEMMA,
} Origin;

// Which ways the atoms that matter keep an integer from going.
enum {
  BOUNDED_BELOW = 1,
  BOUNDED_ABOVE = 2,
  BOUNDED_BOTH_WAYS = BOUNDED_BELOW | BOUNDED_ABOVE,
};

#define NO_FUNCTION SIZE_MAX

struct ModelTerm {
  Term term;
  const TermNode *form;
  ModelTerm **args;
  ModelTermList open_vars; // its free variables that some quantifier binds
  size_t function;         // numbers its symbol, or its operator if it is nonlinear
  Price price;
  Origin origin;
  bool has_quantifier, is_variable;

  // Of a quantified formula.
  Triggers *triggers; // made on first need
  AdditionList instances;
  ModelTerm *skolemised;
  ModelTerm *skolem_of; // of a Skolem constant: its quantifier

  // In the solver's model, each as of the round in its stamp.
  int64_t solver_value;
  uint64_t solver_round, relevant_round, scanned_round;
  unsigned bounded; // if it is relevant

  // In the partial model, as of the bindings in the stamps. A bound variable has its value here.
  int64_t value;
  uint64_t stamp, breach_stamps[2];
  Price breaches[2];
  bool is_known, is_bound;
};

typedef struct {
  Arena *arena;
  TermStore *terms;
  Table nodes;     // by Term
  SortId *parents; // integer sorts that meet in the query are one class
  // Of the nodes that are made next: formulas get the price, and other terms the age.
  Price price;
  uint32_t age;
  Origin origin;
} ModelTerms;

ModelTerms model_terms_new(Arena *arena, TermStore *terms);
ModelTerm *model_term(ModelTerms *all, Term term);
// Greater than every ModelTerm.function.
size_t model_function_count(const ModelTerms *all);
SortId model_class_of(const ModelTerms *all, SortId sort);
// The sort in which an argument is used.
SortId model_place_sort(const ModelTerms *all, const ModelTerm *node, size_t index);
bool model_term_mentions(const ModelTerm *node, const ModelTerm *var);
