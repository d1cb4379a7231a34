#include "search/cube/gather.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  MOST_NAMED_KEYS = 12,
  MOST_SEPARATE_KEYS = 3,
};

static void add_read(Schema *schema, Read read, const Shape *shape) {
  if (read.expr->kind != EXPR_BOUND || read.guards.count)
    schema_add_attribute(schema, (Attribute){.kind = read.kind,
                                             .owner = read.relation,
                                             .params = read.relation->keys,
                                             .guards = read.guards,
                                             .expr = read.expr,
                                             .shape = shape});
}

static Read guarded(Schema *schema, Read read, const Expr *guard) {
  ExprList guards = {0};
  vec_append(schema->arena, &guards, &read.guards);
  if (guard)
    vec_push(schema->arena, &guards, guard);
  read.guards = guards;
  return read;
}

static Read applied(Schema *schema, Read read, const Expr *key) {
  read.expr = expr_binary(schema->arena, EXPR_APPLY, read.expr, key);
  return read;
}

// That the value is none of the shape's literals and carriers' members; NULL if it never is.
static const Expr *is_unnamed(Schema *schema, const Expr *value, const Shape *shape) {
  Arena *arena = schema->arena;
  ExprList names = {0};
  for (size_t i = 0; i < shape->literals.count; i++)
    vec_push(arena, &names, schema_literal(schema, shape->literals.items[i]));
  if (names.count == 1 && !shape->carriers.count && !shape->has_booleans)
    return expr_binary(arena, EXPR_NE, value, names.items[0]);
  const Expr *set = names.count ? expr_new(arena, EXPR_SET, names.items, names.count) : NULL;
  for (size_t i = 0; i < shape->carriers.count + shape->has_booleans; i++) {
    const Expr *more = i < shape->carriers.count
                           ? schema->shapes.scope->carriers.items[shape->carriers.items[i]].set
                           : expr_nullary(arena, EXPR_BOOLEANS);
    set = set ? expr_binary(arena, EXPR_CUP, set, more) : more;
  }
  return set ? expr_binary(arena, EXPR_NOT_IN, value, set) : NULL;
}

static const Datum *tag_of(const Shape *shape, const RecordShape *record) {
  return shape->tag ? record_field(record, shape->tag)->literals.items[0] : NULL;
}

static const Datum *field_only_in(const RecordShape *record, const RecordShape *other) {
  for (size_t i = 0; i < record->count; i++)
    if (!record_field(other, record->names[i]))
      return record->names[i];
  return NULL;
}

static bool share_a_literal(const Shape *left, const Shape *right) {
  for (size_t i = 0; i < left->literals.count; i++)
    if (shape_has_literal(right, left->literals.items[i]))
      return true;
  return false;
}

// Whether the field's literals in this record are in no other, though it has several.
static bool tells_apart(const Shape *shape, const RecordShape *record, size_t field) {
  const Shape *own = record->fields[field];
  bool does = shape->records.count > 1 && shape_is_label(own) && !own->has_booleans;
  for (size_t i = 0; i < shape->records.count && does; i++) {
    const Shape *theirs = record_field(&shape->records.items[i], record->names[field]);
    does = &shape->records.items[i] == record ||
           (theirs && shape_is_label(theirs) && !share_a_literal(own, theirs));
  }
  return does;
}

// NULL if no field tells the record from the others.
static const Expr *has_own_label(Schema *schema, const Expr *value, const Shape *shape,
                                 const RecordShape *record) {
  Arena *arena = schema->arena;
  size_t field = 0;
  while (field < record->count && !tells_apart(shape, record, field))
    field++;
  if (field == record->count)
    return NULL;
  ExprList labels = {0};
  for (size_t i = 0; i < record->fields[field]->literals.count; i++)
    vec_push(arena, &labels, schema_literal(schema, record->fields[field]->literals.items[i]));
  const Expr *label =
      expr_binary(arena, EXPR_APPLY, value, expr_datum(arena, record->names[field]));
  return labels.count == 1 ? expr_binary(arena, EXPR_EQ, label, labels.items[0])
                           : expr_binary(arena, EXPR_IN, label,
                                         expr_new(arena, EXPR_SET, labels.items, labels.count));
}

