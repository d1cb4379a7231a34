// A subsystem is lowered once. Each trial adds the fluents that it needs to a copy, as terms.
#include "search/bridge/subsystem.h"

#include "base/parameters.h"
#include "search/bridge/quorums.h"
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

static size_t index_of(const Subsystem *subsystem, const Transition *step) {
  return alphabet_find(subsystem->alphabet, step->action->name);
}

ActionSet subsystem_changers(const Subsystem *subsystem) {
  ActionSet changers = {0};
  for (size_t a = 0; a < subsystem->logic->actions.count; a++) {
    const Transition *step = &subsystem->logic->actions.items[a];
    for (size_t symbol = 0; symbol < step->update_count; symbol++)
      if (step->updates[symbol] != NO_TERM)
        changers = set_with(subsystem->work->arena, changers, index_of(subsystem, step));
  }
  return changers;
}

bool subsystem_is_handed(const Subsystem *subsystem, size_t action, size_t param) {
  const char *name = subsystem->alphabet->actions.items[action].action->name;
  return !system_action(subsystem->logic->system, name)->params.items[param].domain;
}

// Terms

static SortId kind_sort(const Subsystem *subsystem, size_t kind) {
  return logic_sort(subsystem->logic, subsystem->alphabet->kinds.items[kind].type);
}

// A feature that cannot be lowered never matches here. Inference then refuses any rule that uses
// it.
static FeatureTerm feature_term(Subsystem *subsystem, const Transition *step, size_t index) {
  size_t action = index_of(subsystem, step);
  FeatureTerm *known = &subsystem->features[action * MAX_FEATURES + index];
  if (known->var != NO_TERM)
    return *known;
  Arena *arena = subsystem->work->arena;
  const Feature *feature = &subsystem->alphabet->actions.items[action].features[index];
  Term in_domain = NO_TERM;
  OpenName name = logic_variable(subsystem->logic, binder_new(arena, feature->name),
                                 subsystem->alphabet->kinds.items[feature->kind].type, &in_domain);
  const Expr *argument = expr_bound(arena, step->action->params.items[feature->param].binder);
  const Expr *formula = feature_formula(arena, feature, argument, expr_bound(arena, name.binder));
  Truth truth;
  bool is_lowered =
      lower_open_step_formula(subsystem->logic, step, formula, &(OpenNameList){&name, 1, 1},
                              &(Diagnostics){.arena = arena}, &truth);
  *known = (FeatureTerm){name.var, is_lowered ? truth.surely : TERM_FALSE};
  return *known;
}

static SymbolId fluent_symbol(Subsystem *subsystem, const Fluent *fluent, size_t stage) {
  uint64_t key = fluent->number * MAX_STAGES + stage;
  uint64_t symbol = 0;
  if (table_get(&subsystem->symbol_of_fluent, key, &symbol))
    return (SymbolId)symbol;
  SortId sorts[MAX_FLUENT_ARITY];
  for (size_t i = 0; i < fluent->shape.arity; i++)
    sorts[i] = kind_sort(subsystem, fluent_parameter_kind(subsystem->alphabet, &fluent->shape, i));
  symbol = symbol_add(subsystem->logic->terms, "fluent", SYMBOL_STATE, sorts, fluent->shape.arity,
                      SORT_BOOL);
  table_set(&subsystem->symbol_of_fluent, key, symbol);
  return (SymbolId)symbol;
}

// Its last stage.
static Term fluent_term(Subsystem *subsystem, const Fluent *fluent, const Term *args) {
  return term_apply(subsystem->logic->terms,
                    fluent_symbol(subsystem, fluent, fluent_stages(&fluent->shape) - 1), args);
}

