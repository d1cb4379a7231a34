// A recursion is unfolded while no branch on the way is in doubt, and is otherwise analysed.
#include "kernel/encode/recursion/recursion.h"

#include "kernel/encode/recursion/analysis.h"
#include "kernel/encode/recursion/generic.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/step.h"
#include "kernel/encode/translate.h"
#include "kernel/model/inspect.h"

enum {
  MOST_DEPTH = 64,
  MOST_UNFOLDINGS = 4096, // in one formula or action
  MOST_NESTED = 4         // analyses; mutual recursion would nest them for ever
};

static const char MAY_NOT_END[] =
    "prove cannot tell that this recursion ends; it needs an argument that loses a member "
    "or an item with each call, or that counts towards a limit";

static const char MAY_DRAW[] = "prove cannot follow a recursion that may draw at random";

bool recursion_is_cause(const Diagnostic *cause) {
  return cause->message == MAY_NOT_END || cause->message == MAY_DRAW;
}

// One way to sum up a recursion whose measures are plain values. NULL if it does not apply.
typedef const Sym *Summary(Recursion *recursion, void *context);

typedef struct {
  Recursion *recursion;
  size_t next; // the argument to make plain
  bool may_guess;
  Summary *summary;
  void *context;
  bool *has_failed;
} Attempt;

static const Sym *attempt_from(Attempt attempt);

static const Sym *with_plain_measure(Lowering *lowering, const Sym *value, const void *context) {
  Attempt attempt = *(const Attempt *)context;
  Recursion *copy = arena_copy(lowering->arena, attempt.recursion, sizeof *copy);
  copy->arguments =
      arena_copy(lowering->arena, copy->arguments, copy->call.count * sizeof *copy->arguments);
  Argument *argument = &copy->arguments[attempt.next++];
  argument->initial = value;
  attempt.recursion = copy;
  *attempt.has_failed |= argument->role == ROLE_COUNTER && value->kind != SYM_INTEGER;
  return *attempt.has_failed ? sym_undefined() : attempt_from(attempt);
}

static const Sym *attempt_from(Attempt attempt) {
  Recursion *recursion = attempt.recursion;
  Lowering *lowering = recursion->lowering;
  while (attempt.next < recursion->call.count &&
         recursion->arguments[attempt.next].role < ROLE_SUFFIX)
    attempt.next++;
  if (attempt.next < recursion->call.count) {
    const Argument *argument = &recursion->arguments[attempt.next];
    return sym_map(lowering,
                   argument->role == ROLE_SUFFIX ? symfun_as_sequence(lowering, argument->initial)
                                                 : argument->initial,
                   with_plain_measure, &attempt);
  }
  bool makes_inputs = lowering->step->makes_inputs;
  lowering->step->makes_inputs = false;
  recursion->generics = generics_start(lowering);
  bool has_measure = recursion->arguments[recursion->measure].role != ROLE_COUNTER ||
                     measure_find_limit(recursion, attempt.may_guess);
  const Sym *value = has_measure ? attempt.summary(recursion, attempt.context) : NULL;
  lowering->step->makes_inputs = makes_inputs;
  *attempt.has_failed |= !value;
  return value ? value : sym_undefined();
}

static const Sym *attempt_measure(const Recursion *plain, size_t index, Role role,
                                  Attempt attempt) {
  Lowering *lowering = plain->lowering;
  const Call *call = &plain->call;
  Recursion *recursion = attempt.recursion = arena_copy(lowering->arena, plain, sizeof *plain);
  recursion->arguments =
      arena_copy(lowering->arena, plain->arguments, call->count * sizeof *plain->arguments);
  recursion->measure = index;
  for (size_t i = index; i < call->count; i++)
    if (i == index || (role == ROLE_SUFFIX && plain->arguments[i].role == ROLE_ACCUMULATOR &&
                       call_suits(lowering->arena, call, i, role)))
      recursion->arguments[i].role = role;
  bool has_failed = role == ROLE_SET && call->domain && call->domain->kind != EXPR_POWERSET;
  attempt.has_failed = &has_failed;
  const Sym *value = has_failed ? NULL : attempt_from(attempt);
  return has_failed ? NULL : value;
}

static const Sym *attempt_measures(const Recursion *plain, Summary *summary, void *context) {
  static const Role ROLES[] = {ROLE_SET, ROLE_SUFFIX, ROLE_COUNTER, ROLE_COUNTER};
  Lowering *lowering = plain->lowering;
  const Sym *value = NULL;
  for (size_t r = 0; r < COUNT_OF(ROLES); r++)
    for (size_t i = 0; !value && i < plain->call.count; i++) {
      lowering->status.approximation = NULL;
      Attempt attempt = {
          .may_guess = r + 1 == COUNT_OF(ROLES), .summary = summary, .context = context};
      if (plain->arguments[i].role == ROLE_ACCUMULATOR &&
          call_suits(lowering->arena, &plain->call, i, ROLES[r]))
        value = attempt_measure(plain, i, ROLES[r], attempt);
    }
  return value;
}

