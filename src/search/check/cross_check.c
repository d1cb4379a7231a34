#include "search/check/cross_check.h"
#include "search/finite/small_instances.h"

#include "base/statistics.h"
#include "kernel/eval/replay.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/property/monitor.h"
#include "search/check/evaluator_walk.h"
#include "search/check/spelling.h"
#include "search/mc/confirm.h"

// The check grows with the proof, so that it stays a small share of the run.
enum {
  SMALL_SIZE = 3,
  SMALL_INSTANCES = 3,
  LARGEST_SIZE = 4,
  WALK_LENGTH = 24,
  LEAST_STATES = 40, // on each instance
  STATES_AN_OBLIGATION = 4,
  OBLIGATIONS_A_QUERY = 8,
  USUAL_WIDTH = 16, // in variables; a state or a query of a wider system costs more
};

// The clock only guards against an instance on which one step has a great many outcomes.
#define GUARD_SECONDS 0.1
#define GUARD_SECONDS_AN_OBLIGATION 0.001

typedef struct {
  const Work *work;
  const ProvedTheorem *theorem;
  LogicSystem *logic;
  const Scope *scope;
  Monitored tested;
  size_t size; // of the proof, in obligations of a system of the usual width
  size_t queries_left;
  size_t *comparisons; // beside the encoding's actions
  size_t round;        // an action is compared again only when all that were met have had a turn
  // Of the instance at hand.
  size_t quota;
  Spelling spelling;
  OpenNameList names;
  TermList facts;
  bool is_spelt;
} Check;

// What cannot be lowered is left out, which makes the check weaker and never wrong.
static void add_facts(Check *check, const ExprList *conjuncts, const Transition *after,
                      TermList *facts) {
  Arena *arena = check->work->arena;
  for (size_t i = 0; i < conjuncts->count; i++) {
    Truth truth;
    if (!lower_open_formula(check->logic, conjuncts->items[i], &check->names,
                            &(Diagnostics){.arena = arena}, &truth))
      continue;
    vec_push(arena, facts,
             after ? term_expand(check->logic->terms, truth.possibly, after->updates,
                                 after->update_count)
                   : truth.possibly);
  }
}

static void spell_constants(Check *check) {
  Arena *arena = check->work->arena;
  for (size_t i = 0; i < check->spelling.names.count; i++) {
    const MemberName *name = &check->spelling.names.items[i];
    const Type *type =
        type_single(arena, (Alternative){.kind = TYPE_CARRIER, .index = name->carrier});
    Term in_domain;
    vec_push(arena, &check->names, logic_variable(check->logic, name->binder, type, &in_domain));
  }
  ExprList conjuncts = spell_instance(&check->spelling);
  add_facts(check, &conjuncts, NULL, &check->facts);
  check->is_spelt = true;
}

// The encoding's fluents and bridges are left free: some value of theirs must do.
static void add_state(Check *check, const TraceStep *step, const Transition *after,
                      TermList *facts) {
  const VariableList *variables = &check->theorem->original->system->variables;
  ExprList conjuncts = {0};
  for (size_t i = 0; i < variables->count; i++)
    if (variable_list_has(&check->logic->system->variables, variables->items[i]))
      spell_equality(&check->spelling, expr_variable(check->work->arena, variables->items[i]),
                     step->state.items[i], &conjuncts);
  add_facts(check, &conjuncts, after, facts);
}

static bool is_ruled_out(Check *check, const Transition *step, const TraceStep *from) {
  Arena *arena = check->work->arena;
  if (!check->is_spelt)
    spell_constants(check);
  SmtQuery query = {.goal = TERM_FALSE};
  vec_append(arena, &query.facts, &check->facts);
  vec_push(arena, &query.facts, check->logic->shape);
  vec_push(arena, &query.facts, step->guard);
  add_state(check, from, NULL, &query.facts);
  add_state(check, from + 1, step, &query.facts);
  return prover_prove(check->theorem->induction->prover, &query, SMT_EFFORT_GLIMPSE, NULL) ==
         SMT_VALID;
}

// The walk's window may have let a step through that the spec does not have.
static bool is_behaviour(const Check *check, const Trace *trace) {
  Formula never = {"FALSE", expr_boolean(check->work->arena, false)};
  Problem problem = check->tested.problem;
  problem.guarantees = (FormulaList){&never, 1, 1};
  return replay(check->work, check->scope->model, &problem, trace) != NULL;
}

static bool compare_step(void *context, const Trace *trace) {
  Check *check = context;
  const System *system = check->logic->system;
  const TraceStep *last = &vec_last(&trace->steps);
  const Action *action = last->action ? system_action(system, last->action) : NULL;
  size_t index = action ? (size_t)(action - system->actions.items) : 0;
  if (!action || !check->quota || check->comparisons[index] > check->round)
    return true;
  check->comparisons[index]++;
  check->quota--;
  check->queries_left--;
  statistics_count(check->work->statistics, COUNTER_CROSS_CHECK_STEPS, 1);
  return !is_ruled_out(check, &check->logic->actions.items[index], last - 1) ||
         !is_behaviour(check, trace);
}

