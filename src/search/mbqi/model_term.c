#include "search/mbqi/model_term.h"

enum {
  NONLINEAR_OPERATORS = TERM_MOD - TERM_MUL + 1
};

ModelTerms model_terms_new(Arena *arena, TermStore *terms) {
  ModelTerms all = {
      arena, terms, {.arena = arena}, .parents = NEW_ARRAY(arena, SortId, sort_count(terms))};
  for (SortId sort = 0; sort < sort_count(terms); sort++)
    all.parents[sort] = sort;
  return all;
}

size_t model_function_count(const ModelTerms *all) {
  return NONLINEAR_OPERATORS + symbol_count(all->terms);
}

SortId model_class_of(const ModelTerms *all, SortId sort) {
  while (all->parents[sort] != sort)
    sort = all->parents[sort];
  return sort;
}

SortId model_place_sort(const ModelTerms *all, const ModelTerm *node, size_t index) {
  const TermNode *form = node->form;
  if (form->kind == TERM_APPLY)
    return symbol_get(all->terms, form->symbol)->argument_sorts[index];
  if (form->kind == TERM_EQ || form->kind == TERM_LE)
    return node->args[node->args[0]->form->kind == TERM_LITERAL]->form->sort;
  return form->kind == TERM_ITE && index == 0 ? SORT_BOOL : form->sort;
}

static void join_classes(ModelTerms *all, const ModelTerm *node) {
  for (size_t i = 0; !term_is_quantifier(node->form) && i < node->form->count; i++)
    if (node->args[i]->form->kind != TERM_LITERAL)
      all->parents[model_class_of(all, node->args[i]->form->sort)] =
          model_class_of(all, model_place_sort(all, node, i));
}

// They are the quickest way to settle a junction.
static void put_plain_parts_first(ModelTerm *junction) {
  for (size_t i = 0, plain = 0; i < junction->form->count; i++) {
    ModelTerm *part = junction->args[i];
    if (part->has_quantifier)
      continue;
    junction->args[i] = junction->args[plain];
    junction->args[plain++] = part;
  }
}

static size_t function_of(const TermStore *terms, const TermNode *form) {
  if (form->kind == TERM_APPLY)
    return NONLINEAR_OPERATORS + form->symbol;
  return term_is_nonlinear(terms, form) ? (size_t)(form->kind - TERM_MUL) : NO_FUNCTION;
}

static void list_open_vars(ModelTerms *all, ModelTerm *node) {
  size_t count;
  const Term *vars = term_free_vars(all->terms, node->term, &count);
  for (size_t i = 0; i < count; i++) {
    ModelTerm *var = model_term(all, vars[i]);
    if (var->is_variable)
      vec_push(all->arena, &node->open_vars, var);
  }
}

static void make_variable(ModelTerms *all, Term term) {
  ModelTerm *var = model_term(all, term);
  if (var->is_variable)
    return;
  var->is_variable = true;
  vec_push(all->arena, &var->open_vars, var);
}

ModelTerm *model_term(ModelTerms *all, Term term) {
  uint64_t known;
  if (table_get(&all->nodes, term, &known))
    return (ModelTerm *)(uintptr_t)known;
  const TermNode *form = term_node(all->terms, term);
  ModelTerm *node = NEW(all->arena, ModelTerm);
  *node = (ModelTerm){.term = term,
                      .form = form,
                      .args = NEW_ARRAY(all->arena, ModelTerm *, form->count),
                      .function = function_of(all->terms, form),
                      .price = form->sort == SORT_BOOL ? all->price : (Price){all->age, 0},
                      .has_quantifier = term_is_quantifier(form),
                      .origin = all->origin};
  table_set(&all->nodes, term, (uintptr_t)node);
  if (form->kind == TERM_LITERAL)
    node->price = (Price){0};
  if (term_is_quantifier(form))
    make_variable(all, form->args[0]);
  for (uint32_t i = 0; i < form->count; i++) {
    node->args[i] = model_term(all, form->args[i]);
    node->has_quantifier |= node->args[i]->has_quantifier;
  }
  if (form->kind == TERM_AND || form->kind == TERM_OR)
    put_plain_parts_first(node);
  if (form->count)
    list_open_vars(all, node);
  if (all->origin < FROM_INSTANCE)
    join_classes(all, node);
  return node;
}

bool model_term_mentions(const ModelTerm *node, const ModelTerm *var) {
  for (size_t i = 0; i < node->open_vars.count; i++)
    if (node->open_vars.items[i] == var)
      return true;
  return false;
}
