// The final check on its own: what it proves, what it records, and what it will not be fooled by.
#include "kernel/certify/certify.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"
#include "kernel/smt/instances.h"
#include "search/check/advisors.h"
#include "search/mc/consistency.h"
#include "support/testing.h"

#define PLANS PROJECT_DIR "/tests/cases/plans/"

typedef struct {
  Arena *arena;
  Diagnostics diagnostics;
  Work work;
  const char *folder;
  const Model *model;
  const Plan *plan;
  Composition composition;
  const Scope *scope;
  LemmaList invariants[2];
} Fixture;

static const char LOCK[] = "CONSTANT Client\nVARIABLES free, holds\n"
                           "Init == free = TRUE /\\ holds = {}\n"
                           "Take(c) == free /\\ free' = FALSE /\\ holds' = holds \\cup {c}\n"
                           "Give(c) == c \\in holds /\\ free' = TRUE /\\ holds' = holds \\ {c}\n"
                           "Next == \\E c \\in Client : Take(c) \\/ Give(c)\n"
                           "Safe == \\A a, b \\in holds : a = b\nIdle == free => holds = {}\n";

static const char VOTE[] =
    "CONSTANTS Node, Quorum, N\nVARIABLES yes, no\nInit == yes = {} /\\ no = {}\n"
    "Next == \\E n \\in Node \\ (yes \\cup no) :\n"
    "  \\/ yes' = yes \\cup {n} /\\ no' = no /\\ N >= 0\n"
    "  \\/ no' = no \\cup {n} /\\ yes' = yes\n"
    "Apart == yes \\cap no = {}\n"
    "Safe == \\A P, Q \\in Quorum : ~(P \\subseteq yes /\\ Q \\subseteq no)\n";

static int set_up(void **state) {
  Arena *arena = arena_new();
  Fixture *f = *state = NEW(arena, Fixture);
  f->arena = f->diagnostics.arena = arena;
  f->work = (Work){arena, &f->diagnostics, .jobs = 2, .advisors = &SEARCH_ADVISORS};
  f->folder = scratch_create(arena);
  return 0;
}

static int tear_down(void **state) {
  Fixture *f = *state;
  scratch_remove(f->folder);
  arena_free(f->arena);
  return 0;
}

static void load(Fixture *f, const char *spec_path, const char *plan_path) {
  ModelRequest request = {.spec_path = spec_path};
  vec_push(f->arena, &request.include_paths, PLANS);
  f->model = model_load(&f->work, &request);
  assert_non_null(f->model);
  f->plan = plan_path ? plan_load(&f->work, f->model, plan_path) : NULL;
  const Composition *composition =
      compose(&f->work, &(ComposeRequest){f->model, f->plan, .properties = f->model->invariants});
  assert_non_null(composition);
  f->composition = *composition;
  ExprList uses = composition_uses(f->arena, composition);
  f->scope = scope_generalise(&f->work, f->model, &uses, &(StringList){0});
  assert_non_null(f->scope);
}

static const char *write_module(Fixture *f, const char *name, const char *body) {
  return scratch_write(
      f->arena, f->folder, arena_printf(f->arena, "%s.tla", name),
      arena_printf(f->arena, "---- MODULE %s ----\nEXTENDS Integers\n%s\n====\n", name, body));
}

static void load_text(Fixture *f, const char *body, const char *constants) {
  scratch_write(f->arena, f->folder, "S.cfg",
                arena_printf(f->arena, "INIT Init NEXT Next INVARIANT Safe %s", constants));
  load(f, write_module(f, "S", body), NULL);
}

static void set_invariant(Fixture *f, size_t contract, const char *text) {
  const Expr *invariant = expression_parse(&f->work, f->model, f->plan, "invariant", text);
  assert_non_null(invariant);
  ExprList conjuncts = {0};
  expr_conjuncts(f->arena, invariant, &conjuncts);
  f->invariants[contract].count = 0;
  for (size_t i = 0; i < conjuncts.count; i++)
    vec_push(f->arena, &f->invariants[contract], (Lemma){conjuncts.items[i], NULL});
}

