// The SMT adapter: its three answers, cores, interruption, and scripts that another solver reads.
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "kernel/smt/cases.h"
#include "search/mbqi/instantiate.h"
#include "support/testing.h"

typedef struct {
  Arena *arena;
  TermStore *terms;
  Budget budget;
  Smt *smt;
  SortId node, colour;
  SymbolId paint, rank;
} Fixture;

static int set_up(void **state) {
  Arena *arena = arena_new();
  Fixture *f = *state = NEW(arena, Fixture);
  f->arena = arena;
  f->terms = terms_new(arena);
  f->smt = smt_new(arena, f->terms, &f->budget);
  smt_equip(f->smt, &MBQI_PICKER, NULL);
  static const char *const COLOURS[] = {"\"r|e\\d\"", "and", "3\n)"};
  f->node = sort_add(f->terms, (Sort){.kind = SORT_KIND_OPAQUE, .name = "Int"});
  f->colour = sort_add(f->terms, (Sort){SORT_KIND_ENUM, "f\xc3\xa4rg", 3,
                                        arena_copy(arena, COLOURS, sizeof COLOURS)});
  f->paint = symbol_add(f->terms, "assert", SYMBOL_STATE, &f->node, 1, f->colour);
  f->rank = symbol_add(f->terms, "assert", SYMBOL_STATE, &f->node, 1, SORT_INT);
  return 0;
}

static int tear_down(void **state) {
  arena_free(((Fixture *)*state)->arena);
  return 0;
}

static Term number(Fixture *f, int64_t value) {
  return term_literal(f->terms, SORT_INT, value);
}

static Term has_colour(Fixture *f, Term node, int64_t colour) {
  return term_eq(f->terms, term_apply(f->terms, f->paint, &node),
                 term_literal(f->terms, f->colour, colour));
}

// No node has colours 0 or 1, and ranks are at least -2; so all have colour 2.
static SmtQuery colour_query(Fixture *f) {
  TermStore *terms = f->terms;
  Term n = term_fresh_var(terms, f->node), any = term_fresh_var(terms, f->node);
  Term premises[] = {term_not(terms, has_colour(f, n, 0)),
                     term_le(terms, number(f, -2), term_apply(terms, f->rank, &n)),
                     term_not(terms, has_colour(f, n, 1))};
  SmtQuery query = {.goal = has_colour(f, any, 2)};
  for (size_t i = 0; i < COUNT_OF(premises); i++)
    vec_push(f->arena, &query.premises, term_forall(terms, n, premises[i]));
  return query;
}

static void core_names_the_premises_used(void **state) {
  Fixture *f = *state;
  SmtQuery query = colour_query(f);
  bool needed[3];
  assert_int_equal(smt_prove(f->smt, &query, SMT_EFFORT_GLANCE, needed), SMT_VALID);
  assert_true(needed[0] && !needed[1] && needed[2]);
}

static void nothing_carries_over_between_queries(void **state) {
  Fixture *f = *state;
  SmtQuery query = colour_query(f);
  assert_int_equal(smt_prove(f->smt, &query, SMT_EFFORT_GLANCE, NULL), SMT_VALID);
  query.premises.count = 2;
  assert_int_equal(smt_prove(f->smt, &query, SMT_EFFORT_GLANCE, NULL), SMT_INVALID);
  assert_int_equal(smt_prove(f->smt, &query, SMT_EFFORT_THOROUGH, NULL), SMT_INVALID);
}

static void nested_quantifiers_may_share_a_variable(void **state) {
  Fixture *f = *state;
  TermStore *terms = f->terms;
  Term m = term_fresh_var(terms, f->node), n = term_fresh_var(terms, f->node);
  Term ranks[] = {term_apply(terms, f->rank, &m), term_apply(terms, f->rank, &n)};
  Term lowest = term_forall(terms, n, term_le(terms, ranks[0], ranks[1]));
  Term highest = term_forall(terms, n, term_le(terms, ranks[1], ranks[0]));
  SmtQuery query = {.goal = term_forall(terms, m, term_or(terms, lowest, highest))};
  assert_int_equal(smt_prove(f->smt, &query, SMT_EFFORT_NORMAL, NULL), SMT_INVALID);
}

