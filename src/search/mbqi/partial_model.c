#include "search/mbqi/partial_model.h"

enum {
  MOST_OFFSETS = 4,
  WORK_A_VALUE = 100 // asking Z3 for one, in steps of an evaluation
};

static TermStore *terms_of(const Picture *picture) {
  return instances_terms(picture->instances);
}

static Class *class_of(const Picture *picture, SortId sort) {
  while (picture->classes[sort].parent != sort)
    sort = picture->classes[sort].parent;
  return &picture->classes[sort];
}

static void release_picture(void *resource) {
  Picture *picture = resource;
  table_free(&picture->entries);
  table_free(&picture->verdicts);
}

Picture *picture_new(Arena *arena, Instances *instances) {
  Picture *picture = NEW(arena, Picture);
  size_t count = sort_count(instances_terms(instances));
  *picture = (Picture){.arena = arena,
                       .instances = instances,
                       .nodes = {.arena = arena},
                       .classes = NEW_ARRAY(arena, Class, count)};
  for (SortId sort = 0; sort < count; sort++)
    picture->classes[sort].parent = sort;
  arena_defer(arena, release_picture, picture);
  return picture;
}

// The sort in which argument `index` is used.
static SortId place_sort(const Picture *picture, const Node *node, size_t index) {
  const TermNode *form = node->form;
  if (form->kind == TERM_APPLY)
    return symbol_get(terms_of(picture), form->symbol)->argument_sorts[index];
  if (form->kind == TERM_EQ || form->kind == TERM_LE)
    return node->args[node->args[0]->form->kind == TERM_LITERAL]->form->sort;
  return form->kind == TERM_ITE && index == 0 ? SORT_BOOL : form->sort;
}

static void note_offset(Picture *picture, Class *class, int64_t offset) {
  for (size_t i = 0; i < class->offsets.count; i++)
    if (class->offsets.items[i] == offset)
      return;
  if (class->offsets.count < MOST_OFFSETS)
    vec_push(picture->arena, &class->offsets, offset);
}

static void join_classes(Picture *picture, const Node *node) {
  for (size_t i = 0; !term_is_quantifier(node->form) && i < node->form->count; i++) {
    if (node->args[i]->form->kind == TERM_LITERAL)
      continue;
    Class *own = class_of(picture, node->args[i]->form->sort);
    Class *place = class_of(picture, place_sort(picture, node, i));
    for (size_t j = 0; own != place && j < own->offsets.count; j++)
      note_offset(picture, place, own->offsets.items[j]);
    own->parent = place->parent;
  }
}

// They are the quickest way to settle a junction.
static void put_plain_parts_first(Node *junction) {
  for (size_t i = 0, plain = 0; i < junction->form->count; i++) {
    Node *part = junction->args[i];
    if (part->has_quantifier)
      continue;
    junction->args[i] = junction->args[plain];
    junction->args[plain++] = part;
  }
}

static bool needs_witness(const Node *node, bool wanted) {
  TermKind kind = node->form->kind;
  if (kind == (wanted ? TERM_EXISTS : TERM_FORALL))
    return true;
  bool is_monotone = kind == TERM_AND || kind == TERM_OR || term_is_quantifier(node->form);
  for (uint32_t i = 0; i < node->form->count; i++)
    if (kind == TERM_NOT ? node->args[i]->needs_witness[!wanted]
        : is_monotone    ? node->args[i]->needs_witness[wanted]
                         : node->args[i]->has_quantifier)
      return true;
  return false;
}

Node *picture_node(Picture *picture, Term term) {
  uint64_t known;
  if (table_get(&picture->nodes, term, &known))
    return (Node *)(uintptr_t)known;
  const TermNode *form = term_node(terms_of(picture), term);
  Node *node = NEW(picture->arena, Node);
  *node = (Node){.term = term,
                 .form = form,
                 .args = NEW_ARRAY(picture->arena, Node *, form->count),
                 .generation = form->kind == TERM_LITERAL ? 0 : picture->generation,
                 .has_quantifier = term_is_quantifier(form)};
  table_set(&picture->nodes, term, (uintptr_t)node);
  for (uint32_t i = 0; i < form->count; i++) {
    node->args[i] = picture_node(picture, form->args[i]);
    node->has_quantifier |= node->args[i]->has_quantifier;
  }
  node->needs_witness[false] = needs_witness(node, false);
  node->needs_witness[true] = needs_witness(node, true);
  if (form->kind == TERM_AND || form->kind == TERM_OR)
    put_plain_parts_first(node);
  size_t count;
  const Term *vars = term_free_vars(terms_of(picture), term, &count);
  for (size_t i = 0; i < count; i++) {
    Node *var = picture_node(picture, vars[i]);
    vec_push(picture->arena, &node->free_vars, var);
  }
  if (!picture->round)
    join_classes(picture, node);
  return node;
}

