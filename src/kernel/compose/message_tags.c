#include "kernel/compose/message_tags.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

const Guard *guard_push(Arena *arena, const Guard *outer, const Expr *formula, bool holds) {
  return formula ? arena_copy(arena, &(Guard){outer, formula, holds}, sizeof(Guard)) : outer;
}

const Guard *guard_at(Arena *arena, const Guard *outer, const Expr *expr, size_t position) {
  switch (expr->kind) {
  case EXPR_AND: return guard_push(arena, outer, expr, true);
  case EXPR_IMPLIES:
  case EXPR_IF: return position ? guard_push(arena, outer, expr->args[0], position == 1) : outer;
  case EXPR_CASE:
    return position % 2 ? guard_push(arena, outer, expr->args[position - 1], true) : outer;
  default: return outer;
  }
}

static size_t agreed(size_t left, size_t right) {
  return left == right ? left : NO_PORTION;
}

static size_t either(size_t left, size_t right) {
  return left != NO_PORTION ? left : right;
}

static bool is_tag_of(const PartingPass *pass, const Expr *expr, const Expr *message) {
  expr = expr_expose(pass->arena, expr);
  return expr->kind == EXPR_APPLY && expr_equal(expr->args[1], pass->parting->tag_field) &&
         expr_equal(expr_expose(pass->arena, expr->args[0]), message);
}

static size_t portion_of_tags(const PartingPass *pass, const Expr *set) {
  set = expr_expose(pass->arena, set);
  if (set->kind != EXPR_SET || !set->count)
    return NO_PORTION;
  size_t portion = parting_portion_of(pass->arena, pass->parting, set->args[0]);
  for (size_t i = 1; i < set->count; i++)
    portion = agreed(portion, parting_portion_of(pass->arena, pass->parting, set->args[i]));
  return portion;
}

static size_t implied_by_equality(PartingPass *pass, const Expr *equality, const Expr *message) {
  for (size_t side = 0; side < 2; side++) {
    const Expr *other = expr_expose(pass->arena, equality->args[1 - side]);
    if (is_tag_of(pass, equality->args[side], message))
      return parting_portion_of(pass->arena, pass->parting, other);
    if (other->kind == EXPR_RECORD && expr_equal(equality->args[side], message))
      return portion_of_message(pass, NULL, other);
  }
  return NO_PORTION;
}

static size_t implied(PartingPass *pass, const Expr *formula, bool holds, const Expr *message);

static size_t implied_by_junction(PartingPass *pass, const Expr *junction, bool holds,
                                  const Expr *message) {
  bool are_all_known = (junction->kind == EXPR_AND) == holds;
  size_t portion = NO_PORTION;
  for (size_t i = 0; i < junction->count; i++) {
    bool is_premise = junction->kind == EXPR_IMPLIES && i == 0;
    size_t own = implied(pass, junction->args[i], holds != is_premise, message);
    portion = !i ? own : are_all_known ? either(portion, own) : agreed(portion, own);
  }
  return portion;
}

// The portion that the message lies in if the formula has this truth value.
static size_t implied(PartingPass *pass, const Expr *formula, bool holds, const Expr *message) {
  formula = expr_expose(pass->arena, formula);
  switch (formula->kind) {
  case EXPR_NOT: return implied(pass, formula->args[0], !holds, message);
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_IMPLIES: return implied_by_junction(pass, formula, holds, message);
  case EXPR_EXISTS:
  case EXPR_FORALL:
    return holds == (formula->kind == EXPR_EXISTS) ? implied(pass, formula->args[1], holds, message)
                                                   : NO_PORTION;
  case EXPR_EQ:
  case EXPR_NE:
    return holds == (formula->kind == EXPR_EQ) ? implied_by_equality(pass, formula, message)
                                               : NO_PORTION;
  case EXPR_IN:
  case EXPR_NOT_IN:
    if (holds != (formula->kind == EXPR_IN))
      return NO_PORTION;
    if (is_tag_of(pass, formula->args[0], message))
      return portion_of_tags(pass, formula->args[1]);
    return expr_equal(formula->args[0], message) ? portion_of_members(pass, NULL, formula->args[1])
                                                 : NO_PORTION;
  default: return NO_PORTION;
  }
}