static void division_rounds_down(void **state) {
  Fixture *f = *state;
  TermStore *terms = f->terms;
  Term x = term_fresh_var(terms, SORT_INT);
  Term half = term_arithmetic(terms, TERM_DIV, x, number(f, 2));
  Term rest = term_arithmetic(terms, TERM_MOD, x, number(f, 2));
  SmtQuery query = {.goal = term_and(terms, term_eq(terms, half, number(f, -3)),
                                     term_eq(terms, rest, number(f, 1)))};
  vec_push(f->arena, &query.facts, term_eq(terms, x, number(f, -5)));
  assert_int_equal(smt_prove(f->smt, &query, SMT_EFFORT_GLANCE, NULL), SMT_VALID);
}

// False, but only in infinite models: that some rank is the highest.
static SmtQuery endless_query(Fixture *f) {
  TermStore *terms = f->terms;
  Term m = term_fresh_var(terms, f->node), n = term_fresh_var(terms, f->node);
  Term below = term_le(terms, term_apply(terms, f->rank, &n), term_apply(terms, f->rank, &m));
  return (SmtQuery){.goal = term_exists(terms, m, term_forall(terms, n, below))};
}

static void running_out_of_effort_is_unknown(void **state) {
  Fixture *f = *state;
  SmtQuery endless = endless_query(f), easy = colour_query(f);
  assert_int_equal(smt_prove(f->smt, &endless, SMT_EFFORT_GLANCE, NULL), SMT_UNKNOWN);
  assert_int_equal(smt_prove(f->smt, &easy, SMT_EFFORT_GLANCE, NULL), SMT_VALID);
}

static void a_spent_budget_is_unknown(void **state) {
  Fixture *f = *state;
  SmtQuery endless = endless_query(f), easy = colour_query(f);
  f->budget.deadline = clock_seconds() + 0.1;
  assert_int_equal(smt_prove(f->smt, &endless, SMT_EFFORT_THOROUGH, NULL), SMT_UNKNOWN);
  budget_stop(&f->budget);
  assert_int_equal(smt_prove(f->smt, &easy, SMT_EFFORT_GLANCE, NULL), SMT_UNKNOWN);
}

static const SmtSetting OUTSIDE = {400000, 0, INSTANTIATE_OUTSIDE, true};

static SmtAnswer by_own_instances(Fixture *f, SmtSession *session, const SmtQuery *query) {
  TermList lemmas = {0};
  SmtAnswer answer =
      instances_prove(session, f->terms, &MBQI_PICKER, query, &OUTSIDE, NULL, &lemmas);
  vec_free(&lemmas);
  return answer;
}

static Term random_formula(Fixture *f, Random *random, TermList *vars, size_t depth) {
  TermStore *terms = f->terms;
  size_t form = random_below(random, depth ? 8 : 3);
  if (form >= 6 || !vars->count) {
    Term var = term_fresh_var(terms, f->node);
    vec_push(f->arena, vars, var);
    Term body = random_formula(f, random, vars, depth ? depth - 1 : 0);
    vars->count--;
    return term_quantify(terms, random_below(random, 2) ? TERM_FORALL : TERM_EXISTS, var, body);
  }
  Term m = vars->items[random_below(random, vars->count)], n = vec_last(vars);
  if (form == 0)
    return term_lt(terms, term_apply(terms, f->rank, &m), term_apply(terms, f->rank, &n));
  if (form <= 2)
    return has_colour(f, m, (int64_t)form);
  Term left = random_formula(f, random, vars, depth - 1);
  Term right = random_formula(f, random, vars, depth - 1);
  return form == 3   ? term_and(terms, left, right)
         : form == 4 ? term_implies(terms, left, right)
                     : term_eq(terms, left, right);
}

static void own_instances_never_prove_what_z3_refutes(void **state) {
  static const SmtSetting INSIDE = {30000, 0, INSTANTIATE_BY_MODELS_AND_MATCHING, true};
  Fixture *f = *state;
  SmtSession *session = smt_session_new(f->arena, f->terms, NULL);
  size_t proved = 0, refuted = 0;
  for (uint64_t seed = 0; seed < 150; seed++) {
    Random random = {seed};
    SmtQuery query = {.goal = random_formula(f, &random, &(TermList){0}, 3)};
    vec_push(f->arena, &query.premises, random_formula(f, &random, &(TermList){0}, 3));
    SmtAnswer expected = smt_session_check(session, &query, &INSIDE, NULL);
    bool is_proved = by_own_instances(f, session, &query) == SMT_VALID;
    if (expected != SMT_UNKNOWN)
      assert_int_equal(is_proved, expected == SMT_VALID);
    proved += is_proved;
    refuted += expected == SMT_INVALID;
  }
  assert_true(proved >= 20 && refuted >= 20);
}

