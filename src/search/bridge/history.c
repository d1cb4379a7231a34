#include "search/bridge/history.h"

// Of several integers, the one with the name that the spec uses most is likely the round.
static size_t round_of(const Alphabet *alphabet, const AlphabetAction *entry) {
  size_t found = NO_FEATURE;
  for (size_t i = entry->feature_count; i-- > 0;) {
    const Feature *feature = &entry->features[i];
    if (argument_kind_type(alphabet, feature->kind) != TYPE_INTEGER || feature->is_member)
      continue;
    found = i;
    if (strcmp(feature->name, alphabet->kinds.items[feature->kind].name) == 0)
      break;
  }
  return found;
}

static FluentShape shape_for(const Alphabet *alphabet, size_t action) {
  const AlphabetAction *entry = &alphabet->actions.items[action];
  FluentShape shape = {.set.action = (uint32_t)action};
  size_t round = round_of(alphabet, entry);
  size_t room = MAX_FLUENT_ARITY - (round != NO_FEATURE);
  for (size_t i = 0; i < entry->feature_count && shape.arity < room; i++)
    if (argument_kind_type(alphabet, entry->features[i].kind) == TYPE_CARRIER)
      shape.set.features[shape.arity++] = (uint8_t)i;
  if (round != NO_FEATURE)
    shape.set.features[shape.arity++] = (uint8_t)round;
  return shape;
}

// Those that say most come first; one argument alone is seldom worth a fluent.
FluentList history_fluents(FluentTable *fluents, ActionSet actions, size_t limit) {
  FluentList history = {0};
  for (size_t arity = MAX_FLUENT_ARITY; arity > 1; arity--)
    for (size_t i = 0; i < actions.count && history.count < limit; i++) {
      FluentShape shape = shape_for(fluents->alphabet, actions.items[i]);
      const Fluent *fluent = shape.arity == arity ? fluent_of_shape(fluents, &shape) : NULL;
      if (fluent)
        vec_push(fluents->arena, &history, fluent);
    }
  return history;
}
