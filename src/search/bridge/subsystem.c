// A subsystem is lowered once. Each trial adds the fluents that it needs to a copy, as terms.
#include "search/bridge/subsystem.h"

#include "base/parameters.h"
#include "kernel/model/rewrite.h"
#include "search/bridge/subsystem_terms.h"
#include "search/mc/bmc.h"
#include "search/mc/walk.h"

// With the plan's fluents that the properties use.
static const System *system_of(Arena *arena, const Alphabet *alphabet, const Composition *plain,
                               ComponentSet components, ActionSet watched) {
  IndexList members = set_as_list(arena, components);
  IndexList fluents = {0};
  for (size_t i = 0; i < plain->plan->fluents.count; i++)
    if (variable_list_has(&plain->original.system->variables,
                          plain->plan->fluents.items[i].variable))
      vec_push(arena, &fluents, i);
  StringList observed = {0};
  for (size_t i = 0; i < watched.count; i++)
    vec_push(arena, &observed, alphabet->actions.items[watched.items[i]].action->name);
  return composition_join_observing(arena, plain, &members, &fluents, &observed);
}

Subsystem *subsystem_new(const Work *work, EffortLimit *limit, const Alphabet *alphabet,
                         const Composition *plain, ComponentSet components, ActionSet watched) {
  Subsystem *subsystem = NEW(work->arena, Subsystem);
  *subsystem = (Subsystem){work, limit, alphabet, components,
                           .actions = alphabet_of(work->arena, alphabet, components)};
  subsystem->watched = set_difference(work->arena, watched, subsystem->actions);
  subsystem->features = NEW_ARRAY(work->arena, FeatureTerm, alphabet->actions.count * MAX_FEATURES);
  const System *system = system_of(work->arena, alphabet, plain, components, subsystem->watched);
  subsystem->symbol_of_fluent.arena = work->arena;
  subsystem->logic = lower_system(work, alphabet->typing, system);
  if (!subsystem->logic)
    return NULL;
  subsystem->undefined =
      symbol_add(subsystem->logic->terms, "undefined", SYMBOL_STATE, NULL, 0, SORT_BOOL);
  return subsystem;
}

ActionSet subsystem_changers(const Subsystem *subsystem) {
  ActionSet changers = {0};
  for (size_t a = 0; a < subsystem->logic->actions.count; a++) {
    const Transition *step = &subsystem->logic->actions.items[a];
    for (size_t symbol = 0; symbol < step->update_count; symbol++)
      if (step->updates[symbol] != NO_TERM)
        changers = set_with(subsystem->work->arena, changers, terms_action_of(subsystem, step));
  }
  return changers;
}

bool subsystem_is_handed(const Subsystem *subsystem, size_t action, size_t param) {
  const char *name = subsystem->alphabet->actions.items[action].action->name;
  return !system_action(subsystem->logic->system, name)->params.items[param].domain;
}

static bool reads_feature(const Expr *expr, const Binder *param, const Datum *field) {
  if (!expr)
    return false;
  if (expr_is_name(expr, param))
    return true;
  if (field && expr->kind == EXPR_APPLY && expr_is_name(expr->args[0], param) &&
      expr->args[1]->kind == EXPR_DATUM)
    return datum_compare(expr->args[1]->datum, field) == 0;
  for (size_t i = 0; i < expr->count; i++)
    if (reads_feature(expr->args[i], param, field))
      return true;
  return false;
}

static bool is_free(const Action *action, const Expr *body, const Feature *feature) {
  const ActionParam *param = &action->params.items[feature->param];
  for (size_t i = 0; i < action->params.count; i++)
    if (reads_feature(action->params.items[i].domain, param->binder, feature->field))
      return false;
  return !param->domain && !reads_feature(body, param->binder, feature->field);
}