static Certificate check(Fixture *f, CertifyOutcome expected) {
  CertifyRequest request = {f->scope, &f->composition, f->invariants, .keep_obligations = true};
  Certificate certificate = certify(&f->work, &request);
  assert_int_equal(certificate.outcome, expected);
  return certificate;
}

static Certificate check_with(Fixture *f, const char *invariant, CertifyOutcome expected) {
  set_invariant(f, 0, invariant);
  return check(f, expected);
}

static void expect_error(Fixture *f, Fault fault, const char *words) {
  assert_true(f->diagnostics.errors.count > 0);
  const Diagnostic *error = &vec_last(&f->diagnostics.errors);
  assert_int_equal(error->fault, fault);
  if (!strstr(error->message, words))
    fail_msg("expected \"%s\" in: %s", words, error->message);
}

static void a_proof_returns_its_supports(void **state) {
  Fixture *f = *state;
  load_text(f, LOCK, "CONSTANT Client = {c1, c2}");
  Certificate certificate =
      check_with(f, "Safe /\\ Idle /\\ holds # holds \\cup {0}", CERTIFY_PROVED);
  const IndexList *of_safe = certificate.contracts[0].lemmas.items[0].supports;
  assert_int_equal(of_safe[0].count, 1);
  assert_int_equal(of_safe[0].items[0], 1);
  assert_int_equal(of_safe[1].count, 0);
  assert_int_equal(certificate.obligations.count, certificate.contracts[0].obligation_count);
  assert_true(certificate.obligations.count >= 3);
}

static void supports_are_only_hints(void **state) {
  Fixture *f = *state;
  load_text(f, LOCK, "CONSTANT Client = {c1, c2}");
  size_t wrong[] = {0, 1, 99};
  IndexList none[2] = {0}, junk[] = {{wrong, 3, 3}, {wrong, 3, 3}};
  set_invariant(f, 0, "Safe /\\ Idle");
  f->invariants[0].items[0].supports = none;
  check(f, CERTIFY_PROVED);
  set_invariant(f, 0, "Safe"); // lemma 1 is now the guarantee, which no step may assume
  f->invariants[0].items[0].supports = junk;
  check(f, CERTIFY_REFUTED);
}

static void each_condition_has_a_smallest_counterexample(void **state) {
  Fixture *f = *state;
  load_text(f, LOCK, "CONSTANT Client = {c1, c2, c3}");
  OpenStep open = check_with(f, "Safe", CERTIFY_REFUTED).open;
  assert_int_equal(open.condition, CONDITION_STEP);
  assert_string_equal(open.action->name, "Take");
  assert_int_equal(open.states->steps.count, 2);
  assert_int_equal(open.states->instance->values.items[0]->count, 2);
  open = check_with(f, "Safe /\\ Idle /\\ ~free", CERTIFY_REFUTED).open;
  assert_int_equal(open.condition, CONDITION_INITIAL);
  assert_string_equal(expr_text(f->arena, open.conjunct, NULL), "~free");
  open = check_with(f, "TRUE", CERTIFY_REFUTED).open;
  assert_int_equal(open.condition, CONDITION_GUARANTEE);
  assert_int_equal(open.states->steps.count, 1);
}

static void a_lemma_on_constants_alone_is_proved_too(void **state) {
  Fixture *f = *state;
  load_text(f, LOCK, "CONSTANT Client = {c1}");
  OpenStep open = check_with(f, "Safe /\\ \\A a, b \\in Client : a = b", CERTIFY_REFUTED).open;
  assert_int_equal(open.condition, CONDITION_INITIAL);
}

