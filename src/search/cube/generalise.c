// Iterative deepening on the cost, over the views. In each, branch and bound on the row that leaves
// the fewest choices. Rows come into play only when they refute a cube (implicit hitting sets:
// Moreno-Centeno and Karp, Operations Research 2013).
#include "search/cube/view.h"

enum {
  MOST_OBJECTS = 4,
  MOST_ANCHORS = 2,        // of a witness, a quorum aside
  MOST_BESIDE_SUMMARY = 1, // its rows are there under their own kinds too
  MOST_PREMISES = 8,
  MOST_WITNESS_PREMISES = 3,
  MOST_WITNESS_TRIES = 6,
  COST_STEP = 2,
  NONE_FOUND = 10000,
  LEAD_NANOSECONDS = 5000000,
  COST_OF_IDLE_ROW = 8,
  COST_OF_THIRD_ALIKE = 4,
  NANOSECONDS_A_CONFLICT = 3,
  NANOSECONDS_A_BRANCH = 60,
};

// The search in one view, for cubes without a witness or with one of some relation.
typedef struct {
  View *view;
  WitnessSearch *witness;
  const Relation *relation;
  unsigned cost; // before any literal
  VEC(Conflict) conflicts;
  bool is_hopeless;
} Task;

typedef struct {
  uint64_t object_set;
  const Relation *witness;
  size_t count;
  const Literal *origins[MOST_PREMISES];
} Found;

typedef enum {
  FORM_UNIVERSAL,
  FORM_CORE, // universal, and about just what made the step fail: part of its weakest precondition
  FORM_WITNESS,
  FORM_QUORUM, // a witness in each quorum
  FORM_COUNT,
} Form;

typedef struct {
  Form form;
  unsigned bound;
  size_t useful;
  uint64_t work;
} Deepening;

typedef struct {
  Generaliser *generaliser;
  Diagram *diagram;
  const GeneraliseRequest *request;
  Table views, tasks;
  VEC(Found) found;
  Deepening deepenings[FORM_COUNT];
  Deepening *current;
  unsigned bound, least_found; // of the current one, and of a cube that was of use
  bool is_final;
  uint64_t *work, start, work_limit;
  VEC(uint32_t) open; // a stack of lists of conflicts that are not hit yet
} Search;

static bool must_stop(const Search *search) {
  return search->is_final || search->current->useful >= search->request->wanted ||
         *search->work > search->work_limit;
}

static bool is_subsumed(const Search *search, const Task *task, Bits chosen) {
  for (size_t i = 0; i < search->found.count; i++) {
    const Found *found = &search->found.items[i];
    if (found->object_set & ~task->view->object_set ||
        (found->witness && found->witness != task->relation))
      continue;
    size_t shared = 0;
    for (Bits rest = chosen; bits_any(rest);) {
      const Literal *origin = task->view->origins[bits_take(&rest)];
      for (size_t k = 0; k < found->count; k++)
        shared += found->origins[k] == origin;
    }
    if (shared == found->count)
      return true;
  }
  return false;
}

static bool reads_last_key(const Operand *operand, const Relation *relation) {
  if (!operand->attribute)
    return operand->cell + 1 == relation->arity;
  bool reads = false;
  for (size_t i = 0; i < operand->attribute->params.count; i++)
    reads |= operand->args[i]->relation == relation && reads_last_key(operand->args[i], relation);
  return reads;
}

// A row that stands only for its parent makes a weaker copy of a cheaper cube.
static bool has_idle_row(const Cube *cube) {
  for (size_t slot = 0; slot < cube->slot_count; slot++) {
    bool is_idle = cube->relations[slot]->arity > 1 && !cube->relations[slot]->guards.count;
    for (size_t i = 0; i < 2 * cube->count && is_idle; i++) {
      Reference reference = i % 2 ? cube->literals[i / 2].right : cube->literals[i / 2].left;
      is_idle = !(literal_slots(&(Literal){.left = reference}) >> slot & 1U) ||
                !reads_last_key(reference.operand, cube->relations[slot]);
    }
    if (is_idle)
      return true;
  }
  return false;
}

// A row that nothing ties to the state says only that the instance is large enough to have it.
static bool has_detached_row(const Cube *cube) {
  unsigned attached = 0;
  for (size_t i = 0; i < cube->count; i++)
    if (operand_reads_state(cube->literals[i].left.operand) ||
        operand_reads_state(cube->literals[i].right.operand) || i >= cube->premise_count)
      attached |= literal_slots(&cube->literals[i]);
  for (size_t slot = 0; slot < cube->slot_count; slot++)
    if (cube->relations[slot]->is_static && !cube->relations[slot]->is_family &&
        !(attached >> slot & 1U))
      return true;
  return false;
}

