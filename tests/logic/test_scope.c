// What each kind of configured constant stands for, and the small instances that go with it.
#include "kernel/compose/compose.h"
#include "kernel/params/params.h"
#include "search/finite/small_instances.h"
#include "support/testing.h"

typedef struct {
  Arena *arena;
  Diagnostics diagnostics;
  Work work;
  const char *folder;
} Fixture;

typedef struct {
  const char *declarations; // they define Used, which is all that the system reads
  const char *config, *pin;
  const char *expected; // the assumptions, conventions in brackets; then the frozen constants
} Example;

static int set_up(void **state) {
  Arena *arena = arena_new();
  Fixture *f = *state = NEW(arena, Fixture);
  *f = (Fixture){
      arena, {.arena = arena}, {arena, &f->diagnostics, .jobs = 1}, scratch_create(arena)};
  return 0;
}

static int tear_down(void **state) {
  Fixture *f = *state;
  scratch_remove(f->folder);
  arena_free(f->arena);
  return 0;
}

static const Scope *scope_of(Fixture *f, Example example) {
  const char *module =
      arena_printf(f->arena,
                   "---- MODULE S ----\nEXTENDS Integers, FiniteSets, Sequences\n%s\n"
                   "VARIABLE x\nInit == x = Used\nNext == x' = x\n====\n",
                   example.declarations);
  scratch_write(f->arena, f->folder, "S.cfg",
                arena_printf(f->arena, "INIT Init NEXT Next CONSTANTS %s", example.config));
  ModelRequest request = {.spec_path = scratch_write(f->arena, f->folder, "S.tla", module)};
  const Model *model = model_load(&f->work, &request);
  assert_non_null(model);
  ExprList uses = {0};
  StringList pins = {0};
  vec_push(f->arena, &uses, model->system->init);
  if (example.pin)
    vec_push(f->arena, &pins, example.pin);
  return scope_generalise(&f->work, model, &uses, &pins);
}

static const char *summary(Arena *arena, const Scope *scope) {
  Text out = {.arena = arena};
  for (size_t i = 0; i < scope->assumptions.count; i++) {
    bool is_convention = scope->assumptions.items[i].kind == ASSUMPTION_CONVENTION;
    text_printf(&out, "%s%s%s%s", i ? "; " : "", is_convention ? "[" : "",
                scope->assumptions.items[i].text, is_convention ? "]" : "");
  }
  for (size_t i = 0; i < scope->frozen.count; i++)
    text_printf(&out, " !%s", scope->frozen.items[i]->name);
  return text_string(&out);
}

#define FINITE(set) "IsFiniteSet(" set "); " set " # {}"

