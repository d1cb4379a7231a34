// The operators that list sets.
#include <math.h>

#include "base/random.h"
#include "eval/node.h"

static Value run_enumeration(Machine *machine, Node *node) {
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < node->count; i++)
    machine_push(machine, node_run(machine, node->args[i]));
  return value_set(machine, mark);
}

static Value listed_range(Machine *machine, const Node *node, int64_t low, int64_t high) {
  machine_admit(machine, node->span, (double)high - (double)low + 1, 1);
  return value_range(machine, low, high);
}

static Value run_range(Machine *machine, Node *node) {
  int64_t low = node_number(machine, node->args[0]);
  return listed_range(machine, node, low, node_number(machine, node->args[1]));
}

static _Noreturn void refuse_infinite(Machine *machine, const Node *node, const char *name) {
  machine_fail(machine, FAILURE_TOO_LARGE, node->span,
               "cannot list the infinite set `%s`; use a finite set here, or override it in the "
               ".cfg, as in `%s <- Finite%s`",
               name, name, name);
}

static int64_t window_for(Machine *machine, const Node *node, const char *name) {
  if (!machine->options.window)
    refuse_infinite(machine, node, name);
  return value_number(machine->window);
}

static Value run_naturals(Machine *machine, Node *node) {
  return listed_range(machine, node, 0, window_for(machine, node, "Nat"));
}

static Value run_integers(Machine *machine, Node *node) {
  int64_t window = window_for(machine, node, "Int");
  return listed_range(machine, node, -window, window);
}

static Value run_strings(Machine *machine, Node *node) {
  machine_fail(machine, FAILURE_TOO_LARGE, node->span,
               "cannot list the infinite set `STRING`; use a finite set of strings here");
}

static Value run_in(Machine *machine, Node *node) {
  Value member = node_run(machine, node->args[0]);
  Node *set = node->args[1];
  return value_boolean(set->is_lazy ? member_test(machine, set, member)
                                    : value_has(node_set(machine, set), member));
}

// A set to test many members against: listed once, unless it is lazy.
typedef struct {
  Node *node;
  const Object *listed;
} Sieve;

static inline bool passes(Machine *machine, Sieve *sieve, Value member) {
  if (sieve->node->is_lazy)
    return member_test(machine, sieve->node, member);
  if (!sieve->listed)
    sieve->listed = node_set(machine, sieve->node);
  return value_has(sieve->listed, member);
}

static Value run_subset_of(Machine *machine, Node *node) {
  Members members = node_members(machine, node->args[0]);
  Sieve sieve = {node->args[1], NULL};
  for (uint64_t i = 0; i < members.count; i++) {
    machine_tick(machine);
    if (!passes(machine, &sieve, members_at(&members, i)))
      return VALUE_FALSE;
  }
  return VALUE_TRUE;
}

static Value sift(Machine *machine, Node *listed, Node *tested, bool wanted) {
  const Object *set = node_set(machine, listed);
  Sieve sieve = {tested, NULL};
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < set->count; i++)
    if (passes(machine, &sieve, set->items[i]) == wanted)
      machine_push(machine, set->items[i]);
  return value_sorted_set(machine, mark);
}

static Value run_intersection(Machine *machine, Node *node) {
  Node *left = node->args[0], *right = node->args[1];
  bool lists_right = !right->is_infinite && left->is_lazy && (left->is_infinite || !right->is_lazy);
  return lists_right ? sift(machine, right, left, true) : sift(machine, left, right, true);
}

static Value run_difference(Machine *machine, Node *node) {
  return sift(machine, node->args[0], node->args[1], false);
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

static Value run_union(Machine *machine, Node *node) {
  const Object *left = node_set(machine, node->args[0]), *right = node_set(machine, node->args[1]);
  const Object *large = left->count < right->count ? right : left;
  const Object *small = large == left ? right : left;
  size_t mark = machine->stack.count, copied = 0;
  for (size_t i = 0; i < small->count; i++) {
    if (value_has(large, small->items[i]))
      continue;
    size_t at = lower_bound(large, copied, small->items[i]);
    machine_push_all(machine, large->items + copied, at - copied);
    machine_push(machine, small->items[i]);
    copied = at;
  }
  if (machine->stack.count == mark)
    return value_of(large);
  machine_push_all(machine, large->items + copied, large->count - copied);
  return value_sorted_set(machine, mark);
}

static Value run_big_union(Machine *machine, Node *node) {
  const Object *family = node_set(machine, node->args[0]);
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < family->count; i++) {
    if (!value_is(family->items[i], KIND_SET))
      node_mismatch(machine, node->args[0], value_of(family), "a set of sets");
    const Object *set = value_object(family->items[i]);
    machine_push_all(machine, set->items, set->count);
    if (machine->stack.count - mark > (size_t)2 * MAX_MEMBERS) { // drop the repeats so far
      set = value_object(value_set(machine, mark));
      machine_push_all(machine, set->items, set->count);
    }
  }
  return value_set(machine, mark);
}

