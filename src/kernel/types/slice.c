#include "kernel/types/slice.h"

#include "kernel/model/inspect.h"

// A variable, or the fields of one name.
typedef struct {
  const Variable *variable;
  const char *field;
  const Diagnostic *cause; // NULL if it is kept
} Omission;

struct StateSlice {
  Arena *arena;
  VEC(Omission) omissions;
};

static const Omission *field_named(const StateSlice *slice, const char *name) {
  for (size_t i = 0; i < slice->omissions.count; i++)
    if (slice->omissions.items[i].field && strcmp(slice->omissions.items[i].field, name) == 0)
      return &slice->omissions.items[i];
  return NULL;
}

static bool keep_fields(void *context, const Expr *expr) {
  StateSlice *slice = context;
  if (expr->kind == EXPR_DATUM && expr->datum->kind == DATUM_STRING &&
      !field_named(slice, expr->datum->name))
    vec_push(slice->arena, &slice->omissions, (Omission){.field = expr->datum->name});
  return true;
}

static const Diagnostic *new_cause(StateSlice *slice, Span span, const char *name) {
  Diagnostic cause = {FAULT_UNSUPPORTED, span,
                      arena_printf(slice->arena, "this proof leaves %s out", name)};
  return arena_copy(slice->arena, &cause, sizeof cause);
}

StateSlice *slice_new(Arena *arena, const System *system, const ExprList *formulas) {
  StateSlice *slice = NEW(arena, StateSlice);
  slice->arena = arena;
  VariableList mentioned = {0};
  for (size_t i = 0; i < formulas->count; i++) {
    expr_variables(arena, formulas->items[i], &mentioned);
    expr_visit(formulas->items[i], keep_fields, slice);
  }
  for (size_t i = 0; i < system->variables.count; i++) {
    const Variable *variable = system->variables.items[i];
    if (!variable_list_has(&mentioned, variable))
      vec_push(arena, &slice->omissions,
               (Omission){variable, .cause = new_cause(slice, variable->span, variable->name)});
  }
  return slice;
}

const Diagnostic *slice_hides_variable(const StateSlice *slice, const Variable *variable) {
  for (size_t i = 0; slice && i < slice->omissions.count; i++)
    if (slice->omissions.items[i].variable == variable)
      return slice->omissions.items[i].cause;
  return NULL;
}

const Diagnostic *slice_hides_field(StateSlice *slice, const Datum *name, Span span) {
  if (name->kind != DATUM_STRING)
    return NULL;
  const Omission *known = field_named(slice, name->name);
  if (known)
    return known->cause;
  Omission omission = {.field = arena_strdup(slice->arena, name->name),
                       .cause = new_cause(slice, span, name->name)};
  vec_push(slice->arena, &slice->omissions, omission);
  return omission.cause;
}

bool slice_reveal(StateSlice *slice, const Diagnostic *cause) {
  for (size_t i = 0; cause && i < slice->omissions.count; i++)
    if (slice->omissions.items[i].cause == cause) {
      slice->omissions.items[i].cause = NULL;
      return true;
    }
  return false;
}