static size_t portion_by_form(PartingPass *pass, const Guard *guards, const Expr *message) {
  const Expr *field = pass->parting->tag_field;
  const Expr *tag = parting_field(message, field);
  switch (message->kind) {
  case EXPR_RECORD: return tag ? parting_note_label(pass, tag) : NO_PORTION;
  case EXPR_EXCEPT:
    if (expr_equal(message->args[1], field))
      return parting_note_label(pass, message->args[2]);
    return message->args[1]->kind == EXPR_DATUM ? portion_of_message(pass, guards, message->args[0])
                                                : NO_PORTION;
  case EXPR_MERGE: {
    const Expr *left = expr_expose(pass->arena, message->args[0]);
    bool lacks_tag = left->kind == EXPR_RECORD && !parting_field(left, field);
    return portion_of_message(pass, guards, message->args[lacks_tag]);
  }
  case EXPR_IF:
    return agreed(portion_of_message(pass, guards, message->args[1]),
                  portion_of_message(pass, guards, message->args[2]));
  case EXPR_CHOOSE: return portion_of_bound(pass, guards, message);
  default: return NO_PORTION;
  }
}

size_t portion_of_message(PartingPass *pass, const Guard *guards, const Expr *message) {
  message = expr_expose(pass->arena, message);
  size_t portion = portion_by_form(pass, guards, message);
  for (const Guard *guard = guards; guard && portion == NO_PORTION; guard = guard->outer)
    portion = implied(pass, guard->formula, guard->holds, message);
  return portion;
}

size_t portion_of_bound(PartingPass *pass, const Guard *guards, const Expr *binding) {
  const Expr *name = expr_bound(pass->arena, binding->binder);
  size_t portion = implied(pass, binding->args[1], binding->kind != EXPR_FORALL, name);
  return portion == NO_PORTION && binding->args[0]
             ? portion_of_members(pass, guards, binding->args[0])
             : portion;
}

static size_t portion_of_listed(PartingPass *pass, const Guard *guards, const Expr *set) {
  size_t portion = set->count ? portion_of_message(pass, guards, set->args[0]) : NO_PORTION;
  for (size_t i = 1; i < set->count; i++)
    portion = agreed(portion, portion_of_message(pass, guards, set->args[i]));
  return portion;
}

static size_t portion_of_records(const PartingPass *pass, const Expr *records) {
  for (size_t i = 0; i < records->count; i += 2)
    if (expr_equal(records->args[i], pass->parting->tag_field))
      return portion_of_tags(pass, records->args[i + 1]);
  return NO_PORTION;
}

size_t portion_of_members(PartingPass *pass, const Guard *guards, const Expr *set) {
  set = expr_expose(pass->arena, set);
  switch (set->kind) {
  case EXPR_SET: return portion_of_listed(pass, guards, set);
  case EXPR_RECORD_SET: return portion_of_records(pass, set);
  case EXPR_MAP: return portion_of_message(pass, guards, set->args[1]);
  case EXPR_FILTER: return portion_of_bound(pass, guards, set);
  case EXPR_DOMAIN: return portion_of_keys(pass, guards, set->args[0]);
  case EXPR_SET_MINUS: return portion_of_members(pass, guards, set->args[0]);
  case EXPR_UNION:
    return set->args[0]->kind == EXPR_MAP ? portion_of_members(pass, guards, set->args[0]->args[1])
                                          : NO_PORTION;
  case EXPR_CAP:
    return either(portion_of_members(pass, guards, set->args[0]),
                  portion_of_members(pass, guards, set->args[1]));
  case EXPR_CUP:
  case EXPR_IF:
    return agreed(portion_of_members(pass, guards, set->args[set->count - 2]),
                  portion_of_members(pass, guards, set->args[set->count - 1]));
  default: return NO_PORTION;
  }
}

size_t portion_of_keys(PartingPass *pass, const Guard *guards, const Expr *function) {
  function = expr_expose(pass->arena, function);
  if (function->kind == EXPR_MAPS_TO)
    return portion_of_message(pass, guards, function->args[0]);
  return function->kind == EXPR_FUNCTION ? portion_of_members(pass, guards, function->args[0])
                                         : NO_PORTION;
}
