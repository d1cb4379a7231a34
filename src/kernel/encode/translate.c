// The meaning of each form of expression, as a symbolic value or a truth.
#include <string.h>

#include "kernel/encode/arithmetic.h"
#include "kernel/encode/choose.h"
#include "kernel/encode/enabled.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/step.h"
#include "kernel/encode/theory/cardinality.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/theory/injectivity.h"

#include "kernel/encode/recursion/recursion.h"
#include "kernel/encode/select.h"
#include "kernel/encode/translate.h"
#include "kernel/model/inspect.h"

const Sym *translate_body(Lowering *lowering, const Expr *binding, Env env, const Sym *value) {
  Env inner = (binding->kind == EXPR_EXCEPT ? env_bind_input : env_bind)(lowering, env,
                                                                         binding->binder, value);
  return translate(lowering, binding->args[binding->count - 1], inner);
}

static const Sym *translate_under(Lowering *lowering, Term condition, const Expr *expr, Env env) {
  if (path_simplify(lowering, condition) == TERM_FALSE)
    return sym_impossible();
  const Fact *before = path_add(lowering, condition);
  const Sym *value = translate(lowering, expr, env);
  lowering->path.facts = before;
  return value;
}

// A conjunction, a disjunction or an implication. Each part is lowered given that it matters.
static Truth translate_junction(Lowering *lowering, const Expr *expr, Env env) {
  const Fact *before = lowering->path.facts;
  bool is_and = expr->kind == EXPR_AND;
  Truth result = is_and ? TRUTH_TRUE : TRUTH_FALSE;
  for (size_t i = 0; i < expr->count; i++) {
    Truth part = translate_truth(lowering, expr->args[i], env);
    if (expr->kind == EXPR_IMPLIES && i == 0)
      part = truth_not(lowering, part);
    result = is_and ? truth_and(lowering, result, part) : truth_or(lowering, result, part);
    if (is_and ? result.possibly == TERM_FALSE : result.surely == TERM_TRUE)
      break;
    path_add(lowering, is_and ? part.possibly : term_not(lowering->terms, part.surely));
  }
  lowering->path.facts = before;
  return result;
}

static Truth body_holds(Lowering *lowering, const Sym *member, const void *context) {
  const Closure *body = context;
  return truth_of(lowering, translate_body(lowering, body->expr, body->env, member));
}

static Truth translate_quantifier(Lowering *lowering, const Expr *expr, Env env) {
  if (!expr->args[0])
    return truth_of(lowering, sym_unknown(lowering, "prove needs a set for %s to range over",
                                          expr->binder->name));
  return symset_quantify(lowering, expr->kind == EXPR_FORALL ? TERM_FORALL : TERM_EXISTS,
                         translate(lowering, expr->args[0], env), body_holds,
                         &(Closure){expr, env});
}

static Truth translate_relation(Lowering *lowering, const Expr *expr, Env env) {
  Truth is_injective;
  if ((expr->kind == EXPR_EQ || expr->kind == EXPR_NE) &&
      injectivity_of_equation(lowering, expr, env, &is_injective))
    return expr->kind == EXPR_EQ ? is_injective : truth_not(lowering, is_injective);
  const Sym *left = translate(lowering, expr->args[0], env);
  const Sym *right = translate(lowering, expr->args[1], env);
  switch (expr->kind) {
  case EXPR_EQ: return truth_equal(lowering, left, right);
  case EXPR_NE: return truth_not(lowering, truth_equal(lowering, left, right));
  case EXPR_IN: return symset_has(lowering, right, left);
  case EXPR_NOT_IN: return truth_not(lowering, symset_has(lowering, right, left));
  case EXPR_SUBSETEQ: return symset_within(lowering, left, right);
  default: {
    Truth first = truth_of(lowering, left);
    return truth_iff(lowering, first, truth_of(lowering, right));
  }
  }
}

static Truth translate_unchanged(Lowering *lowering, const Expr *expr, Env env) {
  const Sym *now = translate(lowering, expr, env);
  return truth_equal(lowering, translate(lowering, expr, env_primed_if(env, true)), now);
}

