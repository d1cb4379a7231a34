// A solver cannot make up a set. So a fact on all subsets of a carrier is also stated of each with
// one of the step's arguments put in, or taken out; and where there is no step, of the whole
// carrier.
#include "kernel/encode/lower.h"

#include "kernel/encode/theory/families.h"

enum {
  MOST_ELEMENTS = 3
};

// Whether the subset is only asked for its members, and no other subset is.
static bool is_only_tested(const TermStore *terms, Term term, Term subset, SymbolId membership,
                           Table *seen) {
  const TermNode *node = term_node(terms, term);
  uint64_t unused;
  if (table_get(seen, term, &unused))
    return true;
  table_set(seen, term, 0);
  if (node->kind == TERM_APPLY && node->symbol == membership)
    return node->args[1] == subset &&
           is_only_tested(terms, node->args[0], subset, membership, seen);
  bool is_tested = term != subset;
  for (uint32_t i = 0; is_tested && i < node->count; i++)
    is_tested = is_only_tested(terms, node->args[i], subset, membership, seen);
  return is_tested;
}

// The fact, of the set whose members are those that `has` tells from the subset's.
static Term restated(TermStore *terms, const FamilyInfo *all, const TermNode *fact, Term has) {
  Term *definitions = heap_zeroed((all->membership + 1) * sizeof *definitions);
  definitions[all->membership] = has;
  Term body = term_expand(terms, fact->args[1], definitions, all->membership + 1);
  free(definitions);
  return term_forall(terms, fact->args[0], body);
}

static Term with_and_without(TermStore *terms, const FamilyInfo *all, const TermNode *fact,
                             Term element) {
  const Term *formals = symbol_get(terms, all->membership)->formals;
  Term is_it = term_eq(terms, formals[0], element),
       has = term_apply(terms, all->membership, formals);
  Term without = restated(terms, all, fact, term_ite(terms, is_it, TERM_FALSE, has));
  return term_and(terms, without,
                  restated(terms, all, fact, term_ite(terms, is_it, TERM_TRUE, has)));
}

static Term with_neighbours(Lowering *lowering, Term fact, const Transition *step) {
  TermStore *terms = lowering->terms;
  const TermNode *node = term_node(terms, fact);
  const Family *family =
      node->kind == TERM_FORALL
          ? lowering->signature.sorts.items[lowering_sort_of(lowering, node->args[0])]->family
          : NULL;
  if (!family || family->kind != FAMILY_SUBSETS)
    return fact;
  const FamilyInfo *all = family_info(lowering, family);
  if (!is_only_tested(terms, node->args[1], node->args[0], all->membership,
                      &(Table){.arena = lowering->arena}))
    return fact;
  if (!step) // the integers are no finite set
    return family->is_of_integers ? fact
                                  : term_and(terms, fact, restated(terms, all, node, TERM_TRUE));
  for (size_t i = 0, used = 0; i < step->parameter_input_count && used < MOST_ELEMENTS; i++) {
    const Symbol *input = symbol_get(terms, step->inputs.items[i]);
    if (input->arity || input->result != all->elements)
      continue;
    fact = term_and(
        terms, fact,
        with_and_without(terms, all, node, term_apply(terms, step->inputs.items[i], NULL)));
    used++;
  }
  return fact;
}

Term logic_with_neighbours(const LogicSystem *logic, Term fact, const Transition *step) {
  TermList parts = {0};
  term_split(logic->terms, TERM_AND, fact, &parts);
  bool is_changed = false;
  for (size_t i = 0; i < parts.count; i++) {
    Term more = with_neighbours(logic->lowering, parts.items[i], step);
    is_changed |= more != parts.items[i];
    parts.items[i] = more;
  }
  fact = is_changed ? term_and_all(logic->terms, parts.items, parts.count) : fact;
  vec_free(&parts);
  return fact;
}
