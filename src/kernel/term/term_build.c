// The constructors of terms. Each simplification holds in every interpretation.
#include <assert.h>

#include "kernel/term/term_store.h"

enum {
  MOST_CASES = 8 // a quantifier over at most this many listed values is written out
};

static SortId sort_of(const TermStore *store, Term term) {
  return term_node(store, term)->sort;
}

static bool is_literal(const TermStore *store, Term term) {
  return term_node(store, term)->kind == TERM_LITERAL;
}

static bool is_integer(const TermStore *store, Term term) {
  return sorts_mix(store, sort_of(store, term), SORT_INT);
}

static Term truth(bool value) {
  return value ? TERM_TRUE : TERM_FALSE;
}

static Term make(TermStore *store, TermKind kind, SortId sort, const Term *args, size_t count) {
  return term_intern(
      store, (TermNode){.kind = kind, .sort = sort, .args = args, .count = (uint32_t)count});
}

// Of two integer sorts, the one that says more about finite bounds.
static SortId joint_sort(const TermStore *store, Term left, Term right) {
  bool left_is_vague = sort_of(store, left) == SORT_INT || is_literal(store, left);
  return sort_of(store, left_is_vague && sort_of(store, right) != SORT_INT ? right : left);
}

Term term_literal(TermStore *store, SortId sort, int64_t number) {
  const Sort *about = sort_get(store, sort);
  assert(about->kind != SORT_KIND_OPAQUE);
  assert(about->kind == SORT_KIND_INT || (number >= 0 && (size_t)number < about->size));
  return term_intern(store, (TermNode){.kind = TERM_LITERAL, .sort = sort, .number = number});
}

Term term_fresh_var(TermStore *store, SortId sort) {
  return term_intern(store,
                     (TermNode){.kind = TERM_VAR, .sort = sort, .number = store->var_count++});
}

Term term_apply(TermStore *store, SymbolId symbol, const Term *args) {
  const Symbol *about = symbol_get(store, symbol);
  for (size_t i = 0; i < about->arity; i++)
    assert(sorts_mix(store, sort_of(store, args[i]), about->argument_sorts[i]));
  return term_intern(store, (TermNode){.kind = TERM_APPLY,
                                       .sort = about->result,
                                       .symbol = symbol,
                                       .args = args,
                                       .count = (uint32_t)about->arity});
}

Term term_not(TermStore *store, Term formula) {
  const TermNode *node = term_node(store, formula);
  assert(node->sort == SORT_BOOL);
  if (node->kind == TERM_LITERAL)
    return truth(!node->number);
  if (node->kind == TERM_NOT)
    return node->args[0];
  TermEntry *entry = store->entries.items[formula];
  if (!entry->negation)
    entry->negation = make(store, TERM_NOT, SORT_BOOL, &formula, 1);
  return entry->negation;
}

static int compare_terms(const void *left, const void *right) {
  Term a = *(const Term *)left, b = *(const Term *)right;
  return (a > b) - (a < b);
}

static void sort_distinct(TermList *list) {
  if (list->count < 2)
    return;
  qsort(list->items, list->count, sizeof(Term), compare_terms);
  size_t kept = 1;
  for (size_t i = 1; i < list->count; i++)
    if (list->items[i] != list->items[kept - 1])
      list->items[kept++] = list->items[i];
  list->count = kept;
}

static bool sorted_has(const TermList *list, Term term) {
  return bsearch(&term, list->items, list->count, sizeof(Term), compare_terms) != NULL;
}

// Whether one part settles the junction, alone or as the negation of others.
static bool is_settled(const TermStore *store, TermKind kind, const TermList *parts) {
  for (size_t i = 0; i < parts->count; i++) {
    const TermNode *node = term_node(store, parts->items[i]);
    if (parts->items[i] == truth(kind == TERM_OR))
      return true;
    if (node->kind == TERM_NOT && sorted_has(parts, node->args[0]))
      return true;
  }
  return false;
}

Term term_junction(TermStore *store, TermKind kind, const Term *formulas, size_t count) {
  Term neutral = truth(kind == TERM_AND);
  TermList parts = {store->scratch.items, 0, store->scratch.capacity};
  for (size_t i = 0; i < count; i++) {
    const TermNode *node = term_node(store, formulas[i]);
    assert(node->sort == SORT_BOOL);
    for (uint32_t j = 0; node->kind == kind && j < node->count; j++)
      vec_push(NULL, &parts, node->args[j]);
    if (node->kind != kind && formulas[i] != neutral)
      vec_push(NULL, &parts, formulas[i]);
  }
  store->scratch = parts;
  sort_distinct(&parts);
  if (is_settled(store, kind, &parts))
    return truth(kind == TERM_OR);
  if (parts.count < 2)
    return parts.count ? parts.items[0] : neutral;
  return make(store, kind, SORT_BOOL, parts.items, parts.count);
}

