#include "search/mbqi/breach.h"

#include "search/mbqi/candidates.h"

enum {
  REFLEXIVE_TOLL = 3
};

void breach_begin(PartialModel *model, Means means) {
  model->means = means;
  model->ceiling = UINT32_MAX;
  model->pass = ++model->clock;
}

// An answer is kept until one of its variables is bound anew.
static uint64_t stamp_of(const PartialModel *model, const ModelTerm *node) {
  uint64_t stamp = model->pass;
  for (size_t i = 0; i < node->open_vars.count; i++)
    stamp = node->open_vars.items[i]->stamp > stamp ? node->open_vars.items[i]->stamp : stamp;
  return stamp;
}

// Such an atom is not taken to be false, or a law like R(x, x) would be stated of every term at
// once.
static bool is_reflexive(const ModelTerm *node) {
  return node->form->kind == TERM_APPLY && node->form->count == 2 && node->args[0] == node->args[1];
}

static bool value_of_application(PartialModel *model, const ModelTerm *node, int64_t *value) {
  bool is_predicate = node->form->sort == SORT_BOOL && !is_reflexive(node);
  uint64_t key = node->function, entry;
  *value = 0;
  if (!model->functions[node->function].rows.count)
    return is_predicate;
  for (uint32_t i = 0; i < node->form->count; i++) {
    if (!breach_value(model, node->args[i], value))
      return false;
    key = entry_key(key, *value);
  }
  bool is_listed = table_get(&model->entries, key, &entry);
  *value = is_listed ? ((const ModelTerm *)(uintptr_t)entry)->solver_value : 0;
  return is_listed || is_predicate;
}

static bool value_of_junction(PartialModel *model, const ModelTerm *node, int64_t *value) {
  bool is_known = true, decisive = node->form->kind == TERM_OR;
  for (uint32_t i = 0; i < node->form->count; i++) {
    if (!breach_value(model, node->args[i], value))
      is_known = false;
    else if ((*value != 0) == decisive)
      return true;
  }
  *value = !decisive;
  return is_known;
}

static bool value_anew(PartialModel *model, const ModelTerm *node, int64_t *value) {
  ModelTerm **args = node->args;
  int64_t left = 0, right;
  if (node->function != NO_FUNCTION)
    return value_of_application(model, node, value);
  switch (node->form->kind) {
  case TERM_NOT: {
    bool is_known = breach_value(model, args[0], &left);
    *value = !left;
    return is_known;
  }
  case TERM_ITE:
    return breach_value(model, args[0], &left) && breach_value(model, args[left ? 1 : 2], value);
  case TERM_AND:
  case TERM_OR: return value_of_junction(model, node, value);
  case TERM_FORALL:
  case TERM_EXISTS: return false;
  default:
    return breach_value(model, args[0], &left) && breach_value(model, args[1], &right) &&
           partial_model_calculate(node->form->kind, left, right, value);
  }
}

bool breach_value(PartialModel *model, ModelTerm *node, int64_t *value) {
  if (node->is_bound) {
    *value = node->value;
    return true;
  }
  if (partial_model_has(model, node) || node->form->kind <= TERM_VAR) {
    *value = partial_model_solver_value(model, node);
    return true;
  }
  uint64_t stamp = stamp_of(model, node);
  if (node->stamp != stamp) {
    model->work++;
    node->value = 0;
    node->is_known = value_anew(model, node, &node->value);
    node->stamp = stamp;
  }
  *value = node->value;
  return node->is_known;
}

static Price price_of_plain(PartialModel *model, ModelTerm *formula, bool wanted) {
  int64_t value;
  if (breach_value(model, formula, &value))
    return (value != 0) == wanted ? PRICELESS : (Price){0};
  uint32_t toll = model->tolls.term + (is_reflexive(formula) ? REFLEXIVE_TOLL : 0);
  return model->means == MEANS_KNOWN ? PRICELESS : (Price){0, toll};
}

static Price price_with(PartialModel *model, ModelTerm *quantifier, int64_t value, bool wanted) {
  ModelTerm *var = quantifier->args[0];
  bool was_bound = var->is_bound;
  int64_t outer_value = var->value;
  var->is_bound = true;
  var->value = value;
  var->stamp = ++model->clock;
  Price price = breach_price(model, quantifier->args[1], wanted);
  var->is_bound = was_bound;
  var->value = outer_value;
  var->stamp = ++model->clock;
  return price;
}

