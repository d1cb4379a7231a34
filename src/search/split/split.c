// The state is first parted as finely as lifting allows, into atoms. Those lie in layers by their
// distance from the property, and each cut gathers them in another way.
#include "search/split/split.h"

#include "base/parameters.h"
#include "base/statistics.h"
#include "kernel/compose/contract.h"
#include "kernel/compose/unfolding.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/split/partable.h"

#define UNREACHED SIZE_MAX

typedef struct {
  IndexList units;
  size_t layer;
  bool *takes, *changes; // beside the actions: it is in its alphabet, and it gets a new value
} Atom;

typedef struct {
  const Work *work;
  const Model *model;
  UnitList units;
  size_t action_count;
  VEC(Atom) atoms;
  size_t last_layer;
  VEC(Partition) tried;
  PlanList plans;
} Splitter;

static bool is_type_claim(const Expr *conjunct) {
  return (conjunct->kind == EXPR_IN || conjunct->kind == EXPR_SUBSETEQ) &&
         conjunct->args[0]->kind == EXPR_VARIABLE;
}

// Whether one of the owner's updates uses the parameter.
static bool stores(const CutAction *cut, size_t owner, size_t param) {
  for (size_t i = 0; i < cut->pieces.count; i++) {
    const Piece *piece = &cut->pieces.items[i];
    if (piece->owner == owner && piece->expr && expr_level(piece->expr) > LEVEL_STATE &&
        expr_mentions_binder(piece->expr, cut->lifted->action.params.items[param].binder))
      return true;
  }
  return false;
}

// Whether `to` stores a value of `from`: a lifted one, or else a member that the action picks.
static bool copies(const Uncrossing *cuts, size_t from, size_t to, bool is_lifted) {
  for (size_t a = 0; a < cuts->cuts.count; a++) {
    const CutAction *cut = &cuts->cuts.items[a];
    size_t first_lifted = cut->bounds.count - cut->lifted->lifted.count;
    for (size_t i = 0; i < cut->bounds.count; i++)
      if (cut->bounds.items[i].owner == from && (i >= first_lifted) == is_lifted &&
          stores(cut, to, i))
        return true;
  }
  return false;
}

// Messages that take values out of the property's atom and bring them back are its own: a bridge
// would have to repeat all their fields. This puts them with it, and says whether there were any.
static bool glue_mailboxes(const Splitter *splitter, const Uncrossing *finest,
                           const size_t *component_of, size_t seed, Partition partition) {
  bool is_coarser = false;
  size_t home = component_of[seed];
  for (size_t unit = 0; unit < splitter->units.count; unit++)
    if (component_of[unit] != home && copies(finest, home, component_of[unit], true) &&
        copies(finest, component_of[unit], home, false))
      is_coarser |=
          partition_glue(&splitter->units, partition, &(IndexList){(size_t[]){seed, unit}, 2, 2});
  return is_coarser;
}

