// Compiles names. A definition is compiled in place, so that arguments pass by name and may be
// primed. Only recursive ones become routines.
#include "kernel/eval/compile.h"
#include "kernel/model/inspect.h"

enum {
  // An operator without primes becomes a routine too, once it has been copied this often into a
  // program of this many nodes.
  MANY_COPIES = 256,
  MANY_NODES = 100000,
  // Each ENABLED has a next state of its own, so a recursion through one is compiled anew each
  // time.
  MOST_COPIES_OPEN = 5
};

// An expression's node for one pair of states.
typedef struct Version {
  struct Version *other;
  const Bank *now, *next;
  Node *node;
} Version;

typedef struct {
  Version *versions;
  size_t copies;
} Uses;

// What a name stands for: a slot, an argument, or a definition.
struct Scope {
  const Scope *outer;
  const void *name; // a Binder or a Definition
  Value *slot;
  bool is_unknown, roams;
  Activation *routine; // if it is a routine's parameter
  const Expr *expr;
  Context home; // of `expr`, or of the definition
  bool is_recursive;
  Uses *uses;
};

// A routine whose body is being compiled.
struct Activation {
  Activation *outer;
  const Scope *definition;
  const Bank *now, *next;
  Routine *routine;
  bool may_assign, has_state_argument, primes_parameter;
};

struct Compiler {
  Table globals; // the Scope of each definition and constant
  Table shared;  // the routines that stand in for inlining, by Scope
};

static Compiler *compiler_of(Engine *engine) {
  if (!engine->compiler) {
    engine->compiler = NEW(engine->arena, Compiler);
    engine->compiler->globals.arena = engine->compiler->shared.arena = engine->arena;
  }
  return engine->compiler;
}

static Scope *declare(Engine *engine, Context *context, const void *name) {
  Scope *scope = arena_alloc(engine->arena, sizeof(Scope) + sizeof(Uses));
  scope->outer = context->scope;
  scope->name = name;
  scope->uses = (Uses *)(scope + 1);
  context->scope = scope;
  return scope;
}

static const Scope *look_up(const Context *context, const void *name) {
  const Scope *scope = context->scope;
  while (scope && scope->name != name)
    scope = scope->outer;
  return scope;
}

static const Scope *global(Engine *engine, const void *name, bool is_recursive) {
  Table *globals = &compiler_of(engine)->globals;
  Scope *scope = table_get_pointer(globals, name);
  if (!scope) {
    scope = declare(engine, &(Context){0}, name);
    scope->is_recursive = is_recursive;
    table_set_pointer(globals, name, scope);
  }
  return scope;
}

Value *compile_bind(Engine *engine, Context *context, const Binder *binder, bool roams) {
  Scope *scope = declare(engine, context, binder);
  scope->roams = roams;
  return scope->slot = NEW(engine->arena, Value);
}

Value *compile_bind_unknown(Engine *engine, Context *context, const Binder *binder) {
  Scope *scope = declare(engine, context, binder);
  scope->is_unknown = true;
  return scope->slot = NEW_ARRAY(engine->arena, Value, 2);
}

Routine *compile_bind_deferred(Engine *engine, Context *context, const Binder *binder) {
  Routine *holder = NEW(engine->arena, Routine);
  holder->deferred = NEW(engine->arena, Failure *);
  *holder->deferred = NEW(engine->arena, Failure);
  Scope *scope = declare(engine, context, binder);
  scope->slot = holder->slots = NEW(engine->arena, Value);
  scope->routine = NEW(engine->arena, Activation);
  scope->routine->routine = holder;
  return holder;
}

static Node *known_version(const Scope *scope, const Context *use) {
  for (const Version *version = scope->uses->versions; version; version = version->other)
    if (version->now == use->now && version->next == use->next)
      return version->node;
  return NULL;
}

static Node *add_version(Engine *engine, const Scope *scope, const Context *use, Node *node) {
  Version *version = NEW(engine->arena, Version);
  *version = (Version){scope->uses->versions, use->now, use->next, node_remembered(engine, node)};
  scope->uses->versions = version;
  return version->node;
}

// The names of the place where it was written, and the states of the place where it is used.
static Context home_of(const Scope *scope, const Context *use) {
  return (Context){use->now, use->next, scope->home.scope, scope->home.activation};
}

static Node *compile_once(Engine *engine, const Scope *scope, const Context *use,
                          const Expr *expr) {
  Node *node = known_version(scope, use);
  Context home = home_of(scope, use);
  return node ? node : add_version(engine, scope, use, compile_expr(engine, &home, expr));
}

