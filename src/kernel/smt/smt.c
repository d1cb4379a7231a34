// Which settings to try, and in what order. No one setting suits all quantified goals.
#include "search/mbqi/instantiate.h"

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

// The work limit, the seed, how to instantiate, and whether with the older arithmetic.
static const Rung LADDER[] = {
    {SMT_EFFORT_GLANCE, {15000, 0, INSTANTIATE_BY_MODELS_AND_MATCHING, true}},
    {SMT_EFFORT_GLANCE, {400000, 0, INSTANTIATE_OUTSIDE, true}},
    {SMT_EFFORT_NORMAL, {400000, 1, INSTANTIATE_BY_MODELS_AND_MATCHING, false}},
    {SMT_EFFORT_NORMAL, {3000000, 2, INSTANTIATE_OUTSIDE, false}},
    {SMT_EFFORT_NORMAL, {400000, 3, INSTANTIATE_BY_MODELS, true}},
    {SMT_EFFORT_THOROUGH, {4000000, 4, INSTANTIATE_BY_MODELS_AND_MATCHING, true}},
    {SMT_EFFORT_THOROUGH, {10000000, 5, INSTANTIATE_OUTSIDE, true}},
    {SMT_EFFORT_THOROUGH, {4000000, 6, INSTANTIATE_BY_MODELS, false}},
    {SMT_EFFORT_THOROUGH, {8000000, 7, INSTANTIATE_BY_MODELS_AND_MATCHING, false}},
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

static SmtAnswer try_setting(const Smt *smt, const SmtQuery *query, const SmtSetting *setting,
                             bool *needed) {
  if (setting->instantiation == INSTANTIATE_OUTSIDE)
    return smt_refine(smt->session, smt->terms, query, setting, needed);
  return smt_session_check(smt->session, query, setting, needed);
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
      answer = try_setting(smt, query, &LADDER[i].setting, needed);
  return answer;
}
