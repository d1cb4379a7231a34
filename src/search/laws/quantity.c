// Gathering quantities from a schema, and writing their sums.
#include "search/laws/quantity.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/laws/dependence.h"

#define NAME_OF_SUM "SumOver"

enum {
  MOST_OF_A_KIND = 8,
  MOST_TALLIES = MAX_COLUMNS - 1 - 5 * MOST_OF_A_KIND,
};

typedef struct {
  Arena *arena;
  Schema *schema;
  const Relation *owner;
  const Binder *key;
  QuantityList quantities;
  size_t counts[QUANTITY_COUNTER + 1];
} Gatherer;

static void add(Gatherer *gatherer, Quantity quantity) {
  for (size_t i = 0; i < gatherer->quantities.count; i++)
    if (expr_equal(gatherer->quantities.items[i].expr, quantity.expr))
      return;
  if (gatherer->counts[quantity.kind] ==
      (quantity.kind == QUANTITY_TALLY ? MOST_TALLIES : MOST_OF_A_KIND))
    return;
  gatherer->counts[quantity.kind]++;
  vec_push(gatherer->arena, &gatherer->quantities, quantity);
}

static const Expr *size_of(Arena *arena, const Expr *set) {
  return expr_unary(arena, EXPR_CARDINALITY, set);
}

static Quantity tally_of(Arena *arena, const Relation *tallied, const Expr *link,
                         const Expr *condition) {
  ExprList tests = {0};
  vec_append(arena, &tests, &tallied->guards);
  if (link)
    vec_push(arena, &tests, link);
  if (condition)
    vec_push(arena, &tests, condition);
  const Expr *member = expr_bound(arena, binder_new(arena, tallied->keys.items[0]->name));
  const Expr *test = expr_substitute(arena, expr_junction(arena, EXPR_AND, &tests),
                                     tallied->keys.items, &member, 1);
  const Expr *set = expr_binding(arena, EXPR_FILTER, member->binder, tallied->domain, test);
  return (Quantity){QUANTITY_TALLY, size_of(arena, set), condition, tallied, link};
}

static void add_parameters(Gatherer *gatherer) {
  const Scope *scope = gatherer->schema->shapes.scope;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    const Expr *constant = expr_constant(gatherer->arena, parameter->constant);
    if (parameter->kind == PARAMETER_INTEGER)
      add(gatherer, (Quantity){QUANTITY_PARAMETER, .expr = constant});
    else if (parameter->kind == PARAMETER_CARRIER || parameter->kind == PARAMETER_SUBSET)
      add(gatherer, (Quantity){QUANTITY_PARAMETER, .expr = size_of(gatherer->arena, constant)});
  }
}

// NULL unless it reads the state, is always defined, and takes no key but the owner's.
static const Expr *own_reading(const Gatherer *gatherer, const Attribute *attribute) {
  if (attribute->guards.count || attribute->is_banned ||
      (attribute->kind != ATTRIBUTE_FIELD && expr_level(attribute->expr) != LEVEL_STATE))
    return NULL;
  if (!attribute->params.count)
    return attribute->expr;
  const Expr *key = gatherer->key ? expr_bound(gatherer->arena, gatherer->key) : NULL;
  bool is_own =
      key && attribute->params.count == 1 &&
      (attribute->owner ? attribute->owner == gatherer->owner
                        : shapes_share_carrier(attribute->param_shapes[0], gatherer->owner->shape));
  return is_own
             ? expr_substitute(gatherer->arena, attribute->expr, attribute->params.items, &key, 1)
             : NULL;
}

// That it is this literal or that one.
static ExprList tests_of(const Gatherer *gatherer, const Expr *read, const Shape *shape) {
  ExprList tests = {0};
  if (shape->has_booleans && !shape->literals.count)
    vec_push(gatherer->arena, &tests, read);
  for (size_t i = 0; i < shape->literals.count; i++)
    vec_push(gatherer->arena, &tests,
             expr_binary(gatherer->arena, EXPR_EQ, read,
                         schema_literal(gatherer->schema, shape->literals.items[i])));
  return tests;
}

static bool is_tallied(const Relation *relation) {
  return relation_is_plain(relation) && !relation->is_position;
}

