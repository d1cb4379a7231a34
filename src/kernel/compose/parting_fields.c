// A record, or a function to records, said again with one stand-in for each owner's fields.
#include "kernel/compose/parting_rules.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

#define NOT_HELD SIZE_MAX

// How many keys lead from `expr` to the records, if it is the variable, an entry of it, or an
// update of either.
static size_t keys_left(const PartingPass *pass, const Expr *expr) {
  if (!expr || !parting_is_read(pass->parting, expr))
    return NOT_HELD;
  expr = expr_expose(pass->arena, expr);
  size_t inner = expr->count ? keys_left(pass, expr->args[expr->kind == EXPR_IF]) : NOT_HELD;
  switch (expr->kind) {
  case EXPR_VARIABLE: return pass->parting->depth;
  case EXPR_PRIME:
  case EXPR_EXCEPT: return inner;
  case EXPR_IF: return inner != NOT_HELD ? inner : keys_left(pass, expr->args[2]);
  case EXPR_APPLY: return inner == NOT_HELD || inner == 0 ? NOT_HELD : inner - 1;
  default: return NOT_HELD;
  }
}

// A value in the making for one portion.
typedef struct {
  size_t portion, keys;
  const Expr *old; // what the stand-in has in that place, for the other fields; or NULL
} Place;

static const Expr *project(PartingPass *pass, const Expr *expr, Place place);

static Place entry_of(Arena *arena, Place place, const Expr *base, const Expr *key) {
  return (Place){place.portion, place.keys - 1,
                 base ? expr_binary(arena, EXPR_APPLY, base, key) : NULL};
}

static const Expr *with_field(Arena *arena, const Expr *record, const Expr *old, const Expr *name,
                              const Expr *value) {
  if (expr_equal(value, expr_binary(arena, EXPR_APPLY, old, name)))
    return record;
  return parting_except(arena, record, name, value);
}

// The old record with its own fields taken from `record`.
static const Expr *take_fields(PartingPass *pass, const Expr *record, Place place) {
  Arena *arena = pass->arena;
  for (size_t i = 0; record->kind == EXPR_RECORD && i < record->count; i += 2)
    parting_note_label(pass, record->args[i]);
  if (!place.old)
    return fields_rewrite(pass, record);
  const ExprList *names = &pass->parting->portions.items[place.portion].labels;
  const Expr *result = place.old;
  for (size_t i = 0; i < names->count; i++) {
    const Expr *field = parting_field(record, names->items[i]);
    field = field ? field : expr_binary(arena, EXPR_APPLY, record, names->items[i]);
    result = with_field(arena, result, place.old, names->items[i], fields_rewrite(pass, field));
  }
  return result;
}

static const Expr *project_except(PartingPass *pass, const Expr *expr, Place place) {
  Arena *arena = pass->arena;
  const Expr *base = project(pass, expr->args[0], place);
  const Expr *key = fields_rewrite(pass, expr->args[1]);
  const Expr *value = parting_new_value(arena, expr);
  if (place.keys) {
    Place entry = entry_of(arena, place, base, key);
    value = project(pass, value, entry);
    return expr_equal(value, entry.old) ? base : parting_except(arena, base, key, value);
  }
  size_t owner = parting_note_label(pass, key);
  if (owner != place.portion && owner != NO_PORTION)
    return base;
  return parting_except(arena, base, key, fields_rewrite(pass, value));
}

static const Expr *project_if(PartingPass *pass, const Expr *expr, Place place) {
  const Expr *then = project(pass, expr->args[1], place);
  const Expr *otherwise = project(pass, expr->args[2], place);
  if (expr_equal(then, otherwise))
    return then;
  return expr_if(pass->arena, fields_rewrite(pass, expr->args[0]), then, otherwise);
}

// Something with the shape of `expr` that agrees with it on the portion's fields.
static const Expr *project(PartingPass *pass, const Expr *expr, Place place) {
  Arena *arena = pass->arena;
  expr = expr_expose(arena, expr);
  bool is_held = keys_left(pass, expr) != NOT_HELD;
  if (expr->kind == EXPR_IF)
    return project_if(pass, expr, place);
  if (expr->kind == EXPR_EXCEPT)
    return project_except(pass, expr, place);
  if (is_held && expr->kind == EXPR_VARIABLE)
    return parting_stand_in(pass, place.portion);
  if (is_held) {
    Expr *read = parting_copy_node(arena, expr);
    bool has_key = expr->kind == EXPR_APPLY;
    read->args[0] =
        project(pass, expr->args[0], (Place){place.portion, place.keys + has_key, NULL});
    if (has_key)
      read->args[1] = fields_rewrite(pass, expr->args[1]);
    return read;
  }
  if (!place.keys)
    return take_fields(pass, expr, place);
  if (expr->kind != EXPR_FUNCTION)
    return fields_rewrite(pass, expr);
  Place entry = entry_of(arena, place, place.old, expr_bound(arena, expr->binder));
  return expr_binding(arena, EXPR_FUNCTION, expr->binder, fields_rewrite(pass, expr->args[0]),
                      project(pass, expr->args[1], entry));
}

