// The lemma loop.
#include "search/sparse/search.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/sample/system_copy.h"
#include "search/sparse/conclusion.h"
#include "search/sparse/consecution.h"
#include "search/sparse/exchange.h"
#include "search/sparse/guess.h"
#include "search/sparse/implications.h"
#include "search/sparse/log.h"
#include "search/sparse/overrun.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/prover.h"
#include "search/sparse/samples.h"
#include "search/sparse/setback.h"
#include "search/sparse/unbounded.h"
#include "search/sparse/vetting.h"
#include "search/sparse/violation.h"
#include "search/sparse/world.h"

enum {
  COST_OF_GIVEN = 2,
  RESTART_PERIOD = 3, // in phases of the bold lane
  LARGE_GOAL = 80,    // nodes; its parts have plainer CTIs, and easier proofs
  REPORT_WORK = 400000,
};

uint64_t search_work(const Search *search) {
  return search->work_before + sampling_work(search) + search->spent / 1000;
}

bool search_must_stop(Search *search) {
  if (budget_spent(search->work.budget) || search_work(search) > search->allowance)
    search_finish(search, INFER_UNKNOWN);
  return search->is_over;
}

void search_note_setback(Search *search) {
  if (++search->setbacks >= TUNED_COUNT(&search->work, SETBACKS))
    search_finish(search, INFER_UNKNOWN);
}

// A lifted parameter ranges over its type.
static System with_domains(Arena *arena, const InferRequest *request) {
  System system = *system_copy(arena, request->problem->system);
  for (size_t i = 0; i < system.actions.count; i++) {
    Action *action = &system.actions.items[i];
    for (size_t k = 0; k < action->params.count; k++) {
      ActionParam *param = &action->params.items[k];
      const Type *type = param->domain || !request->typing
                             ? NULL
                             : typing_parameter(request->typing, param->binder);
      if (type)
        param->domain = type_domain(arena, request->typing, type);
    }
  }
  return system;
}

static const Expr *all_of(Arena *arena, const FormulaList *formulas) {
  ExprList parts = {0};
  for (size_t i = 0; i < formulas->count; i++)
    vec_push(arena, &parts, formulas->items[i].expr);
  return expr_junction(arena, EXPR_AND, &parts);
}

static bool is_on_infinite_set(const Shape *shape) {
  if (!shape)
    return false;
  bool is = shape->may_be_infinite || is_on_infinite_set(shape->value) ||
            (shape->domain &&
             (expr_find_kind(shape->domain, EXPR_NAT) || expr_find_kind(shape->domain, EXPR_INT)));
  for (size_t i = 0; i < shape->records.count; i++)
    for (size_t k = 0; k < shape->records.items[i].count; k++)
      is |= is_on_infinite_set(shape->records.items[i].fields[k]);
  return is;
}

static void add_first_conjectures(Search *search) {
  graph_add(search, (Conjecture){.origin = ORIGIN_SHAPE});
  graph_add(search, (Conjecture){.origin = ORIGIN_DEFINED});
  ExprList goals = {0};
  expr_conjuncts(search->results, search->goal, &goals);
  for (size_t i = 0; i < goals.count; i++)
    graph_add(search, (Conjecture){ORIGIN_GOAL, .expr = goals.items[i]});
  for (size_t i = 0; i < search->request->given.count; i++)
    graph_add_guess(search, ORIGIN_GIVEN, search->request->given.items[i], COST_OF_GIVEN, NULL);
}

static ExprList first_formulas(const Search *search) {
  ExprList formulas = {0};
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (conjecture_at(search, i)->expr && conjecture_at(search, i)->origin <= ORIGIN_GIVEN)
      vec_push(search->work.arena, &formulas, conjecture_at(search, i)->expr);
  if (search->assumption)
    vec_push(search->work.arena, &formulas, search->assumption);
  return formulas;
}

static void add_shapes(Search *search) {
  if (!search->request->typing)
    return;
  search->shapes =
      system_shapes(search->results, search->request->typing, &search->system, &search->formulas);
  log_number(search, "tells further units apart:",
             search->shapes.class_count - typing_class_count(search->request->typing));
  for (size_t i = 0; i < search->system.variables.count; i++)
    search->has_cut_functions |= is_on_infinite_set(search->shapes.variables[i]);
}

static void search_begin(Search *search, const Work *work, const InferRequest *request,
                         uint64_t allowance, Temper temper) {
  const Problem *problem = request->problem;
  *search = (Search){.work = work_fork(work),
                     .results = work->arena,
                     .diagnostics = work->diagnostics,
                     .request = request,
                     .allowance = allowance,
                     .temper = temper,
                     .goal = all_of(work->arena, &problem->guarantees),
                     .step_count = problem->system->actions.count + 1,
                     .random = {hash_combine(work->seed, temper)},
                     .outcome = INFER_UNKNOWN,
                     .open_name = {.conjecture = NO_CONJECTURE}};
  Arena *arena = search->texts.arena = search->tests.arena = search->work.arena;
  search->system = with_domains(arena, request);
  search->assumption = problem->assumptions.count ? all_of(arena, &problem->assumptions) : NULL;
  search->store = store_new(arena, request->scope->model);
  search->generaliser = (Generaliser){.samples = &search->samples, .budget = work->budget};
  search->defeats = NEW_ARRAY(arena, size_t, search->step_count);
  add_first_conjectures(search);
  search->formulas = first_formulas(search);
  add_shapes(search);
  phase_begin(search, 0, true);
}

