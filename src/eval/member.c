// Membership without listing the set, and matching values against those of a trace.
#include "eval/node.h"

static bool all_in(Machine *machine, Node *set, const Object *container) {
  for (size_t i = 0; i < container->count; i++) {
    machine_tick(machine);
    if (!member_test(machine, set, container->items[i]))
      return false;
  }
  return true;
}

static bool has_domain(Value value, const Object *domain) {
  return value_is(value, KIND_FUNCTION) && value_object(value)->domain == domain;
}

static bool fields_in(Machine *machine, Node *set, Value member) {
  if (!has_domain(member, set->fields))
    return false;
  for (size_t i = 0; i < set->count; i++)
    if (!member_test(machine, set->args[i], value_object(member)->items[i]))
      return false;
  return true;
}

static bool in_filter(Machine *machine, Node *set, Value member) {
  if (!member_test(machine, set->args[0], member))
    return false;
  Saved saved;
  machine_save(machine, &saved, set->slot);
  *set->slot = member;
  bool holds = node_test(machine, set->args[1]);
  machine_restore(machine, &saved);
  return holds;
}

// Whether a member of `family` has `member`.
static bool in_some(Machine *machine, Node *family, Value member) {
  Node *bare = node_bare(family);
  bool found = false;
  if (bare->kind == EXPR_SET) {
    for (size_t i = 0; !found && i < bare->count; i++)
      found = member_test(machine, bare->args[i], member);
  } else if (bare->kind == EXPR_MAP) {
    Members members = node_members(machine, bare->args[0]);
    Saved saved;
    machine_save(machine, &saved, bare->slot);
    for (uint64_t i = 0; !found && i < members.count; i++) {
      machine_tick(machine);
      *bare->slot = members_at(&members, i);
      found = member_test(machine, bare->args[1], member);
    }
    machine_restore(machine, &saved);
  } else {
    const Object *sets = node_set(machine, family);
    for (size_t i = 0; !found && i < sets->count; i++) {
      if (!value_is(sets->items[i], KIND_SET))
        node_mismatch(machine, family, value_of(sets), "a set of sets");
      found = value_has(value_object(sets->items[i]), member);
    }
  }
  return found;
}

static bool in_application(Machine *machine, Node *set, Value member) {
  Value key = node_run(machine, set->args[2]);
  if (!member_test(machine, set->args[0], key))
    return value_has(node_set(machine, set), member); // fails, and says why
  Saved saved;
  machine_save(machine, &saved, set->slot);
  *set->slot = key;
  bool found = member_test(machine, set->args[1], member);
  machine_restore(machine, &saved);
  return found;
}

static bool is_listed(const Node *set) {
  ExprKind kind = set->kind == NODE_MEMO ? set->args[0]->kind : set->kind;
  return !set->is_lazy || kind == EXPR_SET || kind == EXPR_MAP;
}

bool member_test(Machine *machine, Node *set, Value member) {
  if (is_listed(set))
    return value_has(node_set(machine, set), member);
  Node **args = set->args;
  switch (set->kind) {
  case NODE_MEMO: return memo_contains(machine, set, member);
  case EXPR_NAT: return (member & 1) && value_number(member) >= 0;
  case EXPR_INT: return member & 1;
  case EXPR_STRINGS: return value_is(member, KIND_STRING);
  case EXPR_RANGE:
    return (member & 1) && value_number(member) >= node_number(machine, args[0]) &&
           value_number(member) <= node_number(machine, args[1]);
  case EXPR_SEQ: return value_is_sequence(member) && all_in(machine, args[0], value_object(member));
  case EXPR_POWERSET:
    return value_is(member, KIND_SET) && all_in(machine, args[0], value_object(member));
  case EXPR_FUNCTION_SET:
    return value_is(member, KIND_FUNCTION) && has_domain(member, node_set(machine, args[0])) &&
           all_in(machine, args[1], value_object(member));
  case EXPR_RECORD_SET:
  case EXPR_PRODUCT: return fields_in(machine, set, member);
  case EXPR_CUP:
    return member_test(machine, args[0], member) || member_test(machine, args[1], member);
  case EXPR_CAP:
    return member_test(machine, args[0], member) && member_test(machine, args[1], member);
  case EXPR_SET_MINUS:
    return member_test(machine, args[0], member) && !member_test(machine, args[1], member);
  case EXPR_FILTER: return in_filter(machine, set, member);
  case EXPR_UNION: return in_some(machine, args[0], member);
  case NODE_APPLY_INLINE: return in_application(machine, set, member);
  default: return member_test(machine, control_branch(machine, set), member);
  }
}