// What is only partly known shows when the result is read, so the analysis itself leaves no mark.
static const Sym *analyse(Lowering *lowering, const Call *call, Env env, Summary *summary,
                          void *context) {
  Recursion plain = {lowering, *call, env, NEW_ARRAY(lowering->arena, Argument, call->count),
                     .measure = 0};
  plain.cause =
      lowering_diagnostic(lowering, "prove knows the result of this recursion only in part");
  const Diagnostic *looseness = NULL;
  plain.looseness = &looseness;
  const Sym *unknown = NULL;
  size_t random_choices = lowering->names.random_choices;
  for (size_t i = 0; i < call->count; i++)
    if (!call_suits(lowering->arena, call, i, ROLE_FIXED))
      plain.arguments[i] =
          (Argument){.role = ROLE_ACCUMULATOR, .initial = translate(lowering, call->args[i], env)};
  Status before = lowering->status;
  const Sym *value = ++lowering->names.analyses <= MOST_NESTED && !translate_is_in_doubt(lowering)
                         ? attempt_measures(&plain, summary, context)
                         : NULL;
  lowering->names.analyses--;
  lowering->names.analysed++;
  // A summary takes two equal calls, or two uses of an argument, for one value.
  if (value && lowering->names.random_choices != random_choices)
    value = sym_unknown_for(lowering, lowering_diagnostic(lowering, MAY_DRAW));
  for (size_t i = 0; !value && !unknown && i < call->count; i++)
    if (plain.arguments[i].initial && plain.arguments[i].initial->kind == SYM_UNKNOWN)
      unknown = plain.arguments[i].initial;
  lowering->status.approximation = before.approximation;
  lowering->status.vagueness = before.vagueness;
  lowering->status.loosenings = before.loosenings;
  if (value && looseness)
    lowering_approximate(lowering, looseness);
  return value ? value : unknown;
}

static const Sym *summarise_value(Recursion *recursion, void *context) {
  Lowering *lowering = recursion->lowering;
  bool has_accumulator = false;
  for (size_t i = 0; i < recursion->call.count; i++)
    has_accumulator |= recursion->arguments[i].role == ROLE_ACCUMULATOR;
  Term is_defined;
  Env last;
  if (has_accumulator && summary_of_tail_calls(recursion, &is_defined, &last))
    return sym_if(lowering, is_defined, translate(lowering, recursion->call.body, last),
                  sym_undefined());
  const Sym *value = has_accumulator ? NULL : summary_of_loop(recursion);
  bool loops_only = *(bool *)context;
  return value || loops_only ? value : summary_by_type(recursion);
}

static const Sym *analysed_value(Lowering *lowering, const Call *call, Env env, bool loops_only) {
  const Sym *value = analyse(lowering, call, env, summarise_value, &loops_only);
  value = value ? witness_settle(lowering, value) : NULL;
  if (!value || !call->domain)
    return value;
  Env inner = env;
  inner.frame = call->definition->is_local ? env.frame : NULL;
  size_t since = lowering->status.loosenings;
  const Sym *key = translate(lowering, call->args[0], env);
  Truth inside = symset_has(lowering, translate(lowering, call->domain, inner), key);
  return value->kind == SYM_UNKNOWN
             ? value
             : sym_when(lowering, sym_boolean(lowering, inside, since), value, sym_undefined());
}

static const Sym *unfolded(Lowering *lowering, const Expr *expr, Env env) {
  if (expr->kind == EXPR_CALL)
    return translate_name(lowering, expr, env);
  const Sym *function = translate(lowering, expr->args[0], env);
  return symfun_apply(lowering, function, translate(lowering, expr->args[1], env));
}

static const Sym *unfold_further(Lowering *lowering, Unfolding *unfolding, const Expr *expr,
                                 Env env) {
  const Fact *fact = lowering->path.facts;
  while (fact && fact != unfolding->facts && fact->term == TERM_TRUE)
    fact = fact->parent;
  bool is_in_doubt = fact != unfolding->facts ||
                     lowering->status.loosenings != unfolding->loosenings ||
                     env.recursion >= MOST_DEPTH || ++lowering->names.unfoldings > MOST_UNFOLDINGS;
  if (is_in_doubt && unfolding->unknown)
    return unfolding->unknown;
  unfolding->is_in_doubt |= is_in_doubt;
  return unfolding->is_in_doubt ? sym_undefined() : unfolded(lowering, expr, env);
}

