#include "app/driver/explain.h"

#include "app/driver/focus.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

static const char *place_of(Arena *arena, Span span) {
  if (!span.source)
    return "an unknown place";
  const char *slash = strrchr(span.source->path, '/');
  return arena_printf(arena, "%s:%u", slash ? slash + 1 : span.source->path, (unsigned)span.line);
}

const Diagnostic *explain_loose_construct(Run *run, const Problem *problem) {
  Work attempt = work_attempt(&run->work);
  LogicSystem *logic = lower_system(&attempt, run->result->typing, problem->system);
  Truth truth;
  for (size_t i = 0; logic && i < problem->guarantees.count; i++)
    lower_formula(logic, problem->guarantees.items[i].expr, attempt.diagnostics, &truth);
  return logic ? logic->approximation : NULL;
}

typedef struct {
  Arena *arena;
  const Expr *found;
} Finder;

static bool is_number(Arena *arena, const Expr *expr) {
  return expr_expose(arena, expr)->kind == EXPR_DATUM;
}

static bool is_nonlinear(Arena *arena, const Expr *expr) {
  if (expr->kind == EXPR_MULTIPLY)
    return !is_number(arena, expr->args[0]) && !is_number(arena, expr->args[1]);
  return (expr->kind == EXPR_DIVIDE || expr->kind == EXPR_MODULO || expr->kind == EXPR_POWER) &&
         !is_number(arena, expr->args[1]);
}

static bool find_hard_arithmetic(void *context, const Expr *expr) {
  Finder *finder = context;
  bool is_recursion = expr->kind == EXPR_CALL && expr->definition->is_recursive;
  if (!finder->found && (is_recursion || is_nonlinear(finder->arena, expr)))
    finder->found = expr;
  return !finder->found;
}

static const Expr *hard_arithmetic(Arena *arena, const OpenStep *open) {
  Finder finder = {.arena = arena};
  if (open->conjunct)
    expr_visit(open->conjunct, find_hard_arithmetic, &finder);
  if (open->action)
    expr_visit(open->action->body, find_hard_arithmetic, &finder);
  return finder.found;
}

// Only what the open step reads can be its cause.
static const Diagnostic *loose_in_open_step(Run *run) {
  const Result *result = run->result;
  const OpenStep *open = result->open;
  Problem problem = result->composition->contracts.items[open ? open->contract : 0].problem;
  System system = *problem.system;
  Formula conjunct = {"", open ? open->conjunct : NULL};
  if (open) {
    system.actions.items = (Action *)open->action;
    system.actions.count = open->action != NULL;
    problem.guarantees =
        (FormulaList){&conjunct, conjunct.expr && open->condition != CONDITION_ALLOWED, 0};
  }
  problem.system = arena_copy(run->work.arena, &system, sizeof system);
  return explain_loose_construct(run, &problem);
}

// A search that was stopped might have got past it.
static bool note_hard_construct(Run *run, bool was_stopped) {
  const char *cause = was_stopped ? "Likely cause" : "Cause";
  Arena *arena = run->work.arena;
  Result *result = run->result;
  const Diagnostic *loose = loose_in_open_step(run);
  const Expr *hard = result->open ? hard_arithmetic(arena, result->open) : NULL;
  if (loose) {
    result->cause = "loose";
    run_note(run,
             "%s: the proof reads %s loosely (%s), so it sees steps or values that the "
             "spec may not have.",
             cause, place_of(arena, loose->span), loose->message);
  } else if (hard && (!result->open->states || result->verdict == VIADUCT_FINITE)) {
    result->cause = "arithmetic";
    run_note(run, "%s: the open step has `%.80s` (%s), and the solver follows %s only in part.",
             cause, hard->kind == EXPR_CALL ? hard->definition->name : expr_text(arena, hard, NULL),
             place_of(arena, hard->span),
             hard->kind == EXPR_CALL ? "a recursion, such as a sum,"
                                     : "a product, quotient or power of unknowns");
  }
  return result->cause != NULL;
}

static void note_search_failure(Run *run, bool was_stopped) {
  Result *result = run->result;
  if (result->has_bounded_invariant) {
    result->cause = "bounds";
    run_note(run, "Cause: the lemmas are inductive only within the search's bounds on numbers and "
                  "lengths. A lemma is missing, or a violation lies beyond those bounds.");
  } else if (result->has_no_instance && !was_stopped) {
    result->cause = "instance";
    run_note(run, "Cause: the search had no usable instance. Each that the ASSUMEs allow is too "
                  "large to sample, or has no initial state.");
  } else if (result->open && !result->open->states && !was_stopped) {
    result->cause = "solver";
    run_note(run, "Cause: the open step has no small counterexample, and the solver could not "
                  "prove it for every size.");
  } else if (result->open && !was_stopped) {
    result->cause = "lemma";
    run_note(run, "Cause: the search found no lemma that rules out the first state below%s.",
             run->options->timeout > 0 || run->allowance
                 ? ""
                 : " within its default effort, which --timeout extends");
  }
}

void explain_open(Run *run) {
  static const char *const STOPS[] = {
      [STOP_TIME] = "time", [STOP_MEMORY] = "memory", [STOP_REQUEST] = "interrupt"};
  Result *result = run->result;
  StopReason stop = budget_reason(run->work.budget);
  if (stop == STOP_NONE && run->search_deadline > 0 && clock_seconds() >= run->search_deadline)
    stop = STOP_TIME;
  if (result->certificate && result->certificate->seal) {
    result->cause = "constant";
    return;
  }
  if (!result->composition || !result->typing || !note_hard_construct(run, stop != STOP_NONE))
    note_search_failure(run, stop != STOP_NONE);
  result->cause = result->cause ? result->cause : STOPS[stop];
  result_cut_short(run->work.arena, result, stop, NULL);
  if (result->open && result->trace)
    focus_counterexample(&run->work, result);
}