static void pass_by_name(Engine *engine, Context *inside, const Definition *definition,
                         const Context *caller, const Expr *call) {
  for (size_t i = 0; i < definition->params.count; i++) {
    Scope *param = declare(engine, inside, definition->params.items[i]);
    param->expr = call->args[i];
    param->home = *caller;
  }
}

static Node *compile_constant(Engine *engine, const Context *context, const Expr *expr) {
  const Constant *constant = expr->constant;
  const Instance *instance = engine->options.instance;
  const Datum *given = instance && constant->index < instance->values.count
                           ? instance->values.items[constant->index]
                           : NULL;
  if (!given && !constant->value)
    return node_fault(engine, expr->span, "the constant `%s` has no value; give it one in the .cfg",
                      constant->name);
  const Scope *scope = global(engine, constant, false);
  if (!given)
    return compile_once(engine, scope, context, constant->value);
  Node *node = known_version(scope, context);
  return node ? node
              : add_version(engine, scope, context,
                            node_literal(engine, expr->span, value_from_datum(engine, given)));
}

static Node *read_slot(Engine *engine, const Context *context, const Scope *scope,
                       const Expr *expr) {
  Node *node =
      node_reader(engine, scope->is_unknown ? EXPR_VARIABLE : EXPR_BOUND, expr->span, scope->slot);
  node->roams = scope->roams;
  if (scope->is_unknown) {
    node->slot = scope->slot;
    node->text = expr->binder->name;
  } else if (scope->routine) {
    node->routine = scope->routine->routine;
    scope->routine->primes_parameter |= context->now != scope->routine->now;
  }
  return node;
}

Node *compile_name(Engine *engine, const Context *context, const Expr *expr) {
  if (expr->kind == EXPR_CONSTANT)
    return compile_constant(engine, context, expr);
  const Scope *scope = look_up(context, expr->binder);
  if (!scope)
    return node_fault(engine, expr->span, "`%s` has no value here", expr->binder->name);
  if (scope->slot)
    return read_slot(engine, context, scope, expr);
  if (scope->expr->kind != EXPR_LAMBDA)
    return compile_once(engine, scope, context, scope->expr);
  Context inside = home_of(scope, context);
  pass_by_name(engine, &inside, scope->expr->definition, context, expr);
  return compile_expr(engine, &inside, scope->expr->definition->body);
}

Node *compile_operator(Engine *engine, const Context *context, const Expr *lambda, Value *slots) {
  Context inside = *context;
  const Definition *definition = lambda->definition;
  for (size_t i = 0; i < definition->params.count; i++)
    declare(engine, &inside, definition->params.items[i])->slot = &slots[i];
  return compile_expr(engine, &inside, definition->body);
}

// What a routine is made from: a definition, or the body of `f[x \in S] == ...`.
typedef struct {
  const Scope *definition;
  const char *name;
  const Binder *const *params;
  size_t arity;
  const Expr *body;
  const Scope *names;    // in force in the body, beside `params`
  bool is_handed_action; // a parameter that stays by name is a variable to set, or sets one
} Callee;

static Node *call_node(Engine *engine, Activation *activation, Span span, Node **args,
                       Node *epoch) {
  size_t arity = activation->routine->arity;
  Node *call = node_new(engine, EXPR_CALL, span, arity + (epoch != NULL));
  for (size_t i = 0; i < call->count; i++)
    call->args[i] = i < arity ? args[i] : epoch;
  for (size_t i = 0; i < arity; i++)
    activation->has_state_argument |= args[i]->reads_state;
  call->routine = activation->routine;
  return node_seal(engine, call);
}

// While a body is being compiled, nobody knows yet what it reads. So the calls within it read its
// epoch instead: a number that stands for the values of all the outer slots that the body reads.
static Node *epoch_node(Engine *engine, const Routine *routine, Span span) {
  const Node *body = routine->body;
  Node *epoch = node_of(engine, NODE_EPOCH, span, NULL, 0);
  for (size_t i = 0; i < body->read_count; i++)
    node_add_read(engine, epoch, body->reads[i]);
  for (size_t i = 0; i <= routine->arity; i++)
    node_drop_read(epoch, &routine->slots[i]);
  epoch->reads_many = body->reads_many;
  epoch->reads_state = body->reads_state;
  epoch->largest_literal = body->largest_literal;
  epoch->multiplies = body->multiplies;
  return epoch->reads_many ? epoch : memo_wrap(engine, epoch);
}

