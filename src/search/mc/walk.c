// Each step evaluates the guards of all ground actions, picks one for each walk, and applies it.
#include "search/mc/walk.h"

#include "base/random.h"
#include "search/mc/ground_actions.h"

enum {
  DEFAULT_LENGTH = 32,
  DEFAULT_PATIENCE = 2,
  WEIGHT_LEVELS = 4, // an action's weight in a walk is 2 to the minus 0..WEIGHT_LEVELS
  WEIGHTED_PASSES = 3,
  RANDOM_START_ROUNDS = 4,
  SOLVED_START_LIMIT = 128,
  START_CONFLICT_LIMIT = 2000,
  START_HINTS = 6,
  GATES_A_MICROSECOND = 400,
  STATES_A_MICROSECOND = 12,
};

typedef struct {
  GroundActionList ground;
  size_t first_root;          // of its ground actions' guards
  IndexList order;            // of its ground actions; shuffled as it is used
  Lanes light[WEIGHT_LEVELS]; // the walks in which each of these halves its weight
  Lanes enabled, chosen;      // in this step
} WeightedAction;

struct Walker {
  Machine *machine;
  Samples *samples;
  VectorUnit unit;
  Random random;
  IndexList initial; // samples
  Table is_initial;
  WeightedAction *actions; // beside the machine's
  IndexList order;         // of the actions
  bool *taken;
  Simulation *guards; // of all ground actions
  Simulation *step;   // the next bits, then whether the step is taken
  Lanes *inputs;      // of the circuit, from node 1 on
  Lanes *state;       // whole words of bits, for transposing
  uint64_t *rows;
  size_t at[LANE_COUNT]; // the sample that each walk stands on
  uint64_t work;
};

static void release(void *resource) {
  Walker *walker = resource;
  simulation_free(walker->guards);
  simulation_free(walker->step);
}

// Random choices

static Lanes coin(Walker *walker) {
  Lanes lanes;
  for (size_t w = 0; w < LANE_WORDS; w++)
    lanes.words[w] = random_word(&walker->random);
  return lanes;
}

// The item at a position of a random order, for positions that are asked for in turn.
static size_t shuffled(Walker *walker, IndexList *order, size_t position) {
  size_t other = position + random_below(&walker->random, order->count - position);
  size_t item = order->items[other];
  order->items[other] = order->items[position];
  order->items[position] = item;
  return item;
}

static IndexList numbers_below(Arena *arena, size_t count) {
  IndexList numbers = {0};
  for (size_t i = 0; i < count; i++)
    vec_push(arena, &numbers, i);
  return numbers;
}

static Lanes *cell_lanes(Walker *walker, const Cell *cell) {
  return &walker->inputs[wire_node(cell->first) - 1];
}

// Deals each of the walks to one of `count` bits.
static void deal(Walker *walker, Lanes walks, Lanes *bits, size_t count) {
  if (count == 1) {
    *bits = walks;
    return;
  }
  size_t half = (count + random_below(&walker->random, 2)) / 2;
  Lanes lower = lanes_and(walks, coin(walker));
  deal(walker, lower, bits, half);
  deal(walker, lanes_without(walks, lower), bits + half, count - half);
}

// A quarter of the walks get sparse bits and a quarter dense ones, for small and large sets.
static void randomise(Walker *walker, const CellList *cells, Wire from) {
  Lanes skewed = coin(walker);
  Lanes sparse = lanes_and(skewed, coin(walker));
  Lanes dense = lanes_without(skewed, sparse);
  for (size_t i = 0; i < cells->count; i++) {
    const Cell *cell = &cells->items[i];
    if (cell->first < from || cell->width == 0)
      continue;
    if (cell->width > 1) {
      deal(walker, lanes_all(), cell_lanes(walker, cell), cell->width);
      continue;
    }
    Lanes pushed = lanes_or(coin(walker), coin(walker));
    *cell_lanes(walker, cell) =
        lanes_or(lanes_without(coin(walker), lanes_and(sparse, pushed)), lanes_and(dense, pushed));
  }
}

static void set_cell(Walker *walker, const Cell *cell, int64_t value, Lanes walks) {
  Lanes *bits = cell_lanes(walker, cell);
  for (size_t bit = 0; bit < cell->width; bit++)
    bits[bit] = cell_bit_is_set(cell, bit, value) ? lanes_or(bits[bit], walks)
                                                  : lanes_without(bits[bit], walks);
}

// Steps

