// Compiles each form of expression. Primes vanish: they only choose the bank that a variable reads.
#include "kernel/eval/compile.h"

Bank *compile_bank(Engine *engine) {
  Bank *bank = NEW(engine->arena, Bank);
  bank->by_variable.arena = engine->arena;
  return bank;
}

Value *compile_variable_slot(Engine *engine, Bank *bank, const Variable *variable) {
  Value *slot = table_get_pointer(&bank->by_variable, variable);
  if (!slot) {
    slot = NEW_ARRAY(engine->arena, Value, 2);
    table_set_pointer(&bank->by_variable, variable, slot);
    vec_push(engine->arena, &bank->slots, slot);
  }
  return slot;
}

static Node *compile_variable(Engine *engine, const Context *context, const Expr *expr) {
  if (!context->now)
    return node_fault(engine, expr->span,
                      "`%s` has no value here: this formula has no such state to read. Remove the "
                      "prime, or use a constant",
                      expr->variable->name);
  Value *slot = compile_variable_slot(engine, context->now, expr->variable);
  Node *node = node_reader(engine, EXPR_VARIABLE, expr->span, slot);
  node->text = expr->variable->name;
  node->reads_state = true;
  if (context->now == context->next)
    node->slot = slot; // it may be assigned
  return node;
}

static Node *compile_primed(Engine *engine, const Context *context, const Expr *expr) {
  Context primed = *context;
  primed.now = context->next;
  return compile_expr(engine, &primed, expr);
}

static bool is_assignable(const Node *node) {
  return node->kind == EXPR_VARIABLE && node->slot;
}

// `=` or `\in`, which may give its left side a value.
static Node *relation(Engine *engine, ExprKind kind, Span span, Node *left, Node *right) {
  Node *node = node_new(engine, kind, span, 2);
  node->args[0] = left;
  node->args[1] = right;
  node->assigns = is_assignable(left);
  node->slot = node->assigns ? left->slot : NULL;
  return node_seal(engine, node);
}

static Node *negation(Engine *engine, Node *formula) {
  return node_of(engine, EXPR_NOT, formula->span, &formula, 1);
}

static bool are_one_infinite_set(Node *left, Node *right) {
  ExprKind kind = node_bare(left)->kind;
  return kind == node_bare(right)->kind && !left->is_anything && !right->is_anything &&
         (kind == EXPR_NAT || kind == EXPR_INT || kind == EXPR_STRINGS);
}

static Node *compile_relation(Engine *engine, const Context *context, const Expr *expr) {
  Node *left = compile_expr(engine, context, expr->args[0]);
  Node *right = compile_expr(engine, context, expr->args[1]);
  if (expr->kind == EXPR_NOT_IN)
    return negation(engine, relation(engine, EXPR_IN, expr->span, left, right));
  if (expr->kind != EXPR_IN && are_one_infinite_set(left, right))
    return node_literal(engine, expr->span, VALUE_TRUE);
  if (expr->kind == EXPR_EQ && is_assignable(right) && !is_assignable(left) && !left->reads_state)
    return relation(engine, EXPR_EQ, expr->span, right, left);
  if (expr->kind != EXPR_SUBSETEQ)
    return relation(engine, expr->kind, expr->span, left, right);
  while (node_bare(left)->kind == EXPR_POWERSET && node_bare(right)->kind == EXPR_POWERSET) {
    left = node_bare(left)->args[0];
    right = node_bare(right)->args[0];
    if (is_assignable(left))
      return node_of(engine, EXPR_SUBSETEQ, expr->span, (Node *[]){left, right}, 2);
  }
  if (!is_assignable(left))
    return node_of(engine, EXPR_SUBSETEQ, expr->span, (Node *[]){left, right}, 2);
  Node *subsets = node_of(engine, EXPR_POWERSET, right->span, &right, 1);
  return relation(engine, EXPR_IN, expr->span, left, subsets);
}

// A flat conjunction runs as one loop.
static void add_conjunct(Engine *engine, NodeList *conjuncts, Node *node) {
  enum {
    MAX_SPLICED = 64
  };
  if (node->kind != EXPR_AND || !node->assigns || node->count > MAX_SPLICED) {
    vec_push(engine->arena, conjuncts, node);
    return;
  }
  for (size_t i = 0; i < node->count; i++)
    vec_push(engine->arena, conjuncts, node->args[i]);
}

static Node *compile_conjunction(Engine *engine, const Context *context, const Expr *expr) {
  NodeList conjuncts = {0};
  for (size_t i = 0; i < expr->count; i++)
    add_conjunct(engine, &conjuncts, compile_expr(engine, context, expr->args[i]));
  return node_of(engine, EXPR_AND, expr->span, conjuncts.items, conjuncts.count);
}