static Activation *activate(Engine *engine, const Context *caller, const Callee *callee) {
  Routine *routine = NEW(engine->arena, Routine);
  routine->name = callee->name;
  routine->arity = callee->arity;
  routine->slots = NEW_ARRAY(engine->arena, Value, callee->arity + 1);
  routine->deferred = NEW_ARRAY(engine->arena, Failure *, callee->arity);
  Activation *activation = NEW(engine->arena, Activation);
  *activation = (Activation){.outer = caller->activation,
                             .definition = callee->definition,
                             .now = caller->now,
                             .next = caller->next,
                             .routine = routine};
  Level lowest_assigning = caller->now == caller->next ? LEVEL_STATE : LEVEL_ACTION;
  activation->may_assign =
      caller->next && (callee->is_handed_action || expr_level(callee->body) >= lowest_assigning);
  Context inside = {caller->now, caller->next, callee->names, activation};
  for (size_t i = 0; i < callee->arity; i++) {
    Scope *param = declare(engine, &inside, callee->params[i]);
    param->slot = &routine->slots[i];
    param->routine = activation;
  }
  routine->body = node_remembered(engine, compile_expr(engine, &inside, callee->body));
  return activation;
}

static Activation *find_activation(Activation *activation, const Context *caller,
                                   const Scope *definition) {
  while (activation && (activation->definition != definition || activation->now != caller->now ||
                        activation->next != caller->next))
    activation = activation->outer;
  return activation;
}

static size_t count_open(const Activation *activation, const Scope *definition) {
  size_t count = 0;
  for (; activation; activation = activation->outer)
    count += activation->definition == definition;
  return count;
}

// A routine that is not recursive depends on no other, so all calls share one.
static Activation *shared_activation(Engine *engine, const Context *caller, const Callee *callee) {
  Table *shared = &compiler_of(engine)->shared;
  Activation *found =
      find_activation(table_get_pointer(shared, callee->definition), caller, callee->definition);
  if (!found) {
    found = activate(engine, &(Context){.now = caller->now, .next = caller->next}, callee);
    found->outer = table_get_pointer(shared, callee->definition);
    table_set_pointer(shared, callee->definition, found);
  }
  return found;
}

static Node *call_routine(Engine *engine, const Context *caller, const Callee *callee, Node **args,
                          Span span) {
  Activation *activation = find_activation(caller->activation, caller, callee->definition);
  if (activation) {
    Node *call = call_node(engine, activation, span, args, NULL);
    node_add_read(engine, call, &activation->routine->slots[callee->arity]);
    call->assigns = activation->may_assign;
    return call;
  }
  if (count_open(caller->activation, callee->definition) == MOST_COPIES_OPEN)
    return node_fault(engine, span,
                      "this recursion passes through ENABLED or \\cdot %d times, which is not "
                      "supported; make the recursive call outside it",
                      MOST_COPIES_OPEN);
  activation = callee->definition->is_recursive ? activate(engine, caller, callee)
                                                : shared_activation(engine, caller, callee);
  Node *epoch = epoch_node(engine, activation->routine, span);
  Node *call = call_node(engine, activation, span, args, epoch);
  call->assigns = activation->routine->body->assigns;
  call->asserts |= activation->routine->body->asserts;
  // The arguments may be the parameters of the routines around it.
  for (Activation *outer = caller->activation; outer; outer = outer->outer)
    outer->primes_parameter |= activation->primes_parameter;
  if (activation->primes_parameter && activation->has_state_argument)
    return node_fault(engine, span,
                      "the recursive operator `%s` primes a parameter that it changes, and whose "
                      "argument reads a "
                      "variable, which is not supported; name the variable in its body instead",
                      callee->name);
  return call;
}

typedef struct {
  const Definition *definition;
  const Binder *key; // or NULL for any use
  bool is_found;
} SelfUse;

// As in f[x], or f[i, j] where the key is the pair of i and j.
static bool is_made_of_key(const Expr *expr, const Binder *key) {
  bool is_made = expr->kind == EXPR_TUPLE || (expr->kind == EXPR_BOUND && expr->binder == key);
  for (size_t i = 0; is_made && i < expr->count; i++)
    is_made = is_made_of_key(expr->args[i], key);
  return expr->kind == EXPR_APPLY ? is_made_of_key(expr->args[0], key) : is_made;
}

static bool spot_self_use(void *context, const Expr *expr) {
  SelfUse *use = context;
  bool is_at_key = expr->kind == EXPR_APPLY && is_made_of_key(expr->args[1], use->key);
  const Expr *name = is_at_key ? expr->args[0] : expr;
  use->is_found |=
      name->kind == EXPR_CALL && name->definition == use->definition && (is_at_key || !use->key);
  return !use->is_found;
}

