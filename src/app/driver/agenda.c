#include "app/driver/agenda.h"

#include <math.h>

#include "app/driver/claims.h"
#include "app/driver/lemmas.h"
#include "app/driver/properties.h"
#include "base/parameters.h"
#include "kernel/model/inspect.h"

enum {
  ALONE_GROWTH = 5,      // of the effort from the first round to the second
  SECONDS_AN_EFFORT = 2, // at most, where an attempt must not hold up the answer
  LEAST_EFFORT_PART = 8, // one optional property gets at least this part of their effort
  OPTIONAL_PART = 8,     // all together get at most this part of the --timeout
};

typedef struct {
  Run *run;
  const AgendaRules *rules;
  Result base;       // the run's result before any attempt
  Result **outcomes; // beside the results: the attempt that explains each, or NULL
  Result *first, *violation;
  Result *proof;   // the latest
  Result *further; // the latest of those that build on a proof by contracts
  ExprList lemmas; // of the latest of those two
  ExprList leads;  // from attempts that failed; probably inductive
} Agenda;

static PropertyResult *entry_at(const Agenda *agenda, size_t index) {
  return &agenda->base.results.items[index];
}

static int badness(ViaductVerdict verdict) {
  static const int RANKS[] = {
      [VIADUCT_PROVED] = 0,   [VIADUCT_FINITE] = 1,         [VIADUCT_UNKNOWN] = 2,
      [VIADUCT_ERROR] = 4,    [VIADUCT_NOT_INDUCTIVE] = 3,  [VIADUCT_VACUOUS] = 5,
      [VIADUCT_VIOLATED] = 6, [VIADUCT_CONTRACT_BROKEN] = 5};
  return RANKS[verdict];
}

// An open step with a counterexample says most. Without one, it may be just where time ran out.
static int helpfulness(const Result *result) {
  return !result->open ? 0 : result->open->states ? 2 : 1;
}

static size_t lemma_count(const Result *result) {
  size_t count = 0;
  for (size_t i = 0; i < result->contracts.count; i++)
    count += result->contracts.items[i].lemmas.count;
  return count;
}

// Of two attempts with the same verdict, whether the first leaves the user less to go on from.
static bool says_less(const Result *result, const Result *other) {
  if (result->verdict != VIADUCT_UNKNOWN)
    return false;
  return helpfulness(result) != helpfulness(other) ? helpfulness(result) < helpfulness(other)
                                                   : lemma_count(result) < lemma_count(other);
}

// NULL if no attempt explains the verdict, since a required property has had none.
static const Result *worst_outcome(const Agenda *agenda) {
  if (agenda->violation || !agenda->first)
    return agenda->violation;
  const Result *worst = NULL;
  bool is_unexplained = false;
  for (size_t i = 0; i < agenda->base.results.count; i++) {
    const Result *outcome = agenda->outcomes[i];
    if (!entry_at(agenda, i)->is_required || entry_at(agenda, i)->verdict == VIADUCT_PROVED)
      continue;
    is_unexplained |= !outcome;
    if (outcome && (!worst || badness(outcome->verdict) > badness(worst->verdict) ||
                    (outcome->verdict == worst->verdict && says_less(worst, outcome))))
      worst = outcome;
  }
  // A plan's contracts may fail with no property among the goals.
  if (!worst)
    worst = agenda->proof ? agenda->proof : agenda->first;
  return is_unexplained && badness(worst->verdict) < badness(VIADUCT_UNKNOWN) ? NULL : worst;
}

// What was proved keeps its assumptions and warnings, whatever the verdict of the whole.
static void add_proof(Arena *arena, Result *top, const Result *proof) {
  for (size_t i = 0; proof && i < proof->assumptions.count; i++)
    if (!string_list_has(&top->assumptions, proof->assumptions.items[i]))
      vec_push(arena, &top->assumptions, proof->assumptions.items[i]);
  if (proof)
    diagnostics_merge(&top->diagnostics, &proof->diagnostics);
}

static bool is_by_contracts(const Result *result) {
  return result && result->contracts.items[0].contract->declaration;
}

