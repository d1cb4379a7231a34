// A test such as `pc[p] = "in"` has a hole for p. Each fluent with a parameter for the hole is
// tried.
#include "search/bridge/property_over_fluents.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/bridge/fluent_candidates.h"
#include "search/bridge/to_plan.h"

typedef struct {
  const Expr *test;
  const Fluent *fluent; // NULL if none mirrors the test
  bool is_negated;
} Image;

typedef struct {
  const Work *work;
  const MirrorRequest *request;
  const Expr *hole;
  VEC(Image) images;
  FluentList used;
} Mirroring;

// Fluents for tests

static bool try_shape(const Mirroring *mirroring, const FluentShape *shape, Image *image) {
  const MirrorRequest *request = mirroring->request;
  const Fluent *fluent = fluent_of_shape(request->fluents, shape);
  for (int is_negated = 0; is_negated <= 1; is_negated++) {
    const Expr *test =
        is_negated ? expr_negation(mirroring->work->arena, image->test) : image->test;
    if (!budget_spent(mirroring->work->budget) &&
        group_mirrors(request->group, request->bounds, fluent, mirroring->hole->binder, test)) {
      *image = (Image){image->test, fluent, is_negated};
      return true;
    }
  }
  return false;
}

static bool try_resets(const Mirroring *mirroring, FluentShape shape, LetterSet letters,
                       Image *image) {
  shape.reset_count = 1;
  for (; letters; letters &= letters - 1) {
    TriggerList resets = fluent_triggers(
        mirroring->work->arena, mirroring->request->group->alphabet, &shape, set_first(letters));
    for (size_t i = resets.count; i-- > 0;) {
      shape.resets[0] = resets.items[i];
      if (try_shape(mirroring, &shape, image))
        return true;
    }
  }
  return false;
}

static Image image_of(Mirroring *mirroring, const Expr *test) {
  for (size_t i = 0; i < mirroring->images.count; i++)
    if (expr_equal(mirroring->images.items[i].test, test))
      return mirroring->images.items[i];
  Arena *arena = mirroring->work->arena;
  const Group *group = mirroring->request->group;
  LetterSet changers = group_changers(group);
  ShapeList shapes = repertoire_projections(arena, group->alphabet, changers);
  size_t arity = expr_mentions_binder(test, mirroring->hole->binder);
  Image image = {.test = test};
  for (size_t i = 0; i < shapes.count && !image.fluent; i++) {
    FluentShape shape = shapes.items[i];
    if (shape.arity == arity && !try_shape(mirroring, &shape, &image))
      try_resets(mirroring, shape, changers & ~set_of(shape.set.letter), &image);
  }
  vec_push(arena, &mirroring->images, image);
  return image;
}

// The test at `key`, which is NULL if it has no hole. NULL if no fluent mirrors it.
static const Expr *reflect(Mirroring *mirroring, const Expr *test, const Expr *key) {
  Arena *arena = mirroring->work->arena;
  Image image = image_of(mirroring, test);
  if (!image.fluent)
    return NULL;
  size_t at = 0;
  while (at < mirroring->used.count && mirroring->used.items[at] != image.fluent)
    at++;
  if (at == mirroring->used.count)
    vec_push(arena, &mirroring->used, image.fluent);
  const Expr *read = expr_variable(arena, image.fluent->variable);
  read = key ? expr_binary(arena, EXPR_APPLY, read, key) : read;
  return image.is_negated ? expr_negation(arena, read) : read;
}

static const ArgumentKind *key_kind(const Mirroring *mirroring, const Fluent *fluent) {
  const Alphabet *alphabet = mirroring->request->group->alphabet;
  return &alphabet->kinds.items[fluent_parameter_kind(alphabet, &fluent->shape, 0)];
}

static const Expr *members_of(const Mirroring *mirroring, const Fluent *fluent) {
  const ArgumentKind *kind = key_kind(mirroring, fluent);
  return kind->range ? kind->range : kind->set;
}

static const Expr *fresh_member(const Mirroring *mirroring, const Fluent *fluent) {
  Arena *arena = mirroring->work->arena;
  return expr_bound(arena, binder_new(arena, key_kind(mirroring, fluent)->name));
}

// Tests in formulas

static bool is_closed_constant(Arena *arena, const Expr *expr) {
  BinderList binders = {0};
  expr_free_binders(arena, expr, &binders);
  return !binders.count && expr_level(expr) == LEVEL_CONSTANT;
}

// `v`, `v[key]` or a field of either, with the hole for the key. NULL for anything else.
static const Expr *open_read(const Mirroring *mirroring, const Expr *read, const Expr **key) {
  if (read->kind != EXPR_APPLY)
    return read->kind == EXPR_VARIABLE ? read : NULL;
  const Expr *base = open_read(mirroring, read->args[0], key);
  const Expr *index = read->args[1];
  bool is_field = index->kind == EXPR_DATUM && index->datum->kind == DATUM_STRING;
  if (!base || (!is_field && (*key || expr_level(index) > LEVEL_CONSTANT)))
    return NULL;
  *key = is_field ? *key : index;
  return expr_binary(mirroring->work->arena, EXPR_APPLY, base, is_field ? index : mirroring->hole);
}