static void add_unchanged(Engine *engine, NodeList *equations, Span span, Node *after,
                          Node *before) {
  Node *left = node_bare(after), *right = node_bare(before);
  engine_tick(engine);
  if (left->kind != EXPR_TUPLE || right->kind != EXPR_TUPLE) {
    Node *equation = relation(engine, EXPR_EQ, span, after, before);
    vec_push(engine->arena, equations, equation);
    return;
  }
  for (size_t i = 0; i < left->count; i++)
    add_unchanged(engine, equations, span, left->args[i], right->args[i]);
}

static Node *compile_unchanged(Engine *engine, const Context *context, const Expr *expr) {
  NodeList equations = {0};
  Node *before = compile_expr(engine, context, expr);
  add_unchanged(engine, &equations, expr->span, compile_primed(engine, context, expr), before);
  return node_of(engine, EXPR_AND, expr->span, equations.items, equations.count);
}

// [A]_v and <<A>>_v
static Node *compile_subscripted(Engine *engine, const Context *context, const Expr *expr) {
  Node *action = compile_expr(engine, context, expr->args[0]);
  Node *stutters = compile_unchanged(engine, context, expr->args[1]);
  if (expr->kind == EXPR_BOX_ACTION)
    return node_of(engine, EXPR_OR, expr->span, (Node *[]){action, stutters}, 2);
  return node_of(engine, EXPR_AND, expr->span, (Node *[]){action, negation(engine, stutters)}, 2);
}

// ENABLED A and A \cdot B, which each make up a state of their own.
static Node *compile_hidden_state(Engine *engine, const Context *context, const Expr *expr) {
  Node *node = node_new(engine, expr->kind, expr->span, expr->count);
  Context first = *context, second = *context;
  Bank *hidden = first.next = second.now = compile_bank(engine);
  node->args[0] = compile_expr(engine, &first, expr->args[0]);
  if (expr->kind == EXPR_COMPOSE)
    node->args[1] = compile_expr(engine, &second, expr->args[1]);
  node_seal(engine, node);
  for (size_t i = 0; i < hidden->slots.count; i++)
    node_drop_read(node, hidden->slots.items[i]);
  node->assigns = expr->kind == EXPR_COMPOSE;
  return node;
}

static Node *refuse_unbounded(Engine *engine, const Expr *expr) {
  if (expr->kind == EXPR_CHOOSE)
    return node_fault(engine, expr->span,
                      "cannot evaluate a CHOOSE without a set; write `CHOOSE %s \\in S`, or make "
                      "the definition a model value in the .cfg, as in `None = None`",
                      expr->binder->name);
  return node_fault(engine, expr->span,
                    "cannot evaluate a quantifier without a set; write `%s \\in S`",
                    expr->binder->name);
}

// The binder is in scope in the last argument only.
static Node *compile_binding(Engine *engine, const Context *context, const Expr *expr) {
  if (!expr->args[0])
    return refuse_unbounded(engine, expr);
  Node *node = node_new(engine, expr->kind, expr->span, expr->count);
  size_t last = expr->count - 1;
  for (size_t i = 0; i < last; i++)
    node->args[i] = compile_expr(engine, context, expr->args[i]);
  Context inside = *context;
  bool roams = node->args[0]->is_infinite || node->args[0]->roams;
  node->slot = compile_bind(engine, &inside, expr->binder, roams);
  node->picks_last = expr->binder->is_chosen_last;
  node->args[last] = compile_expr(engine, &inside, expr->args[last]);
  return node_seal(engine, node);
}

// SelectSeq and SortSeq
static Node *compile_with_operator(Engine *engine, const Context *context, const Expr *expr) {
  Node *node = node_new(engine, expr->kind, expr->span, 2);
  node->slot = NEW_ARRAY(engine->arena, Value, 2);
  node->args[0] = compile_expr(engine, context, expr->args[0]);
  node->args[1] = compile_operator(engine, context, expr->args[1], node->slot);
  node_drop_read(node_seal(engine, node), &node->slot[1]);
  return node;
}

// It is sealed as a SortSeq is, since that too binds two names in a loop.
static Node *compile_fold(Engine *engine, const Context *context, const Expr *call) {
  Node *node = node_new(engine, EXPR_SORT_SEQ, call->span, 3);
  node->slot = NEW_ARRAY(engine->arena, Value, 2);
  node->args[0] = compile_expr(engine, context, call->args[2]);
  node->args[1] = compile_operator(engine, context, call->args[0], node->slot);
  node->args[2] = compile_expr(engine, context, call->args[1]);
  node_drop_read(node_seal(engine, node), &node->slot[1]);
  return node;
}