// An attempt that failed may have come before the proof of other properties.
static void show_proved_lemmas(const Agenda *agenda, Result *top) {
  Arena *arena = agenda->run->work.arena;
  if (top->verdict != VIADUCT_UNKNOWN || top->certificate || top->contracts.count != 1 ||
      is_by_contracts(top) || !agenda->proof || is_by_contracts(agenda->proof))
    return;
  ContractResult *entry = top->contracts.items;
  ExprList all = {0}, inductive = lemmas_formulas(arena, &entry->lemmas, entry->proved_count);
  ExprList own = lemmas_formulas(arena, &entry->lemmas, entry->lemmas.count);
  vec_append(arena, &all, &agenda->lemmas);
  entry->certified_count = all.count;
  expr_list_join(arena, &all, &inductive);
  entry->proved_count = all.count;
  expr_list_join(arena, &all, &own);
  entry->lemmas = lemmas_from(arena, &all);
}

static void publish(const Agenda *agenda) {
  Arena *arena = agenda->run->work.arena;
  const Result *shown = worst_outcome(agenda);
  Result base = result_copy(arena, &agenda->base), *top = agenda->run->result;
  *top = shown ? result_copy(arena, shown) : base;
  top->verdict = shown ? shown->verdict : VIADUCT_UNKNOWN;
  top->diagnostics = base.diagnostics;
  top->options = base.options;
  top->statistics = base.statistics;
  top->caveat = base.caveat;
  top->results = base.results;
  top->further = agenda->further;
  if (shown)
    diagnostics_merge(&top->diagnostics, &shown->diagnostics);
  show_proved_lemmas(agenda, top);
  add_proof(arena, top, agenda->proof);
  add_proof(arena, top, agenda->further);
  run_checkpoint(agenda->run);
}

static ExprList lemmas_of(Arena *arena, const Result *result) {
  ExprList formulas = {0};
  for (size_t i = 0; i < result->contracts.count; i++) {
    const ContractResult *entry = &result->contracts.items[i];
    ExprList own = lemmas_formulas(arena, &entry->lemmas, entry->proved_count);
    vec_append(arena, &formulas, &own);
  }
  return formulas;
}

static void take_proof(Agenda *agenda, const Attempt *attempt, Result *result) {
  const Result *before = agenda->proof;
  if (before && !is_by_contracts(before) && !is_by_contracts(result))
    result->contracts.items[0].is_reused |=
        before->contracts.items[0].is_reused &&
        before->contracts.items[0].lemmas.count == result->contracts.items[0].lemmas.count;
  if (attempt->role == ATTEMPT_FURTHER && is_by_contracts(before))
    agenda->further = result;
  else
    agenda->proof = result;
  agenda->lemmas = lemmas_of(agenda->run->work.arena, result);
  for (size_t i = 0; i < attempt->goals.count; i++)
    entry_at(agenda, attempt->goals.items[i])->verdict = VIADUCT_PROVED;
}

static void take_violation(Agenda *agenda, Result *result) {
  agenda->violation = agenda->violation ? agenda->violation : result;
  for (size_t i = 0; i < agenda->base.results.count; i++)
    if (strcmp(entry_at(agenda, i)->property->name, result->broken) == 0)
      entry_at(agenda, i)->verdict = VIADUCT_VIOLATED;
}

// An earlier attempt may have stopped at a lemma that has been proved since.
static bool is_outdated(const Agenda *agenda, const Result *earlier) {
  return earlier->open && earlier->open->conjunct &&
         expr_list_find(&agenda->lemmas, earlier->open->conjunct) < agenda->lemmas.count;
}

static bool explains_better(const Agenda *agenda, const Result *result, const Result *earlier) {
  if (!earlier || result->verdict != VIADUCT_UNKNOWN)
    return true;
  return earlier->verdict != VIADUCT_FINITE &&
         (is_outdated(agenda, earlier) || helpfulness(result) == 2 || !says_less(result, earlier));
}