const uint8_t *subsystem_free_features(Arena *arena, const Subsystem *subsystem) {
  uint8_t *bits = NEW_ARRAY(arena, uint8_t, subsystem->alphabet->actions.count);
  for (size_t i = 0; i < subsystem->actions.count; i++) {
    const AlphabetAction *entry = &subsystem->alphabet->actions.items[subsystem->actions.items[i]];
    const Action *own = system_action(subsystem->logic->system, entry->action->name);
    const Expr *body = expr_inline(arena, own->body);
    for (size_t k = 0; k < entry->feature_count; k++)
      bits[subsystem->actions.items[i]] |= (uint8_t)(is_free(own, body, &entry->features[k]) << k);
  }
  return bits;
}

// Machines

// What a machine adds to the subsystem.
typedef struct {
  FluentList fluents;
  ActionSet watched; // the other actions that the subsystem only observes are left out
  Term assumption;   // of each state
  Term guard;        // of each action
} Extension;

static Transition extend_step(Arena *arena, Subsystem *subsystem, const Transition *step,
                              const Extension *extension) {
  Transition extended = *step;
  extended.update_count = symbol_count(subsystem->logic->terms);
  Term *updates = NEW_ARRAY(arena, Term, extended.update_count);
  for (size_t symbol = 0; symbol < step->update_count; symbol++)
    updates[symbol] = step->updates[symbol];
  for (size_t i = 0; i < extension->fluents.count; i++) {
    const Fluent *fluent = extension->fluents.items[i];
    for (size_t stage = 0; stage < fluent_stages(&fluent->shape); stage++)
      updates[terms_fluent_symbol(subsystem, fluent, stage)] =
          terms_fluent_update(subsystem, step, fluent, stage);
  }
  updates[subsystem->undefined] = term_not(subsystem->logic->terms, step->defined);
  extended.updates = updates;
  if (step->action)
    extended.guard = term_and(subsystem->logic->terms, step->guard, extension->guard);
  return extended;
}

static Machine *subsystem_machine(Arena *arena, Subsystem *subsystem, Bounds bounds,
                                  const Extension *extension) {
  LogicSystem *logic = NEW(arena, LogicSystem);
  LogicSystem *plain = subsystem->logic;
  vec_append(arena, &logic->state, &plain->state);
  vec_push(arena, &logic->state, subsystem->undefined);
  for (size_t i = 0; i < extension->fluents.count; i++)
    for (size_t stage = 0; stage < fluent_stages(&extension->fluents.items[i]->shape); stage++)
      vec_push(arena, &logic->state,
               terms_fluent_symbol(subsystem, extension->fluents.items[i], stage));
  logic->init = extend_step(arena, subsystem, &plain->init, extension);
  for (size_t a = 0; a < plain->actions.count; a++) {
    size_t index = terms_action_of(subsystem, &plain->actions.items[a]);
    if (set_has(subsystem->actions, index) || set_has(extension->watched, index))
      vec_push(arena, &logic->actions,
               extend_step(arena, subsystem, &plain->actions.items[a], extension));
  }
  logic->terms = plain->terms;
  logic->system = plain->system;
  logic->shape = plain->shape;
  logic->assumptions = plain->assumptions;
  logic->axioms = plain->axioms;
  const Universe *universe = universe_new(arena, plain, bounds.instance, bounds.window);
  return universe
             ? machine_new(arena, logic, universe, extension->assumption, subsystem->work->budget)
             : NULL;
}

// Recording

typedef struct {
  WireList wires;
  VEC(Lanes *) columns; // beside the wires, from position 1
} Probes;

static void add_probe(Arena *arena, Probes *probes, Wire wire, uint64_t *column) {
  vec_push(arena, &probes->wires, wire);
  vec_push(arena, &probes->columns, (Lanes *)column + 1);
}