static const Sym *translate_formula(Lowering *lowering, const Expr *expr, Env env) {
  size_t since = lowering->status.loosenings;
  Truth truth;
  switch (expr->kind) {
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_IMPLIES: truth = translate_junction(lowering, expr, env); break;
  case EXPR_NOT: truth = truth_not(lowering, translate_truth(lowering, expr->args[0], env)); break;
  case EXPR_FORALL:
  case EXPR_EXISTS: truth = translate_quantifier(lowering, expr, env); break;
  case EXPR_UNCHANGED: truth = translate_unchanged(lowering, expr->args[0], env); break;
  default: truth = translate_relation(lowering, expr, env);
  }
  return sym_boolean(lowering, truth, since);
}

Truth translate_truth(Lowering *lowering, const Expr *expr, Env env) {
  return truth_of(lowering, translate(lowering, expr, env));
}

static const Sym *translate_test(Lowering *lowering, const Expr *expr, Env env) {
  size_t since = lowering->status.loosenings;
  const Sym *test = sym_boolean(lowering, translate_truth(lowering, expr, env), since);
  return witness_decide(lowering, test, env, &(Term){NO_TERM});
}

// Then neither branch counts, and a recursion in one would be unfolded to its limit.
static bool is_never_defined(const Sym *test) {
  return !test->is_loose && test->truth.surely == TERM_FALSE && test->truth.possibly == TERM_TRUE;
}

static const Sym *translate_if(Lowering *lowering, const Expr *expr, Env env) {
  const Sym *test = translate_test(lowering, expr->args[0], env);
  if (is_never_defined(test))
    return sym_undefined();
  const Sym *then = translate_under(lowering, test->truth.possibly, expr->args[1], env);
  return sym_when(
      lowering, test, then,
      translate_under(lowering, term_not(lowering->terms, test->truth.surely), expr->args[2], env));
}

Term translate_overlap(Lowering *lowering, const Expr *cases, size_t arm, Env env, Truth *guard) {
  TermStore *terms = lowering->terms;
  Term overlap = TERM_FALSE;
  const Fact *before = path_add(lowering, guard->possibly);
  for (size_t i = arm + 2; guard->possibly != TERM_FALSE && i + 1 < cases->count; i += 2)
    overlap =
        term_or(terms, overlap,
                path_simplify(lowering, translate_truth(lowering, cases->args[i], env).possibly));
  lowering->path.facts = before;
  if (overlap == TERM_FALSE || !witness_is_one_value(lowering, env))
    return overlap;
  lowering_note_vague(
      lowering,
      lowering_diagnostic(lowering,
                          "TLA+ does not say which arm of a CASE is taken if several guards hold"));
  Term is_taken = term_implies(terms, overlap, witness_new_decision(lowering));
  *guard = truth_and(lowering, *guard, truth_exactly(is_taken));
  return TERM_FALSE;
}

static const Sym *translate_case(Lowering *lowering, const Expr *expr, size_t arm, Env env) {
  if (arm + 1 >= expr->count)
    return arm < expr->count ? translate(lowering, expr->args[arm], env) : sym_undefined();
  const Sym *test = translate_test(lowering, expr->args[arm], env);
  if (is_never_defined(test))
    return sym_undefined();
  Sym guard = *test;
  Term overlap = translate_overlap(lowering, expr, arm, env, &guard.truth);
  test = sym_new(lowering, guard);
  const Sym *then = sym_impossible(), *otherwise = sym_impossible();
  const Fact *before = lowering->path.facts;
  if (test->truth.possibly != TERM_FALSE) {
    path_add(lowering, test->truth.possibly);
    then =
        sym_if(lowering, overlap, sym_undefined(), translate(lowering, expr->args[arm + 1], env));
    lowering->path.facts = before;
  }
  if (test->truth.surely != TERM_TRUE) {
    path_add(lowering, term_not(lowering->terms, test->truth.surely));
    otherwise = translate_case(lowering, expr, arm + 2, env);
    lowering->path.facts = before;
  }
  return sym_when(lowering, test, then, otherwise);
}

