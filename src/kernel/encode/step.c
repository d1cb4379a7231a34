// Runs an action symbolically: its conjuncts give variables their next values, and each choice
// becomes an input.
#include "kernel/encode/step.h"
#include "kernel/encode/recursion/recursion.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/translate.h"
#include "kernel/model/inspect.h"
#include "kernel/types/lattice.h"
#include "kernel/types/typing.h"

typedef VEC(Step) StepList;

Step step_start(Lowering *lowering) {
  return (Step){.guard = TRUTH_TRUE,
                .defined = TERM_TRUE,
                .next =
                    NEW_ARRAY(lowering->arena, const NextValue *, lowering->state.variables.count)};
}

static const StateVariable *target(Lowering *lowering, size_t position) {
  return state_variable(lowering, position, lowering->step->depth);
}

static Step guarded(const Step *before, Truth guard) {
  return (Step){.guard = guard,
                .defined = TERM_TRUE,
                .next = before->next,
                .is_void = guard.possibly == TERM_FALSE};
}

Step step_undefined(const Step *before) {
  return (Step){.guard = TRUTH_OPEN, .defined = TERM_FALSE, .next = before->next, .is_void = true};
}

static const NextValue **copy_of_next(Lowering *lowering, const Step *step) {
  return arena_copy(lowering->arena, step->next,
                    lowering->state.variables.count * sizeof *step->next);
}

static const NextValue *next_value_if(Lowering *lowering, size_t position, Term condition,
                                      const NextValue *then, const NextValue *otherwise) {
  if (then == otherwise)
    return then;
  size_t count = target(lowering, position)->layout->leaves.count;
  Term *leaves = NEW_ARRAY(lowering->arena, Term, count);
  const NextValue none = {
      .leaves = leaves, .fits = TERM_TRUE, .in_extents = TERM_TRUE, .is_given = TERM_FALSE};
  then = then ? then : &none;
  otherwise = otherwise ? otherwise : &none;
  for (size_t i = 0; i < count; i++)
    leaves[i] = leaf_if(lowering, condition, then->leaves[i], otherwise->leaves[i]);
  NextValue merged = {leaves, term_ite(lowering->terms, condition, then->fits, otherwise->fits),
                      term_ite(lowering->terms, condition, then->in_extents, otherwise->in_extents),
                      term_ite(lowering->terms, condition, then->is_given, otherwise->is_given)};
  return arena_copy(lowering->arena, &merged, sizeof merged);
}

// The assignments of `kept`, which mean something only where `condition` holds.
static const NextValue **valid_only_if(Lowering *lowering, Term condition, const Step *kept,
                                       const Step *other) {
  if (other->guard.possibly == TERM_FALSE)
    return kept->next;
  const NextValue **next = copy_of_next(lowering, kept);
  for (size_t i = 0; i < lowering->state.variables.count; i++) {
    if (!next[i])
      continue;
    NextValue *partial = arena_copy(lowering->arena, next[i], sizeof *partial);
    partial->fits = term_and(lowering->terms, condition, partial->fits);
    next[i] = partial;
  }
  return next;
}

static Step step_if(Lowering *lowering, Term condition, const Step *then, const Step *otherwise) {
  TermStore *terms = lowering->terms;
  Step step = {.guard = truth_if(lowering, truth_exactly(condition), then->guard, otherwise->guard),
               .defined = term_ite(terms, condition, then->defined, otherwise->defined),
               .is_void = then->is_void && otherwise->is_void};
  if (otherwise->is_void) {
    step.next = valid_only_if(lowering, condition, then, otherwise);
  } else if (then->is_void) {
    step.next = valid_only_if(lowering, term_not(terms, condition), otherwise, then);
  } else {
    step.next = copy_of_next(lowering, then);
    for (size_t i = 0; i < lowering->state.variables.count; i++)
      step.next[i] = next_value_if(lowering, i, condition, then->next[i], otherwise->next[i]);
  }
  return step;
}

static bool same_effect(const Lowering *lowering, const Step *left, const Step *right) {
  if (left->is_void || right->is_void || left->defined != right->defined)
    return false;
  return memcmp(left->next, right->next, lowering->state.variables.count * sizeof *left->next) == 0;
}

static void add_option(Lowering *lowering, StepList *options, Step option) {
  if (option.guard.possibly == TERM_FALSE)
    return;
  for (size_t i = 0; i < options->count; i++)
    if (same_effect(lowering, &options->items[i], &option)) {
      options->items[i].guard = truth_or(lowering, options->items[i].guard, option.guard);
      return;
    }
  vec_push(lowering->arena, options, option);
}

