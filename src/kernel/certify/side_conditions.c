#include "kernel/certify/side_conditions.h"

#include <assert.h>

#include "kernel/certify/advisors.h"
#include "kernel/model/rewrite.h"

// One side condition, on one of its systems.
typedef struct {
  const Work *work; // the caller's; the prover's own is dropped with the check
  const SideCondition *side_condition;
  const System *system, *other;
  ObligationList *obligations;
  LogicSystem *logic;
  Prover *prover;
  SmtAnswer answer; // the last one
} Check;

typedef bool CheckStep(Check *check, const Transition *step);

static const char *step_name(const Transition *step) {
  return step->action ? step->action->name : "Init";
}

static Arena *scratch_of(const Check *check) {
  return check->prover->work.arena;
}

// An action starts from any state that has the system's shape.
static bool holds_with(Check *check, const Transition *step, Term premise, Term goal,
                       SmtEffort effort) {
  SmtQuery query = {.goal = goal};
  vec_push(scratch_of(check), &query.facts, premise);
  if (step->action)
    vec_push(scratch_of(check), &query.facts, check->logic->shape);
  check->answer = prover_prove(check->prover, &query, effort, NULL);
  if (check->answer != SMT_VALID)
    return false;
  prover_record(
      check->prover, check->work->arena,
      arena_printf(scratch_of(check), "%s %s", check->side_condition->subject, step_name(step)),
      check->obligations);
  return true;
}

static bool holds(Check *check, const Transition *step, Term premise, Term goal) {
  return holds_with(check, step, premise, goal, SMT_EFFORT_NORMAL);
}

// Whether each such step makes the formula true. One that cannot be lowered is not shown.
static bool ensures(Check *check, const Transition *step, const Expr *formula, SmtEffort effort) {
  Diagnostics ignored = {.arena = scratch_of(check)};
  Truth truth;
  check->answer = SMT_UNKNOWN;
  return lower_step_formula(check->logic, step, formula, &ignored, &truth) &&
         holds_with(check, step, step->guard, truth.surely, effort);
}

static bool refuse(const Check *check, const Transition *step, const char *fault,
                   const char *rule) {
  if (budget_spent(check->work->budget))
    return false;
  return report_error(check->work->diagnostics, FAULT_INPUT, check->side_condition->span,
                      "%s %s, in %s; %s", check->side_condition->subject,
                      check->answer == SMT_INVALID
                          ? fault
                          : arena_printf(scratch_of(check),
                                         "perhaps %s (the solver could not "
                                         "rule it out)",
                                         fault),
                      step_name(step), rule);
}

static bool never_blocks(Check *check, const Transition *step) {
  if (!holds(check, step, step->action ? step->in_domain : TERM_TRUE, step->enabled))
    return step->action
               ? refuse(
                     check, step, "blocks",
                     "a fluent or bridge must never block, or the proof would miss behaviours "
                     "of the system. Drop the action's conditions, or make the module a COMPONENT")
               : refuse(check, step, "has no initial state",
                        "a fluent or bridge needs one, or the proof would be empty. Give each "
                        "variable a value");
  return holds(check, step, TERM_TRUE, step->defined) ||
         refuse(check, step, "gets an undefined value",
                "a fluent or bridge must have a next value in every state. Read a function only "
                "within its domain");
}

// `param \in domain` for each parameter that has a domain.
static ExprList in_domains(Arena *arena, const Action *action) {
  ExprList conjuncts = {0};
  for (size_t i = 0; i < action->params.count; i++) {
    const ActionParam *param = &action->params.items[i];
    if (param->domain)
      vec_push(arena, &conjuncts,
               expr_binary(arena, EXPR_IN, expr_bound(arena, param->binder), param->domain));
  }
  return conjuncts;
}

// Here the steps are the host's, and `other` follows them.
static bool is_followed(Check *check, const Transition *step) {
  Arena *arena = scratch_of(check);
  const Action *follower = step->action ? system_action(check->other, step->action->name) : NULL;
  if (!follower)
    return true;
  ExprList accepted = in_domains(arena, follower);
  return ensures(check, step, expr_junction(arena, EXPR_AND, &accepted), SMT_EFFORT_NORMAL) ||
         refuse(check, step, "refuses some arguments that the system can take",
                "a fluent or bridge must never block. In its Next, let the arguments range over "
                "constant sets that hold all of the system's");
}