static bool uses_itself(const Definition *definition, const Expr *expr, const Binder *key) {
  SelfUse use = {definition, key, false};
  expr_visit(expr, spot_self_use, &use);
  return use.is_found;
}

// f[x \in S] == e  is  [x \in S |-> F(x)]  for the routine  F(x) == e.  Where e is a function that
// reads f[x] itself, its argument becomes a parameter of F too.
static Node *compile_recursive_function(Engine *engine, const Context *caller, const Scope *scope,
                                        const Definition *definition, const Expr *function) {
  const Expr *inner = function->args[1];
  bool is_nested = inner->kind == EXPR_FUNCTION && inner->args[0] &&
                   uses_itself(definition, inner->args[1], function->binder) &&
                   !uses_itself(definition, inner->args[0], NULL);
  const Expr *levels[2] = {function, inner};
  const Binder *params[2] = {function->binder, inner->binder};
  size_t arity = is_nested ? 2 : 1;
  Context home = home_of(scope, caller), inside = home;
  Node *nodes[2], *keys[2];
  for (size_t i = 0; i < arity; i++) {
    nodes[i] = node_new(engine, EXPR_FUNCTION, levels[i]->span, 2);
    nodes[i]->args[0] = compile_expr(engine, &inside, levels[i]->args[0]);
    nodes[i]->slot = compile_bind(engine, &inside, params[i], false);
    keys[i] = node_reader(engine, EXPR_BOUND, levels[i]->span, nodes[i]->slot);
  }
  Callee callee = {scope, definition->name,           params,
                   arity, levels[arity - 1]->args[1], .names = home.scope};
  Node *body = call_routine(engine, caller, &callee, keys, function->span);
  for (size_t i = arity; i-- > 0;) {
    nodes[i]->args[1] = body;
    body = node_seal(engine, nodes[i]);
  }
  return body;
}

static bool takes_operator(const Definition *definition) {
  for (size_t i = 0; i < definition->params.count; i++)
    if (definition->params.items[i]->arity)
      return true;
  return false;
}

typedef struct {
  const Definition *definition;
  bool *varies; // beside its parameters
} Variation;

// An operator parameter is handed on as LAMBDA x, y : Op(x, y).
static bool is_handed_on(const Expr *argument, const Binder *param) {
  if (argument->kind != EXPR_LAMBDA)
    return argument->kind == EXPR_BOUND && argument->binder == param;
  const Definition *lambda = argument->definition;
  bool is_same = is_handed_on(lambda->body, param);
  for (size_t i = 0; is_same && i < lambda->params.count; i++)
    is_same = is_handed_on(lambda->body->args[i], lambda->params.items[i]);
  return is_same;
}

static bool is_action_or_unknown(Engine *engine, const Context *caller, const Expr *argument) {
  if (argument->kind == EXPR_LAMBDA)
    return expr_level(argument) >= (caller->now == caller->next ? LEVEL_STATE : LEVEL_ACTION);
  if (argument->kind != EXPR_BOUND && expr_level(argument) == LEVEL_CONSTANT)
    return false;
  const Node *node = compile_expr(engine, caller, argument);
  return node->assigns || (node->kind == EXPR_VARIABLE && node->slot);
}

static bool note_variation(void *context, const Expr *expr) {
  Variation *variation = context;
  const Definition *definition = variation->definition;
  for (size_t i = 0; expr->kind == EXPR_CALL && expr->definition == definition && i < expr->count;
       i++)
    variation->varies[i] |= !is_handed_on(expr->args[i], definition->params.items[i]);
  return true;
}

// A parameter that every recursive call hands on as it is stays by name: it may be primed, or be
// an infinite set.
static Node *compile_routine_call(Engine *engine, const Context *caller, const Scope *scope,
                                  const Expr *body, const Expr *call) {
  const Definition *definition = scope->name;
  size_t arity = definition->params.count;
  if (!arity && body->kind == EXPR_FUNCTION && body->args[0])
    return compile_recursive_function(engine, caller, scope, definition, body);
  Variation variation = {definition, NEW_ARRAY(engine->arena, bool, arity)};
  if (scope->is_recursive)
    expr_visit(body, note_variation, &variation);
  Context inside = home_of(scope, caller);
  pass_by_name(engine, &inside, definition, caller, call);
  BinderList params = {0};
  Node **args = NEW_ARRAY(engine->arena, Node *, arity);
  bool is_handed_action = false;
  for (size_t i = 0; i < arity; i++) {
    if (variation.varies[i] && definition->params.items[i]->arity)
      return node_fault(engine, call->span,
                        "the recursive operator `%s` changes the operator that it takes, which is "
                        "not supported; hand it on as it is",
                        definition->name);
    if (variation.varies[i] || !scope->is_recursive) {
      args[params.count] = compile_expr(engine, caller, call->args[i]);
      vec_push(engine->arena, &params, definition->params.items[i]);
    } else if (caller->next && !find_activation(caller->activation, caller, scope)) {
      is_handed_action |= is_action_or_unknown(engine, caller, call->args[i]);
    }
  }
  Callee callee = {scope, definition->name, params.items,    params.count,
                   body,  inside.scope,     is_handed_action};
  return call_routine(engine, caller, &callee, args, call->span);
}