static unsigned cost_of_idling(const Cube *cube) {
  return has_idle_row(cube) || has_detached_row(cube) ? COST_OF_IDLE_ROW : 0;
}

// With an answer in hand, a better one is worth only so much more work.
static void hurry(Search *search) {
  uint64_t limit =
      *search->work + (*search->work - search->start) + 1000 * search->request->improving_work;
  search->work_limit = limit < search->work_limit ? limit : search->work_limit;
}

// False if it was refuted after all.
static bool offer(Search *search, const Task *task, Bits chosen, const Cube *cube) {
  Cube plain = *cube;
  view_discount(task->view, &plain);
  CubeVerdict verdict = search->request->accept(search->request->context, &plain);
  if (verdict == CUBE_REFUTED)
    return false;
  Found found = {.object_set = task->view->object_set, .witness = cube->witness};
  while (bits_any(chosen))
    found.origins[found.count++] = task->view->origins[bits_take(&chosen)];
  vec_push(search->diagram->arena, &search->found, found);
  if (verdict == CUBE_USEFUL && search->least_found == NONE_FOUND)
    hurry(search);
  if (verdict == CUBE_USEFUL && cube->cost < search->least_found)
    search->least_found = cube->cost;
  search->current->useful += verdict == CUBE_USEFUL;
  search->is_final |= verdict == CUBE_FINAL;
  return true;
}

// Returns whether the chosen literals need no more. Otherwise it adds a conflict.
static bool try_cube(Search *search, Task *task, Bits chosen, unsigned most_cost) {
  if (is_subsumed(search, task, chosen))
    return true;
  Conflict conflict = {0};
  for (size_t tries = 0;; tries++) {
    Cube cube = view_cube(task->view, chosen);
    Match match;
    if (task->witness
            ? !witness_search(task->witness, chosen,
                              most_cost - (task->cost - task->view->frame.cost), &cube,
                              &conflict.literals)
            : view_refute(task->view, chosen, &cube, cube.cost + cost_of_idling(&cube) <= most_cost,
                          &match, &conflict))
      break;
    cube.cost += cube.witness || !task->witness ? task->cost - task->view->frame.cost : 0;
    cube.cost += cost_of_idling(&cube);
    cube.cost += view_lacks_by_accident(task->view, &cube) ? search->diagram->prices.accident : 0;
    if (cube.cost > most_cost || tries == (task->witness ? MOST_WITNESS_TRIES : 1) ||
        must_stop(search) || offer(search, task, chosen, &cube))
      return true;
  }
  task->is_hopeless |= !bits_any(conflict.literals) && !bits_any(conflict.triggers);
  vec_push(search->diagram->arena, &task->conflicts, conflict);
  return false;
}

typedef struct {
  Bits chosen, allowed;
  unsigned cost;
  size_t depth;
  size_t first, seen; // its list on the stack, which covers this many of the conflicts
} Branch;

static Bits affordable(const View *view, unsigned money) {
  size_t low = 0;
  for (size_t high = view->count; low < high;)
    if (view->literals[(low + high) / 2].cost <= money)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  Bits bits = {0};
  for (size_t i = 0; i < BITS_WORDS && 64 * i < low; i++)
    bits.words[i] = low >= 64 * (i + 1) ? UINT64_MAX : ((uint64_t)1 << low % 64) - 1;
  return bits;
}

static void catch_up(Search *search, const Task *task, Branch *branch) {
  *search->work += NANOSECONDS_A_CONFLICT * (task->conflicts.count - branch->seen);
  for (; branch->seen < task->conflicts.count; branch->seen++)
    if (!bits_any(bits_and(task->conflicts.items[branch->seen].literals, branch->chosen)))
      vec_push(NULL, &search->open, (uint32_t)branch->seen);
}

// The literals to try next: those of the narrowest conflict, or for the last one, those in all.
static Bits choices(Search *search, const Task *task, const Branch *branch, bool is_last) {
  Bits best = branch->allowed;
  size_t fewest = SIZE_MAX;
  for (size_t i = search->open.count; i-- > branch->first && fewest > 1;) {
    const Conflict *conflict = &task->conflicts.items[search->open.items[i]];
    if (!conflict_binds(conflict, branch->chosen))
      continue;
    Bits own = bits_and(conflict->literals, is_last ? best : branch->allowed);
    size_t count = is_last ? (bits_any(own) ? 2 : 0) : bits_count(own);
    *search->work += NANOSECONDS_A_CONFLICT;
    if (is_last || count < fewest) {
      best = own;
      fewest = count;
    }
  }
  return best;
}

