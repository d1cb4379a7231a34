// Subexpression names, such as `Inv!2`, `Op(a)!lbl(b)` and `Thm!:`. The part that is named is
// resolved afresh, with the selectors' arguments for the names bound around it.
#include "kernel/model/resolver.h"

typedef struct {
  Resolver *resolver;
  const Meanings *caller; // where the selectors' arguments are resolved
  const Node *path;
} Selection;

static const Expr *select_in(const Selection *selection, const Meanings *names, const Node *node,
                             size_t at);

static bool is_binding(const Node *node) {
  return node->kind == NODE_BINDING || node->kind == NODE_FILTER || node->kind == NODE_MAP ||
         node->kind == NODE_FUNCTION;
}

static _Noreturn void fail_to_select(const Selection *selection, size_t at) {
  const Node *selector = selection->path->parts.items[at];
  resolver_fail(selection->resolver, selector->span,
                "`!%s` names no part of the expression before it",
                *selector->text ? selector->text : "(...)");
}

static const Node *regroup(Arena *arena, const Node *node, NodeKind kind, size_t first,
                           size_t count) {
  Node *group = arena_copy(arena, node, sizeof *node);
  group->kind = kind;
  group->parts = (NodeList){node->parts.items + first, count, count};
  return group;
}

// OTHER -> e, as an arm whose guard is TRUE.
static const Node *other_arm(Arena *arena, const Node *choice) {
  Node guard = {.kind = NODE_NAME, .span = choice->span, .text = "TRUE"};
  Node arm = {.kind = NODE_TUPLE, .span = choice->span};
  vec_push(arena, &arm.parts, arena_copy(arena, &guard, sizeof guard));
  vec_push(arena, &arm.parts, vec_last(&choice->parts));
  return arena_copy(arena, &arm, sizeof arm);
}

// The parts that positions count. `a /\ b /\ c` has two, and a CASE has its arms.
static NodeList operands(Arena *arena, const Node *node) {
  NodeList list = {0};
  size_t count = node->parts.count;
  bool is_record = node->kind == NODE_RECORD || node->kind == NODE_RECORD_SET;
  if (count > 2 && (node_is_named(node, "/\\") || node_is_named(node, "\\/"))) {
    vec_push(arena, &list, regroup(arena, node, NODE_NAME, 0, count - 1));
    vec_push(arena, &list, vec_last(&node->parts));
  } else if (is_record || node->kind == NODE_CASE) {
    for (size_t i = 0; i + 1 < count; i += 2)
      vec_push(arena, &list,
               is_record ? node->parts.items[i + 1] : regroup(arena, node, NODE_TUPLE, i, 2));
    if (count % 2)
      vec_push(arena, &list, other_arm(arena, node));
  } else if (is_binding(node)) {
    for (size_t i = 0; i + 1 < count && node->parts.items[i]->detail; i++)
      vec_push(arena, &list, node->parts.items[i]->detail);
  } else if (node->kind == NODE_WEAK_FAIR || node->kind == NODE_STRONG_FAIR) {
    vec_push(arena, &list, node->parts.items[1]);
    vec_push(arena, &list, node->parts.items[0]);
  } else if (node->kind == NODE_PATH) {
    list = vec_last(&node->parts)->parts;
  } else {
    list = node->kind == NODE_EXCEPT ? regroup(arena, node, NODE_EXCEPT, 0, 1)->parts : node->parts;
  }
  return list;
}

// Counts from 1; 0 if the selector is no position.
static size_t position_of(const Node *selector, size_t count) {
  int64_t number;
  if (selector->kind == NODE_NUMBER)
    return node_number_value(selector->text, &number) ? (size_t)number : 0;
  return node_is_named(selector, "<<") ? 1 : node_is_named(selector, ">>") && count == 2 ? 2 : 0;
}

static const Expr *select_with_arguments(const Selection *selection, const Meanings *names,
                                         const NodeList *parameters, const Node *body, size_t at) {
  Meanings *inner = meanings_new(selection->resolver->arena, names);
  resolve_bind_arguments(selection->resolver, selection->caller, selection->path->parts.items[at],
                         inner, parameters);
  return select_in(selection, inner, body, at + 1);
}

static const Expr *select_body(const Selection *selection, const Meanings *names, const Node *node,
                               size_t at) {
  NodeList bound = {0};
  for (size_t i = 0; i + 1 < node->parts.count; i++)
    vec_append(selection->resolver->arena, &bound, &node->parts.items[i]->parts);
  return select_with_arguments(selection, names, &bound, vec_last(&node->parts), at);
}

