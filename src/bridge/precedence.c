// "X needs A since the last B" is the invariant XSinceB => ASinceB. If it holds for several B one
// by one, it holds for all of them at once.
#include "bridge/precedence.h"

#include "bridge/repertoire.h"

typedef struct {
  Arena *scratch;
  FluentTable *fluents;
  const Alphabet *alphabet;
  LetterSet letters;
  const TapeList *evidence;
  RuleList rules;
} Miner;

// `cause` and a fluent for `effect` with the same resets.
static FluentShape with_setter(FluentShape cause, Trigger effect) {
  cause.set = effect;
  return cause;
}

static bool is_needed(const Miner *miner, const FluentShape *cause, Trigger effect) {
  Fluent premise = {.shape = with_setter(*cause, effect)};
  Fluent conclusion = {.shape = *cause};
  Rule rule = rule_of_implication(miner->alphabet, &premise, &conclusion);
  return !tapes_break(miner->evidence, &rule);
}

static bool is_plain(const Miner *miner, const Trigger *trigger, size_t arity) {
  const Letter *letter = &miner->alphabet->letters.items[trigger->letter];
  for (size_t i = 0; i < arity; i++)
    if (trigger->features[i] != NO_FEATURE && letter->features[trigger->features[i]].is_member)
      return false;
  return true;
}

// A reset changes nothing if another one covers it, or if it is the setter, which wins.
static bool is_idle(const FluentShape *cause, const Trigger *reset) {
  for (size_t i = 0; i < cause->reset_count; i++)
    if (trigger_covers(&cause->resets[i], reset, cause->arity))
      return true;
  return trigger_covers(&cause->set, reset, cause->arity);
}

static void add_resets(const Miner *miner, FluentShape *cause, Trigger effect, size_t letter) {
  TriggerList resets = fluent_triggers(miner->scratch, miner->alphabet, cause, letter);
  for (size_t i = 0; i < resets.count && cause->reset_count < MAX_RESETS; i++) {
    FluentShape alone = {cause->arity, 1, cause->set, {resets.items[i]}};
    if (is_plain(miner, &resets.items[i], cause->arity) && !is_idle(cause, &resets.items[i]) &&
        is_needed(miner, &alone, effect))
      cause->resets[cause->reset_count++] = resets.items[i];
  }
}

// The cause's own action comes first among the resets, and so gives the premise its name.
static void add_rule(Miner *miner, FluentShape cause, Trigger effect) {
  add_resets(miner, &cause, effect, cause.set.letter);
  for (size_t letter = 0; letter < miner->alphabet->letters.count; letter++)
    if (set_has(miner->letters, letter) && letter != cause.set.letter && letter != effect.letter)
      add_resets(miner, &cause, effect, letter);
  FluentShape premise = with_setter(cause, effect);
  Rule rule = rule_of_implication(miner->alphabet, fluent_of_shape(miner->fluents, &premise),
                                  fluent_of_shape(miner->fluents, &cause));
  Arena *arena = miner->fluents->arena;
  vec_push(arena, &miner->rules, arena_copy(arena, &rule, sizeof rule));
}

static void add_effects(Miner *miner, const FluentShape *cause, size_t letter) {
  TriggerList effects = fluent_triggers(miner->scratch, miner->alphabet, cause, letter);
  for (size_t i = 0; i < effects.count; i++)
    if (trigger_match_count(&effects.items[i], cause->arity) == cause->arity &&
        is_plain(miner, &effects.items[i], cause->arity) &&
        is_needed(miner, cause, effects.items[i]))
      add_rule(miner, *cause, effects.items[i]);
}

RuleList precedence_rules(FluentTable *fluents, LetterSet letters, const TapeList *evidence,
                          Budget *budget) {
  Miner miner = {arena_new(), fluents, fluents->alphabet, letters, .evidence = evidence};
  size_t letter_count = miner.alphabet->letters.count;
  for (size_t first = 0; first < letter_count; first++) {
    if (!set_has(letters, first))
      continue;
    ShapeList causes =
        repertoire_projections(miner.scratch, miner.alphabet, first, MAX_FLUENT_ARITY);
    for (size_t i = 0; i < causes.count; i++)
      for (size_t then = 0; then < letter_count && !budget_spent(budget); then++)
        if (set_has(letters, then) && then != first &&
            is_plain(&miner, &causes.items[i].set, causes.items[i].arity))
          add_effects(&miner, &causes.items[i], then);
  }
  arena_free(miner.scratch);
  return miner.rules;
}