// Appends that a value, which is one of the shape's records, is this one.
static void add_record_guards(Schema *schema, const Expr *value, const Shape *shape,
                              const RecordShape *record, ExprList *guards) {
  Arena *arena = schema->arena;
  const Datum *tag = tag_of(shape, record);
  const Expr *labelled = tag ? NULL : has_own_label(schema, value, shape, record);
  if (labelled) {
    expr_list_add(arena, guards, labelled);
    return;
  }
  if (tag)
    expr_list_add(arena, guards,
                  expr_binary(arena, EXPR_EQ,
                              expr_binary(arena, EXPR_APPLY, value, expr_datum(arena, shape->tag)),
                              schema_literal(schema, tag)));
  for (size_t i = 0; i < shape->records.count; i++) {
    const RecordShape *other = &shape->records.items[i];
    if (other == record || (tag && datum_compare(tag, tag_of(shape, other)) != 0))
      continue;
    const Datum *ours = field_only_in(record, other);
    expr_list_add(arena, guards,
                  expr_binary(arena, ours ? EXPR_IN : EXPR_NOT_IN,
                              expr_datum(arena, ours ? ours : field_only_in(other, record)),
                              expr_unary(arena, EXPR_DOMAIN, value)));
  }
}

static bool is_one_literal(const Shape *shape) {
  return shape->literals.count == 1 && !shape->carriers.count && !shape->has_integers &&
         !shape->has_booleans && shape_is_scalar(shape);
}

// Whether the set has the record with these fields, as in `<<a, b>> \in S`.
static void add_membership(Schema *schema, Read set, const Expr *domain,
                           const RecordShape *record) {
  Arena *arena = schema->arena;
  Attribute attribute = {.kind = ATTRIBUTE_READ,
                         .owner = set.relation,
                         .guards = set.guards,
                         .shape = shape_boolean(arena),
                         .cost = 1};
  vec_append(arena, &attribute.params, &set.relation->keys);
  bool is_tuple = record->count && record->names[0]->kind == DATUM_INTEGER;
  ExprList parts = {0};
  for (size_t i = 0; i < record->count; i++) {
    const Shape *field = record->fields[i];
    if (!is_tuple)
      vec_push(arena, &parts, expr_datum(arena, record->names[i]));
    if (is_one_literal(field)) {
      vec_push(arena, &parts, schema_literal(schema, field->literals.items[0]));
      continue;
    }
    if (attribute.params.count == MAX_KEYS || !shape_is_scalar(field) ||
        (!field->carriers.count && !field->has_integers))
      return;
    attribute.param_shapes[attribute.params.count] = field;
    vec_push(arena, &attribute.params, binder_new(arena, "field"));
    vec_push(arena, &parts, expr_bound(arena, vec_last(&attribute.params)));
  }
  // With many fields there are many ways to fill them, and nearly all are senseless.
  attribute.cost += attribute.params.count > MOST_SEPARATE_KEYS ? 2 : 0;
  attribute.expr = expr_binary(
      arena, EXPR_IN,
      expr_new(arena, is_tuple ? EXPR_TUPLE : EXPR_RECORD, parts.items, parts.count), domain);
  schema_add_attribute(schema, attribute);
}

static const Shape *common_field(Schema *schema, const Shape *shape, const Datum *name) {
  const Shape *sum = NULL;
  for (size_t i = 0; i < shape->records.count; i++) {
    const Shape *field = record_field(&shape->records.items[i], name);
    if (!field)
      return NULL;
    sum = shape_join(schema->arena, sum, field);
  }
  return sum;
}

// NULL unless they have a field in common besides their tag.
static const Shape *common_record(Schema *schema, const Shape *shape) {
  const RecordShape *first = &shape->records.items[0];
  const Datum **names = NEW_ARRAY(schema->arena, const Datum *, first->count);
  RecordShape common = {0, names, NEW_ARRAY(schema->arena, const Shape *, first->count)};
  for (size_t i = 0; i < first->count; i++)
    if ((common.fields[common.count] = common_field(schema, shape, first->names[i])))
      names[common.count++] = first->names[i];
  return common.count > (shape->tag != NULL) ? shape_record(schema->arena, common) : NULL;
}

typedef VEC(const Relation *) RelationList;

// One relation for each kind of record in the domain, or else one for all its members.
static RelationList relations_over(Schema *schema, Read from, const Expr *domain,
                                   const Shape *members) {
  Arena *arena = schema->arena;
  RelationList list = {0};
  bool has_others = shape_has_scalars(members) || members->member || members->item || members->key;
  for (size_t i = 0; i < (has_others ? 1 : members->records.count); i++) {
    const RecordShape *record = has_others ? NULL : &members->records.items[i];
    Relation relation =
        relation_under(schema, from, domain, record ? shape_record(arena, *record) : members);
    if (record) {
      add_record_guards(schema, expr_bound(arena, vec_last(&relation.keys)), members, record,
                        &relation.guards);
      if (expr_level(domain) != LEVEL_CONSTANT)
        add_membership(schema, from, domain, record);
    }
    const Relation *added = schema_add_relation(schema, relation);
    if (added)
      vec_push(arena, &list, added);
  }
  const Shape *common = list.count > 1 ? common_record(schema, members) : NULL;
  if (common && expr_level(domain) != LEVEL_CONSTANT) {
    Relation summary = relation_under(schema, from, domain, common);
    summary.is_summary = true;
    schema_add_relation(schema, summary);
  }
  return list;
}

