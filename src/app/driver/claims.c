#include "app/driver/claims.h"

#include <math.h>

#include "app/driver/local_proof.h"
#include "kernel/model/inspect.h"
#include "search/check/evaluator_walk.h"
#include "search/check/spelling.h"
#include "search/finite/small_instances.h"

enum {
  MOST_INSTANCES = 3,
  MOST_DROPPED_LEMMAS = 6,
  WALK_STATES = 20000,
  WALK_LENGTH = 200,
};

#define INSTANCE_SECONDS 3.0
#define LEMMAS_SECONDS 20.0

// A part of the time that is left, so that the other claims get theirs.
static double allowed_seconds(const Work *work, double most) {
  double deadline = budget_deadline(work->budget);
  return deadline > 0 ? fmax(fmin(most, (deadline - clock_seconds()) / 2), 1e-3) : most;
}

static void list_assumptions(Arena *arena, Result *result, const bool *listed) {
  for (size_t i = 0; i < result->scope->assumptions.count; i++) {
    const char *text = result->scope->assumptions.items[i].text;
    if (listed[i] && !string_list_has(&result->assumptions, text))
      vec_push(arena, &result->assumptions, text);
  }
}

static bool has_bounded_values(const Typing *typing, const Type *type) {
  for (size_t i = 0; type && i < type->count; i++) {
    const Alternative *part = &type->alternatives[i];
    bool is_unbounded = part->kind == TYPE_SEQUENCE || part->kind == TYPE_ANY ||
                        (part->kind == TYPE_INTEGER && part->index != NO_CLASS &&
                         !typing_class(typing, part->index)->is_range);
    if (is_unbounded || !has_bounded_values(typing, part->key) ||
        !has_bounded_values(typing, part->value))
      return false;
    for (size_t k = 0; k < part->field_count; k++)
      if (!has_bounded_values(typing, part->fields[k]))
        return false;
  }
  return true;
}

static bool has_bounded_states(const Typing *typing, const System *system) {
  for (size_t i = 0; i < system->variables.count; i++)
    if (!has_bounded_values(typing, typing_variable(typing, system->variables.items[i])))
      return false;
  return true;
}

// The scope, narrowed to one instance up to the names of its members.
static const Scope *scope_at(Arena *arena, const Scope *scope, const Instance *instance,
                             Evaluator *evaluator) {
  Scope *narrow = arena_copy(arena, scope, sizeof *scope);
  narrow->configured = instance;
  narrow->assumptions.count = narrow->assumptions.capacity = 0;
  vec_append(arena, &narrow->assumptions, &scope->assumptions);
  Spelling spelling = spelling_new(arena, scope, instance, evaluator);
  vec_push(
      arena, &narrow->assumptions,
      (Assumption){ASSUMPTION_STATED, spell_instance_closed(&spelling), .text = "the instance"});
  return narrow;
}

static bool survives_walks(const Work *work, Evaluator *evaluator, const Result *result,
                           const ContractResult *entry, const Instance *instance) {
  Problem problem = entry->contract->problem;
  problem.guarantees = (FormulaList){0};
  for (size_t i = 0; i < entry->lemmas.count; i++)
    vec_push(work->arena, &problem.guarantees, (Formula){"lemma", entry->lemmas.items[i].expr});
  EvaluatorWalk walk = {result->scope, &problem, instance, WALK_STATES, .length = WALK_LENGTH};
  WalkOutcome outcome = evaluator_walk(work, evaluator, &walk);
  return !outcome.broken && outcome.states > 0 && !budget_spent(work->budget);
}

// Z3 may fail on an instance for the reason that it failed on all, such as a sum that it cannot
// follow. Then the search's word stands only where it needed no bound of its own, and where
// neither the refuter nor the evaluator contradicts it.
static bool holds_on(const Work *outer, const Result *result, size_t index,
                     const Instance *instance) {
  const ContractResult *entry = &result->contracts.items[index];
  Work work = work_fork(outer);
  Evaluator *evaluator = evaluator_for_walks(&work, result->model, instance);
  LocalClaim claim = {result, scope_at(work.arena, result->scope, instance, evaluator), index,
                      .seconds = allowed_seconds(&work, INSTANCE_SECONDS)};
  CertifyOutcome outcome =
      local_proof(&work, &claim, &(LemmaList){entry->lemmas.items, entry->lemmas.count, 0}).outcome;
  bool holds = outcome == CERTIFY_PROVED ||
               (outcome == CERTIFY_UNKNOWN &&
                has_bounded_states(result->typing, entry->contract->problem.system) &&
                survives_walks(&work, evaluator, result, entry, instance));
  arena_free(work.arena);
  return holds;
}

