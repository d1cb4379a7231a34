// A test such as `pc[p] = "in"` has a hole for p. Each fluent with a parameter for the hole is
// tried.
#include "search/bridge/property_over_fluents.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/bridge/fluent_candidates.h"
#include "search/bridge/to_plan.h"

typedef struct {
  const Expr *test;
  const Fluent *fluent; // NULL if none tracks the test
  bool is_negated;
} Image;

typedef struct {
  const Work *work;
  const OverFluentsRequest *request;
  const Expr *hole;
  VEC(Image) images;
  FluentList used;
} Rewording;

// Fluents for tests

static bool try_shape(const Rewording *rewording, const FluentShape *shape, Image *image) {
  const OverFluentsRequest *request = rewording->request;
  const Fluent *fluent = fluent_of_shape(request->fluents, shape);
  for (int is_negated = 0; is_negated <= 1; is_negated++) {
    const Expr *test =
        is_negated ? expr_negation(rewording->work->arena, image->test) : image->test;
    if (!budget_spent(rewording->work->budget) &&
        subsystem_tracks(request->subsystem, request->bounds, fluent, rewording->hole->binder,
                         test)) {
      *image = (Image){image->test, fluent, is_negated};
      return true;
    }
  }
  return false;
}

static bool try_resets(const Rewording *rewording, FluentShape shape, ActionSet actions,
                       Image *image) {
  shape.reset_count = 1;
  for (size_t k = 0; k < actions.count; k++) {
    TriggerList resets = fluent_triggers(
        rewording->work->arena, rewording->request->subsystem->alphabet, &shape, actions.items[k]);
    for (size_t i = resets.count; i-- > 0;) {
      shape.resets[0] = resets.items[i];
      if (try_shape(rewording, &shape, image))
        return true;
    }
  }
  return false;
}

static Image image_of(Rewording *rewording, const Expr *test) {
  for (size_t i = 0; i < rewording->images.count; i++)
    if (expr_equal(rewording->images.items[i].test, test))
      return rewording->images.items[i];
  Arena *arena = rewording->work->arena;
  const Subsystem *subsystem = rewording->request->subsystem;
  ActionSet changers = subsystem_changers(subsystem);
  ShapeList shapes = candidates_projections(arena, subsystem->alphabet, (Topics){changers, NULL});
  size_t arity = expr_mentions_binder(test, rewording->hole->binder);
  Image image = {.test = test};
  for (size_t i = 0; i < shapes.count && !image.fluent; i++) {
    FluentShape shape = shapes.items[i];
    if (shape.arity == arity && !try_shape(rewording, &shape, &image))
      try_resets(rewording, shape, set_without(arena, changers, shape.set.action), &image);
  }
  vec_push(arena, &rewording->images, image);
  return image;
}

// The test at `key`, which is NULL if it has no hole. NULL if no fluent tracks it.
static const Expr *reword(Rewording *rewording, const Expr *test, const Expr *key) {
  Arena *arena = rewording->work->arena;
  Image image = image_of(rewording, test);
  if (!image.fluent)
    return NULL;
  fluent_list_add(arena, &rewording->used, image.fluent);
  const Expr *read = expr_variable(arena, image.fluent->variable);
  read = key ? expr_binary(arena, EXPR_APPLY, read, key) : read;
  return image.is_negated ? expr_negation(arena, read) : read;
}

static const ArgumentKind *key_kind(const Rewording *rewording, const Fluent *fluent) {
  const Alphabet *alphabet = rewording->request->subsystem->alphabet;
  return &alphabet->kinds.items[fluent_parameter_kind(alphabet, &fluent->shape, 0)];
}

static const Expr *members_of(const Rewording *rewording, const Fluent *fluent) {
  const ArgumentKind *kind = key_kind(rewording, fluent);
  return kind->range ? kind->range : kind->set;
}

static const Expr *fresh_member(const Rewording *rewording, const Fluent *fluent) {
  Arena *arena = rewording->work->arena;
  return expr_bound(arena, binder_new(arena, key_kind(rewording, fluent)->name));
}

// Tests in formulas

static bool is_closed_constant(Arena *arena, const Expr *expr) {
  BinderList binders = {0};
  expr_free_binders(arena, expr, &binders);
  return !binders.count && expr_level(expr) == LEVEL_CONSTANT;
}

// `v`, `v[key]` or a field of either, with the hole for the key. NULL for anything else.
static const Expr *open_read(const Rewording *rewording, const Expr *read, const Expr **key) {
  if (read->kind != EXPR_APPLY)
    return read->kind == EXPR_VARIABLE ? read : NULL;
  const Expr *base = open_read(rewording, read->args[0], key);
  const Expr *index = read->args[1];
  bool is_field = index->kind == EXPR_DATUM && index->datum->kind == DATUM_STRING;
  if (!base || (!is_field && (*key || expr_level(index) > LEVEL_CONSTANT)))
    return NULL;
  *key = is_field ? *key : index;
  return expr_binary(rewording->work->arena, EXPR_APPLY, base, is_field ? index : rewording->hole);
}

