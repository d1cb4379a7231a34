// The evaluator against the circuit and the SMT encoding. A state is handed over as a formula.
#include "base/random.h"
#include "random/trial.h"
#include "search/aig/range.h"
#include "search/mc/path.h"

enum {
  MOST_CASES = 20000, // of an axiom that goes into a circuit
  WALK_LENGTH = 5,
  WINDOW = 6,
  LARGEST_VALUE = 3, // the circuit is compared only well within its window
  MOST_SUCCESSORS = 10,
  STEPS_COMPARED = 4, // from each state
  NODE_COUNT = 3
};

// The constants of every random spec, by their index.
enum {
  NODE,
  FIRST_NODE,
  NIL = FIRST_NODE + NODE_COUNT,
  NUMBER,
  QUORUM
};

typedef struct {
  const Trial *trial;
  Arena *arena;
  LogicSystem *logic;
  Evaluator *evaluator, *total; // the second has a say where the first cannot evaluate
  Machine *machine;             // NULL if it is too large
  Sat *sat;
  const Diagnostics *failures; // the evaluators'
  Term instance;               // what the constants are
  bool is_exact;               // the lowering has just the evaluator's steps
  Random random;
} Walk;

static const Expr *constant_at(const Walk *walk, size_t index) {
  return expr_constant(walk->arena, walk->trial->proved.model->constants.items[index]);
}

static const Expr *spelt(const Walk *walk, const Datum *datum) {
  if (datum->kind == DATUM_MODEL_VALUE)
    return constant_at(walk, datum->name[0] == 'N' ? NIL : FIRST_NODE + datum->name[1] - '1');
  if (datum->kind < DATUM_SET)
    return expr_datum(walk->arena, datum);
  bool is_set = datum->kind == DATUM_SET, is_record = !is_set && !datum_is_sequence(datum);
  ExprList parts = {0};
  for (size_t i = 0; i < datum->count; i++) {
    if (is_set || is_record)
      vec_push(walk->arena, &parts, spelt(walk, datum->items[i]));
    if (!is_set)
      vec_push(walk->arena, &parts, spelt(walk, datum->values[i]));
  }
  ExprKind kind = is_record ? EXPR_RECORD : EXPR_TUPLE;
  return expr_new(walk->arena, is_set ? EXPR_SET : kind, parts.items, parts.count);
}

static void add_has_value(const Walk *walk, const Expr *expr, const Datum *value,
                          ExprList *conjuncts) {
  Arena *arena = walk->arena;
  if (value->kind != DATUM_FUNCTION || datum_is_sequence(value) || datum_is_record(value)) {
    vec_push(arena, conjuncts, expr_binary(arena, EXPR_EQ, expr, spelt(walk, value)));
    return;
  }
  add_has_value(walk, expr_unary(arena, EXPR_DOMAIN, expr),
                datum_set(arena, value->items, value->count), conjuncts);
  for (size_t i = 0; i < value->count; i++)
    add_has_value(walk, expr_binary(arena, EXPR_APPLY, expr, spelt(walk, value->items[i])),
                  value->values[i], conjuncts);
}

// One by one, since a variable that is left out must not take the others' values with it.
static Term lowered(Walk *walk, const ExprList *conjuncts) {
  Term all = TERM_TRUE;
  for (size_t i = 0; i < conjuncts->count; i++) {
    Truth truth = {TERM_FALSE, TERM_TRUE};
    Diagnostics ignored = {.arena = walk->arena};
    walk->is_exact &= lower_formula(walk->logic, conjuncts->items[i], &ignored, &truth);
    all = ignored.errors.count ? all : term_and(walk->logic->terms, all, truth.possibly);
  }
  return all;
}

static Term is_state(Walk *walk, const DatumList *state) {
  ExprList conjuncts = {0};
  for (size_t i = 0; i < state->count; i++)
    add_has_value(walk, expr_variable(walk->arena, walk->logic->system->variables.items[i]),
                  state->items[i], &conjuncts);
  return lowered(walk, &conjuncts);
}

static Term is_configured(Walk *walk) {
  const DatumList *values = &walk->trial->scope->configured->values;
  ExprList conjuncts = {0};
  for (size_t i = 0; i < values->count; i++)
    add_has_value(walk, constant_at(walk, i), values->items[i], &conjuncts);
  for (size_t i = 0; i < values->items[NODE]->count; i++)
    for (size_t j = 0; j < i; j++)
      vec_push(walk->arena, &conjuncts,
               expr_binary(walk->arena, EXPR_NE, constant_at(walk, FIRST_NODE + i),
                           constant_at(walk, FIRST_NODE + j)));
  return lowered(walk, &conjuncts);
}

