// Which parts a plan names, and the passes that put stand-ins in and take them out again.
#include "kernel/compose/parting_rules.h"

#include <assert.h>

#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

// The plan's parts

static bool is_function_form(const Expr *value) {
  return value->kind == EXPR_FUNCTION || value->kind == EXPR_TUPLE || value->kind == EXPR_MAPS_TO ||
         value->kind == EXPR_MERGE ||
         (value->kind == EXPR_DATUM && value->datum->kind == DATUM_FUNCTION);
}

static bool starts_as_function(Arena *arena, const System *spec, const Variable *variable) {
  ExprList conjuncts = {0};
  expr_conjuncts(arena, spec->init, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Expr *conjunct = expr_expose(arena, conjuncts.items[i]);
    if (conjunct->kind == EXPR_EQ && conjunct->args[0]->kind == EXPR_VARIABLE &&
        conjunct->args[0]->variable == variable)
      return is_function_form(expr_expose(arena, conjunct->args[1]));
  }
  return false;
}

static Parting *parting_for(Arena *arena, const System *spec, const PlanPart *part,
                            PartingList *partings) {
  for (size_t i = 0; i < partings->count; i++)
    if (partings->items[i].variable == part->variable)
      return &partings->items[i];
  bool is_bag = part->tag_field && starts_as_function(arena, spec, part->variable);
  vec_push(arena, partings,
           (Parting){part->variable, part->tag_field, is_bag, .depth = part->depth});
  return &vec_last(partings);
}

static Portion *portion_for(Arena *arena, Parting *parting, size_t owner) {
  for (size_t i = 0; i < parting->portions.count; i++)
    if (parting->portions.items[i].owner == owner)
      return &parting->portions.items[i];
  const Variable *stand_in = arena_copy(arena, parting->variable, sizeof(Variable));
  vec_push(arena, &parting->portions, (Portion){owner, .stand_in = stand_in});
  return &vec_last(&parting->portions);
}

size_t parting_portion_of(Arena *arena, const Parting *parting, const Expr *label) {
  label = expr_expose(arena, label);
  for (size_t i = 0; i < parting->portions.count; i++) {
    const ExprList *labels = &parting->portions.items[i].labels;
    for (size_t j = 0; j < labels->count; j++)
      if (expr_equal(expr_expose(arena, labels->items[j]), label))
        return i;
  }
  return NO_PORTION;
}

static bool add_part(const Work *work, const PlanPart *part, size_t owner, Parting *parting) {
  const char *name = part->variable->name;
  if (!expr_equal(part->tag_field, parting->tag_field) || part->depth != parting->depth)
    return report_error(work->diagnostics, FAULT_INPUT, part->span,
                        "%s is parted in two different ways, but its parts must not overlap; use "
                        "the same tag, or fields at the same depth, for all of them",
                        name);
  for (size_t i = 0; i < part->labels.count; i++) {
    if (parting_portion_of(work->arena, parting, part->labels.items[i]) != NO_PORTION)
      return report_error(work->diagnostics, FAULT_INPUT, part->span,
                          "the %s %s of %s is listed twice, but each has exactly one owner",
                          part->tag_field ? "tag" : "field",
                          expr_text(work->arena, part->labels.items[i], NULL), name);
    Portion *portion = portion_for(work->arena, parting, owner);
    vec_push(work->arena, &portion->labels, part->labels.items[i]);
  }
  return true;
}

bool partings_collect(const Work *work, const Plan *plan, const System *spec,
                      const size_t *owner_of, PartingList *partings) {
  for (size_t i = 0; i < plan->components.count; i++)
    for (size_t j = 0; j < plan->components.items[i].parts.count; j++) {
      const PlanPart *part = &plan->components.items[i].parts.items[j];
      if (!add_part(work, part, owner_of ? owner_of[i] : i,
                    parting_for(work->arena, spec, part, partings)))
        return false;
    }
  return true;
}

