// Sums over finite sets, recognised in the usual recursive definition
//   F(S) == IF S = {} THEN start ELSE LET x == CHOOSE x \in S : TRUE IN term(x) + F(S \ {x}),
// with any names, further parameters that are passed on, or as a function on SUBSET.
#include "kernel/encode/theory/sums.h"
#include "kernel/encode/arithmetic.h"
#include "kernel/encode/layout.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/translate.h"
#include "kernel/model/inspect.h"
#include "kernel/types/lattice.h"

// A call of a recursive operator, or an application of a recursive function.
typedef struct {
  const Definition *definition;
  const Expr *const *args;
  size_t count;
} Call;

static bool as_call(const Expr *expr, Call *call) {
  bool is_applied = expr->kind == EXPR_APPLY;
  const Expr *name = is_applied ? expr->args[0] : expr;
  if (name->kind != EXPR_CALL || !name->definition->is_recursive ||
      is_applied != (name->count == 0))
    return false;
  *call = (Call){name->definition, expr->args + is_applied, is_applied ? 1 : name->count};
  for (size_t i = 0; i < name->count; i++)
    if (name->definition->params.items[i]->arity)
      return false;
  const Expr *body = name->definition->body;
  return !is_applied || (body->kind == EXPR_FUNCTION && body->args[0]->kind == EXPR_POWERSET);
}

// One unfolding. The set is unknown in it but for its CHOOSE, so whatever else reads it is unknown.
typedef struct {
  Lowering *lowering;
  Call call;
  const Sym **arguments;
  size_t position; // of the set among them
  const Sym *rest;
} Unfolding;

static Closure exposed(Lowering *lowering, const Expr *expr, Env env) {
  while (env_enter(lowering, &expr, &env))
    ;
  return (Closure){expr, env};
}

// Only a name will do: whatever is computed from an unknown value is that same value.
static bool is_value(const Unfolding *unfolding, const Expr *expr, Env env, const Sym *value) {
  Closure inner = exposed(unfolding->lowering, expr, env);
  return inner.expr->kind == EXPR_BOUND && inner.env.is_primed == unfolding->rest->env.is_primed &&
         translate(unfolding->lowering, inner.expr, inner.env) == value;
}

static bool is_chosen_member(const Unfolding *unfolding, const Expr *expr, Env env) {
  Closure inner = exposed(unfolding->lowering, expr, env);
  const Expr *choose = inner.expr;
  return choose->kind == EXPR_CHOOSE && choose->args[0] && expr_is_boolean(choose->args[1], true) &&
         is_value(unfolding, choose->args[0], inner.env, unfolding->rest);
}

static bool is_remainder(const Unfolding *unfolding, Closure set) {
  if (set.expr->kind != EXPR_SET_MINUS ||
      !is_value(unfolding, set.expr->args[0], set.env, unfolding->rest))
    return false;
  const Expr *taken = set.expr->args[1];
  return taken->kind == EXPR_SET && taken->count == 1 &&
         is_chosen_member(unfolding, taken->args[0], set.env);
}

static bool is_next_call(const Unfolding *unfolding, Closure next, bool is_primed) {
  Call call;
  bool is_next = as_call(next.expr, &call) && call.definition == unfolding->call.definition &&
                 next.env.is_primed == is_primed;
  for (size_t i = 0; is_next && i < call.count; i++)
    is_next = i == unfolding->position
                  ? is_remainder(unfolding, exposed(unfolding->lowering, call.args[i], next.env))
                  : is_value(unfolding, call.args[i], next.env, unfolding->arguments[i]);
  return is_next;
}

// Finds where the sum starts and what is added for one member.
static bool match_body(const Unfolding *unfolding, Closure body, Closure *start, Closure *term) {
  Lowering *lowering = unfolding->lowering;
  if (body.expr->kind != EXPR_IF)
    return false;
  const Expr *test = body.expr->args[0];
  if ((test->kind != EXPR_EQ && test->kind != EXPR_NE) || test->args[1]->kind != EXPR_SET ||
      test->args[1]->count || !is_value(unfolding, test->args[0], body.env, unfolding->rest))
    return false;
  size_t if_empty = test->kind == EXPR_EQ ? 1 : 2;
  *start = (Closure){body.expr->args[if_empty], body.env};
  Closure sum = exposed(lowering, body.expr->args[3 - if_empty], body.env);
  for (size_t side = 0; sum.expr->kind == EXPR_ADD && side < 2; side++) {
    *term = (Closure){sum.expr->args[1 - side], sum.env};
    if (is_next_call(unfolding, exposed(lowering, sum.expr->args[side], sum.env),
                     body.env.is_primed))
      return true;
  }
  return false;
}

static Closure unfold(Unfolding *unfolding, Env env, const Sym *one) {
  Lowering *lowering = unfolding->lowering;
  const Definition *definition = unfolding->call.definition;
  Sym rest =
      *sym_unknown(lowering, "prove can add up a term that depends on the chosen member only");
  rest.parts = &one;
  rest.count = 1;
  rest.env = env;
  bool is_function = !definition->params.count;
  rest.binding =
      expr_bound(lowering->arena, is_function ? definition->body->binder
                                              : definition->params.items[unfolding->position]);
  unfolding->rest = sym_new(lowering, rest);
  env.frame = definition->is_local ? env.frame : NULL;
  env.recursion++;
  for (size_t i = 0; i < unfolding->call.count; i++)
    env = env_bind(lowering, env,
                   is_function ? definition->body->binder : definition->params.items[i],
                   i == unfolding->position ? unfolding->rest : unfolding->arguments[i]);
  return exposed(lowering, is_function ? definition->body->args[1] : definition->body, env);
}

