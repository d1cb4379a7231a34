// The context counts references, and has no error handler, so each result is checked and held.
// Only Z3_interrupt is ever called from another thread.
#include "kernel/smt/session.h"

#include <assert.h>
#include <string.h>
#include <z3.h>

#include "base/table.h"
#include "base/text.h"
#include "kernel/smt/watch.h"

enum {
  LARGEST_EXPANDED_SORT = 8, // a quantifier over an enumeration of this size is written out
  SIMPLEX_SOLVER = 2         // a value of Z3's arith.solver
};

typedef struct {
  Z3_sort sort;
  Z3_func_decl *values; // of an enumeration
} SessionSort;

typedef VEC(Z3_ast) AstList;

struct SmtSession {
  Arena *arena;
  TermStore *terms;
  Budget *budget;
  Z3_context z3;
  Watch *watch;
  bool has_failed;
  AstList held;                 // each with one reference, on the heap
  Table sorts, symbols, images; // of what is translated, by SortId, SymbolId and Term
  AstList labels;               // for premises, by position
  int name_count;
  Z3_solver solver; // empty between checks, and kept for the next with the same setting
  SmtSetting setting;
  size_t label_count; // of the open query
  Z3_model model;     // of the last check, fetched on first need
};

static bool is_sound(SmtSession *session) {
  session->has_failed |= Z3_get_error_code(session->z3) != Z3_OK;
  return !session->has_failed;
}

// NULL after an error.
static Z3_ast hold(SmtSession *session, Z3_ast ast) {
  session->has_failed |= !ast;
  if (!is_sound(session))
    return NULL;
  Z3_inc_ref(session->z3, ast);
  vec_push(NULL, &session->held, ast);
  return ast;
}

static void hold_sort(SmtSession *session, Z3_sort sort) {
  hold(session, is_sound(session) ? Z3_sort_to_ast(session->z3, sort) : NULL);
}

static void hold_function(SmtSession *session, Z3_func_decl function) {
  hold(session, is_sound(session) ? Z3_func_decl_to_ast(session->z3, function) : NULL);
}

// A name keeps only letters and digits and ends in a number of its own, so in a saved script none
// needs quoting, and none can clash with another or with a reserved word.
static Z3_symbol fresh_name(SmtSession *session, const char *wanted) {
  wanted = wanted ? wanted + (wanted[0] == '"') : "x";
  char *name = arena_printf(session->arena, "%s%.60s_%d", byte_is_letter(wanted[0]) ? "" : "n",
                            wanted, session->name_count++);
  for (char *at = name; *at; at++)
    if (!byte_is_in_word(*at))
      *at = '_';
  return Z3_mk_string_symbol(session->z3, name);
}

static void make_enumeration(SmtSession *session, const Sort *sort, SessionSort *made) {
  size_t size = sort->size;
  Z3_symbol *names = NEW_ARRAY(session->arena, Z3_symbol, size);
  Z3_func_decl *testers = NEW_ARRAY(session->arena, Z3_func_decl, size);
  made->values = NEW_ARRAY(session->arena, Z3_func_decl, size);
  for (size_t i = 0; i < size; i++)
    names[i] = fresh_name(session, sort->value_names ? sort->value_names[i] : sort->name);
  made->sort = Z3_mk_enumeration_sort(session->z3, fresh_name(session, sort->name), (unsigned)size,
                                      names, made->values, testers);
  for (size_t i = 0; i < size; i++)
    hold_function(session, made->values[i]);
}

static const SessionSort *sort_image(SmtSession *session, SortId id) {
  uint64_t known;
  if (table_get(&session->sorts, id, &known))
    return (const SessionSort *)(uintptr_t)known;
  const Sort *sort = sort_get(session->terms, id);
  SessionSort *made = NEW(session->arena, SessionSort);
  switch (sort->kind) {
  case SORT_KIND_BOOL: made->sort = Z3_mk_bool_sort(session->z3); break;
  case SORT_KIND_INT: made->sort = Z3_mk_int_sort(session->z3); break;
  case SORT_KIND_ENUM: make_enumeration(session, sort, made); break;
  case SORT_KIND_OPAQUE:
    made->sort = Z3_mk_uninterpreted_sort(session->z3, fresh_name(session, sort->name));
    break;
  }
  hold_sort(session, made->sort);
  table_set(&session->sorts, id, (uintptr_t)made);
  return made;
}