static const Sym **translate_each(Lowering *lowering, const Expr *expr, Env env) {
  const Sym **values = NEW_ARRAY(lowering->arena, const Sym *, expr->count);
  for (size_t i = 0; i < expr->count; i++)
    values[i] = translate(lowering, expr->args[i], env);
  return values;
}

static const Sym *record_of(Lowering *lowering, Env env, bool is_set, const Datum *const *names,
                            const Sym **fields, size_t count) {
  if (is_set)
    return sym_new(lowering,
                   (Sym){.kind = SYM_RECORDS, .names = names, .parts = fields, .count = count});
  for (size_t i = 0; i < count; i++)
    fields[i] = witness_decide(lowering, fields[i], env, &(Term){NO_TERM});
  Sym record = *symfun_record(lowering, names, fields, count);
  if (lowering->step->makes_inputs && !lowering->step->is_volatile && !env.binders)
    record.codes = NEW_ARRAY(lowering->arena, Term, count);
  return sym_new(lowering, record);
}

static const Sym *translate_record(Lowering *lowering, const Expr *expr, Env env) {
  size_t count = expr->count / 2;
  const Datum **names = NEW_ARRAY(lowering->arena, const Datum *, count);
  const Sym **fields = NEW_ARRAY(lowering->arena, const Sym *, count);
  for (size_t i = 0; i < count; i++) {
    const Datum *name = expr->args[2 * i]->datum;
    size_t at = i;
    for (; at > 0 && datum_compare(names[at - 1], name) > 0; at--)
      names[at] = names[at - 1], fields[at] = fields[at - 1];
    names[at] = name;
    fields[at] = translate(lowering, expr->args[2 * i + 1], env);
  }
  return record_of(lowering, env, expr->kind == EXPR_RECORD_SET, names, fields, count);
}

static const Sym *rule_on(Lowering *lowering, const Sym *domain, const void *context) {
  const Closure *body = context;
  return symfun_new(
      lowering, (Sym){.kind = SYM_RULE, .domain = domain, .binding = body->expr, .env = body->env});
}

static const Sym *translate_function(Lowering *lowering, const Expr *expr, Env env) {
  const Sym *domain = translate_domain(lowering, expr->args[0], env);
  Closure body = {expr, env};
  return domain->origin ? rule_on(lowering, domain, &body)
                        : sym_map(lowering, domain, rule_on, &body);
}

static const Sym *translate_comprehension(Lowering *lowering, const Expr *expr, Env env) {
  const Sym *base = translate(lowering, expr->args[0], env);
  const Sym *set = sym_new(lowering, (Sym){.kind = expr->kind == EXPR_MAP ? SYM_MAP : SYM_FILTER,
                                           .parts = &base,
                                           .count = 1,
                                           .binding = expr,
                                           .env = env});
  return expr->kind == EXPR_MAP ? set : family_of_filter(lowering, set);
}

// `UNION {[D -> R] : D \in SUBSET K}` is the usual way to write the partial functions.
static const Sym *translate_union(Lowering *lowering, const Expr *sets, Env env) {
  const Expr *subsets = sets->kind == EXPR_MAP ? sets->args[0] : NULL;
  const Expr *each = subsets && subsets->kind == EXPR_POWERSET ? sets->args[1] : NULL;
  if (!each || each->kind != EXPR_FUNCTION_SET || each->args[0]->kind != EXPR_BOUND ||
      each->args[0]->binder != sets->binder || expr_mentions_binder(each->args[1], sets->binder))
    return sym_compound(lowering, SYM_UNION, translate(lowering, sets, env), NULL);
  const Sym *keys = translate(lowering, subsets->args[0], env);
  return sym_compound(lowering, SYM_PARTIAL_FUNCTIONS, keys,
                      translate(lowering, each->args[1], env));
}

static const Sym *number(Lowering *lowering, int64_t value) {
  return sym_integer(lowering, lowering_number(lowering, value));
}