// NULL if a branch is in doubt.
static const Sym *unfold_in_full(Lowering *lowering, const Call *call, const Expr *expr, Env env,
                                 const Sym *unknown) {
  Unfolding unfolding = {lowering->names.unfolding,
                         call->definition,
                         lowering->path.facts,
                         lowering->status.loosenings,
                         false,
                         unknown};
  Status before = lowering->status;
  lowering->names.unfolding = &unfolding;
  const Sym *value = unfold_further(lowering, &unfolding, expr, env);
  lowering->names.unfolding = unfolding.outer;
  if (!unfolding.is_in_doubt)
    return value;
  lowering->status.approximation = before.approximation;
  lowering->status.vagueness = before.vagueness;
  lowering->status.loosenings = before.loosenings;
  return NULL;
}

// Whether it holds an expression with the recursion open, whose calls are still to come.
static bool is_lazy(Lowering *lowering, const Sym *value) {
  for (size_t i = 0; i < value->count && !lowering_stops(lowering); i++)
    if (is_lazy(lowering, value->parts[i]))
      return true;
  return value->binding && value->env.recursion;
}

static bool is_branch(const Sym *value) {
  return value->kind == SYM_IF || value->kind == SYM_TAGGED || value->kind == SYM_WITNESS;
}

const Sym *recursion_value(Lowering *lowering, const Expr *expr, Env env) {
  Call call;
  if (!call_of(expr, &call))
    return NULL;
  Recursion *open = env_recursion(env, call.definition);
  if (open)
    return hypothesis_answer(open, &call, env);
  for (Unfolding *unfolding = lowering->names.unfolding; unfolding; unfolding = unfolding->outer)
    if (unfolding->definition == call.definition || unfolding->is_in_doubt)
      return unfold_further(lowering, unfolding, expr, env);
  const Sym *plain = unfold_in_full(lowering, &call, expr, env, NULL);
  bool is_rule = plain && plain->kind == SYM_RULE; // which would unfold anew for each key
  if (plain && !is_rule && !(is_branch(plain) && is_lazy(lowering, plain)))
    return plain;
  const Sym *value = analysed_value(lowering, &call, env, is_rule);
  if (value || is_rule)
    return value ? value : plain;
  const Sym *unknown = sym_unknown_for(lowering, lowering_diagnostic(lowering, MAY_NOT_END));
  return env.recursion ? unknown : unfold_in_full(lowering, &call, expr, env, unknown);
}

// The action as a value: its branches, with FALSE for each that is no recursive call.
static const Expr *skeleton_of(Arena *arena, const Expr *action, const Definition *definition) {
  if (action->kind == EXPR_CALL && action->definition == definition)
    return action;
  if (action->kind == EXPR_AND && action->count == 1)
    return skeleton_of(arena, action->args[0], definition);
  if (action->kind != EXPR_IF && action->kind != EXPR_CASE && action->kind != EXPR_LET)
    return expr_boolean(arena, false);
  Expr *copy = arena_copy(arena, action, sizeof *action);
  copy->args = arena_copy(arena, action->args, action->count * sizeof *action->args);
  for (size_t i = 0; i < action->count; i++)
    if (action->kind == EXPR_IF ? i > 0 : i % 2 == 1 || i + 1 == action->count)
      copy->args[i] = skeleton_of(arena, action->args[i], definition);
  return copy;
}

typedef struct {
  Env env;
  bool is_known;
} LoopEnd;

// As a value, where the loop is defined.
static const Sym *summarise_action(Recursion *recursion, void *context) {
  LoopEnd *end = context;
  Term is_defined;
  if (end->is_known || !summary_of_tail_calls(recursion, &is_defined, &end->env))
    return NULL;
  end->is_known = true;
  return sym_formula(recursion->lowering, is_defined);
}

static bool has_witness(const Sym *value) {
  for (size_t i = 0; i < value->count; i++)
    if (has_witness(value->parts[i]))
      return true;
  return value->kind == SYM_WITNESS || value->kind == SYM_UNKNOWN;
}

bool recursion_step(Lowering *lowering, Closure action, const Step *before, Step *step) {
  Call call;
  if (!call_of(action.expr, &call))
    return false;
  if (env_recursion(action.env, call.definition)) { // a call after the loop's end
    *step = step_undefined(before);
    return true;
  }
  const Expr *body = call.body;
  call.body = skeleton_of(lowering->arena, body, call.definition);
  LoopEnd end = {0};
  const Sym *is_defined = expr_equal(call.body, expr_boolean(lowering->arena, false))
                              ? NULL
                              : analyse(lowering, &call, action.env, summarise_action, &end);
  if (!is_defined || !end.is_known || has_witness(is_defined))
    return false;
  *step = step_run_if_defined(lowering, truth_of(lowering, is_defined).surely,
                              (Closure){body, end.env}, before);
  return true;
}