static Simulation *step_simulation(const Walker *walker, const GroundStep *step) {
  const Machine *machine = walker->machine;
  WireList roots = {0};
  for (size_t bit = 0; bit < machine->bit_count; bit++)
    vec_push(NULL, &roots, step->next[bit]);
  vec_push(NULL, &roots, step->enabled);
  Simulation *simulation = simulation_new(machine->circuit, roots.items, roots.count, walker->unit);
  vec_free(&roots);
  return simulation;
}

static void run(Walker *walker, Simulation *simulation) {
  simulation_load(simulation, walker->inputs, walker->machine->input_count);
  simulation_run(simulation);
  walker->work += 1 + simulation_gate_count(simulation) / GATES_A_MICROSECOND;
}

// Runs a step's simulation, and returns the walks that take it. `changed` gets those whose state it
// changes.
static Lanes apply(Walker *walker, Simulation *step, Lanes *changed) {
  const Machine *machine = walker->machine;
  run(walker, step);
  Lanes taken = simulation_root(step, machine->bit_count);
  *changed = (Lanes){0};
  for (size_t bit = 0; bit < machine->bit_count; bit++) {
    Lanes next = simulation_root(step, bit);
    for (size_t w = 0; w < LANE_WORDS; w++) {
      uint64_t flips = (next.words[w] ^ walker->inputs[bit].words[w]) & taken.words[w];
      walker->inputs[bit].words[w] ^= flips;
      changed->words[w] |= flips;
    }
    walker->state[bit] = walker->inputs[bit];
  }
  lanes_to_rows(walker->state, walker->rows, machine->state_words);
  return taken;
}

static void record(Walker *walker, Lanes walks, size_t action) {
  size_t count = 0;
  for (size_t lane = lanes_next(&walks, 0); lane < LANE_COUNT;
       lane = lanes_next(&walks, lane + 1)) {
    State state = &walker->rows[lane * walker->machine->state_words];
    walker->at[lane] = samples_add(walker->samples, state, walker->at[lane], action);
    count++;
  }
  walker->work += count / STATES_A_MICROSECOND;
}

static Lanes weight_coin(Walker *walker, const WeightedAction *action) {
  Lanes heads = coin(walker);
  for (size_t level = 0; level < WEIGHT_LEVELS; level++)
    heads = lanes_without(heads, lanes_and(action->light[level], coin(walker)));
  return heads;
}

static void choose_actions(Walker *walker) {
  Lanes open = lanes_all();
  for (size_t pass = 0; pass <= WEIGHTED_PASSES; pass++)
    for (size_t i = 0; i < walker->order.count; i++) {
      WeightedAction *action = &walker->actions[shuffled(walker, &walker->order, i)];
      Lanes picked = lanes_and(open, action->enabled);
      if (pass < WEIGHTED_PASSES && lanes_any(picked))
        picked = lanes_and(picked, weight_coin(walker, action));
      action->chosen = lanes_or(action->chosen, picked);
      open = lanes_without(open, picked);
    }
}

// All walks try the ground actions in one order, so the first pass skips some to let them differ.
static void choose_ground_actions(Walker *walker, WeightedAction *action) {
  Lanes open = action->chosen;
  for (size_t pass = 0; pass < 2; pass++)
    for (size_t i = 0; i < action->order.count && lanes_any(open); i++) {
      size_t index = shuffled(walker, &action->order, i);
      Lanes picked = lanes_and(open, simulation_root(walker->guards, action->first_root + index));
      if (!lanes_any(picked))
        continue;
      if (pass == 0)
        picked = lanes_and(picked, lanes_and(coin(walker), coin(walker)));
      for (const Setting *set = action->ground.items[index].settings; set; set = set->rest)
        set_cell(walker, set->cell, set->value, picked);
      open = lanes_without(open, picked);
    }
}

static void choose_inputs(Walker *walker) {
  Machine *machine = walker->machine;
  randomise(walker, &machine->any.inputs, 0);
  run(walker, walker->guards);
  for (size_t a = 0; a < machine->action_count; a++) {
    WeightedAction *action = &walker->actions[a];
    action->enabled = action->chosen = (Lanes){0};
    for (size_t i = 0; i < action->ground.count; i++)
      action->enabled =
          lanes_or(action->enabled, simulation_root(walker->guards, action->first_root + i));
    walker->work += 1 + action->ground.count / 64;
  }
  choose_actions(walker);
  for (size_t a = 0; a < machine->action_count; a++) {
    choose_ground_actions(walker, &walker->actions[a]);
    set_cell(walker, &machine->choice, (int64_t)a, walker->actions[a].chosen);
  }
}