static const Sym *on_sequences(Lowering *lowering, ExprKind kind, const Sym *const *operands) {
  const Sym *sequence = operands[0];
  switch (kind) {
  case EXPR_SEQ: return sym_compound(lowering, SYM_SEQUENCES, sequence, NULL);
  case EXPR_LEN: return symfun_length(lowering, sequence);
  case EXPR_HEAD: return symfun_apply(lowering, sequence, number(lowering, 1));
  case EXPR_TAIL: return symfun_tail(lowering, sequence);
  case EXPR_CONCAT: return symfun_concat(lowering, sequence, operands[1]);
  case EXPR_APPEND:
    return symfun_concat(lowering, sequence,
                         symfun_record(lowering, symfun_tuple_names(lowering, 1), operands + 1, 1));
  default:
    return symfun_slice(lowering, sequence,
                        arithmetic_apply(lowering, EXPR_RANGE, operands[1], operands[2]));
  }
}

// The operators that need all their operands, and nothing else.
static const Sym *translate_operator(Lowering *lowering, const Expr *expr, Env env) {
  const Sym **operands = translate_each(lowering, expr, env);
  switch (expr->kind) {
  case EXPR_SET: return symset_listed(lowering, operands, expr->count);
  case EXPR_TUPLE:
  case EXPR_PRODUCT:
    return record_of(lowering, env, expr->kind == EXPR_PRODUCT,
                     symfun_tuple_names(lowering, expr->count), operands, expr->count);
  case EXPR_CUP: return sym_compound(lowering, SYM_CUP, operands[0], operands[1]);
  case EXPR_CAP: return sym_compound(lowering, SYM_CAP, operands[0], operands[1]);
  case EXPR_SET_MINUS: return sym_compound(lowering, SYM_MINUS, operands[0], operands[1]);
  case EXPR_POWERSET: return symset_powerset(lowering, operands[0]);
  case EXPR_CARDINALITY: return count_members(lowering, operands[0]);
  case EXPR_IS_FINITE_SET: return count_is_finite(lowering, operands[0]);
  case EXPR_APPLY: return symfun_apply(lowering, operands[0], operands[1]);
  case EXPR_DOMAIN: return symfun_domain(lowering, operands[0]);
  case EXPR_MERGE: return symfun_merge(lowering, operands[0], operands[1]);
  case EXPR_MAPS_TO:
    return symfun_new(lowering, (Sym){.kind = SYM_CONSTANT,
                                      .parts = operands + 1,
                                      .count = 1,
                                      .domain = symset_listed(lowering, operands, 1)});
  case EXPR_NEGATE:
    return arithmetic_apply(lowering, EXPR_SUBTRACT, number(lowering, 0), operands[0]);
  default:
    return expr->kind >= EXPR_SEQ
               ? on_sequences(lowering, expr->kind, operands)
               : arithmetic_apply(lowering, expr->kind, operands[0], operands[1]);
  }
}

static const Sym *unsupported(Lowering *lowering, const Expr *expr) {
  static const char *const SPELLINGS[] = {
#define X(kind, spelling, notation, low, high) spelling,
      EXPR_KINDS(X)
#undef X
  };
  if (expr->kind == EXPR_OPAQUE)
    return sym_unknown(lowering, "prove does not support %s", expr->datum->name);
  const char *spelling = SPELLINGS[expr->kind];
  if (!spelling)
    return sym_unknown(lowering, "prove does not support this form here");
  return sym_unknown(lowering, "prove does not support %.*s", (int)strcspn(spelling, " "),
                     spelling);
}

