// A group is lowered once. Each trial adds the fluents that it needs to a copy, as terms.
#include "search/bridge/subsystem.h"

#include "search/mc/bmc.h"
#include "search/mc/walk.h"

enum {
  RECORDED_ROUNDS = 8,
  SHORTEST_RECORDING = 31,
  STEPS_AN_ACTION = 8,
  LONGEST_RECORDING = 95,
  WIDEST_EXTENT = 200,
  SAMPLES_AN_EFFORT = 30000,
  ROUNDS_AN_EFFORT = 24,
  WALK_PATIENCE = 4,
  CONFLICTS_AN_EFFORT = 500,
  BMC_WORK_AN_EFFORT = 30000,
  DEEPEST_SEARCH = 20,
  WORK_A_GATE = 1, // of building a machine and what runs on it
};

Group *group_new(const Work *work, Meter *meter, const Alphabet *alphabet,
                 const Composition *observing, ComponentSet components) {
  IndexList members = {0};
  for (size_t i = 0; i < observing->components.count; i++)
    if (set_has(components, i))
      vec_push(work->arena, &members, i);
  IndexList fluents = {0};
  for (size_t i = 0; i < observing->plan->fluents.count; i++)
    if (variable_list_has(&observing->original.system->variables,
                          observing->plan->fluents.items[i].variable))
      vec_push(work->arena, &fluents, i);
  const System *system =
      composition_join(work->arena, observing, observing->whole.name, &members, &fluents);
  Group *group = NEW(work->arena, Group);
  group->work = work;
  group->meter = meter;
  group->alphabet = alphabet;
  group->components = components;
  group->letters = alphabet_of(alphabet, components);
  group->symbol_of_fluent.arena = work->arena;
  group->logic = lower_system(work, alphabet->typing, system);
  if (!group->logic)
    return NULL;
  group->undefined = symbol_add(group->logic->terms, "undefined", SYMBOL_STATE, NULL, 0, SORT_BOOL);
  return group;
}

static size_t letter_of(const Group *group, const Transition *step) {
  return alphabet_find(group->alphabet, step->action->name);
}

LetterSet group_changers(const Group *group) {
  LetterSet changers = 0;
  for (size_t a = 0; a < group->logic->actions.count; a++) {
    const Transition *step = &group->logic->actions.items[a];
    for (size_t symbol = 0; symbol < step->update_count; symbol++)
      if (step->updates[symbol] != NO_TERM)
        changers |= set_of(letter_of(group, step));
  }
  return changers;
}

bool group_is_handed(const Group *group, size_t letter, size_t param) {
  const char *name = group->alphabet->letters.items[letter].action->name;
  return !system_action(group->logic->system, name)->params.items[param].domain;
}

// Terms

static SortId kind_sort(const Group *group, size_t kind) {
  return logic_sort(group->logic, group->alphabet->kinds.items[kind].type);
}

// A feature that cannot be lowered never matches here. Inference then refuses any rule that uses
// it.
static FeatureTerm feature_term(Group *group, const Transition *step, size_t index) {
  size_t letter = letter_of(group, step);
  FeatureTerm *known = &group->features[letter][index];
  if (known->var != NO_TERM)
    return *known;
  Arena *arena = group->work->arena;
  const Feature *feature = &group->alphabet->letters.items[letter].features[index];
  Term in_domain = NO_TERM;
  OpenName name = logic_variable(group->logic, binder_new(arena, feature->name),
                                 group->alphabet->kinds.items[feature->kind].type, &in_domain);
  const Expr *argument = expr_bound(arena, step->action->params.items[feature->param].binder);
  const Expr *formula = feature_formula(arena, feature, argument, expr_bound(arena, name.binder));
  Truth truth;
  bool is_lowered =
      lower_open_step_formula(group->logic, step, formula, &(OpenNameList){&name, 1, 1},
                              &(Diagnostics){.arena = arena}, &truth);
  *known = (FeatureTerm){name.var, is_lowered ? truth.surely : TERM_FALSE};
  return *known;
}

static SymbolId fluent_symbol(Group *group, const Fluent *fluent) {
  uint64_t symbol = 0;
  if (table_get(&group->symbol_of_fluent, fluent->number, &symbol))
    return (SymbolId)symbol;
  SortId sorts[MAX_FLUENT_ARITY];
  for (size_t i = 0; i < fluent->shape.arity; i++)
    sorts[i] = kind_sort(group, fluent_parameter_kind(group->alphabet, &fluent->shape, i));
  symbol = symbol_add(group->logic->terms, "fluent", SYMBOL_STATE, sorts, fluent->shape.arity,
                      SORT_BOOL);
  table_set(&group->symbol_of_fluent, fluent->number, symbol);
  return (SymbolId)symbol;
}

