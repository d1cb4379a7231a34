#include "logic/agreement.h"

#include "base/random.h"
#include "base/table.h"
#include "kernel/eval/eval.h"

enum {
  MOST_ARITY = 16,
  MOST_TRIES = 5000 // of inputs for one action; if there are more, this many are drawn
};

Lowered lowered_model(const Work *work, const Model *model) {
  Arena *arena = work->arena;
  const System *system = model->system;
  ExprList formulas = {0}, uses = {0};
  for (size_t i = 0; i < model->invariants.count; i++)
    vec_push(arena, &formulas, model->invariants.items[i].expr);
  vec_append(arena, &uses, &formulas);
  vec_push(arena, &uses, model->init);
  vec_push(arena, &uses, model->next);
  Lowered lowered = {.model = model,
                     .scope = scope_generalise(work, model, &uses, &(StringList){0})};
  lowered.typing = lowered.scope ? typing_infer(work, lowered.scope, system, &formulas) : NULL;
  lowered.logic = lowered.typing ? lower_system(work, lowered.typing, system) : NULL;
  return lowered;
}

typedef struct {
  int64_t *cells;
  DatumList values;
} State;

typedef struct {
  const Work *work;
  LogicSystem *logic;
  const Universe *universe;
  Evaluator *evaluator;
  Comparison comparison;
  Extent *extents; // by sort
  size_t *offsets; // by symbol, and one more: where its cells start
  int64_t *cells;  // of every symbol: the state at hand, and the inputs
  VEC(State) states;
  Table seen;
  Random random;
  Agreement result;
  bool is_partial;
} Walker;

static int64_t width(Extent extent) {
  return extent.high - extent.low + 1;
}

static int64_t nearest_zero(Extent extent) {
  return extent.low > 0 ? extent.low : extent.high < 0 ? extent.high : 0;
}

static int64_t read_cell(void *context, SymbolId id, const int64_t *args) {
  const Walker *walker = context;
  const Symbol *symbol = symbol_get(walker->logic->terms, id);
  int64_t index = 0;
  for (size_t i = 0; i < symbol->arity; i++) {
    Extent extent = walker->extents[symbol->argument_sorts[i]];
    if (args[i] < extent.low || args[i] > extent.high)
      return nearest_zero(walker->extents[symbol->result]);
    index = index * width(extent) + args[i] - extent.low;
  }
  return walker->cells[walker->offsets[id] + (size_t)index];
}

static SymbolReader reader_of(Walker *walker) {
  return (SymbolReader){read_cell, walker};
}

static bool holds(Walker *walker, Term formula) {
  return universe_evaluate(walker->universe, formula, &(TermList){0}, NULL, reader_of(walker));
}

static Extent result_extent(const Walker *walker, SymbolId symbol) {
  return walker->extents[symbol_get(walker->logic->terms, symbol)->result];
}

static void make_cells(Walker *walker) {
  const TermStore *terms = walker->logic->terms;
  Arena *arena = walker->work->arena;
  walker->extents = NEW_ARRAY(arena, Extent, sort_count(terms));
  for (SortId sort = 0; sort < sort_count(terms); sort++)
    walker->extents[sort] = universe_extent(walker->universe, sort);
  walker->offsets = NEW_ARRAY(arena, size_t, symbol_count(terms) + 1);
  for (SymbolId id = 0; id < symbol_count(terms); id++) {
    size_t count = 1;
    for (size_t i = 0; i < symbol_get(terms, id)->arity; i++)
      count *= (size_t)width(walker->extents[symbol_get(terms, id)->argument_sorts[i]]);
    walker->offsets[id + 1] = walker->offsets[id] + count;
  }
  walker->cells = NEW_ARRAY(arena, int64_t, walker->offsets[symbol_count(terms)]);
  for (SymbolId id = 0; id < symbol_count(terms); id++)
    for (size_t cell = walker->offsets[id]; cell < walker->offsets[id + 1]; cell++)
      walker->cells[cell] = result_extent(walker, id).low;
}

static size_t cells_size(const Walker *walker) {
  return walker->offsets[symbol_count(walker->logic->terms)] * sizeof(int64_t);
}

static void differ(Walker *walker, const char *what, const char *detail, const State *state) {
  Arena *arena = walker->work->arena;
  if (!walker->result.difference)
    walker->result.difference = arena_printf(
        arena, "%s %s, from %s", what, detail,
        state ? datum_text(arena, datum_tuple(arena, state->values.items, state->values.count))
              : "the start");
}

// Counts through all inputs, or draws them. False after the last.
static bool next_inputs(Walker *walker, const Transition *step, bool is_drawn) {
  for (size_t i = 0; i < step->inputs.count; i++) {
    SymbolId input = step->inputs.items[i];
    Extent extent = result_extent(walker, input);
    for (int64_t *cell = walker->cells + walker->offsets[input];
         cell < walker->cells + walker->offsets[input + 1]; cell++) {
      if (is_drawn)
        *cell = extent.low + (int64_t)random_below(&walker->random, (uint64_t)width(extent));
      else if (++*cell > extent.high)
        *cell = extent.low;
      else
        return true;
    }
  }
  return is_drawn;
}