Node *compile_intrinsic(Engine *engine, const Context *context, const Definition *definition,
                        const Expr *call) {
  Runner *runner = intrinsic_runner(definition->intrinsic);
  if (!runner)
    return NULL;
  if (definition->intrinsic == INTRINSIC_FOLD_SET || definition->intrinsic == INTRINSIC_FOLD_LEFT)
    return node_run_by(compile_fold(engine, context, call), runner);
  Node *node = node_new(engine, EXPR_TO_STRING, call->span, call->count);
  node->field = definition->intrinsic;
  for (size_t i = 0; i < call->count; i++)
    node->args[i] = compile_expr(engine, context, call->args[i]);
  return node_run_by(node_seal(engine, node), runner);
}

static Node *anything(Engine *engine, Span span) {
  Node *set = node_of(engine, EXPR_STRINGS, span, NULL, 0);
  set->is_anything = true;
  return set;
}

// Records and sets of records, with their parts in the order of their fields.
static Node *compile_record(Engine *engine, const Context *context, const Expr *expr) {
  size_t count = expr->count / 2, mark = engine->stack.count;
  for (size_t i = 0; i < count; i++)
    engine_push(engine, value_from_datum(engine, expr->args[2 * i]->datum));
  const Object *fields = value_object(value_set(engine, mark));
  if (fields->count < count)
    return node_fault(engine, expr->span, "this record names a field twice; remove one");
  Node *node = node_new(engine, expr->kind, expr->span, count);
  node->fields = fields;
  for (size_t i = 0; i < count; i++) {
    size_t at = value_find(fields, value_from_datum(engine, expr->args[2 * i]->datum));
    node->args[at] = compile_expr(engine, context, expr->args[2 * i + 1]);
  }
  return node_seal(engine, node);
}

// Whether it is, or may hold, a function on an infinite set. `fuel` bounds the search.
static bool is_unlisted(Node *function, size_t *fuel) {
  Node *bare = node_bare(function);
  if (!*fuel)
    return false;
  --*fuel;
  switch (bare->kind) {
  case EXPR_FUNCTION: return bare->args[0]->is_infinite || is_unlisted(bare->args[1], fuel);
  case NODE_APPLY_INLINE: return is_unlisted(bare->args[1], fuel);
  case EXPR_EXCEPT: return is_unlisted(bare->args[0], fuel) || is_unlisted(bare->args[2], fuel);
  case EXPR_IF: return is_unlisted(bare->args[1], fuel) || is_unlisted(bare->args[2], fuel);
  default: return false;
  }
}

// Under a window such a function is listed in part, like any other.
static bool is_unlisted_function(const Engine *engine, Node *function) {
  size_t fuel = 64;
  return !engine->options.window && is_unlisted(function, &fuel);
}

static Node *domain_of(Engine *engine, Span span, Node *function) {
  while (node_bare(function)->kind == EXPR_EXCEPT && is_unlisted_function(engine, function))
    function = node_bare(function)->args[0];
  if (node_bare(function)->kind == EXPR_FUNCTION)
    return node_bare(function)->args[0];
  return node_of(engine, EXPR_DOMAIN, span, &function, 1);
}

static Node *application(Engine *engine, Span span, Node *function, Node *key);

// [f EXCEPT ![k] = e][key]  is  IF key = k THEN e ELSE f[key],  with f[key] for @.
static Node *application_of_except(Engine *engine, Span span, Node *except, Node *key) {
  Node *old = application(engine, span, except->args[0], key), *changed = except->args[2];
  Node *keys = node_of(engine, EXPR_SET, span, &except->args[1], 1);
  if (node_may_read(changed, except->slot)) {
    changed = node_new(engine, NODE_APPLY_INLINE, span, 3);
    changed->slot = except->slot;
    changed->args[0] = anything(engine, span);
    changed->args[1] = except->args[2];
    changed->args[2] = old;
    node_seal(engine, changed);
    changed->is_lazy = changed->is_infinite = false;
  } else if (node_bare(except->args[0])->kind == EXPR_FUNCTION) {
    keys = node_of(engine, EXPR_CAP, span,
                   (Node *[]){keys, domain_of(engine, span, except->args[0])}, 2);
  }
  Node *is_changed = node_of(engine, EXPR_IN, span, (Node *[]){key, keys}, 2);
  return node_of(engine, EXPR_IF, span, (Node *[]){is_changed, changed, old}, 3);
}

