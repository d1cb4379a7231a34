// Branch and bound on the row with the fewest differences. Rows come into play only when they
// refute a candidate: first from those met before, and failing that from the samples.
#include "infer/hitting.h"

#include <string.h>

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
    search->allowed[depth] = NEW_ARRAY(arena, uint64_t, search->rows.words);
    search->branches[depth] = NEW_ARRAY(arena, uint64_t, search->rows.words);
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
  unsigned cost =
      search->vocabulary->costs.items[atom] + COST_SLOT * slot_count(slots & ~partial.slots);
  return (Partial){partial.depth + 1, partial.slots | slots, partial.cost + cost};
}

static const uint64_t *affordable_atoms(Hitting *search, Partial partial) {
  unsigned left = search->bound - partial.cost;
  uint64_t key = hash_combine(partial.slots, left), found;
  if (table_get(&search->affordable, key, &found))
    return (const uint64_t *)(uintptr_t)found;
  uint64_t *mask = NEW_ARRAY(search->arena, uint64_t, search->rows.words);
  for (size_t atom = 0; atom < search->vocabulary->atoms.count; atom++)
    if (extended(search, partial, atom).cost <= search->bound)
      bit_set(mask, atom);
  table_set(&search->affordable, key, (uintptr_t)mask);
  return mask;
}

static void mask_both(const Hitting *search, uint64_t *restrict result,
                      const uint64_t *restrict left, const uint64_t *restrict right) {
  for (size_t word = 0; word < search->rows.words; word += LANE_WORDS)
    for (size_t i = 0; i < LANE_WORDS; i++)
      result[word + i] = left[word + i] & right[word + i];
}

static size_t next_bit(const Hitting *search, const uint64_t *mask, size_t from) {
  for (size_t word = from / 64; word < search->rows.words; word++)
    if (mask[word])
      return word * 64 + (size_t)__builtin_ctzll(mask[word]);
  return NO_BIT;
}

