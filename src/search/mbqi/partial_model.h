// The part of a solver's model that makes a query's formulas true, as a finite structure in which
// quantified formulas can be tried out. It only guides the choice of instances.
#pragma once

#include "base/table.h"
#include "kernel/smt/instances.h"

typedef struct Node Node;
typedef VEC(Node *) NodeList;

// A term, with what is known of it.
struct Node {
  Term term;
  const TermNode *form;
  Node **args;
  NodeList free_vars;
  uint32_t generation; // how many instances deep it was first met
  bool has_quantifier;
  bool needs_witness[2]; // to be false, and to be true: it may claim that something exists

  // Of a quantified formula: the bodies that were added for it, and the terms that went into them.
  NodeList bodies, values;
  Node *witnessed;

  // In the solver's model, each as of the round in its stamp.
  int64_t model_value;
  uint64_t model_stamp, relevant_stamp, scanned_stamp;

  // In the picture, as of the bindings in `stamp`. A bound variable has its value here.
  int64_t value;
  uint64_t stamp;
  bool is_known, is_bound, was_wanted;
};

// A term that stands for one value of a sort.
typedef struct {
  Node *node;
  int64_t value;
} Candidate;
typedef VEC(Candidate) CandidateList;

typedef struct {
  SortId parent; // integer sorts that meet in the query are one class
  CandidateList candidates;
  VEC(int64_t) offsets; // that are added to its bound variables
  Node *any;            // a value, for a sort that the query has no term of
} Class;

typedef struct {
  Arena *arena;
  Instances *instances;
  Table nodes;    // by Term
  Table entries;  // the value of each symbol at the arguments that matter
  Table verdicts; // on quantified formulas at this depth, by the values of their variables
  Class *classes; // by SortId
  NodeList universals,
      existentials;    // the quantified formulas that the model makes such claims with
  uint32_t generation; // of the nodes that are made next
  uint32_t depth;      // universal claims are tried on candidates up to this generation
  uint64_t round, clock, pass;
  uint64_t work, work_limit; // past the limit, every verdict is open
} Picture;

typedef enum {
  VERDICT_FAILS,
  VERDICT_OPEN, // it depends on a function's value where the model does not matter yet
  VERDICT_HOLDS,
} Verdict;

static inline bool picture_is_spent(const Picture *picture) {
  return picture->work >= picture->work_limit;
}

Picture *picture_new(Arena *arena, Instances *instances);
Node *picture_node(Picture *picture, Term term);
// Reads the solver's model anew. The roots are formulas that it makes true.
void picture_take(Picture *picture, const NodeList *roots);
void picture_set_depth(Picture *picture, uint32_t depth);
const CandidateList *picture_candidates(Picture *picture, const Node *quantifier);
int64_t picture_model_value(Picture *picture, Node *node);
// Whether a formula has the wanted value. Predicates are false where the model does not matter yet.
Verdict picture_judge(Picture *picture, Node *formula, bool wanted);
// The same for a quantifier's body, with this value for its variable.
Verdict picture_judge_at(Picture *picture, Node *quantifier, int64_t value, bool wanted);