static Z3_func_decl symbol_image(SmtSession *session, SymbolId id) {
  uint64_t known;
  if (table_get(&session->symbols, id, &known))
    return (Z3_func_decl)(uintptr_t)known;
  const Symbol *symbol = symbol_get(session->terms, id);
  Z3_sort *arguments = NEW_ARRAY(session->arena, Z3_sort, symbol->arity);
  for (size_t i = 0; i < symbol->arity; i++)
    arguments[i] = sort_image(session, symbol->argument_sorts[i])->sort;
  Z3_sort result = sort_image(session, symbol->result)->sort;
  if (session->has_failed)
    return NULL;
  Z3_func_decl function = Z3_mk_func_decl(session->z3, fresh_name(session, symbol->name),
                                          (unsigned)symbol->arity, arguments, result);
  hold_function(session, function);
  table_set(&session->symbols, id, (uintptr_t)function);
  return function;
}

static Z3_ast image(SmtSession *session, Term term);

static Z3_ast leaf_image(SmtSession *session, const TermNode *node) {
  Z3_context z3 = session->z3;
  const SessionSort *sort = sort_image(session, node->sort);
  if (session->has_failed)
    return NULL;
  if (node->kind == TERM_VAR)
    return Z3_mk_const(z3, fresh_name(session, NULL), sort->sort);
  if (node->sort == SORT_BOOL)
    return node->number ? Z3_mk_true(z3) : Z3_mk_false(z3);
  return sort->values ? Z3_mk_app(z3, sort->values[node->number], 0, NULL)
                      : Z3_mk_int64(z3, node->number, sort->sort);
}

static Z3_ast operation_image(SmtSession *session, const TermNode *node) {
  Z3_context z3 = session->z3;
  Z3_ast *args = NEW_ARRAY(session->arena, Z3_ast, node->count);
  for (uint32_t i = 0; i < node->count; i++)
    args[i] = image(session, node->args[i]);
  Z3_func_decl function = node->kind == TERM_APPLY ? symbol_image(session, node->symbol) : NULL;
  if (session->has_failed)
    return NULL;
  switch (node->kind) {
  case TERM_APPLY: return Z3_mk_app(z3, function, node->count, args);
  case TERM_NOT: return Z3_mk_not(z3, args[0]);
  case TERM_AND: return Z3_mk_and(z3, node->count, args);
  case TERM_OR: return Z3_mk_or(z3, node->count, args);
  case TERM_ITE: return Z3_mk_ite(z3, args[0], args[1], args[2]);
  case TERM_EQ: return Z3_mk_eq(z3, args[0], args[1]);
  case TERM_LE: return Z3_mk_le(z3, args[0], args[1]);
  case TERM_ADD: return Z3_mk_add(z3, 2, args);
  case TERM_SUB: return Z3_mk_sub(z3, 2, args);
  case TERM_MUL: return Z3_mk_mul(z3, 2, args);
  case TERM_DIV: return Z3_mk_div(z3, args[0], args[1]);
  case TERM_MOD: return Z3_mk_mod(z3, args[0], args[1]);
  default: return NULL;
  }
}

static bool is_expanded(const TermStore *terms, const TermNode *quantifier) {
  const Sort *sort = sort_get(terms, term_node(terms, quantifier->args[0])->sort);
  return sort->kind == SORT_KIND_ENUM && sort->size <= LARGEST_EXPANDED_SORT;
}

static Term expanded(TermStore *terms, const TermNode *quantifier) {
  SortId sort = term_node(terms, quantifier->args[0])->sort;
  size_t size = sort_get(terms, sort)->size;
  Term cases[LARGEST_EXPANDED_SORT];
  for (size_t i = 0; i < size; i++) {
    Term value = term_literal(terms, sort, (int64_t)i);
    cases[i] = term_substitute(terms, quantifier->args[1], quantifier->args, &value, 1);
  }
  return term_junction(terms, quantifier->kind == TERM_FORALL ? TERM_AND : TERM_OR, cases, size);
}

