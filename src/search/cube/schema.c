// The relations: their keys, their names, and those that the constants give.
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/cube/gather.h"

enum {
  MOST_RELATIONS = 200,
  MOST_ROW_KEYS = 3,
};

bool shape_is_integer(const Shape *shape) {
  return shape->has_integers && !shape->has_booleans && !shape->literals.count &&
         !shape->carriers.count && shape_is_scalar(shape);
}

bool shape_is_boolean(const Shape *shape) {
  return shape->has_booleans && !shape->has_integers && !shape->literals.count &&
         !shape->carriers.count && shape_is_scalar(shape);
}

bool relation_extends(const Relation *relation, const Relation *ancestor) {
  while (relation && relation != ancestor)
    relation = relation->parent;
  return relation != NULL;
}

const Relation *relation_level(const Relation *relation, size_t position) {
  while (relation->arity > position + 1)
    relation = relation->parent;
  return relation;
}

bool relation_covers(const Relation *level, const Shape *shape) {
  return level->is_carrier && shape->carriers.count == 1 && !shape->literals.count &&
         !shape->has_integers && !shape->has_booleans && shape_is_scalar(shape);
}

bool relation_is_plain(const Relation *relation) {
  return relation->arity == 1 && !relation->is_family && !relation->is_summary &&
         !relation->entry_guards.count && !expr_find_kind(relation->domain, EXPR_NAT) &&
         !expr_find_kind(relation->domain, EXPR_INT);
}

bool relation_is_countable(const Relation *relation) {
  return relation_is_plain(relation) && relation->is_static && !relation->guards.count;
}

void relation_conditions(Arena *arena, const Relation *relation, ExprList *conditions) {
  if (!relation || !relation->parent)
    return;
  relation_conditions(arena, relation->parent, conditions);
  vec_append(arena, conditions, &relation->entry_guards);
  const Expr *in =
      expr_binary(arena, EXPR_IN, expr_bound(arena, vec_last(&relation->keys)), relation->domain);
  vec_push(arena, conditions, in);
  vec_append(arena, conditions, &relation->guards);
}

Attribute *schema_add_attribute(Schema *schema, Attribute attribute) {
  attribute.number = schema->attributes.count;
  attribute.reads_state = expr_level(attribute.expr) != LEVEL_CONSTANT;
  attribute.is_history =
      attribute.reads_state && expr_reads_only(schema->arena, attribute.expr, &schema->history);
  for (const Relation *level = attribute.owner; level && level->parent; level = level->parent)
    attribute.param_shapes[level->arity - 1] = level->shape;
  if (attribute.owner && !shape_is_boolean(attribute.shape) && !attribute.shape->key)
    schema->relations.items[attribute.owner->number]->has_data = true;
  Attribute *added = arena_copy(schema->arena, &attribute, sizeof attribute);
  vec_push(schema->arena, &schema->attributes, added);
  return added;
}

// A model value has a constant or a definition for its name.
const Expr *schema_literal(Schema *schema, const Datum *literal) {
  const Scope *scope = schema->shapes.scope;
  for (size_t i = 0; literal->kind == DATUM_MODEL_VALUE && i < scope->parameters.count; i++) {
    const Datum *value = scope->configured->values.items[i];
    if (value && datum_compare(value, literal) == 0)
      return expr_constant(schema->arena, scope->parameters.items[i].constant);
  }
  const DefinitionList *definitions = &scope->model->definitions;
  for (size_t i = 0; literal->kind == DATUM_MODEL_VALUE && i < definitions->count; i++) {
    const Definition *definition = definitions->items[i];
    if (!definition->params.count && definition->body->kind == EXPR_DATUM &&
        datum_compare(definition->body->datum, literal) == 0)
      return expr_call(schema->arena, definition, NULL);
  }
  return literal->kind == DATUM_SET ? expr_nullary(schema->arena, EXPR_SET)
                                    : expr_datum(schema->arena, literal);
}

static bool are_same_guards(Arena *arena, const ExprList *ours, const Binder *our_key,
                            const ExprList *theirs, const Binder *their_key) {
  return expr_equal(
      expr_binding(arena, EXPR_FORALL, our_key, NULL, expr_junction(arena, EXPR_AND, ours)),
      expr_binding(arena, EXPR_FORALL, their_key, NULL, expr_junction(arena, EXPR_AND, theirs)));
}