static const Example EXAMPLES[] = {
    {"CONSTANTS A, B, Nil\nUsed == <<A, B, Nil>>", "A = {a} B = {\"b\"} Nil = Nil", NULL,
     FINITE("A") "; " FINITE("B") "; Nil \\notin A \\cup B; A \\cap B = {}"},
    {"CONSTANTS A, Boss\nUsed == <<A, Boss>>", "A = {a, b} Boss = a", NULL,
     FINITE("A") "; Boss \\in A"},
    {"CONSTANTS F, S, E\nUsed == <<F, S, E>>", "F = TRUE S = \"s\" E = {}", NULL,
     "F = TRUE; S = \"s\"; E = {}"},
    {"CONSTANTS N, Z, K, Max\nASSUME N \\in Nat /\\ N < 9\nASSUME Max > 0\nUsed == <<N, Z, K>>",
     "N = 3 Z = 0 K = -1 Max = 2", NULL, "N \\in Nat; Z \\in Nat; K \\in Int; N < 9; [N >= 1]"},
    {"CONSTANTS N, Max\nASSUME N < Max\nUsed == N", "N = 0 Max = 2", NULL,
     "N \\in Nat; Max \\in Nat; N < Max; [Max >= 1]"},
    {"CONSTANT N\nASSUME N > 0\nUsed == N", "N = 3", "N", "N = 3"},
    {"CONSTANT B\nSmall == 0..2\nUsed == B", "B <- Small", NULL, "B \\subseteq Nat; B # {}"},
    {"CONSTANTS A, Q\nUsed == Q", "A = {a, b, c} Q = {{a, b}, {b, c}}", NULL,
     FINITE("A") "; Q \\subseteq SUBSET A; Q # {}; [\\A Q1, Q2 \\in Q : Q1 \\cap Q2 # {}]"},
    {"CONSTANTS A, Q\nUsed == Q", "A = {a, b} Q = {{a}, {b}}", NULL,
     FINITE("A") "; Q \\subseteq SUBSET A; Q # {}"},
    {"CONSTANTS A, G, H\nUsed == <<A, G, H>>", "A = {a, b} G = {a} H = {b}", NULL,
     FINITE("A") "; G \\subseteq A; G # {}; H \\subseteq A; H # {}; G \\cap H = {}"},
    {"CONSTANTS A, B\nUsed == <<A, B>>", "A = {a, b} B = {b, c}", NULL,
     FINITE("A") "; " FINITE("B")},
    {"CONSTANTS A, B\nUsed == <<A, B>>", "A = {a} B = {a}", NULL,
     FINITE("A") "; B \\subseteq A; B # {}; [A \\subseteq B]"},
    {"CONSTANT A\nUsed == A \\ {\"a\"}", "A = {\"a\", \"b\"}", NULL, "A = {\"a\", \"b\"} !A"},
    {"CONSTANTS A, G, a, b\nEdges == {<<a, b>>}\nUsed == <<A, G>>",
     "A = {a, b} a = a b = b G <- Edges", NULL, "A = {a, b}; G = {<<a, b>>} !G"},
    {"CONSTANTS A, G, a, b\nEdges == {<<a, b>>}\nUsed == <<A, G>>",
     "A = {a, b} a = a b = b G <- Edges", "G", "A = {a, b}; G = {<<a, b>>}"},
    {"CONSTANTS N, T\nTable == [i \\in 1..N |-> 0]\nUsed == <<N, T>>", "N = 2 T <- Table", NULL,
     "N = 2; T = <<0, 0>> !T"},
    {"CONSTANT N\nSmall == 0..2\nASSUME \\A n \\in Nat : n < N\nUsed == N", "N = 3 Nat <- Small",
     NULL, "N \\in Nat; [N >= 1]"},
    {"CONSTANT N\nSmall == 0..2\nASSUME \\A n \\in Nat : n < N\nASSUME 2 \\in Nat \\ {N}\nUsed == "
     "N",
     "N = 99 Nat <- Small", NULL, "N \\in Nat; 2 \\in Nat \\ {N}; [N >= 1]"},
    {"CONSTANTS A, G, Boss\nUsed == <<A, G, Boss>>", "A = {a, b} G = {a} Boss = b", "Boss",
     FINITE("A") "; G \\subseteq A; G # {}; Boss \\in A; Boss \\notin G"},
    {"CONSTANT N\nASSUME \\A n \\in Nat : n < N\nASSUME \\A n : n # N\nUsed == N", "N = 99", NULL,
     "N \\in Nat; [N >= 1]"},
    {"Other == 2\nUsed == 1", "Used <- Other", NULL, "Used <- Other"},
};

static void constants_are_generalised_by_their_values(void **state) {
  Fixture *f = *state;
  for (size_t i = 0; i < COUNT_OF(EXAMPLES); i++) {
    const Scope *scope = scope_of(f, EXAMPLES[i]);
    assert_non_null(scope);
    assert_string_equal(summary(f->arena, scope), EXAMPLES[i].expected);
  }
}

static void an_unknown_pin_is_a_usage_error(void **state) {
  Fixture *f = *state;
  assert_null(scope_of(f, (Example){"CONSTANT N\nUsed == N", "N = 1", "M", NULL}));
  assert_int_equal(f->diagnostics.errors.items[0].fault, FAULT_USAGE);
}

