// A Z3 context: terms translated into it, and single checks that end with the budget.
#pragma once

#include "solve/smt.h"

// One way to run the solver.
typedef struct {
  unsigned work_limit; // Z3's rlimit
  unsigned seed;
  bool uses_matching, uses_models; // to instantiate quantifiers: E-matching, and MBQI
  bool uses_old_arithmetic;        // the simplex solver, in place of the default
} SmtSetting;

// Belongs to one thread, and lives as long as the arena.
typedef struct SmtSession SmtSession;

SmtSession *smt_session_new(Arena *arena, TermStore *terms, Budget *budget);
// As smt_prove. After any error in Z3, every answer is SMT_UNKNOWN.
SmtAnswer smt_session_check(SmtSession *session, const SmtQuery *query, const SmtSetting *setting,
                            bool *needed);
