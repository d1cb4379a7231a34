#include "search/sparse/guess.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "search/cube/unit_cubes.h"
#include "search/laws/laws.h"
#include "search/sparse/log.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/samples.h"
#include "search/sparse/vetting.h"

enum {
  COST_OF_STATED = 9,
  COST_OF_LAW = 10,
  MOST_PARTS = 24,
  COST_OF_COUNTING = 13,
  VETTING_A_GUESS = 2000,
};

static void vet_from(Search *search, size_t first) {
  for (size_t i = first; i < search->conjectures.count && !search->is_over; i++)
    if (samples_vet(search, i, VETTING_A_GUESS))
      log_conjecture(search, LOG_PROOF, "guesses", i);
}

static bool note_call(void *context, const Expr *expr) {
  if (expr->kind == EXPR_CALL)
    table_set_pointer(context, expr->definition, expr);
  return true;
}

static Table definitions_in_use(Search *search) {
  Table used = {.arena = search->work.arena};
  expr_visit(search->system.init, note_call, &used);
  expr_visit(search->goal, note_call, &used);
  for (size_t i = 0; i < search->system.actions.count; i++)
    expr_visit(search->system.actions.items[i].body, note_call, &used);
  return used;
}

static bool is_random(const Expr *formula) {
  return expr_find_kind(formula, EXPR_RANDOM_ELEMENT) ||
         expr_find_kind(formula, EXPR_RANDOM_SUBSET) ||
         expr_find_kind(formula, EXPR_RANDOM_SUBSETS);
}

static void add_parts(Arena *arena, const Expr *formula, ExprList *parts) {
  ExprList conjuncts = {0};
  expr_conjuncts(arena, formula, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Expr *outer = expr_expose(arena, conjuncts.items[i]);
    ExprList inner = {0};
    if (outer->kind == EXPR_FORALL || outer->kind == EXPR_IMPLIES)
      add_parts(arena, outer->args[1], &inner);
    if (inner.count < 2)
      vec_push(arena, parts, conjuncts.items[i]);
    for (size_t k = 0; inner.count > 1 && k < inner.count; k++)
      vec_push(arena, parts,
               outer->kind == EXPR_FORALL
                   ? expr_binding(arena, EXPR_FORALL, outer->binder, outer->args[0], inner.items[k])
                   : expr_binary(arena, EXPR_IMPLIES, outer->args[0], inner.items[k]));
  }
}

// A spec often states invariants that its .cfg does not name.
void guess_from_definitions(Search *search) {
  const DefinitionList *definitions = &search->request->scope->model->definitions;
  Table used = definitions_in_use(search);
  size_t first = search->conjectures.count;
  for (size_t i = 0; i < definitions->count && TUNED(&search->work, UNUSED_DEFINITIONS) > 0; i++) {
    const Definition *definition = definitions->items[i];
    if (definition->params.count || table_get_pointer(&used, definition) ||
        expr_level(definition->body) != LEVEL_STATE)
      continue;
    const Shape *shape = shape_of_expr(&search->schema->shapes, definition->body);
    ExprList conjuncts = {0};
    if (shape && shape->has_booleans)
      add_parts(search->results, definition->body, &conjuncts);
    for (size_t k = 0; k < conjuncts.count; k++)
      if (!is_random(conjuncts.items[k]))
        graph_add_guess(search, ORIGIN_GUESSED, conjuncts.items[k], COST_OF_STATED,
                        definition->name);
  }
  vet_from(search, first);
}

static void add_unit_cube(void *search, const Cube *cube) {
  graph_add_cube(search, cube);
}

void guess_from_samples(Search *search) {
  if (search->has_unit_cubes)
    return;
  search->has_unit_cubes = true;
  samples_begin(search);
  if (!search->schema)
    return;
  const Work *work = &search->work;
  list_unit_cubes(search->schema, &(UnitRequest){&search->samples, (unsigned)TUNED(work, ROW_COST),
                                                 (unsigned)TUNED(work, LITERAL_COST), add_unit_cube,
                                                 search, work->budget});
}

static void add_laws(Search *search, LawKind kind) {
  ExprList laws =
      laws_of(search->results, search->schema, &search->samples, kind, search->work.budget);
  size_t first = search->conjectures.count;
  for (size_t i = 0; i < laws.count; i++)
    graph_add_guess(search, ORIGIN_GUESSED, laws.items[i],
                    kind == LAW_OF_SUMS || expr_find_kind(laws.items[i], EXPR_CARDINALITY)
                        ? COST_OF_COUNTING
                        : COST_OF_LAW,
                    NULL);
  for (size_t i = first; i < search->conjectures.count; i++) {
    conjecture_at(search, i)->is_count = conjecture_at(search, i)->cost == COST_OF_COUNTING;
    conjecture_at(search, i)->depth =
        conjecture_at(search, i)->is_count ? DEPTH_GREAT : DEPTH_USUAL;
    conjecture_at(search, i)->is_bound = kind == LAW_BOUND;
    log_conjecture(search, LOG_CANDIDATES, "candidate", i);
  }
}

// These are many, so each is vetted only when it is wanted.
static void add_late_laws(Search *search) {
  add_laws(search, LAW_OF_SUMS);
  add_laws(search, LAW_BOUND);
}

void guess_laws(Search *search) {
  if (!search->schema ||
      search->instances.count <= search->instances_balanced + search->instances_balanced / 3)
    return;
  search->instances_balanced = search->instances.count;
  size_t first = search->conjectures.count;
  add_laws(search, LAW_BALANCE);
  vet_from(search, first);
  if (search->wants_bounds)
    add_late_laws(search);
}

void guess_bounds(Search *search) {
  if (search->schema && !search->wants_bounds)
    add_late_laws(search);
  search->wants_bounds |= search->schema != NULL;
}

bool guess_parts_of(Search *search, size_t goal) {
  ExprList parts = {0};
  add_parts(search->results, conjecture_at(search, goal)->expr, &parts);
  if (parts.count < 2 || parts.count > MOST_PARTS)
    return false;
  IndexList supports = {0};
  for (size_t i = 0; i < parts.count; i++) {
    graph_add(search, (Conjecture){ORIGIN_GOAL, .expr = parts.items[i]});
    size_t part = graph_find(search, parts.items[i]);
    if (!conjecture_can_support(conjecture_at(search, part)))
      return false;
    vec_push(search->work.arena, &supports, part);
  }
  graph_mark_implied(search, goal, supports);
  return true;
}