// So that one literal can say that two rows differ, as it can of two records.
static void add_whole_key(Schema *schema, const Relation *relation) {
  ExprList keys = {0};
  for (size_t i = 0; i < relation->arity; i++) {
    vec_push(schema->arena, &keys, expr_bound(schema->arena, relation->keys.items[i]));
    shape_context_set(&schema->shapes, relation->keys.items[i], relation_level(relation, i)->shape);
  }
  const Expr *tuple = expr_new(schema->arena, EXPR_TUPLE, keys.items, keys.count);
  add_read(schema, (Read){relation, .expr = tuple, ATTRIBUTE_FIELD},
           shape_of_expr(&schema->shapes, tuple));
}

// A function into BOOLEAN is a relation in disguise, whose rows are the keys at which it is TRUE.
static void add_true_rows(Schema *schema, Read flag) {
  Relation rows = *flag.relation;
  rows.is_static = rows.is_carrier = false;
  rows.is_history = expr_reads_only(schema->arena, flag.expr, &schema->history);
  rows.guards = (ExprList){0};
  vec_append(schema->arena, &rows.guards, &flag.relation->guards);
  vec_push(schema->arena, &rows.guards, flag.expr);
  size_t count = schema->relations.count;
  const Relation *added = schema_add_relation(schema, rows);
  if (schema->relations.count > count && added->arity > MOST_SEPARATE_KEYS)
    add_whole_key(schema, added);
}

static void gather_values(Schema *schema, Read function, const Expr *domain, const Shape *keys,
                          const Shape *values) {
  // Where the domain is constant, the guards can wait, and the relation serves many functions.
  bool is_shared = expr_level(domain) == LEVEL_CONSTANT && function.kind != ATTRIBUTE_FIELD;
  RelationList relations = relations_over(
      schema, is_shared ? (Read){.relation = function.relation} : function, domain, keys);
  for (size_t i = 0; i < relations.count; i++) {
    Read value =
        applied(schema, function, expr_bound(schema->arena, vec_last(&relations.items[i]->keys)));
    value.relation = relations.items[i];
    value.guards = is_shared ? function.guards : (ExprList){0};
    value.kind = ATTRIBUTE_READ;
    schema_gather(schema, value, values);
    if (shape_is_boolean(values) && value.relation->is_static && value.relation->arity > 1 &&
        !value.guards.count)
      add_true_rows(schema, value);
  }
}

// f[a, b] has a key for each factor of its domain.
static bool gather_by_factors(Schema *schema, Read function, const Shape *shape) {
  Arena *arena = schema->arena;
  const Expr *product = expr_expose(arena, shape->domain);
  if (product->kind != EXPR_PRODUCT || shape->key->records.count != 1 ||
      shape->key->records.items[0].count != product->count)
    return false;
  ExprList keys = {0};
  size_t known = schema->relations.count;
  for (size_t i = 0; i < product->count && function.relation; i++) {
    function.relation = schema_add_relation(
        schema, relation_under(schema, (Read){.relation = function.relation}, product->args[i],
                               shape->key->records.items[0].fields[i]));
    if (function.relation)
      vec_push(arena, &keys, expr_bound(arena, vec_last(&function.relation->keys)));
  }
  function.kind = ATTRIBUTE_READ;
  if (function.relation && function.relation->number >= known &&
      function.relation->arity == product->count)
    add_whole_key(schema, function.relation);
  if (function.relation)
    schema_gather(schema,
                  applied(schema, function, expr_new(arena, EXPR_TUPLE, keys.items, keys.count)),
                  shape->value);
  return true;
}

static void gather_function(Schema *schema, Read function, const Shape *shape) {
  Arena *arena = schema->arena;
  Read domain = function;
  domain.expr = shape->domain ? shape->domain : expr_unary(arena, EXPR_DOMAIN, function.expr);
  if (!shape->domain)
    add_read(schema, domain, shape_set(arena, shape->key));
  else if (gather_by_factors(schema, function, shape))
    return;
  const DatumList *names = &shape->key->literals;
  for (size_t i = 0; shape->domain && names->count <= MOST_NAMED_KEYS && i < names->count; i++)
    schema_gather(schema, applied(schema, function, schema_literal(schema, names->items[i])),
                  shape->value);
  gather_values(schema, function, domain.expr, shape->key, shape->value);
}

// The rows at these indexes, with what the sequence has there. NULL past the limits.
static const Relation *add_entries(Schema *schema, Read sequence, const Expr *indexes,
                                   const Shape *shape, bool is_pair) {
  Relation relation = relation_under(schema, sequence, indexes, shape->index);
  relation.is_position = true;
  relation.is_pair = is_pair;
  const Relation *added = schema_add_relation(schema, relation);
  if (!added)
    return NULL;
  Read item = applied(schema, sequence, expr_bound(schema->arena, vec_last(&added->keys)));
  schema_gather(schema, (Read){added, .expr = item.expr, ATTRIBUTE_READ}, shape->item);
  return added;
}