static void take_failure(Agenda *agenda, const Attempt *attempt, Result *result) {
  Arena *arena = agenda->run->work.arena;
  if (result->contracts.count == 1 && !is_by_contracts(result)) {
    ExprList leads = lemmas_of(arena, result);
    expr_list_join(arena, &agenda->leads, &leads);
  }
  for (size_t i = 0; i < attempt->goals.count; i++) {
    size_t goal = attempt->goals.items[i];
    PropertyResult *entry = entry_at(agenda, goal);
    if (entry->verdict == VIADUCT_PROVED ||
        !explains_better(agenda, result, agenda->outcomes[goal]))
      continue;
    agenda->outcomes[goal] = result;
    entry->verdict =
        entry->is_required || result->verdict == VIADUCT_FINITE ? result->verdict : VIADUCT_UNKNOWN;
    entry->reason = result->diagnostics.errors.count ? result->diagnostics.errors.items[0].message
                    : entry->is_required || entry->verdict == VIADUCT_FINITE
                        ? NULL
                        : "a short try found no proof";
  }
}

static bool is_capped(const Result *result) {
  return result->verdict == VIADUCT_FINITE && result->certificate && result->certificate->seal;
}

// The attempt's goals join those that are proved. After a proof by contracts, the plan is that
// proof's, since the lemmas speak of its fluents.
static Result *try_goals(Agenda *agenda, Attempt attempt, const IndexList *goals) {
  Run *run = agenda->run;
  Arena *arena = run->work.arena;
  attempt.way = agenda->rules->way;
  for (size_t i = 0; i < agenda->base.results.count; i++)
    if (entry_at(agenda, i)->verdict == VIADUCT_PROVED)
      vec_push(arena, &attempt.goals, i);
  vec_append(arena, &attempt.goals, goals);
  vec_append(arena, &attempt.given, &agenda->lemmas);
  expr_list_join(arena, &attempt.given, &agenda->leads);
  const Plan *plan = run->plan;
  if (attempt.role == ATTEMPT_FURTHER && is_by_contracts(agenda->proof))
    run->plan = agenda->proof->composition->plan;
  Result *result = attempt_make(run, &attempt);
  run->plan = plan;
  if (result->verdict == VIADUCT_FINITE && !is_capped(result))
    claims_confirm_finite(&run->work, result);
  agenda->first = agenda->first ? agenda->first : result;
  if (result->verdict == VIADUCT_PROVED)
    take_proof(agenda, &attempt, result);
  else if (result->verdict == VIADUCT_VIOLATED)
    take_violation(agenda, result);
  else
    take_failure(agenda, &attempt, result);
  publish(agenda);
  return result;
}

static size_t size_of(const Property *property) {
  size_t size = 0;
  const FormulaList *lists[] = {&property->initial, &property->always, &property->steps};
  for (size_t k = 0; k < COUNT_OF(lists); k++)
    for (size_t i = 0; i < lists[k]->count; i++) {
      const Expr *expr = lists[k]->items[i].expr;
      size += expr_size(expr->kind == EXPR_CALL ? expr->definition->body : expr);
    }
  return size;
}

// One that only gives the variables' types is the likeliest to be easy, and the others need it.
static size_t difficulty(const Property *property) {
  bool has_quantifier = property->steps.count > 0;
  for (size_t i = 0; i < property->always.count; i++)
    has_quantifier |= expr_find_kind(property->always.items[i].expr, EXPR_FORALL) ||
                      expr_find_kind(property->always.items[i].expr, EXPR_EXISTS);
  return has_quantifier ? size_of(property) : 0;
}

static bool is_open(const Agenda *agenda, size_t index) {
  const PropertyResult *entry = entry_at(agenda, index);
  const Result *outcome = agenda->outcomes[index];
  bool is_final_alone = outcome && outcome != agenda->first &&
                        outcome->verdict != VIADUCT_UNKNOWN &&
                        outcome->properties.count + outcome->steps.count == 1;
  return entry->verdict != VIADUCT_PROVED && entry->verdict != VIADUCT_VIOLATED &&
         !entry->property->is_unstated && !is_final_alone && !(outcome && is_capped(outcome));
}