Term term_and_all(TermStore *store, const Term *formulas, size_t count) {
  return term_junction(store, TERM_AND, formulas, count);
}

Term term_or_all(TermStore *store, const Term *formulas, size_t count) {
  return term_junction(store, TERM_OR, formulas, count);
}

Term term_and(TermStore *store, Term left, Term right) {
  if (left == TERM_TRUE || right == TERM_TRUE)
    return left == TERM_TRUE ? right : left;
  return term_and_all(store, (Term[]){left, right}, 2);
}

Term term_or(TermStore *store, Term left, Term right) {
  if (left == TERM_FALSE || right == TERM_FALSE)
    return left == TERM_FALSE ? right : left;
  return term_or_all(store, (Term[]){left, right}, 2);
}

Term term_implies(TermStore *store, Term left, Term right) {
  return term_or(store, term_not(store, left), right);
}

// A branch, without a second test of the condition that led to it.
static Term branch_under(const TermStore *store, Term branch, Term condition, bool holds) {
  const TermNode *node = term_node(store, branch);
  if (branch == condition)
    return truth(holds);
  return node->kind == TERM_ITE && node->args[0] == condition ? node->args[holds ? 1 : 2] : branch;
}

Term term_ite(TermStore *store, Term condition, Term then, Term otherwise) {
  const TermNode *test = term_node(store, condition);
  assert(test->sort == SORT_BOOL);
  assert(sorts_mix(store, sort_of(store, then), sort_of(store, otherwise)));
  if (test->kind == TERM_LITERAL)
    return test->number ? then : otherwise;
  if (test->kind == TERM_NOT)
    return term_ite(store, test->args[0], otherwise, then);
  then = branch_under(store, then, condition, true);
  otherwise = branch_under(store, otherwise, condition, false);
  if (then == otherwise)
    return then;
  if (then == TERM_TRUE)
    return term_or(store, condition, otherwise);
  if (then == TERM_FALSE)
    return term_and(store, term_not(store, condition), otherwise);
  if (otherwise == TERM_TRUE)
    return term_implies(store, condition, then);
  if (otherwise == TERM_FALSE)
    return term_and(store, condition, then);
  return make(store, TERM_ITE, joint_sort(store, then, otherwise),
              (Term[]){condition, then, otherwise}, 3);
}

static Term equals_literal(TermStore *store, Term term, Term literal) {
  const TermNode *node = term_node(store, term);
  int64_t number = term_node(store, literal)->number;
  if (node->kind == TERM_LITERAL)
    return truth(node->number == number);
  if (node->sort == SORT_BOOL)
    return number ? term : term_not(store, term);
  if (node->kind == TERM_ITE &&
      (is_literal(store, node->args[1]) || is_literal(store, node->args[2])))
    return term_ite(store, node->args[0], equals_literal(store, node->args[1], literal),
                    equals_literal(store, node->args[2], literal));
  return make(store, TERM_EQ, SORT_BOOL, (Term[]){term, literal}, 2);
}

Term term_eq(TermStore *store, Term left, Term right) {
  assert(sorts_mix(store, sort_of(store, left), sort_of(store, right)));
  const Sort *sort = sort_get(store, sort_of(store, left));
  if (left == right || (sort->kind == SORT_KIND_ENUM && sort->size == 1))
    return TERM_TRUE;
  if (is_literal(store, right))
    return equals_literal(store, left, right);
  if (is_literal(store, left))
    return equals_literal(store, right, left);
  Term ordered[] = {left < right ? left : right, left < right ? right : left};
  return make(store, TERM_EQ, SORT_BOOL, ordered, 2);
}

Term term_le(TermStore *store, Term left, Term right) {
  assert(is_integer(store, left) && is_integer(store, right));
  if (left == right)
    return TERM_TRUE;
  if (is_literal(store, left) && is_literal(store, right))
    return truth(term_node(store, left)->number <= term_node(store, right)->number);
  return make(store, TERM_LE, SORT_BOOL, (Term[]){left, right}, 2);
}

Term term_lt(TermStore *store, Term left, Term right) {
  return term_not(store, term_le(store, right, left));
}