static void the_cases_of_a_goal_come_to_the_goal(void **state) {
  Fixture *f = *state;
  size_t split = 0;
  for (uint64_t seed = 0; seed < 1000; seed++) {
    Random random = {seed};
    SmtQuery query = {.goal = random_formula(f, &random, &(TermList){0}, 4)};
    SmtQueryList cases = smt_cases(f->arena, f->terms, &query);
    Term all = cases.count ? TERM_TRUE : query.goal;
    for (size_t i = 0; i < cases.count; i++)
      all = term_and(f->terms, all, cases.items[i].goal);
    query.goal = term_eq(f->terms, all, query.goal);
    assert_int_equal(smt_prove(f->smt, &query, SMT_EFFORT_NORMAL, NULL), SMT_VALID);
    split += cases.count > 0;
  }
  assert_true(split >= 10);
}

static void copies_of_a_formula_have_one_equivalent_canonical_form(void **state) {
  static const SmtSetting INSIDE = {30000, 0, INSTANTIATE_BY_MODELS_AND_MATCHING, true};
  Fixture *f = *state;
  SmtSession *session = smt_session_new(f->arena, f->terms, NULL);
  size_t proved = 0;
  for (uint64_t seed = 0; seed < 150; seed++) {
    Term formula = random_formula(f, &(Random){seed}, &(TermList){0}, 4);
    Term copy = random_formula(f, &(Random){seed}, &(TermList){0}, 4);
    Term form = term_canonical(f->terms, formula);
    assert_int_equal(term_canonical(f->terms, copy), form);
    SmtQuery query = {.goal = term_eq(f->terms, formula, form)};
    SmtAnswer answer = smt_session_check(session, &query, &INSIDE, NULL);
    assert_int_not_equal(answer, SMT_INVALID);
    proved += answer == SMT_VALID;
  }
  assert_true(proved >= 140);
}

// `premise => body` for a universal quantifier, and `premise /\ body` for an existential one.
static Term provided(TermStore *terms, TermKind kind, Term premise, Term body) {
  return kind == TERM_FORALL ? term_implies(terms, premise, body) : term_and(terms, premise, body);
}

static Term beside(TermStore *terms, TermKind kind, Term left, Term right) {
  return term_junction(terms, kind == TERM_FORALL ? TERM_OR : TERM_AND, (Term[]){left, right}, 2);
}

static bool binds_integer(const TermStore *terms, Term term) {
  const TermNode *node = term_node(terms, term);
  bool does = term_is_quantifier(node) && term_node(terms, node->args[0])->sort == SORT_INT;
  for (uint32_t i = 0; i < node->count; i++)
    does |= binds_integer(terms, node->args[i]);
  return does;
}

// The name that an innermost quantifier over nodes gets.
static Term innermost_name(Fixture *f) {
  Term n = term_fresh_var(f->terms, f->node);
  Term form = term_canonical(f->terms, term_forall(f->terms, n, has_colour(f, n, 0)));
  return term_node(f->terms, form)->args[0];
}