// Easiest first.
static IndexList open_goals(const Agenda *agenda, bool required, bool optional) {
  IndexList goals = {0};
  for (size_t i = 0; i < agenda->base.results.count; i++) {
    if (!is_open(agenda, i) || !(entry_at(agenda, i)->is_required ? required : optional))
      continue;
    size_t at = goals.count, own = difficulty(entry_at(agenda, i)->property);
    vec_push(agenda->run->work.arena, &goals, i);
    for (; at && difficulty(entry_at(agenda, goals.items[at - 1])->property) > own; at--)
      goals.items[at] = goals.items[at - 1];
    goals.items[at] = i;
  }
  return goals;
}

static bool has_time(const Agenda *agenda, double deadline) {
  return !budget_spent(agenda->run->work.budget) && !allowance_is_spent(agenda->run->allowance) &&
         (deadline == 0 || clock_seconds() < deadline);
}

// The end of this share of the time that is left; 0 if there is no limit.
static double share_until(double deadline, double share) {
  double now = clock_seconds();
  return deadline > 0 ? now + share * fmax(deadline - now, 0) : 0;
}

// With an `effort` of 0, the goals share the time that is left.
static void try_each(Agenda *agenda, AttemptRole role, const IndexList *goals, Effort effort,
                     double deadline) {
  for (size_t i = 0; i < goals->count && has_time(agenda, deadline); i++) {
    if (agenda->violation && role != ATTEMPT_FURTHER)
      return;
    size_t left = goals->count - i;
    double share = left == 1 ? 1 : effort > 0 ? 0.5 : 1 / (double)left;
    Attempt attempt = {.role = role, .effort = effort, .deadline = share_until(deadline, share)};
    try_goals(agenda, attempt, &(IndexList){&goals->items[i], 1, 1});
  }
}

static void separate_required(Agenda *agenda, AttemptRole role) {
  const Run *run = agenda->run;
  Effort efforts[] = {TUNED(&run->work, ALONE_EFFORT),
                      ALONE_GROWTH * TUNED(&run->work, ALONE_EFFORT), 0};
  bool is_check = run->result->command == VIADUCT_CHECK;
  size_t rounds = is_check || agenda->first->verdict != VIADUCT_UNKNOWN ? 1 : COUNT_OF(efforts);
  for (size_t round = 0; round < rounds && !agenda->violation; round++) {
    IndexList goals = open_goals(agenda, true, false);
    // A lone goal that is left gets all there is.
    round = goals.count == 1 && rounds > 1 ? rounds - 1 : round;
    // With no --timeout, the first attempt has had the full effort. It is worth another only if
    // there is more to start from.
    if (efforts[round] == 0 && run->search_deadline == 0 && !agenda->proof)
      return;
    try_each(agenda, role, &goals, efforts[round], run->search_deadline);
  }
}

static void try_the_rest(Agenda *agenda) {
  const Run *run = agenda->run;
  Effort effort = fmax(TUNED(&run->work, OPTIONAL_EFFORT),
                       TUNED(&run->work, OPTIONAL_SHARE) * run->options->timeout);
  effort /= agenda->violation ? 4 : 1;
  double seconds = SECONDS_AN_EFFORT * effort, timeout = run->options->timeout;
  double deadline =
      clock_seconds() + (timeout > 0 ? fmin(seconds, timeout / OPTIONAL_PART) : seconds);
  // If the required properties used up the search's time, these get some of what was kept back.
  double limit = budget_deadline(run->work.budget);
  if (limit > 0 && run->search_deadline > 0)
    deadline = fmin(deadline, run->search_deadline + (limit - run->search_deadline) / 3);
  IndexList goals = open_goals(agenda, agenda->violation != NULL, true);
  if (effort == 0 || !has_time(agenda, deadline))
    return;
  if (goals.count > 1)
    try_goals(agenda,
              (Attempt){.role = ATTEMPT_FURTHER,
                        .effort = effort / 2,
                        .deadline = share_until(deadline, 0.5)},
              &goals);
  size_t parts = goals.count > 1 ? 2 * goals.count : 1;
  goals = open_goals(agenda, agenda->violation != NULL, true);
  try_each(agenda, ATTEMPT_FURTHER, &goals, effort / fmin((double)parts, LEAST_EFFORT_PART),
           deadline);
}