// Takes the quantifiers of this kind out of a body, and gives their variables fresh names. Z3
// instantiates one quantifier over several variables better than nested ones.
static Term pull_out(TermStore *terms, TermKind kind, Term body, TermList *vars) {
  TermKind junction = kind == TERM_FORALL ? TERM_OR : TERM_AND;
  TermList parts = {0};
  term_split(terms, junction, body, &parts);
  for (size_t i = 0; i < parts.count; i++) {
    const TermNode *node = term_node(terms, parts.items[i]);
    bool is_negated = node->kind == TERM_NOT;
    node = is_negated ? term_node(terms, node->args[0]) : node;
    if (!term_is_quantifier(node) || (node->kind == kind) == is_negated || is_expanded(terms, node))
      continue;
    Term var = term_fresh_var(terms, term_node(terms, node->args[0])->sort);
    Term inner = term_substitute(terms, node->args[1], node->args, &var, 1);
    vec_push(NULL, vars, var);
    parts.items[i] = pull_out(terms, kind, is_negated ? term_not(terms, inner) : inner, vars);
  }
  Term pulled = term_junction(terms, junction, parts.items, parts.count);
  vec_free(&parts);
  return pulled;
}

static Z3_ast quantifier_image(SmtSession *session, const TermNode *node) {
  if (is_expanded(session->terms, node))
    return image(session, expanded(session->terms, node));
  TermList vars = {0};
  vec_push(NULL, &vars, node->args[0]);
  Z3_ast body = image(session, pull_out(session->terms, node->kind, node->args[1], &vars));
  unsigned count = (unsigned)vars.count;
  Z3_app *bound = NEW_ARRAY(session->arena, Z3_app, count);
  for (size_t i = 0; i < count; i++) {
    Z3_ast var = image(session, vars.items[i]);
    bound[i] = var ? Z3_to_app(session->z3, var) : NULL;
  }
  vec_free(&vars);
  if (session->has_failed)
    return NULL;
  return Z3_mk_quantifier_const(session->z3, node->kind == TERM_FORALL, 1, count, bound, 0, NULL,
                                body);
}

static Z3_ast image(SmtSession *session, Term term) {
  uint64_t known;
  if (table_get(&session->images, term, &known))
    return (Z3_ast)(uintptr_t)known;
  session->has_failed |= budget_spent(session->budget);
  if (session->has_failed)
    return NULL;
  const TermNode *node = term_node(session->terms, term);
  bool is_leaf = node->kind == TERM_LITERAL || node->kind == TERM_VAR;
  Z3_ast ast = hold(session, is_leaf                    ? leaf_image(session, node)
                             : term_is_quantifier(node) ? quantifier_image(session, node)
                                                        : operation_image(session, node));
  table_set(&session->images, term, (uintptr_t)ast);
  return ast;
}

static void drop_model(SmtSession *session) {
  if (session->model)
    Z3_model_dec_ref(session->z3, session->model);
  session->model = NULL;
}

static void drop_solver(SmtSession *session) {
  drop_model(session);
  if (session->solver)
    Z3_solver_dec_ref(session->z3, session->solver);
  session->solver = NULL;
}

static void configure(SmtSession *session, Z3_params params, const SmtSetting *setting) {
  Z3_context z3 = session->z3;
  Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "ctrl_c"), false);
  Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "auto_config"), false);
  Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "ematching"),
                     setting->instantiation == INSTANTIATE_BY_MODELS_AND_MATCHING);
  Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "mbqi"),
                     setting->instantiation != INSTANTIATE_OUTSIDE);
  Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "rlimit"), setting->work_limit);
  Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "random_seed"), setting->seed);
  if (setting->uses_old_arithmetic)
    Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "arith.solver"), SIMPLEX_SOLVER);
  if (setting->instantiation == INSTANTIATE_OUTSIDE) // each round would find the same equalities
    Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "arith.propagate_eqs"), false);
  Z3_solver_set_params(z3, session->solver, params);
}

static bool settings_equal(const SmtSetting *left, const SmtSetting *right) {
  return left->work_limit == right->work_limit && left->seed == right->seed &&
         left->instantiation == right->instantiation &&
         left->uses_old_arithmetic == right->uses_old_arithmetic;
}

static bool prepare_solver(SmtSession *session, const SmtSetting *setting) {
  if (session->solver && settings_equal(&session->setting, setting))
    return true;
  drop_solver(session);
  Z3_solver solver = Z3_mk_simple_solver(session->z3);
  if (!is_sound(session))
    return false;
  Z3_solver_inc_ref(session->z3, solver);
  session->solver = solver;
  session->setting = *setting;
  Z3_params params = Z3_mk_params(session->z3);
  if (!is_sound(session))
    return false;
  Z3_params_inc_ref(session->z3, params);
  configure(session, params, setting);
  bool is_ready = is_sound(session);
  Z3_params_dec_ref(session->z3, params);
  return is_ready;
}

