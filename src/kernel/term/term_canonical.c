// One form for terms that differ only in names. A bound variable is named by its sort and by how
// deeply quantifiers nest below it, unless that name would capture another.
#include "kernel/term/term_store.h"

typedef struct {
  Term term;
  uint32_t depth;
} Canonical;

static Canonical canonical(TermStore *store, Term term);

static Canonical of_quantifier(TermStore *store, const TermNode *node) {
  Canonical body = canonical(store, node->args[1]);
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
