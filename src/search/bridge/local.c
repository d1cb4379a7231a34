// Each try composes a plan with the one contract, and hands its problem to inference.
#include "search/bridge/local.h"

#include "base/parallel.h"
#include "base/parameters.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"

// One search for a draft's lemmas.
typedef struct {
  Work work;
  const Composition *composition; // NULL if the draft cannot be composed or typed
  InferRequest request;
  Inference inference;
} LocalSearch;

// Those that can be said in the system.
static ExprList given_lemmas(Arena *arena, const LemmaList *lemmas, const System *system) {
  ExprList given = {0};
  for (size_t i = 0; i < lemmas->count; i++) {
    VariableList variables = {0};
    vec_append(arena, &variables, &system->variables);
    expr_variables(arena, lemmas->items[i].expr, &variables);
    if (variables.count == system->variables.count)
      vec_push(arena, &given, lemmas->items[i].expr);
  }
  return given;
}

static bool is_handed_values(const System *system) {
  for (size_t i = 0; i < system->actions.count; i++)
    for (size_t j = 0; j < system->actions.items[i].params.count; j++)
      if (!system->actions.items[i].params.items[j].domain)
        return true;
  return false;
}

static void log_formulas(const Work *work, const char *verb, const FormulaList *formulas) {
  for (size_t i = 0; i < formulas->count && TUNED(work, LOG) > 0; i++)
    work_progress(work, LOG_MARK "the contract %s %s", verb,
                  expr_text(work->arena, formulas->items[i].expr, NULL));
}

// Only the whole system knows the type of a value that another component hands over.
static const Typing *type_contract(const Work *work, const Scope *scope,
                                   const Composition *composition, bool may_stand_alone) {
  const Problem *problem = &composition->contracts.items[0].problem;
  if (!may_stand_alone || is_handed_values(problem->system)) {
    ExprList formulas = composition_formulas(work->arena, composition);
    return typing_infer(work, scope, composition->whole.system, &formulas);
  }
  Composition alone = *composition;
  alone.whole.guarantees.count = 0;
  ExprList formulas = composition_formulas(work->arena, &alone);
  return typing_infer(work, scope, problem->system, &formulas);
}

static void prepare_search(const LocalSetting *setting, const Draft *draft, Effort effort,
                           bool may_stand_alone, LocalSearch *search) {
  const BridgeRequest *request = setting->request;
  *search = (LocalSearch){work_attempt(setting->work), .inference.outcome = INFER_ERROR};
  Arena *arena = search->work.arena;
  Draft bare = *draft;
  bare.lemmas = (LemmaList){0};
  ComposeRequest alone = {
      request->scope->model, draft_plan_alone(arena, setting->context, &bare),
      request->properties,   .only_contract = draft_name(arena, request->parts, draft->components),
      .trusts_cut = true,    .same_cut = setting->plain};
  const Composition *composition = compose(&search->work, &alone);
  const Typing *typing =
      composition ? type_contract(&search->work, request->scope, composition, may_stand_alone)
                  : NULL;
  if (!typing)
    return;
  search->composition = composition;
  const Problem *problem = &composition->contracts.items[0].problem;
  log_formulas(&search->work, "assumes", &problem->assumptions);
  log_formulas(&search->work, "guarantees", &problem->guarantees);
  search->request = (InferRequest){.scope = request->scope,
                                   .typing = typing,
                                   .problem = problem,
                                   .given = given_lemmas(arena, &draft->lemmas, problem->system),
                                   .hints = request->hints,
                                   .effort = effort_cap(setting->limit, effort)};
}

static void run_search(LocalSearch *search) {
  if (search->composition)
    search->inference = infer_invariant(&search->work, &search->request);
}

static Inference finish_search(const LocalSetting *setting, const LocalSearch *search,
                               Draft *draft) {
  effort_charge(setting->limit,
                search->inference.effort + TUNED(setting->work, BRIDGE_SETUP_EFFORT));
  if (search->inference.outcome != INFER_PROVED)
    return search->inference;
  Arena *arena = setting->work->arena;
  draft->lemmas = (LemmaList){0};
  for (size_t i = 0; i < search->inference.lemmas.count; i++) {
    Lemma lemma = search->inference.lemmas.items[i];
    lemma.expr = composition_confine(arena, search->composition,
                                     search->composition->contracts.items, lemma.expr);
    vec_push(arena, &draft->lemmas, lemma);
  }
  return search->inference;
}

// If I is inductive under A, then A => I is so under EARLIER A. That leaves the search only the
// step that breaks A, so the easier contract comes first.
static Inference infer_as_if_present(const LocalSetting *setting, Draft *draft, Effort effort) {
  Arena *arena = setting->work->arena;
  Draft present = *draft;
  present.is_earlier = false;
  LocalSearch search;
  prepare_search(setting, &present, effort, false, &search);
  run_search(&search);
  Inference inference = finish_search(setting, &search, &present);
  if (inference.outcome != INFER_PROVED)
    return inference;
  const FormulaList *assumptions = &search.request.problem->assumptions;
  ExprList assumed = {0};
  for (size_t i = 0; i < assumptions->count; i++)
    vec_push(arena, &assumed, assumptions->items[i].expr);
  draft->lemmas = (LemmaList){0};
  for (size_t i = 0; i < present.lemmas.count; i++) {
    const Expr *lemma = present.lemmas.items[i].expr;
    vec_push(arena, &draft->lemmas, (Lemma){lemma, NULL});
    vec_push(
        arena, &draft->lemmas,
        (Lemma){expr_binary(arena, EXPR_IMPLIES, expr_junction(arena, EXPR_AND, &assumed), lemma),
                NULL});
  }
  return inference;
}