static const Relation *find_relation(Schema *schema, const Relation *like) {
  Arena *arena = schema->arena;
  const Expr *domain = expr_inline(arena, like->domain);
  for (size_t i = 1; i < schema->relations.count; i++) {
    const Relation *known = schema->relations.items[i];
    const Binder *ours = vec_last(&like->keys), *theirs = vec_last(&known->keys);
    if (known->parent == like->parent && expr_equal(expr_inline(arena, known->domain), domain) &&
        are_same_guards(arena, &like->entry_guards, ours, &known->entry_guards, theirs) &&
        are_same_guards(arena, &like->guards, ours, &known->guards, theirs))
      return known;
  }
  return NULL;
}

static bool is_whole_carrier(Schema *schema, const Expr *domain) {
  const Scope *scope = schema->shapes.scope;
  domain = expr_inline(schema->arena, domain);
  for (size_t i = 0; i < scope->carriers.count; i++)
    if (expr_equal(domain, expr_inline(schema->arena, scope->carriers.items[i].set)))
      return true;
  return false;
}

static uint64_t domain_key(const Expr *domain) {
  if (domain->kind == EXPR_DOMAIN)
    domain = domain->args[0];
  size_t depth = 0;
  for (; domain->kind == EXPR_APPLY; depth++)
    domain = domain->args[0];
  bool is_name = domain->kind == EXPR_VARIABLE || domain->kind == EXPR_CONSTANT ||
                 (domain->kind == EXPR_CALL && !domain->count);
  return is_name ? hash_combine((uintptr_t)domain->variable, depth) : 0;
}

// The name that the spec first binds to a member of the set, or else a letter.
static const char *key_name(Schema *schema, const Expr *domain, const Shape *shape) {
  uint64_t name = 0;
  if (table_get(&schema->names, domain_key(domain), &name))
    return (const char *)(uintptr_t)name;
  return shape->records.count ? "m" : shape->member ? "Q" : shape->has_integers ? "i" : "x";
}

Relation relation_under(Schema *schema, Read from, const Expr *domain, const Shape *shape) {
  Arena *arena = schema->arena;
  Relation relation = {.arity = from.relation->arity + 1,
                       .parent = from.relation,
                       .entry_guards = from.guards,
                       .domain = domain,
                       .shape = shape,
                       .is_static = from.relation->is_static && !from.guards.count &&
                                    expr_level(domain) == LEVEL_CONSTANT,
                       .is_summary = from.relation->is_summary,
                       .is_carrier = is_whole_carrier(schema, domain)};
  vec_append(arena, &relation.keys, &from.relation->keys);
  vec_push(arena, &relation.keys, binder_new(arena, key_name(schema, domain, shape)));
  return relation;
}

const Relation *schema_add_relation(Schema *schema, Relation relation) {
  const Relation *known = find_relation(schema, &relation);
  if (known ||
      relation.arity >
          (relation.parent->is_static || relation.is_pair ? MAX_KEYS : MOST_ROW_KEYS) ||
      schema->relations.count == MOST_RELATIONS)
    return known;
  relation.number = schema->relations.count;
  Relation *added = arena_copy(schema->arena, &relation, sizeof relation);
  vec_push(schema->arena, &schema->relations, added);
  if (!added->is_family)
    schema_gather(
        schema,
        (Read){added, .expr = expr_bound(schema->arena, vec_last(&added->keys)), ATTRIBUTE_FIELD},
        added->shape);
  return added;
}

static void add_constant_relations(Schema *schema, const Typing *typing) {
  const Scope *scope = schema->shapes.scope;
  Read root = {.relation = schema->relations.items[0]};
  for (size_t i = 0; i < scope->carriers.count; i++)
    schema_add_relation(schema, relation_under(schema, root, scope->carriers.items[i].set,
                                               shape_carrier(schema->arena, i)));
  for (size_t i = 0; i < typing_family_count(typing); i++) {
    const Family *family = typing_family(typing, i);
    if (family->kind == FAMILY_SUBSETS || family->is_of_integers)
      continue;
    Relation quorums =
        relation_under(schema, root, family->set,
                       shape_set(schema->arena, shape_carrier(schema->arena, family->carrier)));
    quorums.is_family = true;
    schema_add_relation(schema, quorums);
  }
}

