// Takes generic symbols out of a formula: each application becomes a variable that is quantified
// as far out as its arguments allow. This is Ackermann's reduction without its congruence
// conditions, so it only ever weakens or strengthens the formula, as asked.
#include "kernel/encode/recursion/generic.h"

enum {
  MOST_BOOLEANS = 10 // in one place; each doubles the formula
};

Generics *generics_start(Lowering *lowering) {
  Generics generics = {
      lowering, (SymbolId)symbol_count(lowering->terms), {.arena = lowering->arena}};
  return arena_copy(lowering->arena, &generics, sizeof generics);
}

static bool is_generic(const Generics *generics, const TermNode *node) {
  return node->kind == TERM_APPLY && node->symbol >= generics->first &&
         symbol_get(generics->lowering->terms, node->symbol)->role == SYMBOL_INPUT;
}

bool generics_occur(Generics *generics, Term term) {
  uint64_t occurs;
  if (table_get(&generics->mentions, term, &occurs))
    return occurs;
  const TermNode *node = term_node(generics->lowering->terms, term);
  occurs = is_generic(generics, node);
  for (uint32_t i = 0; !occurs && i < node->count; i++)
    occurs = generics_occur(generics, node->args[i]);
  table_set(&generics->mentions, term, occurs);
  return occurs;
}

// The applications in one formula that use none of the variables that it binds.
typedef struct {
  Generics *generics;
  Table seen, bound, named;
  TermList vars;
  size_t boolean_count;
} Naming;

static void find_bound(Naming *naming, Term term) {
  const TermNode *node = term_node(naming->generics->lowering->terms, term);
  uint64_t unused;
  if (!generics_occur(naming->generics, term) || table_get(&naming->seen, term, &unused))
    return;
  table_set(&naming->seen, term, 0);
  if (term_is_quantifier(node))
    table_set(&naming->bound, node->args[0], 0);
  for (uint32_t i = 0; i < node->count; i++)
    find_bound(naming, node->args[i]);
}

static bool uses_bound(const Naming *naming, Term term) {
  size_t count;
  uint64_t unused;
  const Term *vars = term_free_vars(naming->generics->lowering->terms, term, &count);
  for (size_t i = 0; i < count; i++)
    if (table_get(&naming->bound, vars[i], &unused))
      return true;
  return false;
}

static Term named(Naming *naming, Term term) {
  Lowering *lowering = naming->generics->lowering;
  uint64_t result = term;
  if (!generics_occur(naming->generics, term) || table_get(&naming->named, term, &result))
    return (Term)result;
  const TermNode *node = term_node(lowering->terms, term);
  if (is_generic(naming->generics, node) && !uses_bound(naming, term) &&
      (node->sort != SORT_BOOL || naming->boolean_count++ < MOST_BOOLEANS)) {
    result = signature_draw(lowering, NULL, node->sort, DRAW_BOUND, &naming->vars);
  } else {
    Term *args = NEW_ARRAY(lowering->arena, Term, node->count);
    for (uint32_t i = 0; i < node->count; i++)
      args[i] = named(naming, node->args[i]);
    result = term_rebuild(lowering->terms, term, args);
  }
  table_set(&naming->named, term, result);
  return (Term)result;
}

static Term eliminated(Generics *generics, Term formula, bool is_stronger);

// For the applications that are left, each under a quantifier or in an atom that is given up.
static Term by_parts(Generics *generics, Term formula, bool is_stronger) {
  Lowering *lowering = generics->lowering;
  TermStore *terms = lowering->terms;
  const TermNode *node = term_node(terms, formula);
  const Term *args = node->args;
  if (!generics_occur(generics, formula))
    return formula;
  Term given_up = is_stronger ? TERM_FALSE : TERM_TRUE;
  if (lowering_stops(lowering))
    return given_up;
  if (node->kind == TERM_NOT)
    return term_not(terms, by_parts(generics, args[0], !is_stronger));
  if (term_is_quantifier(node))
    return term_quantify(terms, node->kind, args[0], eliminated(generics, args[1], is_stronger));
  if (node->kind == TERM_ITE ||
      (node->kind == TERM_EQ && lowering_sort_of(lowering, args[0]) == SORT_BOOL)) {
    Term otherwise = node->kind == TERM_ITE ? args[2] : term_not(terms, args[1]);
    return by_parts(generics,
                    term_or(terms, term_and(terms, args[0], args[1]),
                            term_and(terms, term_not(terms, args[0]), otherwise)),
                    is_stronger);
  }
  if (node->kind != TERM_AND && node->kind != TERM_OR)
    return given_up;
  Term *parts = NEW_ARRAY(lowering->arena, Term, node->count);
  for (uint32_t i = 0; i < node->count; i++)
    parts[i] = by_parts(generics, args[i], is_stronger);
  return term_junction(terms, node->kind, parts, node->count);
}

static Term eliminated(Generics *generics, Term formula, bool is_stronger) {
  if (!generics_occur(generics, formula))
    return formula;
  Naming naming = {.generics = generics};
  find_bound(&naming, formula);
  formula = by_parts(generics, named(&naming, formula), is_stronger);
  table_free(&naming.seen);
  table_free(&naming.bound);
  table_free(&naming.named);
  return terms_quantify(generics->lowering, is_stronger ? TERM_FORALL : TERM_EXISTS, &naming.vars,
                        formula);
}

Term generics_always(Generics *generics, Term formula) {
  return eliminated(generics, formula, true);
}

Term generics_sometimes(Generics *generics, Term formula) {
  return eliminated(generics, formula, false);
}
