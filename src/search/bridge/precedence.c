// Each rule is an implication between two fluents with the same resets, or forbids one's last
// stage.
#include "search/bridge/precedence.h"

typedef struct {
  Arena *scratch;
  FluentTable *fluents;
  FluentTable tried; // in the scratch arena
  const Alphabet *alphabet;
  Topics topics;
  FluentLevel level;
  const TracesList *evidence;
  RuleList rules;
} Miner;

// For EFFECT_SINCE, the premise is "the trigger has happened since any of the shape's resets".
static Rule rule_for(FluentTable *fluents, Trigger trigger, const FluentShape *shape) {
  const Fluent *fluent = fluent_of_shape(fluents, shape);
  if (shape->effect != EFFECT_SINCE)
    return rule_of_prohibition(fluents->alphabet, fluent);
  FluentShape premise = *shape;
  premise.set = trigger;
  return rule_of_implication(fluents->alphabet, fluent_of_shape(fluents, &premise), fluent);
}

static bool holds(Miner *miner, Trigger trigger, const FluentShape *shape) {
  Rule rule = rule_for(&miner->tried, trigger, shape);
  return !traces_list_breaks(miner->evidence, &rule);
}

static void keep(Miner *miner, Trigger trigger, const FluentShape *shape) {
  Rule rule = rule_for(miner->fluents, trigger, shape);
  Arena *arena = miner->fluents->arena;
  vec_push(arena, &miner->rules, arena_copy(arena, &rule, sizeof rule));
}

// Fewest matches first.
static TriggerList plain_triggers(const Miner *miner, const FluentShape *shape, size_t action) {
  TriggerList all = fluent_triggers(miner->scratch, miner->alphabet, shape, action);
  TriggerList plain = {0};
  for (size_t i = 0; i < all.count; i++)
    if (!trigger_matches_member(miner->alphabet, &all.items[i], shape->arity))
      vec_push(miner->scratch, &plain, all.items[i]);
  return plain;
}

// "X needs A since the last B" is XSinceB => ASinceB. If that holds for several B one by one, it
// holds for all of them at once.

// A reset changes nothing if another one covers it, or if it is the setter, which wins.
static bool is_idle(const FluentShape *cause, const Trigger *reset) {
  for (size_t i = 0; i < cause->reset_count; i++)
    if (trigger_covers(&cause->resets[i], reset, cause->arity))
      return true;
  return trigger_covers(&cause->set, reset, cause->arity);
}

static void add_resets(Miner *miner, FluentShape *cause, Trigger effect, size_t action) {
  TriggerList resets = plain_triggers(miner, cause, action);
  for (size_t i = 0; i < resets.count && cause->reset_count < MAX_RESETS; i++) {
    FluentShape alone = {cause->arity, 1, cause->set, {resets.items[i]}, EFFECT_SINCE};
    if (!is_idle(cause, &resets.items[i]) && holds(miner, effect, &alone))
      cause->resets[cause->reset_count++] = resets.items[i];
  }
}

// The cause's own action comes first among the resets, and so gives the premise its name.
static void keep_precedence(Miner *miner, FluentShape cause, Trigger effect) {
  ActionSet resets = miner->level > FLUENTS_ONCE ? miner->topics.actions : (ActionSet){0};
  if (resets.count)
    add_resets(miner, &cause, effect, cause.set.action);
  for (size_t i = 0; i < resets.count; i++)
    if (resets.items[i] != cause.set.action && resets.items[i] != effect.action)
      add_resets(miner, &cause, effect, resets.items[i]);
  keep(miner, effect, &cause);
}

static void mine_effects(Miner *miner, const FluentShape *cause) {
  for (size_t k = 0; k < miner->topics.actions.count; k++) {
    size_t action = miner->topics.actions.items[k];
    TriggerList effects = plain_triggers(miner, cause, action);
    for (size_t i = 0; action != cause->set.action && i < effects.count; i++)
      if (trigger_match_count(&effects.items[i], cause->arity) == cause->arity &&
          holds(miner, effects.items[i], cause))
        keep_precedence(miner, *cause, effects.items[i]);
  }
}

