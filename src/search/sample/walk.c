// Random walks from kept states. Each walk has its own weights for the actions, and leaves some out
// (swarm testing: Groce and others, ISSTA 2012).
#include <math.h>

#include "base/parameters.h"
#include "search/sample/sampler_parts.h"

enum {
  MOST_SUCCESSORS = 2000,
  LEAST_PATIENCE = 12,
  GUESSES = 8,
  LONGEST_WALK = 32,
  TICKS_OF_A_SUCCESSOR = 6,
  TICKS_OF_A_STEP = 40,
  MICROSECONDS_OF_A_STEP = 5, // of a common one
  EPOCH_MICROSECONDS = 1500000,
  HEAVIEST_VALUE = 2000,
  MOST_BOOST = 32,
  LEAST_LIMIT = 1,
  FAR_PHASES = 6,
  FAR_WEIGHT = 4096,
};

typedef struct {
  Sampler *sampler;
  const Expr *formula, *kept_false;
  unsigned *limits;         // by variable, on the magnitude of its integers
  unsigned *weights, *left; // by action: for this walk, and those not yet tried for this step
  Value *state, *chosen;
  Profile *profiles, *profiles_before;
  uint64_t habit, loyalty; // a byte of rotation, and how often it is used, in 256
  bool is_greedy;          // it takes one of the heaviest successors
  size_t heaviest;         // so far
  size_t anchor;           // the latest kept state on this walk
  Turn turns[LONGEST_WALK];
  size_t turn_count; // since the anchor
  uint32_t emitted, eligible, chosen_number;
  size_t patience;
} Walker;

// Of the subsets that a step may take, a random one is seldom the whole.
static bool is_heavy_enough(Walker *walker, const Value *successor) {
  if (!walker->is_greedy)
    return true;
  size_t weight = 0;
  for (size_t i = 0; i < walker->sampler->width; i++)
    weight += value_weight(successor[i]);
  if (!walker->eligible || weight > walker->heaviest) {
    walker->eligible = 0;
    walker->heaviest = weight;
  }
  return weight == walker->heaviest;
}

static bool consider_successor(Engine *engine, void *context) {
  (void)engine;
  Walker *walker = context;
  Sampler *sampler = walker->sampler;
  const Value *successor = sampler->epoch.stepper->successor;
  size_t size = sampler->width * sizeof(Value);
  sampler->spent += TICKS_OF_A_SUCCESSOR;
  if (memcmp(successor, walker->state, size) != 0 && is_heavy_enough(walker, successor) &&
      random_below(&sampler->random, ++walker->eligible) == 0) {
    memcpy(walker->chosen, successor, size);
    walker->chosen_number = walker->emitted;
    sampler->epoch.stepper->is_satisfied = true;
  }
  return ++walker->emitted == (walker->eligible ? MOST_SUCCESSORS : walker->patience);
}

static bool is_within_bounds(const Walker *walker) {
  Sampler *sampler = walker->sampler;
  for (size_t i = 0; i < sampler->width; i++) {
    Value value = walker->chosen[i];
    if (value == walker->state[i])
      continue;
    if (value_weight(value) > HEAVIEST_VALUE &&
        value_weight(value) > 2 * value_weight(sampler_state(sampler, 0)[i]))
      return false;
    if (novelty_digest(sampler->novelty, value).magnitude > walker->limits[i])
      return false;
  }
  return true;
}

// A walk that keeps to one node, round and value gets further than one that scatters its steps.
static uint64_t next_rotation(Walker *walker) {
  Random *random = &walker->sampler->random;
  uint64_t rotation = random_word(random), draws = random_word(random);
  for (size_t i = 0; i < 64; i += 8)
    if ((draws >> i & UINT8_MAX) < walker->loyalty)
      rotation = (rotation & ~((uint64_t)UINT8_MAX << i)) | walker->habit << i;
  return rotation;
}

// An action may change nothing for thousands of arguments. It is followed only about twice as far
// as has ever been of use.
static bool choose_successor(Walker *walker, size_t action) {
  Sampler *sampler = walker->sampler;
  ActionRecord *record = &sampler->records[action];
  walker->emitted = walker->eligible = 0;
  walker->patience = LEAST_PATIENCE + record->patience;
  sampler->epoch.stepper->rotation = next_rotation(walker);
  sampler_expand(sampler, walker->state, action, consider_successor, walker);
  sampler->actions_taken[action] |= walker->emitted > 0;
  if (walker->eligible && 2 * (size_t)walker->chosen_number > record->patience)
    record->patience = 2 * (size_t)walker->chosen_number;
  return walker->eligible > 0;
}

// What a component is handed, it must guess, and the assumption refuses most guesses.
static bool choose_admitted(Walker *walker, size_t action) {
  Sampler *sampler = walker->sampler;
  for (size_t left = sampler->demands.count ? GUESSES : 1; left--;) {
    if (!choose_successor(walker, action))
      return false;
    if (is_within_bounds(walker) &&
        sampler_admits_step(sampler, walker->state, action, walker->chosen))
      return true;
  }
  return false;
}

