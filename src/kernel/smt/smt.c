// Which settings to try, and in what order. No one setting suits all quantified goals.
#include "base/statistics.h"
#include "base/table.h"
#include "kernel/smt/cases.h"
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
  size_t cases; // that it may try, if it splits the query; the setting is for those that stay whole
} Rung;

// The work limit, the seed, how to instantiate, and whether with the older arithmetic.
static const Rung LADDER[] = {
    {SMT_EFFORT_GLIMPSE, {5000, 0, INSTANTIATE_BY_MODELS_AND_MATCHING, true}, 0},
    {SMT_EFFORT_GLANCE, {120000, 0, INSTANTIATE_OUTSIDE, true}, 0},
    {SMT_EFFORT_GLANCE, {15000, 0, INSTANTIATE_BY_MODELS_AND_MATCHING, true}, 0},
    {SMT_EFFORT_GLANCE, {400000, 1, INSTANTIATE_OUTSIDE, true}, 0},
    {SMT_EFFORT_CASES, {1200000, 4, INSTANTIATE_OUTSIDE, false}, 80},
    {SMT_EFFORT_NORMAL, {3500000, 3, INSTANTIATE_OUTSIDE, true}, 0},
    {SMT_EFFORT_NORMAL, {400000, 1, INSTANTIATE_BY_MODELS_AND_MATCHING, false}, 0},
    {SMT_EFFORT_NORMAL, {1200000, 2, INSTANTIATE_OUTSIDE, true}, 0},
    {SMT_EFFORT_NORMAL, {400000, 3, INSTANTIATE_BY_MODELS, true}, 0},
    {SMT_EFFORT_THOROUGH, {6000000, 5, INSTANTIATE_OUTSIDE, true}, 400},
    {SMT_EFFORT_THOROUGH, {12000000, 7, INSTANTIATE_OUTSIDE, true}, 0},
    {SMT_EFFORT_THOROUGH, {4000000, 4, INSTANTIATE_BY_MODELS_AND_MATCHING, true}, 0},
    {SMT_EFFORT_THOROUGH, {10000000, 8, INSTANTIATE_OUTSIDE, false}, 0},
    {SMT_EFFORT_THOROUGH, {4000000, 6, INSTANTIATE_BY_MODELS, false}, 0},
    {SMT_EFFORT_THOROUGH, {10000000, 6, INSTANTIATE_OUTSIDE, false}, 400},
    {SMT_EFFORT_THOROUGH, {8000000, 7, INSTANTIATE_BY_MODELS_AND_MATCHING, false}, 0},
};

enum {
  WORK_ON_A_LOST_CAUSE = 200000
}; // once the picker has run out of instances

static const SmtSetting FOR_A_CASE = {200000, 0, INSTANTIATE_OUTSIDE, true};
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

static bool is_tried(const Rung *rung, SmtEffort effort) {
  return rung->effort == effort ||
         (effort == SMT_EFFORT_NORMAL &&
          (rung->effort == SMT_EFFORT_GLANCE || rung->effort == SMT_EFFORT_CASES));
}

// One rung's proof of a query, perhaps case by case.
typedef struct {
  Smt *smt;
  Arena *arena;
  const Rung *rung;
  size_t cases; // tried so far
  bool *needed; // by any case; or NULL
  TermList lemmas;
} Attempt;

static bool proves_whole(Attempt *attempt, const SmtQuery *query, const SmtSetting *setting) {
  Smt *smt = attempt->smt;
  bool *needed =
      attempt->needed ? NEW_ARRAY(attempt->arena, bool, query->premises.count + 1) : NULL;
  SmtAnswer answer = instances_prove(session_of(smt), smt->terms, smt->picker, query, setting,
                                     needed, &attempt->lemmas);
  smt->seems_invalid = answer == SMT_INVALID;
  for (size_t i = 0; needed && i < query->premises.count; i++)
    attempt->needed[i] |= needed[i];
  return answer == SMT_VALID;
}