static Step any_option(Lowering *lowering, const StepList *options, const Step *before) {
  if (options->count <= 1)
    return options->count ? options->items[0] : guarded(before, TRUTH_FALSE);
  SortId sort = signature_choice_sort(lowering, options->count);
  Term choice = signature_draw(lowering, "option", sort, DRAW_INPUT, NULL);
  Step step = vec_last(options);
  for (size_t i = options->count - 1; i-- > 0;) {
    Term is_chosen =
        term_eq(lowering->terms, choice, term_literal(lowering->terms, sort, (int64_t)i));
    step = step_if(lowering, is_chosen, &options->items[i], &step);
  }
  return step;
}

static Step step_then(Lowering *lowering, const Step *first, Step second) {
  second.guard = truth_and(lowering, first->guard, second.guard);
  second.defined = term_and(lowering->terms, first->defined, second.defined);
  second.is_void |= second.guard.possibly == TERM_FALSE;
  return second;
}

static Step with_next_value(Lowering *lowering, const Step *before, size_t position,
                            const NextValue *given) {
  Step step = guarded(before, TRUTH_TRUE);
  const NextValue *partial = before->next[position];
  if (partial) {
    const Layout *layout = target(lowering, position)->layout;
    const Sym *earlier = sym_if(lowering, partial->fits,
                                layout_read(lowering, layout, partial->leaves), sym_undefined());
    const Sym *later = sym_if(lowering, given->fits, layout_read(lowering, layout, given->leaves),
                              sym_undefined());
    step.guard = truth_if(lowering, truth_exactly(partial->is_given),
                          truth_equal(lowering, earlier, later), TRUTH_TRUE);
    NextValue whole = *partial;
    whole.is_given = TERM_TRUE;
    given = next_value_if(lowering, position, partial->is_given, &whole, given);
  }
  step.next = copy_of_next(lowering, before);
  step.next[position] = given;
  return step;
}

static Step assign(Lowering *lowering, const Step *before, size_t position, const Sym *value) {
  StateVariable *held = lowering->state.variables.items[position];
  if (!lowering->typing) {
    const Type *wider = type_join(lowering, held->type, sym_type(lowering, value));
    if (!lowering->step->early_read && !type_identical(wider, held->type))
      held->type = wider, held->has_grown = true;
  }
  NextValue given = layout_write(lowering, target(lowering, position)->layout, value);
  return with_next_value(lowering, before, position,
                         arena_copy(lowering->arena, &given, sizeof given));
}

static Closure exposed(Lowering *lowering, Closure piece) {
  while (env_enter(lowering, &piece.expr, &piece.env))
    ;
  return piece;
}

static const Sym *value_of(Lowering *lowering, Closure piece) {
  return translate(lowering, piece.expr, piece.env);
}

// A value that is too large to lower is unknown. One that no symbol will hold is not looked at.
static Step assign_piece(Lowering *lowering, const Step *before, size_t position, Closure piece) {
  const Type *type = lowering->state.variables.items[position]->type;
  if (type_is_any(type) && type_is_any(target(lowering, position)->layout->type))
    return assign(lowering, before, position, sym_unknown_for(lowering, type->alternatives->cause));
  if (lowering->status.failure)
    return guarded(before, TRUTH_TRUE);
  size_t effort = lowering->status.effort;
  lowering->status.effort = 0;
  Step step = assign(lowering, before, position, value_of(lowering, piece));
  const Diagnostic *cause = lowering_recover(lowering);
  lowering->status.effort = effort;
  return cause ? assign(lowering, before, position, sym_unknown_for(lowering, cause)) : step;
}

// Whether an exposed piece is a primed variable that lacks a value.
static bool is_target(Lowering *lowering, Closure piece, size_t *position) {
  return piece.expr->kind == EXPR_VARIABLE && env_is_action(lowering, piece.expr, piece.env) &&
         state_position(lowering, piece.expr->variable, position);
}

// A conjunct: an action, or the equality of two pieces.
typedef struct {
  Closure left, right;
} Conjunct;
typedef VEC(Conjunct) ConjunctList;

static Step run_conjuncts(Lowering *lowering, ConjunctList *pending, const Step *before);

