#include "kernel/smt/instances.h"

#include <assert.h>

#include "base/table.h"

struct Instances {
  TermStore *terms;
  SmtSession *session;
  Table images; // by Term: it, with a variable for each quantified formula and nonlinear term
  TermList sum_lemmas;
};

TermStore *instances_terms(const Instances *instances) {
  return instances->terms;
}

static Term image(Instances *instances, Term term) {
  const TermNode *node = term_node(instances->terms, term);
  uint64_t result = term;
  if (!node->count || table_get(&instances->images, term, &result))
    return (Term)result;
  if (term_is_quantifier(node) || term_is_nonlinear(instances->terms, node)) {
    result = term_fresh_var(instances->terms, node->sort);
  } else {
    Term *args = NEW_ARRAY(instances->images.arena, Term, node->count);
    bool is_changed = false;
    for (uint32_t i = 0; i < node->count; i++) {
      args[i] = image(instances, node->args[i]);
      is_changed |= args[i] != node->args[i];
    }
    result = is_changed ? term_rebuild(instances->terms, term, args) : term;
  }
  table_set(&instances->images, term, result);
  return (Term)result;
}

static Instances *instances_open(Arena *arena, TermStore *terms, SmtSession *session,
                                 const SmtQuery *query, const SmtSetting *setting,
                                 bool wants_core) {
  Instances *instances = NEW(arena, Instances);
  *instances = (Instances){terms, session, .images.arena = arena};
  SmtQuery ground = {.goal = image(instances, query->goal)};
  for (size_t i = 0; i < query->facts.count; i++)
    vec_push(arena, &ground.facts, image(instances, query->facts.items[i]));
  for (size_t i = 0; i < query->premises.count; i++)
    vec_push(arena, &ground.premises, image(instances, query->premises.items[i]));
  smt_session_open(session, &ground, setting, wants_core);
  return instances;
}

static void add_lemma(Instances *instances, Term lemma) {
  smt_session_add(instances->session, image(instances, lemma));
}

// `\A x : P(x)` implies P(t), and P(t) implies `\E x : P(x)`. For a witness it is the converse,
// which some value of a new constant makes true.
static Term tie(Instances *instances, Term quantifier, Term value, bool is_witness) {
  TermStore *terms = instances->terms;
  const TermNode *node = term_node(terms, quantifier);
  assert(term_is_quantifier(node));
  Term body = term_substitute(terms, node->args[1], node->args, &value, 1);
  Term whole = image(instances, quantifier), part = image(instances, body);
  bool whole_is_premise = (node->kind == TERM_FORALL) != is_witness;
  smt_session_add(instances->session, whole_is_premise ? term_implies(terms, whole, part)
                                                       : term_implies(terms, part, whole));
  return body;
}

Term instances_add(Instances *instances, Term quantifier, Term value) {
  return tie(instances, quantifier, value, false);
}

Term instances_add_witness(Instances *instances, Term quantifier, Term *witness) {
  TermStore *terms = instances->terms;
  const TermNode *node = term_node(terms, quantifier);
  assert(term_is_quantifier(node));
  *witness = term_fresh_var(terms, term_node(terms, node->args[0])->sort);
  return tie(instances, quantifier, *witness, true);
}

Term instances_add_sums(Instances *instances, const SumLemma *sums) {
  Term lemma = lemma_on_sums(instances->terms, sums);
  add_lemma(instances, lemma);
  vec_push(instances->images.arena, &instances->sum_lemmas, lemma);
  return lemma;
}

void instances_add_division(Instances *instances, Term dividend, Term divisor) {
  add_lemma(instances, lemma_on_division(instances->terms, dividend, divisor));
}

void instances_add_products(Instances *instances, Product larger, Product smaller) {
  add_lemma(instances, lemma_on_products(instances->terms, larger, smaller));
}

void instances_add_meaning(Instances *instances, Term nonlinear) {
  const TermNode *node = term_node(instances->terms, nonlinear);
  assert(term_is_nonlinear(instances->terms, node));
  Term operands[] = {image(instances, node->args[0]), image(instances, node->args[1])};
  Term meaning = term_rebuild(instances->terms, nonlinear, operands);
  smt_session_add(instances->session,
                  term_eq(instances->terms, image(instances, nonlinear), meaning));
}

int64_t instances_value(Instances *instances, Term term) {
  return smt_session_value(instances->session, image(instances, term));
}

static bool follows_from_a_sum(const TermStore *terms, Term fact) {
  size_t count;
  const Summation *sums = summation_all(terms, &count);
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; j < sums[i].consequences.count; j++)
      if (sums[i].consequences.items[j] == fact)
        return true;
  return false;
}

// The picker asks for the few facts on sums that it needs.
static SmtQuery without_axioms_on_sums(Arena *arena, const TermStore *terms, SmtQuery query) {
  TermList all = query.facts;
  query.facts = (TermList){0};
  for (size_t i = 0; i < all.count; i++)
    if (!follows_from_a_sum(terms, all.items[i]))
      vec_push(arena, &query.facts, all.items[i]);
  return query;
}

static TermList each_canonical(Arena *arena, TermStore *terms, const TermList *formulas) {
  TermList all = {0};
  for (size_t i = 0; i < formulas->count; i++)
    vec_push(arena, &all, term_canonical(terms, formulas->items[i]));
  return all;
}

// Copies of one formula, as from an operator in a guard and in a lemma, then share their instances.
static SmtQuery canonical_query(Arena *arena, TermStore *terms, SmtQuery query) {
  TermList facts = each_canonical(arena, terms, &query.facts);
  TermList premises = each_canonical(arena, terms, &query.premises);
  return (SmtQuery){facts, premises, term_canonical(terms, query.goal)};
}

static Term closure(TermStore *terms, Term formula) {
  size_t count;
  const Term *vars = term_free_vars(terms, formula, &count);
  for (size_t i = 0; i < count; i++)
    formula = term_forall(terms, vars[i], formula);
  return formula;
}

SmtAnswer instances_prove(SmtSession *session, TermStore *terms, const InstancePicker *picker,
                          const SmtQuery *query, const SmtSetting *setting, bool *needed,
                          TermList *lemmas) {
  Arena *arena = arena_new();
  SmtQuery lean = canonical_query(arena, terms, without_axioms_on_sums(arena, terms, *query));
  Instances *instances = instances_open(arena, terms, session, &lean, setting, needed != NULL);
  void *state = picker->begin(arena, instances, &lean, setting);
  SmtAnswer answer;
  uint64_t before = smt_session_work(session);
  while ((answer = smt_session_solve(session, needed)) == SMT_INVALID) {
    uint64_t now = smt_session_work(session);
    Refinement refinement = picker->refine(state, now > before ? now - before : 0);
    if (refinement != REFINEMENT_ADDED) {
      answer = refinement == REFINEMENT_NONE ? SMT_INVALID : SMT_UNKNOWN;
      break;
    }
    before = now;
  }
  smt_session_close(session);
  for (size_t i = 0; answer == SMT_VALID && i < instances->sum_lemmas.count; i++)
    vec_push(NULL, lemmas, closure(terms, instances->sum_lemmas.items[i]));
  arena_free(arena);
  return answer;
}
