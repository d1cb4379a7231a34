// The levels of expressions, cycles of calls, and the limit on depth.
#include "kernel/model/levels.h"

#include "kernel/syntax/limits.h"

// An operator parameter, or a definition that is still being looked at, may prime its argument.
typedef enum {
  UNPRIMED,
  MAYBE_PRIMED,
  PRIMED
} Priming;

enum {
  USED_UNDER_ENABLED = 1,
  USED_ELSEWHERE = 2
};

typedef struct {
  Level level;
  size_t height; // with definitions unfolded
} Measure;

struct DefinitionFacts {
  const Definition *definition;
  Measure measure;
  size_t order, lowest; // when it was first met, and the earliest open definition that it reaches
  bool is_open, calls_itself;
  bool lacks_level; // a local one whose body is still being measured
  Priming seen;     // the most that a local definition has been looked at with
};

static Measure measure(Levels *levels, const Expr *expr, Priming priming);

Levels levels_new(Reader *reader) {
  return (Levels){.reader = reader,
                  .facts = {.arena = reader->arena},
                  .primed = {.arena = reader->arena},
                  .uses = {.arena = reader->arena}};
}

static Priming priming_of(const Levels *levels, const Binder *binder) {
  uint64_t priming;
  return table_get(&levels->primed, (uintptr_t)binder, &priming) ? (Priming)priming : UNPRIMED;
}

static Priming stronger(Priming left, Priming right) {
  return left > right ? left : right;
}

bool levels_may_prime(const Levels *levels, const Binder *parameter) {
  return priming_of(levels, parameter) != UNPRIMED;
}

static Measure combine(Measure left, Measure right) {
  return (Measure){left.level > right.level ? left.level : right.level,
                   left.height > right.height ? left.height : right.height};
}

// The open definitions from `first` on call each other, and so share a level.
static void close_cycle(Levels *levels, DefinitionFacts *first) {
  bool is_recursive = first->calls_itself || vec_last(&levels->open) != first;
  DefinitionFacts *member;
  do {
    member = levels->open.items[--levels->open.count];
    member->is_open = false;
    member->measure = first->measure;
    if (member->definition->is_recursive != is_recursive)
      ((Definition *)member->definition)->is_recursive = is_recursive;
  } while (member != first);
}

static Measure measure_body(Levels *levels, const Definition *definition) {
  bool was_under_enabled = levels->is_under_enabled;
  levels->is_under_enabled &= definition->is_local;
  Measure result = measure(levels, definition->body, UNPRIMED);
  for (size_t i = 0; i < definition->params.count; i++) {
    Binder *param = (Binder *)definition->params.items[i];
    uint64_t uses = 0;
    table_get(&levels->uses, (uintptr_t)param, &uses);
    bool is_under_enabled = uses == USED_UNDER_ENABLED && !levels->is_under_enabled;
    if (param->is_under_enabled != is_under_enabled) // other threads may read a settled one
      param->is_under_enabled = is_under_enabled;
  }
  levels->is_under_enabled = was_under_enabled;
  return result;
}

// ENABLED makes a state predicate of an action, and primes none of it.
static Measure measure_enabled(Levels *levels, const Expr *action, Priming priming) {
  bool was_under_enabled = levels->is_under_enabled;
  levels->is_under_enabled = true;
  Measure result = measure(levels, action, priming == PRIMED ? MAYBE_PRIMED : priming);
  levels->is_under_enabled = was_under_enabled;
  return (Measure){LEVEL_STATE, result.height};
}

static void measure_global(Levels *levels, DefinitionFacts *facts) {
  const Definition *definition = facts->definition;
  DefinitionFacts *caller = levels->current;
  facts->order = facts->lowest = ++levels->started;
  facts->is_open = true;
  vec_push(levels->reader->arena, &levels->open, facts);
  levels->current = facts;
  facts->measure = measure_body(levels, definition);
  levels->current = caller;
  if (facts->lowest == facts->order)
    close_cycle(levels, facts);
}

// A local definition counts as a part of the global one that holds it.
static Measure measure_definition(Levels *levels, const Definition *definition, Priming priming) {
  DefinitionFacts *facts = table_get_pointer(&levels->facts, definition);
  if (!facts) {
    facts = NEW(levels->reader->arena, DefinitionFacts);
    facts->definition = definition;
    table_set_pointer(&levels->facts, definition, facts);
    facts->lacks_level = definition->is_local;
    if (definition->is_local)
      facts->measure = measure_body(levels, definition);
    else
      measure_global(levels, facts);
  } else if (facts->lacks_level) { // the others on this cycle will keep what they learn of it now
    facts->measure.level = expr_level(definition->body);
  }
  facts->lacks_level = false;
  if (definition->is_local && priming > facts->seen) {
    facts->seen = priming;
    measure(levels, definition->body, priming);
  }
  if (facts->is_open && levels->current) {
    facts->calls_itself |= facts == levels->current;
    if (facts->lowest < levels->current->lowest)
      levels->current->lowest = facts->lowest;
  }
  return facts->measure;
}

