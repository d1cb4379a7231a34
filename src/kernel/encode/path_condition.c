// What is known on the way to an expression: guards, bounds of quantifiers, and branches taken.
#include "kernel/encode/difference_bounds.h"

enum {
  SIMPLIFY_DEPTH = 3,
  SCANS_AN_EFFORT = 256, // so that long paths and large formulas meet the limit on unfolding too
  LEAST_DEPTH = 3,       // how many comparisons a lower bound may rest on
  LARGEST = 1 << 30,     // lower bounds are capped here, so that they cannot overflow
};

static Term tested_by(const Lowering *lowering, const TermNode *node) {
  bool is_test =
      node->kind == TERM_EQ && term_node(lowering->terms, node->args[1])->kind == TERM_LITERAL;
  return is_test ? node->args[0] : NO_TERM;
}

const Fact *path_add(Lowering *lowering, Term formula) {
  const Fact *before = lowering->path.facts;
  TermList parts = {0};
  term_split(lowering->terms, TERM_AND, formula, &parts);
  for (size_t i = 0; i < parts.count; i++) {
    Fact *fact = NEW(lowering->arena, Fact);
    const TermNode *node = term_node(lowering->terms, parts.items[i]);
    *fact = (Fact){lowering->path.facts, parts.items[i],
                   node->kind == TERM_NOT ? node->args[0] : NO_TERM, tested_by(lowering, node)};
    lowering->path.facts = fact;
  }
  vec_free(&parts);
  return before;
}

Term path_all(Lowering *lowering) {
  Term all = TERM_TRUE;
  for (const Fact *fact = lowering->path.facts; fact; fact = fact->parent)
    all = term_and(lowering->terms, all, fact->term);
  return all;
}

bool path_extends(const Fact *facts, const Fact *earlier) {
  while (facts && facts != earlier)
    facts = facts->parent;
  return facts == earlier;
}

static Term by_order(Lowering *lowering, Term comparison) {
  const TermNode *node = term_node(lowering->terms, comparison);
  Term left = node->args[0], right = node->args[1];
  if (bounds_follow(lowering, right, 1, left))
    return TERM_FALSE;
  if (node->kind == TERM_EQ)
    return bounds_follow(lowering, left, 1, right) ? TERM_FALSE : comparison;
  return bounds_follow(lowering, left, 0, right) ? TERM_TRUE : comparison;
}

static int64_t literal_of(const Lowering *lowering, Term test) {
  return term_node(lowering->terms, term_node(lowering->terms, test)->args[1])->number;
}

static Term look_up(Lowering *lowering, Term formula) {
  const TermNode *node = term_node(lowering->terms, formula);
  Term tested = tested_by(lowering, node);
  for (const Fact *fact = lowering->path.facts; fact; fact = fact->parent) {
    lowering->path.scanned++;
    if (fact->term == formula)
      return TERM_TRUE;
    if (fact->denied == formula)
      return TERM_FALSE;
    if (tested && fact->tested == tested)
      return literal_of(lowering, fact->term) == literal_of(lowering, formula) ? TERM_TRUE
                                                                               : TERM_FALSE;
  }
  return bounds_compare(lowering, node) ? by_order(lowering, formula) : formula;
}

static Term simplify(Lowering *lowering, Term formula, int depth) {
  const TermNode *node = term_node(lowering->terms, formula);
  if (node->kind == TERM_LITERAL)
    return formula;
  if (node->kind == TERM_NOT)
    return term_not(lowering->terms, simplify(lowering, node->args[0], depth));
  Term known = look_up(lowering, formula);
  if (known != formula || depth == 0 || (node->kind != TERM_AND && node->kind != TERM_OR))
    return known;
  Term *parts = NULL; // copied once one of them changes
  for (uint32_t i = 0; i < node->count; i++) {
    Term part = simplify(lowering, node->args[i], depth - 1);
    if (!parts && part != node->args[i])
      parts = memcpy(heap_resize(NULL, node->count * sizeof part), node->args,
                     node->count * sizeof part);
    if (parts)
      parts[i] = part;
  }
  Term result = parts ? term_junction(lowering->terms, node->kind, parts, node->count) : formula;
  free(parts);
  return result;
}

