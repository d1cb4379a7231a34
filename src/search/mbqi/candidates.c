// A guarded variable takes its values from the rows of its guards, as in a join. Any other takes
// the terms that stand where it does (Ge and de Moura's relevant domain), and its bounds.
#include "search/mbqi/candidates.h"

#include "search/mbqi/breach.h"
#include "search/mbqi/triggers.h"

typedef struct {
  PartialModel *model;
  ModelTerm *quantifier, *var;
  size_t first; // on the stack
} Gatherer;

static bool is_ready(const ModelTerm *node) {
  for (size_t i = 0; i < node->open_vars.count; i++)
    if (!node->open_vars.items[i]->is_bound)
      return false;
  return true;
}

static bool value_if_ready(PartialModel *model, ModelTerm *node, int64_t *value) {
  return is_ready(node) && breach_value(model, node, value);
}

// The operation that undoes a sum or a difference, whose other operand is on that side.
static TermKind inverse(const ModelTerm *pattern, bool is_other_left) {
  return pattern->form->kind == TERM_SUB && !is_other_left ? TERM_ADD : TERM_SUB;
}

// Turns the pattern's value into the variable's.
static bool solve(const Gatherer *gatherer, const ModelTerm *pattern, int64_t *value) {
  while (pattern != gatherer->var) {
    bool is_right = model_term_mentions(pattern->args[1], gatherer->var);
    bool is_reversed = is_right && pattern->form->kind == TERM_SUB;
    int64_t other;
    if (!value_if_ready(gatherer->model, pattern->args[!is_right], &other) ||
        !term_fold(inverse(pattern, is_right), is_reversed ? other : *value,
                   is_reversed ? *value : other, value))
      return false;
    pattern = pattern->args[is_right];
  }
  return true;
}

Term candidate_term(PartialModel *model, const ModelTerm *quantifier, const Candidate *candidate) {
  TermStore *terms = model->all.terms;
  const ModelTerm *var = quantifier->args[0];
  Term term = candidate->source->term;
  if (candidate->shift)
    term = term_arithmetic(terms, TERM_ADD, term, term_literal(terms, SORT_INT, candidate->shift));
  for (const ModelTerm *pattern = candidate->pattern; pattern != var;) {
    bool is_right = model_term_mentions(pattern->args[1], var);
    bool is_reversed = is_right && pattern->form->kind == TERM_SUB;
    Term other = pattern->args[!is_right]->term;
    term = term_arithmetic(terms, inverse(pattern, is_right), is_reversed ? other : term,
                           is_reversed ? term : other);
    pattern = pattern->args[is_right];
  }
  return term;
}

static Price price_of(const Gatherer *gatherer, ModelTerm *source) {
  const Tolls *tolls = &gatherer->model->tolls;
  uint32_t age = source->open_vars.count ? 0 : source->price.age;
  if (source->skolem_of &&
      triggers_are_twins(gatherer->model->arena, source->skolem_of, gatherer->quantifier))
    return (Price){age, 0};
  return (Price){age, tolls->stranger + age * tolls->breadth / 4};
}

// `candidate` has the value of its source, and any toll beside that of its source.
static void offer(const Gatherer *gatherer, Candidate candidate) {
  PartialModel *model = gatherer->model;
  bool is_new = candidate.shift || candidate.pattern != gatherer->var;
  model->work++;
  if (!term_fold(TERM_ADD, candidate.value, candidate.shift, &candidate.value) ||
      !solve(gatherer, candidate.pattern, &candidate.value) ||
      (is_new && model->means == MEANS_KNOWN))
    return;
  candidate.price = price_both(candidate.price, price_of(gatherer, candidate.source));
  candidate.price.toll += is_new ? model->tolls.term : 0;
  Candidate *end = model->candidates.items + model->candidates.count;
  for (Candidate *at = model->candidates.items + gatherer->first; at < end; at++)
    if (at->value == candidate.value) {
      *at = price_total(candidate.price) < price_total(at->price) ? candidate : *at;
      return;
    }
  vec_push(model->arena, &model->candidates, candidate);
}

