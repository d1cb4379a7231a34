// Next, taken apart into named actions.
#include "syntax/spec_bench.h"

#include "base/random.h"
#include "kernel/eval/eval.h"
#include "kernel/model/print.h"

static const char SPEC[] = "EXTENDS Naturals, Sequences\n"
                           "CONSTANTS Node, Nobody\n"
                           "VARIABLE x\n"
                           "Init == x = <<>>\n"
                           "One(p) == x' = <<\"One\", p>>\n"
                           "Two(p, q) == x' = <<\"Two\", p, q>>\n"
                           "Both(p) == One(p) \\/ Two(p, p)\n"
                           "Either(p) == x' = p \\/ \\E m \\in x : x' = m\n"
                           "Alias(p) == One({p})\n"
                           "Mixed(p) == One(p) \\/ x' = p\n"
                           "Bump(v) == v' = v + 1\n"
                           "Through(F(_), v) == F(v)\n"
                           "Late(v) == Through(LAMBDA w : w' = 1, v)\n"
                           "Next == ";

static const System *load_next(SpecBench *bench, const char *next) {
  return bench_load(bench, arena_printf(bench->work.arena, "%s%s", SPEC, next),
                    "INIT Init NEXT Next CONSTANTS Node = {a, b} Nobody = {}")
      ->system;
}

static const char *signatures(Arena *arena, const System *system) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    text_printf(&text, "%s%s", i ? "; " : "", action->name);
    for (size_t p = 0; p < action->params.count; p++)
      text_printf(&text, "%s%s: %s", p ? ", " : " ", action->params.items[p].binder->name,
                  expr_text(arena, action->params.items[p].domain, NULL));
  }
  return text_string(&text);
}

static void actions_are_the_innermost_named_operators(void **state) {
  static const char *const cases[][2] = {
      {"\\E n \\in Node : Both(n)", "One p: Node; Two p: Node, q: {p}"},
      {"\\E n \\in Node : Either(n) \\/ Alias(n)", "Either p: Node; Alias p: Node"},
      {"\\E n \\in Node : Mixed(n) \\/ UNCHANGED x", "One p: Node; Next_1 n: Node; Next_2 n: Node"},
      {"x' = 1", "Next_1"},
      {"\\E n \\in Node, k \\in Nat : Two(k, n)", "Two p: Nat, q: Node"},
      {"\\E <<n, k>> \\in Node \\X Nat : Two(n, k)", "Two p: Node, q: Nat"},
      {"\\E n \\in Node : \\E m \\in x[n] : Two(n, m)", "Two p: Node, q: x[p]"},
      {"One(1) \\/ One(2)", "One p: {1, 2}"},
      {"LET All == Node IN \\E n \\in All : One(n)", "One p: Node"},
      {"Bump(x) \\/ Late(x) \\/ Two(1, Head(x))", "Bump; Late; Two p: {1}"},
  };
  SpecBench *bench = *state;
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_string_equal(signatures(bench->work.arena, load_next(bench, cases[i][0])), cases[i][1]);
}

static void an_unused_bound_stays_unless_it_has_a_member(void **state) {
  static const char *const cases[][2] = {
      {"\\E n \\in Node : One(1)", "x' = <<\"One\", p>>"},
      {"\\E m, n \\in x : One(n)", "x' = <<\"One\", p>>"},
      {"\\E n \\in Nobody : One(1)", "(\\E n \\in Nobody : TRUE) /\\ x' = <<\"One\", p>>"},
  };
  SpecBench *bench = *state;
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    const Action *action = load_next(bench, cases[i][0])->actions.items;
    assert_string_equal(expr_text(bench->work.arena, action->body, NULL), cases[i][1]);
  }
}

// A random Next, and beside it the set of the values that it gives x.
typedef struct {
  Arena *arena;
  Random random;
  Text next, values;
} Sample;

static const char *random_term(Sample *sample, size_t bound) {
  size_t choice = random_below(&sample->random, 6);
  if (!bound || choice == 0)
    return arena_printf(sample->arena, "%zu", random_below(&sample->random, 3));
  return arena_printf(sample->arena, "v%zu%s", random_below(&sample->random, bound),
                      choice == 1 ? " + 1" : "");
}

static void add_step(Sample *sample, size_t bound) {
  const char *first = random_term(sample, bound), *second = random_term(sample, bound);
  if (random_below(&sample->random, 4)) {
    text_printf(&sample->next, "Two(%s, %s)", first, second);
    text_printf(&sample->values, "{<<\"Two\", %s, %s>>}", first, second);
  } else {
    text_printf(&sample->next, "Both(%s)", first);
    text_printf(&sample->values, "{<<\"One\", %s>>, <<\"Two\", %s, %s>>}", first, first, first);
  }
}

static void add_relation(Sample *sample, size_t bound, size_t depth) {
  size_t choice = depth ? random_below(&sample->random, 5) : 0;
  text_add(&sample->next, "(");
  if (choice == 0) {
    add_step(sample, bound);
  } else if (choice == 1) {
    add_relation(sample, bound, depth - 1);
    text_add(&sample->next, " \\/ ");
    text_add(&sample->values, " \\cup ");
    add_relation(sample, bound, depth - 1);
  } else {
    const char *low = choice == 2 ? random_term(sample, bound) : "0",
               *high = random_term(sample, bound);
    text_printf(&sample->next, "\\E v%zu \\in %s..%s : ", bound, low, high);
    text_add(&sample->values, "UNION {");
    add_relation(sample, bound + 1, depth - 1);
    text_printf(&sample->values, " : v%zu \\in %s..%s}", bound, low, high);
  }
  text_add(&sample->next, ")");
}

// Each step's arguments must be those that its operator wrote into x.
static const Datum *successors(Evaluator *evaluator, const System *system, Arena *arena) {
  StepList initial = {0}, steps = {0};
  assert_true(evaluate_steps(evaluator, system, NULL, &initial));
  assert_true(evaluate_steps(evaluator, system, &initial.items[0].state, &steps));
  DatumList values = {0};
  for (size_t i = 0; i < steps.count; i++) {
    const TraceStep *step = &steps.items[i];
    const Datum *value = step->state.items[0];
    assert_string_equal(value->values[0]->name, step->action);
    assert_int_equal(value->count, step->arguments.count + 1);
    for (size_t a = 0; a < step->arguments.count; a++)
      assert_int_equal(value->values[a + 1]->number, step->arguments.items[a]->number);
    vec_push(arena, &values, value);
  }
  return datum_set(arena, values.items, values.count);
}

static void the_actions_are_exactly_next(void **state) {
  SpecBench *bench = *state;
  Arena *arena = bench->work.arena;
  for (uint64_t seed = 0; seed < 300; seed++) {
    Sample sample = {arena, {seed}, {.arena = arena}, {.arena = arena}};
    add_relation(&sample, 0, 5);
    const System *system = load_next(bench, text_string(&sample.next));
    Evaluator *evaluator = evaluator_new(&bench->work, bench->model, &(EvalOptions){0});
    const Datum *expected =
        evaluate_constant(evaluator, bench_expression(bench, text_string(&sample.values)));
    if (datum_compare(successors(evaluator, system, arena), expected) != 0)
      fail_msg("other steps than those of %s", text_string(&sample.next));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {bench_test(actions_are_the_innermost_named_operators),
                                     bench_test(an_unused_bound_stays_unless_it_has_a_member),
                                     bench_test(the_actions_are_exactly_next)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
