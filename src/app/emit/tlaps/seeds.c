#include "app/emit/tlaps/seeds.h"

#include "kernel/model/inspect.h"

static bool find_indexes(void *is_found, const Expr *expr) {
  *(bool *)is_found |= expr->kind == EXPR_RANGE && expr_find_kind(expr->args[1], EXPR_LEN);
  return true;
}

typedef struct {
  const Binder *number;
  bool is_found;
} KeyUse;

static bool find_key_use(void *context, const Expr *expr) {
  KeyUse *use = context;
  use->is_found |= (expr->kind == EXPR_APPLY || expr->kind == EXPR_CALL) &&
                   expr_mentions_binder(expr, use->number);
  return !use->is_found;
}

// A quantifier over numbers that are only compared.
static bool find_bare_number(void *is_found, const Expr *expr) {
  if ((expr->kind != EXPR_FORALL && expr->kind != EXPR_EXISTS) || !expr->args[0] ||
      (expr->args[0]->kind != EXPR_NAT && expr->args[0]->kind != EXPR_INT))
    return true;
  KeyUse use = {expr->binder, false};
  expr_visit(expr->args[1], find_key_use, &use);
  *(bool *)is_found |= !use.is_found;
  return true;
}

static bool has(const Expr *flat, Visitor *finder) {
  bool is_found = false;
  expr_visit(flat, finder, &is_found);
  return is_found;
}

static const Definition *define(const Script *script, const char *name, const Expr *body,
                                ExprList *all) {
  const Definition *definition = restate_define(
      script->restater, name, restate(script->restater, body), "This gives a prover terms to try.");
  vec_push(script->arena, all, script_call(script, definition));
  return definition;
}

// `\A n \in Nat : 1 <= n => 1 \in 1..n`
static const Expr *first_index(Arena *arena) {
  const Expr *length = expr_bound(arena, binder_new(arena, "n")), *one = expr_integer(arena, 1);
  const Expr *has_one =
      expr_binary(arena, EXPR_IN, one, expr_binary(arena, EXPR_RANGE, one, length));
  return expr_binding(
      arena, EXPR_FORALL, length->binder, expr_nullary(arena, EXPR_NAT),
      expr_binary(arena, EXPR_IMPLIES, expr_binary(arena, EXPR_LE, one, length), has_one));
}

// The same for each length that is an index of a sequence.
static const Expr *lengths_as_indexes(Arena *arena, const Definition *length) {
  const Expr *one = expr_integer(arena, 1), *naturals = expr_nullary(arena, EXPR_NAT), *lengths[2];
  for (size_t i = 0; i < 2; i++)
    lengths[i] = expr_call(arena, length,
                           (const Expr *[]){expr_bound(arena, binder_new(arena, i ? "t" : "s"))});
  const Expr *fits = expr_binary(arena, EXPR_AND, expr_binary(arena, EXPR_LE, one, lengths[1]),
                                 expr_binary(arena, EXPR_LE, lengths[1], lengths[0]));
  const Expr *fact = expr_binary(
      arena, EXPR_IMPLIES, fits,
      expr_binary(arena, EXPR_IN, lengths[1], expr_binary(arena, EXPR_RANGE, one, lengths[0])));
  for (size_t i = 2; i-- > 0;)
    fact = expr_binding(
        arena, EXPR_FORALL, lengths[i]->args[0]->binder, NULL,
        expr_binary(arena, EXPR_IMPLIES, expr_binary(arena, EXPR_IN, lengths[i], naturals), fact));
  return fact;
}

static const Expr *some_indexes(const Script *script) {
  Arena *arena = script->arena;
  const Definition *length = script->constructors.length;
  return length
             ? expr_binary(arena, EXPR_AND, first_index(arena), lengths_as_indexes(arena, length))
             : first_index(arena);
}

static const Expr *is_natural(Arena *arena, int64_t number) {
  return expr_binary(arena, EXPR_IN, expr_integer(arena, number), expr_nullary(arena, EXPR_NAT));
}

const char *seeds_prove(const Induction *induction) {
  Script *script = induction->script;
  Arena *arena = script->arena;
  Reasons reasons = {0};
  for (size_t i = 0; i < induction->lemmas.count; i++) {
    const Expr *flat = induction->lemmas.items[i].flat;
    if (!script->some_indexes && has(flat, find_indexes))
      script->some_indexes = define(script, "SomeIndexes", some_indexes(script), &reasons.unfolded);
    if (!script->small_numbers && has(flat, find_bare_number))
      script->small_numbers =
          define(script, "SmallNumbers",
                 expr_binary(arena, EXPR_AND, is_natural(arena, 0), is_natural(arena, 1)),
                 &reasons.unfolded);
  }
  if (!reasons.unfolded.count)
    return NULL;
  const char *name =
      script_state_lemma(script, "Seeds", "The facts that give a prover terms are true.",
                         expr_junction(arena, EXPR_AND, &reasons.unfolded));
  script_by_definitions(script, 0, &reasons);
  return name;
}

void seeds_offer(const Script *script, Reasons *reasons, const Expr *support, const Expr *goal) {
  if (has(support, find_indexes) && !has(goal, find_indexes))
    script_open(script, reasons, script->some_indexes);
  if (has(support, find_bare_number))
    script_open(script, reasons, script->small_numbers);
}