bool term_fold(TermKind kind, int64_t left, int64_t right, int64_t *result) {
  switch (kind) {
  case TERM_ADD: return !__builtin_add_overflow(left, right, result);
  case TERM_SUB: return !__builtin_sub_overflow(left, right, result);
  case TERM_MUL: return !__builtin_mul_overflow(left, right, result);
  default: break;
  }
  if (right <= 0)
    return false;
  bool rounded_up = left % right < 0;
  *result = kind == TERM_DIV ? left / right - rounded_up : left % right + (rounded_up ? right : 0);
  return true;
}

// NO_TERM if nothing is simpler than `left kind right`.
static Term with_literal(TermStore *store, TermKind kind, Term left, Term right) {
  const TermNode *node = term_node(store, left);
  SortId sort = sort_of(store, right);
  int64_t number = term_node(store, right)->number, folded;
  if (node->kind == TERM_LITERAL && term_fold(kind, node->number, number, &folded))
    return term_literal(store, joint_sort(store, left, right), folded);
  if (kind == TERM_SUB && term_fold(TERM_SUB, 0, number, &folded))
    return term_arithmetic(store, TERM_ADD, left, term_literal(store, sort, folded));
  if ((kind == TERM_ADD && number == 0) || ((kind == TERM_MUL || kind == TERM_DIV) && number == 1))
    return left;
  if (kind == TERM_MUL && number == 0)
    return right;
  if (kind == TERM_ADD && node->kind == TERM_ADD && is_literal(store, node->args[1]) &&
      term_fold(TERM_ADD, term_node(store, node->args[1])->number, number, &folded))
    return term_arithmetic(store, TERM_ADD, node->args[0], term_literal(store, sort, folded));
  return NO_TERM;
}

Term term_arithmetic(TermStore *store, TermKind kind, Term left, Term right) {
  assert(kind >= TERM_ADD && kind <= TERM_MOD);
  assert(is_integer(store, left) && is_integer(store, right));
  if ((kind == TERM_ADD || kind == TERM_MUL) && is_literal(store, left) &&
      !is_literal(store, right))
    return term_arithmetic(store, kind, right, left);
  if (kind == TERM_SUB && left == right)
    return term_literal(store, sort_of(store, left), 0);
  Term simpler = is_literal(store, right) ? with_literal(store, kind, left, right) : NO_TERM;
  if (simpler != NO_TERM)
    return simpler;
  return make(store, kind, joint_sort(store, left, right), (Term[]){left, right}, 2);
}

static TermKind dual(TermKind junction) {
  return junction == TERM_AND ? TERM_OR : TERM_AND;
}

void term_split(TermStore *store, TermKind kind, Term formula, TermList *parts) {
  const TermNode *node = term_node(store, formula);
  bool is_negated = node->kind == TERM_NOT;
  if (is_negated)
    node = term_node(store, node->args[0]);
  if (node->kind != (is_negated ? dual(kind) : kind)) {
    vec_push(NULL, parts, formula);
    return;
  }
  for (uint32_t i = 0; i < node->count; i++)
    term_split(store, kind, is_negated ? term_not(store, node->args[i]) : node->args[i], parts);
}

// The t without `var` for which the formula says var = t, or NO_TERM.
static Term solution(TermStore *store, Term formula, Term var) {
  const TermNode *node = term_node(store, formula);
  for (size_t side = 0; node->kind == TERM_EQ && side < 2; side++) {
    const TermNode *own = term_node(store, node->args[side]);
    Term other = node->args[1 - side];
    if (term_mentions_var(store, other, var))
      continue;
    if (node->args[side] == var)
      return other;
    if (own->kind == TERM_ADD && own->args[0] == var &&
        !term_mentions_var(store, own->args[1], var))
      return term_arithmetic(store, TERM_SUB, other, own->args[1]);
  }
  return NO_TERM;
}

// Finds a few values, such that the formula says that `var` is one of them.
static bool list_values(TermStore *store, Term formula, Term var, size_t most, TermList *values) {
  values->count = 0;
  term_split(store, TERM_OR, formula, values);
  bool is_listed = values->count <= most;
  for (size_t i = 0; is_listed && i < values->count; i++) {
    values->items[i] = solution(store, values->items[i], var);
    is_listed = values->items[i] != NO_TERM;
  }
  return is_listed;
}