static void assert_formula(SmtSession *session, Z3_ast formula) {
  if (session->has_failed || !session->solver)
    return;
  Z3_solver_assert(session->z3, session->solver, formula);
  is_sound(session);
}

static void assert_query(SmtSession *session, const SmtQuery *query, bool is_labelled) {
  for (size_t i = 0; i < query->facts.count; i++)
    assert_formula(session, image(session, query->facts.items[i]));
  for (size_t i = 0; i < query->premises.count; i++) {
    Z3_ast premise = image(session, query->premises.items[i]);
    if (i == session->labels.count) {
      Z3_ast label = image(session, term_fresh_var(session->terms, SORT_BOOL));
      vec_push(session->arena, &session->labels, label);
    }
    if (is_labelled && !session->has_failed)
      premise = hold(session, Z3_mk_implies(session->z3, session->labels.items[i], premise));
    assert_formula(session, premise);
  }
  assert_formula(session, image(session, term_not(session->terms, query->goal)));
}

static void read_core(SmtSession *session, size_t count, bool *needed) {
  Z3_context z3 = session->z3;
  Z3_ast_vector core = Z3_solver_get_unsat_core(z3, session->solver);
  if (!is_sound(session))
    return;
  Z3_ast_vector_inc_ref(z3, core);
  unsigned size = Z3_ast_vector_size(z3, core);
  assert(needed);
  for (size_t i = 0; i < count; i++) {
    needed[i] = false;
    for (unsigned j = 0; j < size; j++)
      needed[i] |= Z3_ast_vector_get(z3, core, j) == session->labels.items[i];
  }
  Z3_ast_vector_dec_ref(z3, core);
}

// Z3 reports some limits as errors of the check. Those cost this answer, and the solver, only.
static SmtAnswer run_solver(SmtSession *session, size_t label_count) {
  watch_set_armed(session->watch, true);
  Z3_lbool result = Z3_solver_check_assumptions(session->z3, session->solver, (unsigned)label_count,
                                                session->labels.items);
  bool is_clean = Z3_get_error_code(session->z3) == Z3_OK;
  watch_set_armed(session->watch, false);
  if (!is_clean || result == Z3_L_UNDEF || budget_spent(session->budget))
    return SMT_UNKNOWN;
  return result == Z3_L_FALSE ? SMT_VALID : SMT_INVALID;
}

void smt_session_open(SmtSession *session, const SmtQuery *query, const SmtSetting *setting,
                      bool wants_core) {
  if (session->has_failed || !prepare_solver(session, setting))
    return;
  Z3_solver_push(session->z3, session->solver);
  is_sound(session);
  assert_query(session, query, wants_core);
  session->label_count = wants_core ? query->premises.count : 0;
}

void smt_session_add(SmtSession *session, Term fact) {
  assert_formula(session, image(session, fact));
}

SmtAnswer smt_session_solve(SmtSession *session, bool *needed) {
  if (session->has_failed || !session->solver || budget_spent(session->budget))
    return SMT_UNKNOWN;
  drop_model(session);
  SmtAnswer answer = run_solver(session, session->label_count);
  if (answer == SMT_UNKNOWN) // a solver that was cut short is not used again
    drop_solver(session);
  if (answer == SMT_VALID && session->label_count)
    read_core(session, session->label_count, needed);
  return session->has_failed ? SMT_UNKNOWN : answer;
}

static int64_t number_of(SmtSession *session, SortId id, Z3_ast value) {
  const Sort *sort = sort_get(session->terms, id);
  int64_t number;
  if (sort->kind == SORT_KIND_BOOL)
    return Z3_get_bool_value(session->z3, value) == Z3_L_TRUE;
  if (sort->kind == SORT_KIND_INT && Z3_is_numeral_ast(session->z3, value) &&
      Z3_get_numeral_int64(session->z3, value, &number))
    return number;
  for (size_t i = 0; sort->kind == SORT_KIND_ENUM && i < sort->size; i++)
    if (value == image(session, term_literal(session->terms, id, (int64_t)i)))
      return (int64_t)i;
  return Z3_get_ast_id(session->z3, value);
}

