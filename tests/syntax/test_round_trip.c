// Random expressions, printed and parsed again, are what they were.
#include "syntax/spec_bench.h"

#include "base/random.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

typedef struct {
  Arena *arena;
  Random random;
  const Model *model;
  BinderList binders;
} Generator;

static const Expr *generate(Generator *generator, size_t depth, bool may_step);

#define PICK(generator, array) (array)[random_below(&(generator)->random, COUNT_OF(array))]

static const Expr *generate_leaf(Generator *generator) {
  static const char *const strings[] = {"f", "a b", "\"\\\n", "", "IF", "1", "(*", "WF_x"};
  static const ExprKind sets[] = {EXPR_NAT, EXPR_INT, EXPR_BOOLEANS, EXPR_STRINGS};
  Arena *arena = generator->arena;
  const BinderList *binders = &generator->binders;
  size_t choice = random_below(&generator->random, binders->count ? 10 : 6);
  switch (choice) {
  case 0: return expr_integer(arena, (int64_t)random_below(&generator->random, 7) - 3);
  case 1: return expr_boolean(arena, random_below(&generator->random, 2));
  case 2: return expr_string(arena, PICK(generator, strings));
  case 3: return expr_nullary(arena, PICK(generator, sets));
  case 4: return expr_constant(arena, generator->model->constants.items[0]);
  case 5: return expr_variable(arena, generator->model->variables.items[0]);
  default:
    return expr_bound(arena, binders->items[random_below(&generator->random, binders->count)]);
  }
}

static Expr *generate_node(Generator *generator, ExprKind kind, size_t count, size_t depth,
                           bool may_step) {
  Expr *expr =
      expr_new(generator->arena, kind, NEW_ARRAY(generator->arena, const Expr *, count), count);
  for (size_t i = 0; i < count; i++)
    expr->args[i] = generate(generator, depth, may_step);
  return expr;
}

// Names repeat, and clash with those of the spec.
static const Expr *generate_binding(Generator *generator, size_t depth, bool may_step) {
  static const ExprKind kinds[] = {EXPR_FORALL, EXPR_EXISTS,   EXPR_CHOOSE, EXPR_FILTER,
                                   EXPR_MAP,    EXPR_FUNCTION, EXPR_EXCEPT};
  static const char *const names[] = {"a", "a", "b", "x", "c", "Op", "Len"};
  ExprKind kind = PICK(generator, kinds);
  Expr *expr = generate_node(generator, kind, kind == EXPR_EXCEPT ? 3 : 2, depth, may_step);
  expr->binder = binder_new(generator->arena, kind == EXPR_EXCEPT ? "@" : PICK(generator, names));
  if (kind <= EXPR_CHOOSE && kind >= EXPR_FORALL && !random_below(&generator->random, 5))
    expr->args[0] = NULL;
  vec_push(generator->arena, &generator->binders, expr->binder);
  expr->args[expr->count - 1] = generate(generator, depth, may_step);
  generator->binders.count--;
  return expr;
}

static const Expr *generate_record(Generator *generator, size_t depth, bool may_step) {
  static const ExprKind kinds[] = {EXPR_RECORD, EXPR_RECORD_SET};
  Expr *expr = generate_node(generator, PICK(generator, kinds), 4, depth, may_step);
  expr->args[0] = expr_string(generator->arena, "g");
  expr->args[2] = expr_string(generator->arena, "f");
  return expr;
}

static const Expr *generate_step(Generator *generator, size_t depth) {
  static const ExprKind unary[] = {EXPR_PRIME, EXPR_UNCHANGED, EXPR_ENABLED, EXPR_ALWAYS,
                                   EXPR_EVENTUALLY};
  static const ExprKind binary[] = {EXPR_BOX_ACTION,  EXPR_ANGLE_ACTION, EXPR_WEAK_FAIR,
                                    EXPR_STRONG_FAIR, EXPR_LEADS_TO,     EXPR_WHILE_PLUS,
                                    EXPR_COMPOSE};
  if (random_below(&generator->random, 2))
    return generate_node(generator, PICK(generator, binary), 2, depth, true);
  ExprKind kind = PICK(generator, unary);
  return generate_node(generator, kind, 1, depth, kind != EXPR_PRIME && kind != EXPR_UNCHANGED);
}

static const Expr *generate_unary(Generator *generator, size_t depth, bool may_step) {
  static const ExprKind kinds[] = {EXPR_NOT,    EXPR_POWERSET, EXPR_UNION, EXPR_DOMAIN,
                                   EXPR_NEGATE, EXPR_LEN,      EXPR_SEQ,   EXPR_CARDINALITY};
  const Expr *expr = generate_node(generator, PICK(generator, kinds), 1, depth, may_step);
  // The parser reads -1 as one number.
  return expr->kind == EXPR_NEGATE && expr->args[0]->kind == EXPR_DATUM ? expr->args[0] : expr;
}

