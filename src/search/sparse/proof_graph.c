#include "search/sparse/proof_graph.h"

#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"
#include "search/sparse/log.h"

enum {
  RANK_OF_HARD = 12,
  RANK_OF_SUBSUMED = 10,
  NANOSECONDS_A_TEST = 2000,
};

const bool *variables_read(Search *search, const Expr *formula) {
  const VariableList *variables = &search->system.variables;
  bool *reads = NEW_ARRAY(search->work.arena, bool, variables->count);
  VariableList read = {0};
  if (formula)
    expr_variables(search->work.arena, formula, &read);
  for (size_t i = 0; i < variables->count; i++)
    reads[i] = variable_list_has(&read, variables->items[i]);
  return reads;
}

bool variables_overlap(const Search *search, const bool *ours, const bool *theirs) {
  for (size_t i = 0; i < search->system.variables.count; i++)
    if (ours[i] && theirs[i])
      return true;
  return false;
}

static uint64_t text_key(const Expr *formula) {
  Arena *scratch = arena_new();
  uint64_t key = hash_string(expr_text(scratch, formula, NULL));
  arena_free(scratch);
  return key;
}

size_t graph_find(const Search *search, const Expr *formula) {
  uint64_t index = NO_CONJECTURE;
  table_get(&search->texts, text_key(formula), &index);
  return index;
}

static bool is_typing(Arena *arena, const Expr *formula) {
  formula = expr_expose(arena, formula);
  return (formula->kind == EXPR_IN || formula->kind == EXPR_SUBSETEQ) &&
         expr_level(formula->args[1]) == LEVEL_CONSTANT;
}

static bool find_neighbour(void *is_found, const Expr *expr) {
  const Expr *index = expr->kind == EXPR_APPLY ? expr->args[1] : NULL;
  *(bool *)is_found |= index && (index->kind == EXPR_ADD || index->kind == EXPR_SUBTRACT) &&
                       index->args[0]->kind == EXPR_BOUND && index->args[1]->kind == EXPR_DATUM;
  return true;
}

static Depth depth_of(const Conjecture *conjecture) {
  bool reads_neighbour = false;
  if (conjecture->expr)
    expr_visit(conjecture->expr, find_neighbour, &reads_neighbour);
  return conjecture->is_typing ? DEPTH_PLAIN : reads_neighbour ? DEPTH_GREAT : DEPTH_USUAL;
}

size_t graph_add(Search *search, Conjecture conjecture) {
  Arena *arena = search->work.arena;
  if (conjecture.expr) {
    if (graph_find(search, conjecture.expr) != NO_CONJECTURE)
      return NO_CONJECTURE;
    table_set(&search->texts, text_key(conjecture.expr), search->conjectures.count);
  }
  conjecture.nested = conjecture.nested ? conjecture.nested : conjecture.expr;
  conjecture.reads = variables_read(search, conjecture.expr);
  conjecture.steps = NEW_ARRAY(arena, Preservation, search->step_count);
  conjecture.tested = NEW_ARRAY(arena, size_t, COUNT_OF(search->instance_of_recipe));
  conjecture.is_needed = conjecture.is_vetted = conjecture_is_required(&conjecture);
  conjecture.is_typing = conjecture.origin == ORIGIN_GOAL && is_typing(arena, conjecture.expr);
  conjecture.depth = depth_of(&conjecture);
  conjecture.needed_by = conjecture.chosen_for = NO_CONJECTURE;
  conjecture.born = search_work(search);
  conjecture.patience = (unsigned)TUNED(&search->work, PATIENCE);
  vec_push(arena, &search->conjectures, conjecture);
  return search->conjectures.count - 1;
}

static bool has_quorum(const Cube *cube) {
  for (size_t i = 0; i < cube->slot_count; i++)
    if (cube->relations[i]->is_family)
      return true;
  return false;
}

size_t graph_add_cube(Search *search, const Cube *cube) {
  size_t index = graph_add(
      search,
      (Conjecture){ORIGIN_FOUND, .expr = cube_lemma(search->results, search->schema, cube, true),
                   .cost = cube->cost});
  if (index == NO_CONJECTURE)
    return index;
  conjecture_at(search, index)->cube = arena_copy(search->work.arena, cube, sizeof *cube);
  conjecture_at(search, index)->nested = cube_lemma(search->results, search->schema, cube, false);
  conjecture_at(search, index)->depth =
      cube->witness && !has_quorum(cube)                                 ? DEPTH_GREAT
      : !cube->witness && cube->cost <= TUNED(&search->work, PLAIN_COST) ? DEPTH_PLAIN
                                                                         : DEPTH_USUAL;
  statistics_count(search->work.statistics, COUNTER_LEMMAS, 1);
  log_conjecture(search, LOG_CANDIDATES, "candidate", index);
  return index;
}

