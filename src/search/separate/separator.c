// Iterative deepening on the cost, over the ways to give the slots values in the state.
//
// Only distinct values in rising order are tried. A clause that fails where two slots are equal
// also fails with the two merged, and that is cheaper; a clause with its slots in another order is
// the same clause.
#include "search/separate/separator.h"

#include "base/parallel.h"
#include "search/separate/hitting.h"

enum {
  VIEW_LIMIT = 2048,
  WORDS_PER_MICROSECOND = 8000,
  WORK_WORTH_THREADS = 400 * WORDS_PER_MICROSECOND,
  COST_STEP = COST_ATOM,
};

// The state under one assignment.
typedef struct {
  uint64_t *target, *usable;
  bool is_hopeless;
} View;

typedef struct {
  Hitting *search;
  Clause best; // none if its count is 0
} Worker;

struct Separator {
  const Vocabulary *vocabulary;
  Worker *workers;
  size_t jobs;
  uint64_t work_limit; // 0 for none

  const Evidence *evidence;
  VEC(View) views;
  unsigned floor, bound; // no clause costs `floor` or less
  size_t active_workers;
};

Separator *separator_new(Arena *arena, const Vocabulary *vocabulary, VectorUnit unit, size_t jobs,
                         Budget *budget) {
  Separator *separator = NEW(arena, Separator);
  *separator = (Separator){
      .vocabulary = vocabulary, .workers = NEW_ARRAY(arena, Worker, jobs), .jobs = jobs};
  for (size_t i = 0; i < jobs; i++) {
    Arena *own = arena_new();
    arena_adopt(arena, own);
    separator->workers[i].search = hitting_new(own, vocabulary, unit, budget);
  }
  return separator;
}

static View view_of(Arena *arena, const Vocabulary *vocabulary, Valuation state,
                    const SlotAssignment *at, SlotSet assigned) {
  size_t words = rows_new(vocabulary).words;
  View view = {NEW_ARRAY(arena, uint64_t, words), NEW_ARRAY(arena, uint64_t, words), false};
  for (size_t i = 0; i < vocabulary->atoms.count; i++) {
    const Atom *atom = &vocabulary->atoms.items[i];
    if (atom->slots & ~assigned)
      continue;
    bool value = entry_value(state, atom_entry(state.table, atom, at));
    if (value)
      bit_set(view.target, i);
    if (vocabulary->polarities.items[i] & (value ? POLARITY_NEGATIVE : POLARITY_POSITIVE))
      bit_set(view.usable, i);
  }
  return view;
}

// Adds a view for each way to give rising values to the slots in `open`.
static void add_views(Arena *arena, Separator *separator, Valuation state, SlotAssignment *at,
                      SlotSet assigned, SlotSet open) {
  if (separator->views.count >= VIEW_LIMIT)
    return;
  if (!open) {
    vec_push(arena, &separator->views, view_of(arena, separator->vocabulary, state, at, assigned));
    return;
  }
  Slot slot = slot_first(open);
  size_t kind = slot_kind(slot), size = state.table->sizes[kind];
  size_t later = slot_count(open & kind_slots(kind)) - 1;
  size_t least = slot == slot_of(kind, 0) ? 0 : at->of[slot - 1] + 1U;
  for (size_t value = least; value + later < size; value++) {
    at->of[slot] = (uint8_t)value;
    add_views(arena, separator, state, at, assigned, open & (open - 1));
  }
}

// As many slots of each kind as it has values, at most.
static SlotSet assignable_slots(const Vocabulary *vocabulary, const AtomTable *table) {
  SlotSet slots = 0;
  for (size_t kind = 0; kind < MAX_KINDS; kind++)
    for (size_t i = 0; i < vocabulary->slot_counts[kind] && i < table->sizes[kind]; i++)
      slots |= slot_bit(slot_of(kind, i));
  return slots & vocabulary->slots;
}

static void search_share(void *context, size_t index) {
  Separator *separator = context;
  Worker *worker = &separator->workers[index];
  unsigned bound = separator->bound;
  worker->best.count = 0;
  for (size_t i = index; i < separator->views.count && bound > separator->floor;
       i += separator->active_workers) {
    View *view = &separator->views.items[i];
    if (view->is_hopeless || hitting_must_stop(worker->search))
      continue;
    AtomSet usable = {view->usable, worker->search->rows.words};
    if (hitting_search(worker->search, separator->evidence, view->target, usable, bound)) {
      worker->best = worker->search->best;
      bound = worker->best.cost - 1;
    }
    view->is_hopeless = worker->search->is_hopeless;
  }
}

static bool search_views(Separator *separator, size_t workers, Clause *clause) {
  separator->active_workers = workers;
  if (workers == 1)
    search_share(separator, 0);
  else
    parallel_run(workers, workers, search_share, separator);
  clause->count = 0;
  for (size_t i = 0; i < workers; i++) {
    const Clause *best = &separator->workers[i].best;
    if (best->count && (!clause->count || best->cost < clause->cost))
      *clause = *best;
  }
  return clause->count > 0;
}

static uint64_t words_read(const Separator *separator) {
  uint64_t work = 0;
  for (size_t i = 0; i < separator->jobs; i++)
    work += separator->workers[i].search->work;
  return work;
}

bool separator_find(Separator *separator, const Evidence *evidence, Valuation state,
                    CostRange costs, Clause *clause) {
  Arena *scratch = arena_new();
  SlotSet slots = assignable_slots(separator->vocabulary, state.table);
  separator->evidence = evidence;
  add_views(scratch, separator, state, &(SlotAssignment){0}, slots, slots);
  separator->workers[0].search->work +=
      40 * separator->views.count * separator->vocabulary->atoms.count;
  size_t most = separator->views.count < separator->jobs ? separator->views.count : separator->jobs;
  for (size_t i = 0; i < separator->jobs; i++) {
    Hitting *search = separator->workers[i].search;
    search->work_limit =
        separator->work_limit
            ? search->work + separator->work_limit * WORDS_PER_MICROSECOND / (most ? most : 1)
            : UINT64_MAX;
  }
  uint64_t start = words_read(separator);
  bool found = false;
  separator->bound = (costs.least > COST_ATOM ? costs.least : COST_ATOM) - 1;
  while (!found && separator->bound < costs.most) {
    separator->floor = separator->bound;
    separator->bound += COST_STEP;
    if (separator->bound > costs.most)
      separator->bound = costs.most;
    bool is_hard = words_read(separator) - start > WORK_WORTH_THREADS;
    found = search_views(separator, is_hard ? most : 1, clause);
  }
  separator->views.items = NULL;
  separator->views.count = separator->views.capacity = 0;
  arena_free(scratch);
  return found;
}

void separator_limit(Separator *separator, uint64_t work) {
  separator->work_limit = work;
}

uint64_t separator_work(const Separator *separator) {
  return words_read(separator) / WORDS_PER_MICROSECOND;
}
