// The variables are first parted as finely as lifting allows, into atoms. Those lie in layers by
// their distance from the property, and each cut gathers them in another way.
#include "search/split/split.h"

#include "kernel/compose/unfolding.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/split/crossing.h"
#include "search/split/naming.h"

enum {
  MAX_LAYER_CUTS = 4
};

#define UNREACHED SIZE_MAX

// A number for each variable of the spec: equal numbers share a component, and higher ones come
// first in the plan.
typedef size_t *Partition;

typedef struct {
  VariableList variables;
  size_t layer;
  bool *takes, *changes; // beside the actions: it is in its alphabet, and it gets a new value
} Atom;

typedef struct {
  const Work *work;
  const Model *model;
  size_t action_count;
  VEC(Atom) atoms;
  size_t last_layer;
  VEC(Partition) tried;
  PlanList plans;
} Splitter;

static size_t variable_index(const Model *model, const Variable *variable) {
  size_t index = 0;
  while (index < model->variables.count && model->variables.items[index] != variable)
    index++;
  return index;
}

// Gives the two groups the lower of their numbers.
static void merge(size_t *numbers, size_t count, size_t left, size_t right) {
  size_t low = left < right ? left : right;
  for (size_t i = 0; i < count; i++)
    if (numbers[i] == left || numbers[i] == right)
      numbers[i] = low;
}

// Puts the variables of the expression together, and says whether they were apart.
static bool glue(Arena *arena, const Model *model, Partition partition, const Expr *expr) {
  VariableList variables = {0};
  expr_variables(arena, expr, &variables);
  size_t count = model->variables.count;
  size_t first = count;
  bool were_apart = false;
  for (size_t i = 0; i < variables.count; i++) {
    size_t index = variable_index(model, variables.items[i]);
    if (index == count)
      continue;
    first = first == count ? index : first;
    were_apart = were_apart || partition[first] != partition[index];
    merge(partition, count, partition[first], partition[index]);
  }
  return were_apart;
}

static Plan *plan_of_partition(Arena *arena, const Model *model, const size_t *partition,
                               Owners *owners) {
  Plan *plan = NEW(arena, Plan);
  plan->span = model->span;
  *owners = owners_new(arena, model->variables.count);
  size_t count = 0;
  size_t lowest = SIZE_MAX;
  size_t highest = 0;
  for (size_t i = 0; i < model->variables.count; i++) {
    lowest = partition[i] < lowest ? partition[i] : lowest;
    highest = partition[i] > highest ? partition[i] : highest;
  }
  for (size_t number = highest + 1; number-- > 0;) {
    PlanComponent component = {.span = model->span};
    for (size_t i = 0; i < model->variables.count; i++)
      if (partition[i] == number) {
        vec_push(arena, &component.owns, model->variables.items[i]);
        owners_set(owners, model->variables.items[i], count);
      }
    if (!component.owns.count)
      continue;
    component.name = naming_component(arena, plan, &component.owns, number == lowest);
    vec_push(arena, &plan->components, component);
    count++;
  }
  owners->count = count;
  return plan;
}

// Coarsens the partition until the spec can be cut along it. False if nothing is left to cut.
static bool settle(const Splitter *splitter, Partition partition, Uncrossing *result) {
  const Model *model = splitter->model;
  for (;;) {
    Work *attempt = NEW(splitter->work->arena, Work);
    *attempt = work_fork(splitter->work);
    Owners *owners = NEW(attempt->arena, Owners);
    Plan *plan = plan_of_partition(attempt->arena, model, partition, owners);
    *result = (Uncrossing){attempt, model, owners, plan, .is_lenient = false};
    if (owners->count > 1 && crossing_resolve(result)) {
      arena_adopt(splitter->work->arena, attempt->arena);
      return true;
    }
    bool is_coarser =
        result->crossing.part && glue(attempt->arena, model, partition, result->crossing.part);
    arena_free(attempt->arena);
    if (!is_coarser)
      return false;
  }
}

static bool is_type_claim(const Expr *conjunct) {
  return (conjunct->kind == EXPR_IN || conjunct->kind == EXPR_SUBSETEQ) &&
         conjunct->args[0]->kind == EXPR_VARIABLE;
}

