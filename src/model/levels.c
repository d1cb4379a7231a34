// The levels of expressions, cycles of calls, and the limit on depth.
#include "model/levels.h"

#include <string.h>

#include "syntax/limits.h"

typedef struct {
  Level level;
  size_t height; // with definitions unfolded
} Measure;

struct DefinitionFacts {
  const Definition *definition;
  Measure measure;
  size_t order, lowest; // when it was first met, and the earliest open definition that it reaches
  bool is_open, calls_itself, is_seen_primed;
};

static Measure measure(Levels *levels, const Expr *expr, bool is_primed);

Levels levels_new(Reader *reader) {
  return (Levels){
      .reader = reader, .facts = {.arena = reader->arena}, .primed = {.arena = reader->arena}};
}

bool levels_is_primed(const Levels *levels, const Binder *parameter) {
  return table_get_pointer(&levels->primed, parameter) != NULL;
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

static void measure_global(Levels *levels, DefinitionFacts *facts) {
  const Definition *definition = facts->definition;
  DefinitionFacts *caller = levels->current;
  facts->order = facts->lowest = ++levels->started;
  facts->is_open = true;
  vec_push(levels->reader->arena, &levels->open, facts);
  levels->current = facts;
  facts->measure = measure(levels, definition->body, false);
  levels->current = caller;
  if (facts->lowest == facts->order)
    close_cycle(levels, facts);
}

// A local definition counts as a part of the global one that holds it.
static Measure measure_definition(Levels *levels, const Definition *definition, bool is_primed) {
  DefinitionFacts *facts = table_get_pointer(&levels->facts, definition);
  if (!facts) {
    facts = NEW(levels->reader->arena, DefinitionFacts);
    facts->definition = definition;
    table_set_pointer(&levels->facts, definition, facts);
    if (definition->is_local)
      facts->measure = measure(levels, definition->body, false);
    else
      measure_global(levels, facts);
  }
  if (definition->is_local && is_primed && !facts->is_seen_primed) {
    facts->is_seen_primed = true;
    measure(levels, definition->body, true);
  }
  if (facts->is_open && levels->current) {
    facts->calls_itself |= facts == levels->current;
    if (facts->lowest < levels->current->lowest)
      levels->current->lowest = facts->lowest;
  }
  return facts->measure;
}

static Measure measure_primed(Levels *levels, const Expr *expr) {
  Measure result = measure(levels, expr, true);
  if (result.level >= LEVEL_ACTION)
    reader_fail(levels->reader, expr->span,
                "this expression is primed, but it has a prime or a temporal operator of its own");
  return result;
}

static Measure measure_call(Levels *levels, const Expr *call, bool is_primed) {
  const Definition *definition = call->definition;
  Measure body = measure_definition(levels, definition, is_primed), arguments = {0};
  for (size_t i = 0; i < call->count; i++) {
    bool primes = !definition->is_local && levels_is_primed(levels, definition->params.items[i]) &&
                  call->args[i]->kind != EXPR_LAMBDA;
    arguments = combine(
        arguments,
        primes ? measure_primed(levels, call->args[i])
               : measure(levels, call->args[i],
                         is_primed || levels_is_primed(levels, definition->params.items[i])));
  }
  return (Measure){combine(body, arguments).level, body.height + arguments.height};
}

static Level own_level(const Expr *expr) {
  switch (expr->kind) {
  case EXPR_VARIABLE: return LEVEL_STATE;
  case EXPR_PRIME:
  case EXPR_UNCHANGED:
  case EXPR_COMPOSE:
  case EXPR_BOX_ACTION:
  case EXPR_ANGLE_ACTION: return LEVEL_ACTION;
  case EXPR_ALWAYS:
  case EXPR_EVENTUALLY:
  case EXPR_LEADS_TO:
  case EXPR_WHILE_PLUS:
  case EXPR_WEAK_FAIR:
  case EXPR_STRONG_FAIR:
  case EXPR_NEXT:
  case EXPR_UNTIL: return LEVEL_TEMPORAL;
  case EXPR_OPAQUE:
    return strcmp(expr->datum->name, "\\AA") == 0 || strcmp(expr->datum->name, "\\EE") == 0
               ? LEVEL_TEMPORAL
               : LEVEL_CONSTANT;
  default: return LEVEL_CONSTANT;
  }
}

static Measure measure_parts(Levels *levels, const Expr *expr, bool is_primed) {
  Measure result = {.level = own_level(expr)};
  if (expr->kind == EXPR_CALL)
    return measure_call(levels, expr, is_primed);
  if (expr->kind == EXPR_LAMBDA)
    return measure_definition(levels, expr->definition, is_primed);
  if (expr->kind == EXPR_PRIME || expr->kind == EXPR_UNCHANGED)
    return combine(result, measure_primed(levels, expr->args[0]));
  if (expr->kind == EXPR_BOUND && is_primed)
    table_set_pointer(&levels->primed, expr->binder, expr);
  for (size_t i = 0; expr->kind == EXPR_LET && i < expr->definitions->count; i++)
    result.height =
        combine(result, measure_definition(levels, expr->definitions->items[i], false)).height;
  for (size_t i = 0; i < expr->count; i++)
    if (expr->args[i])
      result = combine(result, measure(levels, expr->args[i], is_primed));
  if (expr->kind == EXPR_ENABLED)
    result.level = LEVEL_STATE;
  return result;
}

static Measure measure(Levels *levels, const Expr *expr, bool is_primed) {
  reader_step(levels->reader, expr->span);
  if (++levels->nodes > 4 * (size_t)LIMIT_NODES)
    reader_refuse(levels->reader, expr->span, "the spec, with every INSTANCE written out,",
                  LIMIT_NODES, "operators");
  Measure result = {.height = LIMIT_DEPTH};
  if (++levels->depth <= LIMIT_DEPTH)
    result = measure_parts(levels, expr, is_primed);
  levels->depth--;
  if (++result.height > LIMIT_DEPTH)
    reader_refuse(levels->reader, expr->span,
                  "the depth of this expression, with its definitions written out,", LIMIT_DEPTH,
                  "levels");
  return result;
}

Level levels_of(Levels *levels, const Expr *expr) {
  return measure(levels, expr, false).level;
}

Level levels_of_definition(Levels *levels, const Definition *definition) {
  return measure_definition(levels, definition, false).level;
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