static void search_free(Search *search) {
  implications_clear(&search->implications);
  implications_clear(&search->conceded);
  implications_clear(&search->delayed);
  refuter_cache_free(&search->generaliser.cache);
  arena_free(search->work.arena);
}

// In the first world that a needed step has yet to pass, one of the cheapest conjecture.
static bool find_open_step(const Search *search, StepName *open, size_t *world) {
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < search->conjectures.count; i++) {
    const Conjecture *conjecture = conjecture_at(search, i);
    for (size_t step = 0; conjecture->is_needed && step < search->step_count; step++) {
      if (!graph_is_open(search, (StepName){i, step}))
        continue;
      size_t first = (size_t)__builtin_ctz(search->searched & ~conjecture->steps[step].passed);
      size_t rank =
          conjecture->is_vetted
              ? (first + 1 + MAX_WORLDS * conjecture->steps[step].delays) << 8 | conjecture->cost
              : 0;
      if (rank < least) {
        least = rank;
        *open = (StepName){i, step};
        *world = first;
      }
    }
  }
  return least != SIZE_MAX;
}

static void report(Search *search) {
  const InferRequest *request = search->request;
  if (search->temper != TEMPER_BOLD || search_work(search) < search->last_report + REPORT_WORK)
    return;
  search->last_report = search_work(search);
  LemmaList closed = {0};
  for (size_t i = 0; i < search->conjectures.count; i++)
    if (conjecture_at(search, i)->is_needed && conjecture_at(search, i)->is_closed)
      vec_push(NULL, &closed, (Lemma){.expr = conjecture_at(search, i)->expr});
  work_progress(&search->work, "%s: %zu lemmas, %zu of them inductive on small instances",
                request->problem->name, graph_needed_count(search), closed.count);
  if (request->on_lemmas && closed.count)
    request->on_lemmas(request->listener, &closed);
  vec_free(&closed);
}

static void prepare(Search *search) {
  if (!step_prover_begin(search))
    search_finish(search, INFER_ERROR);
  for (size_t i = 0, count = search->conjectures.count; i < count && !search->is_over; i++)
    if (conjecture_at(search, i)->origin == ORIGIN_GOAL &&
        expr_inlined_size(conjecture_at(search, i)->expr, LARGE_GOAL) == LARGE_GOAL)
      guess_parts_of(search, i);
  for (size_t i = 0; i < world_count() && !search->searched && !search_must_stop(search); i++)
    search->searched = world_at(search, i) ? (WorldSet)1 << i : 0;
  if (search->temper == TEMPER_WARY && !search->is_over)
    samples_begin(search);
}

static void do_next(Search *search) {
  StepName open;
  size_t world;
  if (search_work(search) > search->phase_end && search->schema)
    phase_begin(search, search->phase + 1,
                search->temper == TEMPER_WARY ||
                    search->phase % RESTART_PERIOD == RESTART_PERIOD - 1);
  if (!find_open_step(search, &open, &world))
    unbounded_advance(search);
  else if (!conjecture_at(search, open.conjecture)->is_vetted)
    samples_vet(search, open.conjecture, (uint64_t)TUNED(&search->work, VETTING));
  else
    consecution_settle(search, world_at(search, world), open, false);
}

static void start_unweighted(Search *search) {
  Search old = *search;
  uint64_t work = search_work(search);
  Work outer = old.work;
  outer.arena = old.results;
  outer.diagnostics = old.diagnostics;
  search_begin(search, &outer, old.request, old.allowance, old.temper);
  search->board = old.board;
  search->work_before = work;
  phase_begin(search, 0, true);
  search_free(&old);
  prepare(search);
}

static LaneStatus advance(void *context, uint64_t until) {
  Search *search = context;
  if (!search->prover)
    prepare(search);
  while (!search_must_stop(search) && search_work(search) < until) {
    if (search->is_misled)
      start_unweighted(search);
    else
      do_next(search);
    samples_keep_pace(search);
    overrun_keep_pace(search);
    guess_laws(search);
    exchange_with_lanes(search);
    report(search);
  }
  return (LaneStatus){search_work(search), .is_over = search->is_over};
}

static Inference conclude(void *context) {
  Search *search = context;
  violation_prefer_configured(search);
  if (search->outcome == INFER_PROVED)
    samples_seek_actions(search);
  Inference inference = search->fallback && search->outcome == INFER_UNKNOWN
                            ? *search->fallback
                            : conclusion_of(search, search->outcome);
  search_free(search);
  return inference;
}

Lane sparse_lane(const Work *work, const InferRequest *request, uint64_t allowance, Temper temper,
                 Board *board) {
  Search *search = NEW(work->arena, Search);
  search_begin(search, work, request, allowance, temper);
  search->board = board;
  search->may_weigh = temper == TEMPER_BOLD && TUNED(work, WEIGHTING) > 0;
  return (Lane){search, advance, conclude};
}

const Trace *sparse_violation(const Work *work, const InferRequest *request, uint64_t allowance) {
  Search search;
  search_begin(&search, work, request, allowance, TEMPER_BOLD);
  violation_hunt(&search);
  search_free(&search);
  return search.trace;
}
