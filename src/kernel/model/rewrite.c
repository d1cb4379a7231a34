#include "kernel/model/rewrite.h"

#include <assert.h>

#include "kernel/model/inspect.h"

// What a binder or a local definition becomes in the copy; the innermost comes first.
typedef struct Mapping {
  const struct Mapping *outer;
  const void *from;
  const Expr *value;            // for a binder
  const Definition *definition; // for a definition; NULL to unfold its calls
} Mapping;

typedef struct {
  Arena *arena;
  bool inlines;
  Rewriter *rewriter;
  void *context;
} Copier;

static const Expr *copy(const Copier *copier, const Mapping *map, const Expr *expr);

static const Mapping *look_up(const Mapping *map, const void *from) {
  while (map && map->from != from)
    map = map->outer;
  return map;
}

static const Mapping *extend(Arena *arena, Mapping mapping) {
  return arena_copy(arena, &mapping, sizeof mapping);
}

static const Mapping *map_values(Arena *arena, const Mapping *map, const Binder *const *binders,
                                 const Expr *const *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    map = extend(arena, (Mapping){map, binders[i], values[i], NULL});
  return map;
}

static const Binder *rename_binder(Arena *arena, const Mapping **map, const Binder *binder) {
  const Binder *fresh = arena_copy(arena, binder, sizeof *binder);
  *map = extend(arena, (Mapping){*map, binder, expr_bound(arena, fresh), NULL});
  return fresh;
}

static void fill_definition(const Copier *copier, const Mapping *map, const Definition *original,
                            Definition *fresh) {
  *fresh = *original;
  fresh->params = (BinderList){0};
  for (size_t i = 0; i < original->params.count; i++)
    vec_push(copier->arena, &fresh->params,
             rename_binder(copier->arena, &map, original->params.items[i]));
  fresh->body = copy(copier, map, original->body);
}

static Expr *duplicate(Arena *arena, const Expr *expr) {
  Expr *twin = arena_copy(arena, expr, sizeof *expr);
  twin->args = arena_copy(arena, expr->args, expr->count * sizeof *expr->args);
  return twin;
}

// Shares the node if none of its arguments changes.
static const Expr *copy_arguments(const Copier *copier, const Mapping *map, const Expr *expr) {
  Expr *twin = NULL;
  for (size_t i = 0; i < expr->count; i++) {
    const Expr *argument = copy(copier, map, expr->args[i]);
    if (argument != expr->args[i] && !twin)
      twin = duplicate(copier->arena, expr);
    if (twin)
      twin->args[i] = argument;
  }
  return twin ? twin : expr;
}

static const Expr *copy_binding(const Copier *copier, const Mapping *map, const Expr *expr) {
  Expr *twin = duplicate(copier->arena, expr);
  size_t body = expr->count - 1;
  for (size_t i = 0; i < body; i++)
    twin->args[i] = copy(copier, map, expr->args[i]);
  twin->binder = rename_binder(copier->arena, &map, expr->binder);
  twin->args[body] = copy(copier, map, expr->args[body]);
  return twin;
}

static const Expr *copy_bound(const Copier *copier, const Mapping *map, const Expr *expr) {
  const Mapping *found = look_up(map, expr->binder);
  const Expr *call = copy_arguments(copier, map, expr);
  if (!found)
    return call;
  if (found->value->kind == EXPR_LAMBDA && expr->count) {
    const Definition *lambda = found->value->definition;
    assert(lambda->params.count == call->count);
    return expr_substitute(copier->arena, lambda->body, lambda->params.items, call->args,
                           call->count);
  }
  if (found->value->kind != EXPR_BOUND || found->value->count)
    return found->value;
  Expr *renamed = duplicate(copier->arena, call);
  renamed->binder = found->value->binder;
  return renamed;
}

static bool uses_mapped_binder(Arena *arena, const Mapping *map, const Definition *definition) {
  BinderList free_binders = {0};
  expr_free_binders(arena, definition->body, &free_binders);
  for (size_t i = 0; i < free_binders.count; i++)
    if (look_up(map, free_binders.items[i]) &&
        !binder_list_has(&definition->params, free_binders.items[i]))
      return true;
  return false;
}

// A local definition whose LET lies outside the copy still reads the binders that we replace, so
// its calls are unfolded, or it is copied too.
static const Expr *copy_call(const Copier *copier, const Mapping *map, const Expr *expr) {
  const Definition *definition = expr->definition;
  const Expr *call = copy_arguments(copier, map, expr);
  const Mapping *found = definition->is_local ? look_up(map, definition) : NULL;
  const Definition *target = found ? found->definition : NULL;
  if (!target && !definition->is_recursive &&
      (definition->is_local || (copier->inlines && !definition->narrowed)))
    return copy(copier,
                map_values(copier->arena, map, definition->params.items, call->args, call->count),
                definition->body);
  if (!target && definition->is_local && uses_mapped_binder(copier->arena, map, definition)) {
    Definition *fresh = NEW(copier->arena, Definition);
    fill_definition(copier, extend(copier->arena, (Mapping){map, definition, NULL, fresh}),
                    definition, fresh);
    target = fresh;
  }
  if (!target)
    return call;
  Expr *twin = duplicate(copier->arena, call);
  twin->definition = target;
  return twin;
}