// {x \in S : p} and {e : x \in S}
static Value run_comprehension(Machine *machine, Node *node) {
  Members members = node_members(machine, node->args[0]);
  size_t mark = machine->stack.count;
  Saved saved;
  machine_save(machine, &saved, node->slot);
  for (uint64_t i = 0; i < members.count; i++) {
    machine_tick(machine);
    Value member = *node->slot = members_at(&members, i);
    if (node->kind == EXPR_MAP)
      machine_push(machine, node_run(machine, node->args[1]));
    else if (node_test(machine, node->args[1]))
      machine_push(machine, member);
    if (machine->stack.count - mark > MAX_MEMBERS)
      machine_admit(machine, node->span, (double)(machine->stack.count - mark), 1);
  }
  machine_restore(machine, &saved);
  return node->kind == EXPR_MAP ? value_set(machine, mark) : value_sorted_set(machine, mark);
}

// Pushes, in order, the subsets that add `missing` members from position `from` on to `chosen`.
static void push_subsets(Machine *machine, const Object *set, Value *chosen, size_t count,
                         size_t from, size_t missing) {
  if (!missing) {
    size_t mark = machine->stack.count;
    machine_push_all(machine, chosen, count);
    machine_push(machine, value_sorted_set(machine, mark));
    return;
  }
  for (size_t i = from; i + missing <= set->count; i++) {
    chosen[count] = set->items[i];
    push_subsets(machine, set, chosen, count + 1, i + 1, missing - 1);
  }
}

static Value run_powerset(Machine *machine, Node *node) {
  const Object *set = node_set(machine, node->args[0]);
  machine_admit(machine, node->span, pow(2, set->count), set->count / 2);
  Value chosen[64] = {0};
  size_t mark = machine->stack.count;
  for (size_t size = 0; size <= set->count; size++)
    push_subsets(machine, set, chosen, 0, 0, size);
  return value_sorted_set(machine, mark);
}

// Replaces the sets on the stack from `mark` on, one for each key of `domain`, by all the functions
// that pick from them, in order.
static void expand_choices(Machine *machine, const Node *node, const Object *domain, size_t mark) {
  size_t width = domain->count;
  double total = 1;
  for (size_t i = 0; i < width; i++)
    total = fmin(total * value_object(machine->stack.items[mark + i])->count, 2.0 * MAX_MEMBERS);
  machine_admit(machine, node->span, total, width);
  for (size_t serial = 0; serial < (size_t)total; serial++) {
    size_t start = machine->stack.count, rest = serial;
    machine_push_all(machine, domain->items, width);
    for (size_t i = width; i-- > 0;) {
      const Object *choices = value_object(machine->stack.items[mark + i]);
      machine->stack.items[start + i] = choices->items[rest % choices->count];
      rest /= choices->count;
    }
    machine_push(machine, value_function(machine, domain, start));
  }
  Value *items = machine->stack.items + mark;
  memmove(items, items + width, (size_t)total * sizeof(Value));
  machine->stack.count -= width;
}

static void push_functions(Machine *machine, const Node *node, const Object *domain,
                           const Object *range) {
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < domain->count; i++)
    machine_push(machine, value_of(range));
  expand_choices(machine, node, domain, mark);
}

static Value run_function_set(Machine *machine, Node *node) {
  const Object *domain = node_set(machine, node->args[0]);
  size_t mark = machine->stack.count;
  push_functions(machine, node, domain, domain->count ? node_set(machine, node->args[1]) : domain);
  return value_sorted_set(machine, mark);
}

// Sets of records, and products.
static Value run_field_choices(Machine *machine, Node *node) {
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < node->count; i++)
    machine_push(machine, value_of(node_set(machine, node->args[i])));
  expand_choices(machine, node, node->fields, mark);
  return value_sorted_set(machine, mark);
}