static bool calculate(TermKind kind, int64_t left, int64_t right, int64_t *result) {
  *result = kind == TERM_EQ ? left == right : left <= right;
  return kind == TERM_EQ || kind == TERM_LE || term_fold(kind, left, right, result);
}

// The model

static int64_t ask_solver(Picture *picture, const Node *node) {
  picture->work += WORK_A_VALUE;
  return instances_value(picture->instances, node->term);
}

int64_t picture_model_value(Picture *picture, Node *node) {
  if (node->model_stamp == picture->round)
    return node->model_value;
  Node **args = node->args;
  TermKind kind = node->form->kind;
  int64_t value = kind == TERM_AND;
  if (kind == TERM_LITERAL)
    value = node->form->number;
  else if (kind == TERM_NOT)
    value = !picture_model_value(picture, args[0]);
  else if (kind == TERM_ITE)
    value = picture_model_value(picture, args[picture_model_value(picture, args[0]) ? 1 : 2]);
  else if (kind == TERM_AND || kind == TERM_OR)
    for (uint32_t i = 0; i < node->form->count && value == (kind == TERM_AND); i++)
      value = picture_model_value(picture, args[i]);
  else if (kind < TERM_EQ || kind > TERM_MOD ||
           !calculate(kind, picture_model_value(picture, args[0]),
                      picture_model_value(picture, args[1]), &value))
    value = ask_solver(picture, node);
  node->model_stamp = picture->round;
  return node->model_value = value;
}

static void offer(Picture *picture, SortId sort, Node *node, int64_t value) {
  CandidateList *candidates = &class_of(picture, sort)->candidates;
  for (Candidate *at = candidates->items; at < candidates->items + candidates->count; at++)
    if (at->value == value) {
      at->node = node->generation < at->node->generation ? node : at->node;
      return;
    }
  vec_push(picture->arena, candidates, (Candidate){node, value});
}

static void offer_argument(Picture *picture, const Node *node, size_t index) {
  Node *arg = node->args[index];
  if (arg->form->sort != SORT_BOOL && arg->form->kind != TERM_ITE)
    offer(picture, place_sort(picture, node, index), arg, picture_model_value(picture, arg));
}

static void mark(Picture *picture, Node *node);

static bool has_bound_var(const Node *node) {
  for (size_t i = 0; i < node->free_vars.count; i++)
    if (node->free_vars.items[i]->is_bound)
      return true;
  return false;
}

// The terms in a quantifier's body that do not depend on its variables matter too.
static void scan_body(Picture *picture, Node *node) {
  const TermNode *form = node->form;
  if (node->scanned_stamp == picture->round)
    return;
  node->scanned_stamp = picture->round;
  picture->work++;
  if (term_is_quantifier(form)) {
    bool was_bound = node->args[0]->is_bound;
    node->args[0]->is_bound = true;
    scan_body(picture, node->args[1]);
    node->args[0]->is_bound = was_bound;
    return;
  }
  if (form->kind == TERM_ADD && node->args[0]->is_bound &&
      node->args[1]->form->kind == TERM_LITERAL)
    note_offset(picture, class_of(picture, form->sort), node->args[1]->form->number);
  for (uint32_t i = 0; i < form->count; i++) {
    Node *arg = node->args[i];
    if (arg->has_quantifier || has_bound_var(arg)) {
      scan_body(picture, arg);
      continue;
    }
    mark(picture, arg);
    if (form->kind < TERM_ADD)
      offer_argument(picture, node, i);
  }
}

static void mark_quantifier(Picture *picture, Node *node) {
  if (picture_model_value(picture, node) == (node->form->kind == TERM_FORALL)) {
    vec_push(picture->arena, &picture->universals, node);
    scan_body(picture, node);
    for (size_t i = 0; i < node->bodies.count; i++)
      mark(picture, node->bodies.items[i]);
  } else if (node->witnessed) {
    mark(picture, node->witnessed);
  } else {
    vec_push(picture->arena, &picture->existentials, node);
  }
}