static void probe_action(Probes *probes, Subsystem *subsystem, Machine *machine, size_t action,
                         ActionTraces *traces) {
  const Transition *step = machine->actions[action].transition;
  size_t index = terms_action_of(subsystem, step);
  const AlphabetAction *entry = &subsystem->alphabet->actions.items[index];
  Wire chosen = cell_equals(&machine->choice, (int64_t)action);
  add_probe(machine->arena, probes, chosen, traces->actions[index].occurs);
  for (size_t i = 0; i < entry->feature_count; i++) {
    FeatureTerm feature = terms_feature(subsystem, step, i);
    Extent extent = traces->extents[entry->features[i].kind];
    for (int64_t value = extent.low; value <= extent.high; value++) {
      Wire has =
          ground_formula(machine->grounder, feature.formula, (Bindings){&feature.var, &value, 1});
      add_probe(machine->arena, probes, circuit_and(machine->circuit, chosen, has),
                traces->actions[index].has[i] + (size_t)(value - extent.low) * traces->words);
    }
  }
}

static bool record_runs(Subsystem *subsystem, Machine *machine) {
  const Work *work = subsystem->work;
  Extent extents[MAX_KINDS] = {0};
  for (size_t kind = 0; kind < subsystem->alphabet->kinds.count; kind++) {
    extents[kind] = universe_extent(machine->universe, terms_sort(subsystem, kind));
    if (extent_size(extents[kind]) > TUNED_COUNT(work, BRIDGE_RECORDING_VALUES))
      return false;
  }
  size_t shortest = TUNED_COUNT(work, BRIDGE_RECORDING_SHORTEST);
  size_t longest = TUNED_COUNT(work, BRIDGE_RECORDING_LONGEST);
  size_t length = TUNED_COUNT(work, BRIDGE_RECORDING_STEPS) * machine->action_count;
  length = length < shortest ? shortest : length > longest ? longest : length;
  Walker *walker = walker_new(machine, samples_new(machine), work->seed, vector_unit_best());
  for (size_t round = 0; round < TUNED_COUNT(work, BRIDGE_RECORDINGS); round++) {
    ActionTraces *traces =
        traces_new(work, subsystem->alphabet, universe_instance(machine->universe), extents,
                   subsystem->actions, LANE_WORDS, length);
    Probes probes = {0};
    for (size_t action = 0; action < machine->action_count; action++)
      probe_action(&probes, subsystem, machine, action, traces);
    walker_observe(walker, probes.wires.items, probes.wires.count, length, probes.columns.items);
    vec_push(work->arena, &subsystem->runs, traces);
  }
  return true;
}

bool subsystem_record(Subsystem *subsystem, Bounds bounds) {
  if (subsystem->runs.count)
    return true;
  Arena *scratch = arena_new();
  Machine *machine = subsystem_machine(scratch, subsystem, bounds,
                                       &(Extension){.assumption = TERM_TRUE, .guard = TERM_TRUE});
  bool is_recorded = machine && record_runs(subsystem, machine);
  arena_free(scratch);
  return is_recorded;
}

// Refuting

// A path of fewer than `depth_limit` steps, and the shortest unless some depth was too hard.
static bool search_bounded(const Subsystem *subsystem, Machine *machine, Wire bad,
                           size_t depth_limit, Effort effort, Path *path) {
  size_t steps = effort_worth(effort, 1 / EFFORT_A_STEP);
  size_t conflicts = effort_worth(effort, TUNED(subsystem->work, BRIDGE_TEST_CONFLICTS));
  Bmc *bmc = bmc_new(machine);
  BmcResult result = {.answer = SAT_UNKNOWN};
  for (size_t depth = 0;
       depth < depth_limit && result.answer != SAT_SATISFIABLE && bmc_work(bmc) < steps; depth++)
    result = bmc_search(machine->arena, bmc, (BmcQuery){bad, depth, depth, conflicts});
  effort_charge_steps(subsystem->limit, bmc_work(bmc));
  if (result.answer == SAT_SATISFIABLE)
    *path = result.path;
  return result.answer == SAT_SATISFIABLE;
}

