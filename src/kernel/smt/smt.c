// Which settings to try, and in what order. No one setting suits all quantified goals.
#include "base/statistics.h"
#include "kernel/smt/instances.h"

struct Smt {
  Arena *arena;
  TermStore *terms;
  Budget *budget;
  const InstancePicker *picker;
  Statistics *statistics;
  SmtSession *session; // made on first need
  TermList lemmas;     // of the last valid query
  bool seems_invalid;  // the last query
};

typedef struct {
  SmtEffort effort;
  SmtSetting setting;
} Rung;

// The work limit, the seed, how to instantiate, and whether with the older arithmetic.
static const Rung LADDER[] = {
    {SMT_EFFORT_GLIMPSE, {5000, 0, INSTANTIATE_BY_MODELS_AND_MATCHING, true}},
    {SMT_EFFORT_GLANCE, {120000, 0, INSTANTIATE_OUTSIDE, true}},
    {SMT_EFFORT_GLANCE, {15000, 0, INSTANTIATE_BY_MODELS_AND_MATCHING, true}},
    {SMT_EFFORT_GLANCE, {400000, 1, INSTANTIATE_OUTSIDE, true}},
    {SMT_EFFORT_NORMAL, {1200000, 3, INSTANTIATE_OUTSIDE, false}},
    {SMT_EFFORT_NORMAL, {400000, 1, INSTANTIATE_BY_MODELS_AND_MATCHING, false}},
    {SMT_EFFORT_NORMAL, {2000000, 2, INSTANTIATE_OUTSIDE, true}},
    {SMT_EFFORT_NORMAL, {400000, 3, INSTANTIATE_BY_MODELS, true}},
    {SMT_EFFORT_THOROUGH, {6000000, 6, INSTANTIATE_OUTSIDE, false}},
    {SMT_EFFORT_THOROUGH, {4000000, 4, INSTANTIATE_BY_MODELS_AND_MATCHING, true}},
    {SMT_EFFORT_THOROUGH, {10000000, 4, INSTANTIATE_OUTSIDE, true}},
    {SMT_EFFORT_THOROUGH, {4000000, 6, INSTANTIATE_BY_MODELS, false}},
    {SMT_EFFORT_THOROUGH, {10000000, 5, INSTANTIATE_OUTSIDE, false}},
    {SMT_EFFORT_THOROUGH, {8000000, 7, INSTANTIATE_BY_MODELS_AND_MATCHING, false}},
};

static const SmtSetting WITHOUT_PICKER = {400000, 0, INSTANTIATE_BY_MODELS_AND_MATCHING, false};

Smt *smt_new(Arena *arena, TermStore *terms, Budget *budget) {
  Smt *smt = NEW(arena, Smt);
  *smt = (Smt){.arena = arena, .terms = terms, .budget = budget};
  return smt;
}

void smt_equip(Smt *smt, const InstancePicker *picker, Statistics *statistics) {
  smt->picker = picker;
  smt->statistics = statistics;
}

static SmtSession *session_of(Smt *smt) {
  if (!smt->session)
    smt->session = smt_session_new(smt->arena, smt->terms, smt->budget);
  return smt->session;
}

static bool is_plainly_valid(Smt *smt, const SmtQuery *query) {
  if (query->goal == TERM_TRUE)
    return true;
  Term facts = term_and_all(smt->terms, query->facts.items, query->facts.count);
  return facts == TERM_FALSE || term_and(smt->terms, facts, query->goal) == facts;
}

static bool is_tried(const Smt *smt, const Rung *rung, SmtEffort effort) {
  if (effort == SMT_EFFORT_THOROUGH && smt->seems_invalid)
    return false;
  return rung->effort == effort ||
         (rung->effort == SMT_EFFORT_GLANCE && effort == SMT_EFFORT_NORMAL);
}

static SmtAnswer try_setting(Smt *smt, const SmtQuery *query, const SmtSetting *setting,
                             bool *needed, TermList *lemmas) {
  if (setting->instantiation != INSTANTIATE_OUTSIDE)
    return smt_session_check(session_of(smt), query, setting, needed);
  if (!smt->picker)
    return smt_session_check(session_of(smt), query, &WITHOUT_PICKER, needed);
  if (smt->seems_invalid)
    return SMT_UNKNOWN;
  SmtAnswer answer =
      instances_prove(session_of(smt), smt->terms, smt->picker, query, setting, needed, lemmas);
  smt->seems_invalid = answer == SMT_INVALID;
  return answer == SMT_VALID ? SMT_VALID : SMT_UNKNOWN;
}

SmtAnswer smt_prove(Smt *smt, const SmtQuery *query, SmtEffort effort, bool *needed) {
  smt->seems_invalid = false;
  if (is_plainly_valid(smt, query)) {
    for (size_t i = 0; needed && i < query->premises.count; i++)
      needed[i] = false;
    smt->lemmas.count = 0;
    return SMT_VALID;
  }
  SmtAnswer answer = SMT_UNKNOWN;
  TermList lemmas = {0};
  for (size_t i = 0; answer == SMT_UNKNOWN && i < COUNT_OF(LADDER); i++)
    if (is_tried(smt, &LADDER[i], effort))
      answer = try_setting(smt, query, &LADDER[i].setting, needed, &lemmas);
  if (answer == SMT_VALID)
    smt->lemmas.count = 0;
  vec_append(smt->arena, &smt->lemmas, &lemmas);
  vec_free(&lemmas);
  statistics_count(smt->statistics, COUNTER_SMT_QUERIES, 1);
  statistics_count(smt->statistics, COUNTER_SMT_UNKNOWN, answer == SMT_UNKNOWN);
  return answer;
}

bool smt_seems_invalid(const Smt *smt) {
  return smt->seems_invalid;
}

const TermList *smt_lemmas(const Smt *smt) {
  return &smt->lemmas;
}

const char *smt_script(Smt *smt, Arena *arena, const SmtQuery *query, const char *title) {
  return smt_session_script(session_of(smt), arena, query, title);
}
