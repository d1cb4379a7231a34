#include "search/laws/laws.h"

Laws laws_of(Arena *arena, Schema *schema, const SampleList *samples, Budget *budget) {
  Laws laws = {0};
  for (size_t i = 0; i < schema->relations.count && !budget_spent(budget); i++) {
    if (i && !relation_is_plain(schema->relations.items[i]))
      continue;
    Census census = census_take(arena, schema, schema->relations.items[i], samples);
    if (census.rows.count) {
      laws_add_balances(&census, &laws.balances);
      laws_add_bounds(&census, &laws.bounds);
    }
    arena_free(census.scratch);
  }
  return laws;
}