// Sets the inputs to their first values, and says whether there are too many to count through.
static bool reset_inputs(Walker *walker, const Transition *step) {
  double count = 1;
  for (size_t i = 0; i < step->inputs.count; i++) {
    SymbolId input = step->inputs.items[i];
    for (size_t cell = walker->offsets[input]; cell < walker->offsets[input + 1]; cell++) {
      walker->cells[cell] = result_extent(walker, input).low;
      count *= (double)width(result_extent(walker, input));
    }
  }
  return count > MOST_TRIES;
}

// False if a value leaves its extent.
static bool apply_update(Walker *walker, SymbolId id, Term update, int64_t *after) {
  const Symbol *symbol = symbol_get(walker->logic->terms, id);
  TermList formals = {.items = (Term *)symbol->formals, .count = symbol->arity};
  Extent result = result_extent(walker, id);
  for (size_t cell = walker->offsets[id]; cell < walker->offsets[id + 1]; cell++) {
    int64_t args[MOST_ARITY], rest = (int64_t)(cell - walker->offsets[id]);
    for (size_t i = symbol->arity; i-- > 0;) {
      Extent extent = walker->extents[symbol->argument_sorts[i]];
      args[i] = extent.low + rest % width(extent);
      rest /= width(extent);
    }
    after[cell] = universe_evaluate(walker->universe, update, &formals, args, reader_of(walker));
    if (after[cell] < result.low || after[cell] > result.high)
      return false;
  }
  return true;
}

static const char *step_text(Arena *arena, const char *action, const DatumList *values) {
  return arena_printf(arena, "%s to %s", action ? action : "Init",
                      datum_text(arena, datum_tuple(arena, values->items, values->count)));
}

static void take_step(Walker *walker, const Transition *step, const State *from,
                      StringList *steps) {
  Arena *arena = walker->work->arena;
  const char *name = step->action ? step->action->name : NULL;
  bool is_defined = holds(walker, step->defined);
  walker->is_partial |= !is_defined;
  if (!is_defined && walker->comparison.is_exact)
    differ(walker, "an undefined step of", name ? name : "Init", from);
  if (!is_defined || !holds(walker, step->guard))
    return;
  int64_t *before = walker->cells, *after = arena_copy(arena, before, cells_size(walker));
  bool is_inside = holds(walker, step->in_extents);
  for (SymbolId id = 0; is_inside && id < step->update_count; id++)
    is_inside = !step->updates[id] || apply_update(walker, id, step->updates[id], after);
  walker->is_partial |= !is_inside;
  if (!is_inside)
    return;
  walker->cells = after;
  State state = {after, decode_state(arena, walker->universe, reader_of(walker))};
  walker->cells = before;
  const char *key = step_text(arena, NULL, &state.values);
  vec_push(arena, steps, step_text(arena, name, &state.values));
  if (!table_get_name(&walker->seen, key)) {
    table_set_name(&walker->seen, key, key);
    vec_push(arena, &walker->states, state);
  }
}

static StringList lowered_steps(Walker *walker, const State *from) {
  const LogicSystem *logic = walker->logic;
  StringList steps = {0};
  for (size_t i = 0; i < (from ? logic->actions.count : 1); i++) {
    const Transition *step = from ? &logic->actions.items[i] : &logic->init;
    bool is_drawn = reset_inputs(walker, step);
    walker->is_partial |= is_drawn;
    size_t tries = 0;
    do
      take_step(walker, step, from, &steps);
    while (next_inputs(walker, step, is_drawn) && ++tries < MOST_TRIES);
  }
  return steps;
}

static void require_all(Walker *walker, const StringList *some, const StringList *all,
                        const char *what, const State *from) {
  Table known = {.arena = walker->work->arena};
  for (size_t i = 0; i < all->count; i++)
    table_set_name(&known, all->items[i], all);
  for (size_t i = 0; i < some->count; i++)
    if (!table_get_name(&known, some->items[i]))
      differ(walker, what, some->items[i], from);
}

static void compare_steps(Walker *walker, const State *from) {
  Arena *arena = walker->work->arena;
  walker->is_partial = false;
  StringList own = lowered_steps(walker, from), expected = {0};
  StepList steps = {0};
  if (!evaluate_steps(walker->evaluator, walker->comparison.reference->system,
                      from ? &from->values : NULL, &steps))
    differ(walker, "the evaluator fails", "on a step", from);
  for (size_t i = 0; i < steps.count; i++)
    vec_push(arena, &expected, step_text(arena, steps.items[i].action, &steps.items[i].state));
  if (walker->comparison.is_exact)
    require_all(walker, &own, &expected, "only the lowering has", from);
  if (!walker->is_partial)
    require_all(walker, &expected, &own, "only the evaluator has", from);
  walker->result.partial_states += walker->is_partial;
}