// Keeps the variables that have no next value yet in `next`, and lists the other pairs. One copy of
// the next values serves the whole tuple, or a long UNCHANGED would cost the square of its length.
static void pair_tuples(Lowering *lowering, Closure left, Closure right, const NextValue **next,
                        ConjunctList *pairs) {
  for (size_t i = 0, position; i < left.expr->count; i++) {
    Conjunct pair = {{left.expr->args[i], left.env}, {right.expr->args[i], right.env}};
    Closure first = exposed(lowering, pair.left), second = exposed(lowering, pair.right);
    if (first.expr->kind == EXPR_TUPLE && second.expr->kind == EXPR_TUPLE &&
        first.expr->count == second.expr->count)
      pair_tuples(lowering, first, second, next, pairs);
    else if (is_target(lowering, first, &position) && !next[position] &&
             second.expr->kind == EXPR_VARIABLE && !second.env.is_primed &&
             second.expr->variable == first.expr->variable)
      next[position] = target(lowering, position)->unchanged;
    else
      vec_push(lowering->arena, pairs, pair);
  }
}

static Step equate_tuples(Lowering *lowering, Closure left, Closure right, const Step *before) {
  ConjunctList pairs = {0};
  Step kept = guarded(before, TRUTH_TRUE);
  kept.next = copy_of_next(lowering, before);
  pair_tuples(lowering, left, right, kept.next, &pairs);
  return run_conjuncts(lowering, &pairs, &kept);
}

static Step equate(Lowering *lowering, Closure left, Closure right, const Step *before) {
  lowering->step->next = before->next;
  Closure sides[] = {exposed(lowering, left), exposed(lowering, right)};
  if (sides[0].expr->kind == EXPR_TUPLE && sides[1].expr->kind == EXPR_TUPLE &&
      sides[0].expr->count == sides[1].expr->count)
    return equate_tuples(lowering, sides[0], sides[1], before);
  for (size_t side = 0, position; side < 2; side++) {
    Closure source = sides[1 - side];
    if (!is_target(lowering, sides[side], &position))
      continue;
    if (source.expr->kind == EXPR_VARIABLE && !source.env.is_primed &&
        source.expr->variable == sides[side].expr->variable)
      return with_next_value(lowering, before, position, target(lowering, position)->unchanged);
    return assign_piece(lowering, before, position, side ? left : right);
  }
  const Sym *first = value_of(lowering, left);
  return guarded(before, truth_equal(lowering, first, value_of(lowering, right)));
}

// A conjunct that reads a next value too early waits for the others.
static Step run_conjuncts(Lowering *lowering, ConjunctList *pending, const Step *before) {
  const Fact *facts = lowering->path.facts;
  Step step = guarded(before, TRUTH_TRUE);
  for (size_t count = 0; pending->count && pending->count != count && !step.is_void;) {
    const Expr *early_read = NULL;
    count = pending->count;
    pending->count = 0;
    for (size_t i = 0; i < count && !step.is_void; i++) {
      Conjunct conjunct = pending->items[i];
      lowering->step->early_read = NULL;
      Step part = conjunct.right.expr
                      ? equate(lowering, conjunct.left, conjunct.right, &step)
                      : step_run(lowering, conjunct.left.expr, conjunct.left.env, &step);
      if (lowering->step->early_read) {
        early_read = early_read ? early_read : lowering->step->early_read;
        pending->items[pending->count++] = conjunct;
        continue;
      }
      step = step_then(lowering, &step, part);
      path_add(lowering, part.guard.possibly);
    }
    lowering->step->early_read = step.is_void ? NULL : early_read;
  }
  lowering->path.facts = facts;
  return step;
}

static Step run_and(Lowering *lowering, Closure action, const Step *before) {
  ConjunctList conjuncts = {0};
  for (size_t i = 0; i < action.expr->count; i++)
    vec_push(lowering->arena, &conjuncts, (Conjunct){.left = {action.expr->args[i], action.env}});
  return run_conjuncts(lowering, &conjuncts, before);
}

static Step run_under(Lowering *lowering, Term condition, Closure action, const Step *before) {
  if (path_simplify(lowering, condition) == TERM_FALSE)
    return guarded(before, TRUTH_FALSE);
  const Fact *facts = path_add(lowering, condition);
  Step step = step_run(lowering, action.expr, action.env, before);
  lowering->path.facts = facts;
  return step;
}

Step step_run_if_defined(Lowering *lowering, Term condition, Closure action, const Step *before) {
  condition = path_simplify(lowering, condition);
  Step step = run_under(lowering, condition, action, before), undefined = step_undefined(before);
  return condition == TERM_TRUE ? step : step_if(lowering, condition, &step, &undefined);
}

