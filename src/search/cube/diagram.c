#include "search/cube/diagram.h"

#include "kernel/model/inspect.h"

enum {
  MOST_OF_A_RELATION = 8,
  MOST_OTHER_OUTCOMES = 3,
  MOST_QUORUMS = 6,
  MOST_BARE_KEYS = 2,
  MOST_LITERALS_OF_A_SCOPE = 96,
  COST_OF_OFFSET = 2,
  COST_OF_LIKENESS = 3,
  COST_OF_TABLES = 6, // of flags, compared as wholes
  COST_ACROSS_CLASSES = 3,
  NANOSECONDS_A_PAIR = 15,
};

bool operand_is_banned(const Operand *operand) {
  return operand->attribute && operand->attribute->is_banned;
}

static Bearing bearing_at(Diagram *diagram, const Attribute *attribute, const Value *args) {
  if (attribute->kind == ATTRIBUTE_CONSTANT || attribute->is_history)
    return BEARING_NONE;
  uint64_t key = hash_bytes(args, attribute->params.count * sizeof *args, attribute->number), known;
  if (table_get(&diagram->bearings, key, &known))
    return (Bearing)known;
  Bearing bearing = diagram->oracle.of(diagram->oracle.context, attribute->expr, &attribute->params,
                                       args, attribute->kind == ATTRIBUTE_SPEC);
  table_set(&diagram->bearings, key, bearing);
  diagram->is_core[attribute->number] |= bearing == BEARING_CORE;
  diagram->state->site->schema->attributes.items[attribute->number]->was_core |=
      bearing == BEARING_CORE;
  return bearing;
}

static Bearing bearing_of(Diagram *diagram, const Operand *operand, Value *first, Value *second) {
  if (!operand->attribute)
    return BEARING_NONE;
  Value args[MAX_KEYS];
  sample_arguments(diagram->state, operand, first, second, args);
  Bearing bearing = bearing_at(diagram, operand->attribute, args);
  for (size_t i = 0; i < operand->attribute->params.count && bearing != BEARING_STRAY; i++) {
    Bearing own = bearing_of(diagram, operand->args[i], operand->sides[i] ? second : first, NULL);
    bearing = own == BEARING_NONE ? bearing : own;
  }
  return bearing;
}

static int by_cost(const void *left, const void *right) {
  const Reading *ours = left, *theirs = right;
  if (ours->cost != theirs->cost)
    return ours->cost < theirs->cost ? -1 : 1;
  return ours->reference.operand->cell < theirs->reference.operand->cell ? -1 : 1;
}

static ReadingList read_operands(Diagram *diagram, const OperandList *operands, size_t first,
                                 size_t second) {
  ReadingList readings = {0};
  for (size_t i = 0; i < operands->count; i++) {
    const Operand *operand = operands->items[i];
    if (operand_is_banned(operand))
      continue;
    Reading reading = {{operand, {(uint8_t)first, (uint8_t)second}}, .cost = operand->cost};
    reading.value = sample_value(diagram->state, reading.reference, diagram->rows);
    if (!value_is_present(reading.value))
      continue;
    reading.is_stray =
        bearing_of(diagram, operand, diagram->rows[first], diagram->rows[second]) == BEARING_STRAY;
    reading.cost += reading.is_stray ? diagram->prices.stray : 0;
    vec_push(diagram->arena, &readings, reading);
  }
  if (readings.count)
    qsort(readings.items, readings.count, sizeof *readings.items, by_cost);
  return readings;
}

static void slice(const Diagram *diagram, ReadingList *readings) {
  size_t kept = 0;
  for (size_t i = 0; i < readings->count; i++)
    if (!diagram->prices.is_sliced || !readings->items[i].is_stray ||
        readings->items[i].reference.operand->attribute->was_core)
      readings->items[kept++] = readings->items[i];
  readings->count = kept;
}

bool diagram_admits(const Diagram *diagram, const Relation *relation) {
  return !diagram->prices.is_sliced || relation->was_core ||
         (relation->is_static && relation->arity == 1);
}