static void offer_term(const Gatherer *gatherer, ModelTerm *source, ModelTerm *pattern,
                       uint32_t toll) {
  int64_t value = partial_model_solver_value(gatherer->model, source);
  offer(gatherer, (Candidate){value, 0, {0, toll}, source, pattern});
}

// The values on both sides of the edge.
static void offer_compared(const Gatherer *gatherer, const Use *use) {
  Candidate candidate = {.source = use->atom->args[1 - use->position], .pattern = use->pattern};
  if (!value_if_ready(gatherer->model, candidate.source, &candidate.value))
    return;
  if (use->atom->form->kind == TERM_LE)
    candidate.price.toll = gatherer->model->tolls.bound;
  offer(gatherer, candidate);
  candidate.shift = use->position ? -1 : 1;
  if (use->atom->form->kind == TERM_LE)
    offer(gatherer, candidate);
}

static bool row_matches(const Gatherer *gatherer, const ModelTerm *atom, const ModelTerm *row) {
  for (size_t i = 0; i < atom->form->count; i++) {
    int64_t value;
    if (value_if_ready(gatherer->model, atom->args[i], &value) &&
        value != row->args[i]->solver_value)
      return false;
  }
  return true;
}

static void offer_guarded(const Gatherer *gatherer, const Use *guard) {
  if (guard->atom->function == NO_FUNCTION) {
    offer_compared(gatherer, guard);
    return;
  }
  const ModelTermList *rows = &gatherer->model->functions[guard->atom->function].rows;
  gatherer->model->work += rows->count;
  for (size_t i = 0; i < rows->count; i++)
    if (row_matches(gatherer, guard->atom, rows->items[i]))
      offer_term(gatherer, rows->items[i]->args[guard->position], guard->pattern, 0);
}

static void offer_used(const Gatherer *gatherer, const Use *use) {
  if (use->atom->function == NO_FUNCTION) {
    offer_compared(gatherer, use);
    return;
  }
  const FunctionTable *table = &gatherer->model->functions[use->atom->function];
  for (size_t i = 0; table->arity && i < table->columns[use->position].count; i++)
    offer_term(gatherer, table->columns[use->position].items[i], use->pattern, 0);
}

static ModelTerm *any_value(PartialModel *model, SortClass *class, SortId sort) {
  if (!class->any) {
    class->any = model_term(&model->all, term_fresh_var(model->all.terms, sort));
    class->any->price = (Price){0};
  }
  return class->any;
}

static void offer_strays(const Gatherer *gatherer) {
  PartialModel *model = gatherer->model;
  SortId sort = gatherer->var->form->sort;
  const Sort *about = sort_get(model->all.terms, sort);
  SortClass *class = &model->classes[model_class_of(&model->all, sort)];
  ModelTermList *literals = &model->classes[sort].literals;
  while (about->kind == SORT_KIND_ENUM && literals->count < about->size) {
    Term literal = term_literal(model->all.terms, sort, (int64_t)literals->count);
    vec_push(model->arena, literals, model_term(&model->all, literal));
  }
  for (size_t i = 0; i < literals->count; i++)
    offer_term(gatherer, literals->items[i], gatherer->var, 0);
  if (about->kind == SORT_KIND_INT && model->means != MEANS_STRAYS)
    return;
  for (size_t i = 0; i < class->terms.count; i++)
    offer_term(gatherer, class->terms.items[i], gatherer->var, model->tolls.stray);
  if (model->candidates.count == gatherer->first && model->means != MEANS_KNOWN)
    offer_term(gatherer, any_value(model, class, sort), gatherer->var, model->tolls.stray);
}

void candidates_push(PartialModel *model, ModelTerm *quantifier) {
  Gatherer gatherer = {model, quantifier, quantifier->args[0], model->candidates.count};
  const Triggers *triggers = triggers_of(model->arena, quantifier);
  bool was_bound = gatherer.var->is_bound;
  gatherer.var->is_bound = false;
  for (size_t i = 0; i < triggers->guards.count; i++)
    offer_guarded(&gatherer, &triggers->guards.items[i]);
  for (size_t i = 0; !triggers->guards.count && i < triggers->uses.count; i++)
    offer_used(&gatherer, &triggers->uses.items[i]);
  if (!triggers->guards.count)
    offer_strays(&gatherer);
  gatherer.var->is_bound = was_bound;
}