static bool has_conflict(const Search *search, const Task *task, const Branch *branch) {
  for (size_t i = branch->first; i < search->open.count; i++)
    if (conflict_binds(&task->conflicts.items[search->open.items[i]], branch->chosen))
      return true;
  return false;
}

static void descend(Search *search, Task *task, Branch branch);

static void choose(Search *search, Task *task, const Branch *branch, size_t index) {
  Branch child = *branch;
  bits_add(&child.chosen, index);
  child.cost += task->view->literals[index].cost;
  child.depth++;
  child.first = search->open.count;
  for (size_t i = branch->first; i < child.first; i++) {
    uint32_t conflict = search->open.items[i];
    if (!bits_has(&task->conflicts.items[conflict].literals, index))
      vec_push(NULL, &search->open, conflict);
  }
  *search->work += NANOSECONDS_A_BRANCH + NANOSECONDS_A_CONFLICT * (child.first - branch->first);
  descend(search, task, child);
  search->open.count = child.first;
}

static void descend(Search *search, Task *task, Branch branch) {
  unsigned dearest = search->bound;
  catch_up(search, task, &branch);
  if (!has_conflict(search, task, &branch)) {
    if (try_cube(search, task, branch.chosen, dearest))
      return;
    catch_up(search, task, &branch);
  }
  size_t most = task->witness ? MOST_WITNESS_PREMISES : MOST_PREMISES;
  unsigned money = dearest - branch.cost;
  branch.allowed = bits_and(branch.allowed, affordable(task->view, money));
  if (branch.depth == most || !bits_any(branch.allowed))
    return;
  Bits cheapest = branch.allowed;
  bool is_last =
      branch.depth + 1 == most || money < 2 * task->view->literals[bits_take(&cheapest)].cost;
  Bits left = choices(search, task, &branch, is_last);
  for (size_t index;
       !task->is_hopeless && !must_stop(search) && (index = bits_take(&left)) < MAX_BITS;) {
    branch.allowed.words[index / 64] &= ~((uint64_t)1 << index % 64);
    choose(search, task, &branch, index);
    catch_up(search, task, &branch);
  }
}

static View *view_of(Search *search, const size_t *objects, size_t count, uint64_t object_set) {
  uint64_t known;
  if (table_get(&search->views, object_set, &known))
    return (View *)(uintptr_t)known;
  View *view = view_new(search->generaliser, search->diagram, objects, count);
  view->implications = search->request->implications;
  table_set(&search->views, object_set, (uintptr_t)view);
  return view;
}

static void run_task(Search *search, View *view, const Relation *witness, unsigned cost) {
  uint64_t key = view->object_set << 12 | (witness ? witness->number : 0), known;
  if (!table_get(&search->tasks, key, &known)) {
    Task *made = NEW(search->diagram->arena, Task);
    *made = (Task){view, witness ? witness_search_new(view, witness) : NULL, witness, .cost = cost};
    made->is_hopeless = witness && !made->witness;
    table_set(&search->tasks, key, known = (uintptr_t)made);
  }
  Task *task = (Task *)(uintptr_t)known;
  search->open.count = 0;
  Branch root = {.allowed = affordable(view, search->bound), .cost = cost};
  if (search->current->form == FORM_CORE)
    root.allowed = bits_without(root.allowed, view->strays);
  if (!task->is_hopeless && cost <= search->bound)
    descend(search, task, root);
}

// Some objects, in the diagram's order.
typedef struct {
  size_t objects[MOST_OBJECTS], count, quorums, strays, summaries;
  uint64_t set;
  unsigned cost;
} Selection;

static unsigned witness_cost(const Search *search, Form form) {
  return form == FORM_QUORUM    ? search->request->quorum_cost
         : form == FORM_WITNESS ? search->request->witness_cost
                                : COST_STEP;
}

static void try_witnesses(Search *search, const Selection *selection) {
  const Diagram *diagram = search->diagram;
  const Schema *schema = diagram->state->site->schema;
  size_t anchors = selection->count - selection->quorums;
  unsigned cost = selection->cost + witness_cost(search, search->current->form);
  if (anchors > MOST_ANCHORS || ((anchors > 1 || selection->quorums) && selection->strays) ||
      cost + (anchors > 1 ? diagram->prices.literal : 0) > search->bound)
    return;
  View *view = view_of(search, selection->objects, selection->count, selection->set);
  for (size_t i = 1; i < schema->relations.count && !must_stop(search); i++) {
    const Relation *relation = schema->relations.items[i];
    bool is_of_nodes = relation->is_carrier && relation->arity == 1;
    if (!relation->is_family && !relation->is_summary && !relation->is_pair &&
        diagram_admits(diagram, relation) && (!selection->quorums || is_of_nodes))
      run_task(search, view, relation, cost);
  }
}