static Differences differences(const Hitting *search) {
  return (Differences){search->rows.by_row, search->target, search->rows.words};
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
  search->work += search->rows.count / 64 * partial.depth + 4 * count * search->rows.words;
  if (count) {
    *row = known[search->kernels.nearest(differences(search), known, count, search->usable)];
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
  memcpy(search->scratch, search->usable, search->rows.words * sizeof *search->scratch);
  if (search->kernels.intersect(differences(search), row, 1, NO_BIT, search->scratch) == 0) {
    search->is_hopeless = true;
    search->bound = 0;
  }
  return false;
}

static bool has_room_for(const Hitting *search, Partial partial, size_t atoms) {
  return partial.depth + atoms <= MAX_LITERALS && partial.cost + atoms * COST_ATOM <= search->bound;
}

// Adds at most one more atom, which must then hit all the rows that are left. These are the rows of
// the depth above that the last chosen atom misses; most calls end after reading a few of them.
static void finish(Hitting *search, Partial partial) {
  size_t above = partial.depth - 1, last = search->chosen[above];
  RowList *unhit = &search->unhit[above];
  uint64_t *candidates = search->branches[partial.depth];
  mask_both(search, candidates, search->allowed[above], affordable_atoms(search, partial));
  bit_set(candidates, last); // stands for adding nothing: any row that is left clears it
  size_t end =
      search->kernels.intersect(differences(search), unhit->items, unhit->count, last, candidates);
  search->work += (end + 8) * search->rows.words;
  if (end < unhit->count) {
    uint32_t decisive = unhit->items[end];
    unhit->items[end] = unhit->items[end / 2];
    unhit->items[end / 2] = decisive;
    return;
  }
  for (size_t atom = bit_at(candidates, last) ? last : next_bit(search, candidates, 0);
       atom != NO_BIT; atom = next_bit(search, candidates, 0)) {
    bit_clear(candidates, atom);
    search->chosen[partial.depth] = atom;
    Partial whole = atom == last ? partial : extended(search, partial, atom);
    uint32_t row;
    if (whole.cost <= search->bound && is_anchored(search, whole) &&
        !test_candidate(search, whole, partial.depth, &row))
      search->kernels.intersect(differences(search), &row, 1, NO_BIT, candidates);
  }
}

// Lists the rows of the depth above that the last chosen atom misses.
static void keep_unhit(Hitting *search, size_t depth) {
  const RowList *above = &search->unhit[depth - 1];
  RowList *unhit = &search->unhit[depth];
  size_t atom = search->chosen[depth - 1], count = 0;
  while (unhit->capacity < above->count)
    unhit->items = vec_grow(search->arena, unhit->items, unhit->capacity, &unhit->capacity,
                            sizeof *unhit->items);
  bool agreed = bit_at(search->target, atom);
  for (size_t i = 0; i < above->count; i++) {
    unhit->items[count] = above->items[i];
    count += bit_at(search->rows.by_row + above->items[i] * search->rows.words, atom) == agreed;
  }
  unhit->count = count;
  search->work += 8 * above->count;
}

static bool hits_all(const Hitting *search, const RowList *rows, size_t atom) {
  for (size_t i = 0; i < rows->count; i++)
    if (bit_at(search->rows.by_row + rows->items[i] * search->rows.words, atom) ==
        bit_at(search->target, atom))
      return false;
  return true;
}

static void branch(Hitting *search, Partial partial);

static void choose(Hitting *search, Partial partial, size_t atom) {
  Partial longer = extended(search, partial, atom);
  uint32_t row;
  search->chosen[partial.depth] = atom;
  if (has_room_for(search, longer, 2)) {
    keep_unhit(search, longer.depth);
    mask_both(search, search->allowed[longer.depth], search->allowed[partial.depth],
              affordable_atoms(search, longer));
    branch(search, longer);
  } else if (has_room_for(search, longer, 1)) {
    finish(search, longer);
  } else if (longer.cost <= search->bound &&
             hits_all(search, &search->unhit[partial.depth], atom)) {
    test_candidate(search, longer, longer.depth, &row);
  }
}

static void branch(Hitting *search, Partial partial) {
  const RowList *unhit = &search->unhit[partial.depth];
  uint64_t *allowed = search->allowed[partial.depth], *branches = search->branches[partial.depth];
  uint32_t row;
  if (unhit->count == 0 && test_candidate(search, partial, partial.depth + 1, &row))
    return;
  if (partial.depth < 3 && hitting_must_stop(search))
    search->bound = 0;
  size_t compared = unhit->count < ROWS_COMPARED ? unhit->count : ROWS_COMPARED;
  row = unhit->items[search->kernels.nearest(differences(search), unhit->items, compared, allowed)];
  search->work += 4 * compared * search->rows.words;
  memcpy(branches, allowed, search->rows.words * sizeof *branches);
  search->kernels.intersect(differences(search), &row, 1, NO_BIT, branches);
  for (size_t atom = next_bit(search, branches, 0);
       atom != NO_BIT && has_room_for(search, partial, 1);
       atom = next_bit(search, branches, atom)) {
    bit_clear(branches, atom);
    bit_clear(allowed, atom);
    choose(search, partial, atom);
  }
}

bool hitting_search(Hitting *search, const Evidence *evidence, const uint64_t *target,
                    const uint64_t *usable, unsigned bound) {
  if (search->rows.count * search->rows.words > ROW_LIMIT_WORDS)
    rows_free(&search->rows);
  search->evidence = evidence;
  search->target = target;
  search->usable = usable;
  search->bound = bound;
  search->best.count = 0;
  search->is_hopeless = false;
  search->unhit[0].count = 0;
  mask_both(search, search->allowed[0], usable, affordable_atoms(search, (Partial){0}));
  branch(search, (Partial){0});
  return search->best.count > 0;
}