static Closure operand(Closure piece, size_t index) {
  return (Closure){piece.expr->args[index], piece.env};
}

static Step run_or(Lowering *lowering, Closure action, const Step *before) {
  StepList options = {0};
  for (size_t i = 0; i < action.expr->count; i++)
    add_option(lowering, &options, run_under(lowering, TERM_TRUE, operand(action, i), before));
  return any_option(lowering, &options, before);
}

// `\E x \in set : body`, or, without a binder, giving a variable a member of the set.
static Step run_members(Lowering *lowering, const Sym *set, Closure action, size_t position,
                        const Step *before) {
  MembersList list = symset_members(lowering, set, DRAW_INPUT);
  StepList options = {0};
  for (size_t i = 0; i < list.count && !lowering->step->early_read; i++) {
    const Members *members = &list.items[i];
    witness_enter(lowering, &members->vars, NULL);
    const Fact *facts = path_add(lowering, members->guard.possibly);
    lowering->step->next = before->next;
    Step option =
        action.expr->kind == EXPR_EXISTS
            ? step_run(lowering, action.expr->args[1],
                       env_bind_input(lowering, action.env, action.expr->binder, members->value),
                       before)
            : assign(lowering, before, position, members->value);
    lowering->path.facts = facts;
    Step is_member = guarded(before, members->guard);
    add_option(lowering, &options, step_then(lowering, &is_member, option));
  }
  return any_option(lowering, &options, before);
}

// Where the condition is not known, either branch may be taken.
static Step branch(Lowering *lowering, Truth condition, const Step *then, const Step *otherwise) {
  Term test = condition.surely;
  if (!truth_is_exact(condition)) {
    Witness witness = witness_of_truth(lowering, condition);
    test = *witness_inputs(lowering, &witness, &(TermList){0});
  }
  return step_if(lowering, test, then, otherwise);
}

// One that is too large to lower may be true.
static Truth condition_of(Lowering *lowering, Closure piece, const Step *before) {
  lowering->step->next = before->next;
  const Lowering *first = lowering->typing ? lowering->typing->inferring : lowering;
  const Diagnostic *cause = table_get_pointer(&first->names.too_large, piece.expr);
  Truth truth = TRUTH_OPEN;
  if (!cause && !lowering->status.failure) {
    size_t effort = lowering->status.effort;
    lowering->status.effort = 0;
    truth = translate_truth(lowering, piece.expr, piece.env);
    cause = lowering_recover(lowering);
    lowering->status.effort = effort;
  }
  if (!cause)
    return truth;
  table_set_pointer(&lowering->names.too_large, piece.expr, cause);
  lowering_approximate(lowering, cause);
  return TRUTH_OPEN;
}

static Step run_if(Lowering *lowering, Closure action, const Step *before) {
  Truth condition = condition_of(lowering, operand(action, 0), before);
  Step then = run_under(lowering, condition.possibly, operand(action, 1), before);
  Step otherwise = action.expr->kind == EXPR_IMPLIES
                       ? guarded(before, TRUTH_TRUE)
                       : run_under(lowering, term_not(lowering->terms, condition.surely),
                                   operand(action, 2), before);
  return branch(lowering, condition, &then, &otherwise);
}

static Step run_case(Lowering *lowering, Closure action, size_t arm, const Step *before) {
  Step undefined = step_undefined(before);
  if (arm + 1 >= action.expr->count)
    return arm < action.expr->count ? run_under(lowering, TERM_TRUE, operand(action, arm), before)
                                    : undefined;
  Truth condition = condition_of(lowering, operand(action, arm), before);
  Term overlap = translate_overlap(lowering, action.expr, arm, action.env, &condition);
  Step then = run_under(lowering, condition.possibly, operand(action, arm + 1), before);
  if (overlap != TERM_FALSE)
    then = step_if(lowering, overlap, &undefined, &then);
  if (condition.surely == TERM_TRUE)
    return then;
  const Fact *facts = path_add(lowering, term_not(lowering->terms, condition.surely));
  Step otherwise = run_case(lowering, action, arm + 2, before);
  lowering->path.facts = facts;
  return branch(lowering, condition, &then, &otherwise);
}

const Expr *step_without_subscript(Lowering *lowering, const Expr *action) {
  Arena *arena = lowering->arena;
  const Expr *still = expr_unary(arena, EXPR_UNCHANGED, action->args[1]);
  if (action->kind == EXPR_BOX_ACTION)
    return expr_binary(arena, EXPR_OR, action->args[0], still);
  return expr_binary(arena, EXPR_AND, action->args[0], expr_unary(arena, EXPR_NOT, still));
}