static bool try_action(Walker *walker, size_t action) {
  Sampler *sampler = walker->sampler;
  if (!choose_admitted(walker, action) ||
      (walker->kept_false && sampler_may_hold(sampler, walker->kept_false, walker->chosen)))
    return false;
  memcpy(walker->state, walker->chosen, sampler->width * sizeof(Value));
  sampler->records[action].steps++;
  walker->turns[walker->turn_count++] =
      (Turn){(uint32_t)action, walker->chosen_number, sampler->epoch.stepper->rotation};
  return true;
}

static bool take_step(Walker *walker) {
  Sampler *sampler = walker->sampler;
  size_t total = 0;
  for (size_t i = 0; i < sampler->request.system->actions.count; i++)
    total += walker->left[i] = walker->weights[i];
  while (total) {
    size_t action = 0;
    for (size_t lot = random_below(&sampler->random, total); lot >= walker->left[action]; action++)
      lot -= walker->left[action];
    if (try_action(walker, action))
      return true;
    total -= walker->left[action];
    walker->left[action] = 0;
  }
  return false;
}

static void profile_state(Walker *walker, bool is_first) {
  Profile *before = walker->profiles;
  walker->profiles = walker->profiles_before;
  walker->profiles_before = before;
  for (size_t i = 0; i < walker->sampler->width; i++)
    walker->profiles[i] = !is_first && before[i].value == walker->state[i]
                              ? before[i]
                              : novelty_profile(walker->sampler->novelty, walker->state[i]);
}

static size_t keep_state(Walker *walker) {
  Sampler *sampler = walker->sampler;
  const Turn *turns =
      arena_copy(sampler->work.arena, walker->turns, walker->turn_count * sizeof(Turn));
  walker->anchor =
      sampler_keep(sampler, walker->state, (Lineage){walker->anchor, turns, walker->turn_count});
  walker->turn_count = 0;
  return walker->anchor;
}

// An action that is seldom enabled is tried first, since it stands for progress.
static void choose_weights(Walker *walker) {
  static const unsigned WEIGHTS[] = {1, 1, 16, 16, 16, 64, 64, 256};
  Sampler *sampler = walker->sampler;
  size_t count = sampler->request.system->actions.count;
  for (size_t i = 0; i < count; i++) {
    double share = (double)(sampler->records[i].steps * count + 1) / (double)(sampler->steps + 1);
    double boost = share * share * MOST_BOOST > 1 ? 1 / (share * share) : MOST_BOOST;
    walker->weights[i] =
        WEIGHTS[random_below(&sampler->random, COUNT_OF(WEIGHTS))] * (unsigned)(1 + 4 * boost);
    if (share > 0.5 && random_below(&sampler->random, 2))
      walker->weights[i] = 1;
  }
}

// Counters that run away leave nothing for the nodes to agree on, so most walks hold them back. A
// function that the window has cut says nothing of the integers past it.
static void choose_limits(Walker *walker) {
  static const unsigned SLACKS[] = {0, 0, 1, 1, 1, 1, 2, 4};
  Sampler *sampler = walker->sampler;
  unsigned slack = SLACKS[random_below(&sampler->random, COUNT_OF(SLACKS))], largest = 0;
  for (size_t i = 0; i < sampler->width; i++)
    largest = walker->profiles[i].whole.magnitude > largest ? walker->profiles[i].whole.magnitude
                                                            : largest;
  // A component that is handed its integers cannot count up to them.
  bool has_leaps = random_below(&sampler->random, sampler->demands.count ? 2 : 16) == 0;
  unsigned limit = has_leaps ? UINT16_MAX : (largest > LEAST_LIMIT ? largest : LEAST_LIMIT) + slack;
  unsigned window = (unsigned)sampler->request.options.window;
  for (size_t i = 0; i < sampler->width; i++)
    walker->limits[i] = sampler->request.has_cut_functions && limit > window ? window : limit;
}

// A goal may cost many times more than a step, and is then tested only now and then.
static bool breaks_goal(Walker *walker, bool is_novel) {
  Sampler *sampler = walker->sampler;
  uint64_t before = sampler->spent;
  if (sampler->spent_on_goal > sampler->spent / (is_novel ? 2 : 3))
    return false;
  bool breaks = !sampler_may_hold(sampler, sampler->request.goal, walker->state);
  sampler->spent_on_goal += sampler->spent - before;
  return breaks;
}