// By what it holds, or if it holds nothing by its being there.
static bool is_core_row(Diagram *diagram, const Relation *relation, Value *row) {
  if (relation->is_history)
    return true;
  bool holds_something = false;
  for (size_t i = relation->arity; i < relation->operands.count; i++) {
    const Operand *operand = relation->operands.items[i];
    if (!operand->is_own || operand->attribute->owner != relation ||
        !value_is_present(sample_read(diagram->state, operand, row, NULL)))
      continue;
    Bearing bearing = bearing_of(diagram, operand, row, NULL);
    if (bearing == BEARING_CORE)
      return true;
    holds_something |= bearing == BEARING_STRAY && operand_is_in_key(operand);
  }
  if (relation->is_static || holds_something)
    return relation->is_static && relation->arity == 1;
  const Expr *in =
      expr_binary(diagram->arena, EXPR_IN, expr_bound(diagram->arena, vec_last(&relation->keys)),
                  relation->domain);
  if (expr_level(relation->domain) == LEVEL_CONSTANT && relation->guards.count)
    in = vec_last(&relation->guards);
  return diagram->oracle.of(diagram->oracle.context, in, &relation->keys, row, true) ==
         BEARING_CORE;
}

static bool is_least_quorum(const Rows *rows, const Relation *relation, size_t index) {
  size_t size = value_object(*rows_at(rows, relation, index))->count;
  for (size_t i = 0; i < rows->count; i++)
    if (value_object(*rows_at(rows, relation, i))->count < size)
      return false;
  return true;
}

typedef VEC(DiagramObject) ObjectList;

// A member of one node's set must cost more than any two nodes, or lemmas would be needlessly
// narrow.
static unsigned cost_of_row(const Diagram *diagram, const Relation *relation) {
  bool is_of_nodes = relation->arity > 1 && !relation->is_static &&
                     relation->shape->carriers.count &&
                     expr_level(relation->domain) != LEVEL_CONSTANT;
  // What holds of every kind of message, or of all the nodes, spares a lemma for each part.
  return diagram->prices.object * (1 + is_of_nodes) + (relation->arity > 1) + relation->is_part +
         relation->is_pair - relation->is_summary;
}

static void list_objects(Diagram *diagram, const Relation *relation, ObjectList *core,
                         ObjectList *stray) {
  const Rows *rows = sample_rows(diagram->state, relation);
  size_t counts[2] = {0, 0}, most = relation->is_family ? MOST_QUORUMS : MOST_OF_A_RELATION;
  // Of keys that only index flags, those that are TRUE have a relation of their own.
  bool is_bare = relation->is_static && relation->arity > 1 && !relation->has_data;
  for (size_t i = 0;
       i < rows->count && counts[true] < most && !(is_bare && relation->arity > MOST_BARE_KEYS);
       i++) {
    if (relation->is_family && !is_least_quorum(rows, relation, i))
      continue;
    DiagramObject object = {relation, rows_at(rows, relation, i),
                            .cost = cost_of_row(diagram, relation)};
    object.is_core = is_core_row(diagram, relation, object.row);
    diagram->state->site->schema->relations.items[relation->number]->was_core |= object.is_core;
    object.cost += object.is_core ? 0 : diagram->prices.stray;
    if ((object.is_core || !(is_bare || relation->is_summary || relation->is_pair)) &&
        counts[object.is_core]++ < (object.is_core ? most : most / 2))
      vec_push(diagram->arena, object.is_core ? core : stray, object);
  }
}

static void add_object(Diagram *diagram, DiagramObject object) {
  size_t at = diagram->count++;
  for (; at && diagram->objects[at - 1].relation->number > object.relation->number; at--)
    diagram->objects[at] = diagram->objects[at - 1];
  diagram->objects[at] = object;
}

Diagram *diagram_new(Arena *arena, Sample *state, BearingOracle oracle, const Siblings *siblings,
                     Prices prices) {
  const Schema *schema = state->site->schema;
  Diagram *diagram = NEW(arena, Diagram);
  diagram->arena = diagram->bearings.arena = diagram->witness_atoms.arena = arena;
  diagram->state = state;
  diagram->prices = prices;
  diagram->oracle = oracle;
  diagram->siblings = siblings;
  diagram->is_core = NEW_ARRAY(arena, bool, schema->attributes.count);
  ObjectList objects = {0}, stray = {0};
  for (size_t i = 1; i < schema->relations.count; i++)
    list_objects(diagram, schema->relations.items[i], &objects, &stray);
  vec_append(arena, &objects, &stray);
  for (size_t i = 0; i < objects.count && diagram->count < MAX_OBJECTS; i++)
    if (diagram_admits(diagram, objects.items[i].relation))
      add_object(diagram, objects.items[i]);
  diagram->objects[diagram->count] =
      (DiagramObject){schema->relations.items[0], state->rows[0].cells, .is_core = true};
  for (size_t i = 0; i <= diagram->count; i++) {
    DiagramObject *object = &diagram->objects[i];
    diagram->rows[i] = object->row;
    diagram->in_siblings[i] = sibling_rows(siblings, object->relation, object->row);
    diagram->in_siblings[i].may_be_gone &= !object->relation->is_history;
    object->cost += diagram->in_siblings[i].may_be_gone ? prices.accident : 0;
  }
  for (size_t i = 0; i <= diagram->count; i++)
    diagram->objects[i].readings =
        read_operands(diagram, &diagram->objects[i].relation->operands, i, i);
  for (size_t i = 0; i <= diagram->count; i++)
    slice(diagram, &diagram->objects[i].readings);
  return diagram;
}

