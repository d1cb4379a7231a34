#include "search/check/spelling.h"

Spelling spelling_new(Arena *arena, const Scope *scope, const Instance *instance,
                      Evaluator *evaluator) {
  Spelling spelling = {arena, scope, .instance = instance};
  for (size_t c = 0; c < scope->carriers.count; c++) {
    const Carrier *carrier = &scope->carriers.items[c];
    const Datum *members = carrier->is_fixed ? NULL : evaluate_constant(evaluator, carrier->set);
    for (size_t i = 0; members && i < members->count; i++)
      vec_push(arena, &spelling.names, (MemberName){members->items[i], c, binder_new(arena, "m")});
  }
  return spelling;
}

static const Expr *spell(const Spelling *spelling, const Datum *datum);

static const Expr *spell_all(const Spelling *spelling, ExprKind kind, const Datum *datum) {
  ExprList parts = {0};
  for (size_t i = 0; i < datum->count; i++) {
    if (kind != EXPR_TUPLE)
      vec_push(spelling->arena, &parts,
               kind == EXPR_RECORD ? expr_datum(spelling->arena, datum->items[i])
                                   : spell(spelling, datum->items[i]));
    if (kind != EXPR_SET)
      vec_push(spelling->arena, &parts, spell(spelling, datum->values[i]));
  }
  return expr_new(spelling->arena, kind, parts.items, parts.count);
}

static const Expr *spell_map(const Spelling *spelling, const Datum *function) {
  const Expr *map = NULL;
  for (size_t i = 0; i < function->count; i++) {
    const Expr *pair =
        expr_binary(spelling->arena, EXPR_MAPS_TO, spell(spelling, function->items[i]),
                    spell(spelling, function->values[i]));
    map = map ? expr_binary(spelling->arena, EXPR_MERGE, map, pair) : pair;
  }
  return map;
}

static const Binder *name_of(const Spelling *spelling, const Datum *datum) {
  for (size_t i = 0; i < spelling->names.count; i++)
    if (datum_compare(spelling->names.items[i].member, datum) == 0)
      return spelling->names.items[i].binder;
  return NULL;
}

// A function on a set of strings that varies is no record to the logic.
static bool has_fields(const Spelling *spelling, const Datum *function) {
  for (size_t i = 0; i < function->count; i++)
    if (name_of(spelling, function->items[i]))
      return false;
  return datum_is_record(function);
}

static const Expr *spell(const Spelling *spelling, const Datum *datum) {
  const Binder *name = name_of(spelling, datum);
  if (name)
    return expr_bound(spelling->arena, name);
  if (datum->kind == DATUM_SET)
    return spell_all(spelling, EXPR_SET, datum);
  if (datum->kind != DATUM_FUNCTION)
    return expr_datum(spelling->arena, datum);
  if (datum_is_sequence(datum))
    return spell_all(spelling, EXPR_TUPLE, datum);
  return has_fields(spelling, datum) ? spell_all(spelling, EXPR_RECORD, datum)
                                     : spell_map(spelling, datum);
}

void spell_equality(const Spelling *spelling, const Expr *expr, const Datum *value,
                    ExprList *conjuncts) {
  Arena *arena = spelling->arena;
  if (value->kind != DATUM_FUNCTION || datum_is_sequence(value)) {
    vec_push(arena, conjuncts, expr_binary(arena, EXPR_EQ, expr, spell(spelling, value)));
    return;
  }
  spell_equality(spelling, expr_unary(arena, EXPR_DOMAIN, expr),
                 datum_set(arena, value->items, value->count), conjuncts);
  for (size_t i = 0; i < value->count; i++)
    spell_equality(spelling, expr_binary(arena, EXPR_APPLY, expr, spell(spelling, value->items[i])),
                   value->values[i], conjuncts);
}

static void add_distinctness(const Spelling *spelling, ExprList *conjuncts) {
  Arena *arena = spelling->arena;
  const MemberName *names = spelling->names.items;
  for (size_t i = 0; i < spelling->names.count; i++)
    for (size_t k = 0; k < i; k++)
      if (names[i].carrier == names[k].carrier)
        vec_push(arena, conjuncts,
                 expr_binary(arena, EXPR_NE, expr_bound(arena, names[k].binder),
                             expr_bound(arena, names[i].binder)));
}

ExprList spell_instance(const Spelling *spelling) {
  ExprList conjuncts = {0};
  add_distinctness(spelling, &conjuncts);
  const Scope *scope = spelling->scope;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const DatumList *values = &spelling->instance->values;
    const Datum *value = i < values->count ? values->items[i] : NULL;
    value = value ? value : scope->configured->values.items[i];
    if (value && scope->parameters.items[i].kind != PARAMETER_FIXED &&
        scope->parameters.items[i].kind != PARAMETER_UNUSED)
      spell_equality(spelling, expr_constant(spelling->arena, scope->parameters.items[i].constant),
                     value, &conjuncts);
  }
  return conjuncts;
}

const Expr *spell_instance_closed(const Spelling *spelling) {
  ExprList conjuncts = spell_instance(spelling);
  const Expr *formula = expr_junction(spelling->arena, EXPR_AND, &conjuncts);
  for (size_t i = spelling->names.count; i-- > 0;) {
    const MemberName *name = &spelling->names.items[i];
    formula = expr_binding(spelling->arena, EXPR_EXISTS, name->binder,
                           spelling->scope->carriers.items[name->carrier].set, formula);
  }
  return formula;
}
