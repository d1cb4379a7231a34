// Marking the relevant part of a solver's model, and evaluating formulas in it.
#include "search/mbqi/partial_model.h"

enum {
  MOST_OFFSETS = 4,
  WORK_A_VALUE = 100 // asking Z3 for one, in steps of an evaluation
};

static TermStore *terms_of(const PartialModel *model) {
  return instances_terms(model->instances);
}

static SortClass *class_of(const PartialModel *model, SortId sort) {
  while (model->classes[sort].parent != sort)
    sort = model->classes[sort].parent;
  return &model->classes[sort];
}

static void release(void *resource) {
  PartialModel *model = resource;
  table_free(&model->entries);
  table_free(&model->verdicts);
}

PartialModel *partial_model_new(Arena *arena, Instances *instances) {
  PartialModel *model = NEW(arena, PartialModel);
  size_t count = sort_count(instances_terms(instances));
  *model = (PartialModel){.arena = arena,
                          .instances = instances,
                          .nodes = {.arena = arena},
                          .classes = NEW_ARRAY(arena, SortClass, count)};
  for (SortId sort = 0; sort < count; sort++)
    model->classes[sort].parent = sort;
  arena_defer(arena, release, model);
  return model;
}

// The sort in which argument `index` is used.
static SortId place_sort(const PartialModel *model, const ModelTerm *node, size_t index) {
  const TermNode *form = node->form;
  if (form->kind == TERM_APPLY)
    return symbol_get(terms_of(model), form->symbol)->argument_sorts[index];
  if (form->kind == TERM_EQ || form->kind == TERM_LE)
    return node->args[node->args[0]->form->kind == TERM_LITERAL]->form->sort;
  return form->kind == TERM_ITE && index == 0 ? SORT_BOOL : form->sort;
}

static void note_offset(PartialModel *model, SortClass *class, int64_t offset) {
  for (size_t i = 0; i < class->offsets.count; i++)
    if (class->offsets.items[i] == offset)
      return;
  if (class->offsets.count < MOST_OFFSETS)
    vec_push(model->arena, &class->offsets, offset);
}

