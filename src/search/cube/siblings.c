#include "search/cube/siblings.h"

enum {
  MOST_MATCHES = 4
};

SiblingRows sibling_rows(const Siblings *siblings, const Relation *relation, const Value *row) {
  SiblingRows found = {0};
  for (size_t i = 0; i < siblings->count; i++) {
    Value keys[MAX_KEYS];
    for (size_t k = 0; k < relation->arity; k++)
      keys[k] = siblings->key_in(siblings->context, i, row[k]);
    found.rows[i] = sample_find_row(siblings->states[i], relation, keys);
    found.may_be_gone |= !found.rows[i];
  }
  return found;
}

static Reference in_slots(Reference reference, uint8_t first) {
  return (Reference){reference.operand, {first, (uint8_t)(first + 1)}};
}

Outcomes sibling_outcomes(const Siblings *siblings, const Literal *literal,
                          const SiblingRows *rows) {
  Literal own = *literal;
  own.left = in_slots(literal->left, 0);
  own.right = in_slots(literal->right, 2);
  const uint8_t slots[] = {literal->left.slots[0], literal->left.slots[1], literal->right.slots[0],
                           literal->right.slots[1]};
  const size_t counts[] = {reference_row_count(literal->left), reference_row_count(literal->right)};
  Outcomes seen = 0, possible = literal_possible(literal) & ~OUTCOME_MISSING;
  for (size_t i = 0; i < siblings->count && possible & ~seen; i++) {
    Value *match[COUNT_OF(slots)] = {0};
    bool is_there = true;
    for (size_t k = 0; k < COUNT_OF(slots); k++)
      if (k % 2 < counts[k / 2])
        is_there &= (match[k] = rows[slots[k]].rows[i]) != NULL;
    Outcomes outcome = is_there ? literal_outcome(&own, siblings->states[i], match) : 0;
    seen |= outcome == OUTCOME_ANY ? 0 : outcome;
  }
  return seen;
}

bool siblings_have_witness(const Siblings *siblings, const Cube *cube, const SiblingRows *rows) {
  for (size_t i = 0; i < siblings->count; i++) {
    Match match = {.sample = siblings->states[i]};
    bool is_there = true;
    for (size_t slot = 0; slot < cube->slot_count; slot++)
      is_there &= (match.rows[slot] = rows[slot].rows[i]) != NULL;
    if (is_there && cube_has_witness(cube, &match))
      return true;
  }
  return false;
}

typedef struct {
  const Cube *cube;
  const Siblings *siblings;
  size_t matches;
  unsigned fewest;
} Tally;

static bool count_accidents(void *context, Match *match) {
  Tally *tally = context;
  const Cube *cube = tally->cube;
  SiblingRows rows[MAX_ROWS];
  unsigned count = 0;
  for (size_t slot = 0; slot < cube->slot_count; slot++) {
    rows[slot] = sibling_rows(tally->siblings, cube->relations[slot], match->rows[slot]);
    count += rows[slot].may_be_gone;
  }
  for (size_t i = 0; i < cube->premise_count; i++)
    count += (sibling_outcomes(tally->siblings, &cube->literals[i], rows) &
              ~cube->literals[i].outcomes) != 0;
  count += cube->witness && siblings_have_witness(tally->siblings, cube, rows);
  tally->fewest = !tally->matches || count < tally->fewest ? count : tally->fewest;
  return ++tally->matches == MOST_MATCHES || !count;
}

unsigned cube_accidents(const Cube *cube, const Siblings *siblings, Sample *state) {
  Tally tally = {cube, siblings, 0, 0};
  if (siblings->count)
    cube_search(cube, &(SampleList){&state, 1, 1}, 0, count_accidents, &tally);
  return tally.fewest;
}