// Beside the inner quantifier k is free, so that one must be renamed as it moves out.
static void an_equation_is_solved_under_quantifiers_of_one_kind_alone(void **state) {
  Fixture *f = *state;
  TermStore *terms = f->terms;
  Term x = term_fresh_var(terms, SORT_INT), k = innermost_name(f);
  Term j = term_fresh_var(terms, f->node), rank = term_apply(terms, f->rank, &k);
  Term other = term_fresh_var(terms, f->node);
  for (TermKind outer = TERM_FORALL; outer <= TERM_EXISTS; outer++)
    for (TermKind inner = TERM_FORALL; inner <= TERM_EXISTS; inner++) {
      Term fixed = provided(terms, inner, term_eq(terms, x, rank), has_colour(f, k, 1));
      Term body =
          beside(terms, outer, term_quantify(terms, inner, k, fixed), term_le(terms, x, rank));
      Term form = term_canonical(terms, term_quantify(terms, outer, x, body));
      assert_int_equal(binds_integer(terms, form), outer != inner);
      Term solved = beside(terms, outer, has_colour(f, j, 1),
                           term_le(terms, term_apply(terms, f->rank, &j), rank));
      Term pair[] = {form, term_quantify(terms, outer, j, solved)};
      for (size_t i = 0; i < COUNT_OF(pair); i++) // a free k would keep a bound one from its name
        pair[i] = term_canonical(terms, term_substitute(terms, pair[i], &k, &other, 1));
      assert_int_equal(pair[0] == pair[1], outer == inner);
    }
}

// `x = rank[k]` under up to `depth` quantifiers, mostly of this kind. `vars` are x and two nodes,
// which are bound again and again.
static Term random_equation(Fixture *f, Random *random, TermKind kind, const Term *vars,
                            size_t depth) {
  TermStore *terms = f->terms;
  Term k = vars[1 + random_below(random, 2)], other = vars[1 + random_below(random, 2)];
  Term test = term_le(terms, vars[0], term_apply(terms, f->rank, &other));
  if (!random_below(random, 6))
    kind = kind == TERM_FORALL ? TERM_EXISTS : TERM_FORALL;
  Term body =
      depth > 1
          ? beside(terms, kind, random_equation(f, random, kind, vars, depth - 1), test)
          : provided(terms, kind, term_eq(terms, vars[0], term_apply(terms, f->rank, &k)), test);
  body = beside(terms, kind, body, has_colour(f, k, (int64_t)depth % 3));
  if (random_below(random, 2))
    return term_quantify(terms, kind, k, body);
  TermKind dual = kind == TERM_FORALL ? TERM_EXISTS : TERM_FORALL;
  return term_not(terms, term_quantify(terms, dual, k, term_not(terms, body)));
}

static void solving_an_equation_keeps_the_meaning(void **state) {
  static const SmtSetting INSIDE = {30000, 0, INSTANTIATE_BY_MODELS_AND_MATCHING, true};
  Fixture *f = *state;
  TermStore *terms = f->terms;
  SmtSession *session = smt_session_new(f->arena, terms, NULL);
  Term vars[] = {term_fresh_var(terms, SORT_INT), innermost_name(f),
                 term_fresh_var(terms, f->node)};
  Term side = term_le(terms, term_apply(terms, f->rank, &vars[1]), vars[0]);
  size_t solved = 0;
  for (uint64_t seed = 0; seed < 120; seed++) {
    TermKind kind = seed % 2 ? TERM_FORALL : TERM_EXISTS;
    Term equation = random_equation(f, &(Random){seed}, kind, vars, 1 + seed % 3);
    Term formula = term_quantify(terms, kind, vars[0], beside(terms, kind, equation, side));
    Term form = term_canonical(terms, formula);
    SmtQuery query = {.goal = term_eq(terms, formula, form)};
    SmtAnswer answer = smt_session_check(session, &query, &INSIDE, NULL);
    assert_int_not_equal(answer, SMT_INVALID);
    solved += answer == SMT_VALID && binds_integer(terms, formula) && !binds_integer(terms, form);
  }
  assert_true(solved >= 30);
}

static void each_value_of_an_input_is_a_case(void **state) {
  Fixture *f = *state;
  TermStore *terms = f->terms;
  Term input = term_apply(terms, symbol_add(terms, "c", SYMBOL_INPUT, NULL, 0, f->colour), NULL);
  Term node = term_fresh_var(terms, f->node), tests[3];
  for (int64_t i = 0; i < 3; i++)
    tests[i] = term_eq(terms, input, term_literal(terms, f->colour, i));
  SmtQuery query = {.goal = term_or(terms, tests[0], tests[1])};
  vec_push(f->arena, &query.premises, term_eq(terms, term_apply(terms, f->paint, &node), input));
  SmtQueryList cases = smt_cases(f->arena, terms, &query);
  assert_int_equal(cases.count, 3);
  for (int64_t i = 0; i < 3; i++) {
    assert_int_equal(cases.items[i].goal, i < 2 ? TERM_TRUE : TERM_FALSE);
    assert_int_equal(cases.items[i].premises.items[0], has_colour(f, node, i));
  }
}