Price breach_price_at(PartialModel *model, ModelTerm *quantifier, const Candidate *candidate) {
  if (price_total(candidate->price) > model->ceiling)
    return PRICELESS;
  return price_both(candidate->price, price_with(model, quantifier, candidate->value,
                                                 quantifier->form->kind == TERM_FORALL));
}

static Price price_of_universal(PartialModel *model, ModelTerm *quantifier) {
  size_t first = model->candidates.count;
  candidates_push(model, quantifier);
  Price best = PRICELESS;
  for (size_t i = first; i < model->candidates.count; i++) {
    Candidate candidate = model->candidates.items[i];
    if (price_total(candidate.price) < price_total(best))
      best = price_least(best, breach_price_at(model, quantifier, &candidate));
    if (price_is_finite(best) && model->wants_any)
      break;
  }
  model->candidates.count = first;
  return best;
}

// It holds if the model has a witness already.
static Price price_of_existential(PartialModel *model, ModelTerm *quantifier) {
  if (model->means == MEANS_KNOWN)
    return PRICELESS;
  size_t first = model->candidates.count;
  bool has_witness = false, wanted_any = model->wants_any;
  model->wants_any = true;
  candidates_push(model, quantifier);
  for (size_t i = first; i < model->candidates.count && !has_witness; i++)
    has_witness = !price_is_finite(price_with(model, quantifier, model->candidates.items[i].value,
                                              quantifier->form->kind == TERM_EXISTS));
  model->candidates.count = first;
  model->wants_any = wanted_any;
  return has_witness ? PRICELESS : (Price){0, model->tolls.skolem};
}

static Price price_of_junction(PartialModel *model, const ModelTerm *junction, bool wanted) {
  bool takes_all = (junction->form->kind == TERM_OR) == wanted;
  Price price = takes_all ? (Price){0} : PRICELESS;
  for (size_t i = 0; i < junction->form->count; i++) {
    Price part = breach_price(model, junction->args[i], wanted);
    price = takes_all ? price_both(price, part) : price_least(price, part);
    if (takes_all ? !price_is_finite(price) : price_is_finite(price) && model->wants_any)
      break;
  }
  return price;
}

// Of a branch, together with showing that its condition has that value.
static Price price_of_branch(PartialModel *model, ModelTerm *condition, bool value,
                             ModelTerm *branch, bool wanted) {
  Price price = breach_price(model, condition, !value);
  return price_is_finite(price) ? price_both(price, breach_price(model, branch, wanted)) : price;
}

static Price price_anew(PartialModel *model, ModelTerm *formula, bool wanted) {
  ModelTerm **args = formula->args;
  TermKind kind = formula->form->kind;
  if (kind == TERM_AND || kind == TERM_OR)
    return price_of_junction(model, formula, wanted);
  if (kind == TERM_ITE)
    return price_least(price_of_branch(model, args[0], true, args[1], wanted),
                       price_of_branch(model, args[0], false, args[2], wanted));
  if (kind == TERM_EQ && args[0]->form->sort == SORT_BOOL)
    return price_least(price_of_branch(model, args[0], true, args[1], wanted),
                       price_of_branch(model, args[0], false, args[1], !wanted));
  if (!term_is_quantifier(formula->form) || model->means == MEANS_NONE)
    return price_of_plain(model, formula, wanted);
  return (kind == TERM_FORALL) == wanted ? price_of_universal(model, formula)
                                         : price_of_existential(model, formula);
}

Price breach_price(PartialModel *model, ModelTerm *formula, bool wanted) {
  if (formula->form->kind == TERM_NOT)
    return breach_price(model, formula->args[0], !wanted);
  if (!formula->has_quantifier || partial_model_has(model, formula))
    return price_of_plain(model, formula, wanted);
  uint64_t stamp = stamp_of(model, formula);
  if (formula->breach_stamps[wanted] != stamp) {
    model->work++;
    formula->breaches[wanted] =
        partial_model_is_spent(model) ? PRICELESS : price_anew(model, formula, wanted);
    formula->breach_stamps[wanted] = stamp;
  }
  return formula->breaches[wanted];
}
