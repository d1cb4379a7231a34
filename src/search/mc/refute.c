// A claim grounded on ever larger instances, and each answer confirmed by the evaluator.
#include "search/mc/refute.h"

#include "kernel/eval/eval.h"
#include "search/aig/range.h"
#include "search/finite/small_instances.h"
#include "search/mc/path.h"

enum {
  LARGEST_SIZE = 5,
  QUICK_INSTANCES = 10,
  MOST_INSTANCES = 40,
  CONFLICT_LIMIT = 5000,
  QUICK_WORK = 100 * 1000, // for one claim, in the units of sat_work
  MOST_WORK = 2000 * 1000,
  EVALUATION_MARGIN = 2
};

static const int64_t WINDOWS[] = {2, 4, 8};

// An instance with a window, grounded on first need.
typedef struct {
  const Instance *instance;
  int64_t window;
  bool is_grounded;
  Machine *machine; // NULL if it is too large
  Sat *sat;
} World;

struct Refuter {
  const Induction *induction;
  const Work *work;
  VEC(World) worlds;
  size_t quick_count;
};

Refuter *refuter_new(const Induction *induction) {
  Refuter *refuter = NEW(induction->prover->work.arena, Refuter);
  refuter->induction = induction;
  refuter->work = &induction->prover->work;
  return refuter;
}

static void list_worlds(Refuter *refuter) {
  const Work *work = refuter->work;
  const Scope *scope = refuter->induction->prover->scope;
  InstanceList instances = scope_instances(work, scope, LARGEST_SIZE, MOST_INSTANCES);
  bool has_integers = typing_class_count(refuter->induction->logic->typing) > 0;
  for (size_t w = 0; w < (has_integers ? COUNT_OF(WINDOWS) : 1); w++) {
    for (size_t i = 0; i < instances.count && (!w || i < QUICK_INSTANCES); i++)
      vec_push(work->arena, &refuter->worlds,
               (World){.instance = instances.items[i], .window = WINDOWS[w]});
    vec_push(work->arena, &refuter->worlds,
             (World){.instance = scope->configured, .window = WINDOWS[w]});
  }
  refuter->quick_count = instances.count < QUICK_INSTANCES ? instances.count : QUICK_INSTANCES;
}

static void release_sat(void *sat) {
  sat_free(sat);
}

static void ground_world(const Refuter *refuter, World *world) {
  const Work *work = refuter->work;
  LogicSystem *logic = refuter->induction->logic;
  world->is_grounded = true;
  const Universe *universe = universe_new(work->arena, logic, world->instance, world->window);
  if (universe)
    world->machine = machine_new(work->arena, logic, universe, TERM_TRUE, work->budget);
  if (!world->machine)
    return;
  world->sat = sat_new(world->machine->circuit, work->budget);
  arena_defer(work->arena, release_sat, world->sat);
}

static GroundStep *step_of(Machine *machine, Claim claim) {
  if (claim.step == &machine->logic->init)
    return &machine->init;
  return claim.step ? &machine->actions[claim.step - machine->logic->actions.items] : NULL;
}

static bool starts_in_state(const Refuter *refuter, Claim claim) {
  return claim.step != &refuter->induction->logic->init;
}

static WireList wires_before(const Refuter *refuter, Machine *machine, Claim claim,
                             const IndexList *from) {
  Arena *arena = refuter->work->arena;
  const Induction *induction = refuter->induction;
  WireList wires = {0};
  if (!starts_in_state(refuter, claim))
    return wires;
  vec_push(arena, &wires, machine->valid);
  if (claim.kind != CLAIM_IMPLIED)
    vec_push(arena, &wires, machine_formula(machine, induction->assumed.term));
  for (size_t i = 0; i < from->count; i++)
    vec_push(arena, &wires,
             machine_formula(machine, induction->lemmas.items[from->items[i]].truth.possibly));
  return wires;
}

// The step is taken, and the claim fails.
static Wire failure(const Refuter *refuter, Machine *machine, Claim claim) {
  const Induction *induction = refuter->induction;
  Circuit *circuit = machine->circuit;
  GroundStep *step = step_of(machine, claim);
  if (claim.kind == CLAIM_DEFINED) {
    Wire fails = wire_not(machine_formula(machine, induction_definedness(induction, claim.step)));
    for (size_t i = 0; i < step->inputs.count; i++)
      fails = circuit_and(circuit, fails, cell_is_valid(circuit, &step->inputs.items[i]));
    return fails;
  }
  if (claim.kind == CLAIM_ALLOWED) {
    Wire meets = machine_formula(machine, induction->step_formulas.items[claim.lemma].surely);
    return circuit_and(circuit, circuit_and(circuit, step->enabled, step->defined),
                       wire_not(meets));
  }
  Term goal = claim.kind == CLAIM_SHAPE ? induction->logic->shape
                                        : induction->lemmas.items[claim.lemma].truth.surely;
  Wire fails = wire_not(machine_formula(machine, goal));
  if (!step)
    return fails;
  if (claim.kind == CLAIM_LEMMA)
    fails = circuit_and(circuit, fails, machine_formula(machine, induction->assumed.term));
  // After an undefined step the next state means nothing; that is a claim of its own.
  Wire is_taken =
      circuit_and(circuit, claim.kind == CLAIM_LEMMA ? step->enabled : step->guard, step->defined);
  if (claim.kind == CLAIM_SHAPE)
    is_taken = circuit_and(
        circuit, is_taken,
        wire_not(machine_formula(machine, induction_excused(induction, claim.step, TERM_FALSE))));
  return circuit_and(circuit, is_taken, machine_after(machine, step, fails));
}

