// Names in expressions: bound names, parameters, definitions and variables. An argument is lowered
// where it is used, as it may be primed there.
#include "kernel/encode/layout.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/step.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/translate.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  MOST_RECURSION = 128
};

typedef struct {
  const Sym *value;
  const Fact *facts; // under which it was lowered
  const StepState *step;
  const Diagnostic *cause; // if it is only partly known: a lowering that noted so may be dropped
} Memo;

struct Frame {
  Frame *parent;
  const void *name; // a Binder, or a LET's Definition without parameters
  const Sym *value; // or else it stands for `expr` in `env`
  const Expr *expr;
  Env env;
  const Fact *facts;    // where it was bound
  Recursion *recursion; // or this is the frame of a recursion whose body is being analysed
  bool is_argument;     // a value that stands for an expression in `env`
  Memo memos[2];        // unprimed, primed
  Term decided[2];      // likewise; see witness_decide
};

static Env push(Lowering *lowering, Env env, Frame frame) {
  frame.parent = env.frame;
  frame.facts = lowering->path.facts;
  env.frame = arena_copy(lowering->arena, &frame, sizeof frame);
  return env;
}

Env env_bind(Lowering *lowering, Env env, const Binder *binder, const Sym *value) {
  env.binders += env.binders < UINT16_MAX;
  return env_bind_input(lowering, env, binder, value);
}

Env env_bind_input(Lowering *lowering, Env env, const Binder *binder, const Sym *value) {
  return push(lowering, env, (Frame){.name = binder, .value = value});
}

Env env_bind_argument(Lowering *lowering, Env env, const Binder *binder, const Sym *value) {
  return push(lowering, env,
              (Frame){.name = binder, .value = value, .env = env, .is_argument = true});
}

Env env_bind_name(Lowering *lowering, Env env, const Binder *binder, Closure meaning) {
  return push(lowering, env, (Frame){.name = binder, .expr = meaning.expr, .env = meaning.env});
}

Env env_bind_recursion(Lowering *lowering, Env env, const Definition *definition,
                       Recursion *recursion) {
  return push(lowering, env, (Frame){.name = &definition->body, .recursion = recursion});
}

Recursion *env_recursion(Env env, const Definition *definition) {
  const Frame *frame = env.frame;
  while (frame && frame->name != &definition->body)
    frame = frame->parent;
  return frame ? frame->recursion : NULL;
}

// The frame for a bound name or a call, or NULL.
static Frame *frame_of(const Expr *expr, Env env) {
  if (expr->kind != EXPR_BOUND && (expr->kind != EXPR_CALL || !expr->definition->is_local))
    return NULL;
  const void *name = expr->kind == EXPR_BOUND ? (const void *)expr->binder : expr->definition;
  Frame *frame = env.frame;
  while (frame && frame->name != name)
    frame = frame->parent;
  return frame;
}

static Env with_arguments(Lowering *lowering, Env inner, const Definition *definition,
                          const Expr *call, Env outer) {
  inner.binders = inner.binders > outer.binders ? inner.binders : outer.binders;
  for (size_t i = 0; i < call->count; i++)
    inner = push(lowering, inner,
                 (Frame){.name = definition->params.items[i], .expr = call->args[i], .env = outer});
  return inner;
}

static Env inside_call(Lowering *lowering, const Expr *call, Env env) {
  Env inner = env;
  inner.frame = call->definition->is_local ? env.frame : NULL;
  return with_arguments(lowering, inner, call->definition, call, env);
}

// An outer recursion can reach one LET again, with other values. So each definition must see the
// frames of this visit, later ones too, and no analysis that an earlier visit has open.
static Env with_definitions(Lowering *lowering, Env env, const DefinitionList *definitions) {
  const Frame *outer = env.frame;
  for (size_t i = 0; i < definitions->count; i++) {
    const Definition *definition = definitions->items[i];
    if (definition->is_recursive)
      env = env_bind_recursion(lowering, env, definition, NULL);
    else if (!definition->params.count)
      env = push(lowering, env, (Frame){.name = definition, .expr = definition->body});
  }
  for (Frame *frame = env.frame; frame != outer; frame = frame->parent)
    frame->env = env;
  return env;
}

// A name stands for its expression, so the primes and ENABLEDs around its use apply to that.
static Env as_used(Env defined, Env used) {
  defined.step = used.step;
  return env_primed_if(defined, used.is_primed);
}

