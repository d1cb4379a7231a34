// Matching cubes against states, by nested loops.
#include "search/cube/cube.h"

enum {
  NANOSECONDS_A_LITERAL = 25,
  NANOSECONDS_A_SAMPLE = 40,
};

static Outcomes yes_if(bool truth) {
  return truth ? OUTCOME_YES : OUTCOME_NO;
}

static Outcomes name_of(const Operand *operand, Value value) {
  for (size_t i = 0; i < operand->literals.count; i++)
    if (operand->literals.items[i] == value)
      return (Outcomes)1 << i;
  return OUTCOME_UNNAMED;
}

static Outcomes order_of(Value left, Value right, Value offset) {
  if (!(left & right & offset & 1))
    return OUTCOME_ANY;
  int64_t ours = value_number(left), theirs = value_number(right) + value_number(offset);
  return ours < theirs ? OUTCOME_LESS : ours == theirs ? OUTCOME_SAME : OUTCOME_MORE;
}

static Outcomes of_two_sets(FeatureKind kind, Value left, Value right) {
  if (!value_is(left, KIND_SET) || !value_is(right, KIND_SET))
    return OUTCOME_ANY;
  const Object *ours = value_object(left);
  for (size_t i = 0; i < ours->count; i++)
    if (value_has(value_object(right), ours->items[i]) == (kind == FEATURE_DISJOINT))
      return OUTCOME_NO;
  return OUTCOME_YES;
}

static Outcomes of_two_sequences(Value left, Value right) {
  if (!value_is_sequence(left) || !value_is_sequence(right))
    return OUTCOME_ANY;
  const Object *ours = value_object(left), *theirs = value_object(right);
  return yes_if(ours->count <= theirs->count &&
                memcmp(ours->items, theirs->items, ours->count * sizeof(Value)) == 0);
}

Outcomes literal_outcome(const Literal *literal, Sample *sample, Value *const *rows) {
  *sample->site->work += NANOSECONDS_A_LITERAL;
  Value left = sample_value(sample, literal->left, rows);
  Value right = literal->kind == FEATURE_NAME ? left : sample_value(sample, literal->right, rows);
  if (!value_is_present(left) || !value_is_present(right))
    return left == VALUE_MISSING || right == VALUE_MISSING ? OUTCOME_MISSING : OUTCOME_ANY;
  switch (literal->kind) {
  case FEATURE_NAME: return name_of(literal->left.operand, left);
  case FEATURE_ORDER:
    return order_of(left, right,
                    literal->offset ? sample_read(sample, literal->offset, rows[0], rows[0])
                                    : value_integer(0));
  case FEATURE_EQUAL: return yes_if(left == right);
  case FEATURE_MEMBER:
    return value_is(right, KIND_SET) ? yes_if(value_has(value_object(right), left)) : OUTCOME_ANY;
  case FEATURE_PREFIX: return of_two_sequences(left, right);
  default: return of_two_sets(literal->kind, left, right);
  }
}

Outcomes literal_possible(const Literal *literal) {
  const Operand *left = literal->left.operand;
  Outcomes possible =
      OUTCOME_NO | OUTCOME_YES | (literal->kind == FEATURE_ORDER ? OUTCOME_MORE : 0);
  if (literal->kind == FEATURE_NAME) {
    const Shape *shape = left->shape;
    bool has_others = shape->has_integers || shape->carriers.count || !shape_is_scalar(shape) ||
                      left->literals.count < shape->literals.count;
    possible = (((Outcomes)1 << left->literals.count) - 1) | (has_others ? OUTCOME_UNNAMED : 0);
  }
  bool may_miss =
      left->may_be_missing || (literal->right.operand && literal->right.operand->may_be_missing);
  return possible | (may_miss ? OUTCOME_MISSING : 0);
}

size_t reference_row_count(Reference reference) {
  const Operand *operand = reference.operand;
  return !operand ? 0 : !operand->relation ? 2 : operand->relation->parent != NULL;
}

static unsigned reference_slots(Reference reference) {
  size_t count = reference_row_count(reference);
  return (count ? 1U << reference.slots[0] : 0) | (count > 1 ? 1U << reference.slots[1] : 0);
}

unsigned literal_slots(const Literal *literal) {
  return reference_slots(literal->left) | reference_slots(literal->right);
}

static bool may_hold(const Literal *literal, const Match *match) {
  return (literal_outcome(literal, match->sample, match->rows) & literal->outcomes) != 0;
}