// Glues the variables of each conjunct, and returns those that the decomposition starts from: the
// variables of the first conjunct that is more than a claim about a type.
static VariableList glue_properties(const Splitter *splitter, const FormulaList *properties,
                                    Partition partition) {
  Arena *arena = splitter->work->arena;
  ExprList conjuncts = {0};
  for (size_t i = 0; i < properties->count; i++)
    expr_conjuncts(arena, properties->items[i].expr, &conjuncts);
  VariableList seeds = {0};
  for (size_t i = 0; i < conjuncts.count; i++) {
    glue(arena, splitter->model, partition, conjuncts.items[i]);
    if (!seeds.count && !is_type_claim(expr_expose(arena, conjuncts.items[i])))
      expr_variables(arena, conjuncts.items[i], &seeds);
  }
  return seeds;
}

static bool changes(const CutAction *cut, size_t owner) {
  for (size_t i = 0; i < cut->pieces.count; i++) {
    const Piece *piece = &cut->pieces.items[i];
    if (piece->owner == owner && piece->expr && expr_level(piece->expr) > LEVEL_STATE)
      return true;
  }
  return false;
}

static void add_atoms(Splitter *splitter, const Uncrossing *finest, const VariableList *seeds) {
  Arena *arena = splitter->work->arena;
  bool has_start = false;
  for (size_t owner = finest->plan->components.count; owner-- > 0;) {
    Atom atom = {finest->plan->components.items[owner].owns, UNREACHED,
                 NEW_ARRAY(arena, bool, splitter->action_count),
                 NEW_ARRAY(arena, bool, splitter->action_count)};
    for (size_t i = 0; i < splitter->action_count; i++) {
      atom.takes[i] = cut_involves(&finest->cuts.items[i], finest->owners, owner);
      atom.changes[i] = changes(&finest->cuts.items[i], owner);
    }
    for (size_t i = 0; i < seeds->count; i++)
      if (variable_list_has(&atom.variables, seeds->items[i]))
        atom.layer = 0, has_start = true;
    vec_push(arena, &splitter->atoms, atom);
  }
  if (!has_start)
    splitter->atoms.items[0].layer = 0;
}

static size_t count_both(const Splitter *splitter, const bool *left, const bool *right) {
  size_t count = 0;
  for (size_t i = 0; i < splitter->action_count; i++)
    count += left[i] && right[i];
  return count;
}

static bool touches_layer(const Splitter *splitter, const Atom *atom, size_t layer) {
  for (size_t i = 0; i < splitter->atoms.count; i++)
    if (splitter->atoms.items[i].layer == layer &&
        count_both(splitter, atom->takes, splitter->atoms.items[i].takes))
      return true;
  return false;
}

// Each layer shares actions with the one before; atoms that share none with any come last.
static void assign_layers(Splitter *splitter) {
  size_t layer = 0;
  for (bool grew = true; grew; layer++) {
    grew = false;
    for (size_t i = 0; i < splitter->atoms.count; i++) {
      Atom *atom = &splitter->atoms.items[i];
      if (atom->layer == UNREACHED && touches_layer(splitter, atom, layer))
        atom->layer = splitter->last_layer = layer + 1, grew = true;
    }
  }
  for (size_t i = 0; i < splitter->atoms.count; i++)
    if (splitter->atoms.items[i].layer == UNREACHED)
      splitter->atoms.items[i].layer = splitter->last_layer = layer;
}

static bool are_same_cut(size_t count, const size_t *left, const size_t *right) {
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; j < i; j++)
      if ((left[i] == left[j]) != (right[i] == right[j]))
        return false;
  return true;
}

// Adds the cut that gives each atom the number beside it, unless it is one of those so far.
static void offer(Splitter *splitter, const size_t *numbers) {
  Arena *arena = splitter->work->arena;
  const Model *model = splitter->model;
  Partition partition = NEW_ARRAY(arena, size_t, model->variables.count);
  for (size_t i = 0; i < splitter->atoms.count; i++)
    for (size_t j = 0; j < splitter->atoms.items[i].variables.count; j++)
      partition[variable_index(model, splitter->atoms.items[i].variables.items[j])] = numbers[i];
  Uncrossing settled;
  if (!settle(splitter, partition, &settled))
    return;
  for (size_t i = 0; i < splitter->tried.count; i++)
    if (are_same_cut(model->variables.count, splitter->tried.items[i], partition))
      return;
  vec_push(arena, &splitter->tried, partition);
  vec_push(arena, &splitter->plans, settled.plan);
}

