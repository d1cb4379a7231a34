// Membership without listing the set, and matching values against those of a trace.
#include "kernel/eval/node.h"

static bool all_in(Engine *engine, Node *set, const Object *container) {
  for (size_t i = 0; i < container->count; i++) {
    engine_tick(engine);
    if (!member_test(engine, set, container->items[i]))
      return false;
  }
  return true;
}

static bool has_domain(Value value, const Object *domain) {
  return value_is(value, KIND_FUNCTION) && value_object(value)->domain == domain;
}

static bool fields_in(Engine *engine, Node *set, Value member) {
  if (!has_domain(member, set->fields))
    return false;
  for (size_t i = 0; i < set->count; i++)
    if (!member_test(engine, set->args[i], value_object(member)->items[i]))
      return false;
  return true;
}

static bool in_filter(Engine *engine, Node *set, Value member) {
  if (!member_test(engine, set->args[0], member))
    return false;
  Saved saved;
  engine_save(engine, &saved, set->slot);
  *set->slot = member;
  bool holds = node_test(engine, set->args[1]);
  engine_restore(engine, &saved);
  return holds;
}

// Whether a member of `family` has `member`.
static bool in_some(Engine *engine, Node *family, Value member) {
  Node *bare = node_bare(family);
  bool found = false;
  if (bare->kind == EXPR_SET) {
    for (size_t i = 0; !found && i < bare->count; i++)
      found = member_test(engine, bare->args[i], member);
  } else if (bare->kind == EXPR_MAP) {
    Members members = node_members(engine, bare->args[0]);
    Saved saved;
    engine_save(engine, &saved, bare->slot);
    for (uint64_t i = 0; !found && i < members.count; i++) {
      engine_tick(engine);
      *bare->slot = members_at(&members, i);
      found = member_test(engine, bare->args[1], member);
    }
    engine_restore(engine, &saved);
  } else {
    const Object *sets = node_set(engine, family);
    for (size_t i = 0; !found && i < sets->count; i++) {
      if (!value_is(sets->items[i], KIND_SET))
        node_mismatch(engine, family, value_of(sets), "a set of sets");
      found = value_has(value_object(sets->items[i]), member);
    }
  }
  return found;
}

static bool in_application(Engine *engine, Node *set, Value member) {
  Value key = node_run(engine, set->args[2]);
  if (!member_test(engine, set->args[0], key))
    return value_has(node_set(engine, set), member); // fails, and says why
  Saved saved;
  engine_save(engine, &saved, set->slot);
  *set->slot = key;
  bool found = member_test(engine, set->args[1], member);
  engine_restore(engine, &saved);
  return found;
}

static bool is_listed(const Node *set) {
  ExprKind kind = set->kind == NODE_MEMO ? set->args[0]->kind : set->kind;
  return !set->is_lazy || kind == EXPR_SET || kind == EXPR_MAP;
}

bool member_test(Engine *engine, Node *set, Value member) {
  if (is_listed(set))
    return value_has(node_set(engine, set), member);
  Node **args = set->args;
  switch (set->kind) {
  case NODE_MEMO: return memo_contains(engine, set, member);
  case EXPR_NAT: return (member & 1) && value_number(member) >= 0;
  case EXPR_INT: return member & 1;
  case EXPR_STRINGS: return set->is_anything || value_is(member, KIND_STRING);
  case EXPR_RANGE:
    return (member & 1) && value_number(member) >= node_number(engine, args[0]) &&
           value_number(member) <= node_number(engine, args[1]);
  case EXPR_SEQ: return value_is_sequence(member) && all_in(engine, args[0], value_object(member));
  case EXPR_POWERSET:
    return value_is(member, KIND_SET) && all_in(engine, args[0], value_object(member));
  case EXPR_FUNCTION_SET:
    return value_is(member, KIND_FUNCTION) && has_domain(member, node_set(engine, args[0])) &&
           all_in(engine, args[1], value_object(member));
  case EXPR_RECORD_SET:
  case EXPR_PRODUCT: return fields_in(engine, set, member);
  case EXPR_CUP:
    return member_test(engine, args[0], member) || member_test(engine, args[1], member);
  case EXPR_CAP:
    return member_test(engine, args[0], member) && member_test(engine, args[1], member);
  case EXPR_SET_MINUS:
    return member_test(engine, args[0], member) && !member_test(engine, args[1], member);
  case EXPR_FILTER: return in_filter(engine, set, member);
  case EXPR_UNION: return in_some(engine, args[0], member);
  case NODE_APPLY_INLINE: return in_application(engine, set, member);
  default: return member_test(engine, control_branch(engine, set), member);
  }
}

