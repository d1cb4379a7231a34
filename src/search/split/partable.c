#include "search/split/partable.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

// The value or the set that Init gives the variable, inlined; or NULL.
static const Expr *initial_form(const ExprList *init, const Variable *variable) {
  for (size_t i = 0; i < init->count; i++) {
    const Expr *conjunct = init->items[i];
    if ((conjunct->kind == EXPR_EQ || conjunct->kind == EXPR_IN) &&
        conjunct->args[0]->kind == EXPR_VARIABLE && conjunct->args[0]->variable == variable)
      return conjunct->args[1];
  }
  return NULL;
}

static PlanPart with_label(Arena *arena, PlanPart unit, const Expr *label) {
  vec_push(arena, &unit.labels, label);
  return unit;
}

static UnitList field_units(Arena *arena, PlanPart whole, const Expr *form) {
  for (; form->kind == EXPR_FUNCTION || form->kind == EXPR_FUNCTION_SET; form = form->args[1])
    whole.depth++;
  UnitList units = {0};
  for (size_t i = 0;
       (form->kind == EXPR_RECORD || form->kind == EXPR_RECORD_SET) && i < form->count; i += 2)
    vec_push(arena, &units, with_label(arena, whole, form->args[i]));
  return units;
}

// The outermost records in the new values of a variable.
typedef struct {
  Arena *arena;
  const Variable *variable;
  ExprList records;
} MessageSearch;

static bool note_record(void *context, const Expr *expr) {
  MessageSearch *search = context;
  if (expr->kind == EXPR_RECORD)
    vec_push(search->arena, &search->records, expr);
  return expr->kind != EXPR_RECORD;
}

static bool note_update(void *context, const Expr *expr) {
  MessageSearch *search = context;
  const Expr *target =
      expr->kind == EXPR_EQ && expr->args[0]->kind == EXPR_PRIME ? expr->args[0]->args[0] : NULL;
  if (target && target->kind == EXPR_VARIABLE && target->variable == search->variable)
    expr_visit(expr->args[1], note_record, search);
  return !target;
}

static bool is_tag(const Expr *value) {
  const Expr *literal = value->kind == EXPR_CONSTANT ? value->constant->value : value;
  return literal && literal->kind == EXPR_DATUM &&
         (literal->datum->kind == DATUM_STRING || literal->datum->kind == DATUM_MODEL_VALUE);
}

static bool has_label(const UnitList *units, const Expr *label) {
  for (size_t i = 0; i < units->count; i++)
    if (expr_equal(units->items[i].labels.items[0], label))
      return true;
  return false;
}

// None unless each record has a literal in the unit's tag field.
static UnitList units_by_tag(Arena *arena, PlanPart whole, const ExprList *records) {
  UnitList units = {0};
  for (size_t i = 0; i < records->count; i++) {
    const Expr *tag = NULL;
    for (size_t k = 0; k < records->items[i]->count; k += 2)
      if (expr_equal(records->items[i]->args[k], whole.tag_field))
        tag = records->items[i]->args[k + 1];
    if (!tag || !is_tag(tag))
      return (UnitList){0};
    if (!has_label(&units, tag))
      vec_push(arena, &units, with_label(arena, whole, tag));
  }
  return units;
}

static UnitList tag_units(Arena *arena, PlanPart whole, const ExprList *actions) {
  MessageSearch search = {arena, .variable = whole.variable};
  for (size_t i = 0; i < actions->count; i++)
    expr_visit(actions->items[i], note_update, &search);
  UnitList units = {0};
  for (size_t k = 0; search.records.count && k < search.records.items[0]->count && units.count < 2;
       k += 2) {
    whole.tag_field = search.records.items[0]->args[k];
    if (is_identifier(whole.tag_field->datum->name))
      units = units_by_tag(arena, whole, &search.records);
  }
  return units;
}

static bool is_empty_form(const Expr *form) {
  form = form->kind == EXPR_FUNCTION ? form->args[0] : form;
  return (form->kind == EXPR_SET || form->kind == EXPR_TUPLE) && !form->count;
}

static bool covers_the_spec(const Work *work, const Model *model, const UnitList *units) {
  Work attempt = work_attempt(work);
  Owners owners;
  partition_plan(&attempt, model, units, partition_finest(attempt.arena, units), &owners, NULL);
  return partings_check_complete(&attempt, &owners.partings, model->system, model->span) &&
         !attempt.diagnostics->errors.count;
}

UnitList partable_units(const Work *work, const Model *model) {
  Arena *arena = work->arena;
  ExprList init = {0};
  expr_conjuncts(arena, expr_inline(arena, model->system->init), &init);
  ExprList actions = {0};
  for (size_t i = 0; i < model->system->actions.count; i++)
    vec_push(arena, &actions, expr_inline(arena, model->system->actions.items[i].body));
  UnitList wholes = partition_whole_variables(arena, model);
  UnitList units = {0};
  for (size_t i = 0; i < wholes.count; i++) {
    const Expr *form = initial_form(&init, wholes.items[i].variable);
    UnitList parts = {0};
    if (form)
      parts = is_empty_form(form) ? tag_units(arena, wholes.items[i], &actions)
                                  : field_units(arena, wholes.items[i], form);
    if (parts.count > 1 && covers_the_spec(work, model, &parts))
      vec_append(arena, &units, &parts);
    else
      vec_push(arena, &units, wholes.items[i]);
  }
  return units;
}