// False if no walk could take a step.
static bool take_step(Walker *walker) {
  choose_inputs(walker);
  Lanes changed;
  Lanes taken = apply(walker, walker->step, &changed);
  for (size_t a = 0; a < walker->machine->action_count; a++) {
    Lanes chosen = lanes_and(taken, walker->actions[a].chosen);
    walker->taken[a] |= lanes_any(chosen);
    record(walker, lanes_and(chosen, changed), a);
  }
  return lanes_any(taken);
}

// Initial states

static void add_start(Walker *walker, State state) {
  size_t sample = samples_add(walker->samples, state, NO_SAMPLE, 0);
  uint64_t unused = 0;
  if (table_get(&walker->is_initial, sample, &unused))
    return;
  table_set(&walker->is_initial, sample, 0);
  vec_push(walker->machine->arena, &walker->initial, sample);
}

static void add_random_starts(Walker *walker) {
  Machine *machine = walker->machine;
  Simulation *init = step_simulation(walker, &machine->init);
  for (size_t round = 0; round < RANDOM_START_ROUNDS; round++) {
    randomise(walker, &machine->cells, machine_bit(machine->first_frozen_bit));
    randomise(walker, &machine->init.inputs, 0);
    Lanes changed;
    Lanes taken = apply(walker, init, &changed);
    size_t before = walker->initial.count;
    for (size_t lane = lanes_next(&taken, 0); lane < LANE_COUNT;
         lane = lanes_next(&taken, lane + 1))
      add_start(walker, &walker->rows[lane * machine->state_words]);
    if (walker->initial.count == before)
      break;
  }
  simulation_free(init);
}

static void exclude_start(Walker *walker, Sat *sat, size_t sample) {
  WireList differs = {0};
  machine_fix_state(NULL, walker->machine, samples_state(walker->samples, sample),
                    &walker->machine->init, &differs);
  for (size_t i = 0; i < differs.count; i++)
    differs.items[i] = wire_not(differs.items[i]);
  sat_add_clause(sat, differs.items, differs.count);
  vec_free(&differs);
}

// Random values for a few bits keep the solver from giving near copies.
static bool solve_start(Walker *walker, Sat *sat) {
  const Machine *machine = walker->machine;
  Wire hints[START_HINTS] = {0};
  size_t count = machine->bit_count && walker->initial.count ? START_HINTS : 0;
  for (size_t i = 0; i < count; i++)
    hints[i] = machine->init.next[random_below(&walker->random, machine->bit_count)] ^
               (Wire)random_below(&walker->random, 2);
  for (;; count /= 2) {
    size_t limit = walker->initial.count ? START_CONFLICT_LIMIT : 0;
    if (sat_solve(sat, hints, count, limit) == SAT_SATISFIABLE)
      return true;
    if (count == 0)
      return false;
  }
}

static void add_solved_starts(Walker *walker) {
  Machine *machine = walker->machine;
  Sat *sat = sat_new(machine->circuit, machine->budget);
  sat_assert(sat, machine->init.enabled);
  for (size_t excluded = 0; walker->initial.count < SOLVED_START_LIMIT;) {
    for (; excluded < walker->initial.count; excluded++)
      exclude_start(walker, sat, walker->initial.items[excluded]);
    if (!solve_start(walker, sat))
      break;
    add_start(walker, machine_read_state(machine->arena, machine, sat, &machine->init));
  }
  walker->work += sat_work(sat);
  sat_free(sat);
}

// Walks

static void prepare_actions(Walker *walker) {
  Machine *machine = walker->machine;
  WireList guards = {0};
  for (size_t a = 0; a < machine->action_count; a++) {
    WeightedAction *action = &walker->actions[a];
    action->ground = ground_actions_of(machine, &machine->actions[a]);
    action->order = numbers_below(machine->arena, action->ground.count);
    action->first_root = guards.count;
    for (size_t i = 0; i < action->ground.count; i++)
      vec_push(NULL, &guards, action->ground.items[i].guard);
  }
  walker->guards = simulation_new(machine->circuit, guards.items, guards.count, walker->unit);
  vec_free(&guards);
}

