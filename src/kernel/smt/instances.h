// Quantifiers instantiated with the query's own terms, while Z3 decides only what is left.
//
// Z3's own instantiation tends to try numbers where a proof needs terms, such as the ballot of some
// message. Here each quantified formula is an opaque atom to Z3, and facts are added that tie it to
// its instances. So is each product of unknowns, with facts on products. All those facts are true
// whatever terms are picked, so the picking needs no trust.
#pragma once

#include "kernel/smt/arithmetic_lemmas.h"
#include "kernel/smt/session.h"

// One query under way. It gives a picker no way to the solver but these functions.
typedef struct Instances Instances;

TermStore *instances_terms(const Instances *instances);
// These tie a quantified formula to its body at one value, and return that body. A witness is a new
// constant for which the body settles the quantifier.
Term instances_add(Instances *instances, Term quantifier, Term value);
Term instances_add_witness(Instances *instances, Term quantifier, Term *witness);
// These add the lemmas of arithmetic_lemmas.h. The first returns its lemma.
Term instances_add_sums(Instances *instances, const SumLemma *sums);
void instances_add_division(Instances *instances, Term dividend, Term divisor);
void instances_add_products(Instances *instances, Product larger, Product smaller);
// Tells Z3 what a nonlinear term means, which it may not be able to decide.
void instances_add_meaning(Instances *instances, Term nonlinear);
// In the solver's model. A quantified formula or a nonlinear term has the value of its stand-in.
int64_t instances_value(Instances *instances, Term term);

typedef enum {
  REFINEMENT_ADDED,
  REFINEMENT_NONE, // the model breaks no fact that the picker can think of
  REFINEMENT_SPENT,
} Refinement;

struct InstancePicker {
  // Returns the picker's state, which lives in the arena. It may add instances at once.
  void *(*begin)(Arena *arena, Instances *instances, const SmtQuery *query,
                 const SmtSetting *setting);
  // The instances so far have a model, which took `solver_work` to find. Adds some that it breaks.
  Refinement (*refine)(void *state, uint64_t solver_work);
};

// As smt_prove, but SMT_INVALID is only the picker's belief. The setting's work limit also bounds
// all rounds together. A proof appends its lemmas on sums, each closed, to a list on the heap.
SmtAnswer instances_prove(SmtSession *session, TermStore *terms, const InstancePicker *picker,
                          const SmtQuery *query, const SmtSetting *setting, bool *needed,
                          TermList *lemmas);