static void own_instances_undo_an_offset(void **state) {
  Fixture *f = *state;
  TermStore *terms = f->terms;
  SymbolId good = symbol_add(terms, "good", SYMBOL_STATE, &(SortId){SORT_INT}, 1, SORT_BOOL);
  Term x = term_fresh_var(terms, SORT_INT),
       next = term_arithmetic(terms, TERM_ADD, x, number(f, 1));
  SmtQuery query = {.goal = term_forall(terms, x, term_apply(terms, good, &x))};
  vec_push(f->arena, &query.facts, term_forall(terms, x, term_apply(terms, good, &next)));
  SmtSession *session = smt_session_new(f->arena, terms, NULL);
  assert_int_equal(by_own_instances(f, session, &query), SMT_VALID);
}

static void lemmas_on_products_hold_of_all_small_numbers(void **state) {
  Fixture *f = *state;
  TermStore *terms = f->terms;
  Term vars[4], values[COUNT_OF(vars)];
  for (size_t i = 0; i < COUNT_OF(vars); i++)
    vars[i] = term_fresh_var(terms, SORT_INT);
  Product one = {term_arithmetic(terms, TERM_MUL, vars[0], vars[1]), 1}, none = {0};
  Product other = {term_arithmetic(terms, TERM_MUL, vars[2], vars[3]), 0};
  Term lemmas[] = {lemma_on_products(terms, one, other), lemma_on_products(terms, one, none),
                   lemma_on_products(terms, none, other),
                   lemma_on_division(terms, vars[0], vars[1])};
  Term all = term_and_all(terms, lemmas, COUNT_OF(lemmas));
  for (int64_t code = 0; code < 7 * 7 * 7 * 7; code++) {
    for (int64_t i = 0, rest = code; i < 4; i++, rest /= 7)
      values[i] = number(f, rest % 7 - 3);
    assert_int_equal(term_substitute(terms, all, vars, values, COUNT_OF(vars)), TERM_TRUE);
  }
}

// A sum of weights at the keys 0 to 3, with the fact that says what it comes to.
static Term random_total(Fixture *f, Random *random, TermList *facts) {
  TermStore *terms = f->terms;
  Summation sum = {symbol_add(terms, "total", SYMBOL_RIGID, NULL, 0, SORT_INT),
                   term_fresh_var(terms, SORT_INT), .weight = number(f, 0)};
  int64_t all = 0;
  for (int64_t key = 0; key < 4; key++) {
    int64_t weight = (int64_t)random_below(random, 4) - 1;
    sum.weight =
        term_ite(terms, term_eq(terms, sum.key, number(f, key)), number(f, weight), sum.weight);
    all += weight;
  }
  summation_add(terms, sum);
  Term total = term_apply(terms, sum.total, NULL);
  vec_push(f->arena, facts, term_eq(terms, total, number(f, all)));
  return total;
}

static void lemmas_on_sums_hold_of_random_weights(void **state) {
  Fixture *f = *state;
  size_t tight = 0;
  for (uint64_t seed = 0; seed < 150; seed++) {
    Random random = {seed};
    SmtQuery query = {0};
    SumLemma sums = {.keys = SORT_INT};
    for (size_t i = random_below(&random, 2); i < 2; i++) {
      Addend addend = {(int64_t)random_below(&random, 4) - 1, NO_TERM,
                       number(f, (int64_t)random_below(&random, 4)),
                       number(f, (int64_t)random_below(&random, 4))};
      addend.total = random_below(&random, 3) ? random_total(f, &random, &query.facts) : NO_TERM;
      vec_push(f->arena, &sums.addends, addend);
    }
    for (size_t i = random_below(&random, 5); i > 0; i--)
      vec_push(f->arena, &sums.points, number(f, (int64_t)random_below(&random, 4)));
    query.goal = lemma_on_sums(f->terms, &sums);
    assert_int_equal(smt_prove(f->smt, &query, SMT_EFFORT_NORMAL, NULL), SMT_VALID);
    for (size_t i = 0; i < query.facts.count; i++) // it says something of the totals
      query.facts.items[i] = TERM_TRUE;
    tight += smt_prove(f->smt, &query, SMT_EFFORT_GLIMPSE, NULL) == SMT_INVALID;
  }
  assert_true(tight >= 20);
}

