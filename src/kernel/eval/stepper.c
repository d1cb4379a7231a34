// Runs a system's actions over their parameters, and checks that each step sets every variable.
#include "kernel/eval/stepper.h"

#include <assert.h>

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/model/written_action.h"

Stepper *stepper_new(Engine *engine, const System *system) {
  Arena *arena = engine->arena;
  Stepper *stepper = NEW(arena, Stepper);
  stepper->engine = engine;
  stepper->system = system;
  stepper->width = system->variables.count;
  stepper->now = compile_bank(engine);
  stepper->next = compile_bank(engine);
  for (size_t i = 0; i < stepper->width; i++) {
    const Variable *variable = system->variables.items[i];
    vec_push(arena, &stepper->now_slots, compile_variable_slot(engine, stepper->now, variable));
    vec_push(arena, &stepper->next_slots, compile_variable_slot(engine, stepper->next, variable));
  }
  stepper->actions = NEW_ARRAY(arena, CompiledAction, system->actions.count);
  stepper->successor = NEW_ARRAY(arena, Value, stepper->width);
  return stepper;
}

void stepper_load(const SlotList *slots, const Value *state) {
  for (size_t i = 0; i < slots->count; i++)
    *slots->items[i] = state[i];
}

void stepper_clear(const SlotList *slots) {
  for (size_t i = 0; i < slots->count; i++)
    *slots->items[i] = NO_VALUE;
}

// The conjunct as `param = e`, or NULL if it is no such equation.
static const Expr *as_definition(Arena *arena, const Expr *conjunct, const Binder *param) {
  for (size_t side = 0; conjunct->kind == EXPR_EQ && side < 2; side++) {
    const Expr *name = conjunct->args[side], *value = conjunct->args[1 - side];
    if (expr_is_name(name, param) && !expr_mentions_binder(value, param) &&
        expr_level(value) <= LEVEL_STATE)
      return expr_binary(arena, EXPR_EQ, name, value);
  }
  return NULL;
}

// Moves the conjuncts that use the parameter behind the one that defines it, which may need the
// guards before it.
static const Expr *define_before_use(Arena *arena, const Expr *body, const Binder *param) {
  ExprList conjuncts = {0}, ordered = {0}, waiting = {0};
  expr_conjuncts(arena, body, &conjuncts);
  bool is_defined = false;
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Expr *conjunct = conjuncts.items[i];
    const Expr *definition = is_defined ? NULL : as_definition(arena, conjunct, param);
    if (definition) {
      is_defined = true;
      vec_push(arena, &ordered, definition);
      vec_append(arena, &ordered, &waiting);
    } else if (!is_defined && expr_mentions_binder(conjunct, param)) {
      vec_push(arena, &waiting, conjunct);
    } else {
      vec_push(arena, &ordered, conjunct);
    }
  }
  return is_defined ? expr_junction(arena, EXPR_AND, &ordered) : body;
}

static size_t params_read(const SlotList *params, const Node *node) {
  if (node->reads_many)
    return params->count;
  for (size_t count = params->count; count > 0; count--)
    for (size_t i = 0; i < node->read_count; i++)
      if (node->reads[i] == params->items[count - 1])
        return count;
  return 0;
}

static void split_guards(Engine *engine, CompiledAction *action) {
  Node *body = action->body;
  if (body->kind != EXPR_AND || !body->assigns)
    return;
  size_t count = 0;
  for (; !body->args[count]->assigns; count++)
    vec_push(engine->arena, &action->guards,
             (Guard){body->args[count], params_read(&action->params, body->args[count])});
  action->body = node_of(engine, EXPR_AND, body->span, body->args + count, body->count - count);
}

static CompiledAction compile_action(Stepper *stepper, const Action *action) {
  Engine *engine = stepper->engine;
  CompiledAction compiled = {.as_written = model_action_as_written(engine->model, action)};
  Context context = {.now = stepper->now, .next = stepper->next};
  const Expr *body = action->body;
  for (size_t i = 0; i < action->params.count; i++) {
    const ActionParam *param = &action->params.items[i];
    Node *domain = NULL;
    if (param->domain)
      domain = node_remembered(engine, compile_expr(engine, &context, param->domain));
    else
      body = define_before_use(engine->arena, body, param->binder);
    bool may_fail = domain && node_bare(domain)->kind == EXPR_SET && domain->cost;
    Routine *holder = may_fail ? compile_bind_deferred(engine, &context, param->binder) : NULL;
    Value *slot = holder   ? holder->slots
                  : domain ? compile_bind(engine, &context, param->binder, false)
                           : compile_bind_unknown(engine, &context, param->binder);
    vec_push(engine->arena, &compiled.deferred, holder);
    vec_push(engine->arena, &compiled.domains, domain);
    vec_push(engine->arena, &compiled.params, slot);
  }
  compiled.body = compile_expr(engine, &context, body);
  split_guards(engine, &compiled);
  return compiled;
}