typedef struct {
  Arena *arena;
  VariableList variables;
} Targets;

static bool note_target(void *context, const Expr *expr) {
  Targets *targets = context;
  bool is_assignment = (expr->kind == EXPR_EQ || expr->kind == EXPR_IN) &&
                       expr->args[0]->kind == EXPR_PRIME &&
                       expr->args[0]->args[0]->kind == EXPR_VARIABLE;
  if (is_assignment || expr->kind == EXPR_UNCHANGED)
    expr_variables(targets->arena, expr->args[0], &targets->variables);
  return true;
}

// Of any other recursive action nothing is known but which variables it gives values.
static Step run_recursive(Lowering *lowering, Closure action, const Step *before) {
  Step step;
  if (recursion_step(lowering, action, before, &step))
    return step;
  Targets targets = {lowering->arena, {0}};
  expr_visit(action.expr->definition->body, note_target, &targets);
  const Sym *unknown = sym_unknown(
      lowering,
      "prove can follow a recursive action only if it is a loop that ends in the next values");
  step = guarded(before, targets.variables.count ? truth_of(lowering, unknown)
                                                 : condition_of(lowering, action, before));
  for (size_t i = 0, position; i < targets.variables.count; i++)
    if (state_position(lowering, targets.variables.items[i], &position) && !step.next[position])
      step = step_then(lowering, &step, assign(lowering, &step, position, unknown));
  return step;
}

static Step run_form(Lowering *lowering, Closure action, const Step *before) {
  const Expr *expr = action.expr;
  size_t position = 0;
  switch (expr->kind) {
  case EXPR_AND: return run_and(lowering, action, before);
  case EXPR_OR: return run_or(lowering, action, before);
  case EXPR_IMPLIES:
  case EXPR_IF: return run_if(lowering, action, before);
  case EXPR_BOX_ACTION:
  case EXPR_ANGLE_ACTION:
    return step_run(lowering, step_without_subscript(lowering, expr), action.env, before);
  case EXPR_COMPOSE:
    lowering_fail(lowering, expr->span,
                  "prove does not support \\cdot here; write the two steps as one action");
    break;
  case EXPR_CALL: return run_recursive(lowering, action, before);
  case EXPR_CASE: return run_case(lowering, action, 0, before);
  case EXPR_EQ: return equate(lowering, operand(action, 0), operand(action, 1), before);
  case EXPR_UNCHANGED:
    return equate(lowering, (Closure){expr->args[0], env_primed_if(action.env, true)},
                  operand(action, 0), before);
  case EXPR_EXISTS:
    if (expr->args[0])
      return run_members(lowering, value_of(lowering, operand(action, 0)), action, 0, before);
    break;
  case EXPR_IN:
  case EXPR_SUBSETEQ:
    if (is_target(lowering, exposed(lowering, operand(action, 0)), &position)) {
      const Sym *set = value_of(lowering, operand(action, 1));
      return run_members(lowering, expr->kind == EXPR_IN ? set : symset_powerset(lowering, set),
                         action, position, before);
    }
    break;
  default: break;
  }
  return guarded(before, condition_of(lowering, action, before));
}

// A subset that no quantifier can range over may still be an input of the step.
static Step run_guard(Lowering *lowering, Closure guard, const Step *before) {
  Status status = lowering->status;
  Truth truth = condition_of(lowering, guard, before);
  if (lowering->status.loosenings == status.loosenings || lowering->status.failure)
    return guarded(before, truth);
  guard = exposed(lowering, guard);
  ExprKind kind = guard.expr->kind;
  if ((kind != EXPR_EXISTS && kind != EXPR_AND && kind != EXPR_OR) ||
      !expr_find_kind(guard.expr, EXPR_POWERSET))
    return guarded(before, truth);
  lowering->status.approximation = status.approximation;
  return run_form(lowering, guard, before);
}

Step step_run(Lowering *lowering, const Expr *action, Env env, const Step *before) {
  if (lowering_stops(lowering) || lowering->step->early_read)
    return guarded(before, TRUTH_TRUE);
  lowering->step->next = before->next;
  if (!env_is_action(lowering, action, env))
    return run_guard(lowering, (Closure){action, env}, before);
  const Expr *outer = translate_blame(lowering, action);
  Closure piece = exposed(lowering, (Closure){action, env});
  translate_blame(lowering, piece.expr);
  Step step = run_form(lowering, piece, before);
  lowering->status.at = outer;
  return step;
}
