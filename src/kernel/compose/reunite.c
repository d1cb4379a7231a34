#include "kernel/compose/reunite.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

typedef struct {
  Arena *arena;
  const Parting *parting;
  bool is_init;
} Reuniter;

// The conjuncts that are still to be read.
typedef struct Agenda {
  const Expr *formula;
  const struct Agenda *rest;
} Agenda;

static size_t portion_at(const Parting *parting, const Expr *expr) {
  for (size_t i = 0; expr->kind == EXPR_VARIABLE && i < parting->portions.count; i++)
    if (parting->portions.items[i].stand_in == expr->variable)
      return i;
  return NO_PORTION;
}

static const Expr *view_of(const Reuniter *reuniter, size_t portion, const Expr *whole) {
  Arena *arena = reuniter->arena;
  const Parting *parting = reuniter->parting;
  if (!parting->tag_field)
    return whole;
  const Expr *member = expr_bound(arena, binder_new(arena, "m"));
  const Expr *messages =
      expr_binding(arena, EXPR_FILTER, member->binder,
                   parting->is_bag ? expr_unary(arena, EXPR_DOMAIN, whole) : whole,
                   parting_tag_test(arena, parting, portion, member));
  if (!parting->is_bag)
    return messages;
  const Expr *key = expr_bound(arena, binder_new(arena, "m"));
  return expr_binding(arena, EXPR_FUNCTION, key->binder, messages,
                      expr_binary(arena, EXPR_APPLY, whole, key));
}

static const Expr *union_of_fields(const Reuniter *reuniter, const Expr *const *values,
                                   size_t keys) {
  Arena *arena = reuniter->arena;
  const Parting *parting = reuniter->parting;
  const Expr *key = expr_bound(arena, binder_new(arena, "k"));
  ExprList items = {0};
  for (size_t i = 0; keys && i < parting->portions.count; i++)
    vec_push(arena, &items, expr_binary(arena, EXPR_APPLY, values[i], key));
  if (keys)
    return expr_binding(arena, EXPR_FUNCTION, key->binder,
                        expr_unary(arena, EXPR_DOMAIN, values[0]),
                        union_of_fields(reuniter, items.items, keys - 1));
  for (size_t i = 0; i < parting->portions.count; i++)
    for (size_t j = 0; j < parting->portions.items[i].labels.count; j++) {
      const Expr *name = parting->portions.items[i].labels.items[j];
      vec_push(arena, &items, name);
      vec_push(arena, &items, expr_binary(arena, EXPR_APPLY, values[i], name));
    }
  return expr_new(arena, EXPR_RECORD, items.items, items.count);
}

static const Expr *assign_union(const Reuniter *reuniter, const Expr *const *values) {
  Arena *arena = reuniter->arena;
  const Parting *parting = reuniter->parting;
  const Expr *variable = expr_variable(arena, parting->variable);
  const Expr *whole = parting->tag_field ? view_of(reuniter, 0, values[0])
                                         : union_of_fields(reuniter, values, parting->depth);
  bool is_kept = portion_at(parting, values[0]) == 0;
  for (size_t i = 1; i < parting->portions.count; i++) {
    is_kept &= portion_at(parting, values[i]) == i;
    if (parting->tag_field)
      whole = expr_binary(arena, parting->is_bag ? EXPR_MERGE : EXPR_CUP, whole,
                          view_of(reuniter, i, values[i]));
  }
  if (is_kept)
    return expr_unary(arena, EXPR_UNCHANGED, variable);
  return expr_binary(arena, EXPR_EQ,
                     reuniter->is_init ? variable : expr_unary(arena, EXPR_PRIME, variable), whole);
}

// The portion that the formula gives a value, or NO_PORTION.
static size_t assigned_by(const Reuniter *reuniter, const Expr *formula) {
  if (formula->kind != EXPR_EQ && formula->kind != EXPR_UNCHANGED)
    return NO_PORTION;
  const Expr *target = formula->args[0];
  if (formula->kind == EXPR_EQ && !reuniter->is_init)
    return target->kind == EXPR_PRIME ? portion_at(reuniter->parting, target->args[0]) : NO_PORTION;
  return portion_at(reuniter->parting, target);
}

static bool is_branch(const Expr *formula, size_t position) {
  if (formula->kind == EXPR_CASE)
    return position % 2 || position + 1 == formula->count;
  return formula->kind == EXPR_OR ||
         (position && (formula->kind == EXPR_IF || formula->kind == EXPR_EXISTS));
}

static bool is_tuple_kept(const Expr *formula) {
  return formula->kind == EXPR_UNCHANGED && formula->args[0]->kind == EXPR_TUPLE;
}

