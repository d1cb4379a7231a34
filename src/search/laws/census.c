#include "search/laws/census.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  MOST_SAMPLES = 300,
  NANOSECONDS_A_QUANTITY = 400,
};

static void read_sample(Census *census, Sample *sample, const Program *program) {
  const Rows *owners = sample_rows(sample, census->owner);
  size_t width = census->quantities.count;
  for (size_t i = 0; i < owners->count; i++) {
    Value tuple = interpreter_run(sample->site->interpreter, program, sample->state,
                                  rows_at(owners, census->owner, i));
    *sample->site->work += NANOSECONDS_A_QUANTITY * width;
    int64_t *row = NEW_ARRAY(census->scratch, int64_t, width);
    size_t at = 0;
    for (; value_is_present(tuple) && at < width &&
           value_kind(value_object(tuple)->items[at]) == KIND_INTEGER;
         at++)
      row[at] = value_number(value_object(tuple)->items[at]);
    if (at == width)
      vec_push(census->scratch, &census->rows, ((CensusRow){sample->site, row}));
  }
}

static void read_samples(Census *census, const SampleList *samples) {
  ExprList items = {0};
  for (size_t i = 0; i < census->quantities.count; i++)
    vec_push(census->arena, &items, census->quantities.items[i].expr);
  const Expr *row = expr_new(census->arena, EXPR_TUPLE, items.items, items.count);
  BinderList params = {&census->key, census->key != NULL, 1};
  Table programs = {.arena = census->scratch};
  for (size_t i = 0; i < samples->count; i += samples->count / MOST_SAMPLES + 1) {
    Site *site = samples->items[i]->site;
    if (!table_get_pointer(&programs, site))
      table_set_pointer(&programs, site,
                        interpreter_compile(site->interpreter, NULL, row, &params));
    read_sample(census, samples->items[i], table_get_pointer(&programs, site));
  }
}

Census census_take(Arena *arena, Schema *schema, const Relation *owner, const SampleList *samples,
                   bool has_own_sums) {
  Census census = {arena, arena_new(), owner,
                   .key = owner->parent ? binder_new(arena, owner->keys.items[0]->name) : NULL};
  census.quantities = quantities_of(arena, schema, owner, census.key, has_own_sums);
  if (census.quantities.count)
    read_samples(&census, samples);
  return census;
}

void census_add_law(const Census *census, const Expr *formula, ExprList *laws) {
  Arena *arena = census->arena;
  const Relation *owner = census->owner;
  if (census->key && !expr_mentions_binder(formula, census->key))
    return;
  if (owner->guards.count) {
    const Expr *key = expr_bound(arena, census->key);
    const Expr *guard = expr_substitute(arena, expr_junction(arena, EXPR_AND, &owner->guards),
                                        owner->keys.items, &key, 1);
    formula = expr_binary(arena, EXPR_IMPLIES, guard, formula);
  }
  vec_push(arena, laws,
           census->key ? expr_binding(arena, EXPR_FORALL, census->key, owner->domain, formula)
                       : formula);
}