static const Expr *reflect_comparison(Mirroring *mirroring, const Expr *test) {
  Arena *arena = mirroring->work->arena;
  const Expr *key = NULL;
  const Expr *read = open_read(mirroring, test->args[0], &key);
  if (read && is_closed_constant(arena, test->args[1]))
    return reflect(mirroring, expr_binary(arena, test->kind, read, test->args[1]), key);
  bool is_membership = test->kind == EXPR_IN || test->kind == EXPR_NOT_IN;
  if (!is_membership || test->args[1]->kind != EXPR_VARIABLE ||
      expr_level(test->args[0]) > LEVEL_CONSTANT)
    return NULL;
  return reflect(mirroring, expr_binary(arena, test->kind, mirroring->hole, test->args[1]),
                 test->args[0]);
}

// As a Boolean, or else as the set of those for which a fluent holds.
static const Expr *reflect_read(Mirroring *mirroring, const Expr *expr) {
  Arena *arena = mirroring->work->arena;
  const Expr *key = NULL;
  const Expr *read = open_read(mirroring, expr, &key);
  const Expr *flag = read ? reflect(mirroring, read, key) : NULL;
  if (flag || !read || key)
    return flag;
  const Expr *test = expr_binary(arena, EXPR_IN, mirroring->hole, read);
  Image image = image_of(mirroring, test);
  if (!image.fluent)
    return NULL;
  const Expr *member = fresh_member(mirroring, image.fluent);
  return expr_binding(arena, EXPR_FILTER, member->binder, members_of(mirroring, image.fluent),
                      reflect(mirroring, test, member));
}

static const Expr *reflect_part(void *context, const Expr *expr) {
  Mirroring *mirroring = context;
  Arena *arena = mirroring->work->arena;
  if (expr_level(expr) == LEVEL_CONSTANT)
    return NULL;
  const Expr *exposed = expr_expose(arena, expr);
  if (exposed != expr)
    return expr_rewrite(arena, exposed, reflect_part, mirroring);
  if (expr->kind == EXPR_VARIABLE || expr->kind == EXPR_APPLY) {
    const Expr *image = reflect_read(mirroring, expr);
    return image ? image : expr;
  }
  bool is_comparison = expr->kind == EXPR_EQ || expr->kind == EXPR_NE || expr->kind == EXPR_IN ||
                       expr->kind == EXPR_NOT_IN;
  return is_comparison ? reflect_comparison(mirroring, expr) : NULL;
}

static bool reads_only_fluents(Arena *arena, const Expr *formula) {
  VariableList variables = {0};
  expr_variables(arena, formula, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!variables.items[i]->is_fluent)
      return false;
  return true;
}

static LemmaList agreements(Mirroring *mirroring) {
  Arena *arena = mirroring->work->arena;
  LemmaList lemmas = {0};
  for (size_t i = 0; i < mirroring->images.count; i++) {
    Image image = mirroring->images.items[i];
    if (!image.fluent)
      continue;
    const Expr *key = image.fluent->shape.arity ? fresh_member(mirroring, image.fluent) : NULL;
    const Expr *test =
        key ? expr_substitute(arena, image.test, &mirroring->hole->binder, &key, 1) : image.test;
    const Expr *lemma = expr_binary(arena, EXPR_EQUIV, test, reflect(mirroring, image.test, key));
    if (key)
      lemma =
          expr_binding(arena, EXPR_FORALL, key->binder, members_of(mirroring, image.fluent), lemma);
    vec_push(arena, &lemmas, (Lemma){.expr = lemma});
  }
  return lemmas;
}

Mirror mirror_goals(const Work *work, const MirrorRequest *request) {
  Arena *arena = work->arena;
  const DraftContext *context = request->context;
  Mirroring mirroring = {work, request, .hole = expr_bound(arena, binder_new(arena, "key"))};
  ExprList conjuncts = {0};
  for (size_t i = 0; i < request->goals.count; i++) {
    const Goal *goal = &request->goals.items[i];
    if (goal->is_type_claim)
      continue;
    vec_push(arena, &conjuncts, expr_rewrite(arena, goal->formula.expr, reflect_part, &mirroring));
    if (!reads_only_fluents(arena, vec_last(&conjuncts)))
      return (Mirror){0};
  }
  if (!mirroring.used.count)
    return (Mirror){0};
  Plan *parts = draft_copy_parts(arena, context->parts);
  Namer namer = {.arena = arena, .model = context->model, .plan = context->parts};
  phrasing_name_fluents(&namer, context->alphabet, &mirroring.used);
  for (size_t i = 0; i < mirroring.used.count; i++)
    vec_push(arena, &parts->fluents,
             phrasing_fluent(arena, context->alphabet, mirroring.used.items[i]));
  const char *owner = parts->components.items[set_first(request->group->components)].name;
  const char *name = namer_take(&namer, arena_printf(arena, "Rho%s", owner));
  return (Mirror){parts, draft_define_bridge(arena, parts, name, &conjuncts), mirroring.used,
                  agreements(&mirroring)};
}
