#include "search/cube/view.h"

enum {
  NANOSECONDS_A_CODE = 4,
  CONTESTANTS = 3,
  NANOSECONDS_A_VIEW = 1000,
  NANOSECONDS_A_COLUMN = 120,
};

static void move_to_slots(const View *view, Reference *reference) {
  for (size_t side = 0; side < 2; side++) {
    size_t slot = 0;
    while (slot < view->frame.slot_count && view->objects[slot] != reference->slots[side])
      slot++;
    reference->slots[side] = (uint8_t)(slot < view->frame.slot_count ? slot : 0);
  }
}

// Literals about several objects go first among those of one cost: they hold the view together.
static void add_literals(View *view) {
  Diagram *diagram = view->diagram;
  const LiteralList *lists[MAX_ROWS * MAX_ROWS];
  size_t next[MAX_ROWS * MAX_ROWS] = {0}, count = 0, slots = view->frame.slot_count;
  for (size_t gap = slots; gap-- > 0;)
    for (size_t i = 0; i + gap < slots; i++)
      lists[count++] = diagram_literals(diagram, view->objects[i], view->objects[i + gap]);
  lists[count++] = diagram_literals(diagram, diagram->count, diagram->count);
  size_t total = 0;
  for (size_t i = 0; i < count; i++)
    total += lists[i]->count;
  total = total < MAX_BITS ? total : MAX_BITS;
  view->literals = NEW_ARRAY(diagram->arena, Literal, total);
  view->origins = NEW_ARRAY(diagram->arena, const Literal *, total);
  view->columns = NEW_ARRAY(diagram->arena, Column *, total);
  *diagram->state->site->work += NANOSECONDS_A_COLUMN * total;
  for (unsigned cost = 0; cost <= diagram->prices.dearest_literal + diagram->prices.accident;
       cost++)
    for (size_t i = 0; i < count; i++)
      for (; next[i] < lists[i]->count && lists[i]->items[next[i]].cost == cost &&
             view->count < MAX_BITS;
           next[i]++) {
        Literal *literal = &view->literals[view->count];
        *literal = *(view->origins[view->count++] = &lists[i]->items[next[i]]);
        if (literal->is_stray)
          bits_add(&view->strays, view->count - 1);
        move_to_slots(view, &literal->left);
        move_to_slots(view, &literal->right);
      }
}

View *view_new(Generaliser *generaliser, Diagram *diagram, const size_t *objects, size_t count) {
  View *view = NEW(diagram->arena, View);
  view->generaliser = generaliser;
  view->diagram = diagram;
  view->frame.slot_count = count;
  for (size_t i = 0; i < count; i++) {
    view->objects[i] = objects[i];
    view->object_set |= (uint64_t)1 << objects[i];
    view->frame.relations[i] = diagram->objects[objects[i]].relation;
    view->frame.cost += diagram->objects[objects[i]].cost;
  }
  add_literals(view);
  view->refuters = refuters_for(&generaliser->cache, &view->frame);
  *diagram->state->site->work += NANOSECONDS_A_VIEW;
  return view;
}

Cube view_cube(const View *view, Bits chosen) {
  Cube cube = view->frame;
  for (size_t index; (index = bits_take(&chosen)) < MAX_BITS;) {
    cube.literals[cube.count++] = view->literals[index];
    cube.cost += view->literals[index].cost;
  }
  cube.premise_count = cube.count;
  return cube;
}

bool view_lacks_by_accident(const View *view, const Cube *cube) {
  SiblingRows rows[MAX_ROWS];
  for (size_t slot = 0; slot < cube->slot_count; slot++)
    rows[slot] = view->diagram->in_siblings[view->objects[slot]];
  return cube->witness && siblings_have_witness(view->diagram->siblings, cube, rows);
}

void view_discount(const View *view, Cube *cube) {
  unsigned price = view->diagram->prices.accident;
  cube->cost -= view_lacks_by_accident(view, cube) ? price : 0;
  for (size_t slot = 0; slot < cube->slot_count; slot++)
    cube->cost -= view->diagram->in_siblings[view->objects[slot]].may_be_gone ? price : 0;
  for (size_t i = 0; i < cube->premise_count; i++) {
    unsigned own = cube->literals[i].is_accident ? price : 0;
    cube->literals[i].cost -= own;
    cube->cost -= own;
  }
}