// [A -> [B -> BOOLEAN]] for a fluent f(a \in A, b \in B), as a condition on `value`.
static const Expr *is_boolean_table(Arena *arena, const PlanFluent *fluent, size_t depth,
                                    const Expr *value) {
  if (depth == fluent->params.count)
    return expr_binary(arena, EXPR_IN, value, expr_nullary(arena, EXPR_BOOLEANS));
  const ActionParam *param = &fluent->params.items[depth];
  const Expr *entry = expr_binary(arena, EXPR_APPLY, value, expr_bound(arena, param->binder));
  return expr_binary(
      arena, EXPR_AND,
      expr_binary(arena, EXPR_EQ, expr_unary(arena, EXPR_DOMAIN, value), param->domain),
      expr_binding(arena, EXPR_FORALL, param->binder, param->domain,
                   is_boolean_table(arena, fluent, depth + 1, entry)));
}

static bool is_fluent(Check *check, const Transition *step) {
  Arena *arena = scratch_of(check);
  const Variable *variable = check->system->variables.items[0];
  Transition again = lower_step_again(check->logic, step);
  if (!holds(check, step, term_and(check->logic->terms, step->guard, again.guard),
             lower_same_outcome(check->logic, step, &again, variable)))
    return refuse(check, step, "can take two different values",
                  "a fluent has one initial state and is deterministic. Let the action and its "
                  "arguments settle the value, or declare the module as a BRIDGE");
  const Expr *now = expr_variable(arena, variable);
  const Expr *boolean = is_boolean_table(arena, check->side_condition->fluent, 0, now);
  if (step->action)
    boolean = expr_binary(arena, EXPR_IMPLIES, boolean,
                          is_boolean_table(arena, check->side_condition->fluent, 0,
                                           expr_unary(arena, EXPR_PRIME, now)));
  return ensures(check, step, boolean, SMT_EFFORT_NORMAL) ||
         refuse(check, step, "is not a function from its arguments to TRUE or FALSE",
                "a fluent f(a, b) is read as f[a][b], with Boolean values. Give it exactly the "
                "declared domains, or declare the module as a BRIDGE");
}

static bool same_binders(const Action *left, const Action *right) {
  for (size_t i = 0; i < left->params.count && i < right->params.count; i++)
    if (left->params.items[i].binder != right->params.items[i].binder)
      return false;
  return left->params.count == right->params.count;
}

static const Expr *all_unchanged(Arena *arena, const VariableList *variables) {
  ExprList conjuncts = {0};
  for (size_t i = 0; i < variables->count; i++)
    vec_push(arena, &conjuncts,
             expr_unary(arena, EXPR_UNCHANGED, expr_variable(arena, variables->items[i])));
  return expr_junction(arena, EXPR_AND, &conjuncts);
}

// [Next]_vars, with binders of its own.
static const Expr *any_step(Arena *arena, const System *system) {
  ExprList steps = {0};
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    const Expr *step = action->body;
    for (size_t j = action->params.count; j-- > 0;)
      step = expr_binding(arena, EXPR_EXISTS, action->params.items[j].binder,
                          action->params.items[j].domain, step);
    vec_push(arena, &steps, expr_inline(arena, step));
  }
  vec_push(arena, &steps, all_unchanged(arena, &system->variables));
  return expr_junction(arena, EXPR_OR, &steps);
}

static bool is_namesake_step(Check *check, const Transition *step) {
  Arena *arena = scratch_of(check);
  const Action *namesake = system_action(check->other, step->action->name);
  if (!namesake || !same_binders(namesake, step->action))
    return false;
  ExprList conjuncts = in_domains(arena, namesake);
  vec_push(arena, &conjuncts, namesake->body);
  return ensures(check, step, expr_junction(arena, EXPR_AND, &conjuncts), SMT_EFFORT_GLANCE);
}

static bool is_step_of_other(Check *check, const Transition *step) {
  const Expr *allowed =
      step->action ? any_step(scratch_of(check), check->other) : check->other->init;
  if (holds(check, step, TERM_TRUE, step->defined) &&
      ((step->action && is_namesake_step(check, step)) ||
       ensures(check, step, allowed, SMT_EFFORT_NORMAL)))
    return true;
  return refuse(check, step,
                check->system == check->side_condition->system ? "allows more than the spec"
                                                               : "allows less than the spec",
                "the components must compose to exactly the spec. Mend the modules, or cut the "
                "components out of the spec with OWNS");
}

static bool ensures_namesake(Check *check, const Transition *step) {
  const Expr *wanted =
      step->action ? system_action(check->other, step->action->name)->body : check->other->init;
  Truth truth;
  check->answer = SMT_UNKNOWN;
  return (lower_step_formula(check->logic, step, wanted, &(Diagnostics){.arena = scratch_of(check)},
                             &truth) &&
          holds(check, step, term_and(check->logic->terms, step->guard, step->defined),
                truth.surely)) ||
         refuse(check, step, "has a step that the other lacks",
                "the parts must compose to exactly the spec. Give every tag and field an owner, "
                "or let one component own the whole variable");
}

