#include "app/driver/relations.h"

#include "app/driver/advice.h"
#include "kernel/model/print.h"

enum {
  MOST_QUANTITIES = 6,
  GRID = 8,          // a relation is the weaker, the more points of 0..GRID-1 meet it
  LARGEST_LEAST = 5, // in `N >= k`
  LARGEST_VALUE = 1 << 20,
  MOST_TRIALS = 24,
  NONE = MOST_QUANTITIES // as a quantity, it is 0
};

// The values of the quantities in one instance.
typedef struct {
  int64_t values[MOST_QUANTITIES + 1];
} Point;

// `factor * left + addend + offset  OP  right`. For EXPR_MODULO, left divides right.
typedef struct {
  ExprKind kind;
  size_t left, addend, right;
  int64_t factor, offset;
  double weakness;
  bool was_tried;
} Relation;

// One relation, or two together.
typedef struct {
  Relation *parts[2];
} Choice;

typedef struct {
  Run *run;
  Arena *arena;
  VEC(const Parameter *) quantities; // numbers, and sets by their size
  Point configured;
  VEC(Point) counterexamples;
  VEC(Relation) relations;
} Finder;

static bool holds(const Relation *relation, const Point *point) {
  const int64_t *values = point->values;
  int64_t left =
      relation->factor * values[relation->left] + values[relation->addend] + relation->offset;
  int64_t right = values[relation->right];
  switch (relation->kind) {
  case EXPR_LT: return left < right;
  case EXPR_LE: return left <= right;
  case EXPR_GT: return left > right;
  case EXPR_GE: return left >= right;
  case EXPR_NE: return left != right;
  case EXPR_EQ: return left == right;
  default: return left > 0 && right % left == 0;
  }
}

static double weakness(const Relation *relation) {
  size_t count = 0;
  for (int64_t code = 0; code < GRID * GRID * GRID; code++) {
    Point point = {0};
    point.values[relation->left] = code % GRID;
    point.values[relation->addend] = code / GRID % GRID;
    point.values[relation->right] = code / GRID / GRID;
    point.values[NONE] = 0;
    count += holds(relation, &point);
  }
  // Among about equals, the one with fewer names reads better.
  return (double)count / (GRID * GRID * GRID) * (relation->addend == NONE ? 1 : 0.5);
}

static Point point_of(const Finder *finder, const Instance *instance) {
  Point point = {0};
  for (size_t i = 0; i < finder->quantities.count; i++) {
    const Datum *value = result_constant_value(finder->run->result, instance,
                                               finder->quantities.items[i]->constant->index);
    point.values[i] = value->kind == DATUM_SET ? (int64_t)value->count : value->number;
  }
  return point;
}

static void list_quantities(Finder *finder) {
  const Scope *scope = finder->run->result->scope;
  for (size_t i = 0; i < scope->parameters.count && finder->quantities.count < MOST_QUANTITIES;
       i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    bool is_size = (parameter->kind == PARAMETER_CARRIER &&
                    !scope->carriers.items[parameter->carrier].is_fixed) ||
                   parameter->kind == PARAMETER_SUBSET;
    if (parameter->value && (is_size || (parameter->kind == PARAMETER_INTEGER &&
                                         llabs(parameter->value->number) < LARGEST_VALUE)))
      vec_push(finder->arena, &finder->quantities, parameter);
  }
}

static void offer(Finder *finder, Relation relation) {
  relation.weakness = weakness(&relation);
  if (holds(&relation, &finder->configured))
    vec_push(finder->arena, &finder->relations, relation);
}

static void offer_pair(Finder *finder, size_t left, size_t right) {
  for (int64_t factor = 1; factor <= 3; factor++) {
    offer(finder, (Relation){EXPR_LE, left, NONE, right, .factor = factor});
    offer(finder, (Relation){EXPR_LT, left, NONE, right, .factor = factor});
  }
  offer(finder, (Relation){EXPR_GT, left, NONE, right, .factor = 2});
  offer(finder, (Relation){EXPR_MODULO, left, NONE, right, .factor = 1});
  if (left < right)
    offer(finder, (Relation){EXPR_EQ, left, NONE, right, .factor = 1});
  for (size_t addend = left + 1; addend < finder->quantities.count; addend++)
    for (ExprKind kind = EXPR_LT; addend != right && kind <= EXPR_GE; kind++)
      offer(finder, (Relation){kind, left, addend, right, .factor = 1});
}

// No constant gets an upper bound of its own, since that would only hide the larger systems.
static void list_relations(Finder *finder) {
  for (size_t right = 0; right < finder->quantities.count; right++) {
    for (int64_t least = 1; least <= LARGEST_LEAST; least++)
      offer(finder, (Relation){EXPR_LE, NONE, NONE, right, .offset = least});
    for (size_t left = 0; left < finder->quantities.count; left++)
      if (left != right)
        offer_pair(finder, left, right);
  }
}

static bool excludes_all(const Finder *finder, Choice choice) {
  for (size_t i = 0; i < finder->counterexamples.count; i++)
    if (holds(choice.parts[0], &finder->counterexamples.items[i]) &&
        (!choice.parts[1] || holds(choice.parts[1], &finder->counterexamples.items[i])))
      return false;
  return true;
}