static Term case_term(Subsystem *subsystem, const Transition *step, const Fluent *fluent,
                      const FluentCase *fluent_case, const Term *formals) {
  TermStore *terms = subsystem->logic->terms;
  Term applies = TERM_TRUE;
  for (size_t i = 0; i < fluent_case->tests.count; i++) {
    FluentTest test = fluent_case->tests.items[i];
    Term holds = NO_TERM;
    if (test.feature == NO_FEATURE) {
      holds = term_apply(terms, fluent_symbol(subsystem, fluent, test.position), formals);
    } else {
      FeatureTerm feature = feature_term(subsystem, step, test.feature);
      holds = term_substitute(terms, feature.formula, &feature.var, &formals[test.position], 1);
    }
    applies = term_and(terms, applies, test.holds ? holds : term_not(terms, holds));
  }
  return applies;
}

static Term fluent_update(Subsystem *subsystem, const Transition *step, const Fluent *fluent,
                          size_t stage) {
  if (!step->action)
    return TERM_FALSE;
  TermStore *terms = subsystem->logic->terms;
  SymbolId id = fluent_symbol(subsystem, fluent, stage);
  const Term *formals = symbol_get(terms, id)->formals;
  Term value = term_apply(terms, id, formals);
  for (size_t i = 0; i < fluent->cases.count; i++) {
    const FluentCase *fluent_case = &fluent->cases.items[i];
    if (fluent_case->stage == stage && fluent_case->action == index_of(subsystem, step))
      value = term_ite(terms, case_term(subsystem, step, fluent, fluent_case, formals),
                       fluent_case->value ? TERM_TRUE : TERM_FALSE, value);
  }
  return value;
}

// "So many distinct members have it", with the number that a quorum has on this instance.
static Term quorum_term(Subsystem *subsystem, const Instance *instance, const Relation *relation,
                        const Term *others) {
  TermStore *terms = subsystem->logic->terms;
  size_t counted = (size_t)relation->value;
  size_t kind = fluent_parameter_kind(subsystem->alphabet, &relation->fluent->shape, counted);
  Term args[MAX_FLUENT_ARITY] = {0};
  for (size_t i = 0; i < relation_arity(relation); i++)
    args[i + (i >= counted)] = others[i];
  size_t size = quorums_size(subsystem->work, subsystem->alphabet, kind, instance);
  Term members[MOST_QUORUM_MEMBERS];
  Term all = size ? TERM_TRUE : TERM_FALSE;
  for (size_t i = 0; i < size; i++) {
    args[counted] = members[i] = term_fresh_var(terms, kind_sort(subsystem, kind));
    all = term_and(terms, all, fluent_term(subsystem, relation->fluent, args));
    for (size_t k = 0; k < i; k++)
      all = term_and(terms, all, term_not(terms, term_eq(terms, members[k], members[i])));
  }
  for (size_t i = size; i-- > 0;)
    all = term_exists(terms, members[i], all);
  return all;
}

static Term range_term(Subsystem *subsystem, size_t kind, Term value) {
  const ArgumentKind *known = &subsystem->alphabet->kinds.items[kind];
  Term in_range = NO_TERM;
  OpenName name = logic_variable(subsystem->logic, binder_new(subsystem->work->arena, known->name),
                                 known->type, &in_range);
  return term_substitute(subsystem->logic->terms, in_range, &name.var, &value, 1);
}

static Term relation_term(Subsystem *subsystem, const Instance *instance, const Relation *relation,
                          const Term *args) {
  TermStore *terms = subsystem->logic->terms;
  switch (relation->kind) {
  case RELATION_FLUENT: return fluent_term(subsystem, relation->fluent, args);
  case RELATION_QUORUM: return quorum_term(subsystem, instance, relation, args);
  case RELATION_EQUAL: return term_eq(terms, args[0], args[1]);
  case RELATION_IN_RANGE: return range_term(subsystem, relation->argument_kind, args[0]);
  case RELATION_LESS: return term_lt(terms, args[0], args[1]);
  default:
    return term_eq(
        terms, args[0],
        term_literal(terms, kind_sort(subsystem, relation->argument_kind), relation->value));
  }
}