// That the read is the owner's key, or holds it; NULL if it can do neither.
static const Expr *link_of(const Gatherer *gatherer, const Expr *read, const Shape *shape) {
  const Shape *own = gatherer->owner->shape;
  if (!gatherer->key)
    return NULL;
  const Expr *key = expr_bound(gatherer->arena, gatherer->key);
  if (shapes_share_carrier(own, shape) || shapes_share_integers(own, shape))
    return expr_binary(gatherer->arena, EXPR_EQ, read, key);
  return shape->member && (shapes_share_carrier(own, shape->member) ||
                           shapes_share_integers(own, shape->member))
             ? expr_binary(gatherer->arena, EXPR_IN, key, read)
             : NULL;
}

static bool is_column_of(const Attribute *attribute, const Relation *tallied) {
  return attribute->owner == tallied && attribute->params.count == 1 && !attribute->guards.count;
}

// Of the linked rows, how many have each label.
static void add_labels(Gatherer *gatherer, const Relation *tallied, const Expr *link) {
  const Schema *schema = gatherer->schema;
  for (size_t i = 0; i < schema->attributes.count; i++) {
    const Attribute *label = schema->attributes.items[i];
    ExprList tests = is_column_of(label, tallied) && (!link || shape_is_label(label->shape))
                         ? tests_of(gatherer, label->expr, label->shape)
                         : (ExprList){0};
    for (size_t k = 0; k < tests.count; k++)
      add(gatherer, tally_of(gatherer->arena, tallied, link, tests.items[k]));
  }
  if (link || tallied->guards.count)
    add(gatherer, tally_of(gatherer->arena, tallied, link, NULL));
}

// Those that speak of the owner's key come first, since there is not room for all.
static void add_tallies(Gatherer *gatherer) {
  const Schema *schema = gatherer->schema;
  for (size_t i = 0; i < schema->attributes.count; i++) {
    const Attribute *attribute = schema->attributes.items[i];
    const Relation *tallied = attribute->owner;
    const Expr *link = tallied && is_tallied(tallied) && is_column_of(attribute, tallied)
                           ? link_of(gatherer, attribute->expr, attribute->shape)
                           : NULL;
    if (link)
      add_labels(gatherer, tallied, link);
  }
  for (size_t i = 1; i < schema->relations.count; i++)
    if (is_tallied(schema->relations.items[i]) && relation_is_countable(schema->relations.items[i]))
      add_labels(gatherer, schema->relations.items[i], NULL);
  for (size_t i = 1; i < schema->relations.count && !gatherer->key; i++)
    if (is_tallied(schema->relations.items[i]) && !schema->relations.items[i]->is_static)
      add_labels(gatherer, schema->relations.items[i], NULL);
}

// The function from the rows to the number, which takes the row for each of its keys; or NULL.
static const Expr *number_by_row(Arena *arena, const Relation *rows, const Attribute *number) {
  size_t count = number->params.count;
  if (number->kind != ATTRIBUTE_READ || number->guards.count || !count ||
      !shape_is_integer(number->shape))
    return NULL;
  const Expr *row = expr_bound(arena, binder_new(arena, rows->keys.items[0]->name));
  const Expr **keys = NEW_ARRAY(arena, const Expr *, count);
  for (size_t i = 0; i < count; i++) {
    if (count == 1 ? number->owner != rows
                   : !shapes_share_carrier(number->param_shapes[i], rows->shape))
      return NULL;
    keys[i] = row;
  }
  return expr_binding(arena, EXPR_FUNCTION, row->binder, rows->domain,
                      expr_substitute(arena, number->expr, number->params.items, keys, count));
}

// An operator from a function of numbers, and perhaps a set of its keys, to a number.
static bool is_aggregate(const Attribute *attribute) {
  size_t functions = 0, sets = 0;
  for (size_t i = 0; i < attribute->params.count; i++) {
    const Shape *shape = attribute->param_shapes[i];
    functions += shape && shape->value && shape_is_integer(shape->value);
    sets += shape && shape->member;
  }
  return attribute->kind == ATTRIBUTE_SPEC && shape_is_integer(attribute->shape) &&
         functions == 1 && 1 + sets == attribute->params.count;
}