static const Expr *read_field(PartingPass *pass, const Expr *record, const Expr *name,
                              size_t portion) {
  return expr_binary(pass->arena, EXPR_APPLY, project(pass, record, (Place){portion, 0, NULL}),
                     name);
}

// With each field from its owner.
static const Expr *reassemble(PartingPass *pass, const Expr *expr, size_t keys) {
  Arena *arena = pass->arena;
  if (keys) {
    const Expr *key = expr_bound(arena, binder_new(arena, "k"));
    const Expr *domain =
        expr_unary(arena, EXPR_DOMAIN, project(pass, expr, (Place){0, keys, NULL}));
    return expr_binding(arena, EXPR_FUNCTION, key->binder, domain,
                        reassemble(pass, expr_binary(arena, EXPR_APPLY, expr, key), keys - 1));
  }
  ExprList fields = {0};
  for (size_t i = 0; i < pass->parting->portions.count; i++) {
    const ExprList *names = &pass->parting->portions.items[i].labels;
    for (size_t j = 0; j < names->count; j++) {
      const Expr *field = read_field(pass, expr, names->items[j], i);
      vec_push(arena, &fields, names->items[j]);
      vec_push(arena, &fields, field);
    }
  }
  return expr_new(arena, EXPR_RECORD, fields.items, fields.count);
}

// Whether each field of a member may be chosen without regard to the others.
static bool is_product(Arena *arena, const Expr *set, size_t keys) {
  set = expr_expose(arena, set);
  return keys ? set->kind == EXPR_FUNCTION_SET && is_product(arena, set->args[1], keys - 1)
              : set->kind == EXPR_RECORD_SET;
}

// `x' = e`, or `x = e` and `x \in S` in Init, for each stand-in. NULL for anything else.
static const Expr *assign_portions(PartingPass *pass, const Expr *expr) {
  Arena *arena = pass->arena;
  size_t depth = pass->parting->depth;
  if (expr->kind != EXPR_EQ &&
      !(expr->kind == EXPR_IN && pass->is_init && is_product(arena, expr->args[1], depth)))
    return NULL;
  const Expr *target = expr->args[0];
  const Expr *variable = target->kind == EXPR_PRIME ? target->args[0]
                         : pass->is_init            ? target
                                                    : NULL;
  if (!variable || variable->kind != EXPR_VARIABLE || variable->variable != pass->parting->variable)
    return NULL;
  ExprList portions = {0};
  for (size_t i = 0; i < pass->parting->portions.count; i++) {
    Place place = {i, depth, pass->is_init ? NULL : parting_stand_in(pass, i)};
    const Expr *value = expr->kind == EXPR_EQ ? project(pass, expr->args[1], place)
                                              : fields_rewrite(pass, expr->args[1]);
    const Expr *own = expr_binary(arena, expr->kind, project(pass, target, place), value);
    vec_push(arena, &portions, own);
  }
  return expr_junction(arena, EXPR_AND, &portions);
}

const Expr *fields_rewrite(PartingPass *pass, const Expr *expr) {
  Arena *arena = pass->arena;
  if (!expr || !parting_is_read(pass->parting, expr))
    return expr;
  expr = expr_expose(arena, expr);
  const Expr *placed = parting_frame(pass, expr);
  if (placed || (placed = assign_portions(pass, expr)))
    return placed;
  bool is_field = expr->kind == EXPR_APPLY && keys_left(pass, expr->args[0]) == 0;
  size_t owner = is_field ? parting_note_label(pass, expr->args[1]) : NO_PORTION;
  if (owner != NO_PORTION)
    return read_field(pass, expr->args[0], expr->args[1], owner);
  size_t keys = keys_left(pass, expr);
  if (keys != NOT_HELD)
    return reassemble(pass, expr, keys);
  if (expr->kind == EXPR_CALL || expr->kind == EXPR_LET || expr->kind == EXPR_LAMBDA)
    return parting_opaque(
        pass, expr,
        reassemble(pass, expr_variable(arena, pass->parting->variable), pass->parting->depth));
  Expr *copy = parting_copy_node(arena, expr);
  for (size_t i = 0; i < expr->count; i++)
    copy->args[i] = fields_rewrite(pass, expr->args[i]);
  return copy;
}