// Shared by the rules

typedef struct {
  const Variable *variable;
  bool is_found;
} VariableSearch;

static bool find_variable(void *context, const Expr *expr) {
  VariableSearch *search = context;
  search->is_found |= expr->kind == EXPR_VARIABLE && expr->variable == search->variable;
  return !search->is_found;
}

static bool reads(const Expr *expr, const Variable *variable) {
  VariableSearch search = {variable, false};
  expr_visit(expr, find_variable, &search);
  return search.is_found;
}

bool parting_is_read(const Parting *parting, const Expr *expr) {
  return reads(expr, parting->variable);
}

const Expr *parting_stand_in(const PartingPass *pass, size_t portion) {
  assert(portion < pass->parting->portions.count);
  return expr_variable(pass->arena, pass->parting->portions.items[portion].stand_in);
}

size_t parting_note_label(PartingPass *pass, const Expr *label) {
  size_t portion = parting_portion_of(pass->arena, pass->parting, label);
  ExprKind kind = expr_expose(pass->arena, label)->kind;
  if (portion == NO_PORTION && !pass->unowned && (kind == EXPR_DATUM || kind == EXPR_CONSTANT))
    pass->unowned = label;
  return portion;
}

const Expr *parting_tag_test(Arena *arena, const Parting *parting, size_t portion,
                             const Expr *message) {
  const ExprList *tags = &parting->portions.items[portion].labels;
  const Expr *tag = expr_binary(arena, EXPR_APPLY, message, parting->tag_field);
  if (tags->count == 1)
    return expr_binary(arena, EXPR_EQ, tag, tags->items[0]);
  return expr_binary(arena, EXPR_IN, tag, expr_new(arena, EXPR_SET, tags->items, tags->count));
}

Expr *parting_copy_node(Arena *arena, const Expr *expr) {
  Expr *copy = arena_copy(arena, expr, sizeof *expr);
  if (expr->count)
    copy->args = arena_copy(arena, expr->args, expr->count * sizeof *expr->args);
  return copy;
}

const Expr *parting_field(const Expr *record, const Expr *name) {
  for (size_t i = 0; record->kind == EXPR_RECORD && i < record->count; i += 2)
    if (expr_equal(record->args[i], name))
      return record->args[i + 1];
  return NULL;
}

const Expr *parting_new_value(Arena *arena, const Expr *except) {
  const Expr *old = expr_binary(arena, EXPR_APPLY, except->args[0], except->args[1]);
  return expr_substitute(arena, except->args[2], &except->binder, &old, 1);
}

const Expr *parting_except(Arena *arena, const Expr *base, const Expr *key, const Expr *value) {
  Expr *except = expr_new(arena, EXPR_EXCEPT, (const Expr *[]){base, key, value}, 3);
  except->binder = binder_new(arena, "@");
  return except;
}

static bool add_kept(const PartingPass *pass, const Expr *operand, ExprList *kept) {
  operand = expr_expose(pass->arena, operand);
  bool is_plain = operand->kind == EXPR_TUPLE || operand->kind == EXPR_VARIABLE;
  for (size_t i = 0; is_plain && i < operand->count; i++)
    is_plain = add_kept(pass, operand->args[i], kept);
  if (operand->kind == EXPR_VARIABLE && operand->variable != pass->parting->variable)
    vec_push(pass->arena, kept, operand);
  else if (operand->kind == EXPR_VARIABLE)
    for (size_t i = 0; i < pass->parting->portions.count; i++)
      vec_push(pass->arena, kept, parting_stand_in(pass, i));
  return is_plain;
}

const Expr *parting_frame(const PartingPass *pass, const Expr *formula) {
  ExprList kept = {0};
  if ((formula->kind != EXPR_UNCHANGED && !lift_is_kept(formula)) ||
      !add_kept(pass, formula->args[formula->count - 1], &kept))
    return NULL;
  return expr_unary(pass->arena, EXPR_UNCHANGED,
                    expr_new(pass->arena, EXPR_TUPLE, kept.items, kept.count));
}

