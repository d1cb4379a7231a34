// Choices of subsets, narrowed for the sampler.
#include "compose/plan_bench.h"

#include "kernel/model/inspect.h"
#include "search/sample/narrowing.h"

static void a_narrowed_system_has_the_same_steps(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_text(bench,
                       "EXTENDS Naturals VARIABLES sent, got\n"
                       "Init == sent = {} /\\ got = {}\n"
                       "Receive == \\E r \\in SUBSET (1..4) : r \\subseteq sent \\cup {4, 5} /\\ "
                       "got \\subseteq r /\\ got' = r\n"
                       "Send(S) == S \\subseteq 1..3 /\\ sent' = S /\\ got' = got\n"
                       "Next == (sent' = sent /\\ Receive) \\/ \\E S \\in SUBSET (1..4) : Send(S)",
                       "");
  const System *system = bench->model->system, *narrowed = system_narrowed(bench->arena, system);
  assert_non_null(expr_find_kind(narrowed->actions.items[0].body, EXPR_MAP));
  assert_non_null(expr_find_kind(narrowed->actions.items[1].params.items[0].domain, EXPR_CAP));
  assert_int_equal(plan_bench_expect_same_steps(bench, system, narrowed), 8 * 16);
}

int main(void) {
  const struct CMUnitTest tests[] = {PLAN_TEST(a_narrowed_system_has_the_same_steps)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