static bool is_small(const Datum *datum) {
  bool small = datum->kind != DATUM_INTEGER || llabs(datum->number) <= LARGEST_VALUE;
  for (size_t i = 0; datum->kind >= DATUM_SET && i < datum->count; i++)
    small &= is_small(datum->items[i]) && (datum->kind == DATUM_SET || is_small(datum->values[i]));
  return small;
}

static const Datum *as_tuple(const Walk *walk, const DatumList *state) {
  return datum_tuple(walk->arena, state->items, state->count);
}

static const char *state_text(const Walk *walk, const DatumList *state) {
  return state ? datum_text(walk->arena, as_tuple(walk, state)) : "Init";
}

static void disagree(const Walk *walk, const char *fault, const DatumList *state,
                     const char *more) {
  trial_fail(walk->trial, fault,
             arena_printf(walk->arena, "from %s: %s", state_text(walk, state), more));
}

// A disagreement is a valid query, and those are quick, so a little work is enough.
static SmtAnswer follows(const Walk *walk, Term premise, Term goal) {
  SmtQuery query = {.goal = goal};
  vec_append(walk->arena, &query.facts, &walk->logic->axioms);
  vec_append(walk->arena, &query.facts, &walk->logic->assumptions);
  vec_push(walk->arena, &query.facts, walk->instance);
  vec_push(walk->arena, &query.facts, premise);
  return smt_prove(walk->trial->induction->prover->smt, &query, SMT_EFFORT_GLIMPSE, NULL);
}

// After a step that is flagged as undefined, the state may be none that the symbols can hold.
static bool is_shown(const Walk *walk, Term state, Term goal) {
  return goal != TERM_FALSE && follows(walk, state, goal) == SMT_VALID &&
         follows(walk, state, TERM_FALSE) != SMT_VALID;
}

static bool can_be(const Walk *walk, Wire first, Wire second) {
  return sat_solve(walk->sat, (Wire[]){first, second}, 2, 0) == SAT_SATISFIABLE;
}

// The circuit claims nothing about a state from which it may leave its range.
static bool is_out_of_range(const Walk *walk, Wire state, Wire leaves_range) {
  bool is_out = can_be(walk, state, leaves_range);
  walk->trial->finding->tallies[TALLY_OUT_OF_RANGE] += is_out;
  return is_out;
}

// A state of the walk, or the moment before Init.
typedef struct {
  const DatumList *state;
  Term term;
  Wire wire; // WIRE_FALSE if the circuit is left out here
  // That the encoding lacks a step from here, or gives a formula another value. One meaning of the
  // spec refutes all of these at once, so one query serves.
  Term doubt;
} Place;

static Place place_of(Walk *walk, const DatumList *state) {
  Place place = {state, TERM_TRUE, walk->machine ? WIRE_TRUE : WIRE_FALSE, TERM_FALSE};
  if (!state)
    return place;
  place.term = term_and(walk->logic->terms, walk->logic->shape, is_state(walk, state));
  place.wire = WIRE_FALSE;
  if (!walk->machine || !is_small(as_tuple(walk, state)))
    return place;
  Wire wire = circuit_and(walk->machine->circuit, walk->machine->valid,
                          machine_formula(walk->machine, place.term));
  if (!can_be(walk, wire, WIRE_TRUE))
    return place;
  place.wire = wire;
  DatumList decoded = decode_state(walk->arena, walk->machine->universe,
                                   model_reader(walk->arena, walk->machine->grounder, walk->sat));
  if (walk->is_exact && datum_compare(as_tuple(walk, &decoded), as_tuple(walk, state)) != 0)
    disagree(walk, "the circuit decodes another state", state, state_text(walk, &decoded));
  return place;
}

