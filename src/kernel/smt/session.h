// A Z3 context: terms translated into it, and single checks that end with the budget.
#pragma once

#include "kernel/smt/smt.h"

typedef enum {
  INSTANTIATE_OUTSIDE, // Z3 is given no quantifiers; see instances.h
  INSTANTIATE_BY_MODELS,
  INSTANTIATE_BY_MODELS_AND_MATCHING,
} Instantiation;

// One way to run the solver.
typedef struct {
  unsigned work_limit; // Z3's rlimit
  unsigned seed;
  Instantiation instantiation;
  bool uses_old_arithmetic; // the simplex solver, in place of the default
} SmtSetting;

// Belongs to one thread, and lives as long as the arena.
typedef struct SmtSession SmtSession;

SmtSession *smt_session_new(Arena *arena, TermStore *terms, Budget *budget);
// As smt_prove. After any error in Z3, every answer is SMT_UNKNOWN.
SmtAnswer smt_session_check(SmtSession *session, const SmtQuery *query, const SmtSetting *setting,
                            bool *needed);
// As smt_script.
const char *smt_session_script(SmtSession *session, Arena *arena, const SmtQuery *query,
                               const char *title);

// A check in steps, so that facts can be added between checks. Every opening is closed.
void smt_session_open(SmtSession *session, const SmtQuery *query, const SmtSetting *setting,
                      bool wants_core);
void smt_session_add(SmtSession *session, Term fact);
SmtAnswer smt_session_solve(SmtSession *session, bool *needed);
// After SMT_INVALID: the value of a term without quantifiers in the solver's model. Values of a
// sort without literals are numbered somehow, and so is whatever cannot be read.
int64_t smt_session_value(SmtSession *session, Term term);
// Z3's count of its work so far, in the units of a work limit.
uint64_t smt_session_work(SmtSession *session);
void smt_session_close(SmtSession *session);