// For a spec that has no operator for it. The function's set is summed one member at a time.
static const Expr *own_sum(Arena *arena, const Expr *function) {
  Definition *sum = NEW(arena, Definition);
  *sum = (Definition){.name = NAME_OF_SUM, .is_recursive = true, .is_local = true};
  vec_push(arena, &sum->params, binder_new(arena, "rest"));
  const Expr *rest = expr_bound(arena, sum->params.items[0]);
  const Expr *one =
      expr_binding(arena, EXPR_CHOOSE, binder_new(arena, "one"), rest, expr_boolean(arena, true));
  const Expr *others = expr_binary(arena, EXPR_SET_MINUS, rest, expr_unary(arena, EXPR_SET, one));
  sum->body =
      expr_if(arena, expr_binary(arena, EXPR_EQ, rest, expr_nullary(arena, EXPR_SET)),
              expr_integer(arena, 0),
              expr_binary(arena, EXPR_ADD,
                          expr_substitute(arena, function->args[1], &function->binder, &one, 1),
                          expr_call(arena, sum, &others)));
  const Expr *whole = expr_call(arena, sum, &function->args[0]);
  DefinitionList *definitions = NEW(arena, DefinitionList);
  vec_push(arena, definitions, (const Definition *)sum);
  Expr *let = expr_new(arena, EXPR_LET, &whole, 1);
  let->definitions = definitions;
  return let;
}

// `aggregate` may be NULL.
static const Expr *sum_by(Arena *arena, const Attribute *aggregate, const Expr *function) {
  if (!aggregate)
    return own_sum(arena, function);
  const Expr *arguments[MAX_KEYS];
  for (size_t k = 0; k < aggregate->params.count; k++)
    arguments[k] = aggregate->param_shapes[k]->member ? function->args[0] : function;
  return expr_substitute(arena, aggregate->expr, aggregate->params.items, arguments,
                         aggregate->params.count);
}

static void add_sums(Gatherer *gatherer, const Attribute *aggregate) {
  const Schema *schema = gatherer->schema;
  for (size_t k = 1; k < schema->relations.count; k++)
    for (size_t i = 0; i < schema->attributes.count; i++) {
      const Relation *rows = schema->relations.items[k];
      const Expr *function = relation_is_countable(rows)
                                 ? number_by_row(gatherer->arena, rows, schema->attributes.items[i])
                                 : NULL;
      if (function)
        add(gatherer,
            (Quantity){QUANTITY_SUM, .expr = sum_by(gatherer->arena, aggregate, function)});
    }
}

static void add_of_kind(Gatherer *gatherer, QuantityKind kind, const Attribute *attribute) {
  Arena *arena = gatherer->arena;
  const Shape *shape = attribute->shape;
  const Expr *read = own_reading(gatherer, attribute);
  bool is_plain = read && attribute->kind != ATTRIBUTE_SPEC;
  if (kind == QUANTITY_SUM && !gatherer->key && is_aggregate(attribute))
    add_sums(gatherer, attribute);
  if (kind == QUANTITY_SIZE && is_plain && shape->member && !shape_has_scalars(shape) &&
      !shape->may_be_infinite)
    add(gatherer, (Quantity){kind, .expr = size_of(arena, read)});
  if (kind == QUANTITY_COUNTER && read && shape_is_integer(shape) &&
      (is_plain || read->kind == EXPR_CALL || read->kind == EXPR_APPLY))
    add(gatherer, (Quantity){kind, .expr = read});
  ExprList tests =
      kind == QUANTITY_FLAG && is_plain ? tests_of(gatherer, read, shape) : (ExprList){0};
  const Expr *link = kind == QUANTITY_FLAG && is_plain && !attribute->params.count
                         ? link_of(gatherer, read, shape)
                         : NULL;
  if (link)
    vec_push(arena, &tests, link);
  for (size_t i = 0; i < tests.count; i++)
    add(gatherer,
        (Quantity){kind,
                   expr_if(arena, tests.items[i], expr_integer(arena, 1), expr_integer(arena, 0)),
                   .condition = tests.items[i]});
}

static bool has_own_counter(const Gatherer *gatherer) {
  for (size_t i = 0; i < gatherer->quantities.count; i++) {
    const Quantity *quantity = &gatherer->quantities.items[i];
    if (quantity->kind == QUANTITY_COUNTER && quantity->expr->kind != EXPR_BOUND &&
        (!gatherer->key || expr_mentions_binder(quantity->expr, gatherer->key)))
      return true;
  }
  return false;
}

