// Turns each Assert of a system into an invariant: no step from this state makes it fail. As in
// TLC, it is reached once the conjuncts before it hold, whatever those after it say.
#include "kernel/model/bounded_copy.h"
#include "kernel/model/configure.h"
#include "kernel/model/next_state.h"
#include "kernel/model/rewrite.h"

typedef struct {
  Levels *levels;
  Arena *arena;
  Span place; // of the Assert, which identifies it in every copy
  bool is_found, is_initial, is_unstated;
  bool is_in_test; // of a condition or a value, as against the structure of the action
} Site;

static const Expr *failure(Site *site, const Expr *expr);

static const Expr *failure_in_test(Site *site, const Expr *expr) {
  bool was_in_test = site->is_in_test;
  site->is_in_test = true;
  const Expr *fails = failure(site, expr);
  site->is_in_test = was_in_test;
  return fails;
}

static bool is_same_place(Span left, Span right) {
  return left.source == right.source && left.offset == right.offset;
}

static bool spot_site(void *context, const Expr *expr) {
  Site *site = context;
  site->is_found |= expr->kind == EXPR_ASSERT && is_same_place(expr->span, site->place);
  return !site->is_found;
}

static bool holds_site(Site *site, const Expr *expr) {
  site->is_found = false;
  expr_visit(expr, spot_site, site);
  return site->is_found;
}

// In these two, NULL stands for FALSE.
static const Expr *either(Arena *arena, const Expr *left, const Expr *right) {
  return left && right ? expr_binary(arena, EXPR_OR, left, right) : left ? left : right;
}

static const Expr *after(Arena *arena, const Expr *passed, const Expr *fails) {
  if (!fails)
    return NULL;
  return expr_binary(arena, EXPR_AND, passed->kind == EXPR_ASSERT ? passed->args[0] : passed,
                     fails);
}

// Every disjunct of an action is tried, but a test stops at its first true one.
static const Expr *failure_in_junction(Site *site, const Expr *junction) {
  Arena *arena = site->arena;
  bool tries_all = junction->kind == EXPR_OR && !site->is_in_test &&
                   (!site->is_initial || levels_of(site->levels, junction) >= LEVEL_STATE);
  const Expr *fails = NULL;
  for (size_t i = junction->count; i-- > 0;) {
    const Expr *part = junction->args[i];
    if (!tries_all)
      fails = after(arena, junction->kind == EXPR_OR ? expr_negation(arena, part) : part, fails);
    bool is_test = junction->kind == EXPR_IMPLIES && i == 0;
    fails = either(arena, (is_test ? failure_in_test : failure)(site, part), fails);
  }
  return fails;
}

static const Expr *failure_in_branches(Site *site, const Expr *choice) {
  Arena *arena = site->arena;
  const Expr *fails = choice->count % 2 ? failure(site, choice->args[choice->count - 1]) : NULL;
  for (size_t arm = choice->count / 2; arm-- > 0;) {
    const Expr *test = choice->args[2 * arm];
    fails = either(arena, after(arena, test, failure(site, choice->args[2 * arm + 1])),
                   after(arena, expr_negation(arena, test), fails));
    fails = either(arena, failure_in_test(site, test), fails);
  }
  return fails;
}

static const Expr *failure_in_binding(Site *site, const Expr *binding) {
  Arena *arena = site->arena;
  bool is_quantifier = binding->kind == EXPR_FORALL || binding->kind == EXPR_EXISTS;
  const Expr *set = binding->args[0];
  const Expr *inside = (is_quantifier ? failure : failure_in_test)(site, binding->args[1]);
  return either(arena, failure_in_test(site, set),
                inside ? expr_binding(arena, EXPR_EXISTS, binding->binder, set, inside) : NULL);
}

static const Expr *failure_in_except(Site *site, const Expr *except) {
  Arena *arena = site->arena;
  const Expr *function = except->args[0], *key = except->args[1];
  const Expr *old = expr_binary(arena, EXPR_APPLY, function, key);
  const Expr *inside =
      failure_in_test(site, expr_substitute(arena, except->args[2], &except->binder, &old, 1));
  const Expr *is_key = expr_binary(arena, EXPR_IN, key, expr_unary(arena, EXPR_DOMAIN, function));
  return either(arena, either(arena, failure_in_test(site, function), failure_in_test(site, key)),
                after(arena, is_key, inside));
}

static const Expr *failure_in_parts(Site *site, const Expr *expr) {
  const Expr *fails = NULL;
  for (size_t i = 0; i < expr->count; i++)
    fails = either(site->arena, fails, failure_in_test(site, expr->args[i]));
  return fails;
}

// When evaluating `expr` makes the Assert fail; NULL for never.
static const Expr *failure(Site *site, const Expr *expr) {
  if (!expr || !holds_site(site, expr))
    return NULL;
  if (expr->kind == EXPR_CALL || expr->kind == EXPR_LET)
    expr = bounded_copy(site->levels->reader, expr_expose(site->arena, expr));
  switch (expr->kind) {
  case EXPR_ASSERT:
    return either(site->arena, failure_in_parts(site, expr),
                  is_same_place(expr->span, site->place) ? expr_negation(site->arena, expr->args[0])
                                                         : NULL);
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_IMPLIES: return failure_in_junction(site, expr);
  case EXPR_IF:
  case EXPR_CASE: return failure_in_branches(site, expr);
  case EXPR_FORALL:
  case EXPR_EXISTS:
  case EXPR_CHOOSE:
  case EXPR_FILTER:
  case EXPR_MAP:
  case EXPR_FUNCTION: return failure_in_binding(site, expr);
  case EXPR_EXCEPT: return failure_in_except(site, expr);
  case EXPR_PRINT:
    return either(site->arena, failure_in_test(site, expr->args[0]), failure(site, expr->args[1]));
  case EXPR_BOX_ACTION:
  case EXPR_ANGLE_ACTION:
    site->is_unstated |= holds_site(site, expr->args[1]);
    return failure(site, expr->args[0]);
  case EXPR_CALL:
  case EXPR_LET:
  case EXPR_LAMBDA:
  case EXPR_PRIME:
  case EXPR_UNCHANGED:
  case EXPR_ENABLED:
  case EXPR_COMPOSE: site->is_unstated |= holds_site(site, expr); return NULL;
  default: return failure_in_parts(site, expr);
  }
}

