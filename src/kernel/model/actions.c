// Taking a next-state relation apart into named actions.
#include "kernel/model/actions.h"

#include "kernel/model/bounded_copy.h"
#include "kernel/model/disjunct.h"
#include "kernel/model/inspect.h"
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
  Table group_of, joins, conjoins; // by definition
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

static bool is_conjoined(Collector *collector, const Expr *expr);

// The conjunct that joins actions, as in `(A \/ B) /\ history' = ...`; else the count.
static size_t joining_conjunct(Collector *collector, const Expr *conjunction) {
  size_t at = 0;
  while (at < conjunction->count && !leads_to_action(collector, conjunction->args[at], false) &&
         !is_conjoined(collector, conjunction->args[at]))
    at++;
  return at;
}

// Whether \E, LET and calls lead from here to such a conjunction.
static bool is_conjoined(Collector *collector, const Expr *expr) {
  if (expr->kind == EXPR_AND)
    return joining_conjunct(collector, expr) < expr->count;
  if (is_plain_let(expr) || is_bounded_exists(expr))
    return is_conjoined(collector, expr->args[expr->count - 1]);
  if (!is_named_action(collector, expr))
    return false;
  uint64_t conjoins;
  if (!table_get(&collector->conjoins, (uintptr_t)expr->definition, &conjoins)) {
    conjoins = is_conjoined(collector, expr->definition->body);
    table_set(&collector->conjoins, (uintptr_t)expr->definition, conjoins);
  }
  return conjoins;
}

static Disjunct enter_conjunction(Collector *collector, Disjunct at) {
  Arena *arena = collector->arena;
  const Expr *conjunction = at.expr;
  size_t joining = joining_conjunct(collector, conjunction);
  for (size_t i = 0; i < joining; i++)
    at.before = disjunct_conjoin(arena, at.before, conjunction->args[i]);
  for (size_t i = conjunction->count; --i > joining;)
    at.after = disjunct_conjoin(arena, conjunction->args[i], at.after);
  at.expr = conjunction->args[joining];
  return at;
}

// An Assert before the bound is reached even where its set is empty, so it must stay outside.
static bool may_enter_exists(Collector *collector, Disjunct at) {
  return is_bounded_exists(at.expr) &&
         levels_of(collector->levels, at.expr->args[0]) <= LEVEL_STATE &&
         !(at.before && expr_find_kind(at.before, EXPR_ASSERT));
}

// A bound is now evaluated before the conjuncts that guarded it, so it repeats them.
static Disjunct enter_exists(Collector *collector, Disjunct at) {
  Arena *arena = collector->arena;
  const Expr *set = at.expr->args[0], *guard = NULL;
  ExprList earlier = {0};
  if (at.before && levels_of(collector->levels, set) > LEVEL_CONSTANT)
    expr_conjuncts(arena, at.before, &earlier);
  for (size_t i = 0; i < earlier.count; i++)
    if (levels_of(collector->levels, earlier.items[i]) <= LEVEL_STATE)
      guard = disjunct_conjoin(arena, guard, earlier.items[i]);
  Enclosing inner = {at.enclosing, at.expr->binder,
                     guard ? expr_if(arena, guard, set, expr_nullary(arena, EXPR_SET)) : set};
  at.enclosing = arena_copy(arena, &inner, sizeof inner);
  at.expr = at.expr->args[1];
  return at;
}

// A conjunction is entered only while no \/ has been: below one, it is an action of its own.
static void collect(Collector *collector, Disjunct at, bool is_whole) {
  Reader *reader = collector->levels->reader;
  const Expr *expr = at.expr;
  reader_step(reader, expr->span);
  bool has_conjuncts = is_whole && is_conjoined(collector, expr);
  if (expr->kind == EXPR_OR) {
    for (size_t i = 0; i < expr->count; i++)
      collect(collector, (Disjunct){at.enclosing, expr->args[i], at.before, at.after}, false);
  } else if (expr->kind == EXPR_AND && has_conjuncts) {
    collect(collector, enter_conjunction(collector, at), true);
  } else if (may_enter_exists(collector, at)) {
    collect(collector, enter_exists(collector, at), is_whole);
  } else if (is_plain_let(expr) && (has_conjuncts || leads_to_action(collector, expr, true))) {
    at.expr = bounded_copy(reader, expr->args[0]); // which unfolds the LET's definitions
    collect(collector, at, is_whole);
  } else if (!is_named_action(collector, expr)) {
    add_disjunct(collector, NULL, at);
  } else if (joins_actions(collector, expr->definition) || (has_conjuncts && !at.enclosing)) {
    at.expr = bounded_copy(reader, expr_unfold(collector->arena, expr));
    collect(collector, at, is_whole);
  } else {
    add_disjunct(collector, expr->definition, at);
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

static const Expr *as_written(Arena *arena, const Group *group) {
  bool computes_argument = false;
  ExprList calls = {0};
  for (size_t i = 0; group->definition && i < group->disjuncts.count; i++) {
    const Expr *call = group->disjuncts.items[i].expr;
    for (size_t a = 0; a < call->count; a++)
      computes_argument |= call->args[a]->count || call->args[a]->kind == EXPR_CALL;
    vec_push(arena, &calls, disjunct_as_formula(arena, &group->disjuncts.items[i]));
  }
  return computes_argument ? expr_junction(arena, EXPR_OR, &calls) : NULL;
}

void actions_collect_as_written(Levels *levels, const Table *spellings, const Expr *next,
                                System *system, Table *written) {
  Arena *arena = levels->reader->arena;
  Collector collector = {.levels = levels,
                         .arena = arena,
                         .group_of = {.arena = arena},
                         .joins = {.arena = arena},
                         .conjoins = {.arena = arena}};
  collect(&collector, (Disjunct){.expr = next}, true);
  const char **names = name_groups(&collector, spellings);
  for (size_t i = 0; i < collector.groups.count; i++) {
    const Group *group = collector.groups.items[i];
    vec_push(arena, &system->actions,
             group->definition ? disjunct_merge_calls(levels, names[i], &group->disjuncts)
                               : disjunct_as_action(arena, names[i], group->disjuncts.items));
    const Expr *step = written ? as_written(arena, group) : NULL;
    if (step)
      table_set_pointer(written, vec_last(&system->actions).name, step);
  }
}

void actions_collect(Levels *levels, const Table *spellings, const Expr *next, System *system) {
  actions_collect_as_written(levels, spellings, next, system, NULL);
}