bool env_enter(Lowering *lowering, const Expr **expr, Env *env) {
  const Expr *name = *expr;
  const Frame *frame = frame_of(name, *env);
  if (frame && frame->expr) {
    Env inner = as_used(frame->env, *env);
    bool is_operator = frame->expr->kind == EXPR_LAMBDA;
    *expr = is_operator ? frame->expr->definition->body : frame->expr;
    *env =
        is_operator ? with_arguments(lowering, inner, frame->expr->definition, name, *env) : inner;
  } else if (name->kind == EXPR_CALL && !name->definition->is_recursive) {
    *expr = name->definition->body;
    *env = inside_call(lowering, name, *env);
  } else if (name->kind == EXPR_LET) {
    *expr = name->args[0];
    *env = with_definitions(lowering, *env, name->definitions);
  } else if (name->kind == EXPR_PRIME) {
    *expr = name->args[0];
    env->is_primed = true;
  } else {
    return false;
  }
  return true;
}

static Level level_of(Lowering *lowering, const Definition *definition) {
  uint64_t level;
  if (!table_get(&lowering->names.levels, (uintptr_t)definition, &level)) {
    level = expr_level(definition->body);
    table_set(&lowering->names.levels, (uintptr_t)definition, level);
  }
  return (Level)level;
}

static const StepState *step_of(const Lowering *lowering, Env env) {
  return env.step ? env.step : lowering->outermost_step;
}

static const NextValue *next_value(const StepState *step, size_t position) {
  const NextValue *next = step->next ? step->next[position] : NULL;
  return next && next->is_given == TERM_TRUE ? next : NULL;
}

static bool reads_open_variable(Lowering *lowering, const Expr *body, Env env) {
  VariableList variables = {0};
  expr_variables(lowering->arena, body, &variables);
  for (size_t i = 0, position; i < variables.count; i++)
    if (state_position(lowering, variables.items[i], &position) &&
        !next_value(step_of(lowering, env), position))
      return true;
  return false;
}

bool env_is_action(Lowering *lowering, const Expr *expr, Env env) {
  size_t position;
  if (!expr || lowering_stops(lowering))
    return false;
  if (expr->kind == EXPR_VARIABLE)
    return env.is_primed && state_position(lowering, expr->variable, &position) &&
           !next_value(step_of(lowering, env), position);
  bool stays_outside =
      expr->kind == EXPR_CALL && !expr->definition->is_local &&
      level_of(lowering, expr->definition) < (env.is_primed ? LEVEL_STATE : LEVEL_ACTION);
  if (!stays_outside && env_enter(lowering, &expr, &env))
    return env_is_action(lowering, expr, env);
  if (!stays_outside && expr->kind == EXPR_CALL &&
      level_of(lowering, expr->definition) >= (env.is_primed ? LEVEL_STATE : LEVEL_ACTION) &&
      reads_open_variable(lowering, expr->definition->body, env))
    return true;
  if (expr->kind == EXPR_LAMBDA)
    return env_is_action(lowering, expr->definition->body, env);
  if (expr->kind == EXPR_BOX_ACTION || expr->kind == EXPR_ANGLE_ACTION)
    return env_is_action(lowering, step_without_subscript(lowering, expr), env);
  env.is_primed |= expr->kind == EXPR_UNCHANGED;
  for (size_t i = 0; i < expr->count && expr->kind != EXPR_ENABLED; i++)
    if (env_is_action(lowering, expr->args[i], env))
      return true;
  return false;
}

static const Sym *read_variable(Lowering *lowering, const Expr *expr, Env env) {
  size_t position;
  if (!state_position(lowering, expr->variable, &position)) {
    lowering_fail(lowering, expr->span, "%s is not a variable of %s", expr->variable->name,
                  lowering->logic->system->name);
    return sym_undefined();
  }
  if (!env.is_primed)
    return layout_read(lowering, state_variable(lowering, position, 0)->layout, NULL);
  const StepState *step = step_of(lowering, env);
  const Layout *layout = state_variable(lowering, position, step->depth)->layout;
  const NextValue *next = next_value(step, position);
  if (next)
    return sym_if(lowering, next->fits, layout_read(lowering, layout, next->leaves),
                  sym_undefined());
  if (!step->next)
    lowering_fail(lowering, expr->span, "%s is primed in a state predicate", expr->variable->name);
  else if (!lowering->step->early_read)
    lowering->step->early_read = expr;
  return sym_undefined();
}