static void an_override_that_widens_is_not_ignored(void **state) {
  Fixture *f = *state;
  assert_null(
      scope_of(f, (Example){"Wide == {-1, 0}\nUsed == 0 \\in Nat", "Nat <- Wide", NULL, NULL}));
  assert_int_equal(f->diagnostics.errors.items[0].fault, FAULT_UNSUPPORTED);
  const char *lists = "Short(S) == [1..2 -> S]\nPadded(S) == {<<0>>}\nUsed == <<>> \\in Seq({1})";
  assert_non_null(scope_of(f, (Example){lists, "Seq <- Short", NULL, NULL}));
  assert_null(scope_of(f, (Example){lists, "Seq <- Padded", NULL, NULL}));
}

static const char *instance_text(Arena *arena, const Instance *instance) {
  assert_non_null(instance);
  return datum_text(arena, datum_tuple(arena, instance->values.items, instance->values.count));
}

static const char *instances_of(Fixture *f, const char *declarations, const char *config,
                                size_t size) {
  const Scope *scope = scope_of(f, (Example){declarations, config, NULL, NULL});
  InstanceList instances = scope_instances(&f->work, scope, size, 100);
  Text out = {.arena = f->arena};
  for (size_t i = 0; i < instances.count; i++)
    text_add(&out, instance_text(f->arena, instances.items[i]));
  return text_string(&out);
}

static void instances_keep_every_assumption(void **state) {
  Fixture *f = *state;
  assert_string_equal(instances_of(f, "CONSTANT A\nUsed == A", "A = {n1, n2}", 3),
                      "<<{n1}>><<{n1, n2}>><<{n1, n2, n3}>>");
  assert_string_equal(
      instances_of(f, "CONSTANTS N, F\nASSUME N = 2 * F + 1\nUsed == <<N, F>>", "N = 5 F = 2", 2),
      "<<3, 1>><<5, 2>><<7, 3>>");
  assert_string_equal(instances_of(f, "CONSTANT N\nASSUME N >= 100\nUsed == N", "N = 100", 1),
                      "<<100>><<101>>");
  assert_string_equal(
      instances_of(f, "CONSTANTS A, P, Q\nUsed == <<A, P, Q>>", "A = {n1, n2} P = n1 Q = n2", 2),
      "<<{n1}, n1, n1>><<{n1, n2}, n1, n1>><<{n1, n2}, n1, n2>>");
  const char *families = instances_of(f, "CONSTANTS A, Q\nUsed == Q", "A = {a, b} Q = {{a}}", 2);
  assert_non_null(strstr(families, "{{a, b}}"));
  assert_null(strstr(families, "{b}"));
}

static void a_sized_instance_has_majorities(void **state) {
  Fixture *f = *state;
  const Scope *scope = scope_of(f, (Example){"CONSTANTS A, Q, B, N\nUsed == <<Q, B, N>>",
                                             "A = {a1, a2} Q = {{a1}} B = {0} N = 9", NULL, NULL});
  assert_string_equal(
      instance_text(f->arena, scope_instance_sized(&f->work, scope, &(size_t){3}, 2)),
      "<<{a1, a2, a3}, {{a1, a2}, {a1, a3}, {a2, a3}}, {0, 1, 2}, 2>>");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup_teardown(constants_are_generalised_by_their_values, set_up, tear_down),
      cmocka_unit_test_setup_teardown(an_unknown_pin_is_a_usage_error, set_up, tear_down),
      cmocka_unit_test_setup_teardown(an_override_that_widens_is_not_ignored, set_up, tear_down),
      cmocka_unit_test_setup_teardown(instances_keep_every_assumption, set_up, tear_down),
      cmocka_unit_test_setup_teardown(a_sized_instance_has_majorities, set_up, tear_down),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