void graph_add_guess(Search *search, Origin origin, const Expr *formula, unsigned cost,
                     const char *source) {
  if (expr_reads_only(search->work.arena, formula, &search->system.variables) &&
      expr_level(formula) <= LEVEL_STATE)
    graph_add(search, (Conjecture){origin, .expr = formula, .cost = cost, .source = source});
}

static void reopen(Conjecture *conjecture, size_t step) {
  conjecture->steps[step] = (Preservation){0};
  conjecture->is_implied = false;
}

static void reopen_users(Search *search, size_t index) {
  for (size_t i = 0; i < search->conjectures.count; i++)
    for (size_t step = 0; step < search->step_count; step++)
      if (index_list_has(&conjecture_at(search, i)->steps[step].supports, index))
        reopen(conjecture_at(search, i), step);
  graph_update(search);
}

void graph_withdraw(Search *search, size_t index, Standing standing) {
  conjecture_at(search, index)->standing = standing;
  conjecture_at(search, index)->is_borrowed = false;
  reopen_users(search, index);
}

void graph_mark_implied(Search *search, size_t goal, IndexList supports) {
  conjecture_at(search, goal)->is_implied = true;
  for (size_t step = 0; step < search->step_count; step++)
    conjecture_at(search, goal)->steps[step] =
        (Preservation){.is_proved = true, .supports = supports};
  reopen_users(search, goal);
}

void graph_set_aside(Search *search, size_t index) {
  conjecture_at(search, index)->is_hard = conjecture_at(search, index)->wants_alternatives = true;
  reopen_users(search, index);
}

// Init, and the shape, are left to the proof for all sizes until that fails.
bool graph_is_open(const Search *search, StepName name) {
  const Preservation *preservation = preservation_of(search, name);
  return !preservation->is_proved && search->searched & ~preservation->passed &&
         !is_initial_step(search, name.step) &&
         conjecture_at(search, name.conjecture)->origin > ORIGIN_DEFINED;
}

static void mark_needed(Search *search) {
  IndexList queue = {0};
  for (size_t i = 0; i < search->conjectures.count; i++) {
    Conjecture *conjecture = conjecture_at(search, i);
    conjecture->needed_by = NO_CONJECTURE;
    conjecture->is_needed = conjecture_is_required(conjecture);
    if (conjecture->is_needed)
      vec_push(NULL, &queue, i);
  }
  for (size_t at = 0; at < queue.count; at++)
    for (size_t step = 0; step < search->step_count; step++) {
      const IndexList *supports = &conjecture_at(search, queue.items[at])->steps[step].supports;
      for (size_t i = 0; i < supports->count; i++) {
        Conjecture *support = conjecture_at(search, supports->items[i]);
        if (!support->is_needed) {
          support->is_needed = true;
          support->needed_by = queue.items[at];
          vec_push(NULL, &queue, supports->items[i]);
        }
      }
    }
  vec_free(&queue);
}

// The smallest world no longer counts once the next has shown a CTI that it lacks.
static bool stays_closed(const Search *search, const Conjecture *conjecture, bool trusts_goals) {
  if (trusts_goals &&
      (conjecture_is_required(conjecture) || (conjecture->is_borrowed && !conjecture->is_needed)))
    return true;
  for (size_t step = 0; step + 1 < search->step_count; step++) {
    const Preservation *preservation = &conjecture->steps[step];
    if (!preservation->is_proved &&
        (preservation->delays || preservation->passed < (search->searched & 2U ? 2U : 1U)))
      return false;
    for (size_t i = 0; i < preservation->supports.count; i++)
      if (!conjecture_at(search, preservation->supports.items[i])->is_closed)
        return false;
  }
  return true;
}

