// Taking a next-state relation apart into named actions.
#include "kernel/model/actions.h"

#include "kernel/model/bounded_copy.h"
#include "kernel/model/disjunct.h"
#include "kernel/model/rewrite.h"
#include "kernel/syntax/limits.h"

// The calls of one operator, or one disjunct without a name.
typedef struct {
  const Definition *definition; // or NULL
  DisjunctList disjuncts;
} Group;

typedef struct {
  Levels *levels;
  Arena *arena;
  VEC(Group *) groups;
  Table group_of, joins; // by definition
  size_t disjuncts;
} Collector;

static bool is_named_action(Collector *collector, const Expr *expr) {
  return expr->kind == EXPR_CALL && !expr->definition->is_local &&
         !expr->definition->is_recursive && levels_of(collector->levels, expr) == LEVEL_ACTION;
}

static bool is_bounded_exists(const Expr *expr) {
  return expr->kind == EXPR_EXISTS && expr->args[0];
}

static bool joins_actions(Collector *collector, const Definition *definition);

// Whether \/ and \E lead from here to a named action. Before the first of them, a call is only
// another name for the operator that it calls.
static bool leads_to_action(Collector *collector, const Expr *expr, bool is_joined) {
  if (expr->kind == EXPR_LET)
    return leads_to_action(collector, expr->args[0], is_joined);
  if (is_bounded_exists(expr))
    return leads_to_action(collector, expr->args[1], true);
  for (size_t i = 0; expr->kind == EXPR_OR && i < expr->count; i++)
    if (leads_to_action(collector, expr->args[i], true))
      return true;
  return is_named_action(collector, expr) &&
         (is_joined || joins_actions(collector, expr->definition));
}

static bool joins_actions(Collector *collector, const Definition *definition) {
  uint64_t joins;
  if (!table_get(&collector->joins, (uintptr_t)definition, &joins)) {
    const char *own_name = strrchr(definition->name, '!');
    joins = strcmp(own_name ? own_name + 1 : definition->name, "Next") == 0 ||
            leads_to_action(collector, definition->body, false);
    table_set(&collector->joins, (uintptr_t)definition, joins);
  }
  return joins;
}

static void add_disjunct(Collector *collector, const Definition *definition, Disjunct disjunct) {
  if (++collector->disjuncts > LIMIT_DISJUNCTS)
    reader_refuse(collector->levels->reader, disjunct.expr->span, "the next-state relation",
                  LIMIT_DISJUNCTS, "disjuncts");
  Group *group = definition ? table_get_pointer(&collector->group_of, definition) : NULL;
  if (!group) {
    group = NEW(collector->arena, Group);
    group->definition = definition;
    vec_push(collector->arena, &collector->groups, group);
    if (definition)
      table_set_pointer(&collector->group_of, definition, group);
  }
  vec_push(collector->arena, &group->disjuncts, disjunct);
}

static bool is_plain_let(const Expr *expr) {
  for (size_t i = 0; expr->kind == EXPR_LET && i < expr->definitions->count; i++)
    if (expr->definitions->items[i]->is_recursive)
      return false;
  return expr->kind == EXPR_LET;
}

static void collect(Collector *collector, const Enclosing *enclosing, const Expr *expr) {
  Arena *arena = collector->arena;
  reader_step(collector->levels->reader, expr->span);
  if (expr->kind == EXPR_OR) {
    for (size_t i = 0; i < expr->count; i++)
      collect(collector, enclosing, expr->args[i]);
  } else if (is_bounded_exists(expr)) {
    Enclosing inner = {enclosing, expr->binder, expr->args[0]};
    collect(collector, arena_copy(arena, &inner, sizeof inner), expr->args[1]);
  } else if (is_plain_let(expr) && leads_to_action(collector, expr, true)) {
    // A copy of the body alone has the LET's definitions unfolded.
    collect(collector, enclosing, bounded_copy(collector->levels->reader, expr->args[0]));
  } else if (!is_named_action(collector, expr)) {
    add_disjunct(collector, NULL, (Disjunct){enclosing, expr});
  } else if (joins_actions(collector, expr->definition)) {
    collect(collector, enclosing,
            bounded_copy(collector->levels->reader, expr_unfold(arena, expr)));
  } else {
    add_disjunct(collector, expr->definition, (Disjunct){enclosing, expr});
  }
}

static const char *claim(Table *taken, const char *name) {
  const char *unique = name;
  for (size_t copy = 2; table_get_name(taken, unique); copy++)
    unique = arena_printf(taken->arena, "%s_%zu", name, copy);
  table_set_name(taken, unique, unique);
  return unique;
}

static const char **name_groups(const Collector *collector, const Table *spellings) {
  Table taken = {.arena = collector->arena};
  const char **names = NEW_ARRAY(collector->arena, const char *, collector->groups.count);
  for (size_t i = 0; i < collector->groups.count; i++) {
    const Definition *definition = collector->groups.items[i]->definition;
    const char *spelling = definition ? table_get_pointer(spellings, definition) : NULL;
    if (definition)
      names[i] = claim(&taken, spelling ? spelling : definition->name);
  }
  for (size_t i = 0, unnamed = 0; i < collector->groups.count; i++)
    if (!names[i])
      names[i] = claim(&taken, arena_printf(collector->arena, "Next_%zu", ++unnamed));
  return names;
}

void actions_collect(Levels *levels, const Table *spellings, const Expr *next, System *system) {
  Arena *arena = levels->reader->arena;
  Collector collector = {
      .levels = levels, .arena = arena, .group_of = {.arena = arena}, .joins = {.arena = arena}};
  collect(&collector, NULL, next);
  const char **names = name_groups(&collector, spellings);
  for (size_t i = 0; i < collector.groups.count; i++) {
    const Group *group = collector.groups.items[i];
    vec_push(arena, &system->actions,
             group->definition ? disjunct_merge_calls(levels, names[i], &group->disjuncts)
                               : disjunct_as_action(arena, names[i], group->disjuncts.items));
  }
}