// A test of a set's size, such as `Cardinality(S) >= R`, makes a family where the types know none.
static void add_thresholds(Schema *schema) {
  Arena *arena = schema->arena;
  for (size_t i = 0; i < schema->relations.count; i++)
    if (schema->relations.items[i]->is_family)
      return;
  for (size_t i = 0; i < schema->attributes.count; i++) {
    const Attribute *test = schema->attributes.items[i];
    const Shape *members = test->params.count == 1 ? test->param_shapes[0]->member : NULL;
    if (!members || members->carriers.count != 1 || !test->shape->has_booleans ||
        expr_level(test->expr) != LEVEL_CONSTANT || !expr_find_kind(test->expr, EXPR_CARDINALITY))
      continue;
    const Expr *set = expr_bound(arena, binder_new(arena, "S"));
    const Expr *all = expr_unary(
        arena, EXPR_POWERSET, schema->shapes.scope->carriers.items[members->carriers.items[0]].set);
    const Expr *family =
        expr_binding(arena, EXPR_FILTER, set->binder, all,
                     expr_substitute(arena, test->expr, test->params.items, &set, 1));
    Relation quorums = relation_under(schema, (Read){.relation = schema->relations.items[0]},
                                      family, test->param_shapes[0]);
    quorums.is_family = true;
    schema_add_relation(schema, quorums);
  }
}

static bool is_operand_of_union(const Expr *set, const Expr *whole) {
  for (size_t i = 0; whole->kind == EXPR_CUP && i < whole->count; i++)
    if (expr_equal(set, whole->args[i]) || is_operand_of_union(set, whole->args[i]))
      return true;
  return false;
}

static void mark_parts(Schema *schema) {
  for (size_t i = 1; i < schema->relations.count; i++) {
    Relation *relation = schema->relations.items[i];
    for (size_t k = 1; k < schema->relations.count && relation_is_countable(relation); k++)
      relation->is_part |=
          !relation->has_data && relation_is_countable(schema->relations.items[k]) &&
          is_operand_of_union(relation->domain,
                              expr_inline(schema->arena, schema->relations.items[k]->domain));
  }
}

static void note_name(Schema *schema, const Binder *binder, const Expr *domain) {
  uint64_t key = domain ? domain_key(domain) : 0, known;
  if (key && is_identifier(binder->name) && binder->name[0] != '_' &&
      !model_has_name(schema->shapes.scope->model, binder->name) &&
      !table_get(&schema->names, key, &known))
    table_set(&schema->names, key, (uintptr_t)binder->name);
}

static bool note_names(void *context, const Expr *expr) {
  if (expr->kind == EXPR_FORALL || expr->kind == EXPR_EXISTS || expr->kind == EXPR_FILTER)
    note_name(context, expr->binder, expr->args[0]);
  return true;
}

static void learn_names(Schema *schema, const SchemaRequest *request) {
  for (size_t i = 0; i < request->formulas.count; i++)
    expr_visit(request->formulas.items[i], note_names, schema);
  for (size_t i = 0; i < request->system->actions.count; i++) {
    const Action *action = &request->system->actions.items[i];
    for (size_t k = 0; k < action->params.count; k++)
      note_name(schema, action->params.items[k].binder, action->params.items[k].domain);
    expr_visit(action->body, note_names, schema);
  }
}

static VariableList history_of(Arena *arena, const SchemaRequest *request) {
  const VariableList *variables = &request->system->variables;
  VariableList read = {0}, history = {0};
  for (size_t i = 0; i < request->formulas.count; i++)
    expr_variables(arena, request->formulas.items[i], &read);
  for (size_t i = 0; i < variables->count; i++)
    if (variables->items[i]->is_fluent && !variable_list_has(&read, variables->items[i]))
      vec_push(arena, &history, variables->items[i]);
  return history;
}

Schema *schema_new(Arena *arena, const SchemaRequest *request) {
  Schema *schema = NEW(arena, Schema);
  *schema = (Schema){.arena = arena,
                     .interpreter = request->interpreter,
                     .shapes = shape_context(arena, typing_scope(request->typing)),
                     .history = history_of(arena, request),
                     .names = {.arena = arena},
                     .pairs = {.arena = arena}};
  Relation *root = NEW(arena, Relation);
  root->is_static = true;
  vec_push(arena, &schema->relations, root);
  learn_names(schema, request);
  add_constant_relations(schema, request->typing);
  const VariableList *variables = &request->system->variables;
  for (size_t i = 0; i < variables->count; i++) {
    const Shape *shape = request->shapes->variables[i];
    shape_context_set(&schema->shapes, variables->items[i], shape);
    schema_gather(schema, (Read){root, .expr = expr_variable(arena, variables->items[i])}, shape);
  }
  mark_parts(schema);
  schema_mine(schema, request);
  add_thresholds(schema);
  schema_add_operands(schema);
  return schema;
}