static void definedness_is_an_obligation(void **state) {
  Fixture *f = *state;
  load_text(f,
            "VARIABLES i, seen\nInit == i = 1 /\\ seen = 0\n"
            "Next == seen' = <<0, 0>>[i] /\\ i' = 3 - i\nSafe == seen = 0",
            "");
  assert_int_equal(check_with(f, "Safe", CERTIFY_REFUTED).open.condition, CONDITION_DEFINED);
  check_with(f, "Safe /\\ i \\in {1, 2}", CERTIFY_PROVED);
}

static void a_witness_past_the_window_is_no_counterexample(void **state) {
  Fixture *f = *state;
  load_text(f,
            "CONSTANT N\nVARIABLE x\nInit == x = CHOOSE k \\in Nat : k > 50 * N\n"
            "Next == x' = x\nSafe == x > N",
            "CONSTANT N = 2");
  check_with(f, "Safe", CERTIFY_PROVED);
}

static const char *conventions_listed(Fixture *f, const Certificate *certificate) {
  Text out = {.arena = f->arena};
  for (size_t i = 0; i < f->scope->assumptions.count; i++)
    if (f->scope->assumptions.items[i].kind == ASSUMPTION_CONVENTION &&
        certificate->assumption_listed[i])
      text_add(&out, f->scope->assumptions.items[i].text);
  return text_string(&out);
}

static void only_needed_conventions_are_listed(void **state) {
  Fixture *f = *state;
  const char *constants = "CONSTANTS N = 2 Node = {a, b} Quorum = {{a}, {a, b}}";
  load_text(f, VOTE, constants);
  Certificate certificate = check_with(f, "Apart", CERTIFY_PROVED);
  assert_string_equal(conventions_listed(f, &certificate),
                      "\\A Q1, Q2 \\in Quorum : Q1 \\cap Q2 # {}");
  load_text(f,
            arena_printf(f->arena, "%sASSUME \\A P, Q \\in Quorum : \\E n \\in P : n \\in Q", VOTE),
            constants);
  certificate = check_with(f, "Apart", CERTIFY_PROVED);
  assert_string_equal(conventions_listed(f, &certificate), "");
  load_text(f, VOTE, "CONSTANTS N = 2 Node = {a, b} Quorum = {{a}, {b}}");
  check_with(f, "Apart", CERTIFY_REFUTED);
}

static void false_axioms_are_noticed(void **state) {
  Fixture *f = *state;
  load_text(f, VOTE, "CONSTANTS N = 2 Node = {a, b} Quorum = {{a}}");
  const Typing *typing = typing_infer(&f->work, f->scope, f->model->system, &(ExprList){0});
  LogicSystem *logic = lower_system(&f->work, typing, f->model->system);
  assert_true(axioms_have_model(&f->work, logic));
  Truth truth;
  const Expr *axiom = expression_parse(&f->work, f->model, NULL, "axiom", "N > 2");
  assert_true(lower_formula(logic, axiom, &f->diagnostics, &truth));
  vec_push(f->arena, &logic->axioms, truth.surely);
  assert_false(axioms_have_model(&f->work, logic));
  expect_error(f, FAULT_UNSUPPORTED, "nothing is proved");
}

static void a_spent_budget_proves_nothing(void **state) {
  Fixture *f = *state;
  load_text(f, LOCK, "CONSTANT Client = {c1, c2}");
  set_invariant(f, 0, "Safe /\\ Idle");
  Budget budget = {0};
  budget_stop(&budget);
  f->work.budget = &budget;
  check(f, CERTIFY_UNKNOWN);
}

static void load_given_plan(Fixture *f) {
  load(f, PLANS "ToyTwoPhase.tla", PLANS "given.plan");
  set_invariant(f, 0, "InvTM");
  set_invariant(f, 1, "InvRM");
}

static void invariants_must_be_local(void **state) {
  Fixture *f = *state;
  load_given_plan(f);
  check(f, CERTIFY_PROVED);
  set_invariant(f, 1, "InvRM /\\ tmState # \"lost\"");
  check(f, CERTIFY_ERROR);
  expect_error(f, FAULT_INPUT, "mentions tmState");
  assert_int_equal(vec_last(&f->diagnostics.errors).span.column, 10);
}