static Measure measure_primed(Levels *levels, const Expr *expr) {
  Measure result = measure(levels, expr, PRIMED);
  if (result.level >= LEVEL_ACTION)
    reader_fail(levels->reader, expr->span,
                "this expression is primed, but it has a prime or a temporal operator of its own");
  return result;
}

static Measure measure_call(Levels *levels, const Expr *call, Priming priming) {
  const Definition *definition = call->definition;
  Measure body = measure_definition(levels, definition, priming), arguments = {0};
  const DefinitionFacts *facts = table_get_pointer(&levels->facts, definition);
  if (facts->is_open || definition->is_recursive)
    priming = stronger(priming, MAYBE_PRIMED);
  for (size_t i = 0; i < call->count; i++) {
    const Expr *argument = call->args[i];
    Priming own = priming_of(levels, definition->params.items[i]);
    // A local definition's parameters also record how its other calls were primed.
    bool is_certain = own == PRIMED && !definition->is_local && argument->kind != EXPR_LAMBDA;
    Priming inner = stronger(priming, own == UNPRIMED ? UNPRIMED : MAYBE_PRIMED);
    if (definition->params.items[i]->is_under_enabled)
      arguments = combine(arguments, measure_enabled(levels, argument, inner));
    else
      arguments = combine(arguments, is_certain ? measure_primed(levels, argument)
                                                : measure(levels, argument, inner));
  }
  return (Measure){combine(body, arguments).level, body.height + arguments.height};
}

static void note_use(Levels *levels, const Binder *binder, Priming priming) {
  if (priming > priming_of(levels, binder))
    table_set(&levels->primed, (uintptr_t)binder, priming);
  uint64_t uses = 0;
  table_get(&levels->uses, (uintptr_t)binder, &uses);
  table_set(&levels->uses, (uintptr_t)binder,
            uses | (levels->is_under_enabled ? USED_UNDER_ENABLED : USED_ELSEWHERE));
}

// [A]_v and <<A>>_v compare their subscript with its next value.
static Priming priming_at(const Expr *expr, size_t position, Priming priming) {
  bool has_subscript = expr->kind == EXPR_BOX_ACTION || expr->kind == EXPR_ANGLE_ACTION;
  return has_subscript && position == 1 ? stronger(priming, MAYBE_PRIMED) : priming;
}

static Measure measure_parts(Levels *levels, const Expr *expr, Priming priming) {
  Measure result = {.level = expr_own_level(expr)};
  if (expr->kind == EXPR_CALL)
    return measure_call(levels, expr, priming);
  if (expr->kind == EXPR_LAMBDA)
    return measure_definition(levels, expr->definition, priming);
  if (expr->kind == EXPR_PRIME || expr->kind == EXPR_UNCHANGED)
    return combine(result, measure_primed(levels, expr->args[0]));
  if (expr->kind == EXPR_ENABLED)
    return measure_enabled(levels, expr->args[0], priming);
  if (expr->kind == EXPR_BOUND) {
    note_use(levels, expr->binder, priming);
    priming = stronger(priming, MAYBE_PRIMED);
  }
  for (size_t i = 0; expr->kind == EXPR_LET && i < expr->definitions->count; i++)
    result.height =
        combine(result, measure_definition(levels, expr->definitions->items[i], UNPRIMED)).height;
  for (size_t i = 0; i < expr->count; i++)
    if (expr->args[i])
      result = combine(result, measure(levels, expr->args[i], priming_at(expr, i, priming)));
  return result;
}

static Measure measure(Levels *levels, const Expr *expr, Priming priming) {
  reader_step(levels->reader, expr->span);
  if (++levels->nodes > 8 * (size_t)LIMIT_NODES)
    reader_refuse(levels->reader, expr->span,
                  "the spec, with its instances and definitions written out,", LIMIT_NODES,
                  "operators");
  Measure result = {.height = LIMIT_DEPTH};
  if (++levels->depth <= LIMIT_DEPTH)
    result = measure_parts(levels, expr, priming);
  levels->depth--;
  if (++result.height > LIMIT_DEPTH)
    reader_refuse(levels->reader, expr->span,
                  "the depth of this expression, with its definitions written out,", LIMIT_DEPTH,
                  "levels");
  return result;
}

Level levels_of(Levels *levels, const Expr *expr) {
  return measure(levels, expr, UNPRIMED).level;
}

Level levels_of_definition(Levels *levels, const Definition *definition) {
  return measure_definition(levels, definition, UNPRIMED).level;
}

void levels_require(Levels *levels, const Expr *expr, Level highest, const char *what,
                    const char *role) {
  static const char *const excess[] = {[LEVEL_STATE] = "it reads a variable",
                                       [LEVEL_ACTION] = "it has a prime or UNCHANGED",
                                       [LEVEL_TEMPORAL] = "it is a temporal formula"};
  Level level = levels_of(levels, expr);
  if (level > highest)
    reader_fail(levels->reader, expr->span, "%s cannot be %s: %s", what, role, excess[level]);
}