static void join_classes(PartialModel *model, const ModelTerm *node) {
  for (size_t i = 0; !term_is_quantifier(node->form) && i < node->form->count; i++) {
    if (node->args[i]->form->kind == TERM_LITERAL)
      continue;
    SortClass *own = class_of(model, node->args[i]->form->sort);
    SortClass *place = class_of(model, place_sort(model, node, i));
    for (size_t j = 0; own != place && j < own->offsets.count; j++)
      note_offset(model, place, own->offsets.items[j]);
    own->parent = place->parent;
  }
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

static bool needs_skolem(const ModelTerm *node, bool wanted) {
  TermKind kind = node->form->kind;
  if (kind == (wanted ? TERM_EXISTS : TERM_FORALL))
    return true;
  bool is_monotone = kind == TERM_AND || kind == TERM_OR || term_is_quantifier(node->form);
  for (uint32_t i = 0; i < node->form->count; i++)
    if (kind == TERM_NOT ? node->args[i]->needs_skolem[!wanted]
        : is_monotone    ? node->args[i]->needs_skolem[wanted]
                         : node->args[i]->has_quantifier)
      return true;
  return false;
}

ModelTerm *partial_model_node(PartialModel *model, Term term) {
  uint64_t known;
  if (table_get(&model->nodes, term, &known))
    return (ModelTerm *)(uintptr_t)known;
  const TermNode *form = term_node(terms_of(model), term);
  ModelTerm *node = NEW(model->arena, ModelTerm);
  *node = (ModelTerm){.term = term,
                      .form = form,
                      .args = NEW_ARRAY(model->arena, ModelTerm *, form->count),
                      .generation = form->kind == TERM_LITERAL ? 0 : model->generation,
                      .has_quantifier = term_is_quantifier(form)};
  table_set(&model->nodes, term, (uintptr_t)node);
  for (uint32_t i = 0; i < form->count; i++) {
    node->args[i] = partial_model_node(model, form->args[i]);
    node->has_quantifier |= node->args[i]->has_quantifier;
  }
  node->needs_skolem[false] = needs_skolem(node, false);
  node->needs_skolem[true] = needs_skolem(node, true);
  if (form->kind == TERM_AND || form->kind == TERM_OR)
    put_plain_parts_first(node);
  size_t count;
  const Term *vars = term_free_vars(terms_of(model), term, &count);
  for (size_t i = 0; i < count; i++) {
    ModelTerm *var = partial_model_node(model, vars[i]);
    vec_push(model->arena, &node->free_vars, var);
  }
  if (!model->round)
    join_classes(model, node);
  return node;
}

static bool calculate(TermKind kind, int64_t left, int64_t right, int64_t *result) {
  *result = kind == TERM_EQ ? left == right : left <= right;
  return kind == TERM_EQ || kind == TERM_LE || term_fold(kind, left, right, result);
}

// The model

static int64_t ask_solver(PartialModel *model, const ModelTerm *node) {
  model->work += WORK_A_VALUE;
  return instances_value(model->instances, node->term);
}

int64_t partial_model_solver_value(PartialModel *model, ModelTerm *node) {
  if (node->solver_stamp == model->round)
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
  else if (kind < TERM_EQ || kind > TERM_MOD ||
           !calculate(kind, partial_model_solver_value(model, args[0]),
                      partial_model_solver_value(model, args[1]), &value))
    value = ask_solver(model, node);
  node->solver_stamp = model->round;
  return node->solver_value = value;
}

static void offer(PartialModel *model, SortId sort, ModelTerm *node, int64_t value) {
  CandidateList *candidates = &class_of(model, sort)->candidates;
  for (Candidate *at = candidates->items; at < candidates->items + candidates->count; at++)
    if (at->value == value) {
      at->node = node->generation < at->node->generation ? node : at->node;
      return;
    }
  vec_push(model->arena, candidates, (Candidate){node, value});
}

static void offer_argument(PartialModel *model, const ModelTerm *node, size_t index) {
  ModelTerm *arg = node->args[index];
  if (arg->form->sort != SORT_BOOL && arg->form->kind != TERM_ITE)
    offer(model, place_sort(model, node, index), arg, partial_model_solver_value(model, arg));
}

static void mark(PartialModel *model, ModelTerm *node);

static bool has_bound_var(const ModelTerm *node) {
  for (size_t i = 0; i < node->free_vars.count; i++)
    if (node->free_vars.items[i]->is_bound)
      return true;
  return false;
}

// The terms in a quantifier's body that do not depend on its variables matter too.
static void scan_body(PartialModel *model, ModelTerm *node) {
  const TermNode *form = node->form;
  if (node->scanned_stamp == model->round)
    return;
  node->scanned_stamp = model->round;
  model->work++;
  if (term_is_quantifier(form)) {
    bool was_bound = node->args[0]->is_bound;
    node->args[0]->is_bound = true;
    scan_body(model, node->args[1]);
    node->args[0]->is_bound = was_bound;
    return;
  }
  if (form->kind == TERM_ADD && node->args[0]->is_bound &&
      node->args[1]->form->kind == TERM_LITERAL)
    note_offset(model, class_of(model, form->sort), node->args[1]->form->number);
  for (uint32_t i = 0; i < form->count; i++) {
    ModelTerm *arg = node->args[i];
    if (arg->has_quantifier || has_bound_var(arg)) {
      scan_body(model, arg);
      continue;
    }
    mark(model, arg);
    if (form->kind < TERM_ADD)
      offer_argument(model, node, i);
  }
}

static void mark_quantifier(PartialModel *model, ModelTerm *node) {
  if (partial_model_solver_value(model, node) == (node->form->kind == TERM_FORALL)) {
    vec_push(model->arena, &model->universals, node);
    scan_body(model, node);
    for (size_t i = 0; i < node->bodies.count; i++)
      mark(model, node->bodies.items[i]);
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
      if ((pass || atom->relevant_stamp == model->round) &&
          partial_model_solver_value(model, part) == value)
        return part;
    }
  return junction->args[0];
}

static void mark(PartialModel *model, ModelTerm *node) {
  const TermNode *form = node->form;
  if (node->relevant_stamp == model->round)
    return;
  node->relevant_stamp = model->round;
  model->work++;
  int64_t value = partial_model_solver_value(model, node);
  if (term_is_quantifier(form)) {
    mark_quantifier(model, node);
  } else if ((form->kind == TERM_AND && !value) || (form->kind == TERM_OR && value)) {
    mark(model, reason(model, node, value));
  } else {
    uint64_t key = form->symbol;
    for (uint32_t i = 0; i < form->count; i++) {
      if (form->kind == TERM_ITE &&
          i == (partial_model_solver_value(model, node->args[0]) ? 2U : 1U))
        continue;
      mark(model, node->args[i]);
      key = hash_combine(key, (uint64_t)partial_model_solver_value(model, node->args[i]));
      if (form->kind < TERM_ADD || node->args[i]->form->kind != TERM_LITERAL)
        offer_argument(model, node, i);
    }
    if (form->kind == TERM_APPLY)
      table_set(&model->entries, key, (uintptr_t)node);
  }
}

// A body that reads f(x + 1) needs t - 1 for x, to say something of f(t).
static void offer_shifted(PartialModel *model, SortId sort) {
  const SortClass *class = &model->classes[sort];
  for (size_t i = 0, count = class->candidates.count; i < count; i++)
    for (size_t j = 0; j < class->offsets.count; j++) {
      Candidate base = class->candidates.items[i];
      Term offset = term_literal(terms_of(model), SORT_INT, class->offsets.items[j]);
      model->generation = base.node->generation + 1;
      ModelTerm *shifted = partial_model_node(
          model, term_arithmetic(terms_of(model), TERM_SUB, base.node->term, offset));
      offer(model, sort, shifted, partial_model_solver_value(model, shifted));
    }
}

void partial_model_read(PartialModel *model, const ModelTermList *roots) {
  model->round++;
  table_free(&model->entries);
  model->universals.count = model->existentials.count = 0;
  size_t count = sort_count(terms_of(model));
  for (SortId sort = 0; sort < count; sort++)
    model->classes[sort].candidates.count = 0;
  for (size_t i = 0; i < roots->count; i++)
    mark(model, roots->items[i]);
  for (SortId sort = 0; sort < count; sort++)
    offer_shifted(model, sort);
}

const CandidateList *partial_model_candidates(PartialModel *model, const ModelTerm *quantifier) {
  TermStore *terms = terms_of(model);
  SortId sort = quantifier->args[0]->form->sort;
  SortClass *class = class_of(model, sort);
  const Sort *about = sort_get(terms, sort);
  size_t size = about->kind == SORT_KIND_ENUM ? about->size : 0;
  for (size_t i = 0; class->candidates.count < size && i < size; i++)
    offer(model, sort, partial_model_node(model, term_literal(terms, sort, (int64_t)i)),
          (int64_t)i);
  if (!class->candidates.count) {
    if (!class->any)
      class->any = partial_model_node(model, term_fresh_var(terms, sort));
    offer(model, sort, class->any, partial_model_solver_value(model, class->any));
  }
  return &class->candidates;
}

// Trying formulas out

void partial_model_set_depth(PartialModel *model, uint32_t depth) {
  model->depth = depth;
  table_free(&model->verdicts);
  model->pass = ++model->clock;
}

static bool evaluate(PartialModel *model, ModelTerm *node, bool wanted, int64_t *value);

Verdict partial_model_evaluate(PartialModel *model, ModelTerm *formula, bool wanted) {
  int64_t value;
  if (!evaluate(model, formula, wanted, &value))
    return VERDICT_OPEN;
  return (value != 0) == wanted ? VERDICT_HOLDS : VERDICT_FAILS;
}

Verdict partial_model_evaluate_at(PartialModel *model, ModelTerm *quantifier, int64_t value,
                                  bool wanted) {
  ModelTerm *var = quantifier->args[0];
  bool was_bound = var->is_bound;
  int64_t outer_value = var->value;
  var->is_bound = true;
  var->value = value;
  var->stamp = ++model->clock;
  Verdict verdict = partial_model_evaluate(model, quantifier->args[1], wanted);
  var->is_bound = was_bound;
  var->value = outer_value;
  var->stamp = ++model->clock;
  return verdict;
}

// A junction or a quantifier.
static Verdict evaluate_parts(PartialModel *model, ModelTerm *node, bool wanted) {
  TermKind kind = node->form->kind;
  bool needs_all = (kind == TERM_AND || kind == TERM_FORALL) == wanted;
  Verdict decisive = needs_all ? VERDICT_FAILS : VERDICT_HOLDS;
  Verdict result = needs_all ? VERDICT_HOLDS : VERDICT_FAILS;
  const CandidateList *candidates =
      term_is_quantifier(node->form) ? partial_model_candidates(model, node) : NULL;
  for (size_t i = 0; i < (candidates ? candidates->count : node->form->count); i++) {
    if (candidates && needs_all && candidates->items[i].node->generation > model->depth)
      continue;
    Verdict part = candidates
                       ? partial_model_evaluate_at(model, node, candidates->items[i].value, wanted)
                       : partial_model_evaluate(model, node->args[i], wanted);
    if (part == decisive)
      return part;
    result = part == VERDICT_OPEN ? part : result;
  }
  return result;
}

static Verdict evaluate_quantifier(PartialModel *model, ModelTerm *node, bool wanted) {
  uint64_t key = (uint64_t)node->term << 1 | wanted, verdict;
  for (size_t i = 0; i < node->free_vars.count; i++)
    if (node->free_vars.items[i]->is_bound)
      key = hash_combine(key, (uint64_t)node->free_vars.items[i]->value);
  if (!table_get(&model->verdicts, key, &verdict)) {
    verdict = evaluate_parts(model, node, wanted);
    table_add(&model->verdicts, key, verdict);
  }
  return (Verdict)verdict;
}

static bool evaluate_application(PartialModel *model, const ModelTerm *node, int64_t *value) {
  uint64_t key = node->form->symbol, entry;
  for (uint32_t i = 0; i < node->form->count; i++) {
    if (!evaluate(model, node->args[i], true, value))
      return false;
    key = hash_combine(key, (uint64_t)*value);
  }
  bool is_listed = table_get(&model->entries, key, &entry);
  *value = is_listed ? ((const ModelTerm *)(uintptr_t)entry)->solver_value : 0;
  return is_listed || node->form->sort == SORT_BOOL;
}

static bool evaluate_anew(PartialModel *model, ModelTerm *node, bool wanted, int64_t *value) {
  ModelTerm **args = node->args;
  int64_t left, right;
  switch (node->form->kind) {
  case TERM_APPLY: return evaluate_application(model, node, value);
  case TERM_NOT: {
    bool is_known = evaluate(model, args[0], !wanted, &left);
    *value = !left;
    return is_known;
  }
  case TERM_ITE:
    return evaluate(model, args[0], true, &left) &&
           evaluate(model, args[left ? 1 : 2], wanted, value);
  case TERM_AND:
  case TERM_OR:
  case TERM_FORALL:
  case TERM_EXISTS: {
    Verdict verdict = term_is_quantifier(node->form) ? evaluate_quantifier(model, node, wanted)
                                                     : evaluate_parts(model, node, wanted);
    *value = (verdict == VERDICT_HOLDS) == wanted;
    return verdict != VERDICT_OPEN;
  }
  default:
    return evaluate(model, args[0], true, &left) && evaluate(model, args[1], true, &right) &&
           calculate(node->form->kind, left, right, value);
  }
}

// False if the value is open. A value is kept until one of its variables is bound anew.
static bool evaluate(PartialModel *model, ModelTerm *node, bool wanted, int64_t *value) {
  if (node->form->kind == TERM_LITERAL || node->form->kind == TERM_VAR) {
    *value = node->is_bound ? node->value : partial_model_solver_value(model, node);
    return true;
  }
  uint64_t stamp = model->pass;
  for (size_t i = 0; i < node->free_vars.count; i++)
    stamp = node->free_vars.items[i]->stamp > stamp ? node->free_vars.items[i]->stamp : stamp;
  if (node->stamp != stamp || (node->has_quantifier && node->was_wanted != wanted)) {
    node->value = 0;
    model->work++;
    node->is_known =
        !partial_model_is_spent(model) && evaluate_anew(model, node, wanted, &node->value);
    node->stamp = stamp;
    node->was_wanted = wanted;
  }
  *value = node->value;
  return node->is_known;
}