static Term rule_term(Subsystem *subsystem, const Instance *instance, const Rule *rule) {
  TermStore *terms = subsystem->logic->terms;
  Term vars[MAX_SLOTS] = {0};
  SlotSet slots = clause_slots(&rule->clause);
  for (SlotSet rest = slots; rest; rest &= rest - 1)
    vars[slot_first(rest)] =
        term_fresh_var(terms, kind_sort(subsystem, slot_kind(slot_first(rest))));
  Term formula = TERM_FALSE;
  for (size_t i = 0; i < rule->clause.count; i++) {
    const Literal *literal = &rule->clause.literals[i];
    Term args[MAX_ARITY] = {0};
    for (size_t k = 0; k < literal->atom.arity; k++)
      args[k] = vars[literal->atom.args[k]];
    Term atom = relation_term(subsystem, instance, &rule->relations[i], args);
    formula = term_or(terms, formula, literal->is_negated ? term_not(terms, atom) : atom);
  }
  for (SlotSet rest = slots; rest; rest &= rest - 1)
    formula = term_forall(terms, vars[slot_first(rest)], formula);
  return formula;
}

static Term goal_term(Subsystem *subsystem, const Instance *instance, const Goal *goal) {
  if (goal->rule)
    return rule_term(subsystem, instance, goal->rule);
  Truth truth;
  bool is_lowered =
      lower_formula(subsystem->logic, goal->formula.expr, subsystem->work->diagnostics, &truth);
  return is_lowered ? truth.possibly : TERM_TRUE;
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
      updates[fluent_symbol(subsystem, fluent, stage)] =
          fluent_update(subsystem, step, fluent, stage);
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
      vec_push(arena, &logic->state, fluent_symbol(subsystem, extension->fluents.items[i], stage));
  logic->init = extend_step(arena, subsystem, &plain->init, extension);
  for (size_t a = 0; a < plain->actions.count; a++) {
    size_t index = index_of(subsystem, &plain->actions.items[a]);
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
  size_t index = index_of(subsystem, step);
  const AlphabetAction *entry = &subsystem->alphabet->actions.items[index];
  Wire chosen = cell_equals(&machine->choice, (int64_t)action);
  add_probe(machine->arena, probes, chosen, traces->actions[index].occurs);
  for (size_t i = 0; i < entry->feature_count; i++) {
    FeatureTerm feature = feature_term(subsystem, step, i);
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
    extents[kind] = universe_extent(machine->universe, kind_sort(subsystem, kind));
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
    *assumed = term_and(terms, *assumed, rule_term(subsystem, instance, rule));
  }
  for (size_t i = 0; i < trial->goals.count; i++) {
    if (trial->goals.items[i].rule)
      rule_fluents(scratch, trial->goals.items[i].rule, &extension.fluents);
    extension.watched = set_union(scratch, extension.watched, trial->goals.items[i].actions);
    goal = term_and(terms, goal, goal_term(subsystem, instance, &trial->goals.items[i]));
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

// FALSE if the test cannot be lowered.
static Term agreement_term(Subsystem *subsystem, const Fluent *fluent, const Binder *key,
                           const Expr *test) {
  TermStore *terms = subsystem->logic->terms;
  size_t arity = fluent->shape.arity;
  OpenName name = {0};
  Term in_domain = TERM_TRUE;
  if (arity) {
    size_t kind = fluent_parameter_kind(subsystem->alphabet, &fluent->shape, 0);
    name = logic_variable(subsystem->logic, key, subsystem->alphabet->kinds.items[kind].type,
                          &in_domain);
  }
  Truth truth;
  if (!lower_open_formula(subsystem->logic, test, &(OpenNameList){&name, arity, 1},
                          &(Diagnostics){.arena = subsystem->work->arena}, &truth))
    return TERM_FALSE;
  Term value = fluent_term(subsystem, fluent, &name.var);
  Term agrees = term_implies(terms, in_domain,
                             term_ite(terms, value, truth.surely, term_not(terms, truth.possibly)));
  return arity ? term_forall(terms, name.var, agrees) : agrees;
}

bool subsystem_tracks(Subsystem *subsystem, Bounds bounds, const Fluent *fluent, const Binder *key,
                      const Expr *test) {
  Term agrees = agreement_term(subsystem, fluent, key, test);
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
