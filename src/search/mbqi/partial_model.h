// The part of a solver's model that makes a query's formulas true, as a finite structure in which
// quantified formulas can be tried out. A predicate is false wherever that part does not need it.
#pragma once

#include "search/mbqi/model_term.h"

// What the parts of an instance add to its price.
typedef struct {
  uint32_t premise;  // a claim that is no part of the goal
  uint32_t skolem;   // a new Skolem constant
  uint32_t term;     // any other new term
  uint32_t stranger; // a value that is no Skolem constant of a twin quantifier
  uint32_t stray;    // a value that stands nowhere that the variable does
  uint32_t bound;    // a value that the variable is only compared with
  uint32_t addend;   // each sum, interval and point of a lemma on sums
  uint32_t breadth;  // of the age of each stranger, in quarters
} Tolls;

// What a formula may be broken with.
typedef enum {
  MEANS_NONE,   // the model as it is: any quantifier that does not matter yet may be broken
  MEANS_KNOWN,  // instances that bring no new term
  MEANS_NEW,    // also those that do
  MEANS_STRAYS, // also integers that stand nowhere that the variable does
} Means;

// A value for a variable. Its term is `source` plus `shift`, solved for the variable in `pattern`.
typedef struct {
  int64_t value, shift;
  Price price;
  ModelTerm *source, *pattern;
} Candidate;
typedef VEC(Candidate) CandidateList;

typedef struct {
  ModelTermList rows;     // its applications that matter; of a predicate, the true ones
  ModelTermList *columns; // by argument: the terms there, also in the bodies of universal claims
  size_t arity;           // 0 until it has columns
} FunctionTable;

typedef struct {
  ModelTermList terms;
  ModelTerm *any;         // a value, for a sort that the query has no term of
  ModelTermList literals; // of an enumeration, once they are asked for
} SortClass;

typedef struct {
  Arena *arena;
  Instances *instances;
  ModelTerms all;
  Tolls tolls;
  ModelTermList roots;
  AdditionList lemmas;

  // As of this round.
  uint64_t round;
  Table entries;            // the application that gives each function its value at some arguments
  FunctionTable *functions; // by ModelTerm.function
  SortClass *classes;       // by the SortId of a class
  ModelTermList universals, existentials; // formulas that the model makes such claims with
  ModelTermList bounds;                   // comparisons of a variable with a term, in universals

  Means means;
  uint32_t ceiling;         // no dearer breach is of use in this pass
  bool wants_any;           // way to break a formula, not the cheapest
  CandidateList candidates; // a stack: those of each quantifier that is being tried
  uint64_t clock, pass;
  uint64_t work, work_limit; // past the limit, everything holds
} PartialModel;

static inline bool partial_model_is_spent(const PartialModel *model) {
  return model->work >= model->work_limit;
}

static inline bool partial_model_has(const PartialModel *model, const ModelTerm *node) {
  return node->relevant_round == model->round;
}

// For the key of an entry: a function's number, mixed with each argument's value.
static inline uint64_t entry_key(uint64_t key, int64_t value) {
  key = (key ^ (key >> 29)) * 0x9e3779b97f4a7c15U;
  return key + (uint64_t)value;
}

PartialModel *partial_model_new(Arena *arena, Instances *instances);
// Reads the solver's model anew.
void partial_model_read(PartialModel *model);
int64_t partial_model_solver_value(PartialModel *model, ModelTerm *node);
// Of an equation, a comparison or an operation on two numbers. False if it has none.
bool partial_model_calculate(TermKind kind, int64_t left, int64_t right, int64_t *result);
