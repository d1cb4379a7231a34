// An axiom with too many cases to list is still held against the configured instance.
#include "search/check/advisors.h"
#include "search/mc/consistency.h"
#include "support/testing.h"

// Each has 32,768 cases, and a model on some instance, so Z3 alone sees nothing wrong.
static bool is_consistent(const char *conclusion) {
  Work work = work_fork(&(Work){.jobs = 1, .advisors = &SEARCH_ADVISORS});
  const char *folder = scratch_create(work.arena);
  scratch_write(work.arena, folder, "Large.cfg",
                "INIT Init NEXT Next INVARIANT Axiom CONSTANTS N = 2 Node = {a, b, c, d, e}");
  const char *module =
      arena_printf(work.arena,
                   "---- MODULE Large ----\nEXTENDS Naturals\nCONSTANTS N, Node\nVARIABLE x\n"
                   "Init == x = N\nNext == x' = x\n"
                   "Axiom == \\A P, Q, R \\in SUBSET Node : P \\cap Q \\cap R # {} => %s\n====\n",
                   conclusion);
  const Model *model = model_load(
      &work, &(ModelRequest){.spec_path = scratch_write(work.arena, folder, "Large.tla", module)});
  assert_non_null(model);
  const Composition *all =
      compose(&work, &(ComposeRequest){model, .properties = model->invariants});
  ExprList uses = composition_uses(work.arena, all),
           formulas = composition_formulas(work.arena, all);
  const Scope *scope = scope_generalise(&work, model, &uses, &(StringList){0});
  LogicSystem *logic =
      lower_system(&work, typing_infer(&work, scope, model->system, &formulas), model->system);
  Truth truth;
  assert_true(lower_formula(logic, formulas.items[0], work.diagnostics, &truth));
  vec_push(work.arena, &logic->axioms, truth.surely);
  bool has_model = axioms_have_model(&work, logic);
  scratch_remove(folder);
  arena_free(work.arena);
  return has_model;
}

static void a_false_one_is_noticed(void **state) {
  (void)state;
  assert_false(is_consistent("N > 2"));
  assert_false(is_consistent("P \\cup Q \\cup R = Node"));
}

static void one_false_case_is_noticed_on_a_smaller_instance(void **state) {
  (void)state;
  assert_false(is_consistent("P \\cap Q \\cap R # Node"));
}

static void a_true_one_passes(void **state) {
  (void)state;
  assert_true(is_consistent("P \\cap R # {}"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_false_one_is_noticed),
      cmocka_unit_test(one_false_case_is_noticed_on_a_smaller_instance),
      cmocka_unit_test(a_true_one_passes)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