// A lowered formula, beside what the evaluator is asked.
typedef struct {
  const char *name;
  Truth truth;
  const Expr *reference;
  const VariableList *variables;
} Check;
typedef VEC(Check) CheckList;

static void compare_formulas(Walker *walker, const CheckList *checks, const State *state) {
  if (!holds(walker, walker->logic->shape))
    differ(walker, "the shape", "fails", state);
  for (const Check *check = checks->items; check < checks->items + checks->count; check++) {
    const Datum *value =
        evaluate_in_state(walker->evaluator, check->reference, check->variables, &state->values);
    bool surely = holds(walker, check->truth.surely),
         possibly = holds(walker, check->truth.possibly);
    if (!value || surely > value->number || possibly < value->number ||
        (walker->comparison.is_exact && surely != possibly))
      differ(walker, "a different value of", check->name, state);
  }
}

static void add_check(Walker *walker, CheckList *checks, Check check, const Expr *formula) {
  if (lower_formula(walker->logic, formula, walker->work->diagnostics, &check.truth))
    vec_push(walker->work->arena, checks, check);
  else if (walker->comparison.is_exact)
    differ(walker, "cannot lower", check.name, NULL);
}

// The invariants, and each variable's shape as TLA+.
static CheckList make_checks(Walker *walker, const Lowered *lowered) {
  const Model *reference = walker->comparison.reference;
  const VariableList *variables = &lowered->logic->system->variables;
  CheckList checks = {0};
  for (size_t i = 0; i < reference->invariants.count; i++) {
    const Formula *invariant = &reference->invariants.items[i];
    add_check(walker, &checks,
              (Check){invariant->name, .reference = invariant->expr, &reference->system->variables},
              lowered->model->invariants.items[i].expr);
  }
  for (size_t i = 0; reference == lowered->model && i < variables->count; i++) {
    const Expr *shape = typing_shape(walker->work->arena, lowered->typing, variables->items[i]);
    add_check(walker, &checks, (Check){variables->items[i]->name, .reference = shape, variables},
              shape);
  }
  return checks;
}

// The rigid symbols in an axiom that the universe leaves free, as if they were a step's inputs.
static Transition free_symbols(const Walker *walker, Term axiom) {
  const TermStore *terms = walker->logic->terms;
  bool *used = NEW_ARRAY(walker->work->arena, bool, symbol_count(terms));
  term_mark_symbols(terms, axiom, used);
  Transition unknowns = {0};
  int64_t args[MOST_ARITY] = {0}, value;
  for (SymbolId id = 0; id < symbol_count(terms); id++)
    if (used[id] && !universe_rigid_value(walker->universe, id, args, &value))
      vec_push(walker->work->arena, &unknowns.inputs, id);
  return unknowns;
}

// False if an axiom has too many unknowns to try.
static bool meet_axioms(Walker *walker) {
  const TermList *axioms = &walker->logic->axioms;
  for (size_t i = 0; i < axioms->count; i++) {
    Transition unknowns = free_symbols(walker, axioms->items[i]);
    if (holds(walker, axioms->items[i]))
      continue;
    if (reset_inputs(walker, &unknowns))
      return false;
    while (!holds(walker, axioms->items[i]))
      if (!next_inputs(walker, &unknowns, false)) {
        differ(walker, "an axiom fails:",
               term_text(walker->work->arena, walker->logic->terms, axioms->items[i]), NULL);
        return false;
      }
  }
  for (size_t i = 0; i < axioms->count; i++)
    if (!holds(walker, axioms->items[i]))
      return false;
  return true;
}

Agreement check_agreement(const Work *work, const Lowered *lowered, Comparison comparison) {
  Walker walker = {
      .work = work, .logic = lowered->logic, .comparison = comparison, .seen.arena = work->arena};
  CheckList checks = make_checks(&walker, lowered);
  const Instance *instance = lowered->scope->configured;
  walker.universe = universe_new(work->arena, walker.logic, instance, comparison.window);
  walker.evaluator =
      evaluator_new(work, comparison.reference, &(EvalOptions){instance, comparison.window});
  if (!walker.universe || !walker.evaluator)
    return (Agreement){.difference = "no universe"};
  make_cells(&walker);
  if (!meet_axioms(&walker))
    return walker.result;
  for (size_t i = 0; i < walker.logic->assumptions.count; i++)
    if (!holds(&walker, walker.logic->assumptions.items[i]))
      differ(&walker, "an assumption", "fails", NULL);
  compare_steps(&walker, NULL);
  for (size_t i = 0;
       i < walker.states.count && i < comparison.most_states && !walker.result.difference; i++) {
    State state = walker.states.items[i];
    memcpy(walker.cells, state.cells, cells_size(&walker));
    compare_formulas(&walker, &checks, &state);
    compare_steps(&walker, &state);
  }
  walker.result.states = walker.states.count;
  return walker.result;
}