// One part is enough to settle it: best one that matters already.
static Node *reason(Picture *picture, const Node *junction, int64_t value) {
  for (int pass = 0; pass < 2; pass++)
    for (uint32_t i = 0; i < junction->form->count; i++) {
      Node *part = junction->args[i], *atom = part->form->kind == TERM_NOT ? part->args[0] : part;
      if ((pass || atom->relevant_stamp == picture->round) &&
          picture_model_value(picture, part) == value)
        return part;
    }
  return junction->args[0];
}

static void mark(Picture *picture, Node *node) {
  const TermNode *form = node->form;
  if (node->relevant_stamp == picture->round)
    return;
  node->relevant_stamp = picture->round;
  picture->work++;
  int64_t value = picture_model_value(picture, node);
  if (term_is_quantifier(form)) {
    mark_quantifier(picture, node);
  } else if ((form->kind == TERM_AND && !value) || (form->kind == TERM_OR && value)) {
    mark(picture, reason(picture, node, value));
  } else {
    uint64_t key = form->symbol;
    for (uint32_t i = 0; i < form->count; i++) {
      if (form->kind == TERM_ITE && i == (picture_model_value(picture, node->args[0]) ? 2U : 1U))
        continue;
      mark(picture, node->args[i]);
      key = hash_combine(key, (uint64_t)picture_model_value(picture, node->args[i]));
      if (form->kind < TERM_ADD || node->args[i]->form->kind != TERM_LITERAL)
        offer_argument(picture, node, i);
    }
    if (form->kind == TERM_APPLY)
      table_set(&picture->entries, key, (uintptr_t)node);
  }
}

// A body that reads f(x + 1) needs t - 1 for x, to say something of f(t).
static void offer_shifted(Picture *picture, SortId sort) {
  const Class *class = &picture->classes[sort];
  for (size_t i = 0, count = class->candidates.count; i < count; i++)
    for (size_t j = 0; j < class->offsets.count; j++) {
      Candidate base = class->candidates.items[i];
      Term offset = term_literal(terms_of(picture), SORT_INT, class->offsets.items[j]);
      picture->generation = base.node->generation + 1;
      Node *shifted = picture_node(
          picture, term_arithmetic(terms_of(picture), TERM_SUB, base.node->term, offset));
      offer(picture, sort, shifted, picture_model_value(picture, shifted));
    }
}

void picture_take(Picture *picture, const NodeList *roots) {
  picture->round++;
  table_free(&picture->entries);
  picture->universals.count = picture->existentials.count = 0;
  size_t count = sort_count(terms_of(picture));
  for (SortId sort = 0; sort < count; sort++)
    picture->classes[sort].candidates.count = 0;
  for (size_t i = 0; i < roots->count; i++)
    mark(picture, roots->items[i]);
  for (SortId sort = 0; sort < count; sort++)
    offer_shifted(picture, sort);
}

const CandidateList *picture_candidates(Picture *picture, const Node *quantifier) {
  TermStore *terms = terms_of(picture);
  SortId sort = quantifier->args[0]->form->sort;
  Class *class = class_of(picture, sort);
  const Sort *about = sort_get(terms, sort);
  size_t size = about->kind == SORT_KIND_ENUM ? about->size : 0;
  for (size_t i = 0; class->candidates.count < size && i < size; i++)
    offer(picture, sort, picture_node(picture, term_literal(terms, sort, (int64_t)i)), (int64_t)i);
  if (!class->candidates.count) {
    if (!class->any)
      class->any = picture_node(picture, term_fresh_var(terms, sort));
    offer(picture, sort, class->any, picture_model_value(picture, class->any));
  }
  return &class->candidates;
}

// Trying formulas out

void picture_set_depth(Picture *picture, uint32_t depth) {
  picture->depth = depth;
  table_free(&picture->verdicts);
  picture->pass = ++picture->clock;
}

static bool evaluate(Picture *picture, Node *node, bool wanted, int64_t *value);

Verdict picture_judge(Picture *picture, Node *formula, bool wanted) {
  int64_t value;
  if (!evaluate(picture, formula, wanted, &value))
    return VERDICT_OPEN;
  return (value != 0) == wanted ? VERDICT_HOLDS : VERDICT_FAILS;
}

Verdict picture_judge_at(Picture *picture, Node *quantifier, int64_t value, bool wanted) {
  Node *var = quantifier->args[0];
  bool was_bound = var->is_bound;
  int64_t outer_value = var->value;
  var->is_bound = true;
  var->value = value;
  var->stamp = ++picture->clock;
  Verdict verdict = picture_judge(picture, quantifier->args[1], wanted);
  var->is_bound = was_bound;
  var->value = outer_value;
  var->stamp = ++picture->clock;
  return verdict;
}

