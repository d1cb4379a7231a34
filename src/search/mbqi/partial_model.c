// Marking the part of a solver's model that matters.
#include "search/mbqi/partial_model.h"

#include "search/mbqi/breach.h"

enum {
  WORK_A_VALUE = 100 // asking Z3 for one, in steps of an evaluation
};

static void release(void *resource) {
  PartialModel *model = resource;
  table_free(&model->entries);
}

PartialModel *partial_model_new(Arena *arena, Instances *instances) {
  PartialModel *model = NEW(arena, PartialModel);
  TermStore *terms = instances_terms(instances);
  *model = (PartialModel){.arena = arena,
                          .instances = instances,
                          .all = model_terms_new(arena, terms),
                          .classes = NEW_ARRAY(arena, SortClass, sort_count(terms))};
  model->functions = NEW_ARRAY(arena, FunctionTable, model_function_count(&model->all));
  arena_defer(arena, release, model);
  return model;
}

bool partial_model_calculate(TermKind kind, int64_t left, int64_t right, int64_t *result) {
  *result = kind == TERM_EQ ? left == right : left <= right;
  return kind == TERM_EQ || kind == TERM_LE || term_fold(kind, left, right, result);
}

static int64_t ask_solver(PartialModel *model, const ModelTerm *node) {
  model->work += WORK_A_VALUE;
  return instances_value(model->instances, node->term);
}

int64_t partial_model_solver_value(PartialModel *model, ModelTerm *node) {
  if (node->solver_round == model->round)
    return node->solver_value;
  ModelTerm **args = node->args;
  TermKind kind = node->form->kind;
  int64_t value = kind == TERM_AND;
  if (kind == TERM_LITERAL)
    value = node->form->number;
  else if (kind == TERM_NOT)
    value = !partial_model_solver_value(model, args[0]);
  else if (kind == TERM_ITE)
    value =
        partial_model_solver_value(model, args[partial_model_solver_value(model, args[0]) ? 1 : 2]);
  else if (kind == TERM_AND || kind == TERM_OR)
    for (uint32_t i = 0; i < node->form->count && value == (kind == TERM_AND); i++)
      value = partial_model_solver_value(model, args[i]);
  else if (kind < TERM_EQ || kind > TERM_MOD || node->function != NO_FUNCTION ||
           !partial_model_calculate(kind, partial_model_solver_value(model, args[0]),
                                    partial_model_solver_value(model, args[1]), &value))
    value = ask_solver(model, node);
  node->solver_round = model->round;
  return node->solver_value = value;
}

static void add_once(PartialModel *model, ModelTermList *list, ModelTerm *node) {
  for (size_t i = list->count; i-- > 0;)
    if (list->items[i] == node)
      return;
  vec_push(model->arena, list, node);
}

// The branch that it takes.
static ModelTerm *without_ifs(PartialModel *model, ModelTerm *node) {
  while (node->form->kind == TERM_ITE)
    node = node->args[partial_model_solver_value(model, node->args[0]) ? 1 : 2];
  return node;
}

static void note_argument(PartialModel *model, const ModelTerm *node, size_t index) {
  if (node->args[index]->form->sort == SORT_BOOL ||
      (node->form->kind >= TERM_ADD && node->function == NO_FUNCTION))
    return;
  ModelTerm *arg = without_ifs(model, node->args[index]);
  SortId class = model_class_of(&model->all, model_place_sort(&model->all, node, index));
  add_once(model, &model->classes[class].terms, arg);
  if (node->function == NO_FUNCTION)
    return;
  FunctionTable *table = &model->functions[node->function];
  if (!table->columns)
    table->columns = NEW_ARRAY(model->arena, ModelTermList, table->arity = node->form->count);
  add_once(model, &table->columns[index], arg);
}

static unsigned flipped(unsigned ways) {
  return ways == BOUNDED_BOTH_WAYS ? ways : ways ^ BOUNDED_BOTH_WAYS;
}

static void note_bounded(ModelTerm *node, unsigned ways) {
  TermKind kind = node->form->kind;
  if ((node->bounded & ways) == ways)
    return;
  node->bounded |= ways;
  if (kind == TERM_ITE)
    note_bounded(node->args[node->args[0]->solver_value ? 1 : 2], ways);
  if (kind < TERM_ADD || kind > TERM_MOD)
    return;
  bool is_negated = kind == TERM_MUL && node->args[1]->solver_value < 0;
  ways = kind == TERM_MOD || node->function != NO_FUNCTION ? BOUNDED_BOTH_WAYS : ways;
  note_bounded(node->args[0], is_negated ? flipped(ways) : ways);
  note_bounded(node->args[1], kind == TERM_SUB ? flipped(ways) : ways);
}

static void note_bounds(const ModelTerm *node, size_t index) {
  if (node->origin == FROM_LEMMA || node->form->kind >= TERM_ADD)
    return;
  bool is_lesser = (index == 0) == (node->solver_value != 0);
  note_bounded(node->args[index], node->form->kind != TERM_LE ? BOUNDED_BOTH_WAYS
                                  : is_lesser                 ? BOUNDED_ABOVE
                                                              : BOUNDED_BELOW);
}