static void compare_invariant(const Walk *walk, Place *place, size_t index) {
  const Formula *invariant = &walk->trial->model->invariants.items[index];
  const Datum *value = evaluate_in_state(walk->evaluator, invariant->expr,
                                         &walk->trial->model->system->variables, place->state);
  bool is_exact = walk->is_exact && value;
  const Model *total = walk->trial->total;
  if (!value)
    value = evaluate_in_state(walk->total, total->invariants.items[index].expr,
                              &total->system->variables, place->state);
  if (!value)
    return;
  walk->trial->finding->tallies[TALLY_FORMULAS]++;
  Truth truth = walk->trial->induction->lemmas.items[index].truth;
  Term agrees = value->number ? truth.possibly : term_not(walk->logic->terms, truth.surely);
  place->doubt = term_or(walk->logic->terms, place->doubt, term_not(walk->logic->terms, agrees));
  if (place->wire == WIRE_FALSE)
    return;
  Wire wire = machine_formula(walk->machine, agrees);
  bool differs =
      is_exact ? can_be(walk, place->wire, wire_not(wire)) : !can_be(walk, place->wire, wire);
  if (differs && !is_out_of_range(walk, place->wire, range_left_by_formula(walk->machine, agrees)))
    disagree(walk, "the circuit gives a formula another value", place->state, invariant->name);
}

static const Transition *transition_of(const Walk *walk, const TraceStep *step) {
  const System *system = walk->logic->system;
  return step->action ? &walk->logic->actions
                             .items[system_action(system, step->action) - system->actions.items]
                      : &walk->logic->init;
}

static GroundStep *ground_step_of(const Walk *walk, const Transition *step) {
  return step->action ? &walk->machine->actions[step - walk->logic->actions.items]
                      : &walk->machine->init;
}

static Term after(const Walk *walk, const Transition *step, Term formula) {
  return term_expand(walk->logic->terms, formula, step->updates, step->update_count);
}

static Term with_fresh_inputs(const Walk *walk, const Transition *step, Term formula) {
  TermStore *terms = walk->logic->terms;
  size_t count = symbol_count(terms);
  Term *renamed = NEW_ARRAY(walk->arena, Term, count);
  for (size_t i = 0; i < step->inputs.count; i++) {
    const Symbol *input = symbol_get(terms, step->inputs.items[i]);
    SymbolId fresh = symbol_add(terms, input->name, SYMBOL_INPUT, input->argument_sorts,
                                input->arity, input->result);
    renamed[step->inputs.items[i]] = term_apply(terms, fresh, input->formals);
  }
  return term_expand(terms, formula, renamed, count);
}

// That the circuit may not have the inputs with which the step arrives there.
static Wire may_miss_inputs(const Walk *walk, const Transition *step, const Place *to) {
  Machine *machine = walk->machine;
  for (size_t i = 0; i < step->inputs.count; i++)
    if (universe_may_lack_sets(machine->universe,
                               symbol_get(walk->logic->terms, step->inputs.items[i])->result))
      return WIRE_TRUE;
  return circuit_or(machine->circuit, range_left_by_step(machine, ground_step_of(walk, step)),
                    range_left_by_formula(machine, after(walk, step, to->term)));
}

// The evaluator's step must be one of the lowering's, unless that is flagged as undefined.
static void compare_step(const Walk *walk, Place *from, const TraceStep *taken, const Place *to,
                         bool asks_smt) {
  TermStore *terms = walk->logic->terms;
  const Transition *step = transition_of(walk, taken);
  size_t *tallies = walk->trial->finding->tallies;
  Term arrives = term_and(terms, step->guard, after(walk, step, to->term));
  tallies[TALLY_SMT_STEPS] += asks_smt;
  Term lacks = term_and(terms, step->defined, term_not(terms, arrives));
  if (asks_smt)
    from->doubt = term_or(terms, from->doubt, with_fresh_inputs(walk, step, lacks));
  if (from->wire == WIRE_FALSE || to->wire == WIRE_FALSE)
    return;
  tallies[TALLY_CIRCUIT_STEPS]++;
  GroundStep *ground = ground_step_of(walk, step);
  Wire takes = circuit_and(walk->machine->circuit, ground->enabled,
                           machine_after(walk->machine, ground, to->wire));
  if (!can_be(walk, from->wire, takes) && !can_be(walk, from->wire, wire_not(ground->defined)) &&
      !is_out_of_range(walk, from->wire, may_miss_inputs(walk, step, to)))
    disagree(walk, "the circuit lacks a step", from->state, state_text(walk, to->state));
}

