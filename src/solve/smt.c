// Which settings to try, and in what order. No one setting suits all quantified goals.
#include "solve/smt_session.h"

struct Smt {
  Arena *arena;
  TermStore *terms;
  Budget *budget;
  SmtSession *session; // made on first need
};

typedef struct {
  SmtEffort effort;
  SmtSetting setting;
} Rung;

// The work limit, the seed, E-matching, MBQI and the older arithmetic.
static const Rung LADDER[] = {
    {SMT_EFFORT_GLANCE, {150000, 0, true, true, true}},
    {SMT_EFFORT_NORMAL, {500000, 1, false, true, true}},
    {SMT_EFFORT_NORMAL, {1500000, 2, true, true, false}},
    {SMT_EFFORT_THOROUGH, {5000000, 3, false, true, false}},
    {SMT_EFFORT_THOROUGH, {5000000, 4, true, true, true}},
    {SMT_EFFORT_THOROUGH, {10000000, 5, false, true, true}},
    {SMT_EFFORT_THOROUGH, {10000000, 6, true, true, false}},
};

Smt *smt_new(Arena *arena, TermStore *terms, Budget *budget) {
  Smt *smt = NEW(arena, Smt);
  *smt = (Smt){.arena = arena, .terms = terms, .budget = budget};
  return smt;
}

static bool is_plainly_valid(Smt *smt, const SmtQuery *query) {
  if (query->goal == TERM_TRUE)
    return true;
  Term facts = term_and_all(smt->terms, query->facts.items, query->facts.count);
  return facts == TERM_FALSE || term_and(smt->terms, facts, query->goal) == facts;
}

static bool is_tried(const Rung *rung, SmtEffort effort) {
  return effort == SMT_EFFORT_THOROUGH ? rung->effort == effort : rung->effort <= effort;
}

SmtAnswer smt_prove(Smt *smt, const SmtQuery *query, SmtEffort effort, bool *needed) {
  if (is_plainly_valid(smt, query)) {
    for (size_t i = 0; needed && i < query->premises.count; i++)
      needed[i] = false;
    return SMT_VALID;
  }
  if (!smt->session)
    smt->session = smt_session_new(smt->arena, smt->terms, smt->budget);
  SmtAnswer answer = SMT_UNKNOWN;
  for (size_t i = 0; answer == SMT_UNKNOWN && i < COUNT_OF(LADDER); i++)
    if (is_tried(&LADDER[i], effort))
      answer = smt_session_check(smt->session, query, &LADDER[i].setting, needed);
  return answer;
}