static const Expr *generate(Generator *generator, size_t depth, bool may_step) {
  static const ExprKind binary[] = {
      EXPR_IMPLIES,  EXPR_EQUIV,  EXPR_EQ,          EXPR_NE,        EXPR_IN,       EXPR_NOT_IN,
      EXPR_SUBSETEQ, EXPR_CUP,    EXPR_CAP,         EXPR_SET_MINUS, EXPR_LT,       EXPR_LE,
      EXPR_GT,       EXPR_GE,     EXPR_RANGE,       EXPR_ADD,       EXPR_SUBTRACT, EXPR_MULTIPLY,
      EXPR_DIVIDE,   EXPR_MODULO, EXPR_POWER,       EXPR_CONCAT,    EXPR_MAPS_TO,  EXPR_MERGE,
      EXPR_APPEND,   EXPR_APPLY,  EXPR_FUNCTION_SET};
  static const ExprKind chains[] = {EXPR_AND, EXPR_OR, EXPR_AND, EXPR_OR, EXPR_PRODUCT, EXPR_CASE};
  static const ExprKind lists[] = {EXPR_SET, EXPR_TUPLE};
  size_t choice = depth-- ? random_below(&generator->random, 15) : 0,
         few = random_below(&generator->random, 3);
  switch (choice) {
  case 0: return generate_leaf(generator);
  case 1:
  case 2:
  case 3: return generate_binding(generator, depth, may_step);
  case 4:
  case 5: return generate_node(generator, PICK(generator, chains), 2 + few, depth, may_step);
  case 6: return generate_node(generator, PICK(generator, lists), few, depth, may_step);
  case 7:
    return few ? generate_node(generator, EXPR_IF, 3, depth, may_step)
               : generate_record(generator, depth, may_step);
  case 8: return may_step ? generate_step(generator, depth) : generate_leaf(generator);
  case 9:
  case 10: return generate_unary(generator, depth, may_step);
  default: return generate_node(generator, PICK(generator, binary), 2, depth, may_step);
  }
}

static bool is_taken(const void *model, const char *name) {
  return model_has_name(model, name);
}

// The printer may write f[k] for the @ of ![k].
static const Expr *spell_out_old_values(void *arena, const Expr *expr) {
  if (expr->kind != EXPR_EXCEPT)
    return NULL;
  Expr *except = expr_new(arena, EXPR_EXCEPT, expr->args, 3);
  const Expr *old = expr_binary(arena, EXPR_APPLY, expr->args[0], expr->args[1]);
  except->binder = expr->binder;
  except->args[2] = expr_substitute(arena, expr->args[2], &expr->binder, &old, 1);
  for (size_t i = 0; i < except->count; i++)
    except->args[i] = expr_rewrite(arena, except->args[i], spell_out_old_values, arena);
  return except;
}

static const Expr *normalised(Arena *arena, const Expr *expr) {
  return expr_rewrite(arena, expr_inline(arena, expr), spell_out_old_values, arena);
}

static void assert_round_trip(SpecBench *bench, const Expr *expr, size_t width) {
  Work work = work_fork(&bench->work);
  PrintStyle style = {.width = width, .is_taken = is_taken, .context = bench->model};
  const char *text = expr_text(work.arena, expr, &style);
  const Expr *parsed = expression_parse(&work, bench->model, NULL, "test", text);
  if (!parsed)
    fail_msg("%s\n%s", text, work.diagnostics->errors.items[0].message);
  if (!expr_equal(normalised(work.arena, parsed), normalised(work.arena, expr)))
    fail_msg("%s\nreads as\n%s", text, expr_text(work.arena, parsed, &style));
  arena_free(work.arena);
}

static void printing_and_parsing_are_inverse(void **state) {
  SpecBench *bench = *state;
  const Model *model =
      bench_load(bench, "EXTENDS Sequences\nCONSTANT c\nVARIABLE x\nOp == 1", NULL);
  for (uint64_t seed = 0; seed < 4000; seed++) {
    Generator generator = {.arena = bench->work.arena, .random = {seed}, .model = model};
    const Expr *expr = generate(&generator, 1 + seed / 1000, true);
    assert_round_trip(bench, expr, 0);
    assert_round_trip(bench, expr, 30);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {bench_test(printing_and_parsing_are_inverse)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
