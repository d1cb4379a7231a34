// Branch and bound on the row with the fewest differences. Rows come into play only when they
// refute a candidate: first from those met before, and failing that from the samples.
#include "search/separate/hitting.h"

enum {
  ROWS_COMPARED = 48, // when choosing one to branch on, or to bring into play
  ROW_LIMIT_WORDS = 4 << 20,
  WORK_OF_ATOM_IN_ROW = 200,
};

static void release(void *resource) {
  Hitting *search = resource;
  rows_free(&search->rows);
}

Hitting *hitting_new(Arena *arena, const Vocabulary *vocabulary, VectorUnit unit, Budget *budget) {
  Hitting *search = NEW(arena, Hitting);
  *search = (Hitting){.arena = arena,
                      .vocabulary = vocabulary,
                      .kernels = kernels_for(unit),
                      .budget = budget,
                      .rows = rows_new(vocabulary),
                      .affordable = {.arena = arena}};
  for (size_t depth = 0; depth < MAX_LITERALS; depth++) {
    search->allowed[depth].bits = NEW_ARRAY(arena, uint64_t, search->rows.words);
    search->branches[depth].bits = NEW_ARRAY(arena, uint64_t, search->rows.words);
  }
  search->scratch = NEW_ARRAY(arena, uint64_t, search->rows.words);
  arena_defer(arena, release, search);
  return search;
}

// A clause under construction: its atoms are Hitting.chosen[0..depth-1].
typedef struct {
  size_t depth;
  SlotSet slots;
  unsigned cost;
} Partial;

static Partial extended(const Hitting *search, Partial partial, size_t atom) {
  SlotSet slots = search->vocabulary->atoms.items[atom].slots;
  unsigned cost = search->vocabulary->costs.items[atom];
  for (SlotSet added = slots & ~partial.slots; added; added &= added - 1)
    cost += COST_SLOT;
  return (Partial){partial.depth + 1, partial.slots | slots, partial.cost + cost};
}

typedef struct {
  SlotSet slots;
  AtomSet atoms;
} Affordable;

static AtomSet affordable_atoms(Hitting *search, Partial partial) {
  uint64_t key = partial.slots << 8 | (search->bound - partial.cost), found;
  for (size_t at = 0; table_next(&search->affordable, key, &at, &found);) {
    const Affordable *known = (const Affordable *)(uintptr_t)found;
    if (known->slots == partial.slots)
      return known->atoms;
  }
  Affordable *made = NEW(search->arena, Affordable);
  *made = (Affordable){partial.slots, {NEW_ARRAY(search->arena, uint64_t, search->rows.words), 0}};
  for (size_t atom = 0; atom < search->vocabulary->atoms.count; atom++)
    if (extended(search, partial, atom).cost <= search->bound) {
      bit_set(made->atoms.bits, atom);
      made->atoms.words = vector_words(atom + 1);
    }
  table_add(&search->affordable, key, (uintptr_t)made);
  return made->atoms;
}

static void mask_words(uint64_t *restrict result, const uint64_t *left, const uint64_t *right,
                       size_t words) {
  for (size_t word = 0; word < words; word += LANE_WORDS)
    for (size_t i = 0; i < LANE_WORDS; i++)
      result[word + i] = left[word + i] & right[word + i];
}

static void set_to_both(AtomSet *result, AtomSet left, AtomSet right) {
  result->words = left.words < right.words ? left.words : right.words;
  mask_words(result->bits, left.bits, right.bits, result->words);
}

static size_t next_atom(AtomSet set, size_t from) {
  for (size_t word = from / 64; word < set.words; word++)
    if (set.bits[word])
      return word * 64 + (size_t)__builtin_ctzll(set.bits[word]);
  return NO_BIT;
}

static Differences differences(const Hitting *search, AtomSet within) {
  return (Differences){search->rows.by_row, search->target, within.words, search->rows.words};
}