static void running_out_of_instances_is_told_from_running_out_of_effort(void **state) {
  Fixture *f = *state;
  SmtSession *session = smt_session_new(f->arena, f->terms, NULL);
  SmtQuery endless = endless_query(f), weak = colour_query(f);
  weak.premises.count = 2;
  assert_int_equal(by_own_instances(f, session, &endless), SMT_UNKNOWN);
  assert_int_equal(by_own_instances(f, session, &weak), SMT_INVALID);
}

static const char *second_opinion(Fixture *f, const SmtQuery *query) {
  const char *folder = scratch_create(f->arena);
  char *script = arena_strdup(f->arena, smt_script(f->smt, f->arena, query, "two\n(assert false)"));
  *strstr(script, "(set-info :status unsat)") = ';';
  const char *path = scratch_write(f->arena, folder, "query.smt2", script);
  FILE *solver = popen(arena_printf(f->arena, "cvc5 --finite-model-find '%s' 2>&1", path), "r");
  assert_non_null(solver);
  char line[200] = "";
  bool has_answer = fgets(line, sizeof line, solver) != NULL;
  pclose(solver);
  scratch_remove(folder);
  if (!has_answer || strstr(line, "not found")) {
    print_message("cvc5 is not installed\n");
    skip();
  }
  return arena_strdup(f->arena, line);
}

static void cvc5_reads_scripts_with_awkward_names(void **state) {
  Fixture *f = *state;
  SmtQuery query = colour_query(f);
  Term n = term_fresh_var(f->terms, f->node), sum = term_apply(f->terms, f->rank, &n);
  for (size_t i = 0; i < 6; i++)
    sum = term_arithmetic(f->terms, TERM_ADD, sum, sum);
  vec_push(f->arena, &query.facts, term_forall(f->terms, n, term_le(f->terms, sum, number(f, 0))));
  assert_non_null(strstr(smt_script(f->smt, f->arena, &query, ""), "(let "));
  assert_string_equal(second_opinion(f, &query), "unsat\n");
  query.premises.count = 2;
  assert_string_equal(second_opinion(f, &query), "sat\n");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup_teardown(core_names_the_premises_used, set_up, tear_down),
      cmocka_unit_test_setup_teardown(nothing_carries_over_between_queries, set_up, tear_down),
      cmocka_unit_test_setup_teardown(nested_quantifiers_may_share_a_variable, set_up, tear_down),
      cmocka_unit_test_setup_teardown(division_rounds_down, set_up, tear_down),
      cmocka_unit_test_setup_teardown(running_out_of_effort_is_unknown, set_up, tear_down),
      cmocka_unit_test_setup_teardown(a_spent_budget_is_unknown, set_up, tear_down),
      cmocka_unit_test_setup_teardown(own_instances_never_prove_what_z3_refutes, set_up, tear_down),
      cmocka_unit_test_setup_teardown(the_cases_of_a_goal_come_to_the_goal, set_up, tear_down),
      cmocka_unit_test_setup_teardown(copies_of_a_formula_have_one_equivalent_canonical_form,
                                      set_up, tear_down),
      cmocka_unit_test_setup_teardown(an_equation_is_solved_under_quantifiers_of_one_kind_alone,
                                      set_up, tear_down),
      cmocka_unit_test_setup_teardown(solving_an_equation_keeps_the_meaning, set_up, tear_down),
      cmocka_unit_test_setup_teardown(each_value_of_an_input_is_a_case, set_up, tear_down),
      cmocka_unit_test_setup_teardown(own_instances_undo_an_offset, set_up, tear_down),
      cmocka_unit_test_setup_teardown(lemmas_on_products_hold_of_all_small_numbers, set_up,
                                      tear_down),
      cmocka_unit_test_setup_teardown(lemmas_on_sums_hold_of_random_weights, set_up, tear_down),
      cmocka_unit_test_setup_teardown(running_out_of_instances_is_told_from_running_out_of_effort,
                                      set_up, tear_down),
      cmocka_unit_test_setup_teardown(cvc5_reads_scripts_with_awkward_names, set_up, tear_down),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
