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
  for (size_t slot = cube->slot_count; !cube->witness && slot-- > 0;)
    if (cube->relations[slot]->is_static && !is_read(cube, slot))
      *cube = cube_without_row(cube, slot);
  return has_changed;
}