// A junction or a quantifier.
static Verdict judge_parts(Picture *picture, Node *node, bool wanted) {
  TermKind kind = node->form->kind;
  bool needs_all = (kind == TERM_AND || kind == TERM_FORALL) == wanted;
  Verdict decisive = needs_all ? VERDICT_FAILS : VERDICT_HOLDS;
  Verdict result = needs_all ? VERDICT_HOLDS : VERDICT_FAILS;
  const CandidateList *candidates =
      term_is_quantifier(node->form) ? picture_candidates(picture, node) : NULL;
  for (size_t i = 0; i < (candidates ? candidates->count : node->form->count); i++) {
    if (candidates && needs_all && candidates->items[i].node->generation > picture->depth)
      continue;
    Verdict part = candidates ? picture_judge_at(picture, node, candidates->items[i].value, wanted)
                              : picture_judge(picture, node->args[i], wanted);
    if (part == decisive)
      return part;
    result = part == VERDICT_OPEN ? part : result;
  }
  return result;
}

static Verdict judge_quantifier(Picture *picture, Node *node, bool wanted) {
  uint64_t key = (uint64_t)node->term << 1 | wanted, verdict;
  for (size_t i = 0; i < node->free_vars.count; i++)
    if (node->free_vars.items[i]->is_bound)
      key = hash_combine(key, (uint64_t)node->free_vars.items[i]->value);
  if (!table_get(&picture->verdicts, key, &verdict)) {
    verdict = judge_parts(picture, node, wanted);
    table_add(&picture->verdicts, key, verdict);
  }
  return (Verdict)verdict;
}

static bool evaluate_application(Picture *picture, const Node *node, int64_t *value) {
  uint64_t key = node->form->symbol, entry;
  for (uint32_t i = 0; i < node->form->count; i++) {
    if (!evaluate(picture, node->args[i], true, value))
      return false;
    key = hash_combine(key, (uint64_t)*value);
  }
  bool is_listed = table_get(&picture->entries, key, &entry);
  *value = is_listed ? ((const Node *)(uintptr_t)entry)->model_value : 0;
  return is_listed || node->form->sort == SORT_BOOL;
}

static bool evaluate_anew(Picture *picture, Node *node, bool wanted, int64_t *value) {
  Node **args = node->args;
  int64_t left, right;
  switch (node->form->kind) {
  case TERM_APPLY: return evaluate_application(picture, node, value);
  case TERM_NOT: {
    bool is_known = evaluate(picture, args[0], !wanted, &left);
    *value = !left;
    return is_known;
  }
  case TERM_ITE:
    return evaluate(picture, args[0], true, &left) &&
           evaluate(picture, args[left ? 1 : 2], wanted, value);
  case TERM_AND:
  case TERM_OR:
  case TERM_FORALL:
  case TERM_EXISTS: {
    Verdict verdict = term_is_quantifier(node->form) ? judge_quantifier(picture, node, wanted)
                                                     : judge_parts(picture, node, wanted);
    *value = (verdict == VERDICT_HOLDS) == wanted;
    return verdict != VERDICT_OPEN;
  }
  default:
    return evaluate(picture, args[0], true, &left) && evaluate(picture, args[1], true, &right) &&
           calculate(node->form->kind, left, right, value);
  }
}

// False if the value is open. A value is kept until one of its variables is bound anew.
static bool evaluate(Picture *picture, Node *node, bool wanted, int64_t *value) {
  if (node->form->kind == TERM_LITERAL || node->form->kind == TERM_VAR) {
    *value = node->is_bound ? node->value : picture_model_value(picture, node);
    return true;
  }
  uint64_t stamp = picture->pass;
  for (size_t i = 0; i < node->free_vars.count; i++)
    stamp = node->free_vars.items[i]->stamp > stamp ? node->free_vars.items[i]->stamp : stamp;
  if (node->stamp != stamp || (node->has_quantifier && node->was_wanted != wanted)) {
    node->value = 0;
    picture->work++;
    node->is_known =
        !picture_is_spent(picture) && evaluate_anew(picture, node, wanted, &node->value);
    node->stamp = stamp;
    node->was_wanted = wanted;
  }
  *value = node->value;
  return node->is_known;
}