bool translate_is_in_doubt(const Lowering *lowering) {
  const Unfolding *unfolding = lowering->names.unfolding;
  while (unfolding && !unfolding->is_in_doubt)
    unfolding = unfolding->outer;
  return unfolding != NULL;
}

// The value under just the facts where the name was bound, so that it serves each use. NULL if it
// reads a next value.
static const Sym *read_where_bound(Lowering *lowering, const Frame *frame, Env env) {
  StepState *step = lowering->step;
  const Fact *facts = lowering->path.facts;
  if (step_of(lowering, env) != step || !path_extends(facts, frame->facts) ||
      lowering->names.analyses || lowering->names.unfolding)
    return NULL;
  const NextValue **next = step->next;
  step->next =
      next ? NEW_ARRAY(lowering->arena, const NextValue *, lowering->state.variables.count) : NULL;
  lowering->path.facts = frame->facts;
  const Sym *value = translate(lowering, frame->expr, env);
  lowering->path.facts = facts;
  step->next = next;
  value = step->early_read || lowering->status.failure ? NULL : value;
  step->early_read = NULL;
  return value;
}

static const Sym *read_frame(Lowering *lowering, Frame *frame, Env used) {
  Env env = as_used(frame->env, used);
  Memo *memo = &frame->memos[env.is_primed];
  if (memo->value && memo->step == env.step && path_extends(lowering->path.facts, memo->facts)) {
    lowering_note_vague(lowering, memo->cause);
    return memo->value;
  }
  size_t analysed = lowering->names.analysed, random_choices = lowering->names.random_choices;
  size_t since = lowering->status.loosenings;
  const Sym *value = translate(lowering, frame->expr, env);
  if (lowering->step->early_read || lowering->status.failure || translate_is_in_doubt(lowering) ||
      lowering->names.random_choices != random_choices)
    return value;
  value = witness_decide(lowering, value, env, &frame->decided[env.is_primed]);
  const Sym *general = lowering->names.analysed != analysed && lowering->path.facts != frame->facts
                           ? read_where_bound(lowering, frame, env)
                           : NULL;
  if (general)
    value = witness_decide(lowering, general, env, &frame->decided[env.is_primed]);
  *memo = (Memo){value, general ? frame->facts : lowering->path.facts, env.step,
                 lowering->status.loosenings != since ? lowering->status.approximation : NULL};
  return memo->value;
}

// Lowers a closed constant expression for use anywhere. False if the value cannot serve so.
static bool translate_for_all(Lowering *lowering, const Expr *expr, const Sym **value) {
  const Fact *facts = lowering->path.facts;
  size_t since = lowering->status.loosenings, random_choices = lowering->names.random_choices;
  bool makes_inputs = lowering->step->makes_inputs;
  lowering->path.facts = NULL;
  lowering->step->makes_inputs = false;
  Unfolding *unfolding = lowering->names.unfolding;
  lowering->names.unfolding = NULL;
  *value = translate(lowering, expr, (Env){0});
  lowering->names.unfolding = unfolding;
  lowering->path.facts = facts;
  lowering->step->makes_inputs = makes_inputs;
  return lowering->status.loosenings == since && !lowering->status.failure &&
         lowering->names.random_choices == random_choices;
}

static const Sym *read_constant_definition(Lowering *lowering, const Expr *call) {
  const Sym *value = table_get_pointer(&lowering->names.constants, call->definition);
  if (value)
    return value;
  if (translate_for_all(lowering, call->definition->body, &value))
    table_set_pointer(&lowering->names.constants, call->definition, value);
  FamilyInfo *info = value->kind == SYM_FAMILY ? family_info(lowering, value->family) : NULL;
  if (info && info->family.kind == FAMILY_THRESHOLD && !info->is_named) {
    info->family.set = call;
    info->is_named = true;
  }
  return value;
}

// recursion.c decides whether a call is unfolded. The limit is for those without arguments.
static const Sym *unfold_recursion(Lowering *lowering, const Expr *call, Env env) {
  if (env.recursion >= MOST_RECURSION)
    return sym_unknown(lowering, "prove cannot follow this recursion");
  Env inner = inside_call(lowering, call, env);
  inner.recursion++;
  return translate(lowering, call->definition->body, inner);
}