// Atoms of one layer belong together if they change together, or if one merely records an action
// of the other.
static bool belong_together(const Splitter *splitter, const Atom *atom, const Atom *other) {
  bool is_record = count_both(splitter, atom->changes, atom->changes) <= 1 &&
                   count_both(splitter, atom->takes, other->takes) ==
                       count_both(splitter, atom->takes, atom->takes);
  return atom->layer == other->layer &&
         (is_record || count_both(splitter, atom->changes, other->changes));
}

static void offer_clusters(Splitter *splitter, size_t *numbers) {
  const Atom *atoms = splitter->atoms.items;
  size_t count = splitter->atoms.count;
  for (size_t i = 0; i < count; i++)
    numbers[i] = atoms[i].layer * count + count - 1 - i;
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; j < count; j++)
      if (belong_together(splitter, &atoms[i], &atoms[j]))
        merge(numbers, count, numbers[i], numbers[j]);
  offer(splitter, numbers);
}

static void offer_layers(Splitter *splitter, size_t *numbers) {
  for (size_t i = 0; i < splitter->atoms.count; i++)
    numbers[i] = splitter->atoms.items[i].layer;
  offer(splitter, numbers);
  for (size_t layer = 0; layer < splitter->last_layer && layer < MAX_LAYER_CUTS; layer++) {
    for (size_t i = 0; i < splitter->atoms.count; i++)
      numbers[i] = splitter->atoms.items[i].layer > layer;
    offer(splitter, numbers);
  }
}

// Whether it changes in an action that no other atom takes part in, as an input does.
static bool runs_freely(const Splitter *splitter, const Atom *atom) {
  for (size_t action = 0; action < splitter->action_count; action++) {
    size_t takers = 0;
    for (size_t i = 0; i < splitter->atoms.count; i++)
      takers += splitter->atoms.items[i].takes[action];
    if (takers == 1 && atom->changes[action])
      return true;
  }
  return false;
}

// One atom against the rest, the farthest first: the less the property needs of it, the better.
static void offer_single_atoms(Splitter *splitter, size_t *numbers, bool are_free) {
  for (size_t layer = splitter->last_layer; layer > 0; layer--)
    for (size_t i = 0; i < splitter->atoms.count; i++) {
      const Atom *atom = &splitter->atoms.items[i];
      if (atom->layer != layer || runs_freely(splitter, atom) != are_free)
        continue;
      for (size_t j = 0; j < splitter->atoms.count; j++)
        numbers[j] = j == i;
      offer(splitter, numbers);
    }
}

PlanList split_spec(const Work *work, const Model *model, const FormulaList *properties) {
  bool fits = model->system && unfolding_fits_system(NULL, model->system);
  for (size_t i = 0; fits && i < properties->count; i++)
    fits = unfolding_fits(NULL, properties->items[i].name, properties->items[i].expr);
  if (!fits)
    return (PlanList){0};
  Splitter splitter = {work, model, .action_count = model->system->actions.count};
  Partition partition = NEW_ARRAY(work->arena, size_t, model->variables.count);
  for (size_t i = 0; i < model->variables.count; i++)
    partition[i] = i;
  VariableList seeds = glue_properties(&splitter, properties, partition);
  Uncrossing finest;
  if (!settle(&splitter, partition, &finest))
    return (PlanList){0};
  add_atoms(&splitter, &finest, &seeds);
  assign_layers(&splitter);
  size_t *numbers = NEW_ARRAY(work->arena, size_t, splitter.atoms.count);
  offer_clusters(&splitter, numbers);
  offer_layers(&splitter, numbers);
  offer_single_atoms(&splitter, numbers, true);
  offer_single_atoms(&splitter, numbers, false);
  return splitter.plans;
}
