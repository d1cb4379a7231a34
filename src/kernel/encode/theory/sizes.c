// Facts that hold of the cardinalities of all finite sets.
#include "kernel/encode/theory/cardinality.h"
#include "kernel/encode/theory/counting.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/translate.h"
#include "kernel/types/typing.h"

// Two subsets p and q with their sizes, and an element n with whether each has it.
typedef struct {
  Lowering *lowering;
  const Family *all;
  Term p, q, size_p, size_q, n, in_p, in_q;
} Sizes;

static Term two_satisfy(const Sizes *sizes, Term holds) {
  Term element = sizes->n;
  return count_shape_has(sizes->lowering, &(Counted){{.items = &element, .count = 1}, holds}, 2);
}

static Term p_has_at_least(const Sizes *sizes, int64_t least) {
  return term_le(sizes->lowering->terms, lowering_number(sizes->lowering, least), sizes->size_p);
}

static Term of_one(const Sizes *sizes) {
  TermStore *terms = sizes->lowering->terms;
  Term facts[] = {
      p_has_at_least(sizes, 0),
      term_eq(terms, p_has_at_least(sizes, 1), term_exists(terms, sizes->n, sizes->in_p)),
      term_eq(terms, p_has_at_least(sizes, 2), two_satisfy(sizes, sizes->in_p)),
  };
  return term_and_all(terms, facts, COUNT_OF(facts));
}

// A subset is smaller unless it is the same; without two more elements, q is at most one larger.
static Term of_two(const Sizes *sizes) {
  Lowering *lowering = sizes->lowering;
  TermStore *terms = lowering->terms;
  Term is_same = term_and(terms, term_eq(terms, sizes->size_p, sizes->size_q),
                          family_within(lowering, sizes->all, sizes->q, sizes->p));
  Term is_smaller =
      term_and(terms, term_lt(terms, sizes->size_p, sizes->size_q),
               term_not(terms, family_within(lowering, sizes->all, sizes->q, sizes->p)));
  Term inclusion = term_implies(terms, family_within(lowering, sizes->all, sizes->p, sizes->q),
                                term_or(terms, is_smaller, is_same));
  Term two_more = two_satisfy(sizes, term_and(terms, sizes->in_q, term_not(terms, sizes->in_p)));
  return term_and(terms, inclusion,
                  term_or(terms,
                          term_le(terms, sizes->size_q, lowering_plus(lowering, sizes->size_p, 1)),
                          two_more));
}

// For subsets of the `whole` many elements n that satisfy `inside`.
static Term of_parts(const Sizes *sizes, Term inside, Term whole) {
  Lowering *lowering = sizes->lowering;
  TermStore *terms = lowering->terms;
  Term is_missing = term_and(terms, inside, term_not(terms, sizes->in_p));
  Term sum = term_arithmetic(terms, TERM_ADD, sizes->size_p, sizes->size_q);
  Term q_is_part = term_forall(terms, sizes->n, term_implies(terms, sizes->in_q, inside));
  Term facts[] = {
      term_le(terms, sizes->size_p, whole),
      term_eq(terms, term_lt(terms, sizes->size_p, whole),
              term_exists(terms, sizes->n, is_missing)),
      term_eq(terms, term_lt(terms, lowering_plus(lowering, sizes->size_p, 1), whole),
              two_satisfy(sizes, is_missing)),
      term_implies(terms, term_and(terms, q_is_part, term_lt(terms, whole, sum)),
                   family_meet(lowering, sizes->all, sizes->p, sizes->q)),
  };
  Term p_is_part = term_forall(terms, sizes->n, term_implies(terms, sizes->in_p, inside));
  return term_implies(terms, p_is_part, term_and_all(terms, facts, COUNT_OF(facts)));
}

// The carrier, or the constant set that the integers are drawn from; NULL if there is none.
static const Sym *whole_set(Lowering *lowering, const Family *all) {
  const Typing *typing = lowering->typing;
  if (!all->is_of_integers)
    return sym_new(lowering, (Sym){.kind = SYM_CARRIER, .index = all->carrier});
  if (!typing || !typing->classes.items[typing->counted_class].is_range)
    return NULL;
  const Sym *set =
      translate_domain(lowering, typing->classes.items[typing->counted_class].domain, (Env){0});
  return set->kind == SYM_INTERVAL && set->low && set->high ? set : NULL;
}

void sizes_add_axioms(Lowering *lowering, const FamilyInfo *all) {
  TermStore *terms = lowering->terms;
  const Fact *facts = lowering->path.facts;
  lowering->path.facts = NULL;
  Sizes sizes = {.lowering = lowering, .all = &all->family};
  sizes.p = term_fresh_var(terms, all->sort);
  sizes.q = term_fresh_var(terms, all->sort);
  sizes.n = term_fresh_var(terms, all->elements);
  sizes.size_p = term_apply(terms, all->cardinality, &sizes.p);
  sizes.size_q = term_apply(terms, all->cardinality, &sizes.q);
  sizes.in_p = family_has(lowering, sizes.all, sizes.p, sizes.n);
  sizes.in_q = family_has(lowering, sizes.all, sizes.q, sizes.n);
  Term axioms[] = {of_one(&sizes), of_two(&sizes), TERM_TRUE};
  const Sym *whole = whole_set(lowering, sizes.all);
  const Sym *size = whole ? count_members(lowering, whole) : NULL;
  if (size && size->kind == SYM_INTEGER) {
    Term inside = symset_has(lowering, whole, family_element(lowering, sizes.all, sizes.n)).surely;
    axioms[2] = of_parts(&sizes, inside, size->term);
  }
  Term counts =
      family_has(lowering, sizes.all, symbol_get(terms, all->cardinality)->formals[0], sizes.n);
  Summation sum = {all->cardinality, sizes.n,
                   .weight = term_ite(terms, counts, lowering_number(lowering, 1),
                                      lowering_number(lowering, 0))};
  for (size_t i = 0; i < COUNT_OF(axioms); i++) {
    Term axiom = term_forall(terms, sizes.p, term_forall(terms, sizes.q, axioms[i]));
    signature_add_axiom(lowering, all->cardinality, axiom);
    vec_push(lowering->arena, &sum.consequences, axiom);
  }
  summation_add(terms, sum);
  lowering->path.facts = facts;
}