typedef struct {
  Arena *arena;
  const Variable *variable;
  const Expr *value;
} Replacement;

static const Expr *replace_variable(void *context, const Expr *expr) {
  const Replacement *replacement = context;
  bool is_match = expr->kind == EXPR_VARIABLE && expr->variable == replacement->variable;
  return is_match ? replacement->value : NULL;
}

// A recursive definition may still read the variable, which then counts for all its owners.
const Expr *parting_opaque(const PartingPass *pass, const Expr *expr, const Expr *whole) {
  return expr_rewrite(pass->arena, expr_inline(pass->arena, expr), replace_variable,
                      &(Replacement){pass->arena, pass->parting->variable, whole});
}

// The passes

static const Expr *rewrite(PartingPass *pass, const Expr *known, const Expr *expr,
                           bool is_formula) {
  if (!expr)
    return NULL;
  return pass->parting->tag_field ? tags_rewrite(pass, known, expr, is_formula)
                                  : fields_rewrite(pass, expr);
}

const Expr *partings_formula(Arena *arena, const PartingList *partings, const Expr *formula) {
  for (size_t i = 0; i < partings->count; i++)
    formula = rewrite(&(PartingPass){arena, .parting = &partings->items[i]}, NULL, formula, true);
  return formula;
}

const Expr *partings_init(Arena *arena, const PartingList *partings, const Expr *init) {
  for (size_t i = 0; i < partings->count; i++)
    init = rewrite(&(PartingPass){arena, &partings->items[i], .is_init = true}, NULL, init, true);
  return init;
}

static LiftedParam rewrite_lifted(PartingPass *pass, const Expr *known, LiftedParam param) {
  ExprList guards = {0};
  for (size_t i = 0; i < param.guards.count; i++) {
    const Expr *guard = rewrite(pass, known, param.guards.items[i], true);
    vec_push(pass->arena, &guards, guard);
  }
  const Expr *set = NULL;
  if (param.is_choice && pass->parting->tag_field)
    set =
        tags_rewrite_bound(pass, known, &(ActionParam){param.binder, param.source}, &(ExprList){0});
  param.source = set ? set : rewrite(pass, known, param.source, false);
  param.guards = guards;
  return param;
}

static const LiftedAction *rewrite_action(PartingPass *pass, const LiftedAction *action) {
  Arena *arena = pass->arena;
  const Expr *body = action->action.body;
  LiftedAction *result = NEW(arena, LiftedAction);
  result->action = (Action){.name = action->action.name, .span = action->action.span};
  ExprList conjuncts = {0};
  size_t first_lifted = action->action.params.count - action->lifted.count;
  for (size_t i = 0; i < action->action.params.count; i++) {
    ActionParam param = action->action.params.items[i];
    param.domain = param.domain && pass->parting->tag_field && i < first_lifted
                       ? tags_rewrite_bound(pass, body, &param, &conjuncts)
                       : rewrite(pass, body, param.domain, false);
    if (i >= first_lifted) {
      LiftedParam lifted = rewrite_lifted(pass, body, action->lifted.items[i - first_lifted]);
      param.domain = lift_domain(arena, &lifted, lifted.source, &lifted.guards);
      vec_push(arena, &result->lifted, lifted);
    }
    vec_push(arena, &result->action.params, param);
  }
  expr_conjuncts(arena, rewrite(pass, NULL, body, true), &conjuncts);
  result->action.body = expr_junction(arena, EXPR_AND, &conjuncts);
  return result;
}

const LiftedAction *partings_action(Arena *arena, const PartingList *partings,
                                    const LiftedAction *action) {
  for (size_t i = 0; i < partings->count; i++)
    action = rewrite_action(&(PartingPass){arena, .parting = &partings->items[i]}, action);
  return action;
}