static void membership_feature(Reference member, Reference set, FeatureVisitor *visitor,
                               void *context) {
  Sorts shared = member.operand->sorts & set.operand->member_sorts;
  if (shared & (SORTS_OF_CARRIERS | SORTS_OF_INTEGERS) ||
      (shared && shapes_meet(member.operand->shape, set.operand->shape->member)))
    visitor(context, (Literal){FEATURE_MEMBER, .left = member, .right = set});
}

static bool is_table_of_flags(const Shape *shape) {
  return shape->key && (shape->value->has_booleans || is_table_of_flags(shape->value));
}

static void container_features(Reference left, Reference right, FeatureVisitor *visitor,
                               void *context) {
  const Shape *ours = left.operand->shape, *theirs = right.operand->shape;
  bool are_sets = left.operand->member_sorts && right.operand->member_sorts;
  bool are_sequences =
      ours->item && theirs->item && !shape_has_scalars(ours) && !shape_has_scalars(theirs);
  // Two keys are told apart, and a copy is compared with its original. Two nodes' own variables are
  // seldom compared as wholes.
  bool are_keys = operand_is_in_key(left.operand) && operand_is_in_key(right.operand);
  unsigned likeness = left.operand->has_own_positions ? 2 * COST_OF_LIKENESS : COST_OF_LIKENESS;
  unsigned cost = are_keys ? 0 : left.operand->attribute == right.operand->attribute ? likeness : 1;
  bool are_tables = !are_keys && is_table_of_flags(ours);
  visitor(context, (Literal){FEATURE_EQUAL, are_tables ? COST_OF_TABLES : cost + are_sets, left,
                             .right = right});
  if (are_sets)
    visitor(context, (Literal){FEATURE_DISJOINT, 1, left, .right = right});
  if (are_sets || are_sequences) {
    visitor(context,
            (Literal){are_sets ? FEATURE_SUBSET : FEATURE_PREFIX, cost + 1, left, .right = right});
    visitor(context,
            (Literal){are_sets ? FEATURE_SUBSET : FEATURE_PREFIX, cost + 1, right, .right = left});
  }
}

// A constant that the spec never uses as such a name.
static bool is_foreign(const Operand *number, const Operand *name) {
  return operand_is(number, ATTRIBUTE_CONSTANT) && !number->attribute->is_key &&
         !(number->attribute->beside & name->sorts);
}

static bool are_of_two_sequences(Reference left, Reference right) {
  const Operand *ours = left.operand, *theirs = right.operand;
  if (!ours->is_own_position || !theirs->is_own_position)
    return false;
  if (ours->attribute && theirs->attribute)
    return ours->attribute == theirs->attribute;
  return left.slots[0] != right.slots[0] && (ours->attribute ? theirs : ours)->relation->arity > 1;
}