static void the_whole_system_grants_no_assumption(void **state) {
  Fixture *f = *state;
  load_given_plan(f);
  Contract *contracts = arena_copy(f->arena, f->composition.contracts.items, 2 * sizeof(Contract));
  contracts[0].problem.guarantees.count = 0;
  f->composition.contracts.items = contracts;
  set_invariant(f, 0, "TRUE");
  Certificate certificate = check(f, CERTIFY_ERROR);
  assert_true(certificate.contracts[0].is_proved && certificate.contracts[1].is_proved);
  expect_error(f, FAULT_INTERNAL, "whole system");
}

static void a_bridge_can_show_a_step_defined_and_in_shape(void **state) {
  Fixture *f = *state;
  scratch_write(f->arena, f->folder, "S.cfg", "INIT Init NEXT Next INVARIANT Safe");
  const char *spec = write_module(
      f, "S",
      "VARIABLES turn, seen, log\nInit == turn = 1 /\\ seen = 0 /\\ log = [i \\in 1..2 |-> i]\n"
      "Look(t) == t = turn /\\ turn' = 3 - t /\\ seen' = log[t] /\\ log' = log\n"
      "Next == \\E t \\in Int : Look(t)\nSafe == seen >= 0");
  for (int top = 2; top <= 3; top++) {
    const char *plan = arena_printf(f->arena,
                                    "COMPONENT Turn OWNS turn\nCOMPONENT Seen OWNS seen, log\n"
                                    "FLUENT looked(t \\in Int) ON Look(t) -> TRUE\n"
                                    "Rho == \\A t \\in Int : looked(t) => t \\in 1..%d\n"
                                    "CONTRACT Turn GUARANTEES Rho\n"
                                    "CONTRACT Seen ASSUMES Rho GUARANTEES Safe\n",
                                    top);
    load(f, spec, scratch_write(f->arena, f->folder, "S.plan", plan));
    set_invariant(f, 0, "Rho /\\ turn \\in 1..2");
    set_invariant(f, 1, "Safe");
    check(f, top == 2 ? CERTIFY_PROVED : CERTIFY_REFUTED);
  }
}

static void faulty_fluents_name_their_rule(void **state) {
  static const struct {
    const char *init, *step, *range, *complaint;
  } FLUENTS[] = {
      {"x = Table", "x' = [x EXCEPT ![r] = TRUE]", "RMs", NULL},
      {"x = Table", "~x[r] /\\ x' = x", "RMs", "blocks, in Prepare"},
      {"x = Table /\\ \\E a, b \\in RMs : a # b", "x' = x", "RMs", "no initial state"},
      {"x \\in [RMs -> BOOLEAN]", "x' = x", "RMs", "two different values, in Init"},
      {"x = Table", "x' = x \\/ x' = Table", "RMs", "two different values, in Prepare"},
      {"x = Table", "x' = [x EXCEPT ![r] = 1]", "RMs", "TRUE or FALSE"},
      {"x = Table", "x' = x", "{CHOOSE a \\in RMs : TRUE}", "refuses some arguments"},
      {"x = Table", "x' = x", "{a \\in RMs : x[a]}", "refuses some arguments"},
  };
  Fixture *f = *state;
  for (size_t i = 0; i < COUNT_OF(FLUENTS); i++) {
    write_module(f, "T",
                 arena_printf(f->arena,
                              "CONSTANT RMs\nVARIABLE x\nTable == [a \\in RMs |-> FALSE]\n"
                              "Init == %s\nPrepare(r) == %s\nNext == \\E r \\in %s : Prepare(r)",
                              FLUENTS[i].init, FLUENTS[i].step, FLUENTS[i].range));
    scratch_write(f->arena, f->folder, "S.cfg",
                  "INIT Init NEXT Next CONSTANT RMs = {r1, r2} INVARIANT Consistent");
    load(f, write_module(f, "S", ", ToyTwoPhase"),
         scratch_write(f->arena, f->folder, "S.plan",
                       "COMPONENT All OWNS tmState, tmPrepared, rmState\n"
                       "FLUENT f(r \\in RMs) MODULE T\n"
                       "CONTRACT All GUARANTEES Consistent, \\A r \\in RMs : f(r) = f(r)\n"));
    assert_int_equal(certify_side_conditions(&f->work, f->scope, &f->composition),
                     !FLUENTS[i].complaint);
    if (FLUENTS[i].complaint)
      expect_error(f, FAULT_INPUT, FLUENTS[i].complaint);
  }
}