Term path_simplify(Lowering *lowering, Term formula) {
  Term result = simplify(lowering, formula, SIMPLIFY_DEPTH);
  for (; lowering->path.scanned >= SCANS_AN_EFFORT; lowering->path.scanned -= SCANS_AN_EFFORT)
    lowering_stops(lowering);
  return result;
}

static int64_t capped(int64_t bound) {
  if (bound < -LARGEST)
    return NO_LEAST;
  return bound > LARGEST ? LARGEST : bound;
}

static int64_t sum(int64_t left, int64_t right) {
  return left == NO_LEAST || right == NO_LEAST ? NO_LEAST : capped(left + right);
}

static int64_t larger(int64_t left, int64_t right) {
  return left > right ? left : right;
}

static int64_t least(Lowering *lowering, Term term, int depth);

static int64_t least_under(Lowering *lowering, Term condition, Term term, int depth) {
  const Fact *before = path_add(lowering, condition);
  int64_t bound = least(lowering, term, depth);
  lowering->path.facts = before;
  return bound;
}

static int64_t least_of_difference(Lowering *lowering, Term left, Term right) {
  TermStore *terms = lowering->terms;
  if (path_simplify(lowering, term_le(terms, left, right)) == TERM_FALSE)
    return 1;
  return path_simplify(lowering, term_le(terms, right, left)) == TERM_TRUE ? 0 : NO_LEAST;
}

static int64_t least_by_form(Lowering *lowering, Term term, int depth) {
  const TermNode *node = term_node(lowering->terms, term);
  const Term *args = node->args;
  uint64_t divisor;
  if (table_get(&lowering->theories.remainders, term, &divisor))
    return 0;
  switch (node->kind) {
  case TERM_ADD: return sum(least(lowering, args[0], depth), least(lowering, args[1], depth));
  case TERM_SUB: return least_of_difference(lowering, args[0], args[1]);
  case TERM_MUL:
    return least(lowering, args[0], depth) >= 0 && least(lowering, args[1], depth) >= 0 ? 0
                                                                                        : NO_LEAST;
  case TERM_DIV: return least(lowering, args[0], depth) >= 0 ? 0 : NO_LEAST;
  case TERM_MOD: return 0;
  case TERM_ITE: {
    int64_t then = least_under(lowering, args[0], args[1], depth);
    int64_t otherwise = least_under(lowering, term_not(lowering->terms, args[0]), args[2], depth);
    return then < otherwise ? then : otherwise;
  }
  default: return lowering->signature.sorts.items[node->sort]->least;
  }
}

static int64_t least_by_fact(Lowering *lowering, Term fact, Term term, int depth) {
  const TermNode *node = term_node(lowering->terms, fact);
  if (node->kind == TERM_NOT) {
    node = term_node(lowering->terms, node->args[0]);
    bool is_above = node->kind == TERM_LE && node->args[0] == term;
    return is_above ? sum(least(lowering, node->args[1], depth), 1) : NO_LEAST;
  }
  if ((node->kind == TERM_LE || node->kind == TERM_EQ) && node->args[1] == term)
    return least(lowering, node->args[0], depth);
  if (node->kind == TERM_EQ && node->args[0] == term)
    return least(lowering, node->args[1], depth);
  return NO_LEAST;
}

static int64_t least(Lowering *lowering, Term term, int depth) {
  int64_t bound;
  if (lowering_is_number(lowering, term, &bound))
    return capped(bound);
  if (lowering_stops(lowering))
    return NO_LEAST;
  bound = least_by_form(lowering, term, depth);
  for (const Fact *fact = lowering->path.facts; fact && depth > 0; fact = fact->parent)
    bound = larger(bound, least_by_fact(lowering, fact->term, term, depth - 1));
  if (bound == NO_LEAST)
    return bound;
  Term is_at_bound = term_eq(lowering->terms, term, lowering_number(lowering, bound));
  return path_simplify(lowering, is_at_bound) == TERM_FALSE ? sum(bound, 1) : bound;
}

int64_t path_least(Lowering *lowering, Term term) {
  int64_t bound = least_under(lowering, lowering->path.assumed, term,
                              lowering->names.analyses ? 1 : LEAST_DEPTH);
  if (bound >= 0)
    return 0;
  return bound == -1 ? -1 : NO_LEAST;
}