static bool search_path(const Subsystem *subsystem, Machine *machine, Wire bad, const Trial *trial,
                        Path *path) {
  const Work *work = subsystem->work;
  Effort effort = trial->effort;
  Samples *samples = samples_new(machine);
  Walker *walker = walker_new(machine, samples, work->seed, vector_unit_best());
  WalkResult walked = {.found = samples_first_where(samples, bad, 0)};
  if (walked.found == NO_SAMPLE)
    walked = walker_run(
        walker,
        &(WalkRequest){.sample_limit = effort_worth(effort, TUNED(work, BRIDGE_TEST_SAMPLES)),
                       .rounds = effort_worth(effort, TUNED(work, BRIDGE_TEST_WALKS)),
                       .patience = TUNED_COUNT(work, BRIDGE_TEST_PATIENCE),
                       .target = bad});
  // Building a machine costs about a step for each gate.
  effort_charge_steps(subsystem->limit, walked.work + machine->circuit->gates.count);
  if (walked.found == NO_SAMPLE)
    return !walked.is_saturated && !trial->only_walks &&
           search_bounded(subsystem, machine, bad, TUNED_COUNT(work, BRIDGE_TEST_DEPTH), effort,
                          path);
  *path = samples_path(machine->arena, samples, walked.found);
  search_bounded(subsystem, machine, bad, path->count - 1, effort, path);
  return true;
}

const Trace *subsystem_refute(Subsystem *subsystem, const Trial *trial) {
  Arena *scratch = arena_new();
  TermStore *terms = subsystem->logic->terms;
  const Instance *instance = trial->bounds.instance;
  Extension extension = {.assumption = TERM_TRUE, .guard = TERM_TRUE};
  Term *assumed = trial->is_earlier ? &extension.guard : &extension.assumption;
  Term goal = trial->must_be_defined
                  ? term_not(terms, term_apply(terms, subsystem->undefined, NULL))
                  : TERM_TRUE;
  for (size_t i = 0; i < trial->assumed.count; i++) {
    const Rule *rule = trial->assumed.items[i];
    rule_fluents(scratch, rule, &extension.fluents);
    extension.watched = set_union(scratch, extension.watched, rule_actions(scratch, rule));
    *assumed = term_and(terms, *assumed, terms_rule(subsystem, instance, rule));
  }
  for (size_t i = 0; i < trial->goals.count; i++) {
    if (trial->goals.items[i].rule)
      rule_fluents(scratch, trial->goals.items[i].rule, &extension.fluents);
    extension.watched = set_union(scratch, extension.watched, trial->goals.items[i].actions);
    goal = term_and(terms, goal, terms_goal(subsystem, instance, &trial->goals.items[i]));
  }
  Machine *machine = subsystem_machine(scratch, subsystem, trial->bounds, &extension);
  const Trace *trace = NULL;
  Path path = {0};
  if (machine &&
      search_path(subsystem, machine, wire_not(machine_formula(machine, goal)), trial, &path))
    trace = path_trace(subsystem->work->arena, machine, &path);
  arena_free(scratch);
  return trace;
}

bool subsystem_tracks(Subsystem *subsystem, Bounds bounds, const Fluent *fluent, const Binder *key,
                      const Expr *test) {
  Term agrees = terms_agreement(subsystem, fluent, key, test);
  if (agrees == TERM_FALSE)
    return false;
  Arena *scratch = arena_new();
  Machine *machine =
      subsystem_machine(scratch, subsystem, bounds,
                        &(Extension){{&fluent, 1, 1}, .assumption = TERM_TRUE, .guard = TERM_TRUE});
  bool tracks =
      machine &&
      !search_path(subsystem, machine, wire_not(machine_formula(machine, agrees)),
                   &(Trial){.effort = TUNED(subsystem->work, BRIDGE_TEST_EFFORT)}, &(Path){0});
  arena_free(scratch);
  return tracks;
}