static bool is_better_called(Engine *engine, const Context *caller, const Scope *scope,
                             const Expr *body) {
  const Definition *definition = scope->name;
  if (++scope->uses->copies < MANY_COPIES || engine->node_count < MANY_NODES ||
      definition->is_local || takes_operator(definition) ||
      (caller->now && caller->now == caller->next))
    return false;
  return table_get_pointer(&compiler_of(engine)->shared, scope) ||
         (expr_level(body) <= LEVEL_STATE && !expr_find_kind(body, EXPR_ENABLED) &&
          !expr_find_kind(body, EXPR_NAT) && !expr_find_kind(body, EXPR_INT) &&
          !expr_find_kind(body, EXPR_SEQ));
}

static Node *compile_callee(Engine *engine, const Context *context, const Definition *definition,
                            const Expr *call) {
  Node *direct = compile_intrinsic(engine, context, definition, call);
  if (direct)
    return direct;
  const Scope *scope = definition->is_local ? look_up(context, definition) : NULL;
  if (!scope)
    scope = global(engine, definition, definition->is_recursive);
  bool is_narrowed = definition->narrowed && !engine->options.window;
  const Expr *body = is_narrowed ? definition->narrowed : definition->body;
  if (scope->is_recursive)
    return compile_routine_call(engine, context, scope, body, call);
  if (!definition->params.count)
    return compile_once(engine, scope, context, body);
  if (is_better_called(engine, context, scope, body))
    return compile_routine_call(engine, context, scope, body, call);
  Context inside = home_of(scope, context);
  pass_by_name(engine, &inside, definition, context, call);
  return compile_expr(engine, &inside, body);
}

Node *compile_call(Engine *engine, const Context *context, const Definition *definition,
                   const Expr *call) {
  Span outer_site = engine->call_site;
  if (!span_is_built_in(call->span))
    engine->call_site = call->span;
  Node *node = compile_callee(engine, context, definition, call);
  engine->call_site = outer_site;
  return node;
}

typedef struct {
  const DefinitionList *siblings;
  const Definition *target;
  bool *entered;
} Cycle;

// Whether `expr` calls the target by way of its own LET alone. A cycle through a definition further
// out is cut by that definition's routine.
static bool closes_cycle(const Cycle *cycle, const Expr *expr) {
  if (!expr)
    return false;
  if (expr->kind == EXPR_CALL && expr->definition == cycle->target)
    return true;
  for (size_t i = 0; expr->kind == EXPR_CALL && i < cycle->siblings->count; i++)
    if (cycle->siblings->items[i] == expr->definition && !cycle->entered[i]) {
      cycle->entered[i] = true;
      if (closes_cycle(cycle, expr->definition->body))
        return true;
    }
  for (size_t i = 0; expr->kind == EXPR_LET && i < expr->definitions->count; i++)
    if (closes_cycle(cycle, expr->definitions->items[i]->body))
      return true;
  for (size_t i = 0; i < expr->count; i++)
    if (closes_cycle(cycle, expr->args[i]))
      return true;
  return expr->kind == EXPR_LAMBDA && closes_cycle(cycle, expr->definition->body);
}

Node *compile_let(Engine *engine, const Context *context, const Expr *let) {
  const DefinitionList *definitions = let->definitions;
  Context inside = *context;
  Scope **scopes = NEW_ARRAY(engine->arena, Scope *, definitions->count);
  bool has_cycle = false; // only one definition on each is sure to be marked as recursive
  for (size_t i = 0; i < definitions->count; i++) {
    scopes[i] = declare(engine, &inside, definitions->items[i]);
    has_cycle |= definitions->items[i]->is_recursive;
  }
  for (size_t i = 0; i < definitions->count; i++) {
    const Definition *definition = definitions->items[i];
    scopes[i]->home = inside;
    if (!has_cycle)
      continue;
    Cycle cycle = {definitions, definition, NEW_ARRAY(engine->arena, bool, definitions->count)};
    scopes[i]->is_recursive = closes_cycle(&cycle, definition->body);
  }
  return compile_expr(engine, &inside, let->args[0]);
}