static const Expr *copy_let(const Copier *copier, const Mapping *map, const Expr *let,
                            bool unfolds) {
  Arena *arena = copier->arena;
  const DefinitionList *originals = let->definitions;
  Definition *fresh = NEW_ARRAY(arena, Definition, originals->count);
  DefinitionList *kept = NEW(arena, DefinitionList);
  for (size_t i = 0; i < originals->count; i++) {
    bool stays = !unfolds || originals->items[i]->is_recursive;
    map = extend(arena, (Mapping){map, originals->items[i], NULL, stays ? &fresh[i] : NULL});
  }
  for (size_t i = 0; i < originals->count; i++)
    if (look_up(map, originals->items[i])->definition) {
      fill_definition(copier, map, originals->items[i], &fresh[i]);
      vec_push(arena, kept, &fresh[i]);
    }
  const Expr *body = copy(copier, map, let->args[0]);
  if (!kept->count)
    return body;
  Expr *twin = duplicate(arena, let);
  twin->args[0] = body;
  twin->definitions = kept;
  return twin;
}

static const Expr *copy_lambda(const Copier *copier, const Mapping *map, const Expr *expr) {
  Expr *twin = duplicate(copier->arena, expr);
  Definition *fresh = NEW(copier->arena, Definition);
  fill_definition(copier, map, expr->definition, fresh);
  twin->definition = fresh;
  return twin;
}

static const Expr *copy(const Copier *copier, const Mapping *map, const Expr *expr) {
  if (!expr)
    return NULL;
  const Expr *replacement = copier->rewriter ? copier->rewriter(copier->context, expr) : NULL;
  if (replacement)
    return map ? copy(&(Copier){.arena = copier->arena}, map, replacement) : replacement;
  switch (expr->kind) {
  case EXPR_BOUND: return copy_bound(copier, map, expr);
  case EXPR_CALL: return copy_call(copier, map, expr);
  case EXPR_LET: return copy_let(copier, map, expr, copier->inlines);
  case EXPR_LAMBDA: return copy_lambda(copier, map, expr);
  default:
    return expr->binder ? copy_binding(copier, map, expr) : copy_arguments(copier, map, expr);
  }
}

const Expr *expr_substitute(Arena *arena, const Expr *expr, const Binder *const *binders,
                            const Expr *const *values, size_t count) {
  return copy(&(Copier){.arena = arena}, map_values(arena, NULL, binders, values, count), expr);
}

const Expr *expr_unfold(Arena *arena, const Expr *call) {
  assert(call->kind == EXPR_CALL && call->count == call->definition->params.count);
  const Definition *definition = call->definition;
  return expr_substitute(arena, definition->body, definition->params.items, call->args,
                         call->count);
}

const Expr *expr_expose(Arena *arena, const Expr *expr) {
  for (;;) {
    if (expr->kind == EXPR_CALL && !expr->definition->is_recursive) {
      expr = expr_unfold(arena, expr);
      continue;
    }
    if (expr->kind != EXPR_LET)
      return expr;
    for (size_t i = 0; i < expr->definitions->count; i++)
      if (expr->definitions->items[i]->is_recursive)
        return expr;
    expr = copy_let(&(Copier){.arena = arena}, NULL, expr, true);
  }
}

const Expr *expr_inline(Arena *arena, const Expr *expr) {
  Copier copier = {.arena = arena, .inlines = true};
  // The body of a LAMBDA is inlined before it is applied, so one pass leaves no call behind.
  return copy(&copier, NULL, expr);
}

// An argument is counted where its parameter is used.
typedef struct Frame {
  const struct Frame *caller, *outer; // where the arguments were written, and the definition
  const Expr *call;
  const Definition *definition;
} Frame;

static void count_inlined(const Frame *frame, const Expr *expr, size_t *left);

static bool count_argument(const Frame *frame, const Expr *use, size_t *left) {
  for (const Frame *at = frame; at; at = at->outer)
    for (size_t i = 0; i < at->call->count; i++) {
      const Expr *argument = at->call->args[i];
      if (at->definition->params.items[i] != use->binder)
        continue;
      if (argument->kind == EXPR_LAMBDA && use->count)
        count_inlined(&(Frame){frame, at->caller, use, argument->definition},
                      argument->definition->body, left);
      else
        count_inlined(at->caller, argument, left);
      return true;
    }
  return false;
}

static void count_inlined(const Frame *frame, const Expr *expr, size_t *left) {
  if (!expr || !*left)
    return;
  --*left;
  if (expr->kind == EXPR_BOUND && count_argument(frame, expr, left))
    return;
  if (expr->kind == EXPR_CALL && !expr->definition->is_recursive && !expr->definition->narrowed) {
    const Definition *definition = expr->definition;
    count_inlined(&(Frame){frame, definition->is_local ? frame : NULL, expr, definition},
                  definition->body, left);
    return;
  }
  if (expr->kind == EXPR_LAMBDA)
    count_inlined(frame, expr->definition->body, left);
  for (size_t i = 0; i < expr->count; i++)
    count_inlined(frame, expr->args[i], left);
}

size_t expr_inlined_size(const Expr *expr, size_t limit) {
  size_t left = limit;
  count_inlined(NULL, expr, &left);
  return limit - left;
}

const Expr *expr_rewrite(Arena *arena, const Expr *expr, Rewriter *rewriter, void *context) {
  return copy(&(Copier){.arena = arena, .rewriter = rewriter, .context = context}, NULL, expr);
}

void expr_conjuncts(Arena *arena, const Expr *formula, ExprList *conjuncts) {
  const Expr *exposed = expr_expose(arena, formula);
  if (exposed->kind == EXPR_AND) {
    for (size_t i = 0; i < exposed->count; i++)
      expr_conjuncts(arena, exposed->args[i], conjuncts);
  } else if (!expr_is_boolean(exposed, true)) {
    vec_push(arena, conjuncts, formula);
  }
}