static Term trigger_term(Group *group, const Transition *step, const Trigger *trigger,
                         const Symbol *symbol) {
  TermStore *terms = group->logic->terms;
  if (trigger->letter != letter_of(group, step))
    return TERM_FALSE;
  Term matches = TERM_TRUE;
  for (size_t i = 0; i < symbol->arity; i++) {
    if (trigger->features[i] == NO_FEATURE)
      continue;
    FeatureTerm feature = feature_term(group, step, trigger->features[i]);
    matches =
        term_and(terms, matches,
                 term_substitute(terms, feature.formula, &feature.var, &symbol->formals[i], 1));
  }
  return matches;
}

static Term fluent_update(Group *group, const Transition *step, const Fluent *fluent) {
  if (!step->action)
    return TERM_FALSE;
  TermStore *terms = group->logic->terms;
  SymbolId id = fluent_symbol(group, fluent);
  const Symbol *symbol = symbol_get(terms, id);
  const FluentShape *shape = &fluent->shape;
  Term before = term_apply(terms, id, symbol->formals);
  Term is_reset = TERM_FALSE;
  for (size_t i = 0; i < shape->reset_count; i++)
    is_reset = term_or(terms, is_reset, trigger_term(group, step, &shape->resets[i], symbol));
  return term_ite(
      terms, trigger_term(group, step, &shape->set, symbol),
      shape->effect == EFFECT_SINCE ? TERM_TRUE : term_not(terms, before),
      term_ite(terms, is_reset, shape->effect == EFFECT_PENDING ? TERM_TRUE : TERM_FALSE, before));
}

static Term range_term(Group *group, size_t kind, Term value) {
  const ArgumentKind *known = &group->alphabet->kinds.items[kind];
  Term in_range = NO_TERM;
  OpenName name = logic_variable(group->logic, binder_new(group->work->arena, known->name),
                                 known->type, &in_range);
  return term_substitute(group->logic->terms, in_range, &name.var, &value, 1);
}

static Term relation_term(Group *group, const Relation *relation, const Term *args) {
  TermStore *terms = group->logic->terms;
  switch (relation->kind) {
  case RELATION_FLUENT: return term_apply(terms, fluent_symbol(group, relation->fluent), args);
  case RELATION_EQUAL: return term_eq(terms, args[0], args[1]);
  case RELATION_IN_RANGE: return range_term(group, relation->argument_kind, args[0]);
  case RELATION_LESS: return term_lt(terms, args[0], args[1]);
  default:
    return term_eq(terms, args[0],
                   term_literal(terms, kind_sort(group, relation->argument_kind), relation->value));
  }
}

static Term rule_term(Group *group, const Rule *rule) {
  TermStore *terms = group->logic->terms;
  Term vars[MAX_SLOTS] = {0};
  SlotSet slots = clause_slots(&rule->clause);
  for (SlotSet rest = slots; rest; rest &= rest - 1)
    vars[slot_first(rest)] = term_fresh_var(terms, kind_sort(group, slot_kind(slot_first(rest))));
  Term formula = TERM_FALSE;
  for (size_t i = 0; i < rule->clause.count; i++) {
    const Literal *literal = &rule->clause.literals[i];
    Term args[MAX_ARITY] = {0};
    for (size_t k = 0; k < literal->atom.arity; k++)
      args[k] = vars[literal->atom.args[k]];
    Term atom = relation_term(group, &rule->relations[i], args);
    formula = term_or(terms, formula, literal->is_negated ? term_not(terms, atom) : atom);
  }
  for (SlotSet rest = slots; rest; rest &= rest - 1)
    formula = term_forall(terms, vars[slot_first(rest)], formula);
  return formula;
}

static Term goal_term(Group *group, const Goal *goal) {
  if (goal->rule)
    return rule_term(group, goal->rule);
  Truth truth;
  bool is_lowered =
      lower_formula(group->logic, goal->formula.expr, group->work->diagnostics, &truth);
  return is_lowered ? truth.possibly : TERM_TRUE;
}

// Machines

static Transition with_fluents(Arena *arena, Group *group, const Transition *step,
                               const FluentList *fluents) {
  Transition extended = *step;
  extended.update_count = symbol_count(group->logic->terms);
  Term *updates = NEW_ARRAY(arena, Term, extended.update_count);
  for (size_t symbol = 0; symbol < step->update_count; symbol++)
    updates[symbol] = step->updates[symbol];
  for (size_t i = 0; i < fluents->count; i++)
    updates[fluent_symbol(group, fluents->items[i])] =
        fluent_update(group, step, fluents->items[i]);
  updates[group->undefined] = term_not(group->logic->terms, step->defined);
  extended.updates = updates;
  return extended;
}