static Value run_sequences(Machine *machine, Node *node) {
  const Object *items = node_set(machine, node->args[0]);
  int64_t longest = items->count ? window_for(machine, node, "Seq") : 0;
  machine_admit(machine, node->span, fmax(pow(items->count, (double)longest), (double)longest),
                (size_t)longest);
  size_t mark = machine->stack.count;
  for (int64_t length = 0; length <= longest; length++)
    push_functions(machine, node, value_object(value_range(machine, 1, length)), items);
  return value_sorted_set(machine, mark);
}

static void push_permutations(Machine *machine, const Object *set, Value *order, size_t fixed) {
  if (fixed == set->count) {
    size_t mark = machine->stack.count;
    machine_push_all(machine, order, fixed);
    machine_push(machine, value_function(machine, set, mark));
  }
  for (size_t i = fixed; i < set->count; i++) {
    Value first = order[fixed], other = order[i];
    order[i] = first, order[fixed] = other;
    push_permutations(machine, set, order, fixed + 1);
    order[i] = other, order[fixed] = first;
  }
}

static Value run_permutations(Machine *machine, Node *node) {
  const Object *set = node_set(machine, node->args[0]);
  machine_admit(machine, node->span, tgamma(set->count + 1.0), set->count);
  Value order[16];
  memcpy(order, set->items, set->count * sizeof(Value));
  size_t mark = machine->stack.count;
  push_permutations(machine, set, order, 0);
  return value_set(machine, mark);
}

// The size of a set, unless the window may have cut it short.
static uint64_t true_size(Machine *machine, Node *node) {
  Node *set = node->args[0];
  if (set->is_infinite && machine->options.window &&
      value_reaches(node_run(machine, set), (machine->options.window + 1) / 2))
    machine_fail(machine, FAILURE_BEYOND_WINDOW, node->span,
                 "cannot tell the size of a set that may be infinite; use a finite set here");
  return node_members(machine, set).count;
}

static Value run_cardinality(Machine *machine, Node *node) {
  uint64_t size = true_size(machine, node);
  if (size > (uint64_t)LARGEST_INTEGER)
    machine_admit(machine, node->span, (double)size, 1);
  return value_integer((int64_t)size);
}

static Value run_is_finite(Machine *machine, Node *node) {
  Node *set = node_bare(node->args[0]);
  if (set->kind == EXPR_NAT || set->kind == EXPR_INT || set->kind == EXPR_STRINGS)
    return VALUE_FALSE;
  if (set->kind == EXPR_SEQ)
    return value_boolean(!set->args[0]->is_infinite && !node_members(machine, set->args[0]).count);
  if (set->is_infinite || !set->is_lazy)
    true_size(machine, node);
  return VALUE_TRUE;
}

// Draws depend only on the seed and the set's size, so that evaluation stays a function.
static Random draws_for(const Machine *machine, const Object *set) {
  return (Random){hash_combine(machine->seed, set->count)};
}

static Value run_random_element(Machine *machine, Node *node) {
  const Object *set = node_set(machine, node->args[0]);
  if (!set->count)
    node_mismatch(machine, node->args[0], value_of(set), "a set with a member");
  Random random = draws_for(machine, set);
  return set->items[random_below(&random, set->count)];
}

static Value run_random_subset(Machine *machine, Node *node) {
  int64_t missing = node_number(machine, node->args[0]);
  const Object *set = node_set(machine, node->args[1]);
  Random random = draws_for(machine, set);
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < set->count; i++)
    if ((int64_t)random_below(&random, set->count - i) < missing) {
      machine_push(machine, set->items[i]);
      missing--;
    }
  return value_sorted_set(machine, mark);
}

static Value run_random_subsets(Machine *machine, Node *node) {
  int64_t count = node_number(machine, node->args[0]), size = node_number(machine, node->args[1]);
  const Object *set = node_set(machine, node->args[2]);
  machine_admit(machine, node->span, (double)count, set->count);
  Random random = draws_for(machine, set);
  size_t mark = machine->stack.count;
  for (int64_t drawn = 0; drawn < count; drawn++) {
    size_t start = machine->stack.count;
    for (size_t i = 0; i < set->count; i++)
      if ((int64_t)random_below(&random, set->count) < size)
        machine_push(machine, set->items[i]);
    machine_push(machine, value_sorted_set(machine, start));
  }
  return value_set(machine, mark);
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
      [EXPR_RANDOM_ELEMENT] = run_random_element,
      [EXPR_RANDOM_SUBSET] = run_random_subset,
      [EXPR_RANDOM_SUBSETS] = run_random_subsets,
  };
  return runners[kind];
}