static Node *application_of_if(Engine *engine, Span span, Node *choice, Node *key) {
  Node *then = application(engine, span, choice->args[1], key);
  Node *otherwise = application(engine, span, choice->args[2], key);
  return node_of(engine, EXPR_IF, span, (Node *[]){choice->args[0], then, otherwise}, 3);
}

// A function that is written out is applied without being built: its domain may be infinite.
static Node *application(Engine *engine, Span span, Node *function, Node *key) {
  Node *bare = node_bare(function);
  if ((bare->kind == EXPR_RECORD || bare->kind == EXPR_TUPLE) && key->kind == EXPR_DATUM &&
      value_has(bare->fields, key->value))
    return bare->args[value_find(bare->fields, key->value)];
  if (bare->kind == EXPR_EXCEPT && is_unlisted_function(engine, bare))
    return application_of_except(engine, span, bare, key);
  if (bare->kind == EXPR_IF && is_unlisted_function(engine, bare))
    return application_of_if(engine, span, bare, key);
  bool is_curried = bare->kind == NODE_APPLY_INLINE;
  if (bare->kind != EXPR_FUNCTION && !is_curried)
    return node_of(engine, EXPR_APPLY, span, (Node *[]){function, key}, 2);
  Node *node = node_new(engine, NODE_APPLY_INLINE, span, 3);
  node->slot = bare->slot;
  node->args[0] = bare->args[0];
  node->args[1] = is_curried ? application(engine, span, bare->args[1], key) : bare->args[1];
  node->args[2] = is_curried ? bare->args[2] : key;
  node_seal(engine, node);
  node->is_lazy = node->args[1]->is_lazy;
  node->is_infinite = node->args[1]->is_infinite;
  return node;
}

static Node *compile_apply(Engine *engine, const Context *context, const Expr *expr) {
  Node *function = compile_expr(engine, context, expr->args[0]);
  return application(engine, expr->span, function, compile_expr(engine, context, expr->args[1]));
}

static Node *compile_plain(Engine *engine, const Context *context, const Expr *expr) {
  Node *node = node_new(engine, expr->kind, expr->span, expr->count);
  for (size_t i = 0; i < expr->count; i++)
    node->args[i] = compile_expr(engine, context, expr->args[i]);
  if (expr->kind == EXPR_TUPLE || expr->kind == EXPR_PRODUCT)
    node->fields = value_object(value_range(engine, 1, (int64_t)expr->count));
  if (node_seal(engine, node)->run)
    return node;
  return node_fault(engine, expr->span,
                    "a temporal formula has no value in a state or a step; use it only in a "
                    "SPECIFICATION, a PROPERTY or `viaduct trace`");
}

// What is only shown, such as the first argument of Print, is evaluated if it holds an Assert.
static Node *after_asserts(Engine *engine, const Context *context, const Expr *shown, Node *value) {
  Node *part = compile_expr(engine, context, shown);
  if (!part->asserts)
    return value;
  Node *set = node_of(engine, EXPR_SET, shown->span, &part, 1);
  Node *test = relation(engine, EXPR_EQ, shown->span, set, set);
  return node_of(engine, EXPR_IF, value->span, (Node *[]){test, value, value}, 3);
}

static Node *compile_output(Engine *engine, const Context *context, const Expr *expr) {
  Node *value = expr->kind == EXPR_PRINT    ? compile_expr(engine, context, expr->args[1])
                : expr->kind == EXPR_ASSERT ? compile_plain(engine, context, expr)
                                            : node_literal(engine, expr->span, VALUE_TRUE);
  if (expr->kind == EXPR_ASSERT)
    value->asserts = true;
  bool shows_second = expr->kind == EXPR_ASSERT || expr->kind == EXPR_TLC_SET;
  return after_asserts(engine, context, expr->args[shows_second], value);
}

// TLC tries every alternative of an action, even of one that sets nothing. Only an Assert can tell.
static Node *trying_all(const Context *context, Node *choice) {
  if (choice->asserts && context->next && (context->now != context->next || choice->reads_state))
    choice->assigns = true;
  return choice;
}

// Nat, Int and Seq(S)
static Node *compile_infinite(Engine *engine, const Context *context, const Expr *expr) {
  const Model *model = engine->model;
  if (engine->options.window) {
    Node *node = compile_plain(engine, context, expr);
    node_add_read(engine, node, &engine->window);
    return node;
  }
  if (expr->kind == EXPR_SEQ && model->narrowed_seq)
    return compile_call(engine, context, model->narrowed_seq, expr);
  const Expr *stand_in = expr->kind == EXPR_NAT   ? model->narrowed_nat
                         : expr->kind == EXPR_INT ? model->narrowed_int
                                                  : NULL;
  return stand_in ? compile_expr(engine, context, stand_in) : compile_plain(engine, context, expr);
}

