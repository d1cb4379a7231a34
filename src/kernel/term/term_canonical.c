// One form for terms that differ only in names. A bound variable is named by its sort and by how
// deeply quantifiers nest below it, unless that name would capture another.
#include "kernel/term/term_store.h"

typedef struct {
  Term term;
  uint32_t depth;
} Canonical;

static Canonical canonical(TermStore *store, Term term);

// The disjuncts under a universal quantifier, or the conjuncts under an existential one.
static TermList parts_under(TermStore *store, TermKind kind, Term body) {
  TermList parts = {0};
  term_split(store, kind == TERM_FORALL ? TERM_OR : TERM_AND, body, &parts);
  return parts;
}

// If the part is in effect a quantifier of this kind, its body, with its variable in `*bound`.
static Term inner_body(TermStore *store, TermKind kind, Term part, Term *bound) {
  const TermNode *node = term_node(store, part);
  bool is_denied = node->kind == TERM_NOT;
  node = is_denied ? term_node(store, node->args[0]) : node;
  if (!term_is_quantifier(node) || (node->kind == kind) == is_denied)
    return NO_TERM;
  *bound = node->args[0];
  return is_denied ? term_not(store, node->args[1]) : node->args[1];
}

// Whether the part matters for one value of `var` alone, given those of the variables inside it.
static bool fixes(TermStore *store, TermKind kind, Term var, Term part) {
  if (!term_mentions_var(store, part, var))
    return false;
  Term bound, body = inner_body(store, kind, part, &bound);
  if (!body) {
    const TermNode *test = term_node(store, kind == TERM_FORALL ? term_not(store, part) : part);
    return test->kind == TERM_EQ && (test->args[0] == var || test->args[1] == var) &&
           !term_mentions_var(store, test->args[test->args[0] == var], var);
  }
  TermList parts = parts_under(store, kind, body);
  bool does = false;
  for (size_t i = 0; i < parts.count && !does; i++)
    does = fixes(store, kind, var, parts.items[i]);
  vec_free(&parts);
  return does;
}

// `\A x : \A k : x = f[k] => P(x)` is `\A k : P(f[k])`, which leaves the solver no x to guess. So
// such a quantifier moves inwards until it meets its equation. NO_TERM if it has none.
static Term solved(TermStore *store, TermKind kind, Term var, Term body) {
  TermList parts = parts_under(store, kind, body);
  size_t at = 0;
  while (at < parts.count && !fixes(store, kind, var, parts.items[at]))
    at++;
  Term bound, result = NO_TERM;
  Term inner = at < parts.count ? inner_body(store, kind, parts.items[at], &bound) : NO_TERM;
  if (inner) {
    Term fresh = term_fresh_var(store, term_node(store, bound)->sort);
    parts.items[at] = term_substitute(store, inner, &bound, &fresh, 1);
    body = term_junction(store, kind == TERM_FORALL ? TERM_OR : TERM_AND, parts.items, parts.count);
    result = solved(store, kind, var, body);
    result =
        term_quantify(store, kind, fresh, result ? result : term_quantify(store, kind, var, body));
  }
  vec_free(&parts);
  return result;
}

static Canonical of_quantifier(TermStore *store, const TermNode *node) {
  Canonical body = canonical(store, node->args[1]);
  Term simpler = solved(store, node->kind, node->args[0], body.term);
  if (simpler)
    return canonical(store, simpler);
  SortId sort = term_node(store, node->args[0])->sort;
  uint64_t key = (uint64_t)body.depth << 32 | sort, known;
  if (!table_get(&store->canonical_vars, key, &known))
    table_add(&store->canonical_vars, key, known = term_fresh_var(store, sort));
  Term var = term_mentions_var(store, body.term, (Term)known) ? node->args[0] : (Term)known;
  Term renamed = term_substitute(store, body.term, node->args, &var, 1);
  return (Canonical){term_quantify(store, node->kind, var, renamed), body.depth + 1};
}

static Canonical of_parts(TermStore *store, Term term) {
  const TermNode *node = term_node(store, term);
  Term *args = heap_zeroed(node->count * sizeof *args);
  Canonical whole = {term, 0};
  bool is_changed = false;
  for (uint32_t i = 0; i < node->count; i++) {
    Canonical part = canonical(store, node->args[i]);
    args[i] = part.term;
    is_changed |= part.term != node->args[i];
    whole.depth = part.depth > whole.depth ? part.depth : whole.depth;
  }
  whole.term = is_changed ? term_rebuild(store, term, args) : term;
  free(args);
  return whole;
}

static Canonical canonical(TermStore *store, Term term) {
  const TermNode *node = term_node(store, term);
  uint64_t known;
  if (!node->count)
    return (Canonical){term, 0};
  if (table_get(&store->canonical, term, &known))
    return (Canonical){(Term)known, (uint32_t)(known >> 32)};
  Canonical result = term_is_quantifier(node) ? of_quantifier(store, node) : of_parts(store, term);
  table_add(&store->canonical, term, (uint64_t)result.depth << 32 | result.term);
  return result;
}

Term term_canonical(TermStore *store, Term term) {
  return canonical(store, term).term;
}
