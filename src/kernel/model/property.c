// Takes a temporal formula apart into what it says of initial states, of states and of steps.
#include "kernel/model/bounded_copy.h"
#include "kernel/model/configure.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

enum {
  LONGEST_NAMED_CONJUNCT = 2000 // in nodes
};

// A constant `\A x \in S :` or `P =>` around a conjunct; the innermost comes first.
typedef struct Around {
  const struct Around *outer;
  const Expr *expr;
} Around;

typedef struct {
  Levels *levels;
  Arena *arena;
  Property *property;
} Parting;

static void add_part(const Parting *parting, FormulaList *parts, const Around *around,
                     const Expr *part) {
  for (; around; around = around->outer) {
    Expr *wider = arena_copy(parting->arena, around->expr, sizeof(Expr));
    wider->args =
        arena_copy(parting->arena, (const Expr *[]){wider->args[0], part}, 2 * sizeof part);
    part = around->outer ? wider : bounded_copy(parting->levels->reader, wider);
  }
  bool is_short = expr_inlined_size(part, LONGEST_NAMED_CONJUNCT) < LONGEST_NAMED_CONJUNCT ||
                  (part->kind == EXPR_CALL && !part->definition->is_hidden);
  const char *name = is_short ? expr_text(parting->arena, part, NULL) : parting->property->name;
  vec_push(parting->arena, parts, (Formula){name, part});
}

static bool has_constant_head(const Parting *parting, const Expr *formula) {
  return (formula->kind == EXPR_FORALL || formula->kind == EXPR_IMPLIES) &&
         (!formula->args[0] || levels_of(parting->levels, formula->args[0]) == LEVEL_CONSTANT);
}

// Whether its form shows that no finite behaviour breaks it.
static bool is_liveness(const Parting *parting, const Expr *formula) {
  if (levels_of(parting->levels, formula) < LEVEL_TEMPORAL)
    return false;
  formula = expr_expose(parting->arena, formula);
  size_t first = formula->kind == EXPR_IF, live = 0;
  switch (formula->kind) {
  case EXPR_WEAK_FAIR:
  case EXPR_STRONG_FAIR:
  case EXPR_EVENTUALLY:
  case EXPR_LEADS_TO: return true;
  case EXPR_NOT: return expr_expose(parting->arena, formula->args[0])->kind == EXPR_ALWAYS;
  case EXPR_ALWAYS:
  case EXPR_FORALL:
  case EXPR_EXISTS:
  case EXPR_IMPLIES: return is_liveness(parting, formula->args[formula->count - 1]);
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_IF:
    for (size_t i = first; i < formula->count; i++)
      live += is_liveness(parting, formula->args[i]);
    return formula->kind == EXPR_OR ? live > 0 : live == formula->count - first;
  default: return false;
  }
}

// With `is_always`, the formula stands under [].
static void take_apart(const Parting *parting, const Around *around, const Expr *formula,
                       bool is_always) {
  Property *property = parting->property;
  Arena *arena = parting->arena;
  if (levels_of(parting->levels, formula) <= LEVEL_STATE) {
    add_part(parting, is_always ? &property->always : &property->initial, around, formula);
    return;
  }
  formula = expr_expose(arena, formula);
  const Expr *denied = formula->kind == EXPR_NOT ? expr_expose(arena, formula->args[0]) : NULL;
  if (formula->kind == EXPR_AND) {
    for (size_t i = 0; i < formula->count; i++)
      take_apart(parting, around, formula->args[i], is_always);
  } else if (formula->kind == EXPR_ALWAYS) {
    take_apart(parting, around, formula->args[0], true);
  } else if (has_constant_head(parting, formula)) {
    take_apart(parting, &(Around){around, formula}, formula->args[1], is_always);
  } else if (is_always && formula->kind == EXPR_BOX_ACTION &&
             levels_of(parting->levels, formula) == LEVEL_ACTION) {
    add_part(parting, &property->steps, around, formula);
  } else if (denied && denied->kind == EXPR_EVENTUALLY) {
    take_apart(parting, around, expr_negation(arena, denied->args[0]), true);
  } else {
    property->is_partial = true;
    property->omits_safety |= !is_liveness(parting, formula);
  }
}

Property configure_property(Levels *levels, const Expr *formula, const char *name) {
  Property property = {.name = name, .span = formula->span};
  take_apart(&(Parting){levels, levels->reader->arena, &property}, NULL, formula, false);
  if (property.steps.count)
    property.kind = property.initial.count ? PROPERTY_REFINEMENT : PROPERTY_ACTION;
  return property;
}

Property property_of_invariant(Arena *arena, Formula invariant) {
  Property property = {.name = invariant.name, .span = invariant.expr->span};
  vec_push(arena, &property.always, invariant);
  return property;
}

typedef struct {
  Reader reader;
  const Expr *formula;
  const char *name;
  Property *property;
} Request;

static void read_property(void *context) {
  Request *request = context;
  Levels levels = levels_new(&request->reader);
  if (request->formula->kind != EXPR_LAMBDA)
    *request->property = configure_property(&levels, request->formula, request->name);
  if (request->formula->kind == EXPR_LAMBDA || property_is_empty(request->property))
    reader_fail(&request->reader, request->formula->span,
                "%s is no safety property: it needs a conjunct []P or [][A]_v, perhaps under \\A, "
                "or a state predicate",
                request->name);
  if (request->property->omits_safety)
    reader_fail(&request->reader, request->formula->span,
                "only part of %s can be checked: each conjunct must be []P or [][A]_v, perhaps "
                "under \\A, a state predicate, or liveness",
                request->name);
}

bool model_read_property(const Work *work, const Model *model, const Expr *formula,
                         const char *name, Property *property) {
  (void)model;
  Request request = {reader_new(work, FAULT_INPUT), formula, name, property};
  return reader_try(&request.reader, read_property, &request);
}
