// The part of a solver's model that makes a query's formulas true, as a finite structure in which
// quantified formulas can be tried out. It only guides the choice of instances.
#pragma once

#include "base/table.h"
#include "kernel/smt/instances.h"

typedef struct ModelTerm ModelTerm;
typedef VEC(ModelTerm *) ModelTermList;

// A term, with what is known of it.
struct ModelTerm {
  Term term;
  const TermNode *form;
  ModelTerm **args;
  ModelTermList free_vars;
  uint32_t generation; // how many instances deep it was first met
  bool has_quantifier;
  bool needs_skolem[2]; // to be false, and to be true: it may claim that something exists

  // Of a quantified formula: the bodies that were added for it, and the terms that went into them.
  ModelTermList bodies, values;
  ModelTerm *skolemised;

  // In the solver's model, each as of the round in its stamp.
  int64_t solver_value;
  uint64_t solver_stamp, relevant_stamp, scanned_stamp;

  // In the partial model, as of the bindings in `stamp`. A bound variable has its value here.
  int64_t value;
  uint64_t stamp;
  bool is_known, is_bound, was_wanted;
};

// A term that stands for one value of a sort.
typedef struct {
  ModelTerm *node;
  int64_t value;
} Candidate;
typedef VEC(Candidate) CandidateList;

typedef struct {
  SortId parent; // integer sorts that meet in the query are one class
  CandidateList candidates;
  VEC(int64_t) offsets; // that are added to its bound variables
  ModelTerm *any;       // a value, for a sort that the query has no term of
} SortClass;

typedef struct {
  Arena *arena;
  Instances *instances;
  Table nodes;        // by Term
  Table entries;      // the value of each symbol at the arguments that matter
  Table verdicts;     // on quantified formulas at this depth, by the values of their variables
  SortClass *classes; // by SortId
  ModelTermList universals, existentials; // formulas that the model makes such claims with
  uint32_t generation;                    // of the nodes that are made next
  uint32_t depth; // universal claims are tried on candidates up to this generation
  uint64_t round, clock, pass;
  uint64_t work, work_limit; // past the limit, every verdict is open
} PartialModel;

typedef enum {
  VERDICT_FAILS,
  VERDICT_OPEN, // it depends on a function's value where the model does not matter yet
  VERDICT_HOLDS,
} Verdict;

static inline bool partial_model_is_spent(const PartialModel *model) {
  return model->work >= model->work_limit;
}

PartialModel *partial_model_new(Arena *arena, Instances *instances);
ModelTerm *partial_model_node(PartialModel *model, Term term);
// Reads the solver's model anew. The roots are formulas that it makes true.
void partial_model_read(PartialModel *model, const ModelTermList *roots);
void partial_model_set_depth(PartialModel *model, uint32_t depth);
const CandidateList *partial_model_candidates(PartialModel *model, const ModelTerm *quantifier);
int64_t partial_model_solver_value(PartialModel *model, ModelTerm *node);
// Whether a formula has the wanted value. Predicates are false where the model does not matter yet.
Verdict partial_model_evaluate(PartialModel *model, ModelTerm *formula, bool wanted);
// The same for a quantifier's body, with this value for its variable.
Verdict partial_model_evaluate_at(PartialModel *model, ModelTerm *quantifier, int64_t value,
                                  bool wanted);
