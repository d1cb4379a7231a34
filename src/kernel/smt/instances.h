// Quantifiers instantiated with the query's own terms, while Z3 decides only what is left.
//
// Z3's own instantiation tends to try numbers where a proof needs terms, such as the ballot of some
// message. Here each quantified formula is an opaque atom to Z3, and facts are added that tie it to
// its instances. Those facts are true whatever terms are picked, so the picking needs no trust.
#pragma once

#include "kernel/smt/session.h"

// A quantified formula with one value for its variable.
typedef struct {
  Term quantifier;
  Term value; // NO_TERM for a witness: a new constant for which the body settles the quantifier
} Pick;

// One query under way. It gives a picker no way to the solver but these functions.
typedef struct Instances Instances;

TermStore *instances_terms(const Instances *instances);
// Adds the fact for a pick, and returns the body with the value in place.
Term instances_add(Instances *instances, Pick pick);
// In the solver's model. A quantified formula has the value of its atom.
int64_t instances_value(Instances *instances, Term term);

struct InstancePicker {
  // Returns the picker's state, which lives in the arena. It may add instances at once.
  void *(*begin)(Arena *arena, Instances *instances, const SmtQuery *query, uint64_t work_limit);
  // The instances so far have a model, which took `solver_work` to find. Adds some that it breaks,
  // or returns false to give up.
  bool (*refine)(void *state, uint64_t solver_work);
};

// As smt_prove, but never SMT_INVALID. The setting's work limit also bounds all rounds together.
SmtAnswer instances_prove(SmtSession *session, TermStore *terms, const InstancePicker *picker,
                          const SmtQuery *query, const SmtSetting *setting, bool *needed);
