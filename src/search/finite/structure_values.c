// Values for a function, sequence or graph constant in a small instance, drawn from its range.
#include "base/random.h"
#include "kernel/params/params_parts.h"
#include "search/finite/candidate_values.h"

enum {
  DRAWS = 48
};

typedef struct {
  Arena *arena;
  const Scope *scope;
  const Datum *const *chosen;
  size_t size; // of the integers, sequences and sets
  Random random;
  bool is_undirected; // a relation is symmetric and has no loops, as many ASSUMEs want
} Drawer;

static size_t below(Drawer *drawer, size_t bound) {
  return random_below(&drawer->random, bound);
}

// Of the constants and literals that a range is written with.
static const Datum *value_of(const Drawer *drawer, const Expr *expr) {
  if (expr->kind == EXPR_SUBTRACT)
    return datum_integer(drawer->arena, value_of(drawer, expr->args[0])->number - 1);
  if (expr->kind != EXPR_CONSTANT)
    return expr->datum;
  size_t index = expr->constant->index;
  return drawer->chosen[index] ? drawer->chosen[index]
                               : drawer->scope->parameters.items[index].value;
}

static const Datum *sequence_of(const Drawer *drawer, const DatumList *items) {
  DatumList indexes = {0};
  for (size_t i = 1; i <= items->count; i++)
    vec_push(drawer->arena, &indexes, datum_integer(drawer->arena, (int64_t)i));
  return datum_function(drawer->arena, indexes.items, items->items, items->count);
}

static const Datum *mirrored(const Drawer *drawer, const Datum *pair) {
  if (!drawer->is_undirected || !datum_is_sequence(pair) || pair->count != 2)
    return NULL;
  return sequence_of(drawer,
                     &(DatumList){(const Datum *[]){pair->values[1], pair->values[0]}, 2, 2});
}

static void list_keys(const Drawer *drawer, const Expr *domain, DatumList *keys);

static void list_tuples(const Drawer *drawer, const Expr *product, DatumList *so_far,
                        DatumList *keys) {
  if (so_far->count == product->count) {
    vec_push(drawer->arena, keys, sequence_of(drawer, so_far));
    return;
  }
  DatumList factor = {0};
  list_keys(drawer, product->args[so_far->count], &factor);
  for (size_t i = 0; i < factor.count; i++, so_far->count--) {
    vec_push(drawer->arena, so_far, factor.items[i]);
    list_tuples(drawer, product, so_far, keys);
  }
}

static void list_keys(const Drawer *drawer, const Expr *domain, DatumList *keys) {
  if (domain->kind == EXPR_PRODUCT) {
    list_tuples(drawer, domain, &(DatumList){0}, keys);
  } else if (domain->kind == EXPR_CUP) {
    DatumList both = {0};
    list_keys(drawer, domain->args[0], &both);
    list_keys(drawer, domain->args[1], &both);
    const Datum *set = datum_set(drawer->arena, both.items, both.count);
    list_keys(drawer, expr_datum(drawer->arena, set), keys);
  } else if (domain->kind == EXPR_RANGE) {
    for (int64_t key = domain->args[0]->datum->number;
         key <= value_of(drawer, domain->args[1])->number; key++)
      vec_push(drawer->arena, keys, datum_integer(drawer->arena, key));
  } else {
    const Datum *set = value_of(drawer, domain);
    for (size_t i = 0; i < set->count; i++)
      vec_push(drawer->arena, keys, set->items[i]);
  }
}

// NULL if the range is empty.
static const Datum *draw(Drawer *drawer, const Expr *range);

static const Datum *draw_function(Drawer *drawer, const Expr *range) {
  DatumList keys = {0}, values = {0};
  list_keys(drawer, range->args[0], &keys);
  for (size_t i = 0; i < keys.count; i++) {
    const Datum *value = draw(drawer, range->args[1]), *mirror = mirrored(drawer, keys.items[i]);
    if (!value)
      return NULL;
    if (mirror && value->kind == DATUM_BOOLEAN && datum_compare(mirror, keys.items[i]) == 0)
      value = datum_boolean(drawer->arena, false);
    for (size_t j = 0; mirror && j < i; j++)
      value = datum_compare(keys.items[j], mirror) == 0 ? values.items[j] : value;
    vec_push(drawer->arena, &values, value);
  }
  return datum_function(drawer->arena, keys.items, values.items, keys.count);
}

static const Datum *draw_collection(Drawer *drawer, const Expr *range) {
  bool is_set = range->kind == EXPR_POWERSET;
  DatumList items = {0};
  for (size_t count = below(drawer, 8) ? 1 + below(drawer, drawer->size * (1 + is_set)) : 0;
       count > 0; count--) {
    const Datum *item = draw(drawer, range->args[0]),
                *mirror = item && is_set ? mirrored(drawer, item) : NULL;
    if (!item || (mirror && datum_compare(mirror, item) == 0))
      continue;
    vec_push(drawer->arena, &items, item);
    if (mirror)
      vec_push(drawer->arena, &items, mirror);
  }
  return is_set ? datum_set(drawer->arena, items.items, items.count) : sequence_of(drawer, &items);
}

static const Datum *draw_fields(Drawer *drawer, const Expr *range) {
  bool is_record = range->kind == EXPR_RECORD_SET;
  DatumList names = {0}, fields = {0};
  for (size_t i = 0; i < range->count; i++) {
    if (is_record)
      vec_push(drawer->arena, &names, range->args[i++]->datum);
    const Datum *field = draw(drawer, range->args[i]);
    if (!field)
      return NULL;
    vec_push(drawer->arena, &fields, field);
  }
  return is_record ? datum_function(drawer->arena, names.items, fields.items, fields.count)
                   : sequence_of(drawer, &fields);
}

static const Datum *draw(Drawer *drawer, const Expr *range) {
  switch (range->kind) {
  case EXPR_BOOLEANS: return datum_boolean(drawer->arena, below(drawer, 3) > 0);
  case EXPR_NAT:
    return datum_integer(drawer->arena,
                         below(drawer, 8) ? 1 + (int64_t)below(drawer, drawer->size) : 0);
  case EXPR_INT: return datum_integer(drawer->arena, (int64_t)below(drawer, drawer->size + 2) - 1);
  case EXPR_CUP: return draw(drawer, range->args[below(drawer, 2)]);
  case EXPR_SET: return range->count ? value_of(drawer, range->args[0]) : NULL;
  case EXPR_FUNCTION_SET: return draw_function(drawer, range);
  case EXPR_POWERSET:
  case EXPR_SEQ: return draw_collection(drawer, range);
  case EXPR_RECORD_SET:
  case EXPR_PRODUCT: return draw_fields(drawer, range);
  default: {
    const Datum *set = value_of(drawer, range);
    return set->count ? set->items[below(drawer, set->count)] : NULL;
  }
  }
}

DatumList structure_candidates(Arena *arena, const Scope *scope, const Parameter *parameter,
                               size_t size, const Datum *const *chosen) {
  Drawer drawer = {arena, scope, chosen, size < 2 ? 2 : size, {parameter->constant->index + 1},
                   false};
  DatumList values = {0};
  vec_push(arena, &values, parameter->value);
  for (size_t i = 0; i < DRAWS; i++, drawer.is_undirected = !drawer.is_undirected) {
    const Datum *value = draw(&drawer, parameter->range);
    if (value && !datum_list_has(&values, value))
      vec_push(arena, &values, value);
  }
  return values;
}