// The greatest set that is closed, so that lemmas may rest on each other.
static void mark_closed(Search *search, bool trusts_goals) {
  for (size_t i = 0; i < search->conjectures.count; i++)
    conjecture_at(search, i)->is_closed = conjecture_can_support(conjecture_at(search, i));
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (size_t i = search->conjectures.count; i-- > 0;) {
      Conjecture *conjecture = conjecture_at(search, i);
      if (conjecture->is_closed && !stays_closed(search, conjecture, trusts_goals)) {
        conjecture->is_closed = false;
        has_changed = true;
      }
    }
  }
}

void graph_update(Search *search) {
  mark_needed(search);
  mark_closed(search, true);
  for (size_t i = 0; i < search->conjectures.count; i++)
    conjecture_at(search, i)->is_trusted = conjecture_at(search, i)->is_closed;
  mark_closed(search, false);
}

bool graph_rules_out(Search *search, size_t index, Sample *sample) {
  const Conjecture *conjecture = conjecture_at(search, index);
  if (conjecture->cube)
    return cube_matches(conjecture->cube, sample);
  Interpreter *interpreter = sample->site->interpreter;
  uint64_t key = hash_combine(index, (uintptr_t)interpreter), program;
  if (!table_get(&search->tests, key, &program))
    table_set(&search->tests, key,
              program =
                  (uintptr_t)interpreter_compile(interpreter, NULL, conjecture->nested, NULL));
  search->spent += NANOSECONDS_A_TEST;
  return interpreter_run(interpreter, (const Program *)(uintptr_t)program, sample->state, NULL) ==
         VALUE_FALSE;
}

bool graph_is_subsumed(const Search *search, size_t index) {
  const IndexList *implicants = &conjecture_at(search, index)->implicants;
  for (size_t i = 0; i < implicants->count; i++) {
    const Conjecture *stronger = conjecture_at(search, implicants->items[i]);
    if (stronger->standing != STANDING || stronger->doubt || stronger->is_hard)
      return false;
  }
  return implicants->count > 0;
}

unsigned graph_rank(const Search *search, size_t index) {
  const Conjecture *conjecture = conjecture_at(search, index);
  if (conjecture->is_needed)
    return 0;
  return 1 + (conjecture->is_hard ? conjecture->cost + RANK_OF_HARD
              : conjecture->is_trusted && !conjecture_has_free_witness(conjecture)
                  ? conjecture->cost / 4
                  : conjecture->cost + conjecture->doubt +
                        (graph_is_subsumed(search, index) ? RANK_OF_SUBSUMED : 0));
}

bool graph_is_assumed(const Search *search, size_t index) {
  const Conjecture *conjecture = conjecture_at(search, index);
  return conjecture_can_support(conjecture) &&
         ((conjecture->is_trusted && !conjecture->is_hard) || conjecture->is_needed);
}

void graph_doubt(Search *search, size_t index) {
  Conjecture *conjecture = conjecture_at(search, index);
  log_number(search, "doubts", index);
  conjecture->doubt += (unsigned)TUNED(&search->work, DOUBT);
  conjecture->patience *= 2;
  conjecture->wants_alternatives = true;
  reopen_users(search, index);
}

bool graph_blame(Search *search, size_t index, unsigned cost) {
  size_t doubted = NO_CONJECTURE;
  for (; index != NO_CONJECTURE; index = conjecture_at(search, index)->needed_by) {
    Conjecture *conjecture = conjecture_at(search, index);
    conjecture->blame += cost;
    if (!conjecture_is_required(conjecture) && conjecture->blame > conjecture->patience)
      doubted = index;
  }
  if (doubted != NO_CONJECTURE)
    graph_doubt(search, doubted);
  return doubted != NO_CONJECTURE;
}

void graph_restart(Search *search) {
  for (size_t i = 0; i < search->conjectures.count; i++) {
    Conjecture *conjecture = conjecture_at(search, i);
    conjecture->standing = conjecture->standing == SUSPENDED ? STANDING : conjecture->standing;
    conjecture->descents = 0;
    conjecture->searched_at = 0;
    for (size_t step = 0; step < search->step_count && conjecture_is_required(conjecture); step++)
      for (size_t k = 0; k < conjecture->steps[step].supports.count; k++)
        if (!conjecture_at(search, conjecture->steps[step].supports.items[k])->is_trusted)
          reopen(conjecture, step);
  }
  graph_update(search);
}

size_t graph_needed_count(const Search *search) {
  size_t count = 0;
  for (size_t i = 0; i < search->conjectures.count; i++)
    count += conjecture_at(search, i)->is_needed && conjecture_at(search, i)->expr;
  return count;
}