// A field that is one of a few literals in each record, or NULL.
static const Datum *kind_field(Schema *schema, const Shape *shape) {
  for (size_t i = 0; shape->records.count && !shape->tag && i < shape->records.items[0].count;
       i++) {
    const Shape *field = common_field(schema, shape, shape->records.items[0].names[i]);
    if (field && field->literals.count > 1 && !field->carriers.count && !field->has_integers)
      return shape->records.items[0].names[i];
  }
  return shape->tag;
}

// For each kind of message, whether the channel holds one.
static void add_holdings(Schema *schema, Read channel, const Shape *item) {
  Arena *arena = schema->arena;
  const Datum *field = shape_has_scalars(item) ? NULL : kind_field(schema, item);
  const Shape *kinds = field ? common_field(schema, item, field) : NULL;
  for (size_t i = 0; kinds && kinds->literals.count <= MOST_NAMED_KEYS && i < kinds->literals.count;
       i++) {
    const Expr *index = expr_bound(arena, binder_new(arena, "k"));
    const Expr *kind =
        applied(schema, applied(schema, channel, index), expr_datum(arena, field)).expr;
    Read holds = channel;
    holds.expr = expr_binding(
        arena, EXPR_EXISTS, index->binder, expr_unary(arena, EXPR_DOMAIN, channel.expr),
        expr_binary(arena, EXPR_EQ, kind, schema_literal(schema, kinds->literals.items[i])));
    add_read(schema, holds, shape_boolean(arena));
  }
}

static void gather_sequence(Schema *schema, Read sequence, const Shape *shape) {
  Arena *arena = schema->arena;
  Read length = sequence;
  length.expr = expr_unary(schema->arena, EXPR_LEN, sequence.expr);
  add_read(schema, length, shape->index);
  schema_note_ordered(schema, shape->index, false);
  const Relation *entries =
      add_entries(schema, sequence, expr_unary(arena, EXPR_DOMAIN, sequence.expr), shape, false);
  if (!entries || sequence.kind != ATTRIBUTE_READ || !sequence.relation->is_static)
    return;
  const Expr *next = expr_binary(arena, EXPR_ADD, expr_bound(arena, vec_last(&entries->keys)),
                                 expr_integer(arena, 1));
  add_entries(schema, (Read){entries, .expr = sequence.expr},
              expr_binary(arena, EXPR_RANGE, next, length.expr), shape, true);
  if (sequence.relation->arity)
    add_holdings(schema, sequence, shape->item);
}

static void gather_records(Schema *schema, Read read, const Shape *shape) {
  for (size_t i = 0; i < shape->records.count; i++) {
    const RecordShape *record = &shape->records.items[i];
    Read own = guarded(schema, read, NULL);
    add_record_guards(schema, read.expr, shape, record, &own.guards);
    for (size_t k = 0; k < record->count; k++) {
      const Shape *common = common_field(schema, shape, record->names[k]);
      if (!common || !i)
        schema_gather(
            schema,
            applied(schema, common ? read : own, expr_datum(schema->arena, record->names[k])),
            common ? common : record->fields[k]);
    }
  }
}

void schema_gather(Schema *schema, Read read, const Shape *shape) {
  Arena *arena = schema->arena;
  if (shape->is_hidden || is_one_literal(shape) ||
      (shape_is_scalar(shape) && !shape_has_scalars(shape)))
    return;
  add_read(schema, read, shape);
  if (shape_is_integer(shape))
    return;
  size_t containers = (size_t)(shape->member != NULL) + (shape->item != NULL) +
                      (shape->key != NULL) + (shape->records.count > 0);
  Read rest = guarded(schema, read, is_unnamed(schema, read.expr, shape));
  if (shape->has_integers && containers) {
    const Expr *is_integer = expr_binary(arena, EXPR_IN, read.expr, expr_nullary(arena, EXPR_INT));
    add_read(schema, guarded(schema, read, is_integer), shape_integer(arena, shape->integer_class));
    rest = guarded(schema, rest, expr_negation(arena, is_integer));
  } else if (shape->has_integers) {
    add_read(schema, rest, shape_integer(arena, shape->integer_class));
  }
  if (containers != 1)
    return;
  if (shape->member && shape_has_scalars(shape))
    add_read(schema, rest, shape_set(arena, shape->member));
  if (shape->member && !shape->member->is_hidden)
    relations_over(schema, rest, read.expr, shape->member);
  else if (shape->item)
    gather_sequence(schema, rest, shape);
  else if (shape->key)
    gather_function(schema, rest, shape);
  else
    gather_records(schema, rest, shape);
}