// "X does not happen twice" needs a fluent that counts to two. Here fewer resets say more, so it
// starts with every other action as one.

static void drop_resets(Miner *miner, FluentShape *shape) {
  for (size_t i = shape->reset_count; i-- > 0;) {
    FluentShape fewer = *shape;
    fewer.resets[i] = fewer.resets[--fewer.reset_count];
    fewer.resets[fewer.reset_count] = (Trigger){0};
    if (holds(miner, fewer.set, &fewer))
      *shape = fewer;
  }
}

// The last trigger to be tried is the one that it had, which matches nothing.
static void narrow_resets(Miner *miner, FluentShape *shape) {
  for (size_t i = 0; i < shape->reset_count; i++) {
    TriggerList narrower = plain_triggers(miner, shape, shape->resets[i].action);
    do
      shape->resets[i] = narrower.items[--narrower.count];
    while (narrower.count && !holds(miner, shape->set, shape));
  }
}

static void mine_single_use(Miner *miner, FluentShape shape) {
  shape.effect = EFFECT_TWICE;
  for (size_t i = 0; i < miner->topics.actions.count && shape.reset_count < MAX_RESETS; i++)
    if (miner->topics.actions.items[i] != shape.set.action)
      shape.resets[shape.reset_count++] =
          plain_triggers(miner, &shape, miner->topics.actions.items[i]).items[0];
  if (!holds(miner, shape.set, &shape))
    return;
  drop_resets(miner, &shape);
  narrow_resets(miner, &shape);
  keep(miner, shape.set, &shape);
}

// It says something new only of an action that may repeat with no other in between.
static void mine_interruptions(Miner *miner, FluentShape shape) {
  shape.effect = EFFECT_TWICE;
  if (!shape.arity || holds(miner, shape.set, &shape))
    return;
  shape.effect = EFFECT_RESUMED;
  shape.reset_count = 1;
  for (size_t i = 0; i < miner->topics.actions.count; i++) {
    TriggerList breaks = plain_triggers(miner, &shape, miner->topics.actions.items[i]);
    bool is_found = miner->topics.actions.items[i] == shape.set.action;
    for (size_t k = 0; k < breaks.count && !is_found; k++) {
      shape.resets[0] = breaks.items[k];
      is_found = holds(miner, shape.set, &shape);
      if (is_found)
        keep(miner, shape.set, &shape);
    }
  }
}

static void mine_orders(Miner *miner, FluentShape shape) {
  mine_effects(miner, &shape);
  if (miner->level > FLUENTS_ONCE)
    mine_single_use(miner, shape);
}

static void mine_each(Miner *miner, void (*mine)(Miner *, FluentShape), Budget *budget) {
  ShapeList shapes = candidates_projections(miner->scratch, miner->alphabet, miner->topics);
  for (size_t i = 0; i < shapes.count && !budget_spent(budget); i++)
    if (!trigger_matches_member(miner->alphabet, &shapes.items[i].set, shapes.items[i].arity))
      mine(miner, shapes.items[i]);
}

// Among equals a later rule is preferred, so the least readable come first.
RuleList precedence_rules(FluentTable *fluents, Topics topics, FluentLevel level,
                          const TracesList *evidence, Budget *budget) {
  Arena *scratch = arena_new();
  Miner miner = {scratch,
                 fluents,
                 {scratch, fluents->alphabet, {.arena = scratch}},
                 fluents->alphabet,
                 topics,
                 level,
                 .evidence = evidence};
  if (level > FLUENTS_ONCE)
    mine_each(&miner, mine_interruptions, budget);
  mine_each(&miner, mine_orders, budget);
  arena_free(scratch);
  return miner.rules;
}
