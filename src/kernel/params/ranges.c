// The set that a function, sequence or graph constant ranges over, read off its configured value.
// Any set that has that value would be sound, since it is listed as an assumption.
#include "kernel/params/params_parts.h"

typedef struct {
  Arena *arena;
  const Scope *scope;
} Ranger;

static const Expr *range_of(const Ranger *ranger, const DatumList *values, bool are_members);

static const Expr *united(const Ranger *ranger, const Expr *so_far, const Expr *set) {
  return so_far ? expr_binary(ranger->arena, EXPR_CUP, so_far, set) : set;
}

static bool is_general_set(const Parameter *parameter) {
  return parameter->kind == PARAMETER_CARRIER || parameter->kind == PARAMETER_SUBSET ||
         parameter->kind == PARAMETER_INTEGER_SET;
}

static const Expr *interval_named(const Ranger *ranger, const Datum *set) {
  Arena *arena = ranger->arena;
  const Datum *first = set->items[0], *last = set->items[set->count - 1];
  if (first->kind != DATUM_INTEGER || last->kind != DATUM_INTEGER ||
      (first->number != 0 && first->number != 1) ||
      last->number - first->number != (int64_t)set->count - 1)
    return NULL;
  for (int64_t excess = 0; excess <= 1 - first->number; excess++)
    for (size_t i = 0; i < ranger->scope->parameters.count; i++) {
      const Parameter *top = &ranger->scope->parameters.items[i];
      if (top->kind != PARAMETER_INTEGER || top->value->number != last->number + excess)
        continue;
      const Expr *name = expr_constant(arena, top->constant);
      return expr_binary(arena, EXPR_RANGE, expr_datum(arena, first),
                         excess ? expr_binary(arena, EXPR_SUBTRACT, name, expr_integer(arena, 1))
                                : name);
    }
  return NULL;
}

static const Expr *set_named(const Ranger *ranger, const Datum *set);

static const Expr *product_named(const Ranger *ranger, const Datum *set) {
  size_t width = set->items[0]->count, size = 1;
  const Expr **factors = NEW_ARRAY(ranger->arena, const Expr *, width);
  for (size_t at = 0; at < width; at++) {
    DatumList column = {0};
    for (size_t i = 0; i < set->count; i++) {
      if (!datum_is_sequence(set->items[i]) || set->items[i]->count != width)
        return NULL;
      vec_push(ranger->arena, &column, set->items[i]->values[at]);
    }
    const Datum *factor = datum_set(ranger->arena, column.items, column.count);
    if (!(factors[at] = set_named(ranger, factor)) || (size *= factor->count) > set->count)
      return NULL;
  }
  return width > 1 ? expr_new(ranger->arena, EXPR_PRODUCT, factors, width) : NULL;
}

static const Expr *union_named(const Ranger *ranger, const Datum *set) {
  const Expr *all = NULL;
  DatumList members = {0};
  for (size_t i = 0; i < ranger->scope->parameters.count; i++) {
    const Parameter *part = &ranger->scope->parameters.items[i];
    if ((part->kind != PARAMETER_CARRIER && part->kind != PARAMETER_SUBSET) ||
        !datum_is_subset(part->value, set))
      continue;
    datum_atoms(ranger->arena, part->value, &members);
    all = united(ranger, all, expr_constant(ranger->arena, part->constant));
  }
  return members.count == set->count ? all : NULL;
}

// A constant, an interval up to one, or a union or product of such, with just these members; or
// NULL.
static const Expr *set_named(const Ranger *ranger, const Datum *set) {
  for (size_t i = 0; i < ranger->scope->parameters.count; i++) {
    const Parameter *parameter = &ranger->scope->parameters.items[i];
    if (is_general_set(parameter) && datum_compare(parameter->value, set) == 0)
      return expr_constant(ranger->arena, parameter->constant);
  }
  if (!set->count)
    return NULL;
  if (datum_is_atom(set->items[0]))
    return union_named(ranger, set);
  return set->items[0]->kind == DATUM_FUNCTION ? product_named(ranger, set)
                                               : interval_named(ranger, set);
}

static const Expr *range_of_integers(const Ranger *ranger, const DatumList *numbers) {
  const Datum *all = datum_set(ranger->arena, numbers->items, numbers->count);
  for (size_t i = 0; i < ranger->scope->parameters.count; i++) {
    const Parameter *set = &ranger->scope->parameters.items[i];
    if (set->kind == PARAMETER_INTEGER_SET && datum_is_subset(all, set->value) &&
        !scope_may_bound(ranger->arena, ranger->scope, set))
      return expr_constant(ranger->arena, set->constant);
  }
  return expr_nullary(ranger->arena, all->items[0]->number < 0 ? EXPR_INT : EXPR_NAT);
}

// Its carrier, or just the atom; NULL for a model value without a name.
static const Expr *range_of_atom(const Ranger *ranger, const Datum *atom) {
  const Scope *scope = ranger->scope;
  for (size_t i = 0; i < scope->carriers.count; i++)
    if (datum_has(scope->carriers.items[i].members, atom))
      return scope->carriers.items[i].set;
  const Expr *name = atom->kind == DATUM_STRING || model_has_name(scope->model, atom->name)
                         ? expr_datum(ranger->arena, atom)
                         : NULL;
  for (size_t i = 0; atom->kind == DATUM_MODEL_VALUE && i < scope->parameters.count; i++)
    if (scope->parameters.items[i].kind == PARAMETER_FIXED &&
        datum_compare(scope->parameters.items[i].value, atom) == 0)
      name = expr_constant(ranger->arena, scope->parameters.items[i].constant);
  return name ? expr_unary(ranger->arena, EXPR_SET, name) : NULL;
}