// Finds the only values of `var` that can matter to a quantifier over these joined parts.
static bool deciding_values(TermStore *store, TermKind kind, Term var, const TermList *parts,
                            TermList *values) {
  SortKind sort = sort_get(store, sort_of(store, var))->kind;
  size_t limits[] = {1, sort == SORT_KIND_ENUM ? 1 : MOST_CASES};
  for (size_t pass = 0; pass < COUNT_OF(limits); pass++)
    for (size_t i = 0; i < parts->count; i++) {
      Term condition = kind == TERM_EXISTS ? parts->items[i] : term_not(store, parts->items[i]);
      if (list_values(store, condition, var, limits[pass], values))
        return true;
    }
  if (sort != SORT_KIND_BOOL)
    return false;
  values->count = 0;
  vec_push(NULL, values, TERM_FALSE);
  vec_push(NULL, values, TERM_TRUE);
  return true;
}

// The junction that a quantifier distributes over.
static TermKind spread_of(TermKind quantifier) {
  return quantifier == TERM_FORALL ? TERM_AND : TERM_OR;
}

// Every one of the parts mentions the variable.
static Term quantify_parts(TermStore *store, TermKind kind, Term var, const TermList *parts) {
  Term body = term_junction(store, dual(spread_of(kind)), parts->items, parts->count), result;
  TermList cases = {0};
  if (!term_mentions_var(store, body, var)) {
    result = body;
  } else if (deciding_values(store, kind, var, parts, &cases)) {
    for (size_t i = 0; i < cases.count; i++)
      cases.items[i] = term_substitute(store, body, &var, &cases.items[i], 1);
    result = term_junction(store, spread_of(kind), cases.items, cases.count);
  } else {
    result = make(store, kind, SORT_BOOL, (Term[]){var, body}, 2);
  }
  vec_free(&cases);
  return result;
}

// Leaves the parts without the variable outside of the quantifier.
static Term quantify_narrowly(TermStore *store, TermKind kind, Term var, Term body) {
  TermKind junction = dual(spread_of(kind));
  TermList parts = {0}, inside = {0}, outside = {0};
  term_split(store, junction, body, &parts);
  for (size_t i = 0; i < parts.count; i++) {
    TermList *side = term_mentions_var(store, parts.items[i], var) ? &inside : &outside;
    vec_push(NULL, side, parts.items[i]);
  }
  Term quantified = inside.count == 1 && outside.count
                        ? term_quantify(store, kind, var, inside.items[0])
                        : quantify_parts(store, kind, var, &inside);
  vec_push(NULL, &outside, quantified);
  Term result = term_junction(store, junction, outside.items, outside.count);
  vec_free(&parts);
  vec_free(&inside);
  vec_free(&outside);
  return result;
}

Term term_quantify(TermStore *store, TermKind kind, Term var, Term body) {
  assert(term_node(store, var)->kind == TERM_VAR && sort_of(store, body) == SORT_BOOL);
  if (!term_mentions_var(store, body, var))
    return body;
  Table *known = &store->quantified[kind == TERM_EXISTS];
  uint64_t key = (uint64_t)var << 32 | body, result;
  if (table_get(known, key, &result))
    return (Term)result;
  TermList parts = {0};
  term_split(store, spread_of(kind), body, &parts);
  for (size_t i = 0; i < parts.count; i++)
    parts.items[i] = parts.count == 1 ? quantify_narrowly(store, kind, var, body)
                                      : term_quantify(store, kind, var, parts.items[i]);
  result = term_junction(store, spread_of(kind), parts.items, parts.count);
  vec_free(&parts);
  table_set(known, key, result);
  return (Term)result;
}

Term term_forall(TermStore *store, Term var, Term body) {
  return term_quantify(store, TERM_FORALL, var, body);
}

Term term_exists(TermStore *store, Term var, Term body) {
  return term_quantify(store, TERM_EXISTS, var, body);
}

Term term_rebuild(TermStore *store, Term term, const Term *args) {
  const TermNode *node = term_node(store, term);
  switch (node->kind) {
  case TERM_LITERAL:
  case TERM_VAR: return term;
  case TERM_APPLY: return term_apply(store, node->symbol, args);
  case TERM_NOT: return term_not(store, args[0]);
  case TERM_AND:
  case TERM_OR: return term_junction(store, node->kind, args, node->count);
  case TERM_ITE: return term_ite(store, args[0], args[1], args[2]);
  case TERM_EQ: return term_eq(store, args[0], args[1]);
  case TERM_LE: return term_le(store, args[0], args[1]);
  case TERM_FORALL:
  case TERM_EXISTS: return term_quantify(store, node->kind, args[0], args[1]);
  default: return term_arithmetic(store, node->kind, args[0], args[1]);
  }
}