// The window is wider than every number in the trace, so only a cut set reaches its edge.
static bool is_cut(const Machine *machine, const Object *set) {
  return value_reaches(value_of(set), machine->options.window - 1);
}

static bool sets_agree(Machine *machine, const Object *computed, const Object *expected) {
  if (!is_cut(machine, computed))
    return false;
  for (size_t i = 0; i < expected->count; i++) {
    bool found = value_has(computed, expected->items[i]);
    for (size_t j = 0; !found && j < computed->count; j++)
      found = member_agrees(machine, computed->items[j], expected->items[i]);
    if (!found)
      return false;
  }
  return true;
}

static bool functions_agree(Machine *machine, const Object *computed, const Object *expected) {
  if (computed->domain != expected->domain && !is_cut(machine, computed->domain))
    return false;
  for (size_t i = 0; i < expected->count; i++) {
    size_t at = value_find(computed->domain, expected->domain->items[i]);
    if (at < computed->count && !member_agrees(machine, computed->items[at], expected->items[i]))
      return false;
  }
  return true;
}

bool member_agrees(Machine *machine, Value computed, Value expected) {
  if (computed == expected)
    return true;
  machine_tick(machine);
  ValueKind kind = value_kind(computed);
  if (kind < KIND_SET || kind != value_kind(expected))
    return false;
  return kind == KIND_SET
             ? sets_agree(machine, value_object(computed), value_object(expected))
             : functions_agree(machine, value_object(computed), value_object(expected));
}

// The keys that the trace lacks repeat its last value: any member will do for them.
static Value function_like(Machine *machine, Node *set, const Object *expected) {
  bool has_fields = set->kind != EXPR_FUNCTION_SET;
  const Object *domain = has_fields ? set->fields : node_set(machine, set->args[0]);
  if (domain != expected->domain && (!expected->count || !is_cut(machine, domain)))
    return NO_VALUE;
  size_t mark = machine->stack.count;
  for (size_t i = 0; i < domain->count; i++) {
    size_t at = value_find(expected->domain, domain->items[i]);
    Value item = member_like(machine, set->args[has_fields ? i : 1],
                             expected->items[at < expected->count ? at : expected->count - 1]);
    if (!item) {
      machine->stack.count = mark;
      return NO_VALUE;
    }
    machine_push(machine, item);
  }
  return value_function(machine, domain, mark);
}

Value member_like(Machine *machine, Node *set, Value expected) {
  if (member_test(machine, set, expected))
    return expected;
  Node *bare = node_bare(set);
  if (is_listed(set)) {
    const Object *members = node_set(machine, set);
    for (size_t i = 0; i < members->count; i++)
      if (member_agrees(machine, members->items[i], expected))
        return members->items[i];
  } else if (bare->kind == EXPR_FILTER) {
    Value member = member_like(machine, bare->args[0], expected);
    return member && member_test(machine, set, member) ? member : NO_VALUE;
  } else if (bare->kind == EXPR_FUNCTION_SET || bare->kind == EXPR_RECORD_SET ||
             bare->kind == EXPR_PRODUCT) {
    if (value_is(expected, KIND_FUNCTION))
      return function_like(machine, bare, value_object(expected));
  }
  return NO_VALUE;
}