const Sym *translate_name(Lowering *lowering, const Expr *expr, Env env) {
  if (expr->kind == EXPR_VARIABLE)
    return read_variable(lowering, expr, env);
  Frame *frame = frame_of(expr, env);
  if (frame && frame->is_argument &&
      (env.is_primed != frame->env.is_primed || env.step != frame->env.step))
    return sym_unknown(lowering,
                       "prove cannot follow a recursion that primes an argument that changes");
  if (frame && !expr->count)
    return frame->value ? frame->value : read_frame(lowering, frame, env);
  const Definition *definition = expr->kind == EXPR_CALL ? expr->definition : NULL;
  if (definition && definition->is_recursive)
    return unfold_recursion(lowering, expr, env);
  if (definition && !definition->is_local && !expr->count &&
      level_of(lowering, definition) == LEVEL_CONSTANT)
    return read_constant_definition(lowering, expr);
  if (env_enter(lowering, &expr, &env))
    return translate(lowering, expr, env);
  lowering_fail(lowering, expr->span, "%s has no value here", expr->binder->name);
  return sym_undefined();
}

static bool find_volatile(void *context, const Expr *expr) {
  bool *is_found = context;
  *is_found |= expr->kind == EXPR_OPAQUE ||
               (expr->kind >= EXPR_TLC_GET && expr->kind <= EXPR_RANDOM_SUBSETS);
  return !*is_found;
}

bool translate_is_volatile(const Expr *expr) {
  bool is_found = false;
  expr_visit(expr, find_volatile, &is_found);
  return is_found;
}

static bool find_local_call(void *context, const Expr *expr) {
  bool *is_found = context;
  *is_found |= expr->kind == EXPR_CALL && expr->definition->is_local;
  return expr->kind != EXPR_CALL || expr->count;
}

// An interval is kept apart from other forms, as it alone tells that a function is a sequence.
static bool is_same_domain(Lowering *lowering, const Sym *known, const Sym *set) {
  return (known->kind == SYM_INTERVAL || set->kind != SYM_INTERVAL) &&
         symset_equal(lowering, known, set).surely == TERM_TRUE;
}

// One value for all the constant sets that are plainly equal; NULL if `set` is no constant.
static const Sym *constant_domain(Lowering *lowering, const Expr *set) {
  BinderList free_binders = {0};
  expr_free_binders(lowering->arena, set, &free_binders);
  if (free_binders.count || expr_level(set) != LEVEL_CONSTANT || translate_is_volatile(set))
    return NULL;
  bool has_local_call = false;
  expr_visit(set, find_local_call, &has_local_call);
  const Expr *origin = has_local_call ? expr_inline(lowering->arena, set) : set;
  const Sym *value;
  if (!translate_for_all(lowering, origin, &value) || value->kind < SYM_IF)
    return NULL;
  const Fact *facts = lowering->path.facts;
  lowering->path.facts = NULL;
  size_t i = 0;
  bool is_defined = truth_is_exact(symset_within(lowering, value, value));
  while (is_defined && i < lowering->names.domains.count &&
         !is_same_domain(lowering, lowering->names.domains.items[i], value))
    i++;
  lowering->path.facts = facts;
  if (!is_defined)
    return NULL;
  if (i == lowering->names.domains.count) {
    Sym named = *value;
    named.origin = origin;
    vec_push(lowering->arena, &lowering->names.domains, sym_new(lowering, named));
  }
  return lowering->names.domains.items[i];
}

const Sym *translate_domain(Lowering *lowering, const Expr *set, Env env) {
  const Expr *inner = set;
  Env inner_env = env;
  for (const Frame *frame; !inner->count && (frame = frame_of(inner, inner_env)) && frame->expr;)
    env_enter(lowering, &inner, &inner_env);
  const Sym *domain = table_get_pointer(&lowering->names.origins, inner);
  if (!domain) {
    domain = constant_domain(lowering, inner);
    domain = domain ? domain : sym_undefined();
    if (!lowering->status.failure)
      table_set_pointer(&lowering->names.origins, inner, domain);
  }
  return domain->origin ? domain : translate(lowering, set, env);
}