Bits view_differences(const View *view, const Match *match) {
  Bits differences = {0};
  for (size_t i = 0; i < view->count; i++)
    if (!(literal_outcome(&view->literals[i], match->sample, match->rows) &
          view->literals[i].outcomes))
      bits_add(&differences, i);
  return differences;
}

static Column *column_of(View *view, size_t literal) {
  if (!view->columns[literal])
    view->columns[literal] = refuters_column(view->refuters, &view->literals[literal]);
  return view->columns[literal];
}

static Bits differences_of_refuter(View *view, size_t position) {
  Bits differences = {0};
  for (size_t i = 0; i < view->count; i++)
    differences.words[i / 64] |= (uint64_t)!refuter_may_hold(view->refuters, column_of(view, i),
                                                             &view->literals[i], position)
                                 << i % 64;
  *view->diagram->state->site->work += NANOSECONDS_A_CODE * view->count;
  return differences;
}

// Among the first few that match, the one that differs least. Differences in cheap literals count
// double, since the search branches on those.
static bool refute_by_known(View *view, Bits chosen, const Cube *cube, Match *best,
                            Conflict *conflict) {
  Column *columns[MAX_CUBE_LITERALS];
  for (size_t i = 0; i < cube->premise_count; i++)
    columns[i] = column_of(view, bits_take(&chosen));
  size_t seen = 0, least = SIZE_MAX, count = view->refuters->matches.count, at = count;
  while (at-- > 0 && seen < CONTESTANTS && least) {
    size_t held = 0;
    while (held < cube->premise_count &&
           refuter_may_hold(view->refuters, columns[held], &cube->literals[held], at))
      held++;
    if (held < cube->premise_count)
      continue;
    Match match = view->refuters->matches.items[at];
    if (cube->witness && cube_has_witness(cube, &match))
      continue;
    Bits differences = differences_of_refuter(view, at);
    size_t weight = bits_count(differences) + bits_count((Bits){{differences.words[0]}});
    seen += cube->witness ? CONTESTANTS : 1;
    if (weight < least) {
      least = weight;
      *best = match;
      conflict->literals = differences;
    }
  }
  *view->diagram->state->site->work += NANOSECONDS_A_CODE * (count - at);
  return seen > 0;
}

static bool keep_match(void *context, Match *match) {
  *(Match *)context = *match;
  return true;
}

// The same rows in the state before. False if one is new.
static bool find_earlier_rows(const View *view, const Match *after, Match *before) {
  for (size_t slot = 0; slot < view->frame.slot_count; slot++)
    if (!(before->rows[slot] =
              sample_find_row(before->sample, view->frame.relations[slot], after->rows[slot])))
      return false;
  return true;
}

static void move_up(SampleList *samples, size_t at) {
  Sample *moved = samples->items[at];
  samples->items[at] = samples->items[at / 2];
  samples->items[at / 2] = moved;
}

static bool refute_by_implication(View *view, const Cube *cube, Match *after, Conflict *conflict) {
  Implications *all = view->implications;
  for (size_t at = 0;
       (at = cube_search(cube, &all->after, at, keep_match, after)) < all->after.count; at++) {
    Match before = {.sample = all->before.items[at]};
    if (cube_matches(cube, before.sample))
      continue;
    conflict->literals = view_differences(view, after);
    if (!cube->witness && find_earlier_rows(view, after, &before))
      conflict->triggers = view_differences(view, &before);
    move_up(&all->before, at);
    move_up(&all->after, at);
    return true;
  }
  return false;
}

static bool refute_by_samples(View *view, const Cube *cube, Match *match, Conflict *conflict) {
  SampleList *samples = view->generaliser->samples;
  Table *verified = &view->generaliser->cache.verified;
  uint64_t key = cube_hash(cube), first = 0;
  table_get(verified, key, &first);
  size_t at = cube_search(cube, samples, first, keep_match, match);
  if (at == samples->count) {
    table_set(verified, key, at);
    return false;
  }
  move_up(samples, at);
  conflict->literals = differences_of_refuter(view, refuters_add(view->refuters, match));
  return true;
}

bool view_refute(View *view, Bits chosen, const Cube *cube, bool is_thorough, Match *match,
                 Conflict *conflict) {
  conflict->triggers = (Bits){0};
  return refute_by_known(view, chosen, cube, match, conflict) ||
         (view->implications && refute_by_implication(view, cube, match, conflict)) ||
         (is_thorough && refute_by_samples(view, cube, match, conflict));
}