// Collects the LETs on the way to the label, innermost first. Labels inside others do not count.
static const Node *find_label(Resolver *resolver, const Node *node, const char *label,
                              NodeList *lets) {
  reader_step(&resolver->reader, node->span);
  if (node->kind == NODE_LABEL)
    return strcmp(node->text, label) == 0 ? node : NULL;
  const Node *found = node->detail ? find_label(resolver, node->detail, label, lets) : NULL;
  for (size_t i = node->kind == NODE_LET ? node->parts.count - 1 : 0;
       !found && i < node->parts.count; i++)
    found = find_label(resolver, node->parts.items[i], label, lets);
  if (found && node->kind == NODE_LET)
    vec_push(resolver->arena, lets, node);
  return found;
}

static const Expr *select_label(const Selection *selection, const Meanings *names, const Node *node,
                                size_t at) {
  Resolver *resolver = selection->resolver;
  const Node *selector = selection->path->parts.items[at];
  NodeList lets = {0};
  const Node *label = find_label(resolver, node, selector->text, &lets);
  if (!label)
    fail_to_select(selection, at);
  Meanings *inner = meanings_new(resolver->arena, names);
  resolve_bind_arguments(resolver, selection->caller, selector, inner, &label->parts);
  const Expr *result = NULL, **hole = &result;
  for (size_t i = lets.count; i--;) {
    inner = meanings_new(resolver->arena, inner);
    Expr *let = resolve_let_definitions(resolver, inner, lets.items[i]);
    *hole = let;
    hole = &let->args[0];
  }
  *hole = select_in(selection, inner, label->detail, at + 1);
  return result;
}

// A LET's one operand is its body, and its definitions are selected by name.
static const Expr *select_in_let(const Selection *selection, const Meanings *names,
                                 const Node *node, size_t at) {
  Resolver *resolver = selection->resolver;
  const Node *selector = selection->path->parts.items[at];
  Meanings *inner = meanings_new(resolver->arena, names);
  Expr *let = resolve_let_definitions(resolver, inner, node);
  const NameEntry *entry = meanings_own(inner, selector->text);
  if (position_of(selector, 1) == 1)
    let->args[0] = select_in(selection, inner, vec_last(&node->parts), at + 1);
  else if (entry)
    let->args[0] =
        resolve_subexpression(resolver, selection->caller, entry->meaning, selection->path, at);
  else
    return select_label(selection, names, node, at);
  return let;
}

static const Expr *select_in(const Selection *selection, const Meanings *names, const Node *node,
                             size_t at) {
  if (at == selection->path->parts.count)
    return resolve_expression(selection->resolver, names, node);
  const Node *selector = selection->path->parts.items[at];
  if (node_is_named(selector, ":"))
    return select_in(selection, names, node, at + 1);
  if (node->kind == NODE_LET)
    return select_in_let(selection, names, node, at);
  if (selector->kind == NODE_NAME && is_identifier(selector->text))
    return select_label(selection, names, node, at);
  if (node->kind == NODE_LABEL)
    return select_in(selection, names, node->detail, at);
  if (node_is_named(selector, "") && is_binding(node))
    return select_body(selection, names, node, at);
  if (node_is_named(selector, "") && node->kind == NODE_LAMBDA)
    return select_with_arguments(selection, names, &node->parts, node->detail, at);
  NodeList parts = operands(selection->resolver->arena, node);
  size_t position = position_of(selector, parts.count);
  if (!position || position > parts.count || node->kind == NODE_LAMBDA)
    fail_to_select(selection, at);
  return select_in(selection, names, parts.items[position - 1], at + 1);
}

const Expr *resolve_subexpression(Resolver *resolver, const Meanings *names, const Meaning *meaning,
                                  const Node *path, size_t at) {
  if (meaning->kind != MEANING_DEFINITION || !meaning->node)
    resolver_fail(resolver, path->parts.items[at]->span,
                  "`%s` is neither an instance nor a finished definition, so `!` cannot follow it",
                  path->parts.items[at]->text);
  if (meaning->node->detail->kind == NODE_SEQUENT)
    return resolve_expression(resolver, names, meaning->node->detail);
  Selection selection = {resolver, names, path};
  return select_with_arguments(&selection, meaning->names, &meaning->node->parts,
                               meaning->node->detail, at);
}