static void modules_must_compose_to_the_spec(void **state) {
  Fixture *f = *state;
  load(f, PLANS "ToyTwoPhase.tla", PLANS "modules.plan");
  assert_true(certify_side_conditions(&f->work, f->scope, &f->composition));
  load(f, PLANS "EagerCommit.tla", PLANS "modules.plan");
  assert_false(certify_side_conditions(&f->work, f->scope, &f->composition));
  expect_error(f, FAULT_INPUT, "allows less than the spec, in Commit");
}

static void a_follower_is_not_typed_by_what_it_blocks(void **state) {
  Fixture *f = *state;
  const char *const plans[] = {"FLUENT got MODULE T", "BRIDGE B MODULE T"};
  const char *const steps[][2] = {{"TRUE", "refuses some arguments"}, {"m = \"ping\"", "blocks"}};
  scratch_write(f->arena, f->folder, "S.cfg", "INIT Init NEXT Next INVARIANT Safe");
  const char *spec =
      write_module(f, "S",
                   "VARIABLES msgs, bad\nInit == msgs = {\"ping\", \"abort\"} /\\ bad = FALSE\n"
                   "Recv(m) == bad' = (m = \"abort\") /\\ msgs' = msgs\n"
                   "Next == \\E m \\in msgs : Recv(m)\nSafe == ~bad");
  for (size_t i = 0; i < COUNT_OF(plans) * COUNT_OF(steps); i++) {
    write_module(f, "T",
                 arena_printf(f->arena,
                              "VARIABLE got\nInit == got = FALSE\nRecv(m) == %s /\\ got' = TRUE\n"
                              "Next == \\E m \\in {\"ping\"%s} : Recv(m)",
                              steps[i % 2][0], i % 2 ? ", \"abort\"" : ""));
    load(f, spec,
         scratch_write(f->arena, f->folder, "S.plan",
                       arena_printf(f->arena,
                                    "COMPONENT All OWNS msgs, bad\n%s\n"
                                    "CONTRACT All GUARANTEES Safe, got \\in BOOLEAN\n",
                                    plans[i / 2])));
    assert_false(certify_side_conditions(&f->work, f->scope, &f->composition));
    expect_error(f, FAULT_INPUT, steps[i % 2][1]);
  }
}

static const Objection *always_object(const Work *work, const ProvedTheorem *theorem) {
  static const Objection OBJECTION = {"no", NULL};
  (void)work, (void)theorem;
  return &OBJECTION;
}

static void *begin_idly(Arena *arena, Instances *instances, const SmtQuery *query,
                        const SmtSetting *setting) {
  (void)arena, (void)instances, (void)query, (void)setting;
  return NULL;
}

static Refinement give_up(void *state, uint64_t work) {
  (void)state, (void)work;
  return REFINEMENT_NONE;
}