// It leaves out the actions that the group only observes, but for `watched`.
static Machine *group_machine(Arena *arena, Group *group, Bounds bounds, const FluentList *fluents,
                              LetterSet watched, Term assumption) {
  LogicSystem *logic = NEW(arena, LogicSystem);
  LogicSystem *plain = group->logic;
  vec_append(arena, &logic->state, &plain->state);
  vec_push(arena, &logic->state, group->undefined);
  for (size_t i = 0; i < fluents->count; i++)
    vec_push(arena, &logic->state, fluent_symbol(group, fluents->items[i]));
  logic->init = with_fluents(arena, group, &plain->init, fluents);
  for (size_t a = 0; a < plain->actions.count; a++)
    if (set_has(group->letters | watched, letter_of(group, &plain->actions.items[a])))
      vec_push(arena, &logic->actions,
               with_fluents(arena, group, &plain->actions.items[a], fluents));
  logic->terms = plain->terms;
  logic->system = plain->system;
  logic->shape = plain->shape;
  logic->assumptions = plain->assumptions;
  logic->axioms = plain->axioms;
  const Universe *universe = universe_new(arena, plain, bounds.instance, bounds.window);
  return universe ? machine_new(arena, logic, universe, assumption, group->work->budget) : NULL;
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

static void probe_action(Probes *probes, Group *group, Machine *machine, size_t action,
                         Tape *tape) {
  const Transition *step = machine->actions[action].transition;
  size_t index = letter_of(group, step);
  const Letter *letter = &group->alphabet->letters.items[index];
  Wire chosen = cell_equals(&machine->choice, (int64_t)action);
  add_probe(machine->arena, probes, chosen, tape->occurs[index]);
  for (size_t i = 0; i < letter->feature_count; i++) {
    FeatureTerm feature = feature_term(group, step, i);
    Extent extent = tape->extents[letter->features[i].kind];
    for (int64_t value = extent.low; value <= extent.high; value++) {
      Wire has =
          ground_formula(machine->grounder, feature.formula, (Bindings){&feature.var, &value, 1});
      add_probe(machine->arena, probes, circuit_and(machine->circuit, chosen, has),
                tape->has[index][i] + (size_t)(value - extent.low) * tape->words);
    }
  }
}

static bool record_runs(Group *group, Machine *machine) {
  const Work *work = group->work;
  Extent extents[MAX_KINDS] = {0};
  for (size_t kind = 0; kind < group->alphabet->kinds.count; kind++) {
    extents[kind] = universe_extent(machine->universe, kind_sort(group, kind));
    if (extent_size(extents[kind]) > WIDEST_EXTENT)
      return false;
  }
  size_t length = STEPS_AN_ACTION * machine->action_count;
  length = length < SHORTEST_RECORDING ? SHORTEST_RECORDING : length;
  length = length > LONGEST_RECORDING ? LONGEST_RECORDING : length;
  Walker *walker = walker_new(machine, samples_new(machine), work->seed, vector_unit_best());
  for (size_t round = 0; round < RECORDED_ROUNDS; round++) {
    Tape *tape = tape_new(work, group->alphabet, universe_instance(machine->universe), extents,
                          LANE_WORDS, length);
    Probes probes = {0};
    for (size_t action = 0; action < machine->action_count; action++)
      probe_action(&probes, group, machine, action, tape);
    walker_observe(walker, probes.wires.items, probes.wires.count, length, probes.columns.items);
    vec_push(work->arena, &group->runs, tape);
  }
  return true;
}

bool group_record(Group *group, Bounds bounds) {
  if (group->runs.count)
    return true;
  Arena *scratch = arena_new();
  Machine *machine = group_machine(scratch, group, bounds, &(FluentList){0}, 0, TERM_TRUE);
  bool is_recorded = machine && record_runs(group, machine);
  arena_free(scratch);
  return is_recorded;
}

// Refuting

// A path of fewer than `depth_limit` steps, and the shortest unless some depth was too hard.
static bool search_bounded(Meter *meter, Machine *machine, Wire bad, size_t depth_limit,
                           size_t effort, Path *path) {
  Bmc *bmc = bmc_new(machine);
  BmcResult result = {.answer = SAT_UNKNOWN};
  for (size_t depth = 0; depth < depth_limit && result.answer != SAT_SATISFIABLE &&
                         bmc_work(bmc) < effort * BMC_WORK_AN_EFFORT;
       depth++)
    result = bmc_search(machine->arena, bmc,
                        (BmcQuery){bad, depth, depth, effort * CONFLICTS_AN_EFFORT});
  meter_charge_work(meter, bmc_work(bmc));
  if (result.answer == SAT_SATISFIABLE)
    *path = result.path;
  return result.answer == SAT_SATISFIABLE;
}

static bool search_path(const Group *group, Machine *machine, Wire bad, size_t effort, Path *path) {
  Samples *samples = samples_new(machine);
  Walker *walker = walker_new(machine, samples, group->work->seed, vector_unit_best());
  WalkResult walked = {.found = samples_first_where(samples, bad, 0)};
  if (walked.found == NO_SAMPLE)
    walked = walker_run(walker, &(WalkRequest){.sample_limit = effort * SAMPLES_AN_EFFORT,
                                               .rounds = effort * ROUNDS_AN_EFFORT,
                                               .patience = WALK_PATIENCE,
                                               .target = bad});
  meter_charge_work(group->meter, walked.work + WORK_A_GATE * machine->circuit->gates.count);
  if (walked.found == NO_SAMPLE)
    return !walked.is_saturated &&
           search_bounded(group->meter, machine, bad, DEEPEST_SEARCH, effort, path);
  *path = samples_path(machine->arena, samples, walked.found);
  search_bounded(group->meter, machine, bad, path->count - 1, effort, path);
  return true;
}

const Trace *group_refute(Group *group, const Trial *trial) {
  Arena *scratch = arena_new();
  TermStore *terms = group->logic->terms;
  FluentList fluents = {0};
  LetterSet watched = 0;
  Term assumption = TERM_TRUE;
  Term goal = trial->must_be_defined ? term_not(terms, term_apply(terms, group->undefined, NULL))
                                     : TERM_TRUE;
  for (size_t i = 0; i < trial->assumed.count; i++) {
    rule_fluents(scratch, trial->assumed.items[i], &fluents);
    watched |= rule_letters(trial->assumed.items[i]);
    assumption = term_and(terms, assumption, rule_term(group, trial->assumed.items[i]));
  }
  for (size_t i = 0; i < trial->goals.count; i++) {
    if (trial->goals.items[i].rule)
      rule_fluents(scratch, trial->goals.items[i].rule, &fluents);
    watched |= trial->goals.items[i].letters;
    goal = term_and(terms, goal, goal_term(group, &trial->goals.items[i]));
  }
  Machine *machine = group_machine(scratch, group, trial->bounds, &fluents, watched, assumption);
  const Trace *trace = NULL;
  Path path = {0};
  if (machine &&
      search_path(group, machine, wire_not(machine_formula(machine, goal)), trial->effort, &path))
    trace = path_trace(group->work->arena, machine, &path);
  arena_free(scratch);
  return trace;
}

// FALSE if the test cannot be lowered.
static Term agreement_term(Group *group, const Fluent *fluent, const Binder *key,
                           const Expr *test) {
  TermStore *terms = group->logic->terms;
  size_t arity = fluent->shape.arity;
  OpenName name = {0};
  Term in_domain = TERM_TRUE;
  if (arity) {
    size_t kind = fluent_parameter_kind(group->alphabet, &fluent->shape, 0);
    name = logic_variable(group->logic, key, group->alphabet->kinds.items[kind].type, &in_domain);
  }
  Truth truth;
  if (!lower_open_formula(group->logic, test, &(OpenNameList){&name, arity, 1},
                          &(Diagnostics){.arena = group->work->arena}, &truth))
    return TERM_FALSE;
  Term value = term_apply(terms, fluent_symbol(group, fluent), &name.var);
  Term agrees = term_implies(terms, in_domain,
                             term_ite(terms, value, truth.surely, term_not(terms, truth.possibly)));
  return arity ? term_forall(terms, name.var, agrees) : agrees;
}

bool group_mirrors(Group *group, Bounds bounds, const Fluent *fluent, const Binder *key,
                   const Expr *test) {
  Term agrees = agreement_term(group, fluent, key, test);
  if (agrees == TERM_FALSE)
    return false;
  Arena *scratch = arena_new();
  Machine *machine =
      group_machine(scratch, group, bounds, &(FluentList){&fluent, 1, 1}, 0, TERM_TRUE);
  bool mirrors = machine && !search_path(group, machine, wire_not(machine_formula(machine, agrees)),
                                         1, &(Path){0});
  arena_free(scratch);
  return mirrors;
}