static Node *compile_booleans(Engine *engine, Span span) {
  size_t mark = engine->stack.count;
  engine_push_all(engine, (Value[]){VALUE_FALSE, VALUE_TRUE}, 2);
  return node_literal(engine, span, value_sorted_set(engine, mark));
}

// As in TLC, an initial state has level 1, but the initial predicate sees 0.
static Node *compile_tlc_get(Engine *engine, const Context *context, const Expr *expr) {
  bool is_level = expr_is_string(expr->args[0], "level") && context->now;
  if (is_level && context->now == context->next && context->now->is_starting)
    return node_literal(engine, expr->span, value_integer(0));
  Node *fault = node_fault(engine, expr->span,
                           "only TLCGet(\"level\") is supported, and only in `viaduct explore`; "
                           "keep the value in a variable instead");
  if (is_level) {
    fault->cell = &context->now->level;
    fault->reads_state = true;
    node_add_read(engine, fault, fault->cell);
  }
  return fault;
}

static Node *compile_datum(Engine *engine, const Expr *expr) {
  Span place = engine->place;
  engine->place = expr->span;
  Node *node = node_literal(engine, expr->span, value_from_datum(engine, expr->datum));
  engine->place = place;
  return node;
}

Node *compile_expr(Engine *engine, const Context *context, const Expr *expr) {
  engine_check_stack(engine, expr->span);
  switch (expr->kind) {
  case EXPR_DATUM: return compile_datum(engine, expr);
  case EXPR_VARIABLE: return compile_variable(engine, context, expr);
  case EXPR_CONSTANT:
  case EXPR_BOUND: return compile_name(engine, context, expr);
  case EXPR_CALL: return compile_call(engine, context, expr->definition, expr);
  case EXPR_LET: return compile_let(engine, context, expr);
  case EXPR_OR: return trying_all(context, compile_plain(engine, context, expr));
  case EXPR_EXISTS: return trying_all(context, compile_binding(engine, context, expr));
  case EXPR_FORALL:
  case EXPR_CHOOSE:
  case EXPR_FILTER:
  case EXPR_MAP:
  case EXPR_FUNCTION:
  case EXPR_EXCEPT: return compile_binding(engine, context, expr);
  case EXPR_SELECT_SEQ:
  case EXPR_SORT_SEQ: return compile_with_operator(engine, context, expr);
  case EXPR_RECORD:
  case EXPR_RECORD_SET: return compile_record(engine, context, expr);
  case EXPR_APPLY: return compile_apply(engine, context, expr);
  case EXPR_DOMAIN:
    return domain_of(engine, expr->span, compile_expr(engine, context, expr->args[0]));
  case EXPR_AND: return compile_conjunction(engine, context, expr);
  case EXPR_EQ:
  case EXPR_IN:
  case EXPR_NOT_IN:
  case EXPR_SUBSETEQ: return compile_relation(engine, context, expr);
  case EXPR_NAT:
  case EXPR_INT:
  case EXPR_SEQ: return compile_infinite(engine, context, expr);
  case EXPR_BOOLEANS: return compile_booleans(engine, expr->span);
  case EXPR_PRIME: return compile_primed(engine, context, expr->args[0]);
  case EXPR_UNCHANGED: return compile_unchanged(engine, context, expr->args[0]);
  case EXPR_BOX_ACTION:
  case EXPR_ANGLE_ACTION: return compile_subscripted(engine, context, expr);
  case EXPR_ENABLED:
  case EXPR_COMPOSE: return compile_hidden_state(engine, context, expr);
  case EXPR_ASSERT:
  case EXPR_PRINT:
  case EXPR_PRINT_T:
  case EXPR_TLC_SET: return compile_output(engine, context, expr);
  case EXPR_TLC_GET: return compile_tlc_get(engine, context, expr);
  case EXPR_LAMBDA:
    return node_fault(engine, expr->span, "an operator is not a value; give it its arguments");
  case EXPR_OPAQUE:
    if (strcmp(expr->datum->name, "Any") == 0)
      return anything(engine, expr->span);
    return node_fault(engine, expr->span, "cannot evaluate %s; write the spec without it",
                      expr->datum->name);
  default: return compile_plain(engine, context, expr);
  }
}

Node *compile_root(Engine *engine, Bank *now, Bank *next, const Expr *expr) {
  return node_remembered(engine, compile_expr(engine, &(Context){.now = now, .next = next}, expr));
}