static void advisors_can_withhold_a_proof_and_never_grant_one(void **state) {
  Fixture *f = *state;
  load_text(f, LOCK, "CONSTANT Client = {c1, c2}");
  Certificate certificate = check_with(f, "Safe /\\ Idle", CERTIFY_PROVED);
  assert_true(certificate_proves(&certificate, f->scope, &f->composition, false));
  Composition other = f->composition;
  assert_false(certificate_proves(&certificate, f->scope, &other, false));
  f->work.advisors = &(Advisors){.cross_check = always_object};
  certificate = check(f, CERTIFY_UNKNOWN);
  assert_non_null(certificate.objection);
  assert_false(certificate_proves(&certificate, f->scope, &f->composition, true));
  f->work.advisors = &(Advisors){.picker = &(InstancePicker){begin_idly, give_up}};
  check_with(f, "Safe", CERTIFY_UNKNOWN);
}

// The first attempt ends at `spare`, which is undefined, so only the second is cross-checked.
static void an_objection_to_the_sliced_attempt_is_heard(void **state) {
  Fixture *f = *state;
  load_text(f,
            "VARIABLES i, spare\nInit == i = 0 /\\ spare = 0\n"
            "Next == i' = i + 1 /\\ spare' = <<0, 0>>[i]\nSafe == i >= 0",
            "");
  check_with(f, "Safe", CERTIFY_PROVED);
  Advisors advisors = SEARCH_ADVISORS;
  advisors.cross_check = always_object;
  f->work.advisors = &advisors;
  Certificate certificate = check(f, CERTIFY_UNKNOWN);
  assert_non_null(certificate.objection);
  assert_false(certificate_proves(&certificate, f->scope, &f->composition, true));
}

// The cross-check of a proof that nobody made, on an encoding that may have lost an action.
static const Objection *cross_check_of(Fixture *f, const char *lemma, bool loses_action) {
  const Typing *typing = typing_infer(&f->work, f->scope, f->model->system, &(ExprList){0});
  Induction *induction = induction_new(&f->work, lower_system(&f->work, typing, f->model->system));
  assert_true(induction_add(induction, expression_parse(&f->work, f->model, NULL, "lemma", lemma)));
  if (loses_action) {
    Truth truth;
    const Expr *alone = expression_parse(&f->work, f->model, NULL, "guard", "holds = Client");
    assert_true(lower_formula(induction->logic, alone, &f->diagnostics, &truth));
    Term *guard = &induction->logic->actions.items[1].guard;
    *guard = term_and(induction->logic->terms, *guard, truth.possibly);
  }
  return SEARCH_ADVISORS.cross_check(
      &f->work, &(ProvedTheorem){induction, 1, 60, .original = &f->composition.original});
}

static void the_cross_check_sees_a_false_lemma_and_a_lost_step(void **state) {
  Fixture *f = *state;
  load_text(f, LOCK, "CONSTANT Client = {c1}");
  assert_null(cross_check_of(f, "Idle", false));
  const Objection *objection = cross_check_of(f, "holds \\in {{}, Client}", false);
  assert_non_null(strstr(objection->reason, "is false"));
  objection = cross_check_of(f, "Idle", true);
  assert_non_null(strstr(objection->reason, "a step of Give that the encoding rules out"));
  assert_false(objection->trace->instance->is_configured);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_proof_returns_its_supports),
      TEST(supports_are_only_hints),
      TEST(each_condition_has_a_smallest_counterexample),
      TEST(a_lemma_on_constants_alone_is_proved_too),
      TEST(definedness_is_an_obligation),
      TEST(a_witness_past_the_window_is_no_counterexample),
      TEST(only_needed_conventions_are_listed),
      TEST(false_axioms_are_noticed),
      TEST(a_spent_budget_proves_nothing),
      TEST(invariants_must_be_local),
      TEST(the_whole_system_grants_no_assumption),
      TEST(a_bridge_can_show_a_step_defined_and_in_shape),
      TEST(faulty_fluents_name_their_rule),
      TEST(modules_must_compose_to_the_spec),
      TEST(a_follower_is_not_typed_by_what_it_blocks),
      TEST(advisors_can_withhold_a_proof_and_never_grant_one),
      TEST(an_objection_to_the_sliced_attempt_is_heard),
      TEST(the_cross_check_sees_a_false_lemma_and_a_lost_step),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
