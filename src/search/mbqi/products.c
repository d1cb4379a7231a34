#include "search/mbqi/products.h"

enum {
  MOST_FACTS = 40 // in one round
};

// A product, with the values of its parts.
typedef struct {
  Product product;
  int64_t count, unit, value;
} Multiple;
typedef VEC(Multiple) MultipleList;

static const ModelTermList *rows_of(const PartialModel *model, TermKind kind) {
  return &model->functions[kind - TERM_MUL].rows;
}

static bool is_news(Products *products, uint64_t key) {
  uint64_t unused;
  if (table_get(&products->told, key, &unused))
    return false;
  table_add(&products->told, key, 0);
  return true;
}

static void add_multiple(PartialModel *model, MultipleList *list, ModelTerm *product, size_t unit) {
  for (size_t i = 0; i < list->count; i++)
    if (list->items[i].product.term == product->term && list->items[i].product.unit == unit)
      return;
  vec_push(NULL, list,
           (Multiple){{product->term, unit},
                      partial_model_solver_value(model, product->args[1 - unit]),
                      partial_model_solver_value(model, product->args[unit]),
                      partial_model_solver_value(model, product)});
}

// The divisor times the quotient, or NULL if Z3 has just been told of it.
static ModelTerm *multiple_in(PartialModel *model, Products *products, const ModelTerm *division) {
  TermStore *terms = model->all.terms;
  Term dividend = division->args[0]->term, divisor = division->args[1]->term;
  if (is_news(products, (uint64_t)dividend << 32 | divisor)) {
    instances_add_division(model->instances, dividend, divisor);
    return NULL;
  }
  Term quotient = term_arithmetic(terms, TERM_DIV, dividend, divisor);
  return model_term(&model->all, term_arithmetic(terms, TERM_MUL, quotient, divisor));
}

static bool breaks_lemma(const Multiple *larger, const Multiple *smaller) {
  int64_t steps, gap, twice;
  if (larger->unit != smaller->unit ||
      !term_fold(TERM_SUB, larger->count, smaller->count, &steps) ||
      !term_fold(TERM_SUB, larger->value, smaller->value, &gap) ||
      !term_fold(TERM_MUL, larger->unit, 2, &twice) || steps < 0)
    return false;
  if (steps < 2 || !twice)
    return gap != (steps ? larger->unit : 0);
  return twice > 0 ? gap < twice : gap > twice;
}

static size_t compare(PartialModel *model, const Multiple *larger, const Multiple *smaller) {
  model->work++;
  if (!breaks_lemma(larger, smaller))
    return 0;
  instances_add_products(model->instances, larger->product, smaller->product);
  instances_add_products(model->instances, smaller->product, larger->product);
  return 1;
}

size_t products_refine(PartialModel *model, Products *products) {
  MultipleList list = {0};
  size_t added = 0;
  for (TermKind kind = TERM_MUL; kind <= TERM_MOD; kind++)
    for (size_t i = 0; i < rows_of(model, kind)->count; i++) {
      ModelTerm *row = rows_of(model, kind)->items[i];
      ModelTerm *product = kind == TERM_MUL ? row : multiple_in(model, products, row);
      added += !product;
      for (size_t unit = kind != TERM_MUL; product && unit < 2; unit++)
        add_multiple(model, &list, product, unit);
    }
  for (size_t i = 0; i < list.count && added < MOST_FACTS; i++) {
    const Multiple *one = &list.items[i], none = {.unit = one->unit};
    added += compare(model, one, &none) || compare(model, &none, one);
    for (size_t j = 0; j < i; j++)
      added += compare(model, one, &list.items[j]) || compare(model, &list.items[j], one);
  }
  vec_free(&list);
  return added;
}

size_t products_hand_over(PartialModel *model, Products *products) {
  size_t added = 0;
  for (TermKind kind = TERM_MUL; kind <= TERM_MOD; kind++)
    for (size_t i = 0; i < rows_of(model, kind)->count; i++) {
      const ModelTerm *row = rows_of(model, kind)->items[i];
      int64_t value;
      if (!term_fold(kind, row->args[0]->solver_value, row->args[1]->solver_value, &value) ||
          value == row->solver_value || !is_news(products, row->term))
        continue;
      instances_add_meaning(model->instances, row->term);
      added++;
    }
  return added;
}