QuantityList quantities_of(Arena *arena, Schema *schema, const Relation *owner, const Binder *key,
                           bool has_own_sums) {
  Gatherer gatherer = {arena, schema, owner, .key = key};
  add(&gatherer, (Quantity){QUANTITY_ONE, .expr = expr_integer(arena, 1)});
  add_parameters(&gatherer);
  for (QuantityKind kind = QUANTITY_SIZE; kind <= QUANTITY_COUNTER; kind++) {
    if (kind == QUANTITY_TALLY)
      add_tallies(&gatherer);
    // What a row has of its own comes before what all share.
    for (int is_own = 1; is_own >= 0; is_own--)
      for (size_t i = 0; i < schema->attributes.count; i++)
        if ((schema->attributes.items[i]->params.count > 0) == is_own)
          add_of_kind(&gatherer, kind, schema->attributes.items[i]);
    if (kind == QUANTITY_SUM && has_own_sums && !key && !gatherer.counts[kind] &&
        !model_has_name(schema->shapes.scope->model, NAME_OF_SUM))
      add_sums(&gatherer, NULL);
  }
  if (key && owner->is_position)
    add(&gatherer, (Quantity){QUANTITY_COUNTER, .expr = expr_bound(arena, key)});
  const size_t *counts = gatherer.counts;
  size_t measures = counts[QUANTITY_SIZE] + counts[QUANTITY_TALLY] + counts[QUANTITY_SUM] +
                    counts[QUANTITY_COUNTER];
  return has_own_counter(&gatherer) && measures > 1 ? gatherer.quantities : (QuantityList){0};
}

// Of a tally whose condition is `read = literal`.
static const Expr *labelled_read(const Quantity *quantity) {
  const Expr *test = quantity->kind == QUANTITY_TALLY ? quantity->condition : NULL;
  bool is_label = test && test->kind == EXPR_EQ && expr_level(test->args[1]) == LEVEL_CONSTANT &&
                  test->args[1]->kind != EXPR_BOUND;
  return is_label ? test->args[0] : NULL;
}

bool quantities_are_alike(const Quantity *left, const Quantity *right) {
  return labelled_read(left) && labelled_read(left) == labelled_read(right) &&
         left->link == right->link;
}

// Tallies of one read with one factor become a single tally, and the later factors zero.
static const Expr *merged(Arena *arena, const QuantityList *quantities, size_t first,
                          int64_t *factors) {
  const Quantity *quantity = &quantities->items[first];
  ExprList labels = {0};
  for (size_t i = first; i < quantities->count; i++) {
    if (factors[i] != factors[first] || !quantities_are_alike(quantity, &quantities->items[i]))
      continue;
    vec_push(arena, &labels, quantities->items[i].condition->args[1]);
    factors[i] = i == first ? factors[i] : 0;
  }
  if (labels.count < 2)
    return quantity->expr;
  const Expr *set = expr_new(arena, EXPR_SET, labels.items, labels.count);
  return tally_of(arena, quantity->tallied, quantity->link,
                  expr_binary(arena, EXPR_IN, labelled_read(quantity), set))
      .expr;
}

static const Expr *plus(Arena *arena, const Expr *sum, int64_t factor, const Expr *term) {
  if (term->kind == EXPR_DATUM)
    term = expr_integer(arena, factor);
  else if (factor > 1)
    term = expr_binary(arena, EXPR_MULTIPLY, expr_integer(arena, factor), term);
  return sum ? expr_binary(arena, EXPR_ADD, sum, term) : term;
}

const Expr *quantities_compared(Arena *arena, const QuantityList *quantities, ExprKind comparison,
                                const int64_t *factors) {
  int64_t *left = arena_copy(arena, factors, quantities->count * sizeof *factors);
  const Expr *sides[2] = {0};
  for (int kind = QUANTITY_COUNTER; kind >= QUANTITY_ONE; kind--)
    for (size_t i = 0; i < quantities->count; i++)
      if (left[i] && (int)quantities->items[i].kind == kind)
        sides[left[i] < 0] =
            plus(arena, sides[left[i] < 0], llabs(left[i]), merged(arena, quantities, i, left));
  return expr_binary(arena, comparison, sides[0] ? sides[0] : expr_integer(arena, 0),
                     sides[1] ? sides[1] : expr_integer(arena, 0));
}