bool cube_has_witness(const Cube *cube, Match *match) {
  const Rows *rows = sample_rows(match->sample, cube->witness);
  for (size_t i = 0; i < rows->count; i++) {
    match->rows[cube->slot_count] = rows_at(rows, cube->witness, i);
    size_t at = cube->premise_count;
    while (at < cube->count && !(literal_outcome(&cube->literals[at], match->sample, match->rows) &
                                 ~cube->literals[at].outcomes))
      at++;
    if (at == cube->count)
      return true;
  }
  return false;
}

Cube cube_without(const Cube *cube, size_t premise) {
  Cube rest = *cube;
  memmove(rest.literals + premise, rest.literals + premise + 1,
          (--rest.count - premise) * sizeof(Literal));
  rest.premise_count--;
  rest.cost -= cube->literals[premise].cost;
  return rest;
}

static void close_gap(Reference *reference, size_t slot) {
  for (size_t side = 0; side < 2; side++)
    reference->slots[side] -= reference->slots[side] > slot;
}

Cube cube_without_row(const Cube *cube, size_t slot) {
  Cube rest = *cube;
  for (size_t i = rest.premise_count; i-- > 0;) {
    if (literal_slots(&rest.literals[i]) >> slot & 1U) {
      rest = cube_without(&rest, i);
    } else {
      close_gap(&rest.literals[i].left, slot);
      close_gap(&rest.literals[i].right, slot);
    }
  }
  memmove(rest.relations + slot, rest.relations + slot + 1,
          (--rest.slot_count - slot) * sizeof *rest.relations);
  return rest;
}

// The slots in the order in which they are filled, and the literals that each completes.
typedef struct {
  const Cube *cube;
  size_t order[MAX_ROWS];
  const Literal *literals[MAX_CUBE_LITERALS];
  size_t ends[MAX_ROWS + 2]; // 0, and then of those with no slot, with the first, and so on
  MatchVisitor *visitor;
  void *context;
  Match match;
} Join;

static size_t next_slot(const Cube *cube, const unsigned *slots, unsigned filled) {
  size_t best = 0, most = 0;
  for (size_t slot = 0; slot < cube->slot_count; slot++) {
    size_t count = !(filled >> slot & 1U);
    for (size_t i = 0; count && i < cube->premise_count; i++)
      count += !(slots[i] & ~(filled | 1U << slot));
    best = count > most ? slot : best;
    most = count > most ? count : most;
  }
  return best;
}

static void plan_join(Join *join) {
  const Cube *cube = join->cube;
  unsigned filled = 0, placed = 0, slots[MAX_CUBE_LITERALS];
  for (size_t i = 0; i < cube->premise_count; i++)
    slots[i] = literal_slots(&cube->literals[i]);
  for (size_t depth = 0, count = 0;; depth++) {
    for (size_t i = 0; i < cube->premise_count; i++)
      if (!(placed >> i & 1U) && !(slots[i] & ~filled)) {
        placed |= 1U << i;
        join->literals[count++] = &cube->literals[i];
      }
    join->ends[depth + 1] = count;
    if (depth == cube->slot_count)
      return;
    filled |= 1U << (join->order[depth] = next_slot(cube, slots, filled));
  }
}

static bool join_from(Join *join, size_t depth) {
  const Cube *cube = join->cube;
  Match *match = &join->match;
  for (size_t i = join->ends[depth]; i < join->ends[depth + 1]; i++)
    if (!may_hold(join->literals[i], match))
      return false;
  if (depth == cube->slot_count)
    return !(cube->witness && cube_has_witness(cube, match)) &&
           (!join->visitor || join->visitor(join->context, match));
  const Relation *relation = cube->relations[join->order[depth]];
  const Rows *rows = &match->sample->rows[relation->number];
  for (size_t i = 0; i < rows->count; i++) {
    match->rows[join->order[depth]] = rows_at(rows, relation, i);
    if (join_from(join, depth + 1))
      return true;
  }
  return false;
}

size_t cube_search(const Cube *cube, const SampleList *samples, size_t first, MatchVisitor *visitor,
                   void *context) {
  Join join = {.cube = cube, .visitor = visitor, .context = context};
  plan_join(&join);
  for (size_t at = first; at < samples->count; at++) {
    Sample *sample = join.match.sample = samples->items[at];
    *sample->site->work += NANOSECONDS_A_SAMPLE;
    bool has_rows = true;
    for (size_t slot = 0; slot < cube->slot_count && has_rows; slot++)
      has_rows = sample_rows(sample, cube->relations[slot])->count > 0;
    if (has_rows && join_from(&join, 0))
      return at;
  }
  return samples->count;
}