// The window is wider than every number in the trace, so only a cut set reaches its edge.
static bool is_cut(const Engine *engine, const Object *set) {
  return value_reaches(value_of(set), engine->options.window - 1);
}

static bool sets_agree(Engine *engine, const Object *computed, const Object *expected) {
  if (!is_cut(engine, computed))
    return false;
  for (size_t i = 0; i < expected->count; i++) {
    bool found = value_has(computed, expected->items[i]);
    for (size_t j = 0; !found && j < computed->count; j++)
      found = member_agrees(engine, computed->items[j], expected->items[i]);
    if (!found)
      return false;
  }
  return true;
}

static bool functions_agree(Engine *engine, const Object *computed, const Object *expected) {
  if (computed->domain != expected->domain && !is_cut(engine, computed->domain))
    return false;
  for (size_t i = 0; i < expected->count; i++) {
    size_t at = value_find(computed->domain, expected->domain->items[i]);
    if (at < computed->count && !member_agrees(engine, computed->items[at], expected->items[i]))
      return false;
  }
  return true;
}

bool member_agrees(Engine *engine, Value computed, Value expected) {
  if (computed == expected)
    return true;
  engine_tick(engine);
  ValueKind kind = value_kind(computed);
  if (kind < KIND_SET || kind != value_kind(expected))
    return false;
  return kind == KIND_SET ? sets_agree(engine, value_object(computed), value_object(expected))
                          : functions_agree(engine, value_object(computed), value_object(expected));
}

// The keys that the trace lacks repeat its last value: any member will do for them.
static Value function_like(Engine *engine, Node *set, const Object *expected) {
  bool has_fields = set->kind != EXPR_FUNCTION_SET;
  const Object *domain = has_fields ? set->fields : node_set(engine, set->args[0]);
  if (domain != expected->domain && (!expected->count || !is_cut(engine, domain)))
    return NO_VALUE;
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < domain->count; i++) {
    size_t at = value_find(expected->domain, domain->items[i]);
    Value item = member_like(engine, set->args[has_fields ? i : 1],
                             expected->items[at < expected->count ? at : expected->count - 1]);
    if (!item) {
      engine->stack.count = mark;
      return NO_VALUE;
    }
    engine_push(engine, item);
  }
  return value_function(engine, domain, mark);
}

Value member_like(Engine *engine, Node *set, Value expected) {
  if (member_test(engine, set, expected))
    return expected;
  Node *bare = node_bare(set);
  if (is_listed(set)) {
    const Object *members = node_set(engine, set);
    for (size_t i = 0; i < members->count; i++)
      if (member_agrees(engine, members->items[i], expected))
        return members->items[i];
  } else if (bare->kind == EXPR_FILTER) {
    Value member = member_like(engine, bare->args[0], expected);
    return member && member_test(engine, set, member) ? member : NO_VALUE;
  } else if (bare->kind == EXPR_FUNCTION_SET || bare->kind == EXPR_RECORD_SET ||
             bare->kind == EXPR_PRODUCT) {
    if (value_is(expected, KIND_FUNCTION))
      return function_like(engine, bare, value_object(expected));
  }
  return NO_VALUE;
}