void features_between(Reference left, Reference right, FeatureVisitor *visitor, void *context) {
  const Operand *ours = left.operand, *theirs = right.operand;
  if (ours->sorts & theirs->member_sorts)
    membership_feature(left, right, visitor, context);
  if (theirs->sorts & ours->member_sorts)
    membership_feature(right, left, visitor, context);
  Sorts shared = ours->sorts & theirs->sorts;
  if (are_of_two_sequences(left, right))
    return;
  if ((ours->is_name || theirs->is_name) && ours->is_integer && theirs->is_integer) {
    if (shared && !is_foreign(ours, theirs) && !is_foreign(theirs, ours))
      visitor(context, (Literal){FEATURE_EQUAL, .left = left, .right = right});
    return;
  }
  if (shared && ours->is_integer && theirs->is_integer)
    visitor(
        context,
        (Literal){FEATURE_ORDER,
                  ours->is_backlog && ours->attribute == theirs->attribute ? COST_OF_LIKENESS : 0,
                  .left = left, .right = right});
  else if (shared & SORTS_OF_CARRIERS ||
           (shared & SORTS_OF_INTEGERS && ours->is_integer != theirs->is_integer &&
            (!ours->attribute || !theirs->attribute)))
    visitor(context, (Literal){FEATURE_EQUAL, .left = left, .right = right});
  else if (ours->is_integer && theirs->is_integer &&
           (operand_is_global_counter(ours) || operand_is_global_counter(theirs)) &&
           operand_is(ours, ATTRIBUTE_READ) && operand_is(theirs, ATTRIBUTE_READ))
    visitor(context, (Literal){FEATURE_ORDER, COST_ACROSS_CLASSES, .left = left, .right = right});

  else if (shared & ~SORTS_OF_INTEGERS && shapes_meet(ours->shape, theirs->shape))
    container_features(left, right, visitor, context);
}

typedef struct {
  Diagram *diagram;
  LiteralList *list;
  unsigned cost; // of a literal about the present operands
  bool is_stray;
} Collector;

// `usual` has the ways in which it turns out in the siblings.
static void add_priced(Collector *collector, Literal literal, Outcomes usual) {
  const Diagram *diagram = collector->diagram;
  literal.is_accident = usual & ~literal.outcomes && !operand_is_history(literal.left.operand);
  literal.is_stray = literal.is_accident || collector->is_stray;
  if (literal.is_accident)
    literal.cost += diagram->prices.accident;
  vec_push(diagram->arena, collector->list, literal);
}

static bool is_quorum(const Operand *operand) {
  return operand && operand->relation && operand->relation->is_family;
}

// Whether a quorum has some node says only how many nodes there are.
static bool only_counts(const Literal *literal) {
  const Operand *left = literal->left.operand, *right = literal->right.operand;
  return (is_quorum(left) || is_quorum(right)) && !operand_reads_state(left) &&
         !operand_reads_state(right);
}

static void add_literal(Collector *collector, Literal literal) {
  Diagram *diagram = collector->diagram;
  literal.cost += collector->cost;
  if (literal.cost > diagram->prices.dearest_literal || only_counts(&literal))
    return;
  literal.outcomes = literal_outcome(&literal, diagram->state, diagram->rows);
  if (literal.outcomes == OUTCOME_ANY)
    return;
  Outcomes possible = literal_possible(&literal) & ~OUTCOME_MISSING,
           others = possible & ~literal.outcomes,
           usual = literal.outcomes |
                   sibling_outcomes(diagram->siblings, &literal, diagram->in_siblings);
  Literal wide = literal;
  wide.outcomes = usual;
  if (usual != literal.outcomes && possible & ~usual)
    add_priced(collector, wide, usual);
  bool is_widened = diagram->prices.has_wide_literals && others & (others - 1) &&
                    __builtin_popcountll(others) <= MOST_OTHER_OUTCOMES;
  for (; is_widened && others; others &= others - 1) {
    wide.outcomes = possible & ~(others & -others);
    if (wide.outcomes != usual && (literal.kind != FEATURE_ORDER || wide.outcomes & OUTCOME_SAME))
      add_priced(collector, wide, usual);
  }
  add_priced(collector, literal, usual);
}

// `a > b + 1` says more than `a > b` only if a is the larger.
static void add_offsets(Collector *collector, Literal order) {
  Diagram *diagram = collector->diagram;
  const ReadingList *constants = &diagram->objects[diagram->count].readings;
  if (operand_is(order.left.operand, ATTRIBUTE_CONSTANT) ||
      operand_is(order.right.operand, ATTRIBUTE_CONSTANT))
    return;
  for (size_t i = 0; i < constants->count; i++) {
    const Operand *offset = constants->items[i].reference.operand;
    if (!offset->attribute->is_offset || !(offset->sorts & order.left.operand->sorts))
      continue;
    bool is_unit = offset->attribute->expr->kind == EXPR_DATUM &&
                   constants->items[i].value == value_integer(1);
    for (int turn = 0; turn < 2; turn++) {
      Literal shifted = {FEATURE_ORDER, COST_OF_OFFSET, turn ? order.right : order.left,
                         .right = turn ? order.left : order.right};
      if (is_unit && literal_outcome(&shifted, diagram->state, diagram->rows) != OUTCOME_MORE)
        continue;
      shifted.cost += is_unit;
      shifted.offset = offset;
      add_literal(collector, shifted);
    }
  }
}

