// The operators that list sets.
#include <math.h>

#include "kernel/eval/node.h"

enum {
  MOST_CHOSEN = 64,        // members of a subset that is listed among others
  MOST_STRETCHED = 1 << 16 // sequences past the window; nested quantifiers list them many times
};

static Value run_enumeration(Engine *engine, Node *node) {
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < node->count; i++)
    engine_push(engine, node_run(engine, node->args[i]));
  return value_set(engine, mark);
}

static Value listed_range(Engine *engine, const Node *node, int64_t low, int64_t high) {
  engine_admit(engine, node->span, (double)high - (double)low + 1, 1);
  return value_range(engine, low, high);
}

static Value run_range(Engine *engine, Node *node) {
  int64_t low = node_number(engine, node->args[0]);
  return listed_range(engine, node, low, node_number(engine, node->args[1]));
}

static _Noreturn void refuse_infinite(Engine *engine, const Node *node, const char *name) {
  engine_fail(engine, FAILURE_TOO_LARGE, node->span,
              "cannot list the infinite set `%s`; use a finite set here, or override it in the "
              ".cfg, as in `%s <- Finite%s`",
              name, name, name);
}

static int64_t window_for(Engine *engine, const Node *node, const char *name) {
  if (!engine->options.window)
    refuse_infinite(engine, node, name);
  engine->has_cut = true;
  return value_number(engine->window);
}

static Value run_naturals(Engine *engine, Node *node) {
  return listed_range(engine, node, 0, window_for(engine, node, "Nat"));
}

static Value run_integers(Engine *engine, Node *node) {
  int64_t window = window_for(engine, node, "Int");
  return listed_range(engine, node, -window, window);
}

static Value run_strings(Engine *engine, Node *node) {
  engine_fail(engine, FAILURE_TOO_LARGE, node->span,
              "cannot list the infinite set `%s`; use a finite set here",
              node->is_anything ? "Any" : "STRING");
}

static Value run_in(Engine *engine, Node *node) {
  Value member = node_run(engine, node->args[0]);
  Node *set = node->args[1];
  return value_boolean(set->is_lazy ? member_test(engine, set, member)
                                    : value_has(node_set(engine, set), member));
}

// A set to test many members against: listed once, unless it is lazy.
typedef struct {
  Node *node;
  const Object *listed;
} Sieve;

static inline bool passes(Engine *engine, Sieve *sieve, Value member) {
  if (sieve->node->is_lazy)
    return member_test(engine, sieve->node, member);
  if (!sieve->listed)
    sieve->listed = node_set(engine, sieve->node);
  return value_has(sieve->listed, member);
}

static Value run_subset_of(Engine *engine, Node *node) {
  Members members = node_members(engine, node->args[0]);
  Sieve sieve = {node->args[1], NULL};
  for (uint64_t i = 0; i < members.count; i++) {
    engine_tick(engine);
    if (!passes(engine, &sieve, members_at(&members, i)))
      return VALUE_FALSE;
  }
  return VALUE_TRUE;
}

static Value sift(Engine *engine, Node *listed, Node *tested, bool wanted) {
  const Object *set = node_set(engine, listed);
  Sieve sieve = {tested, NULL};
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < set->count; i++)
    if (passes(engine, &sieve, set->items[i]) == wanted)
      engine_push(engine, set->items[i]);
  return value_sorted_set(engine, mark);
}

static Value run_intersection(Engine *engine, Node *node) {
  Node *left = node->args[0], *right = node->args[1];
  bool lists_right = !right->is_infinite && left->is_lazy && (left->is_infinite || !right->is_lazy);
  return lists_right ? sift(engine, right, left, true) : sift(engine, left, right, true);
}

static Value run_difference(Engine *engine, Node *node) {
  return sift(engine, node->args[0], node->args[1], false);
}