static bool holds_assignment(const Reuniter *reuniter, const Expr *formula) {
  for (size_t i = 0; is_tuple_kept(formula) && i < formula->args[0]->count; i++)
    if (portion_at(reuniter->parting, formula->args[0]->args[i]) != NO_PORTION)
      return true;
  for (size_t i = 0; i < formula->count; i++)
    if ((formula->kind == EXPR_AND || is_branch(formula, i)) &&
        holds_assignment(reuniter, formula->args[i]))
      return true;
  return assigned_by(reuniter, formula) != NO_PORTION;
}

static const Agenda *push(Arena *arena, const Expr *formula, const Agenda *rest) {
  return arena_copy(arena, &(Agenda){formula, rest}, sizeof(Agenda));
}

static const Agenda *push_conjuncts(Arena *arena, const Expr *formula, const Agenda *rest) {
  const Expr *list = is_tuple_kept(formula) ? formula->args[0] : formula;
  for (size_t i = list->count; i-- > 0;)
    rest = push(arena,
                list == formula ? list->args[i] : expr_unary(arena, EXPR_UNCHANGED, list->args[i]),
                rest);
  return rest;
}

// Whether this gives the last portion its value.
static bool note_value(const Reuniter *reuniter, const Expr **values, size_t portion,
                       const Expr *value) {
  values[portion] = value;
  for (size_t i = 0; i < reuniter->parting->portions.count; i++)
    if (!values[i])
      return false;
  return true;
}

// The agenda's conjunction with one assignment for the variable. What follows a choice among
// assignments moves into each of its branches.
static const Expr *gather(const Reuniter *reuniter, const Agenda *agenda, const Expr **known) {
  Arena *arena = reuniter->arena;
  const Expr **values = arena_copy(arena, known, reuniter->parting->portions.count * sizeof *known);
  ExprList conjuncts = {0};
  while (agenda) {
    const Expr *formula = agenda->formula;
    agenda = agenda->rest;
    size_t portion = assigned_by(reuniter, formula);
    if (portion != NO_PORTION && !values[portion]) {
      if (note_value(reuniter, values, portion, formula->args[formula->count - 1]))
        vec_push(arena, &conjuncts, assign_union(reuniter, values));
    } else if (portion != NO_PORTION || !holds_assignment(reuniter, formula)) {
      vec_push(arena, &conjuncts, formula);
    } else if (formula->kind == EXPR_AND || is_tuple_kept(formula)) {
      agenda = push_conjuncts(arena, formula, agenda);
    } else {
      Expr *choice = expr_new(arena, formula->kind, formula->args, formula->count);
      choice->binder = formula->binder;
      for (size_t i = 0; i < formula->count; i++)
        if (is_branch(formula, i))
          choice->args[i] = gather(reuniter, push(arena, formula->args[i], agenda), values);
      vec_push(arena, &conjuncts, choice);
      agenda = NULL;
    }
  }
  return expr_junction(arena, EXPR_AND, &conjuncts);
}

static const Expr *read_as_view(void *context, const Expr *expr) {
  const Reuniter *reuniter = context;
  size_t portion = portion_at(reuniter->parting, expr);
  if (portion == NO_PORTION)
    return NULL;
  return view_of(reuniter, portion, expr_variable(reuniter->arena, reuniter->parting->variable));
}

static const Expr *reunite(Arena *arena, const PartingList *partings, const Expr *expr,
                           bool is_init) {
  for (size_t i = 0; expr && i < partings->count; i++) {
    Reuniter reuniter = {arena, &partings->items[i], is_init};
    expr = gather(&reuniter, push(arena, expr, NULL),
                  NEW_ARRAY(arena, const Expr *, partings->items[i].portions.count));
    expr = expr_rewrite(arena, expr, read_as_view, &reuniter);
  }
  return expr;
}

static Action reunite_action(Arena *arena, const PartingList *partings, const Action *action) {
  Action whole = {action->name, action->span,
                  .body = reunite(arena, partings, action->body, false)};
  for (size_t i = 0; i < action->params.count; i++) {
    const ActionParam *param = &action->params.items[i];
    vec_push(arena, &whole.params,
             (ActionParam){param->binder, reunite(arena, partings, param->domain, false)});
  }
  return whole;
}

const System *reunite_system(Arena *arena, const PartingList *partings, const System *joint,
                             const System *spec) {
  if (!partings->count)
    return joint;
  System *whole = NEW(arena, System);
  *whole =
      (System){joint->name, spec->variables, .init = reunite(arena, partings, joint->init, true)};
  for (size_t i = 0; i < joint->actions.count; i++)
    vec_push(arena, &whole->actions, reunite_action(arena, partings, &joint->actions.items[i]));
  return whole;
}