static const Sym *translate_form(Lowering *lowering, const Expr *expr, Env env) {
  const Expr *const *args = expr->args;
  switch (expr->kind) {
  case EXPR_DATUM: return sym_datum(lowering, expr->datum);
  case EXPR_CONSTANT: return translate_constant(lowering, expr->constant);
  case EXPR_CALL:
  case EXPR_APPLY: {
    const Sym *recursive = recursion_value(lowering, expr, env);
    if (recursive)
      return recursive;
    return expr->kind == EXPR_CALL ? translate_name(lowering, expr, env)
                                   : translate_operator(lowering, expr, env);
  }
  case EXPR_VARIABLE:
  case EXPR_BOUND:
  case EXPR_LET:
  case EXPR_PRIME: return translate_name(lowering, expr, env);
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_NOT:
  case EXPR_IMPLIES:
  case EXPR_EQUIV:
  case EXPR_FORALL:
  case EXPR_EXISTS:
  case EXPR_EQ:
  case EXPR_NE:
  case EXPR_IN:
  case EXPR_NOT_IN:
  case EXPR_SUBSETEQ:
  case EXPR_UNCHANGED: return translate_formula(lowering, expr, env);
  case EXPR_IF: return translate_if(lowering, expr, env);
  case EXPR_CASE: return translate_case(lowering, expr, 0, env);
  case EXPR_CHOOSE: return choose_value(lowering, expr, env);
  case EXPR_FILTER:
  case EXPR_MAP: return translate_comprehension(lowering, expr, env);
  case EXPR_UNION: return translate_union(lowering, args[0], env);
  case EXPR_FUNCTION: return translate_function(lowering, expr, env);
  case EXPR_RECORD:
  case EXPR_RECORD_SET: return translate_record(lowering, expr, env);
  case EXPR_FUNCTION_SET: {
    const Sym *domain = translate_domain(lowering, args[0], env);
    return sym_compound(lowering, SYM_FUNCTIONS, domain, translate(lowering, args[1], env));
  }
  case EXPR_EXCEPT: {
    const Sym *function = translate(lowering, args[0], env);
    return symfun_except(lowering, function, translate(lowering, args[1], env), expr, env);
  }
  case EXPR_BOOLEANS:
    return symset_listed(
        lowering,
        (const Sym *[]){sym_formula(lowering, TERM_FALSE), sym_formula(lowering, TERM_TRUE)}, 2);
  case EXPR_STRINGS: return sym_new(lowering, (Sym){.kind = SYM_STRINGS});
  case EXPR_NAT: return symset_interval(lowering, lowering_number(lowering, 0), NO_TERM);
  case EXPR_INT: return symset_interval(lowering, NO_TERM, NO_TERM);
  case EXPR_PRINT: return translate(lowering, args[1], env);
  case EXPR_RANDOM_ELEMENT:
  case EXPR_RANDOM_SUBSET:
  case EXPR_RANDOM_SUBSETS: return choose_at_random(lowering, expr, env);
  case EXPR_TLC_SET:
  case EXPR_PRINT_T: return sym_formula(lowering, TERM_TRUE);
  case EXPR_ASSERT:
    return sym_if(lowering, translate_truth(lowering, args[0], env).surely,
                  sym_formula(lowering, TERM_TRUE), sym_undefined());
  case EXPR_ENABLED: return enabled_value(lowering, args[0], env);
  case EXPR_BOX_ACTION:
  case EXPR_ANGLE_ACTION: return translate(lowering, step_without_subscript(lowering, expr), env);
  case EXPR_SELECT_SEQ:
    return select_value(lowering, translate(lowering, args[0], env), args[1], env);
  case EXPR_LAMBDA: return unsupported(lowering, expr);
  default:
    return expr->kind <= EXPR_MERGE ? translate_operator(lowering, expr, env)
                                    : unsupported(lowering, expr);
  }
}

const Expr *translate_blame(Lowering *lowering, const Expr *expr) {
  const Expr *outer = lowering->status.at;
  if (expr->span.source && !span_is_built_in(expr->span))
    lowering->status.at = expr;
  return outer;
}

const Sym *translate(Lowering *lowering, const Expr *expr, Env env) {
  if (lowering_stops(lowering))
    return sym_undefined();
  const Expr *outer = translate_blame(lowering, expr);
  const Sym *value = translate_form(lowering, expr, env);
  lowering->status.at = outer;
  return value;
}