// Each step of the circuit must be one of the evaluator's.
static void compare_successors(Walk *walk, const Place *from, const Transition *step,
                               const StepList *steps) {
  Term expected = TERM_FALSE;
  for (size_t i = 0; i < steps->count; i++)
    if (transition_of(walk, &steps->items[i]) == step)
      expected = term_or(walk->logic->terms, expected, is_state(walk, &steps->items[i].state));
  if (!walk->is_exact || from->wire == WIRE_FALSE)
    return;
  Machine *machine = walk->machine;
  GroundStep *ground = ground_step_of(walk, step);
  Wire strays = machine_after(machine, ground, wire_not(machine_formula(machine, expected)));
  if (can_be(walk, from->wire, circuit_and(machine->circuit, ground->enabled, strays)) &&
      sat_value(walk->sat, ground->defined) &&
      !is_out_of_range(walk, from->wire, range_left_by_step(machine, ground)))
    disagree(walk, "the circuit has a step too many", from->state,
             step->action ? step->action->name : "Init");
}

static StepList successors(Walk *walk, const Place *place) {
  const LogicSystem *logic = walk->logic;
  StepList steps = {0};
  bool is_evaluated =
      evaluate_steps(walk->evaluator, walk->trial->model->system, place->state, &steps);
  if (place->state)
    trial_compare_actions(walk->trial, walk->evaluator, place->state, is_evaluated ? &steps : NULL,
                          is_evaluated ? NULL : vec_last(&walk->failures->errors).message);
  if (!is_evaluated) {
    steps.count = 0;
    evaluate_steps(walk->total, walk->trial->total->system, place->state, &steps);
    return steps;
  }
  size_t count = place->state ? logic->actions.count : 1;
  for (size_t a = 0; steps.count <= MOST_SUCCESSORS && a < count; a++)
    compare_successors(walk, place, place->state ? &logic->actions.items[a] : &logic->init, &steps);
  return steps;
}

static void settle_doubt(const Walk *walk, const Place *place) {
  if (is_shown(walk, place->term, place->doubt))
    disagree(walk, "UNSOUND: SMT lacks a step, or gives a formula another value", place->state, "");
}

// It goes on from a step that changes the state, if one of those that it compares does.
static void follow_behaviour(Walk *walk) {
  Place place = place_of(walk, NULL);
  for (size_t depth = 0; depth < WALK_LENGTH && !walk->trial->finding->fault[0]; depth++) {
    StepList steps = successors(walk, &place);
    Place onward = place;
    for (size_t i = 0; i < steps.count && i < STEPS_COMPARED; i++) {
      size_t at = steps.count > STEPS_COMPARED ? random_below(&walk->random, steps.count) : i;
      Place next = place_of(walk, &steps.items[at].state);
      bool moves_on = !onward.state ||
                      (onward.state == place.state &&
                       datum_compare(as_tuple(walk, place.state), as_tuple(walk, next.state)) != 0);
      compare_step(walk, &place, &steps.items[at], &next, moves_on || !walk->machine);
      for (size_t j = 0; j < CANDIDATE_COUNT; j++)
        compare_invariant(walk, &next, j);
      onward = moves_on ? next : onward;
    }
    settle_doubt(walk, &place);
    if (onward.state == place.state)
      return;
    place = onward;
  }
  settle_doubt(walk, &place);
}

static bool is_quick_to_ground(const Universe *universe, const LogicSystem *logic) {
  for (size_t i = 0; i < logic->axioms.count; i++)
    if (universe_case_count(universe, logic->axioms.items[i]) > MOST_CASES)
      return false;
  return true;
}

void trial_compare_steps(const Trial *trial) {
  Work quiet = work_fork(&trial->work);
  Walk walk = {trial,
               trial->work.arena,
               .logic = trial->induction->logic,
               .evaluator = evaluator_new(&quiet, trial->model, &(EvalOptions){.window = WINDOW}),
               .total = evaluator_new(&quiet, trial->total, &(EvalOptions){.window = WINDOW}),
               .failures = quiet.diagnostics};
  walk.is_exact = !trial->is_open && !walk.logic->approximation;
  walk.instance = is_configured(&walk);
  const Universe *universe = universe_new(walk.arena, walk.logic, trial->scope->configured, WINDOW);
  if (universe && trial->suits_circuit && is_quick_to_ground(universe, walk.logic))
    walk.machine = machine_new(walk.arena, walk.logic, universe, TERM_TRUE, NULL);
  walk.sat = walk.machine ? sat_new(walk.machine->circuit, NULL) : NULL;
  follow_behaviour(&walk);
  if (walk.sat)
    sat_free(walk.sat);
  arena_free(quiet.arena);
}
