// Validity of first-order formulas for all interpretations, decided by Z3.
#pragma once

#include "base/work.h"
#include "kernel/term/term.h"

typedef enum {
  SMT_VALID,
  SMT_INVALID, // the solver has a model, perhaps an infinite one, of the premises without the goal
  SMT_UNKNOWN, // out of effort, out of budget, or a solver error
} SmtAnswer;

// Do the facts and premises imply the goal? A free variable stands for any one value. To ask
// whether they contradict each other, make the goal TERM_FALSE.
typedef struct {
  TermList facts;
  TermList premises; // like facts, but an answer can say which of them it needed
  Term goal;
} SmtQuery;

// How hard to try. Work is counted, not timed, so answers repeat.
typedef enum {
  SMT_EFFORT_GLANCE,   // some tens of milliseconds: enough for most valid queries
  SMT_EFFORT_NORMAL,   // several settings, a second or so in all
  SMT_EFFORT_THOROUGH, // more settings and seeds, some tens of seconds; it skips the quicker tries
  SMT_EFFORT_GLIMPSE,  // less than a glance: for a query that is expected to be invalid
  SMT_EFFORT_CASES, // the part of the normal effort that most often succeeds where a glance has not
} SmtEffort;

// Belongs to one thread, and lives as long as the arena. Making one takes milliseconds, so keep it.
typedef struct Smt Smt;

// The store may grow afterwards, and queries add terms to it. A query ends soon after the budget.
Smt *smt_new(Arena *arena, TermStore *terms, Budget *budget);
// Chooses instances of quantifiers; see instances.h. Without one, only Z3 does.
typedef struct InstancePicker InstancePicker;
// Either may be NULL.
void smt_equip(Smt *smt, const InstancePicker *picker, Statistics *statistics);
// If the answer is SMT_VALID, and only then, needed[i] is set to whether the proof used premise i.
// That set is enough, and usually small. `needed` may be NULL.
SmtAnswer smt_prove(Smt *smt, const SmtQuery *query, SmtEffort effort, bool *needed);
// After SMT_UNKNOWN: whether the picker ran out of instances, not of effort. The query is then most
// likely false, and more effort is wasted on it.
bool smt_seems_invalid(const Smt *smt);
// The facts on sums that the last valid query was given, beside its own.
const TermList *smt_lemmas(const Smt *smt);

// The query as Z3 is given it, as a stand-alone SMT-LIB 2 script that is unsat if the query is
// valid. `title` becomes a comment. NULL if the budget is spent, or Z3 has failed.
const char *smt_script(Smt *smt, Arena *arena, const SmtQuery *query, const char *title);