static CompiledAction *current(const Stepper *stepper) {
  return &stepper->actions[stepper->action - stepper->system->actions.items];
}

static _Noreturn void leave_unset(Stepper *stepper, const char *name) {
  Engine *engine = stepper->engine;
  if (!stepper->action)
    engine_fail(engine, FAILURE_UNDEFINED, engine->place,
                "the initial predicate gives the variable `%s` no value; add `%s = ...` or "
                "`%s \\in ...`",
                name, name, name);
  engine_fail(engine, FAILURE_UNDEFINED, engine->place,
              "the action `%s` leaves the variable `%s` unset; add `UNCHANGED %s` or `%s' = ...`",
              stepper->action->name, name, name, name);
}

static bool finish_step(Engine *engine, void *context) {
  Stepper *stepper = context;
  for (size_t i = 0; i < stepper->width; i++) {
    stepper->successor[i] = *stepper->next_slots.items[i];
    if (!stepper->successor[i])
      leave_unset(stepper, stepper->system->variables.items[i]->name);
  }
  return stepper->emit(engine, stepper->context);
}

static inline void try_step(Stepper *stepper, const CompiledAction *action) {
  for (size_t i = 0; i < action->guards.count; i++)
    if (!node_test(stepper->engine, action->guards.items[i].test)) {
      stepper->params_worth_varying = action->guards.items[i].params_read;
      return;
    }
  stepper->stops = actions_generate(stepper->engine, action->body, finish_step, stepper);
}

static void run_step(Engine *engine, void *context) {
  (void)engine;
  try_step(context, current(context));
}

static void bind_params(Stepper *stepper, const CompiledAction *action, size_t index);

static inline void go_on(Stepper *stepper, const CompiledAction *action, size_t bound) {
  stepper->params_worth_varying = SIZE_MAX;
  if (bound < action->params.count)
    bind_params(stepper, action, bound);
  else if (stepper->engine->options.window)
    engine_try_in_window(stepper->engine, run_step, stepper);
  else
    try_step(stepper, action);
}

static Value value_if_defined(Engine *engine, Node *node) {
  Value value;
  if (!node_try(engine, node, &value) && engine->failure.kind != FAILURE_UNDEFINED)
    engine_fail_again(engine);
  return value;
}

// In `Take(n, buf[n])`, the argument need have a value only where the action uses it.
static void bind_lazily(Stepper *stepper, const CompiledAction *action, size_t index) {
  Engine *engine = stepper->engine;
  const Node *arguments = node_bare(action->domains.items[index]);
  for (size_t i = 0; !stepper->stops && i < arguments->count; i++) {
    Value value = *action->params.items[index] = value_if_defined(engine, arguments->args[i]);
    if (!value)
      **action->deferred.items[index]->deferred = engine->failure;
    if (!value || index >= stepper->arguments.count || value == stepper->arguments.items[index])
      go_on(stepper, action, index + 1);
  }
  stepper->params_worth_varying = SIZE_MAX;
}

static void bind_params(Stepper *stepper, const CompiledAction *action, size_t index) {
  Engine *engine = stepper->engine;
  Node *domain = action->domains.items[index];
  if (action->deferred.items[index] && !value_if_defined(engine, domain)) {
    bind_lazily(stepper, action, index);
    return;
  }
  Value only = NO_VALUE;
  Members members = {.items = &only, .count = 1};
  if (index < stepper->arguments.count) {
    Value given = stepper->arguments.items[index];
    only = domain ? member_like(engine, domain, given) : given;
    members.count = only != NO_VALUE;
  } else if (domain) {
    members = node_members(engine, domain);
  }
  uint64_t turn = members.count > UINT8_MAX ? hash_combine(stepper->rotation, index)
                                            : stepper->rotation >> index % 8 * 8 & UINT8_MAX;
  uint64_t at = stepper->rotation && members.count ? turn % members.count : 0;
  for (uint64_t i = 0; !stepper->stops && !stepper->is_satisfied && i < members.count; i++) {
    engine_tick(engine);
    *action->params.items[index] = members_at(&members, at);
    at = at + 1 < members.count ? at + 1 : 0;
    go_on(stepper, action, index + 1);
    if (stepper->params_worth_varying <= index)
      return;
  }
  stepper->params_worth_varying = SIZE_MAX;
}