static const Expr *unowned_label(Arena *arena, const Parting *parting, const System *spec) {
  PartingPass pass = {arena, parting, .is_init = true};
  rewrite(&pass, NULL, spec->init, true);
  pass.is_init = false;
  for (size_t i = 0; i < spec->actions.count; i++)
    rewrite_action(&pass, &(LiftedAction){.action = spec->actions.items[i]});
  return pass.unowned;
}

bool partings_check_complete(const Work *work, const PartingList *partings, const System *spec,
                             Span span) {
  for (size_t i = 0; i < partings->count; i++) {
    const Parting *parting = &partings->items[i];
    const Expr *label = unowned_label(work->arena, parting, spec);
    if (label)
      return report_error(work->diagnostics, FAULT_INPUT, span,
                          "no component owns the %s %s of %s, but each has exactly one owner; add "
                          "it to an OWNS list",
                          parting->tag_field ? "tag" : "field", expr_text(work->arena, label, NULL),
                          parting->variable->name);
  }
  return true;
}

typedef struct {
  Arena *arena;
  const PartingList *partings;
} Restoring;

static const Expr *restore_variable(void *context, const Expr *expr) {
  const Restoring *restoring = context;
  for (size_t i = 0; expr->kind == EXPR_VARIABLE && i < restoring->partings->count; i++) {
    const Parting *parting = &restoring->partings->items[i];
    for (size_t j = 0; j < parting->portions.count; j++)
      if (parting->portions.items[j].stand_in == expr->variable)
        return expr_variable(restoring->arena, parting->variable);
  }
  return NULL;
}

const Expr *partings_restore(Arena *arena, const PartingList *partings, const Expr *expr) {
  if (!partings->count)
    return expr;
  return expr_rewrite(arena, expr, restore_variable, &(Restoring){arena, partings});
}

// Confining

typedef struct {
  Arena *arena;
  const Parting *parting;
  size_t portion;
} Confining;

static bool is_all_messages(const Parting *parting, const Expr *set) {
  if (set && parting->is_bag)
    set = set->kind == EXPR_DOMAIN ? set->args[0] : NULL;
  return set && set->kind == EXPR_VARIABLE && set->variable == parting->variable;
}

static const Expr *own_messages(const Confining *confining, const Expr *all) {
  Arena *arena = confining->arena;
  const Expr *message = expr_bound(arena, binder_new(arena, "m"));
  return expr_binding(arena, EXPR_FILTER, message->binder, all,
                      parting_tag_test(arena, confining->parting, confining->portion, message));
}

static const Expr *confine(void *context, const Expr *expr) {
  const Confining *confining = context;
  Arena *arena = confining->arena;
  const Parting *parting = confining->parting;
  if (!parting_is_read(parting, expr))
    return expr;
  if (expr->kind == EXPR_CALL && !expr->definition->is_recursive)
    return expr_rewrite(arena, expr_expose(arena, expr), confine, context);
  if (is_all_messages(parting, expr))
    return own_messages(confining, expr);
  if ((expr->kind != EXPR_FORALL && expr->kind != EXPR_EXISTS) ||
      !is_all_messages(parting, expr->args[0]))
    return NULL;
  const Expr *test =
      parting_tag_test(arena, parting, confining->portion, expr_bound(arena, expr->binder));
  const Expr *body = expr_binary(arena, expr->kind == EXPR_FORALL ? EXPR_IMPLIES : EXPR_AND, test,
                                 expr_rewrite(arena, expr->args[1], confine, context));
  return expr_binding(arena, expr->kind, expr->binder, expr->args[0], body);
}

const Expr *parting_confine(Arena *arena, const Parting *parting, size_t portion,
                            const Expr *formula) {
  assert(parting->tag_field && portion < parting->portions.count);
  return expr_rewrite(arena, formula, confine, &(Confining){arena, parting, portion});
}