// Gives as many cells as it can their plainest value, so that the states show only what matters.
// It ends with a model, unless the budget ends.
static bool simplify(Arena *arena, const World *world, WireList *wires) {
  const CellList *cells = &world->machine->cells;
  bool has_model = true;
  for (size_t i = 0; i < cells->count; i++) {
    Extent extent = cells->items[i].extent;
    Wire plain = cell_equals(&cells->items[i], extent.low < 0 && extent.high >= 0 ? 0 : extent.low);
    vec_push(arena, wires, plain);
    if (has_model && sat_value(world->sat, plain))
      continue;
    has_model =
        sat_solve(world->sat, wires->items, wires->count, CONFLICT_LIMIT) == SAT_SATISFIABLE;
    wires->count -= !has_model;
  }
  return has_model || sat_solve(world->sat, wires->items, wires->count, 0) == SAT_SATISFIABLE;
}

static const Trace *read_trace(const Refuter *refuter, const World *world, Claim claim) {
  Arena *arena = refuter->work->arena;
  Machine *machine = world->machine;
  const GroundStep *step = step_of(machine, claim);
  Path path = {0};
  if (starts_in_state(refuter, claim))
    vec_push(arena, &path, (PathStep){0, machine_read_state(arena, machine, world->sat, NULL)});
  if (step && claim.kind != CLAIM_DEFINED) {
    size_t action = path.count ? (size_t)(step - machine->actions) : 0;
    vec_push(arena, &path,
             (PathStep){action, machine_read_state(arena, machine, world->sat, step)});
  }
  return path.count ? path_trace(arena, machine, &path) : NULL;
}

static bool evaluates_to(Evaluator *evaluator, const Expr *formula, const Trace *trace, size_t step,
                         bool value) {
  const Datum *result =
      evaluate_in_state(evaluator, formula, &trace->variables, &trace->steps.items[step].state);
  return result && result->kind == DATUM_BOOLEAN && result->number == value;
}

static bool same_state(const DatumList *left, const DatumList *right) {
  for (size_t i = 0; i < left->count; i++)
    if (datum_compare(left->items[i], right->items[i]) != 0)
      return false;
  return true;
}

static bool is_real_step(Evaluator *evaluator, const System *system, const Trace *trace) {
  const DatumList *before = trace->steps.count > 1 ? &trace->steps.items[0].state : NULL;
  StepList steps = {0};
  evaluate_steps(evaluator, system, before, &steps);
  for (size_t i = 0; i < steps.count; i++)
    if (same_state(&steps.items[i].state, &vec_last(&trace->steps).state))
      return true;
  return false;
}

static bool is_step_in_doubt(const Refuter *refuter, const World *world, Claim claim) {
  if (refuter->induction->logic->approximation)
    return true;
  if (claim.kind == CLAIM_DEFINED) // its trace ends before the step
    return false;
  return sat_value(world->sat, range_left_by_step(world->machine, step_of(world->machine, claim)));
}

// Finite bounds can make a formula over all integers false, and the lowering may allow more steps
// than the spec. The evaluator, with a wider window, sees through both.
static bool is_spurious(const Refuter *refuter, const World *world, Claim claim,
                        const IndexList *from, const Trace *trace) {
  const Induction *induction = refuter->induction;
  Work attempt = work_fork(refuter->work);
  EvalOptions options = {world->instance, world->window + EVALUATION_MARGIN};
  Evaluator *evaluator = evaluator_new(&attempt, induction->prover->scope->model, &options);
  bool is_false = !evaluator;
  for (size_t i = 0; !is_false && starts_in_state(refuter, claim) && i < from->count; i++)
    is_false =
        evaluates_to(evaluator, induction->lemmas.items[from->items[i]].expr, trace, 0, false);
  if (!is_false && (claim.kind == CLAIM_LEMMA || claim.kind == CLAIM_IMPLIED))
    is_false = evaluates_to(evaluator, induction->lemmas.items[claim.lemma].expr, trace,
                            trace->steps.count - 1, true);
  if (!is_false && claim.step && is_step_in_doubt(refuter, world, claim))
    is_false = !is_real_step(evaluator, induction->logic->system, trace);
  arena_free(attempt.arena);
  return is_false;
}

static const Trace *refute_in(const Refuter *refuter, World *world, Claim claim,
                              const IndexList *from) {
  Arena *arena = refuter->work->arena;
  if (!world->is_grounded)
    ground_world(refuter, world);
  if (!world->machine)
    return NULL;
  WireList wires = wires_before(refuter, world->machine, claim, from);
  vec_push(arena, &wires, failure(refuter, world->machine, claim));
  if (grounder_gave_up(world->machine->grounder) ||
      sat_solve(world->sat, wires.items, wires.count, CONFLICT_LIMIT) != SAT_SATISFIABLE ||
      !simplify(arena, world, &wires))
    return NULL;
  const Trace *trace = read_trace(refuter, world, claim);
  return trace && !is_spurious(refuter, world, claim, from, trace) ? trace : NULL;
}

static uint64_t work_in(const World *world) {
  return world->machine ? sat_work(world->sat) + world->machine->circuit->gates.count : 0;
}

const Trace *refute(Refuter *refuter, Claim claim, const IndexList *from, bool is_quick) {
  if (!refuter->worlds.count)
    list_worlds(refuter);
  size_t count = is_quick ? refuter->quick_count : refuter->worlds.count;
  uint64_t work = 0, limit = is_quick ? QUICK_WORK : MOST_WORK;
  const Trace *trace = NULL;
  for (size_t i = 0; !trace && i < count && work < limit && !budget_spent(refuter->work->budget);
       i++) {
    World *world = &refuter->worlds.items[i];
    uint64_t before = work_in(world);
    trace = refute_in(refuter, world, claim, from);
    work += work_in(world) - before;
  }
  return trace;
}