static void mark(PartialModel *model, ModelTerm *node);

// The terms in a quantifier's body that do not depend on its variables matter too.
static void scan_body(PartialModel *model, ModelTerm *node) {
  const TermNode *form = node->form;
  if (node->scanned_round == model->round)
    return;
  node->scanned_round = model->round;
  model->work++;
  for (uint32_t i = 0; i < form->count; i++) {
    ModelTerm *arg = node->args[i];
    if (arg->has_quantifier || arg->open_vars.count) {
      scan_body(model, arg);
    } else if (arg->form->sort == SORT_BOOL && node->function == NO_FUNCTION) {
      scan_body(model, arg);
    } else {
      mark(model, arg);
      if (arg->form->sort != SORT_BOOL)
        note_bounded(arg, BOUNDED_BOTH_WAYS);
      note_argument(model, node, i);
      if (form->kind == TERM_LE && node->args[1 - i]->is_variable)
        vec_push(model->arena, &model->bounds, node);
    }
  }
}

static void mark_quantifier(PartialModel *model, ModelTerm *node) {
  if (partial_model_solver_value(model, node) == (node->form->kind == TERM_FORALL)) {
    vec_push(model->arena, &model->universals, node);
    scan_body(model, node);
  } else if (node->skolemised) {
    mark(model, node->skolemised);
  } else {
    vec_push(model->arena, &model->existentials, node);
  }
}

// One part is enough to settle it: best one that matters already.
static ModelTerm *reason(PartialModel *model, const ModelTerm *junction, int64_t value) {
  for (int pass = 0; pass < 2; pass++)
    for (uint32_t i = 0; i < junction->form->count; i++) {
      ModelTerm *part = junction->args[i],
                *atom = part->form->kind == TERM_NOT ? part->args[0] : part;
      if ((pass || partial_model_has(model, atom)) &&
          partial_model_solver_value(model, part) == value)
        return part;
    }
  return junction->args[0];
}

static void add_entry(PartialModel *model, ModelTerm *application) {
  uint64_t key = application->function, unused;
  for (uint32_t i = 0; i < application->form->count; i++)
    key = entry_key(key, application->args[i]->solver_value);
  if (!table_get(&model->entries, key, &unused))
    table_add(&model->entries, key, (uintptr_t)application);
  if (application->form->sort != SORT_BOOL || application->solver_value)
    vec_push(model->arena, &model->functions[application->function].rows, application);
}

static void mark(PartialModel *model, ModelTerm *node) {
  const TermNode *form = node->form;
  if (partial_model_has(model, node))
    return;
  node->relevant_round = model->round;
  node->bounded = 0;
  model->work++;
  int64_t value = partial_model_solver_value(model, node);
  if (term_is_quantifier(form)) {
    mark_quantifier(model, node);
  } else if ((form->kind == TERM_AND && !value) || (form->kind == TERM_OR && value)) {
    mark(model, reason(model, node, value));
  } else if (form->kind == TERM_ITE) {
    mark(model, node->args[0]);
    mark(model, node->args[node->args[0]->solver_value ? 1 : 2]);
  } else {
    for (uint32_t i = 0; i < form->count; i++) {
      mark(model, node->args[i]);
      note_argument(model, node, i);
      if (node->args[i]->form->sort != SORT_BOOL)
        note_bounds(node, i);
    }
    if (node->function != NO_FUNCTION)
      add_entry(model, node);
  }
}

static bool has_sources(const PartialModel *model, const Addition *addition) {
  for (size_t i = 0; i < addition->source_count; i++)
    if (!partial_model_has(model, addition->sources[i]))
      return false;
  return true;
}

// What was added for another case of the proof, or holds anyway, brings nothing into the model.
static bool wake(PartialModel *model, const AdditionList *additions) {
  bool has_woken = false;
  for (Addition *at = additions->items; at < additions->items + additions->count; at++) {
    model->work++;
    if (at->awake_round == model->round || !has_sources(model, at) ||
        !price_is_finite(breach_price(model, at->body, at->is_true)))
      continue;
    at->awake_round = model->round;
    mark(model, at->body);
    has_woken = true;
  }
  return has_woken;
}

static void forget(PartialModel *model) {
  table_free(&model->entries);
  model->universals.count = model->existentials.count = model->bounds.count = 0;
  for (SortId sort = 0; sort < sort_count(model->all.terms); sort++)
    model->classes[sort].terms.count = 0;
  for (size_t i = 0; i < model_function_count(&model->all); i++) {
    FunctionTable *table = &model->functions[i];
    table->rows.count = 0;
    for (size_t j = 0; j < table->arity; j++)
      table->columns[j].count = 0;
  }
}

void partial_model_read(PartialModel *model) {
  model->round++;
  forget(model);
  for (size_t i = 0; i < model->roots.count; i++)
    mark(model, model->roots.items[i]);
  for (bool has_grown = true; has_grown;) {
    breach_begin(model, MEANS_NONE);
    has_grown = wake(model, &model->lemmas);
    for (size_t i = 0; i < model->universals.count; i++)
      has_grown |= wake(model, &model->universals.items[i]->instances);
  }
}
