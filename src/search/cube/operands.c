// Operands: each attribute, applied to what one row or two rows offer.
#include "search/cube/schema.h"

enum {
  DEAREST_OPERAND = 3,
  COST_AT_COUNTER = 2,
  MOST_OF_ONE_ROW = 160,
  MOST_OF_TWO_ROWS = 60,
  MOST_LITERALS = 60,
  CARRIER_SORTS = 16,
  INTEGER_SORTS = 40,
};

// What may be an argument.
typedef struct {
  const Operand *operand;
  uint8_t side;
  unsigned cost;
} Argument;
typedef VEC(Argument) ArgumentList;

typedef struct {
  Schema *schema;
  const Relation *sides[2]; // the second is NULL for operands of one row
  ArgumentList arguments;
  unsigned cost; // that is wanted
  OperandList *list;
  size_t limit;
} Builder;

Sorts sorts_of(const Shape *shape) {
  Sorts sorts = 0, other = (Sorts)1 << (CARRIER_SORTS + INTEGER_SORTS);
  for (size_t i = 0; shape && i < shape->carriers.count; i++)
    sorts |= (Sorts)1 << shape->carriers.items[i] % CARRIER_SORTS;
  if (shape && shape->has_integers)
    sorts |= shape->integer_class == NO_CLASS
                 ? SORTS_OF_INTEGERS
                 : (Sorts)1 << (CARRIER_SORTS + (shape->integer_class + 2) % INTEGER_SORTS);
  if (shape)
    sorts |= (shape->literals.count > 1 ? other : 0) | (shape->member ? other << 1 : 0) |
             (shape->records.count ? other << 2 : 0) | (shape->item ? other << 3 : 0) |
             (shape->key ? other << 4 : 0);
  return sorts;
}

void schema_note_ordered(Schema *schema, const Shape *shape, bool is_deep) {
  if (!shape)
    return;
  if (shape->has_integers && shape->integer_class != NO_CLASS)
    schema->ordered |= sorts_of(shape) & SORTS_OF_INTEGERS;
  const Shape *parts[] = {shape->member, shape->item, shape->value};
  for (size_t i = 0; is_deep && i < COUNT_OF(parts); i++)
    schema_note_ordered(schema, parts[i], true);
  for (size_t i = 0; is_deep && i < shape->records.count; i++)
    for (size_t k = 0; k < shape->records.items[i].count; k++)
      schema_note_ordered(schema, shape->records.items[i].fields[k], true);
}

bool operand_reads_state(const Operand *operand) {
  if (!operand || !operand->attribute)
    return operand && !operand->relation->is_static;
  bool reads = operand->attribute->reads_state;
  for (size_t i = 0; i < operand->attribute->params.count && !reads; i++)
    reads = operand_reads_state(operand->args[i]);
  return reads;
}

static void add_literal(Schema *schema, Operand *operand, const Datum *literal) {
  if (operand->literals.count == MOST_LITERALS)
    return;
  vec_push(schema->arena, &operand->literal_data, literal);
  vec_push(schema->arena, &operand->literals, interpreter_value(schema->interpreter, literal));
}

static bool is_position(const Operand *operand) {
  const Relation *relation = operand->relation;
  return operand->attribute
             ? operand->attribute->expr->kind == EXPR_LEN
             : relation && relation->is_position && operand->cell + 1 == relation->arity;
}

static void add_operand(Schema *schema, OperandList *list, Operand operand) {
  Arena *arena = schema->arena;
  const Shape *shape = operand.shape;
  operand.cell = list->count;
  operand.sorts = sorts_of(shape);
  operand.member_sorts = shape_has_scalars(shape) ? 0 : sorts_of(shape->member);
  operand.is_integer = shape_is_integer(shape);
  operand.is_name = operand.is_integer && shape->integer_class < CLASS_OF_COUNTS &&
                    !(operand.sorts & schema->ordered);
  Sorts unaligned = schema->indexes & ~schema->aligned;
  operand.is_own_position = is_position(&operand) && operand.sorts & unaligned;
  operand.has_own_positions = shape->item && sorts_of(shape->index) & unaligned;
  operand.is_backlog = operand_is(&operand, ATTRIBUTE_READ) &&
                       operand.attribute->expr->kind == EXPR_LEN &&
                       !(operand.sorts & schema->indexes);
  if (!operand_is(&operand, ATTRIBUTE_CONSTANT)) {
    for (size_t i = 0; shape->has_booleans && i < 2; i++)
      add_literal(schema, &operand, datum_boolean(arena, i));
    for (size_t i = 0; i < shape->literals.count; i++)
      add_literal(schema, &operand, shape->literals.items[i]);
    if (shape->member && !shape_has_scalars(shape) &&
        !(operand.relation && operand.relation->is_family))
      add_literal(schema, &operand, datum_set(arena, NULL, 0));
  }
  vec_push(arena, list, (const Operand *)arena_copy(arena, &operand, sizeof operand));
}