static bool proves_by_cases(Attempt *attempt, const SmtQuery *query) {
  Smt *smt = attempt->smt;
  SmtQueryList cases = attempt->cases < attempt->rung->cases
                           ? smt_cases(attempt->arena, smt->terms, query)
                           : (SmtQueryList){0};
  if (!cases.count)
    return proves_whole(attempt, query, &attempt->rung->setting);
  for (const SmtQuery *own = cases.items; own < cases.items + cases.count; own++) {
    if (is_plainly_valid(smt, own))
      continue;
    attempt->cases++;
    if (!proves_whole(attempt, own, &FOR_A_CASE) &&
        (smt->seems_invalid || budget_spent(smt->budget) || !proves_by_cases(attempt, own)))
      return false;
  }
  return true;
}

static void take_proof(Smt *smt, const SmtQuery *query, const Attempt *attempt, bool *needed) {
  for (size_t i = 0; needed && i < query->premises.count; i++)
    needed[i] = attempt->needed && attempt->needed[i];
  smt->lemmas.count = 0;
  vec_append(smt->arena, &smt->lemmas, &attempt->lemmas);
}

static SmtAnswer try_picker(Smt *smt, const SmtQuery *query, const Rung *rung, bool *needed) {
  Attempt attempt = {smt, arena_new(), .rung = rung};
  attempt.needed = needed ? NEW_ARRAY(attempt.arena, bool, query->premises.count + 1) : NULL;
  bool is_proved = proves_by_cases(&attempt, query);
  if (is_proved)
    take_proof(smt, query, &attempt, needed);
  vec_free(&attempt.lemmas);
  arena_free(attempt.arena);
  return is_proved ? SMT_VALID : SMT_UNKNOWN;
}

static bool has_nonlinear(const TermStore *terms, Table *seen, const Term *all, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const TermNode *node = term_node(terms, all[i]);
    uint64_t unused;
    if (!node->count || table_get(seen, all[i], &unused))
      continue;
    table_add(seen, all[i], 0);
    if (term_is_nonlinear(terms, node) || has_nonlinear(terms, seen, node->args, node->count))
      return true;
  }
  return false;
}

// On such a query Z3's newer arithmetic can run for minutes within any work limit.
static bool is_nonlinear(const TermStore *terms, const SmtQuery *query) {
  Table seen = {0};
  bool is_found = has_nonlinear(terms, &seen, &query->goal, 1) ||
                  has_nonlinear(terms, &seen, query->facts.items, query->facts.count) ||
                  has_nonlinear(terms, &seen, query->premises.items, query->premises.count);
  table_free(&seen);
  return is_found;
}

static SmtAnswer try_rung(Smt *smt, const SmtQuery *query, const Rung *rung, bool *needed) {
  bool is_outside = rung->setting.instantiation == INSTANTIATE_OUTSIDE;
  if (is_outside && smt->picker)
    return smt->seems_invalid ? SMT_UNKNOWN : try_picker(smt, query, rung, needed);
  SmtSetting setting = is_outside ? WITHOUT_PICKER : rung->setting;
  setting.uses_old_arithmetic = setting.uses_old_arithmetic || is_nonlinear(smt->terms, query);
  if (smt->seems_invalid && setting.work_limit > WORK_ON_A_LOST_CAUSE)
    setting.work_limit = WORK_ON_A_LOST_CAUSE;
  SmtAnswer answer = smt_session_check(session_of(smt), query, &setting, needed);
  if (answer == SMT_VALID)
    smt->lemmas.count = 0;
  return answer;
}

SmtAnswer smt_prove(Smt *smt, const SmtQuery *query, SmtEffort effort, bool *needed) {
  smt->seems_invalid = false;
  if (is_plainly_valid(smt, query)) {
    take_proof(smt, query, &(Attempt){0}, needed);
    return SMT_VALID;
  }
  SmtAnswer answer = SMT_UNKNOWN;
  for (size_t i = 0; answer == SMT_UNKNOWN && i < COUNT_OF(LADDER); i++)
    if (is_tried(&LADDER[i], effort))
      answer = try_rung(smt, query, &LADDER[i], needed);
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