static void add_feature(void *context, Literal feature) {
  Collector *collector = context;
  add_literal(collector, feature);
  if (feature.kind == FEATURE_ORDER && !feature.cost &&
      collector->cost + COST_OF_OFFSET <= collector->diagram->prices.dearest_literal)
    add_offsets(collector, feature);
}

// A second stray operand makes a literal little worse than the first does.
static void relate(Collector *collector, const ReadingList *ours, const ReadingList *theirs) {
  const Prices *prices = &collector->diagram->prices;
  for (size_t i = 0; i < ours->count; i++) {
    const Reading *left = &ours->items[i];
    for (size_t k = ours == theirs ? i + 1 : 0; k < theirs->count; k++) {
      const Reading *right = &theirs->items[k];
      collector->cost = prices->literal + left->cost + right->cost;
      if (collector->cost > prices->dearest_literal + prices->stray)
        break;
      *collector->diagram->state->site->work += NANOSECONDS_A_PAIR;
      collector->is_stray = left->is_stray || right->is_stray;
      collector->cost -= left->is_stray && right->is_stray ? prices->stray / 2 : 0;
      if (!operand_is(left->reference.operand, ATTRIBUTE_CONSTANT))
        features_between(left->reference, right->reference, add_feature, collector);
      else if (!operand_is(right->reference.operand, ATTRIBUTE_CONSTANT))
        features_between(right->reference, left->reference, add_feature, collector);
    }
  }
}

static void name_all(Collector *collector, const ReadingList *readings) {
  for (size_t i = 0; i < readings->count; i++) {
    const Reading *reading = &readings->items[i];
    collector->cost = collector->diagram->prices.literal + reading->cost;
    collector->is_stray = reading->is_stray;
    if (reading->reference.operand->literals.count)
      add_literal(collector, (Literal){FEATURE_NAME, reading->reference.operand->member_sorts != 0,
                                       .left = reading->reference});
  }
}

LiteralList literals_cheapest_first(Arena *arena, const LiteralList *literals, unsigned most_cost,
                                    size_t most) {
  LiteralList sorted = {0};
  for (unsigned cost = 0; cost <= most_cost; cost++)
    for (size_t i = 0; i < literals->count && sorted.count < most; i++)
      if (literals->items[i].cost == cost)
        vec_push(arena, &sorted, literals->items[i]);
  return sorted;
}

static void collect(Collector *collector, size_t first, size_t second) {
  Diagram *diagram = collector->diagram;
  const DiagramObject *ours = &diagram->objects[first], *theirs = &diagram->objects[second];
  const ReadingList *root = &diagram->objects[diagram->count].readings;
  if (first == second) {
    name_all(collector, &ours->readings);
    relate(collector, &ours->readings, &ours->readings);
    if (first < diagram->count)
      relate(collector, &ours->readings, root);
    return;
  }
  relate(collector, &ours->readings, &theirs->readings);
  ReadingList both = read_operands(
      diagram, schema_pair_operands(diagram->state->site->schema, ours->relation, theirs->relation),
      first, second);
  slice(diagram, &both);
  name_all(collector, &both);
  relate(collector, &both, &ours->readings);
  relate(collector, &both, &theirs->readings);
  relate(collector, &both, &both);
  relate(collector, &both, root);
}

void diagram_reprice(Diagram *diagram, Prices prices) {
  diagram->prices = prices;
  memset(diagram->literals, 0, sizeof diagram->literals);
}

const LiteralList *diagram_literals(Diagram *diagram, size_t first, size_t second) {
  LiteralList **known = &diagram->literals[first][second];
  if (!*known) {
    LiteralList all = {0};
    collect(&(Collector){.diagram = diagram, .list = &all}, first, second);
    *known = NEW(diagram->arena, LiteralList);
    **known = literals_cheapest_first(diagram->arena, &all,
                                      diagram->prices.dearest_literal + diagram->prices.accident,
                                      MOST_LITERALS_OF_A_SCOPE);
  }
  return *known;
}