// A place in a queue changes with each Tail, so it means nothing beside any other number.
static bool is_in_queue(const Schema *schema, const Relation *level) {
  return level->is_position && !(sorts_of(level->shape) & schema->indexes);
}

static void add_own_operands(Schema *schema, Relation *relation) {
  static const Shape nothing = {.integer_class = NO_CLASS};
  for (size_t i = 0; i < relation->arity; i++) {
    const Relation *level = relation_level(relation, i);
    add_operand(schema, &relation->operands,
                (Operand){.relation = relation,
                          .shape = is_in_queue(schema, level) ? &nothing : level->shape,
                          .is_own = true});
  }
  for (size_t i = 0; i < schema->attributes.count; i++) {
    const Attribute *attribute = schema->attributes.items[i];
    const Relation *owner = attribute->owner ? attribute->owner : schema->relations.items[0];
    if (attribute->params.count != owner->arity || !relation_extends(relation, owner) ||
        (!owner->parent && relation->parent))
      continue;
    Operand operand = {attribute,
                       .relation = relation,
                       .shape = attribute->shape,
                       .cost = attribute->cost,
                       .is_own = true,
                       .may_be_missing = attribute->guards.count > 0};
    for (size_t k = 0; k < owner->arity; k++)
      operand.args[k] = relation->operands.items[k];
    add_operand(schema, &relation->operands, operand);
  }
}

static void add_arguments(Builder *builder, const Relation *relation, uint8_t side) {
  for (size_t i = 0; i < relation->operands.count && relation->operands.items[i]->is_own; i++) {
    const Operand *operand = relation->operands.items[i];
    bool is_free = operand_is_in_key(operand) || !shape_is_scalar(operand->shape) ||
                   operand_is(operand, ATTRIBUTE_CONSTANT);
    // What holds at one number mostly holds at all.
    bool is_number = operand_is(operand, ATTRIBUTE_CONSTANT) && operand->is_integer;
    if (!operand_is(operand, ATTRIBUTE_SPEC) && (!is_number || operand->attribute->is_key))
      vec_push(builder->schema->arena, &builder->arguments,
               (Argument){operand, side,
                          is_number ? DEAREST_OPERAND
                                    : operand->cost + (is_free               ? 0
                                                       : operand->is_integer ? 1
                                                                             : 2)});
  }
}

static bool suits(const Attribute *attribute, size_t position, const Operand *argument) {
  const Shape *wanted = attribute->param_shapes[position], *given = argument->shape;
  if (!shape_is_scalar(wanted))
    return attribute->kind == ATTRIBUTE_SPEC && !shape_has_scalars(given) &&
           !operand_is(argument, ATTRIBUTE_CONSTANT) && shapes_meet(wanted, given);
  if (shapes_share_carrier(wanted, given))
    return attribute->kind != ATTRIBUTE_SPEC || !given->literals.count || wanted->literals.count;
  if (shapes_share_integers(wanted, given))
    return argument->is_integer;
  return !wanted->has_integers && !wanted->carriers.count && shapes_meet(wanted, given);
}

// Whether the key at this position surely lies in the owner's domain.
static bool is_total(const Attribute *attribute, size_t position, const Shape *given) {
  if (!attribute->owner || position >= attribute->owner->arity)
    return true;
  const Relation *level = relation_level(attribute->owner, position);
  return !level->entry_guards.count && relation_covers(level, given);
}

static bool repeats_own(const Builder *builder, const Operand *operand) {
  const Attribute *attribute = operand->attribute;
  if (builder->sides[1] || !attribute->owner ||
      attribute->params.count != attribute->owner->arity ||
      !relation_extends(builder->sides[0], attribute->owner))
    return false;
  for (size_t i = 0; i < attribute->params.count; i++)
    if (operand->args[i] != builder->sides[0]->operands.items[i])
      return false;
  return true;
}

static void finish_operand(Builder *builder, Operand operand) {
  const Attribute *attribute = operand.attribute;
  unsigned sides = 0;
  for (size_t i = 0; i < attribute->params.count; i++) {
    const Operand *argument = operand.args[i];
    sides |= argument->relation->parent ? 1U << operand.sides[i] : 0;
    operand.may_be_missing |= argument->may_be_missing || !is_total(attribute, i, argument->shape);
  }
  unsigned wanted = builder->sides[1] ? 3 : builder->sides[0]->parent ? 1 : 0;
  if (sides == wanted && operand.cost == builder->cost && !repeats_own(builder, &operand))
    add_operand(builder->schema, builder->list, operand);
}

