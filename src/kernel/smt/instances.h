// Quantifiers instantiated with the query's own terms, while Z3 decides only what is left.
//
// Z3's own instantiation tends to try numbers where a proof needs terms, such as the ballot of some
// message. Here each quantified formula is an opaque atom to Z3, and facts are added that tie it to
// its instances. Those facts are true whatever terms are picked, so the picking needs no trust.
#pragma once

#include "base/table.h"
#include "kernel/smt/session.h"

// A quantified formula with one value for its variable.
typedef struct {
  Term quantifier;
  Term value; // NO_TERM for a witness: a new constant for which the body settles the quantifier
} Pick;

// The caller solves and closes the session's query.
typedef struct {
  TermStore *terms;
  SmtSession *session;
  Table images; // by Term: it, with a Boolean variable for each quantified formula
} Instances;

Instances *instances_open(Arena *arena, TermStore *terms, SmtSession *session,
                          const SmtQuery *query, const SmtSetting *setting, bool wants_core);
// Adds the fact for a pick, and returns the body with the value in place.
Term instances_add(Instances *instances, Pick pick);
// In the solver's model. A quantified formula has the value of its atom.
int64_t instances_value(Instances *instances, Term term);