// A function on a whole carrier, or on a finite set of integers, to the integers.
static Box *box_of_weights(Lowering *lowering, const Type *key, const Type *value) {
  Alternative function = {.kind = TYPE_FUNCTION, .key = key, .value = value};
  if (key->alternatives->kind == TYPE_CARRIER)
    function.domain = lowering->scope->carriers.items[key->alternatives->index].set;
  Box *box = box_for(lowering, function);
  if (box->total == NO_SYMBOL)
    totals_define(lowering, box);
  return box;
}

// The integer that a value is, and where it is one.
static Term integer_of(Lowering *lowering, const Sym *value, Term *is_integer) {
  const Layout *layout = layout_bare(lowering, type_integer(lowering, NO_CLASS, NO_LEAST));
  bool makes_inputs = lowering->step->makes_inputs;
  lowering->step->makes_inputs = false; // a witness would have to depend on the member
  NextValue written = layout_write(lowering, layout, value);
  lowering->step->makes_inputs = makes_inputs;
  *is_integer = written.fits;
  return written.leaves[0] ? written.leaves[0] : lowering_number(lowering, 0);
}

static const Sym *add_up(Unfolding *unfolding, Env env, const Type *key) {
  Lowering *lowering = unfolding->lowering;
  TermStore *terms = lowering->terms;
  const Sym *set = unfolding->arguments[unfolding->position];
  const Type *sorted = key_with_sorts(lowering, key, "Int");
  Term member = key_fresh_vars(lowering, sorted->alternatives).items[0], is_integer;
  const Sym *one = key_value(lowering, sorted->alternatives, &member);
  Closure start, term;
  match_body(unfolding, unfold(unfolding, env, one), &start, &term);
  Truth has = symset_has(lowering, set, one);
  const Fact *before = path_add(lowering, has.possibly);
  const Sym *addend = translate(lowering, term.expr, term.env);
  const Type *type = sym_type(lowering, addend);
  Term each = term_ite(terms, has.surely, integer_of(lowering, addend, &is_integer),
                       lowering_number(lowering, 0));
  lowering->path.facts = before;
  if (type->count == 0) // so far, nothing has a value to add
    type = type_integer(lowering, NO_CLASS, 0);
  if (type->count != 1 || type->alternatives->kind != TYPE_INTEGER)
    return NULL;
  const Box *box = box_of_weights(lowering, key, type);
  TermList vars = {0};
  Term weights = signature_draw(lowering, NULL, box->sort, DRAW_BOUND, &vars);
  Term definition = term_forall(
      terms, member, term_eq(terms, totals_weight(lowering, box, weights, member), each));
  Witness witness = witness_new(lowering, (Witness){.vars = &vars, .definition = definition});
  Term is_fine = term_and(terms, truth_is_settled(lowering, has),
                          term_implies(terms, has.possibly, is_integer));
  Term is_known =
      term_and(terms, key_covers(lowering, sorted, set), term_forall(terms, member, is_fine));
  const Sym *total = witness_wrap(lowering, &witness,
                                  sym_integer(lowering, term_apply(terms, box->total, &weights)));
  return sym_if(lowering, is_known, total, sym_undefined());
}

// A recursive function has a value only within its domain, and only if the recursion ends on all.
static const Sym *within_domain(const Unfolding *unfolding, Env env, const Sym *sum) {
  Lowering *lowering = unfolding->lowering;
  const Definition *definition = unfolding->call.definition;
  if (definition->params.count)
    return sum;
  env.frame = definition->is_local ? env.frame : NULL;
  const Sym *base = translate(lowering, definition->body->args[0]->args[0], env);
  if (!symset_is_finite(lowering, base))
    return NULL;
  return sym_if(lowering, symset_within(lowering, unfolding->arguments[0], base).surely, sum,
                sym_undefined());
}

static bool find_set(Unfolding *unfolding, Env env) {
  for (; unfolding->position < unfolding->call.count; unfolding->position++) {
    Closure start, term;
    if (match_body(unfolding, unfold(unfolding, env, sym_undefined()), &start, &term))
      return true;
  }
  return false;
}

const Sym *sum_recognise(Lowering *lowering, const Expr *expr, Env env) {
  Unfolding unfolding = {.lowering = lowering};
  if (env.recursion || !as_call(expr, &unfolding.call) ||
      expr_level(unfolding.call.definition->body) > LEVEL_STATE)
    return NULL;
  unfolding.arguments = NEW_ARRAY(lowering->arena, const Sym *, unfolding.call.count);
  for (size_t i = 0; i < unfolding.call.count; i++) // copies, so that each is told by its address
    unfolding.arguments[i] = sym_new(lowering, *translate(lowering, unfolding.call.args[i], env));
  if (!find_set(&unfolding, env))
    return NULL;
  const Sym *set = unfolding.arguments[unfolding.position];
  const Type *key = symset_member_type(lowering, set, true);
  const Sym *sum = NULL;
  if (key->count == 0)
    sum = sym_if(lowering, key_covers(lowering, key, set),
                 sym_integer(lowering, lowering_number(lowering, 0)), sym_undefined());
  else if (key->count == 1 && symset_is_finite(lowering, set) &&
           (key->alternatives->kind == TYPE_CARRIER || key->alternatives->kind == TYPE_INTEGER))
    sum = add_up(&unfolding, env, key);
  if (!sum)
    return NULL;
  Closure start, term;
  match_body(&unfolding, unfold(&unfolding, env, sym_undefined()), &start, &term);
  return within_domain(
      &unfolding, env,
      arithmetic_apply(lowering, EXPR_ADD, sum, translate(lowering, start.expr, start.env)));
}
