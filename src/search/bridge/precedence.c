// Each rule is an implication between two fluents with the same resets.
#include "search/bridge/precedence.h"

#include "search/bridge/fluent_candidates.h"

typedef struct {
  Arena *scratch;
  FluentTable *fluents;
  const Alphabet *alphabet;
  LetterSet letters;
  const TapeList *evidence;
  RuleList rules;
} Miner;

// "The trigger has happened since any of the conclusion's resets".
static FluentShape premise_for(FluentShape conclusion, Trigger trigger) {
  conclusion.set = trigger;
  conclusion.effect = EFFECT_SINCE;
  return conclusion;
}

static bool holds(const Miner *miner, Trigger trigger, const FluentShape *conclusion) {
  Fluent fluents[] = {{.shape = premise_for(*conclusion, trigger)}, {.shape = *conclusion}};
  Rule rule = rule_of_implication(miner->alphabet, &fluents[0], &fluents[1]);
  return !tapes_break(miner->evidence, &rule);
}

static void keep(Miner *miner, Trigger trigger, const FluentShape *conclusion) {
  FluentShape premise = premise_for(*conclusion, trigger);
  Rule rule = rule_of_implication(miner->alphabet, fluent_of_shape(miner->fluents, &premise),
                                  fluent_of_shape(miner->fluents, conclusion));
  Arena *arena = miner->fluents->arena;
  vec_push(arena, &miner->rules, arena_copy(arena, &rule, sizeof rule));
}

// Fewest matches first.
static TriggerList plain_triggers(const Miner *miner, const FluentShape *shape, size_t letter) {
  TriggerList all = fluent_triggers(miner->scratch, miner->alphabet, shape, letter);
  TriggerList plain = {0};
  for (size_t i = 0; set_has(miner->letters, letter) && i < all.count; i++)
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

static void add_resets(const Miner *miner, FluentShape *cause, Trigger effect, size_t letter) {
  TriggerList resets = plain_triggers(miner, cause, letter);
  for (size_t i = 0; i < resets.count && cause->reset_count < MAX_RESETS; i++) {
    FluentShape alone = {cause->arity, 1, cause->set, {resets.items[i]}, EFFECT_SINCE};
    if (!is_idle(cause, &resets.items[i]) && holds(miner, effect, &alone))
      cause->resets[cause->reset_count++] = resets.items[i];
  }
}

// The cause's own action comes first among the resets, and so gives the premise its name.
static void keep_precedence(Miner *miner, FluentShape cause, Trigger effect) {
  add_resets(miner, &cause, effect, cause.set.letter);
  for (size_t letter = 0; letter < miner->alphabet->letters.count; letter++)
    if (letter != cause.set.letter && letter != effect.letter)
      add_resets(miner, &cause, effect, letter);
  keep(miner, effect, &cause);
}

static void mine_effects(Miner *miner, const FluentShape *cause) {
  for (size_t letter = 0; letter < miner->alphabet->letters.count; letter++) {
    TriggerList effects = plain_triggers(miner, cause, letter);
    for (size_t i = 0; letter != cause->set.letter && i < effects.count; i++)
      if (trigger_match_count(&effects.items[i], cause->arity) == cause->arity &&
          holds(miner, effects.items[i], cause))
        keep_precedence(miner, *cause, effects.items[i]);
  }
}

// "X does not happen twice" needs a fluent that X flips. Here fewer resets say more, so it starts
// with every other action as one.

static void drop_resets(const Miner *miner, FluentShape *shape) {
  for (size_t i = shape->reset_count; i-- > 0;) {
    FluentShape fewer = *shape;
    fewer.resets[i] = fewer.resets[--fewer.reset_count];
    fewer.resets[fewer.reset_count] = (Trigger){0};
    if (holds(miner, fewer.set, &fewer))
      *shape = fewer;
  }
}

// The last trigger to be tried is the one that it had, which matches nothing.
static void narrow_resets(const Miner *miner, FluentShape *shape) {
  for (size_t i = 0; i < shape->reset_count; i++) {
    TriggerList narrower = plain_triggers(miner, shape, shape->resets[i].letter);
    do
      shape->resets[i] = narrower.items[--narrower.count];
    while (narrower.count && !holds(miner, shape->set, shape));
  }
}

static bool mine_single_use(Miner *miner, FluentShape shape, Effect effect) {
  shape.effect = (uint8_t)effect;
  for (size_t letter = 0; letter < miner->alphabet->letters.count; letter++)
    if (set_has(miner->letters, letter) && letter != shape.set.letter &&
        shape.reset_count < MAX_RESETS)
      shape.resets[shape.reset_count++] = plain_triggers(miner, &shape, letter).items[0];
  if (!holds(miner, shape.set, &shape))
    return false;
  drop_resets(miner, &shape);
  narrow_resets(miner, &shape);
  keep(miner, shape.set, &shape);
  return true;
}

RuleList precedence_rules(FluentTable *fluents, LetterSet letters, const TapeList *evidence,
                          Budget *budget) {
  Miner miner = {arena_new(), fluents, fluents->alphabet, letters, .evidence = evidence};
  ShapeList shapes = repertoire_projections(miner.scratch, miner.alphabet, letters);
  for (size_t i = 0; i < shapes.count && !budget_spent(budget); i++) {
    const FluentShape *shape = &shapes.items[i];
    if (trigger_matches_member(miner.alphabet, &shape->set, shape->arity))
      continue;
    mine_effects(&miner, shape);
    if (mine_single_use(&miner, *shape, EFFECT_OUTSTANDING))
      mine_single_use(&miner, *shape, EFFECT_PENDING);
  }
  arena_free(miner.scratch);
  return miner.rules;
}