static void run_action(Engine *engine, void *context) {
  (void)engine;
  go_on(context, current(context), 0);
}

static void begin(Stepper *stepper, const Action *action, Emit *emit, void *context) {
  stepper->action = action;
  stepper->emit = emit;
  stepper->context = context;
  stepper->stops = stepper->is_unlabelled = stepper->is_satisfied = false;
  stepper->engine->place = action ? action->span : stepper->system->init->span;
}

bool stepper_initial(Stepper *stepper, Emit *emit, void *context) {
  Engine *engine = stepper->engine;
  begin(stepper, NULL, emit, context);
  stepper->next->is_starting = true;
  if (!stepper->init)
    stepper->init = compile_root(engine, stepper->next, stepper->next, stepper->system->init);
  stepper->next->is_starting = false;
  return actions_generate(engine, stepper->init, finish_step, stepper);
}

// The steps before the failure come twice, which does a search no harm.
static void take_labelled_or_as_written(Stepper *stepper, CompiledAction *action) {
  Engine *engine = stepper->engine;
  if (engine_try(engine, run_action, stepper))
    return;
  if (engine->failure.kind != FAILURE_UNDEFINED)
    engine_fail_again(engine);
  if (!action->written)
    action->written = compile_root(engine, stepper->now, stepper->next, action->as_written);
  stepper->is_unlabelled = true;
  stepper->stops = actions_generate(engine, action->written, finish_step, stepper);
}

bool stepper_take(Stepper *stepper, size_t action, Emit *emit, void *context) {
  assert(action < stepper->system->actions.count);
  begin(stepper, &stepper->system->actions.items[action], emit, context);
  if (!stepper->actions[action].body)
    stepper->actions[action] = compile_action(stepper, stepper->action);
  if (stepper->engine->is_strict && stepper->actions[action].as_written &&
      !stepper->arguments.count)
    take_labelled_or_as_written(stepper, &stepper->actions[action]);
  else
    engine_try_in_window(stepper->engine, run_action, stepper);
  return stepper->stops;
}

Value stepper_argument(Stepper *stepper, size_t index) {
  Value argument = *current(stepper)->params.items[index];
  return argument ? argument : value_atom(stepper->engine, KIND_MODEL_VALUE, "undefined");
}

TraceStep stepper_describe(Stepper *stepper, Converter *converter) {
  for (size_t i = 0; i < stepper->width; i++)
    engine_admit_written(stepper->engine, stepper->engine->place, stepper->successor[i]);
  TraceStep step = {.state = value_to_data(converter, stepper->successor, stepper->width)};
  const Action *action = stepper->action;
  step.action = action ? action->name : NULL;
  for (size_t i = 0; action && !stepper->is_unlabelled && i < action->params.count; i++) {
    const char *name = action->params.items[i].binder->name;
    if (!*current(stepper)->params.items[i] && !current(stepper)->deferred.items[i])
      engine_fail(stepper->engine, FAILURE_UNDEFINED, action->span,
                  "cannot list the values of the parameter `%s` of `%s`; add a conjunct "
                  "`%s = ...`",
                  name, action->name, name);
    vec_push(converter->arena, &step.arguments,
             value_to_datum(converter, stepper_argument(stepper, i)));
  }
  return step;
}

Node *stepper_predicate(Stepper *stepper, const Expr *expr) {
  return compile_root(stepper->engine, stepper->next, NULL, expr);
}

NodeList stepper_predicates(Stepper *stepper, const FormulaList *formulas) {
  NodeList nodes = {0};
  for (size_t i = 0; i < formulas->count; i++) {
    Node *node = stepper_predicate(stepper, formulas->items[i].expr);
    vec_push(stepper->engine->arena, &nodes, node);
  }
  return nodes;
}

bool stepper_all_hold(Stepper *stepper, const NodeList *predicates) {
  for (size_t i = 0; i < predicates->count; i++)
    if (!node_test(stepper->engine, predicates->items[i]))
      return false;
  return true;
}