// That nothing has the counter's present value is seldom inductive. An order on a row says more.
static bool asks_at_counter(const Attribute *attribute, const Operand *argument) {
  return operand_is_global_counter(argument) && argument->is_integer && !argument->is_name &&
         shape_is_boolean(attribute->shape) &&
         (attribute->expr->kind == EXPR_IN || attribute->expr->kind == EXPR_EXISTS);
}

// What holds of the last entry of a sequence often holds of all, unless the spec itself reads it.
static bool asks_at_end(const Schema *schema, const Attribute *attribute, const Operand *argument) {
  return attribute->owner && attribute->owner->is_position &&
         operand_is(argument, ATTRIBUTE_READ) && argument->attribute->expr->kind == EXPR_LEN &&
         !(argument->sorts & schema->ends);
}

// Whether it would read one node's sequence at a position that only another node's gives meaning
// to.
static bool asks_across(const Operand *operand, size_t position, Argument argument) {
  const Relation *owner = operand->attribute->owner;
  const Operand *index = argument.operand;
  if (!owner || !owner->is_position || !position || !index->is_own_position)
    return false;
  bool is_own_end = index->attribute && index->attribute->params.count == position;
  for (size_t i = 0; i < position && is_own_end; i++)
    is_own_end = operand->args[i] == index->args[i] && operand->sides[i] == argument.side;
  return !is_own_end;
}

static void apply_from(Builder *builder, const Operand *operand, size_t position) {
  if (position == operand->attribute->params.count) {
    finish_operand(builder, *operand);
    return;
  }
  for (size_t i = 0; i < builder->arguments.count && builder->list->count < builder->limit; i++) {
    Argument argument = builder->arguments.items[i];
    argument.cost += asks_at_end(builder->schema, operand->attribute, argument.operand);
    argument.cost += asks_at_counter(operand->attribute, argument.operand) ? COST_AT_COUNTER : 0;
    if (operand->cost + argument.cost > builder->cost || asks_across(operand, position, argument) ||
        !suits(operand->attribute, position, argument.operand))
      continue;
    Operand longer = *operand;
    longer.args[position] = argument.operand;
    longer.sides[position] = argument.side;
    longer.cost += argument.cost;
    apply_from(builder, &longer, position + 1);
  }
}

// Reading a node's variable through a name for the node is as plain as reading it directly.
static unsigned cost_of_lookup(const Attribute *attribute) {
  const Relation *owner = attribute->owner;
  return attribute->cost || !owner || (owner->is_static && owner->arity == 1) ? attribute->cost : 1;
}

static bool may_be_looked_up(const Schema *schema, const Attribute *attribute) {
  for (const Relation *level = attribute->owner; level; level = level->parent)
    if (level->is_pair || is_in_queue(schema, level))
      return false;
  return true;
}

static void apply_all(Builder *builder) {
  Schema *schema = builder->schema;
  for (uint8_t side = 0; side < 2 && builder->sides[side]; side++)
    add_arguments(builder, builder->sides[side], side);
  if (builder->sides[0]->parent)
    add_arguments(builder, schema->relations.items[0], 0);
  for (builder->cost = 0; builder->cost <= DEAREST_OPERAND; builder->cost++)
    for (size_t i = 0; i < schema->attributes.count; i++) {
      const Attribute *attribute = schema->attributes.items[i];
      if (attribute->params.count > (builder->sides[1] != NULL) &&
          may_be_looked_up(schema, attribute) && attribute->kind != ATTRIBUTE_FIELD)
        apply_from(builder,
                   &(Operand){attribute, .relation = builder->sides[1] ? NULL : builder->sides[0],
                              .shape = attribute->shape, .cost = cost_of_lookup(attribute),
                              .may_be_missing = attribute->guards.count > 0},
                   0);
    }
}

void schema_add_operands(Schema *schema) {
  for (size_t i = 0; i < schema->relations.count; i++)
    add_own_operands(schema, schema->relations.items[i]);
  for (size_t i = 0; i < schema->relations.count; i++) {
    Relation *relation = schema->relations.items[i];
    if (!relation->is_family)
      apply_all(&(Builder){schema,
                           {relation},
                           .list = &relation->operands,
                           .limit = relation->operands.count + MOST_OF_ONE_ROW});
  }
}

const OperandList *schema_pair_operands(Schema *schema, const Relation *first,
                                        const Relation *second) {
  uint64_t key = (uint64_t)first->number << 32 | second->number, known;
  if (table_get(&schema->pairs, key, &known))
    return (const OperandList *)(uintptr_t)known;
  OperandList *list = NEW(schema->arena, OperandList);
  apply_all(&(Builder){schema, {first, second}, .list = list, .limit = MOST_OF_TWO_ROWS});
  table_set(&schema->pairs, key, (uintptr_t)list);
  return list;
}