// Returns a state that breaks the walker's formula, or NO_STATE.
static size_t walk_from(Walker *walker, size_t start, size_t length) {
  Sampler *sampler = walker->sampler;
  const Expr *goal = sampler->request.goal;
  memcpy(walker->state, sampler_state(sampler, start), sampler->width * sizeof(Value));
  walker->anchor = start;
  walker->turn_count = 0;
  profile_state(walker, true);
  choose_weights(walker);
  choose_limits(walker);
  walker->is_greedy = random_below(&sampler->random, 4) == 0;
  walker->habit = random_below(&sampler->random, UINT8_MAX + 1);
  walker->loyalty = random_below(&sampler->random, 3) * (uint64_t)TUNED(&sampler->work, LOYALTY);
  sampler->spent += TICKS_OF_A_STEP;
  for (size_t i = 0; i < length && take_step(walker); i++) {
    sampler->steps++;
    sampler->spent += TICKS_OF_A_STEP;
    profile_state(walker, false);
    bool is_novel = novelty_offer(sampler->novelty, walker->profiles, walker->profiles_before,
                                  sampler_count(sampler));
    if (goal && breaks_goal(walker, is_novel)) {
      sampler->violation = keep_state(walker);
      break;
    }
    if (walker->formula && !sampler_may_hold(sampler, walker->formula, walker->state))
      return keep_state(walker);
    if (is_novel)
      keep_state(walker);
  }
  return NO_STATE;
}

static Walker walker_new(Arena *arena, Sampler *sampler, const Expr *formula) {
  size_t actions = sampler->request.system->actions.count, width = sampler->width;
  return (Walker){.sampler = sampler,
                  .formula = formula,
                  .weights = NEW_ARRAY(arena, unsigned, actions),
                  .limits = NEW_ARRAY(arena, unsigned, width),
                  .left = NEW_ARRAY(arena, unsigned, actions),
                  .state = NEW_ARRAY(arena, Value, width),
                  .chosen = NEW_ARRAY(arena, Value, width),
                  .profiles = NEW_ARRAY(arena, Profile, width),
                  .profiles_before = NEW_ARRAY(arena, Profile, width)};
}

size_t sampler_walk(Sampler *sampler, const WalkPlan *plan) {
  Arena *arena = arena_new();
  Walker walker = walker_new(arena, sampler, plan->formula);
  Random *random = &sampler->random;
  size_t found = NO_STATE;
  uint64_t end = sampler_work(sampler) + plan->work;
  while (found == NO_STATE && sampler->violation == NO_STATE && sampler_count(sampler) &&
         sampler_work(sampler) < end && !budget_spent(sampler->work.budget)) {
    if (sampler->spent - sampler->epoch.start > (uint64_t)EPOCH_MICROSECONDS * TICKS_A_MICROSECOND)
      sampler_renew_store(sampler);
    // Where steps are dear, a kept state saves more.
    double steps =
        fmax((double)sampler->steps, (double)sampler_work(sampler) / MICROSECONDS_OF_A_STEP);
    novelty_set_capacity(sampler->novelty, TUNED(&sampler->work, NOVELTY) * sqrt(steps));
    size_t start = plan->starts ? plan->starts->items[random_below(random, plan->starts->count)]
                                : novelty_pick(sampler->novelty, plan->focus, random);
    walker.kept_false = random_below(random, 4) ? plan->kept_false : NULL;
    found = walk_from(&walker, start, LONGEST_WALK >> random_below(random, 4));
  }
  arena_free(arena);
  return found;
}

// Half of the actions wait for a while, so that the others can run far ahead of them.
static void walk_far_from(Walker *walker, size_t start, size_t length) {
  Sampler *sampler = walker->sampler;
  memcpy(walker->state, sampler_state(sampler, start), sampler->width * sizeof(Value));
  walker->anchor = start;
  walker->turn_count = 0;
  for (size_t i = 0; i < length; i++) {
    bool turns = !i || !random_below(&sampler->random, length / FAR_PHASES);
    for (size_t k = 0; turns && k < sampler->request.system->actions.count; k++)
      walker->weights[k] = random_below(&sampler->random, 2) ? FAR_WEIGHT : 1;
    if (!take_step(walker))
      return;
    sampler->steps++;
    sampler->spent += TICKS_OF_A_STEP;
    if (breaks_goal(walker, true)) {
      sampler->violation = keep_state(walker);
      return;
    }
    if (walker->turn_count == LONGEST_WALK)
      keep_state(walker);
  }
}

void sampler_walk_far(Sampler *sampler, size_t length, uint64_t work) {
  Arena *arena = arena_new();
  Walker walker = walker_new(arena, sampler, NULL);
  for (size_t i = 0; i < sampler->width; i++)
    walker.limits[i] = UINT16_MAX;
  size_t starts = sampler_count(sampler);
  for (uint64_t end = sampler_work(sampler) + work;
       starts && sampler->violation == NO_STATE && sampler_work(sampler) < end &&
       !budget_spent(sampler->work.budget);
       sampler->spent += TICKS_OF_A_STEP)
    walk_far_from(&walker, random_below(&sampler->random, starts), length);
  arena_free(arena);
}
