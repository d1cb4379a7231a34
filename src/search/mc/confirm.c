// The evaluator cuts an infinite set where it must list one, so a true formula such as
// `\A n \in free : n + 1 \in free` can look false to it. The solver sees the whole set.
#include "search/mc/confirm.h"

#include "kernel/certify/prover.h"
#include "kernel/model/inspect.h"
#include "search/explore/explore.h"

enum {
  LONGEST_TRACE = 4 // the goal grows with each step, and spurious traces show at once
};

static bool may_be_cut(const System *system, const Formula *broken, const Trace *trace) {
  bool is_named = expr_names_infinite_set(broken->expr) || expr_names_infinite_set(system->init);
  for (size_t i = 1; i < trace->steps.count; i++) {
    const Action *action = system_action(system, trace->steps.items[i].action);
    is_named |= expr_names_infinite_set(action->body);
    for (size_t k = 0; k < action->params.count; k++)
      is_named |= expr_names_infinite_set(action->params.items[k].domain);
  }
  return is_named;
}

static Term with_fresh_inputs(Arena *arena, TermStore *terms, const Transition *step,
                              Term formula) {
  size_t count = symbol_count(terms);
  Term *renamed = NEW_ARRAY(arena, Term, count);
  for (size_t i = 0; i < step->inputs.count; i++) {
    Symbol input = *symbol_get(terms, step->inputs.items[i]);
    SymbolId fresh =
        symbol_add(terms, input.name, input.role, input.argument_sorts, input.arity, input.result);
    renamed[step->inputs.items[i]] = term_apply(terms, fresh, input.formals);
  }
  return term_expand(terms, formula, renamed, count);
}

// What must hold before the step, for `goal` to hold after it however it is taken.
static Term precondition(Arena *arena, TermStore *terms, const Transition *step, Term goal) {
  Term after = term_expand(terms, goal, step->updates, step->update_count);
  return with_fresh_inputs(arena, terms, step,
                           term_and(terms, step->defined, term_implies(terms, step->guard, after)));
}

// Whether the formula holds after these actions, in every instance and for all their arguments.
static bool holds_after(const Work *work, const Scope *scope, const System *system,
                        const Expr *formula, const Trace *trace) {
  const Typing *typing = typing_infer(work, scope, system, &(ExprList){&formula, 1, 1});
  LogicSystem *logic = typing ? lower_system(work, typing, system) : NULL;
  Truth truth;
  if (!logic || !lower_formula(logic, formula, work->diagnostics, &truth))
    return false;
  SmtQuery query = {.goal = truth.surely};
  for (size_t i = trace->steps.count; i-- > 0;) {
    const Action *action = i ? system_action(system, trace->steps.items[i].action) : NULL;
    const Transition *step =
        action ? &logic->actions.items[action - system->actions.items] : &logic->init;
    query.goal = precondition(work->arena, logic->terms, step, query.goal);
  }
  return prover_prove(prover_new(work, logic), &query, SMT_EFFORT_GLANCE, NULL) == SMT_VALID;
}

static bool is_spurious(const Work *work, const Scope *scope, const System *system,
                        const Formula *broken, const Trace *trace) {
  if (trace->steps.count > LONGEST_TRACE || !may_be_cut(system, broken, trace))
    return false;
  Work attempt = work_fork(work);
  bool holds = holds_after(&attempt, scope, system, broken->expr, trace);
  arena_free(attempt.arena);
  return holds;
}

const Formula *confirm_violation(const Work *work, const Scope *scope, const Problem *problem,
                                 const Trace *trace) {
  Problem rest = *problem;
  const Formula *broken;
  while ((broken = replay(work, scope->model, &rest, trace)) &&
         is_spurious(work, scope, problem->system, broken, trace)) {
    size_t passed = (size_t)(broken - rest.guarantees.items) + 1;
    rest.guarantees.items += passed;
    rest.guarantees.count -= passed;
  }
  return broken;
}