int64_t smt_session_value(SmtSession *session, Term term) {
  Z3_ast ast = image(session, term), value = NULL;
  if (session->has_failed || !session->solver)
    return 0;
  if (!session->model) {
    Z3_model model = Z3_solver_get_model(session->z3, session->solver);
    if (!model || !is_sound(session))
      return 0;
    Z3_model_inc_ref(session->z3, session->model = model);
  }
  if (!Z3_model_eval(session->z3, session->model, ast, true, &value) || !value)
    return 0;
  Z3_inc_ref(session->z3, value);
  int64_t number = number_of(session, term_node(session->terms, term)->sort, value);
  Z3_dec_ref(session->z3, value);
  return number;
}

uint64_t smt_session_work(SmtSession *session) {
  Z3_context z3 = session->z3;
  if (session->has_failed || !session->solver)
    return 0;
  Z3_stats counts = Z3_solver_get_statistics(z3, session->solver);
  if (!is_sound(session))
    return 0;
  Z3_stats_inc_ref(z3, counts);
  uint64_t work = 0;
  for (unsigned i = 0; i < Z3_stats_size(z3, counts); i++)
    if (strcmp(Z3_stats_get_key(z3, counts, i), "rlimit count") == 0)
      work = Z3_stats_is_uint(z3, counts, i) ? Z3_stats_get_uint_value(z3, counts, i)
                                             : (uint64_t)Z3_stats_get_double_value(z3, counts, i);
  Z3_stats_dec_ref(z3, counts);
  return work;
}

void smt_session_close(SmtSession *session) {
  if (session->has_failed || !session->solver)
    return;
  drop_model(session);
  Z3_solver_pop(session->z3, session->solver, 1);
  is_sound(session);
}

SmtAnswer smt_session_check(SmtSession *session, const SmtQuery *query, const SmtSetting *setting,
                            bool *needed) {
  smt_session_open(session, query, setting, needed != NULL);
  SmtAnswer answer = smt_session_solve(session, needed);
  smt_session_close(session);
  return answer;
}

const char *smt_session_script(SmtSession *session, Arena *arena, const SmtQuery *query,
                               const char *title) {
  AstList facts = {0};
  const TermList *lists[] = {&query->facts, &query->premises};
  for (size_t k = 0; k < COUNT_OF(lists); k++)
    for (size_t i = 0; i < lists[k]->count; i++)
      if (lists[k]->items[i] != TERM_TRUE)
        vec_push(session->arena, &facts, image(session, lists[k]->items[i]));
  Z3_ast negated_goal = image(session, term_not(session->terms, query->goal));
  if (session->has_failed)
    return NULL;
  char *comment = arena_strdup(session->arena, title);
  for (char *at = comment; *at; at++)
    if ((unsigned char)*at < ' ' || (unsigned char)*at > '~')
      *at = ' ';
  const char *script = Z3_benchmark_to_smtlib_string(
      session->z3, comment, "ALL", "unsat", "", (unsigned)facts.count, facts.items, negated_goal);
  return is_sound(session) ? arena_strdup(arena, script) : NULL;
}

static void release_session(void *resource) {
  SmtSession *session = resource;
  drop_solver(session);
  for (size_t i = session->held.count; i-- > 0;)
    Z3_dec_ref(session->z3, session->held.items[i]);
  vec_free(&session->held);
  Z3_del_context(session->z3);
}

static void interrupt(void *z3) {
  Z3_interrupt(z3);
}

SmtSession *smt_session_new(Arena *arena, TermStore *terms, Budget *budget) {
  SmtSession *session = NEW(arena, SmtSession);
  *session = (SmtSession){.arena = arena, .terms = terms, .budget = budget, .has_failed = true};
  session->sorts = session->symbols = session->images = (Table){.arena = arena};
  Z3_config config = Z3_mk_config();
  if (!config)
    return session;
  session->z3 = Z3_mk_context_rc(config);
  Z3_del_config(config);
  if (!session->z3)
    return session;
  Z3_set_error_handler(session->z3, NULL);
  arena_defer(arena, release_session, session);
  session->watch = watch_new(arena, budget, interrupt, session->z3);
  session->has_failed = !session->watch;
  return session;
}