Walker *walker_new(Machine *machine, Samples *samples, uint64_t seed, VectorUnit unit) {
  Arena *arena = machine->arena;
  Walker *walker = NEW(arena, Walker);
  *walker = (Walker){.machine = machine,
                     .samples = samples,
                     .unit = unit,
                     .random = {seed},
                     .is_initial = {.arena = arena},
                     .actions = NEW_ARRAY(arena, WeightedAction, machine->action_count),
                     .order = numbers_below(arena, machine->action_count),
                     .taken = NEW_ARRAY(arena, bool, machine->action_count),
                     .inputs = NEW_ARRAY(arena, Lanes, machine->input_count + 1),
                     .state = NEW_ARRAY(arena, Lanes, 64 * machine->state_words),
                     .rows = NEW_ARRAY(arena, uint64_t, LANE_COUNT * machine->state_words)};
  arena_defer(arena, release, walker);
  prepare_actions(walker);
  walker->step = step_simulation(walker, &machine->any);
  add_random_starts(walker);
  bool has_choice = machine->init.inputs.count || machine->first_frozen_bit < machine->bit_count;
  if (has_choice && walker->initial.count < SOLVED_START_LIMIT)
    add_solved_starts(walker);
  return walker;
}

// Half of the walks start afresh. The others go on from a sample, more likely a late one.
static size_t pick_start(Walker *walker, const IndexList *starts, size_t lane) {
  Random *random = &walker->random;
  if (starts->count)
    return starts->items[random_below(random, starts->count)];
  if (lane % 2 == 0 && walker->initial.count)
    return walker->initial.items[random_below(random, walker->initial.count)];
  size_t count = samples_count(walker->samples);
  return count - 1 - random_below(random, lane % 4 == 1 ? count : 1 + random_below(random, count));
}

static void start_walks(Walker *walker, const IndexList *starts) {
  const Machine *machine = walker->machine;
  State rows[LANE_COUNT];
  for (size_t lane = 0; lane < LANE_COUNT; lane++) {
    walker->at[lane] = pick_start(walker, starts, lane);
    rows[lane] = samples_state(walker->samples, walker->at[lane]);
  }
  lanes_from_rows(walker->state, rows, machine->state_words);
  for (size_t bit = 0; bit < machine->bit_count; bit++)
    walker->inputs[bit] = walker->state[bit];
  for (size_t a = 0; a < machine->action_count; a++) {
    Lanes light = lanes_or(coin(walker), coin(walker));
    for (size_t level = 0; level < WEIGHT_LEVELS; level++) {
      walker->actions[a].light[level] = light;
      light = lanes_and(light, lanes_or(coin(walker), coin(walker)));
    }
  }
}

static bool has_room(const Walker *walker, const WalkRequest *request) {
  return samples_count(walker->samples) < request->sample_limit &&
         !budget_spent(walker->machine->budget);
}

static void walk_round(Walker *walker, const WalkRequest *request) {
  start_walks(walker, &request->starts);
  size_t length = request->length ? request->length : DEFAULT_LENGTH;
  for (size_t step = 0; step < length && has_room(walker, request); step++)
    if (!take_step(walker))
      break;
}

WalkResult walker_run(Walker *walker, const WalkRequest *request) {
  WalkResult result = {.found = NO_SAMPLE, .is_saturated = samples_count(walker->samples) == 0};
  size_t patience = request->patience ? request->patience : DEFAULT_PATIENCE;
  size_t idle = 0;
  for (size_t round = 0; !request->rounds || round < request->rounds; round++) {
    if (result.is_saturated || result.found != NO_SAMPLE || !has_room(walker, request))
      break;
    size_t before = samples_count(walker->samples);
    walk_round(walker, request);
    idle = samples_count(walker->samples) == before ? idle + 1 : 0;
    result.is_saturated = idle >= patience;
    if (request->target != WIRE_FALSE && idle == 0)
      result.found = samples_first_where(walker->samples, request->target, before);
  }
  result.work = walker->work;
  walker->work = 0;
  return result;
}

void walker_observe(Walker *walker, const Wire *wires, size_t count, size_t length,
                    Lanes *const *values) {
  if (!walker->initial.count)
    return;
  Simulation *observer = simulation_new(walker->machine->circuit, wires, count, walker->unit);
  start_walks(walker, &walker->initial);
  for (size_t step = 0; step < length && !budget_spent(walker->machine->budget); step++) {
    choose_inputs(walker);
    run(walker, observer);
    Lanes changed;
    Lanes taken = apply(walker, walker->step, &changed);
    for (size_t i = 0; i < count; i++)
      values[i][step] = lanes_and(taken, simulation_root(observer, i));
  }
  simulation_free(observer);
}

const bool *walker_actions_taken(const Walker *walker) {
  return walker->taken;
}