static bool is_complete(const ContractResult *entry) {
  return entry->verdict == VIADUCT_FINITE && entry->proved_count == entry->lemmas.count;
}

static bool all_hold_on(const Work *work, const Result *result, const Instance *instance) {
  for (size_t i = 0; i < result->contracts.count; i++)
    if (!holds_on(work, result, i, instance))
      return false;
  return true;
}

void claims_confirm_finite(const Work *work, Result *result) {
  InstanceList *instances = &result->finite_instances;
  size_t kept = 0;
  for (size_t i = 0; i < instances->count && i < MOST_INSTANCES; i++)
    if (all_hold_on(work, result, instances->items[i]))
      instances->items[kept++] = instances->items[i];
  instances->count = kept;
  if (kept)
    return;
  result->verdict = VIADUCT_UNKNOWN;
  result->has_bounded_invariant = true;
}

// The lemma moves to just behind those that still count as inductive. False if it is not in doubt.
static bool demote(ContractResult *entry, const Expr *lemma) {
  Lemma *lemmas = entry->lemmas.items;
  size_t at = entry->certified_count;
  while (at < entry->proved_count && lemmas[at].expr != lemma)
    at++;
  if (at == entry->proved_count)
    return false;
  Lemma moved = lemmas[at];
  memmove(&lemmas[at], &lemmas[at + 1], (entry->proved_count - at - 1) * sizeof *lemmas);
  lemmas[--entry->proved_count] = moved;
  for (size_t i = 0; i < entry->lemmas.count; i++)
    lemmas[i].supports = NULL;
  return true;
}

// As in Houdini (Flanagan and Leino, FME 2001), a lemma that fails is dropped and the rest retried.
static void confirm_inductive(const Work *work, Result *result, size_t index) {
  ContractResult *entry = &result->contracts.items[index];
  entry->lemmas.items =
      arena_copy(work->arena, entry->lemmas.items, entry->lemmas.count * sizeof(Lemma));
  entry->lemmas.capacity = entry->lemmas.count;
  for (size_t dropped = 0;
       entry->proved_count > entry->certified_count && dropped <= MOST_DROPPED_LEMMAS; dropped++) {
    LocalClaim claim = {result, result->scope, index, true, allowed_seconds(work, LEMMAS_SECONDS)};
    LocalProof proof =
        local_proof(work, &claim, &(LemmaList){entry->lemmas.items, entry->proved_count, 0});
    if (proof.outcome == CERTIFY_PROVED) {
      list_assumptions(work->arena, result, proof.assumption_listed);
      return;
    }
    if (budget_spent(work->budget) || !demote(entry, proof.open_conjunct))
      break;
  }
  entry->proved_count = entry->certified_count;
}

static bool confirm_contract(const Work *work, Result *result, size_t index) {
  ContractResult *entry = &result->contracts.items[index];
  LocalClaim claim = {result, result->scope, index, false, allowed_seconds(work, LEMMAS_SECONDS)};
  LocalProof proof = local_proof(work, &claim, &entry->lemmas);
  if (proof.outcome != CERTIFY_PROVED)
    return false;
  list_assumptions(work->arena, result, proof.assumption_listed);
  entry->verdict = result->scope->frozen.count ? VIADUCT_FINITE : VIADUCT_PROVED;
  return true;
}

// Where the search was when it was stopped is no open step, if the final check passes it.
static void drop_closed_step(Result *result) {
  const OpenStep *open = result->open;
  if (!open || !open->conjunct || open->condition > CONDITION_STEP ||
      open->contract >= result->contracts.count)
    return;
  const ContractResult *entry = &result->contracts.items[open->contract];
  for (size_t i = 0; i < entry->proved_count; i++) {
    if (!expr_equal(entry->lemmas.items[i].expr, open->conjunct))
      continue;
    result->open = NULL;
    result->trace = NULL;
    result->instance = NULL;
  }
}

void claims_confirm_lemmas(const Work *work, Result *result) {
  // The final check has had its say on each contract.
  if (result->certificate)
    return;
  for (size_t i = 0; i < result->contracts.count; i++) {
    ContractResult *entry = &result->contracts.items[i];
    if (entry->verdict == VIADUCT_PROVED ||
        (result->contracts.count > 1 && is_complete(entry) && confirm_contract(work, result, i)))
      continue;
    if (entry->verdict == VIADUCT_FINITE && result->verdict != VIADUCT_FINITE)
      entry->verdict = VIADUCT_UNKNOWN;
    confirm_inductive(work, result, i);
  }
  drop_closed_step(result);
  result->are_claims_checked = true;
}