// The first position from `low` on whose member is not below `member`.
static size_t lower_bound(const Object *set, size_t low, Value member) {
  for (size_t high = set->count; low < high;) {
    size_t middle = (low + high) / 2;
    if (value_compare(set->items[middle], member) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static Value run_union(Engine *engine, Node *node) {
  const Object *left = node_set(engine, node->args[0]), *right = node_set(engine, node->args[1]);
  const Object *large = left->count < right->count ? right : left;
  const Object *small = large == left ? right : left;
  size_t mark = engine->stack.count, copied = 0;
  for (size_t i = 0; i < small->count; i++) {
    if (value_has(large, small->items[i]))
      continue;
    size_t at = lower_bound(large, copied, small->items[i]);
    engine_push_all(engine, large->items + copied, at - copied);
    engine_push(engine, small->items[i]);
    copied = at;
  }
  if (engine->stack.count == mark)
    return value_of(large);
  engine_push_all(engine, large->items + copied, large->count - copied);
  return value_sorted_set(engine, mark);
}

static Value run_big_union(Engine *engine, Node *node) {
  const Object *family = node_set(engine, node->args[0]);
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < family->count; i++) {
    if (!value_is(family->items[i], KIND_SET))
      node_mismatch(engine, node->args[0], value_of(family), "a set of sets");
    const Object *set = value_object(family->items[i]);
    engine_push_all(engine, set->items, set->count);
    if (engine->stack.count - mark > (size_t)2 * MAX_MEMBERS) { // drop the repeats so far
      set = value_object(value_set(engine, mark));
      engine_push_all(engine, set->items, set->count);
    }
  }
  return value_set(engine, mark);
}

// Pushes, in order, the subsets that add `missing` members from position `from` on to `chosen`.
static void push_subsets(Engine *engine, const Object *set, Value *chosen, size_t count,
                         size_t from, size_t missing) {
  if (!missing) {
    size_t mark = engine->stack.count;
    engine_push_all(engine, chosen, count);
    engine_push(engine, value_sorted_set(engine, mark));
    return;
  }
  for (size_t i = from; i + missing <= set->count; i++) {
    chosen[count] = set->items[i];
    push_subsets(engine, set, chosen, count + 1, i + 1, missing - 1);
  }
}

Node *sets_required_size(Node *filter) {
  if (filter->kind != EXPR_FILTER || node_bare(filter->args[0])->kind != EXPR_POWERSET)
    return NULL;
  Node *test = node_bare(filter->args[1]);
  while (test->kind == EXPR_AND && test->count)
    test = node_bare(test->args[0]);
  if (test->kind != EXPR_EQ || node_may_read(test->args[1], filter->slot))
    return NULL;
  const Node *measure = node_bare(test->args[0]);
  return measure->kind == EXPR_CARDINALITY && measure->args[0]->cell == filter->slot ? test->args[1]
                                                                                     : NULL;
}

// What a comprehension has to try: for a filter by size, only the subsets of that size.
static Members candidates(Engine *engine, Node *node) {
  Node *sized = sets_required_size(node);
  Value size = sized ? node_run(engine, sized) : VALUE_FALSE;
  Value chosen[MOST_CHOSEN] = {0};
  if (!(size & 1) || value_number(size) < 0 || value_number(size) > MOST_CHOSEN)
    return node_members(engine, node->args[0]);
  const Object *set = node_set(engine, node_bare(node->args[0])->args[0]);
  size_t wanted = (size_t)value_number(size), mark = engine->stack.count;
  double ways = wanted <= set->count;
  for (size_t i = 0; i < wanted && i < set->count; i++)
    ways = ways * (double)(set->count - i) / (double)(i + 1);
  engine_admit(engine, node->span, ways, wanted);
  push_subsets(engine, set, chosen, 0, 0, wanted);
  const Object *subsets = value_object(value_sorted_set(engine, mark));
  return (Members){.items = subsets->items, .count = subsets->count};
}

// {x \in S : p} and {e : x \in S}
static Value run_comprehension(Engine *engine, Node *node) {
  Members members = candidates(engine, node);
  size_t mark = engine->stack.count;
  Saved saved;
  engine_save(engine, &saved, node->slot);
  for (uint64_t i = 0; i < members.count; i++) {
    engine_tick(engine);
    Value member = *node->slot = members_at(&members, i);
    if (node->kind == EXPR_MAP)
      engine_push(engine, node_run(engine, node->args[1]));
    else if (node_test(engine, node->args[1]))
      engine_push(engine, member);
    if (engine->stack.count - mark > MAX_MEMBERS)
      engine_admit(engine, node->span, (double)(engine->stack.count - mark), 1);
  }
  engine_restore(engine, &saved);
  return node->kind == EXPR_MAP ? value_set(engine, mark) : value_sorted_set(engine, mark);
}

static Value run_powerset(Engine *engine, Node *node) {
  const Object *set = node_set(engine, node->args[0]);
  engine_admit(engine, node->span, pow(2, set->count), set->count / 2);
  Value chosen[MOST_CHOSEN] = {0};
  size_t mark = engine->stack.count;
  for (size_t size = 0; size <= set->count; size++)
    push_subsets(engine, set, chosen, 0, 0, size);
  return value_sorted_set(engine, mark);
}

// Replaces the sets on the stack from `mark` on, one for each key of `domain`, by all the functions
// that pick from them, in order.
static void expand_choices(Engine *engine, const Node *node, const Object *domain, size_t mark) {
  size_t width = domain->count;
  double total = 1;
  for (size_t i = 0; i < width; i++)
    total = fmin(total * value_object(engine->stack.items[mark + i])->count, 2.0 * MAX_MEMBERS);
  engine_admit(engine, node->span, total, width);
  for (size_t serial = 0; serial < (size_t)total; serial++) {
    size_t start = engine->stack.count, rest = serial;
    engine_push_all(engine, domain->items, width);
    for (size_t i = width; i-- > 0;) {
      const Object *choices = value_object(engine->stack.items[mark + i]);
      engine->stack.items[start + i] = choices->items[rest % choices->count];
      rest /= choices->count;
    }
    engine_push(engine, value_function(engine, domain, start));
  }
  Value *items = engine->stack.items + mark;
  memmove(items, items + width, (size_t)total * sizeof(Value));
  engine->stack.count -= width;
}

static void push_functions(Engine *engine, const Node *node, const Object *domain,
                           const Object *range) {
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < domain->count; i++)
    engine_push(engine, value_of(range));
  expand_choices(engine, node, domain, mark);
}

static Value run_function_set(Engine *engine, Node *node) {
  const Object *domain = node_set(engine, node->args[0]);
  size_t mark = engine->stack.count;
  push_functions(engine, node, domain, domain->count ? node_set(engine, node->args[1]) : domain);
  return value_sorted_set(engine, mark);
}

// Sets of records, and products.
static Value run_field_choices(Engine *engine, Node *node) {
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < node->count; i++)
    engine_push(engine, value_of(node_set(engine, node->args[i])));
  expand_choices(engine, node, node->fields, mark);
  return value_sorted_set(engine, mark);
}