// Glues the units of each conjunct, and returns those that the decomposition starts from: the
// units of the first conjunct that is more than a claim about a type.
static IndexList glue_properties(const Splitter *splitter, const FormulaList *properties,
                                 Partition partition) {
  Arena *arena = splitter->work->arena;
  Owners owners;
  partition_plan(splitter->work, splitter->model, &splitter->units, partition, &owners, NULL);
  ExprList conjuncts = {0};
  for (size_t i = 0; i < properties->count; i++)
    expr_conjuncts(arena, properties->items[i].expr, &conjuncts);
  IndexList seeds = {0};
  for (size_t i = 0; i < conjuncts.count; i++) {
    IndexList read =
        partition_units_read(arena, &splitter->units, &owners,
                             partings_formula(arena, &owners.partings, conjuncts.items[i]));
    partition_glue(&splitter->units, partition, &read);
    if (!seeds.count && !is_type_claim(expr_expose(arena, conjuncts.items[i])))
      seeds = read;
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

static void add_atoms(Splitter *splitter, const Uncrossing *finest, const size_t *component_of,
                      const IndexList *seeds) {
  Arena *arena = splitter->work->arena;
  bool has_start = false;
  for (size_t owner = finest->plan->components.count; owner-- > 0;) {
    Atom atom = {{0},
                 UNREACHED,
                 NEW_ARRAY(arena, bool, splitter->action_count),
                 NEW_ARRAY(arena, bool, splitter->action_count)};
    for (size_t i = 0; i < splitter->action_count; i++) {
      atom.takes[i] = cut_involves(&finest->cuts.items[i], finest->owners, owner);
      atom.changes[i] = changes(&finest->cuts.items[i], owner);
    }
    for (size_t i = 0; i < splitter->units.count; i++) {
      if (component_of[i] != owner)
        continue;
      vec_push(arena, &atom.units, i);
      if (index_list_has(seeds, i))
        atom.layer = 0, has_start = true;
    }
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
  Partition partition = NEW_ARRAY(arena, size_t, splitter->units.count);
  for (size_t i = 0; i < splitter->atoms.count; i++)
    for (size_t j = 0; j < splitter->atoms.items[i].units.count; j++)
      partition[splitter->atoms.items[i].units.items[j]] = numbers[i];
  Uncrossing settled;
  if (!partition_settle(splitter->work, model, &splitter->units, partition, &settled, NULL))
    return;
  for (size_t i = 0; i < splitter->tried.count; i++)
    if (are_same_cut(splitter->units.count, splitter->tried.items[i], partition))
      return;
  vec_push(arena, &splitter->tried, partition);
  vec_push(arena, &splitter->plans, settled.plan);
}

// An action that loses any message changes all the tags of its set, and ties none to another.
static bool are_tags_of_one_set(const Splitter *splitter, const Atom *atom, const Atom *other) {
  const PlanPart *first = &splitter->units.items[atom->units.items[0]];
  return first->tag_field && atom->units.count == 1 && other->units.count == 1 &&
         first->variable == splitter->units.items[other->units.items[0]].variable;
}

// Atoms of one layer belong together if they change together, or if one merely records an action
// of the other.
static bool belong_together(const Splitter *splitter, const Atom *atom, const Atom *other) {
  bool is_record = count_both(splitter, atom->changes, atom->changes) <= 1 &&
                   count_both(splitter, atom->takes, other->takes) ==
                       count_both(splitter, atom->takes, atom->takes);
  return atom->layer == other->layer && !are_tags_of_one_set(splitter, atom, other) &&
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
        partition_merge(numbers, count, numbers[i], numbers[j]);
  offer(splitter, numbers);
}

static void offer_layers(Splitter *splitter, size_t *numbers) {
  for (size_t i = 0; i < splitter->atoms.count; i++)
    numbers[i] = splitter->atoms.items[i].layer;
  offer(splitter, numbers);
  for (size_t layer = 0;
       layer < splitter->last_layer && layer < TUNED_COUNT(splitter->work, SPLIT_LAYER_CUTS);
       layer++) {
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

static PlanList cuts_of(const Work *work, const Model *model, UnitList units,
                        const FormulaList *properties) {
  Splitter splitter = {work, model, units, .action_count = model->system->actions.count};
  Partition partition = partition_finest(work->arena, &units);
  IndexList seeds = glue_properties(&splitter, properties, partition);
  Uncrossing finest;
  size_t *component_of = NEW_ARRAY(work->arena, size_t, units.count);
  if (!partition_settle(work, model, &units, partition, &finest, component_of))
    return (PlanList){0};
  Uncrossing coarser;
  size_t *coarser_of = NEW_ARRAY(work->arena, size_t, units.count);
  if (seeds.count && glue_mailboxes(&splitter, &finest, component_of, seeds.items[0], partition) &&
      partition_settle(work, model, &units, partition, &coarser, coarser_of))
    finest = coarser, component_of = coarser_of;
  add_atoms(&splitter, &finest, component_of, &seeds);
  assign_layers(&splitter);
  size_t *numbers = NEW_ARRAY(work->arena, size_t, splitter.atoms.count);
  offer_clusters(&splitter, numbers);
  offer_layers(&splitter, numbers);
  offer_single_atoms(&splitter, numbers, true);
  offer_single_atoms(&splitter, numbers, false);
  return splitter.plans;
}

static PlanList with_parts_only(Arena *arena, PlanList cuts) {
  PlanList parted = {0};
  for (size_t i = 0; i < cuts.count; i++) {
    size_t parts = 0;
    for (size_t k = 0; k < cuts.items[i]->components.count; k++)
      parts += cuts.items[i]->components.items[k].parts.count;
    if (parts)
      vec_push(arena, &parted, cuts.items[i]);
  }
  return parted;
}

// Whole variables read better. A cut through them leads only where they leave just two components,
// and it gives more, or makes the property's smaller.
static PlanList all_cuts(const Work *work, const Model *model, const FormulaList *properties) {
  Arena *arena = work->arena;
  PlanList whole = cuts_of(work, model, partition_whole_variables(arena, model), properties);
  UnitList units = partable_units(work, model);
  if (units.count == model->variables.count)
    return whole;
  PlanList parted = with_parts_only(arena, cuts_of(work, model, units, properties));
  bool do_parts_lead =
      parted.count && whole.count && whole.items[0]->components.count == 2 &&
      (parted.items[0]->components.count > 2 || vec_last(&parted.items[0]->components).parts.count);
  PlanList cuts = {0};
  if (do_parts_lead)
    vec_push(arena, &cuts, parted.items[0]);
  vec_append(arena, &cuts, &whole);
  for (size_t i = do_parts_lead; i < parted.count; i++)
    vec_push(arena, &cuts, parted.items[i]);
  return cuts;
}

PlanList split_spec(const Work *work, const Model *model, const FormulaList *properties) {
  bool fits = model->system && unfolding_fits_system(NULL, model->system);
  for (size_t i = 0; fits && i < properties->count; i++)
    fits = unfolding_fits(NULL, properties->items[i].name, properties->items[i].expr);
  if (!fits)
    return (PlanList){0};
  double start = clock_seconds();
  PlanList cuts = {0};
  const Plan *modules = split_modules(work, model);
  if (modules)
    vec_push(work->arena, &cuts, modules);
  else
    cuts = all_cuts(work, model, properties);
  statistics_time(work->statistics, PHASE_SPLIT, start);
  return cuts;
}