// Of the functions' values at one position, or at all for SIZE_MAX.
static const Expr *range_of_entries(const Ranger *ranger, const DatumList *functions,
                                    size_t position) {
  DatumList entries = {0};
  for (size_t i = 0; i < functions->count; i++)
    for (size_t at = 0; at < functions->items[i]->count; at++)
      if (position == SIZE_MAX || position == at)
        vec_push(ranger->arena, &entries, functions->items[i]->values[at]);
  return range_of(ranger, &entries, false);
}

static const Expr *range_by_fields(const Ranger *ranger, const DatumList *functions,
                                   ExprKind kind) {
  const Datum *first = functions->items[0];
  ExprList parts = {0};
  for (size_t at = 0; at < first->count; at++) {
    const Expr *field = range_of_entries(ranger, functions, at);
    if (!field)
      return NULL;
    if (kind == EXPR_RECORD_SET)
      vec_push(ranger->arena, &parts, expr_datum(ranger->arena, first->items[at]));
    vec_push(ranger->arena, &parts, field);
  }
  return expr_new(ranger->arena, kind, parts.items, parts.count);
}

static const Datum *domain_of(const Ranger *ranger, const Datum *function) {
  return datum_set(ranger->arena, function->items, function->count);
}

// They are all sequences, or have one domain. Sequences of one length in a set are tuples.
static const Expr *range_of_functions(const Ranger *ranger, const DatumList *functions,
                                      bool are_members) {
  const Datum *first = functions->items[0];
  bool is_uniform = true;
  for (size_t i = 1; i < functions->count; i++)
    is_uniform &= functions->items[i]->count == first->count;
  if (datum_is_sequence(first) && is_uniform && first->count > 1 && are_members)
    return range_by_fields(ranger, functions, EXPR_PRODUCT);
  const Expr *domain = is_uniform ? set_named(ranger, domain_of(ranger, first)) : NULL;
  if (!domain && !datum_is_sequence(first))
    return datum_is_record(first) ? range_by_fields(ranger, functions, EXPR_RECORD_SET) : NULL;
  const Expr *entries = range_of_entries(ranger, functions, SIZE_MAX);
  if (!entries)
    return NULL;
  return domain ? expr_binary(ranger->arena, EXPR_FUNCTION_SET, domain, entries)
                : expr_unary(ranger->arena, EXPR_SEQ, entries);
}

static const Expr *range_of_sets(const Ranger *ranger, const DatumList *sets) {
  DatumList members = {0};
  for (size_t i = 0; i < sets->count; i++)
    for (size_t at = 0; at < sets->items[i]->count; at++)
      vec_push(ranger->arena, &members, sets->items[i]->items[at]);
  const Expr *range = range_of(ranger, &members, true);
  return range ? expr_unary(ranger->arena, EXPR_POWERSET, range) : NULL;
}

// Whether one set of the range takes in both.
static bool are_alike(const Ranger *ranger, const Datum *left, const Datum *right) {
  if (left->kind != right->kind)
    return false;
  if (datum_is_atom(left)) {
    const Expr *range = range_of_atom(ranger, left);
    return datum_compare(left, right) == 0 || (range && range == range_of_atom(ranger, right));
  }
  return left->kind != DATUM_FUNCTION || (datum_is_sequence(left) && datum_is_sequence(right)) ||
         datum_compare(domain_of(ranger, left), domain_of(ranger, right)) == 0;
}

static const Expr *range_of_alike(const Ranger *ranger, const DatumList *values, bool are_members) {
  switch (values->items[0]->kind) {
  case DATUM_BOOLEAN: return expr_nullary(ranger->arena, EXPR_BOOLEANS);
  case DATUM_INTEGER: return range_of_integers(ranger, values);
  case DATUM_SET: return range_of_sets(ranger, values);
  case DATUM_FUNCTION: return range_of_functions(ranger, values, are_members);
  default: return range_of_atom(ranger, values->items[0]);
  }
}

static const Expr *range_of(const Ranger *ranger, const DatumList *values, bool are_members) {
  const Expr *all = NULL;
  for (DatumList left = *values, others; left.count; left = others) {
    DatumList alike = {0};
    others = (DatumList){0};
    for (size_t i = 0; i < left.count; i++)
      vec_push(ranger->arena, are_alike(ranger, left.items[0], left.items[i]) ? &alike : &others,
               left.items[i]);
    const Expr *range = range_of_alike(ranger, &alike, are_members);
    if (!range)
      return NULL;
    all = united(ranger, all, range);
  }
  return all ? all : expr_nullary(ranger->arena, EXPR_SET);
}

const Expr *scope_range_of(Arena *arena, const Scope *scope, const Datum *value) {
  return range_of(&(Ranger){arena, scope}, &(DatumList){&value, 1, 1}, false);
}