static Value run_sequences(Engine *engine, Node *node) {
  const Object *items = node_set(engine, node->args[0]);
  int64_t longest = items->count ? window_for(engine, node, "Seq") : 0;
  if (longest > engine->options.window && pow(items->count, (double)longest) > MOST_STRETCHED)
    engine_fail(engine, FAILURE_TOO_LARGE, node->span,
                "cannot list enough of this set of sequences; use a finite set here");
  engine_admit(engine, node->span, fmax(pow(items->count, (double)longest), (double)longest),
               (size_t)longest);
  size_t mark = engine->stack.count;
  for (int64_t length = 0; length <= longest; length++)
    push_functions(engine, node, value_object(value_range(engine, 1, length)), items);
  return value_sorted_set(engine, mark);
}

static void push_permutations(Engine *engine, const Object *set, Value *order, size_t fixed) {
  if (fixed == set->count) {
    size_t mark = engine->stack.count;
    engine_push_all(engine, order, fixed);
    engine_push(engine, value_function(engine, set, mark));
  }
  for (size_t i = fixed; i < set->count; i++) {
    Value first = order[fixed], other = order[i];
    order[i] = first, order[fixed] = other;
    push_permutations(engine, set, order, fixed + 1);
    order[i] = other, order[fixed] = first;
  }
}