// Keeps the atoms that hit the row, and returns whether there are any.
static bool keep_hitting(const Hitting *search, AtomSet atoms, uint32_t row) {
  return search->kernels.intersect(differences(search, atoms), &row, 1, NO_BIT, atoms.bits) > 0;
}

static uint32_t nearest_row(Hitting *search, const uint32_t *rows, size_t count, AtomSet within) {
  search->work += 4 * count * within.words;
  return rows[search->kernels.nearest(differences(search, within), rows, count, within.bits)];
}

static Clause chosen_clause(const Hitting *search, Partial partial) {
  Clause clause = {.count = partial.depth, .cost = partial.cost};
  for (size_t i = 0; i < partial.depth; i++)
    clause.literals[i] = (Literal){search->vocabulary->atoms.items[search->chosen[i]],
                                   bit_at(search->target, search->chosen[i])};
  return clause;
}

static bool find_refuting_row(Hitting *search, Partial partial, uint32_t *row) {
  uint32_t known[ROWS_COMPARED];
  size_t count = rows_agreeing(&search->rows, &search->kernels, search->chosen, partial.depth,
                               search->target, known, ROWS_COMPARED);
  search->work += search->rows.count / 64 * partial.depth;
  if (count) {
    *row = nearest_row(search, known, count, search->usable);
    return true;
  }
  Clause clause = chosen_clause(search, partial);
  for (size_t i = 0; i < search->evidence->count; i++) {
    const Columns *columns = search->evidence->items[i];
    Refutation refutation;
    if (columns_refute(columns, &search->kernels, &clause, 0, &refutation, &search->work)) {
      *row = (uint32_t)rows_learn(&search->rows, columns, &clause, &refutation, search->target);
      search->work += WORK_OF_ATOM_IN_ROW * search->vocabulary->atoms.count;
      return true;
    }
  }
  return false;
}

static bool is_anchored(const Hitting *search, Partial partial) {
  SlotSet anchors = 0;
  for (size_t i = 0; i < partial.depth; i++)
    anchors |= search->vocabulary->anchors.items[search->chosen[i]];
  return anchors == partial.slots;
}

// If no sample refutes the chosen atoms, returns true, and they may be the best clause so far.
// Otherwise brings a row that refutes them into play at the first `depths` depths.
static bool test_candidate(Hitting *search, Partial partial, size_t depths, uint32_t *row) {
  if (!find_refuting_row(search, partial, row)) {
    if (is_anchored(search, partial)) {
      search->best = chosen_clause(search, partial);
      search->bound = partial.cost ? partial.cost - 1 : 0;
    }
    return true;
  }
  for (size_t depth = 0; depth < depths; depth++)
    vec_push(search->arena, &search->unhit[depth], *row);
  AtomSet hitters = {search->scratch, 0};
  set_to_both(&hitters, search->usable, search->usable);
  if (!keep_hitting(search, hitters, *row)) {
    search->is_hopeless = true;
    search->bound = 0;
  }
  return false;
}

static bool has_room_for(const Hitting *search, Partial partial, size_t atoms) {
  return partial.depth + atoms <= MAX_LITERALS && partial.cost + atoms * COST_ATOM <= search->bound;
}

static bool hits_all(const Hitting *search, const RowList *rows, size_t atom) {
  const uint64_t *column = rows_column(&search->rows, atom);
  for (size_t i = 0; i < rows->count; i++)
    if (bit_at(column, rows->items[i]) == bit_at(search->target, atom))
      return false;
  return true;
}