// Whether the trouble may lie with just some of the goals.
static bool may_be_partial(const Result *result) {
  switch (result->verdict) {
  case VIADUCT_UNKNOWN: return true;
  case VIADUCT_FINITE: return !is_capped(result);
  case VIADUCT_ERROR: return result_exit_code(result) == FAULT_UNSUPPORTED;
  case VIADUCT_NOT_INDUCTIVE:
    return result->open->condition == CONDITION_GUARANTEE || result->steps.count;
  default: return false;
  }
}

static bool speaks_of_steps(const Property *property) {
  return property->steps.count || property->initial.count;
}

static void watch_optional(Agenda *agenda) {
  Run *run = agenda->run;
  for (size_t i = 0; i < agenda->base.results.count; i++) {
    const Property *property = entry_at(agenda, i)->property;
    if (!entry_at(agenda, i)->is_required ||
        (agenda->rules->defers_steps && speaks_of_steps(property)))
      property_split(run->work.arena, property, &run->watched_invariants, &run->watched_steps);
    if (property->is_unstated)
      entry_at(agenda, i)->reason = "it lies inside a recursion, so only `explore` checks it";
  }
}

static const Result *try_required(Agenda *agenda) {
  const Run *run = agenda->run;
  const AgendaRules *rules = agenda->rules;
  IndexList now = {0}, later = {0};
  for (size_t i = 0; i < agenda->base.results.count; i++) {
    const Property *property = entry_at(agenda, i)->property;
    bool is_deferred = rules->defers_steps && speaks_of_steps(property);
    if (entry_at(agenda, i)->is_required)
      vec_push(run->work.arena, is_deferred ? &later : &now, i);
  }
  bool separates = rules->may_separate && now.count > 1;
  double share = separates ? TUNED(&run->work, TOGETHER_SHARE) : 1;
  const Result *first = try_goals(
      agenda,
      (Attempt){.role = ATTEMPT_FIRST, .deadline = share_until(run->search_deadline, share)}, &now);
  if (separates && may_be_partial(first))
    separate_required(agenda, ATTEMPT_ALONE);
  if (later.count && agenda->proof)
    try_each(agenda, ATTEMPT_FURTHER, &later, 0, run->search_deadline);
  return first;
}

// One contract settles no property, though a violation of a required one is still reported.
static void try_one_contract(Agenda *agenda) {
  Attempt attempt = {agenda->rules->way, .role = ATTEMPT_FIRST};
  for (size_t i = 0; i < agenda->base.results.count; i++)
    if (entry_at(agenda, i)->is_required && !speaks_of_steps(entry_at(agenda, i)->property))
      vec_push(agenda->run->work.arena, &attempt.goals, i);
  agenda->first = attempt_make(agenda->run, &attempt);
  if (agenda->first->verdict == VIADUCT_FINITE && !is_capped(agenda->first))
    claims_confirm_finite(&agenda->run->work, agenda->first);
  agenda->base.results.count = 0;
  publish(agenda);
}

void agenda_run(Run *run, const AgendaRules *rules) {
  Arena *arena = run->work.arena;
  Agenda agenda = {run, rules, result_copy(arena, run->result),
                   .outcomes = NEW_ARRAY(arena, Result *, run->result->results.count)};
  if (run->options->contract) {
    try_one_contract(&agenda);
    return;
  }
  watch_optional(&agenda);
  const Result *first = try_required(&agenda);
  bool is_sound_system = agenda.proof || first->verdict == VIADUCT_VIOLATED ||
                         (run->result->command == VIADUCT_PROVE && rules->may_separate &&
                          (first->verdict == VIADUCT_UNKNOWN || first->verdict == VIADUCT_FINITE));
  if (is_sound_system)
    try_the_rest(&agenda);
}