static Value run_permutations(Engine *engine, Node *node) {
  const Object *set = node_set(engine, node->args[0]);
  engine_admit(engine, node->span, tgamma(set->count + 1.0), set->count);
  Value order[16];
  memcpy(order, set->items, set->count * sizeof(Value));
  size_t mark = engine->stack.count;
  push_permutations(engine, set, order, 0);
  return value_set(engine, mark);
}

static bool may_be_cut(Engine *engine, const Node *measure) {
  Node *set = measure->args[0];
  int64_t window = engine->options.window;
  bool is_doubted = engine->is_careful && (set->is_infinite || engine->has_cut);
  // A sparse infinite set, such as the multiples of 100, has no member near the edge.
  if (is_doubted && measure->kind == EXPR_IS_FINITE_SET && (set->read_count || set->reads_many)) {
    const Object *members = node_set(engine, set);
    return !members->count || value_reaches(value_of(members), 0);
  }
  if (set->is_infinite)
    return window && value_reaches(node_run(engine, set), (window + 1) / 2);
  return is_doubted && set->reads_state && value_reaches(node_run(engine, set), window - 1);
}

// The size of a set, unless the window may have cut it short.
static int64_t true_size(Engine *engine, Node *node) {
  Node *set = node->args[0];
  if (may_be_cut(engine, node))
    engine_fail(engine, FAILURE_BEYOND_WINDOW, node->span,
                "cannot tell the size of a set that may be infinite; use a finite set here");
  return stream_size(engine, set);
}

static Value run_cardinality(Engine *engine, Node *node) {
  int64_t size = true_size(engine, node);
  if (size == LARGEST_INTEGER)
    engine_fail(engine, FAILURE_UNDEFINED, node->span,
                "the size of this set overflows: it must stay below 2^62; use smaller constants");
  if (!node->roams)
    engine_note(engine, size);
  return value_integer(size);
}

static Value run_is_finite(Engine *engine, Node *node) {
  Node *set = node_bare(node->args[0]);
  if (set->kind == EXPR_NAT || set->kind == EXPR_INT || set->kind == EXPR_STRINGS)
    return VALUE_FALSE;
  if (set->kind == EXPR_SEQ)
    return value_boolean(!set->args[0]->is_infinite && !node_members(engine, set->args[0]).count);
  if (set->is_infinite || !set->is_lazy || engine->has_cut)
    true_size(engine, node);
  return VALUE_TRUE;
}

Runner *sets_runner(ExprKind kind) {
  static Runner *const runners[EXPR_OPAQUE + 1] = {
      [EXPR_SET] = run_enumeration,
      [EXPR_RANGE] = run_range,
      [EXPR_NAT] = run_naturals,
      [EXPR_INT] = run_integers,
      [EXPR_STRINGS] = run_strings,
      [EXPR_IN] = run_in,
      [EXPR_SUBSETEQ] = run_subset_of,
      [EXPR_CAP] = run_intersection,
      [EXPR_SET_MINUS] = run_difference,
      [EXPR_CUP] = run_union,
      [EXPR_UNION] = run_big_union,
      [EXPR_FILTER] = run_comprehension,
      [EXPR_MAP] = run_comprehension,
      [EXPR_POWERSET] = run_powerset,
      [EXPR_FUNCTION_SET] = run_function_set,
      [EXPR_RECORD_SET] = run_field_choices,
      [EXPR_PRODUCT] = run_field_choices,
      [EXPR_SEQ] = run_sequences,
      [EXPR_PERMUTATIONS] = run_permutations,
      [EXPR_CARDINALITY] = run_cardinality,
      [EXPR_IS_FINITE_SET] = run_is_finite,
  };
  return runners[kind];
}