// The weakest that rules out every counterexample so far: a lone relation if there is one.
static Choice next_choice(const Finder *finder) {
  Relation *first = finder->relations.items, *end = first + finder->relations.count;
  Choice best = {0};
  double weakest = 0;
  for (Relation *one = first; one < end; one++)
    if (!one->was_tried && one->weakness > weakest && excludes_all(finder, (Choice){{one}})) {
      best = (Choice){{one}};
      weakest = one->weakness;
    }
  for (Relation *one = first; one < end && (!best.parts[0] || best.parts[1]); one++)
    for (Relation *other = first; other < one; other++)
      if (!one->was_tried && !other->was_tried && one->weakness * other->weakness > weakest &&
          excludes_all(finder, (Choice){{other, one}})) {
        best = (Choice){{other, one}};
        weakest = one->weakness * other->weakness;
      }
  return best;
}

static const Expr *quantity_expr(const Finder *finder, size_t index) {
  const Parameter *parameter = finder->quantities.items[index];
  const Expr *constant = expr_constant(finder->arena, parameter->constant);
  return parameter->kind == PARAMETER_INTEGER
             ? constant
             : expr_unary(finder->arena, EXPR_CARDINALITY, constant);
}

static const Expr *relation_expr(const Finder *finder, const Relation *relation) {
  Arena *arena = finder->arena;
  const Expr *right = quantity_expr(finder, relation->right), *zero = expr_integer(arena, 0);
  if (relation->left == NONE)
    return expr_binary(arena, EXPR_GE, right, expr_integer(arena, relation->offset));
  const Expr *left = quantity_expr(finder, relation->left);
  if (relation->kind == EXPR_MODULO)
    return expr_binary(
        arena, EXPR_AND, expr_binary(arena, EXPR_GT, left, zero),
        expr_binary(arena, EXPR_EQ, expr_binary(arena, EXPR_MODULO, right, left), zero));
  if (relation->factor > 1)
    left = expr_binary(arena, EXPR_MULTIPLY, expr_integer(arena, relation->factor), left);
  if (relation->addend != NONE)
    left = expr_binary(arena, EXPR_ADD, left, quantity_expr(finder, relation->addend));
  return expr_binary(arena, relation->kind, left, right);
}

static Formula formula_of(const Finder *finder, Choice choice) {
  const Expr *expr = relation_expr(finder, choice.parts[0]);
  if (choice.parts[1])
    expr = expr_binary(finder->arena, EXPR_AND, expr, relation_expr(finder, choice.parts[1]));
  return (Formula){expr_text(finder->arena, expr, NULL), expr};
}

static const Result *prove_assuming(const Finder *finder, Way *way, Formula assumption,
                                    double deadline) {
  Model *model = arena_copy(finder->arena, finder->run->model, sizeof *model);
  model->assumes = (FormulaList){0};
  vec_append(finder->arena, &model->assumes, &finder->run->model->assumes);
  vec_push(finder->arena, &model->assumes, assumption);
  Run assuming = *finder->run;
  assuming.model = model;
  work_progress(&assuming.work, "trying ASSUME %s", assumption.name);
  double now = clock_seconds(), seconds = 0.6 * (deadline - now);
  return attempt_aside(&assuming, way, seconds, now + seconds);
}

static void try_relations(Finder *finder, Way *way) {
  Run *run = finder->run;
  const char *unrefuted = NULL;
  double deadline = advice_deadline(run);
  for (size_t trial = 0; trial < MOST_TRIALS && clock_seconds() < deadline - 0.05; trial++) {
    Choice choice = next_choice(finder);
    if (!choice.parts[0] || budget_spent(run->work.budget))
      break;
    Formula assumption = formula_of(finder, choice);
    const Result *result = prove_assuming(finder, way, assumption, deadline);
    if (result->verdict == VIADUCT_PROVED) {
      run_note(run,
               "The configured constants meet a relation that the spec does not state. With "
               "this line added, it is proved in %.1f s:\nASSUME %s",
               result->seconds < 0.1 ? 0.1 : result->seconds, assumption.name);
      return;
    }
    if (result->verdict == VIADUCT_VIOLATED) {
      vec_push(finder->arena, &finder->counterexamples, point_of(finder, result->instance));
      continue;
    }
    choice.parts[choice.parts[1] != NULL]->was_tried = true;
    unrefuted = unrefuted || result->verdict == VIADUCT_ERROR ? unrefuted : assumption.name;
  }
  if (unrefuted)
    run_note(run,
             "The configured constants meet a relation that rules this instance out. With "
             "this line added, a short search found neither a violation nor a proof:\nASSUME %s",
             unrefuted);
}

void relations_suggest(Run *run, Way *way) {
  const Result *result = run->result;
  if (!result->instance || result->instance->is_configured || run->options->contract)
    return;
  run_checkpoint(run);
  Finder finder = {.run = run, .arena = run->work.arena};
  list_quantities(&finder);
  finder.configured = point_of(&finder, result->scope->configured);
  vec_push(finder.arena, &finder.counterexamples, point_of(&finder, result->instance));
  list_relations(&finder);
  try_relations(&finder, way);
}