static Inference infer_draft(const LocalSetting *setting, Draft *draft, Effort effort) {
  Draft tried = *draft;
  if (draft->is_earlier && draft->assumed.count) {
    Inference present = infer_as_if_present(setting, &tried, effort);
    if (present.outcome != INFER_PROVED)
      return present;
  }
  LocalSearch search;
  prepare_search(setting, &tried, effort, false, &search);
  run_search(&search);
  return finish_search(setting, &search, draft);
}

static Inference infer_under(const LocalSetting *setting, Draft *draft, RuleList bridge,
                             Effort effort) {
  const Work *work = setting->work;
  if (bridge.count)
    work_progress(work, "%s: trying a bridge of %zu clause%s",
                  draft_name(work->arena, setting->request->parts, draft->components), bridge.count,
                  bridge.count == 1 ? "" : "s");
  draft->assumed = bridge;
  return infer_draft(setting, draft, effort);
}

static bool has_rule(const RuleList *rules, const Rule *rule) {
  for (size_t i = 0; i < rules->count; i++)
    if (rules->items[i] == rule)
      return true;
  return false;
}

// Drops the rule from a proved draft, if its lemmas then need little repair.
static void trim(const LocalSetting *setting, Draft *draft, const Rule *rule) {
  Draft shorter = *draft;
  shorter.assumed = (RuleList){0};
  for (size_t i = 0; i < draft->assumed.count; i++)
    if (draft->assumed.items[i] != rule)
      vec_push(setting->work->arena, &shorter.assumed, draft->assumed.items[i]);
  if (infer_draft(setting, &shorter, TUNED(setting->work, BRIDGE_TRIM_EFFORT)).outcome ==
      INFER_PROVED)
    *draft = shorter;
}

static bool is_settled(const Inference *inference) {
  return inference->outcome == INFER_PROVED || inference->outcome == INFER_VIOLATED;
}

static void keep_used_history(Arena *arena, Draft *draft) {
  VariableList used = {0};
  for (size_t i = 0; i < draft->lemmas.count; i++)
    expr_variables(arena, draft->lemmas.items[i].expr, &used);
  FluentList offered = draft->history;
  draft->history = (FluentList){0};
  for (size_t i = 0; i < offered.count; i++)
    if (variable_list_has(&used, offered.items[i]->variable))
      vec_push(arena, &draft->history, offered.items[i]);
}

// History makes each step of the search dearer, so it comes in only once the search has stalled.
static Inference infer_fully(const LocalSetting *setting, Draft *draft, RuleList bridge,
                             FluentList history) {
  const Work *work = setting->work;
  Effort full = TUNED(work, BRIDGE_FULL_EFFORT);
  if (!history.count)
    return infer_under(setting, draft, bridge, full);
  Inference plain = infer_under(setting, draft, bridge, TUNED(work, HISTORY_PATIENCE));
  if (is_settled(&plain) || plain.outcome == INFER_ERROR)
    return plain;
  for (size_t i = 0; i < plain.proved_count; i++)
    vec_push(work->arena, &draft->lemmas, plain.lemmas.items[i]);
  draft->history = history;
  Inference inference = infer_draft(setting, draft, full);
  keep_used_history(work->arena, draft);
  return inference;
}

Inference local_infer(const LocalSetting *setting, const Bridges *bridges, FluentList history,
                      Draft *draft) {
  draft->lemmas = (LemmaList){0};
  vec_append(setting->work->arena, &draft->lemmas, &draft->guesses);
  if (bridges->lean.count < bridges->full.count) {
    Inference lean =
        infer_under(setting, draft, bridges->lean, TUNED(setting->work, BRIDGE_LEAN_EFFORT));
    if (is_settled(&lean))
      return lean;
  }
  Inference full = infer_fully(setting, draft, bridges->full, history);
  // With just one rule in doubt, the lean bridge was the try without it.
  bool may_trim = full.outcome == INFER_PROVED && bridges->lean.count + 1 < bridges->full.count;
  for (size_t i = 0; may_trim && i < bridges->full.count; i++)
    if (!has_rule(&bridges->lean, bridges->full.items[i]))
      trim(setting, draft, bridges->full.items[i]);
  return full;
}

typedef struct {
  LocalSearch *searches;
  Budget budget; // ends with the first failure
} Batch;

static void run_in_batch(void *context, size_t index) {
  Batch *batch = context;
  LocalSearch *search = &batch->searches[index];
  search->work.budget = &batch->budget;
  search->work.jobs = 1;
  if (!budget_spent(&batch->budget))
    run_search(search);
  if (search->inference.outcome != INFER_PROVED)
    budget_stop(&batch->budget);
}

// Composing names the fluents, which the drafts share, so only the searches run side by side.
bool local_infer_all(const LocalSetting *setting, const DraftList *drafts) {
  const Work *work = setting->work;
  Batch *batch = NEW(work->arena, Batch);
  batch->searches = NEW_ARRAY(work->arena, LocalSearch, drafts->count);
  batch->budget.parent = work->budget;
  for (size_t i = 0; i < drafts->count; i++)
    prepare_search(setting, &drafts->items[i], TUNED(work, BRIDGE_FULL_EFFORT), true,
                   &batch->searches[i]);
  work_progress(work, "%zu contracts: looking for their local invariants", drafts->count);
  parallel_run(work->jobs, drafts->count, run_in_batch, batch);
  bool are_proved = true;
  for (size_t i = 0; i < drafts->count; i++)
    are_proved &=
        finish_search(setting, &batch->searches[i], &drafts->items[i]).outcome == INFER_PROVED;
  return are_proved;
}