// Adds at most one more atom, which must then hit all the rows that are left. These are the rows of
// the depth above that the last chosen atom misses; most calls end after reading a few of them.
static void finish(Hitting *search, Partial partial) {
  size_t above = partial.depth - 1, last = search->chosen[above];
  RowList *unhit = &search->unhit[above];
  uint32_t row;
  if (hits_all(search, unhit, last) && test_candidate(search, partial, partial.depth, &row))
    return;
  if (!has_room_for(search, partial, 1))
    return;
  AtomSet *atoms = &search->branches[partial.depth];
  set_to_both(atoms, search->allowed[above], affordable_atoms(search, partial));
  size_t end = search->kernels.intersect(differences(search, *atoms), unhit->items, unhit->count,
                                         last, atoms->bits);
  search->work += (end + 8) * (atoms->words + LANE_WORDS);
  if (end < unhit->count) {
    row = unhit->items[end];
    unhit->items[end] = unhit->items[end / 2];
    unhit->items[end / 2] = row;
    return;
  }
  for (size_t atom = next_atom(*atoms, 0); atom != NO_BIT; atom = next_atom(*atoms, atom)) {
    bit_clear(atoms->bits, atom);
    search->chosen[partial.depth] = atom;
    Partial whole = extended(search, partial, atom);
    if (whole.cost <= search->bound && is_anchored(search, whole) &&
        !test_candidate(search, whole, partial.depth, &row))
      keep_hitting(search, *atoms, row);
  }
}

// Lists the rows of the depth above that the last chosen atom misses.
static void keep_unhit(Hitting *search, size_t depth) {
  const RowList above = search->unhit[depth - 1];
  RowList *unhit = &search->unhit[depth];
  size_t atom = search->chosen[depth - 1], count = 0;
  while (unhit->capacity < above.count)
    unhit->items = vec_grow(search->arena, unhit->items, unhit->capacity, &unhit->capacity,
                            sizeof *unhit->items);
  const uint64_t *column = rows_column(&search->rows, atom);
  uint32_t *kept = unhit->items;
  bool agreed = bit_at(search->target, atom);
  for (size_t i = 0; i < above.count; i++) {
    uint32_t row = above.items[i];
    kept[count] = row;
    count += bit_at(column, row) == agreed;
  }
  unhit->count = count;
  search->work += 8 * above.count;
}

static void branch(Hitting *search, Partial partial);

static void choose(Hitting *search, Partial partial, size_t atom) {
  Partial longer = extended(search, partial, atom);
  search->chosen[partial.depth] = atom;
  if (has_room_for(search, longer, 2)) {
    keep_unhit(search, longer.depth);
    set_to_both(&search->allowed[longer.depth], search->allowed[partial.depth],
                affordable_atoms(search, longer));
    branch(search, longer);
  } else if (longer.cost <= search->bound) {
    finish(search, longer);
  }
}

static void branch(Hitting *search, Partial partial) {
  const RowList *unhit = &search->unhit[partial.depth];
  AtomSet allowed = search->allowed[partial.depth], *branches = &search->branches[partial.depth];
  uint32_t row;
  if (unhit->count == 0 && test_candidate(search, partial, partial.depth + 1, &row))
    return;
  if (partial.depth < 3 && hitting_must_stop(search))
    search->bound = 0;
  row = nearest_row(search, unhit->items,
                    unhit->count < ROWS_COMPARED ? unhit->count : ROWS_COMPARED, allowed);
  set_to_both(branches, allowed, allowed);
  keep_hitting(search, *branches, row);
  for (size_t atom = next_atom(*branches, 0); atom != NO_BIT && has_room_for(search, partial, 1);
       atom = next_atom(*branches, atom)) {
    bit_clear(branches->bits, atom);
    bit_clear(allowed.bits, atom);
    choose(search, partial, atom);
  }
}

bool hitting_search(Hitting *search, const Evidence *evidence, const uint64_t *target,
                    AtomSet usable, unsigned bound) {
  if (search->rows.count * search->rows.words > ROW_LIMIT_WORDS)
    rows_free(&search->rows);
  search->evidence = evidence;
  search->target = target;
  search->usable = usable;
  search->bound = bound;
  search->best.count = 0;
  search->is_hopeless = false;
  search->unhit[0].count = 0;
  set_to_both(&search->allowed[0], usable, affordable_atoms(search, (Partial){0}));
  branch(search, (Partial){0});
  return search->best.count > 0;
}