// Each further object takes a literal that ties it to the others.
static unsigned least_cost(const Search *search, const Selection *selection) {
  size_t ties = selection->count - selection->quorums;
  return selection->cost + (unsigned)(ties > 2 ? 2 * ties - 3
                                      : ties   ? ties - 1
                                               : 0) *
                               search->diagram->prices.literal;
}

// Samples have few nodes, so much holds of any three of them by the pigeonhole principle alone.
static bool is_third_alike(const Diagram *diagram, const Selection *selection) {
  return selection->count >= 3 &&
         diagram->objects[selection->objects[selection->count - 3]].relation ==
             diagram->objects[selection->objects[selection->count - 1]].relation;
}

static void try_selections(Search *search, Selection selection, size_t size, size_t from) {
  const Diagram *diagram = search->diagram;
  if (selection.count == size) {
    if (search->current->form <= FORM_CORE)
      run_task(search, view_of(search, selection.objects, size, selection.set), NULL,
               selection.cost);
    else if (selection.quorums == (search->current->form == FORM_QUORUM))
      try_witnesses(search, &selection);
    return;
  }
  for (size_t i = from; i < diagram->count && !must_stop(search); i++) {
    Selection more = selection;
    more.objects[more.count++] = i;
    more.set |= (uint64_t)1 << i;
    more.cost +=
        diagram->objects[i].cost + (is_third_alike(diagram, &more) ? COST_OF_THIRD_ALIKE : 0);
    more.quorums += diagram->objects[i].relation->is_family;
    more.strays += !diagram->objects[i].is_core && !diagram->objects[i].relation->is_family;
    more.summaries += diagram->objects[i].relation->is_summary;
    if ((!more.summaries ||
         (size <= MOST_BESIDE_SUMMARY + 1 && search->current->form <= FORM_CORE)) &&
        more.quorums <= (search->current->form == FORM_QUORUM) &&
        more.strays <= (search->current->form == FORM_CORE ? 0
                        : size > 2                         ? 1
                                                           : 2) &&
        least_cost(search, &more) <= search->bound)
      try_selections(search, more, size, i + 1);
  }
}

// The forms take equal shares of the work. Most lemmas are plain and cheap, so those come first.
static Deepening *next_deepening(Search *search) {
  const GeneraliseRequest *request = search->request;
  unsigned limit = search->least_found + request->slack;
  limit = limit < request->most_cost ? limit : request->most_cost;
  Deepening *next = NULL, *plain = &search->deepenings[FORM_UNIVERSAL],
            *core = &search->deepenings[FORM_CORE];
  core->bound = core->bound > plain->bound ? core->bound : plain->bound;
  for (Form form = 0; form < FORM_COUNT; form++) {
    Deepening *own = &search->deepenings[form];
    bool waits = form && own->bound >= plain->bound && plain->work < LEAD_NANOSECONDS && next;
    if (own->bound < limit && own->useful < request->wanted && !waits &&
        (!next || own->work < next->work))
      next = own;
  }
  return next;
}

void generalise(Generaliser *generaliser, Diagram *diagram, const GeneraliseRequest *request) {
  uint64_t *work = diagram->state->site->work;
  refuter_cache_trim(&generaliser->cache);
  Search search = {generaliser,
                   diagram,
                   request,
                   .views = {.arena = diagram->arena},
                   .tasks = {.arena = diagram->arena},
                   .least_found = NONE_FOUND,
                   .work = work,
                   .start = *work,
                   .work_limit = *work + 1000 * request->most_work};
  if (request->has_answer)
    hurry(&search);
  for (Form form = 0; form < FORM_COUNT; form++)
    search.deepenings[form] = (Deepening){form, .bound = diagram->prices.literal +
                                                         witness_cost(&search, form) - COST_STEP};
  while (!search.is_final && *work <= search.work_limit && !budget_spent(generaliser->budget) &&
         (search.current = next_deepening(&search))) {
    uint64_t before = *work;
    search.current->bound += COST_STEP;
    search.bound =
        search.current->bound < request->most_cost ? search.current->bound : request->most_cost;
    for (size_t size = 0;
         size <= (search.current->form > FORM_CORE ? MOST_ANCHORS + 1 : MOST_OBJECTS); size++)
      try_selections(&search, (Selection){0}, size, 0);
    search.current->work += *work - before;
  }
  vec_free(&search.open);
}