static bool has_distinct_tags(Check *check, const Transition *step) {
  return ensures(check, step, check->other->init, SMT_EFFORT_NORMAL) ||
         refuse(
             check, step, "can have one tag under two owners",
             "each tag has exactly one. ASSUME that the constants differ, or give them one owner");
}

// Lowers the check's system, and applies `test` to Init and to each action.
static bool check_steps(Check check, const Typing *typing, CheckStep *test,
                        bool *convention_needed) {
  Work scratch = *check.work;
  scratch.arena = arena_new();
  check.logic = lower_system(&scratch, typing, check.system);
  bool passes = check.logic != NULL;
  if (passes) {
    check.prover = prover_new(&scratch, check.logic);
    passes = test(&check, &check.logic->init);
  }
  for (size_t i = 0; passes && i < check.logic->actions.count; i++)
    passes = test(&check, &check.logic->actions.items[i]);
  passes = passes && advisors_find_consistent(&scratch, check.logic);
  for (size_t i = 0; passes && i < typing_scope(typing)->assumptions.count; i++)
    convention_needed[i] |= check.prover->convention_needed[i];
  arena_free(scratch.arena);
  return passes;
}

static bool check_same_variables(const Work *work, const SideCondition *side_condition,
                                 const System *system, const System *other) {
  for (size_t i = 0; i < system->variables.count; i++)
    if (!variable_list_has(&other->variables, system->variables.items[i]))
      return report_error(work->diagnostics, FAULT_INPUT, side_condition->span,
                          "only one of the spec and its components has the variable %s; the "
                          "components must compose to exactly the spec, so give it to both",
                          system->variables.items[i]->name);
  return true;
}

// The host with a follower that may sit any step out, and so cannot block it.
static const System *loosely_joined(Arena *arena, const System *host, const System *follower) {
  System *joint = NEW(arena, System);
  *joint = (System){host->name, .init = expr_binary(arena, EXPR_AND, host->init, follower->init)};
  vec_append(arena, &joint->variables, &host->variables);
  vec_append(arena, &joint->variables, &follower->variables);
  const Expr *rests = all_unchanged(arena, &follower->variables);
  for (size_t i = 0; i < host->actions.count; i++) {
    Action action = host->actions.items[i];
    const Action *follows = system_action(follower, action.name);
    assert(!follows || same_binders(follows, &action));
    action.body = expr_binary(arena, EXPR_AND, action.body,
                              follows ? expr_binary(arena, EXPR_OR, rests, follows->body) : rests);
    vec_push(arena, &joint->actions, action);
  }
  return joint;
}

// The types of the whole system lack whatever the follower blocks, so they would beg the question.
static const Typing *type_without_blocking(const Work *work, const Typing *typing,
                                           const SideCondition *side_condition) {
  return typing_infer(work, typing_scope(typing),
                      loosely_joined(work->arena, side_condition->other, side_condition->system),
                      &(ExprList){0});
}

static bool is_fluent_step(Check *check, const Transition *step) {
  return never_blocks(check, step) && is_fluent(check, step);
}

static bool prove_side_condition(const Work *work, const Typing *typing,
                                 const SideCondition *side_condition, bool *convention_needed,
                                 ObligationList *obligations) {
  Check own = {work, side_condition, side_condition->system, side_condition->other,
               .obligations = obligations};
  Check others = {work, side_condition, side_condition->other, side_condition->system,
                  .obligations = obligations};
  if (side_condition->kind == SIDE_CONDITION_SAME_SYSTEM)
    return check_same_variables(work, side_condition, side_condition->system,
                                side_condition->other) &&
           check_same_variables(work, side_condition, side_condition->other,
                                side_condition->system) &&
           check_steps(others, typing, is_step_of_other, convention_needed) &&
           check_steps(own, typing, is_step_of_other, convention_needed);
  if (side_condition->kind == SIDE_CONDITION_ENSURES)
    return check_steps(own, typing, ensures_namesake, convention_needed);
  if (side_condition->kind == SIDE_CONDITION_DISTINCT_TAGS)
    return check_steps(own, typing, has_distinct_tags, convention_needed);
  const Typing *unblocked = type_without_blocking(work, typing, side_condition);
  return unblocked &&
         check_steps(own, unblocked,
                     side_condition->kind == SIDE_CONDITION_FLUENT ? is_fluent_step : never_blocks,
                     convention_needed) &&
         check_steps(others, unblocked, is_followed, convention_needed);
}

bool side_conditions_prove(const Work *work, const Typing *typing,
                           const SideConditionList *side_conditions, bool *convention_needed,
                           ObligationList *obligations) {
  for (size_t i = 0; i < side_conditions->count; i++)
    if (!prove_side_condition(work, typing, &side_conditions->items[i], convention_needed,
                              obligations))
      return false;
  return true;
}
