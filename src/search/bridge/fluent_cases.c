// Each new value is expanded into a decision tree over its tests. The leaves that change the
// fluent are the cases.
#include "search/bridge/fluent_cases.h"

#include <assert.h>

#include "kernel/compose/fluent.h"
#include "search/bridge/to_plan.h"

typedef struct {
  Arena *arena, *scratch;
  const Alphabet *alphabet;
  const FluentShape *shape;
  PlanFluent written;
  FluentCase path; // the tests decided so far
  bool was_set;    // the stage's own value before the step
  FluentTest open; // after VALUE_OPEN: the test to decide next
  FluentCaseList cases;
} Expander;

typedef enum {
  VALUE_FALSE,
  VALUE_TRUE,
  VALUE_OPEN
} Value3;

static Value3 value_of(bool holds) {
  return holds ? VALUE_TRUE : VALUE_FALSE;
}

static Value3 negated(Value3 value) {
  return value == VALUE_OPEN ? value : value_of(value == VALUE_FALSE);
}

static Value3 decided(Expander *expander, FluentTest test) {
  for (size_t i = 0; i < expander->path.tests.count; i++) {
    FluentTest known = expander->path.tests.items[i];
    if (known.feature == test.feature && known.position == test.position)
      return value_of(known.holds);
  }
  expander->open = test;
  return VALUE_OPEN;
}

// The number of parameters if the expression is none of them.
static size_t parameter_at(const Expander *expander, const Expr *expr) {
  size_t at = 0;
  while (at < expander->written.params.count &&
         (expr->kind != EXPR_BOUND || expr->binder != expander->written.params.items[at].binder))
    at++;
  return at;
}

static size_t stage_named(const Expander *expander, const Expr *name) {
  if (name->kind != EXPR_DATUM)
    return expander->path.stage;
  size_t stage = 0;
  while (strcmp(fluent_stage_name(expander->shape, stage), name->datum->name) != 0)
    stage++;
  return stage;
}

static Value3 own_value(Expander *expander, const Expr *read) {
  size_t stage = fluent_stages(expander->shape) > 1 ? stage_named(expander, read->args[1]) : 0;
  assert(stage <= expander->path.stage);
  if (stage == expander->path.stage)
    return value_of(expander->was_set);
  return decided(expander, (FluentTest){NO_FEATURE, .position = (uint8_t)stage});
}

static bool is_feature(const AlphabetAction *entry, const Feature *feature, const Expr *side) {
  bool has_field = side->kind == EXPR_APPLY;
  const Expr *argument = has_field ? side->args[0] : side;
  return argument->binder == entry->action->params.items[feature->param].binder &&
         has_field == (feature->field != NULL) &&
         (!has_field || datum_compare(side->args[1]->datum, feature->field) == 0);
}

static Value3 comparison_value(Expander *expander, const Expr *test, bool is_member) {
  // A record that lacks the field fails the comparison that follows.
  if (is_member && test->args[1]->kind == EXPR_DOMAIN)
    return VALUE_TRUE;
  size_t side = parameter_at(expander, test->args[0]) == expander->written.params.count;
  size_t parameter = parameter_at(expander, test->args[side]);
  const Expr *other = test->args[1 - side];
  if (parameter == expander->shape->arity)
    return value_of(stage_named(expander, other) == expander->path.stage);
  const AlphabetAction *entry = &expander->alphabet->actions.items[expander->path.action];
  size_t kind = fluent_parameter_kind(expander->alphabet, expander->shape, parameter);
  size_t at = 0;
  while (at < entry->feature_count &&
         (entry->features[at].kind != kind || entry->features[at].is_member != is_member ||
          !is_feature(entry, &entry->features[at], other)))
    at++;
  assert(at < entry->feature_count);
  return decided(expander, (FluentTest){(uint8_t)at, .position = (uint8_t)parameter});
}

static Value3 evaluate(Expander *expander, const Expr *expr) {
  switch (expr->kind) {
  case EXPR_DATUM: return value_of(expr_is_boolean(expr, true));
  case EXPR_NOT: return negated(evaluate(expander, expr->args[0]));
  case EXPR_EQ:
  case EXPR_IN: return comparison_value(expander, expr, expr->kind == EXPR_IN);
  case EXPR_NE:
  case EXPR_NOT_IN: return negated(comparison_value(expander, expr, expr->kind == EXPR_NOT_IN));
  case EXPR_IF: {
    Value3 condition = evaluate(expander, expr->args[0]);
    return condition == VALUE_OPEN
               ? condition
               : evaluate(expander, expr->args[condition == VALUE_TRUE ? 1 : 2]);
  }
  case EXPR_AND:
  case EXPR_OR: {
    Value3 neutral = value_of(expr->kind == EXPR_AND);
    Value3 value = neutral;
    for (size_t i = 0; i < expr->count && value == neutral; i++)
      value = evaluate(expander, expr->args[i]);
    return value;
  }
  default:
    assert(expr->kind == EXPR_APPLY || expr->kind == EXPR_VARIABLE);
    return own_value(expander, expr);
  }
}

static void add_case(Expander *expander, bool value) {
  FluentCase found = {expander->path.action, expander->path.stage, .value = value};
  vec_append(expander->arena, &found.tests, &expander->path.tests);
  vec_push(expander->arena, &expander->cases, found);
}

static void expand(Expander *expander, const Expr *value) {
  Value3 after[2] = {VALUE_OPEN, VALUE_OPEN};
  for (size_t was_set = 0; was_set <= 1 && (!was_set || after[0] != VALUE_OPEN); was_set++) {
    expander->was_set = was_set;
    after[was_set] = evaluate(expander, value);
  }
  if (after[1] != VALUE_OPEN) {
    assert(after[0] <= after[1]); // no inferred fluent flips
    if (after[0] == after[1])
      add_case(expander, after[0] == VALUE_TRUE);
    return;
  }
  FluentTest test = expander->open;
  for (int holds = 0; holds <= 1; holds++) {
    test.holds = holds;
    vec_push(expander->scratch, &expander->path.tests, test);
    expand(expander, value);
    expander->path.tests.count--;
  }
}

FluentCaseList fluent_cases(Arena *arena, const Alphabet *alphabet, const Fluent *fluent) {
  Arena *scratch = arena_new();
  Expander expander = {arena, scratch, alphabet, &fluent->shape,
                       .written = to_plan_fluent(scratch, alphabet, fluent)};
  ActionSet followed = fluent_actions(scratch, &fluent->shape);
  for (size_t i = 0; i < followed.count; i++) {
    const Expr *value = fluent_next_value(scratch, &expander.written,
                                          alphabet->actions.items[followed.items[i]].action);
    expander.path.action = followed.items[i];
    for (size_t stage = 0; stage < fluent_stages(&fluent->shape); stage++) {
      expander.path.stage = stage;
      expand(&expander, value);
    }
  }
  arena_free(scratch);
  return expander.cases;
}
