#include "search/laws/laws.h"

ExprList laws_of(Arena *arena, Schema *schema, const SampleList *samples, LawKind kind,
                 Budget *budget) {
  ExprList laws = {0};
  for (size_t i = 0; i < schema->relations.count && !budget_spent(budget); i++) {
    if (i && (kind == LAW_OF_SUMS || !relation_is_plain(schema->relations.items[i])))
      continue;
    Census census =
        census_take(arena, schema, schema->relations.items[i], samples, kind == LAW_OF_SUMS);
    if (census.rows.count)
      (kind == LAW_BOUND ? laws_add_bounds : laws_add_balances)(&census, &laws);
    arena_free(census.scratch);
  }
  return laws;
}