static const Expr *reword_comparison(Rewording *rewording, const Expr *test) {
  Arena *arena = rewording->work->arena;
  const Expr *key = NULL;
  const Expr *read = open_read(rewording, test->args[0], &key);
  if (read && is_closed_constant(arena, test->args[1]))
    return reword(rewording, expr_binary(arena, test->kind, read, test->args[1]), key);
  bool is_membership = test->kind == EXPR_IN || test->kind == EXPR_NOT_IN;
  if (!is_membership || test->args[1]->kind != EXPR_VARIABLE ||
      expr_level(test->args[0]) > LEVEL_CONSTANT)
    return NULL;
  return reword(rewording, expr_binary(arena, test->kind, rewording->hole, test->args[1]),
                test->args[0]);
}

// As a Boolean, or else as the set of those for which a fluent holds.
static const Expr *reword_read(Rewording *rewording, const Expr *expr) {
  Arena *arena = rewording->work->arena;
  const Expr *key = NULL;
  const Expr *read = open_read(rewording, expr, &key);
  const Expr *flag = read ? reword(rewording, read, key) : NULL;
  if (flag || !read || key)
    return flag;
  const Expr *test = expr_binary(arena, EXPR_IN, rewording->hole, read);
  Image image = image_of(rewording, test);
  if (!image.fluent)
    return NULL;
  const Expr *member = fresh_member(rewording, image.fluent);
  return expr_binding(arena, EXPR_FILTER, member->binder, members_of(rewording, image.fluent),
                      reword(rewording, test, member));
}

static const Expr *reword_part(void *context, const Expr *expr) {
  Rewording *rewording = context;
  Arena *arena = rewording->work->arena;
  if (expr_level(expr) == LEVEL_CONSTANT)
    return NULL;
  const Expr *exposed = expr_expose(arena, expr);
  if (exposed != expr)
    return expr_rewrite(arena, exposed, reword_part, rewording);
  if (expr->kind == EXPR_VARIABLE || expr->kind == EXPR_APPLY) {
    const Expr *image = reword_read(rewording, expr);
    return image ? image : expr;
  }
  bool is_comparison = expr->kind == EXPR_EQ || expr->kind == EXPR_NE || expr->kind == EXPR_IN ||
                       expr->kind == EXPR_NOT_IN;
  return is_comparison ? reword_comparison(rewording, expr) : NULL;
}

static bool reads_only_fluents(Arena *arena, const Expr *formula) {
  VariableList variables = {0};
  expr_variables(arena, formula, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!variables.items[i]->is_fluent)
      return false;
  return true;
}

static LemmaList agreements(Rewording *rewording) {
  Arena *arena = rewording->work->arena;
  LemmaList lemmas = {0};
  for (size_t i = 0; i < rewording->images.count; i++) {
    Image image = rewording->images.items[i];
    if (!image.fluent)
      continue;
    const Expr *key = image.fluent->shape.arity ? fresh_member(rewording, image.fluent) : NULL;
    const Expr *test =
        key ? expr_substitute(arena, image.test, &rewording->hole->binder, &key, 1) : image.test;
    const Expr *lemma = expr_binary(arena, EXPR_EQUIV, test, reword(rewording, image.test, key));
    if (key)
      lemma =
          expr_binding(arena, EXPR_FORALL, key->binder, members_of(rewording, image.fluent), lemma);
    vec_push(arena, &lemmas, (Lemma){.expr = lemma});
  }
  return lemmas;
}

OverFluents goals_over_fluents(const Work *work, const OverFluentsRequest *request) {
  Arena *arena = work->arena;
  const DraftContext *context = request->context;
  Rewording rewording = {work, request, .hole = expr_bound(arena, binder_new(arena, "key"))};
  ExprList conjuncts = {0};
  for (size_t i = 0; i < request->goals.count; i++) {
    const Goal *goal = &request->goals.items[i];
    if (goal->is_type_claim)
      continue;
    vec_push(arena, &conjuncts, expr_rewrite(arena, goal->formula.expr, reword_part, &rewording));
    if (!reads_only_fluents(arena, vec_last(&conjuncts)))
      return (OverFluents){0};
  }
  if (!rewording.used.count)
    return (OverFluents){0};
  Plan *parts = draft_copy_parts(arena, context->parts);
  Namer namer = {.arena = arena, .model = context->model, .plan = context->parts};
  to_plan_name_fluents(&namer, context->alphabet, &rewording.used);
  for (size_t i = 0; i < rewording.used.count; i++)
    vec_push(arena, &parts->fluents,
             to_plan_fluent(arena, context->alphabet, rewording.used.items[i]));
  const char *owner = parts->components.items[request->subsystem->components.items[0]].name;
  const char *name = namer_take(&namer, arena_printf(arena, "Rho%s", owner));
  return (OverFluents){parts, draft_define_bridge(arena, parts, name, &conjuncts), rewording.used,
                       agreements(&rewording)};
}