// The negation as a person would write it: \A n \in Node : pc[n] = "a" => x > 0.
static const Expr *denial(Arena *arena, const Expr *formula) {
  ExprList parts = {0};
  switch (formula->kind) {
  case EXPR_EXISTS:
    return expr_binding(arena, EXPR_FORALL, formula->binder, formula->args[0],
                        denial(arena, formula->args[1]));
  case EXPR_OR:
    for (size_t i = 0; i < formula->count; i++)
      vec_push(arena, &parts, denial(arena, formula->args[i]));
    return expr_junction(arena, EXPR_AND, &parts);
  case EXPR_AND:
    parts = (ExprList){formula->args, formula->count - 1, 0};
    return expr_binary(arena, EXPR_IMPLIES, expr_junction(arena, EXPR_AND, &parts),
                       denial(arena, formula->args[parts.count]));
  default: return expr_negation(arena, formula);
  }
}

static void state_never(Site *site, const Expr *formula, Property *property) {
  Arena *arena = site->arena;
  const Expr *fails = failure(site, formula);
  if (!fails)
    return;
  const Expr *may_fail =
      site->is_initial ? expr_without_state(arena, fails) : expr_without_enabled(arena, fails);
  if (!may_fail && !site->is_initial)
    may_fail = expr_unary(arena, EXPR_ENABLED, bounded_copy(site->levels->reader, fails));
  site->is_unstated |= !may_fail;
  if (!may_fail)
    return;
  Expr *never = arena_copy(arena, denial(arena, may_fail), sizeof(Expr));
  never->span = site->place;
  vec_push(arena, &property->always, (Formula){property->name, never});
}

typedef struct {
  Site site;
  bool is_found;
} BoundSearch;

static bool spot_site_in_bound(void *context, const Expr *expr) {
  BoundSearch *search = context;
  search->is_found |= expr->kind == EXPR_EXISTS && holds_site(&search->site, expr->args[0]);
  return !search->is_found;
}

// The named actions reorder the quantifiers of Next, so they may not evaluate a set that it does.
static bool lies_in_bound(const Site *site, const Expr *next) {
  BoundSearch search = {*site, false};
  expr_visit(next, spot_site_in_bound, &search);
  return search.is_found;
}

static const Expr *action_as_formula(Arena *arena, const Action *action) {
  const Expr *step = action->body;
  for (size_t i = action->params.count; i-- > 0;) {
    ActionParam param = action->params.items[i];
    step = expr_binding(arena, EXPR_EXISTS, param.binder, param.domain, step);
  }
  return step;
}

typedef struct {
  Arena *arena;
  ExprList asserts; // one for each place, in the order met
} Listing;

static bool list_assert(void *context, const Expr *expr) {
  Listing *listing = context;
  bool is_new = expr->kind == EXPR_ASSERT;
  for (size_t i = 0; is_new && i < listing->asserts.count; i++)
    is_new = !is_same_place(listing->asserts.items[i]->span, expr->span);
  if (is_new)
    vec_push(listing->arena, &listing->asserts, expr);
  return true;
}

static const char *assertion_name(const Model *model, const Listing *listing, Span place) {
  Text name = {.arena = listing->arena};
  text_printf(&name, "the Assert at line %u", place.line);
  for (size_t i = 0; i < listing->asserts.count; i++) {
    Span other = listing->asserts.items[i]->span;
    if (other.source == place.source && other.line == place.line && other.offset != place.offset) {
      text_printf(&name, ", column %u", place.column);
      break;
    }
  }
  const char *slash = strrchr(place.source->path, '/');
  if (place.source != model->span.source)
    text_printf(&name, " of %s", slash ? slash + 1 : place.source->path);
  return text_string(&name);
}

void configure_assertions(Configuring *configuring) {
  Model *model = configuring->model;
  Arena *arena = configuring->resolver->arena;
  Listing listing = {.arena = arena};
  expr_visit(model->init, list_assert, &listing);
  expr_visit(model->next, list_assert, &listing);
  for (size_t i = 0; i < listing.asserts.count; i++) {
    Span place = listing.asserts.items[i]->span;
    Property property = {assertion_name(model, &listing, place), PROPERTY_ASSERTION, .span = place};
    Site site = {&configuring->levels, arena, place, .is_initial = true};
    state_never(&site, model->init, &property);
    property.of_constants = property.always.count ? property.always.items[0].expr : NULL;
    site.is_initial = false;
    for (size_t a = 0; a < model->system->actions.count; a++)
      state_never(&site, action_as_formula(arena, &model->system->actions.items[a]), &property);
    if (lies_in_bound(&site, model->next))
      state_never(&site, model->next, &property);
    property.is_unstated = site.is_unstated;
    if (property.is_unstated) {
      property.always.count = 0;
      property.of_constants = NULL;
    }
    if (property.is_unstated || property.always.count)
      vec_push(arena, &model->properties, property);
  }
}
