// A cube is found from one state, so each literal starts with one outcome. `role[s] = "candidate"`
// often stands for `role[s] # "follower"`, and `i = j` for `i <= j`.
#include "search/cube/cube.h"

typedef struct {
  const Literal *literal;
  Outcomes unseen;
} Census;

static bool note_outcome(void *context, Match *match) {
  Census *census = context;
  census->unseen &= ~literal_outcome(census->literal, match->sample, match->rows);
  return !census->unseen;
}

static bool is_read(const Cube *cube, size_t slot) {
  for (size_t i = 0; i < cube->count; i++)
    if (literal_slots(&cube->literals[i]) >> slot & 1U)
      return true;
  return false;
}

// The operand that is the row's whole key, if that has parts; else NULL.
static const Operand *whole_key(const Relation *relation) {
  for (size_t i = relation->arity - 1; i < relation->operands.count; i++) {
    const Operand *operand = relation->operands.items[i];
    if (operand->is_own && operand->shape->records.count &&
        (operand->attribute ? operand->attribute->expr->kind == EXPR_TUPLE : relation->arity == 1))
      return operand;
  }
  return NULL;
}

// Two rows that cannot differ in one field often cannot differ at all.
static bool widen_difference(Cube *cube, size_t premise, const SampleList *samples) {
  Cube wide = *cube;
  Literal *literal = &wide.literals[premise];
  bool differs = literal->kind == FEATURE_EQUAL ? literal->outcomes == OUTCOME_NO
                 : literal->kind == FEATURE_ORDER
                     ? literal->outcomes == (OUTCOME_LESS | OUTCOME_MORE) && !literal->offset
                     : false;
  if (!differs || !operand_is_in_key(literal->left.operand) ||
      !operand_is_in_key(literal->right.operand) ||
      literal->left.operand->cell != literal->right.operand->cell ||
      literal->left.slots[0] == literal->right.slots[0])
    return false;
  const Operand *left = whole_key(literal->left.operand->relation),
                *right = whole_key(literal->right.operand->relation);
  if (!left || !right || left == literal->left.operand || !shapes_meet(left->shape, right->shape))
    return false;
  literal->kind = FEATURE_EQUAL;
  literal->outcomes = OUTCOME_NO;
  literal->left.operand = left;
  literal->right.operand = right;
  if (cube_search(&wide, samples, 0, NULL, NULL) < samples->count)
    return false;
  *cube = wide;
  return true;
}

bool cube_widen(Cube *cube, const SampleList *samples, bool widens_orders) {
  bool has_changed = false;
  for (size_t i = cube->premise_count; i-- > 0;) {
    Literal *literal = &cube->literals[i];
    if (literal->kind == FEATURE_ORDER && literal->outcomes & OUTCOME_SAME && !widens_orders &&
        cube->premise_count > 1)
      continue;
    Outcomes possible = literal_possible(literal);
    Census census = {literal, possible & ~literal->outcomes};
    Cube rest = cube_without(cube, i);
    cube_search(&rest, samples, 0, note_outcome, &census);
    has_changed |= census.unseen != 0;
    literal->outcomes |= census.unseen;
    if (!(possible & ~literal->outcomes))
      *cube = rest;
  }
  for (size_t i = 0; i < cube->premise_count; i++)
    has_changed |= widen_difference(cube, i, samples);
  for (size_t slot = cube->slot_count; !cube->witness && slot-- > 0;)
    if (cube->relations[slot]->is_static && !is_read(cube, slot))
      *cube = cube_without_row(cube, slot);
  return has_changed;
}