static const Objection *objection_to(Arena *arena, const WalkOutcome *outcome) {
  Objection *objection = NEW(arena, Objection);
  objection->trace = outcome->trace;
  objection->reason =
      outcome->broken
          ? arena_printf(arena, "the evaluator reaches a state in which %s is false",
                         outcome->broken->name)
          : arena_printf(arena, "the evaluator takes a step of %s that the encoding rules out",
                         vec_last(&outcome->trace->steps).action);
  return objection;
}

static const Objection *check_instance(Check *check, const Instance *instance, size_t quota) {
  size_t obligations = check->theorem->obligation_count;
  Budget budget = {.parent = check->work->budget,
                   .deadline = clock_seconds() + GUARD_SECONDS +
                               GUARD_SECONDS_AN_OBLIGATION * (double)obligations};
  Work work = work_attempt(check->work);
  work.budget = arena_copy(work.arena, &budget, sizeof budget);
  Evaluator *evaluator = evaluator_for_walks(&work, check->scope->model, instance);
  if (!evaluator)
    return NULL;
  check->quota = quota;
  check->spelling = spelling_new(check->work->arena, check->scope, instance, evaluator);
  check->names.count = check->facts.count = 0;
  check->is_spelt = false;
  EvaluatorWalk walk = {check->scope, &check->tested.problem,
                        instance,     LEAST_STATES + STATES_AN_OBLIGATION * check->size,
                        WALK_LENGTH,  compare_step,
                        check};
  WalkOutcome outcome = evaluator_walk(&work, evaluator, &walk);
  statistics_count(work.statistics, COUNTER_CROSS_CHECK_STATES, outcome.states);
  check->round += check->quota > 0;
  return outcome.trace ? objection_to(check->work->arena, &outcome) : NULL;
}

static Monitored problem_to_test(Arena *arena, const ProvedTheorem *theorem) {
  Problem problem = *theorem->original;
  problem.guarantees = (FormulaList){0};
  vec_append(arena, &problem.guarantees, &theorem->original->guarantees);
  for (size_t i = 0; i < theorem->lemma_count; i++) {
    const Expr *lemma = theorem->induction->lemmas.items[i].expr;
    if (expr_reads_only(arena, lemma, &problem.system->variables))
      vec_push(arena, &problem.guarantees, (Formula){expr_text(arena, lemma, NULL), lemma});
  }
  return monitor_problem(arena, &problem, theorem->steps);
}

static bool is_listed(const InstanceList *instances, const Instance *instance) {
  for (size_t i = 0; i < instances->count; i++) {
    bool is_same = true;
    for (size_t k = 0; is_same && k < instance->values.count; k++) {
      const Datum *one = instance->values.items[k], *other = instances->items[i]->values.items[k];
      is_same = one && other ? datum_compare(one, other) == 0 : one == other;
    }
    if (is_same)
      return true;
  }
  return false;
}

// The smallest few, where sets are empty and loops are idle, and two with room to spare.
static InstanceList instances_to_walk(const Work *work, const Scope *scope) {
  InstanceList instances = scope_instances(work, scope, SMALL_SIZE, SMALL_INSTANCES);
  size_t *sizes = NEW_ARRAY(work->arena, size_t, scope->carriers.count);
  for (size_t size = SMALL_SIZE; size <= LARGEST_SIZE; size++) {
    for (size_t i = 0; i < scope->carriers.count; i++)
      sizes[i] = i && size > SMALL_SIZE ? SMALL_SIZE - 1 : size;
    const Instance *sized = scope_instance_sized(work, scope, sizes, 2 * (int64_t)size - 3);
    if (sized && !is_listed(&instances, sized))
      vec_push(work->arena, &instances, sized);
  }
  if (!instances.count)
    vec_push(work->arena, &instances, scope->configured);
  return instances;
}

const Objection *cross_check(const Work *work, const ProvedTheorem *theorem) {
  LogicSystem *logic = theorem->induction->logic;
  if (!evaluator_holds_states(logic->typing, &theorem->original->system->variables))
    return NULL;
  double start = clock_seconds();
  Work quiet = work_attempt(work);
  size_t width = logic->system->variables.count;
  size_t size =
      theorem->obligation_count * USUAL_WIDTH / (width > USUAL_WIDTH ? width : USUAL_WIDTH);
  Check check = {.work = &quiet,
                 .theorem = theorem,
                 .logic = logic,
                 .scope = typing_scope(logic->typing),
                 .tested = problem_to_test(quiet.arena, theorem),
                 .size = size,
                 .queries_left = (size + OBLIGATIONS_A_QUERY / 2) / OBLIGATIONS_A_QUERY,
                 .comparisons = NEW_ARRAY(quiet.arena, size_t, logic->actions.count)};
  InstanceList instances = instances_to_walk(&quiet, check.scope);
  const Objection *objection = NULL;
  for (size_t i = 0; i < instances.count && !objection; i++) {
    size_t remaining = instances.count - i;
    objection = check_instance(&check, instances.items[i],
                               (check.queries_left + remaining - 1) / remaining);
  }
  statistics_time(work->statistics, PHASE_CROSS_CHECK, start);
  return objection;
}
