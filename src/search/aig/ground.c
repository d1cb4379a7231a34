// Grounding: quantifiers are expanded, and each scalar is split into its possible values.
#include "search/aig/ground.h"

#include <assert.h>
#include <string.h>

enum {
  GATE_LIMIT = 1 << 23,
  CELL_BIT_LIMIT = 1 << 18,  // for one symbol
  STEP_LIMIT = 1 << 27,      // for one formula
  MEMO_PEAK_LIMIT = 1 << 22, // within one formula
  POLL_INTERVAL = 1 << 12,
  MEMO_LIMIT = 1 << 17, // between formulas; a larger memo misses the cache more than it saves
};

typedef struct {
  TermList vars; // its free variables
  bool has_vars; // whether that list is filled in
  int64_t value; // if it is a variable, its present value
} TermFacts;

typedef struct {
  bool has_cells;
  CellList cells;
  const Extent *extents; // of the arguments
} SymbolCells;

typedef VEC(Case) CaseList;

struct Grounder {
  Arena *arena;
  const TermStore *terms;
  const Universe *universe;
  Circuit *circuit;
  Budget *budget;
  VEC(TermFacts) facts;     // by term
  VEC(SymbolCells) symbols; // by symbol
  Table memo;               // a formula's wire, or a scalar's place in `scalars`
  VEC(Cases) scalars;
  Table constants;             // by number, the one case that is always it
  VEC(int64_t) key;            // scratch, for the memo
  CaseList pending;            // a stack of cases being gathered
  VEC(Cases) arguments;        // a stack of the arguments being applied
  VEC(int64_t) numbers;        // a stack of one choice of values for those
  size_t steps, earlier_steps; // for this formula, and for those before it
  bool gave_up;
};

static Wire formula_wire(Grounder *grounder, Term term);
static Cases scalar_cases(Grounder *grounder, Term term);

static void release(void *resource) {
  Grounder *grounder = resource;
  vec_free(&grounder->facts);
  vec_free(&grounder->scalars);
  table_free(&grounder->memo);
}

Grounder *grounder_new(Arena *arena, const TermStore *terms, const Universe *universe,
                       Circuit *circuit, Budget *budget) {
  Grounder *grounder = NEW(arena, Grounder);
  *grounder = (Grounder){.arena = arena,
                         .terms = terms,
                         .universe = universe,
                         .circuit = circuit,
                         .budget = budget,
                         .constants = {.arena = arena}};
  arena_defer(arena, release, grounder);
  return grounder;
}

bool grounder_gave_up(const Grounder *grounder) {
  return grounder->gave_up;
}

size_t grounder_steps(const Grounder *grounder) {
  return grounder->earlier_steps + grounder->steps;
}

static bool may_go_on(Grounder *grounder) {
  if (++grounder->steps % POLL_INTERVAL == 0)
    grounder->gave_up |= grounder->steps > STEP_LIMIT || grounder->memo.count > MEMO_PEAK_LIMIT ||
                         grounder->circuit->gates.count > GATE_LIMIT ||
                         budget_spent(grounder->budget);
  return !grounder->gave_up;
}

// Symbols

static const SymbolCells *cells_of(const Grounder *grounder, SymbolId symbol) {
  bool has_cells = symbol < grounder->symbols.count && grounder->symbols.items[symbol].has_cells;
  return has_cells ? &grounder->symbols.items[symbol] : NULL;
}

CellList grounder_cells(Grounder *grounder, SymbolId symbol) {
  if (cells_of(grounder, symbol))
    return cells_of(grounder, symbol)->cells;
  const Symbol *declared = symbol_get(grounder->terms, symbol);
  Extent result = universe_extent(grounder->universe, declared->result);
  Extent *extents = NEW_ARRAY(grounder->arena, Extent, declared->arity);
  double count = 1;
  for (size_t i = 0; i < declared->arity; i++) {
    extents[i] = universe_extent(grounder->universe, declared->argument_sorts[i]);
    count *= (double)extent_size(extents[i]);
  }
  grounder->gave_up |= count * (double)extent_size(result) > CELL_BIT_LIMIT;
  if (grounder->gave_up)
    return (CellList){0};
  SymbolCells made = {.has_cells = true, .extents = extents};
  for (size_t i = 0; i < (size_t)count; i++)
    vec_push(grounder->arena, &made.cells, cell_new(grounder->circuit, result));
  while (grounder->symbols.count <= symbol)
    vec_push(grounder->arena, &grounder->symbols, (SymbolCells){0});
  grounder->symbols.items[symbol] = made;
  return made.cells;
}

const Cell *grounder_cell_at(const Grounder *grounder, SymbolId symbol, const int64_t *args) {
  const SymbolCells *cells = cells_of(grounder, symbol);
  if (!cells)
    return NULL;
  size_t index = 0;
  for (size_t i = 0, arity = symbol_get(grounder->terms, symbol)->arity; i < arity; i++) {
    Extent extent = cells->extents[i];
    if (args[i] < extent.low || args[i] > extent.high)
      return NULL;
    index = index * extent_size(extent) + (size_t)(args[i] - extent.low);
  }
  return &cells->cells.items[index];
}

void grounder_cell_arguments(const Grounder *grounder, SymbolId symbol, size_t index,
                             int64_t *args) {
  const SymbolCells *cells = cells_of(grounder, symbol);
  for (size_t i = symbol_get(grounder->terms, symbol)->arity; i-- > 0;) {
    size_t size = extent_size(cells->extents[i]);
    args[i] = cells->extents[i].low + (int64_t)(index % size);
    index /= size;
  }
}

int64_t grounder_fixed_value(const Grounder *grounder, SymbolId symbol, const int64_t *args) {
  const Symbol *declared = symbol_get(grounder->terms, symbol);
  int64_t value = 0;
  if (declared->role == SYMBOL_RIGID &&
      universe_rigid_value(grounder->universe, symbol, args, &value))
    return value;
  Extent extent = universe_extent(grounder->universe, declared->result);
  return extent.low > 0 ? extent.low : extent.high < 0 ? extent.high : 0;
}

// The memo

static bool has_var(const TermList *vars, Term var) {
  for (size_t i = 0; i < vars->count; i++)
    if (vars->items[i] == var)
      return true;
  return false;
}

static TermList free_vars(Grounder *grounder, Term term) {
  if (grounder->facts.items[term].has_vars)
    return grounder->facts.items[term].vars;
  const TermNode *node = term_node(grounder->terms, term);
  bool binds = node->kind == TERM_FORALL || node->kind == TERM_EXISTS;
  TermList vars = {0};
  if (node->kind == TERM_VAR)
    vec_push(grounder->arena, &vars, term);
  for (size_t i = 0; i < node->count; i++) {
    TermList inner = free_vars(grounder, node->args[i]);
    for (size_t k = 0; k < inner.count; k++)
      if (!has_var(&vars, inner.items[k]) && !(binds && inner.items[k] == node->args[0]))
        vec_push(grounder->arena, &vars, inner.items[k]);
  }
  grounder->facts.items[term].vars = vars;
  grounder->facts.items[term].has_vars = true;
  return vars;
}

// The memo trusts a hash of 64 bits. That is enough for a search, on which no proof rests.
static uint64_t memo_key(Grounder *grounder, Term term) {
  TermList vars = free_vars(grounder, term);
  grounder->key.count = 0;
  vec_push(grounder->arena, &grounder->key, term);
  for (size_t i = 0; i < vars.count; i++)
    vec_push(grounder->arena, &grounder->key, grounder->facts.items[vars.items[i]].value);
  return hash_bytes(grounder->key.items, grounder->key.count * sizeof(int64_t), 0);
}

// Scalars

static Cases constant_cases(Grounder *grounder, int64_t number) {
  uint64_t known = 0;
  if (!table_get(&grounder->constants, (uint64_t)number, &known)) {
    Case *only = NEW(grounder->arena, Case);
    *only = (Case){number, WIRE_TRUE};
    known = (uintptr_t)only;
    table_set(&grounder->constants, (uint64_t)number, known);
  }
  return (Cases){(const Case *)(uintptr_t)known, 1};
}

// Adds to the cases that are gathered from `base` on, keeping them in order.
static void add_case(Grounder *grounder, size_t base, int64_t number, Wire when) {
  if (when == WIRE_FALSE)
    return;
  CaseList *pending = &grounder->pending;
  size_t at = pending->count;
  while (at > base && pending->items[at - 1].number >= number)
    at--;
  if (at < pending->count && pending->items[at].number == number) {
    pending->items[at].when = circuit_or(grounder->circuit, pending->items[at].when, when);
    return;
  }
  vec_push(grounder->arena, pending, (Case){0});
  memmove(&pending->items[at + 1], &pending->items[at], (pending->count - 1 - at) * sizeof(Case));
  pending->items[at] = (Case){number, when};
}

static Cases finish_cases(Grounder *grounder, size_t base) {
  size_t count = grounder->pending.count - base;
  grounder->pending.count = base;
  if (count <= 1)
    return constant_cases(grounder, count ? grounder->pending.items[base].number : 0);
  return (Cases){arena_copy(grounder->arena, &grounder->pending.items[base], count * sizeof(Case)),
                 count};
}

static void add_cases_when(Grounder *grounder, size_t base, Cases cases, Wire when) {
  for (size_t i = 0; i < cases.count; i++)
    add_case(grounder, base, cases.items[i].number,
             circuit_and(grounder->circuit, when, cases.items[i].when));
}

static Cases choice_cases(Grounder *grounder, const TermNode *node) {
  Wire condition = formula_wire(grounder, node->args[0]);
  if (condition == WIRE_TRUE || condition == WIRE_FALSE)
    return scalar_cases(grounder, node->args[condition == WIRE_TRUE ? 1 : 2]);
  Cases then = scalar_cases(grounder, node->args[1]);
  Cases otherwise = scalar_cases(grounder, node->args[2]);
  if (then.count == otherwise.count && then.items == otherwise.items)
    return then;
  size_t base = grounder->pending.count;
  add_cases_when(grounder, base, then, condition);
  add_cases_when(grounder, base, otherwise, wire_not(condition));
  return finish_cases(grounder, base);
}

// False on overflow.
static bool calculate(TermKind kind, int64_t left, int64_t right, int64_t *result) {
  if (kind == TERM_ADD)
    return !__builtin_add_overflow(left, right, result);
  if (kind == TERM_SUB)
    return !__builtin_sub_overflow(left, right, result);
  if (kind == TERM_MUL)
    return !__builtin_mul_overflow(left, right, result);
  if (right <= 0)
    *result = 0;
  else if (kind == TERM_DIV)
    *result = left / right - (left % right < 0);
  else
    *result = left % right + (left % right < 0 ? right : 0);
  return true;
}

static Cases arithmetic_cases(Grounder *grounder, const TermNode *node) {
  Cases left = scalar_cases(grounder, node->args[0]);
  Cases right = scalar_cases(grounder, node->args[1]);
  size_t base = grounder->pending.count;
  for (size_t i = 0; i < left.count; i++)
    for (size_t k = 0; k < right.count && may_go_on(grounder); k++) {
      int64_t result = 0;
      grounder->gave_up |=
          !calculate(node->kind, left.items[i].number, right.items[k].number, &result);
      add_case(grounder, base, result,
               circuit_and(grounder->circuit, left.items[i].when, right.items[k].when));
    }
  return finish_cases(grounder, base);
}

// An application whose arguments lie on the grounder's stacks from `first` on.
typedef struct {
  const TermNode *node;
  size_t first, base;
} Application;

static void read_symbol(Grounder *grounder, const Application *application, Wire when) {
  SymbolId symbol = application->node->symbol;
  const int64_t *args = &grounder->numbers.items[application->first];
  const Cell *cell = grounder_cell_at(grounder, symbol, args);
  if (!cell) {
    add_case(grounder, application->base, grounder_fixed_value(grounder, symbol, args), when);
    return;
  }
  for (int64_t value = cell->extent.low; value <= cell->extent.high; value++)
    add_case(grounder, application->base, value,
             circuit_and(grounder->circuit, when, cell_equals(cell, value)));
}

static void apply_from(Grounder *grounder, const Application *application, size_t argument,
                       Wire when) {
  if (when == WIRE_FALSE || !may_go_on(grounder))
    return;
  if (argument == application->node->count) {
    read_symbol(grounder, application, when);
    return;
  }
  Cases cases = grounder->arguments.items[application->first + argument];
  for (size_t i = 0; i < cases.count; i++) {
    grounder->numbers.items[application->first + argument] = cases.items[i].number;
    apply_from(grounder, application, argument + 1,
               circuit_and(grounder->circuit, when, cases.items[i].when));
  }
}

static Cases application_cases(Grounder *grounder, const TermNode *node) {
  size_t first = grounder->arguments.count;
  for (size_t i = 0; i < node->count; i++) {
    Cases argument = scalar_cases(grounder, node->args[i]);
    vec_push(grounder->arena, &grounder->arguments, argument);
  }
  while (grounder->numbers.count <= grounder->arguments.count)
    vec_push(grounder->arena, &grounder->numbers, 0);
  Application application = {node, first, grounder->pending.count};
  apply_from(grounder, &application, 0, WIRE_TRUE);
  grounder->arguments.count = first;
  return finish_cases(grounder, application.base);
}

static Cases compute_scalar(Grounder *grounder, const TermNode *node) {
  switch (node->kind) {
  case TERM_APPLY: return application_cases(grounder, node);
  case TERM_ITE: return choice_cases(grounder, node);
  default: return arithmetic_cases(grounder, node);
  }
}

static Cases scalar_cases(Grounder *grounder, Term term) {
  const TermNode *node = term_node(grounder->terms, term);
  if (node->kind == TERM_LITERAL || !may_go_on(grounder))
    return constant_cases(grounder, node->number);
  if (node->kind == TERM_VAR)
    return constant_cases(grounder, grounder->facts.items[term].value);
  if (node->sort == SORT_BOOL) {
    Wire truth = formula_wire(grounder, term);
    size_t base = grounder->pending.count;
    add_case(grounder, base, 0, wire_not(truth));
    add_case(grounder, base, 1, truth);
    return finish_cases(grounder, base);
  }
  uint64_t key = memo_key(grounder, term);
  uint64_t place = 0;
  if (table_get(&grounder->memo, key, &place))
    return grounder->scalars.items[place];
  Cases cases = compute_scalar(grounder, node);
  table_add(&grounder->memo, key, grounder->scalars.count);
  vec_push(NULL, &grounder->scalars, cases);
  return cases;
}

// Formulas

static Wire comparison_wire(Grounder *grounder, const TermNode *node) {
  Cases left = scalar_cases(grounder, node->args[0]);
  Cases right = scalar_cases(grounder, node->args[1]);
  bool splits_left = left.count <= right.count;
  Cases split = splits_left ? left : right;
  Wire holds = WIRE_FALSE;
  for (size_t i = 0; i < split.count && may_go_on(grounder); i++) {
    Extent other = {split.items[i].number, split.items[i].number};
    if (node->kind == TERM_LE && splits_left)
      other.high = INT64_MAX;
    else if (node->kind == TERM_LE)
      other.low = INT64_MIN;
    Wire fits = cases_within(grounder->circuit, splits_left ? right : left, other);
    holds = circuit_or(grounder->circuit, holds,
                       circuit_and(grounder->circuit, split.items[i].when, fits));
  }
  return holds;
}

// A disjunction is the negated conjunction of the negations; `negation` is 1 for that.
static Wire junction_wire(Grounder *grounder, const TermNode *node, Wire negation) {
  Wire all = WIRE_TRUE;
  for (size_t i = 0; i < node->count && all != WIRE_FALSE; i++)
    all = circuit_and(grounder->circuit, all, formula_wire(grounder, node->args[i]) ^ negation);
  return all ^ negation;
}

static Wire quantifier_wire(Grounder *grounder, const TermNode *node, Wire negation) {
  Term var = node->args[0];
  Extent extent = universe_extent(grounder->universe, term_node(grounder->terms, var)->sort);
  int64_t outer = grounder->facts.items[var].value;
  Wire all = WIRE_TRUE;
  for (int64_t value = extent.low; value <= extent.high && all != WIRE_FALSE; value++) {
    if (!may_go_on(grounder))
      break;
    grounder->facts.items[var].value = value;
    all = circuit_and(grounder->circuit, all, formula_wire(grounder, node->args[1]) ^ negation);
  }
  grounder->facts.items[var].value = outer;
  return all ^ negation;
}

static Wire choice_wire(Grounder *grounder, const TermNode *node) {
  Wire condition = formula_wire(grounder, node->args[0]);
  Wire then = condition == WIRE_FALSE ? WIRE_FALSE : formula_wire(grounder, node->args[1]);
  Wire otherwise = condition == WIRE_TRUE ? WIRE_FALSE : formula_wire(grounder, node->args[2]);
  return circuit_ite(grounder->circuit, condition, then, otherwise);
}

static Wire equality_wire(Grounder *grounder, const TermNode *node) {
  if (term_node(grounder->terms, node->args[0])->sort != SORT_BOOL)
    return comparison_wire(grounder, node);
  Wire left = formula_wire(grounder, node->args[0]);
  return circuit_equal(grounder->circuit, left, formula_wire(grounder, node->args[1]));
}

static Wire compute_formula(Grounder *grounder, const TermNode *node) {
  switch (node->kind) {
  case TERM_AND: return junction_wire(grounder, node, 0);
  case TERM_OR: return junction_wire(grounder, node, 1);
  case TERM_FORALL: return quantifier_wire(grounder, node, 0);
  case TERM_EXISTS: return quantifier_wire(grounder, node, 1);
  case TERM_ITE: return choice_wire(grounder, node);
  case TERM_EQ: return equality_wire(grounder, node);
  case TERM_LE: return comparison_wire(grounder, node);
  default:
    assert(node->kind == TERM_APPLY);
    return wire_not(
        cases_within(grounder->circuit, application_cases(grounder, node), (Extent){0, 0}));
  }
}

static Wire formula_wire(Grounder *grounder, Term term) {
  const TermNode *node = term_node(grounder->terms, term);
  if (node->kind == TERM_LITERAL || !may_go_on(grounder))
    return term == TERM_TRUE ? WIRE_TRUE : WIRE_FALSE;
  if (node->kind == TERM_VAR)
    return grounder->facts.items[term].value ? WIRE_TRUE : WIRE_FALSE;
  if (node->kind == TERM_NOT)
    return wire_not(formula_wire(grounder, node->args[0]));
  uint64_t key = memo_key(grounder, term);
  uint64_t wire = 0;
  if (!table_get(&grounder->memo, key, &wire)) {
    wire = compute_formula(grounder, node);
    table_add(&grounder->memo, key, wire);
  }
  return (Wire)wire;
}

static void bind(Grounder *grounder, Bindings bindings) {
  while (grounder->facts.count <= term_count(grounder->terms))
    vec_push(NULL, &grounder->facts, (TermFacts){0});
  for (size_t i = 0; i < bindings.count; i++)
    grounder->facts.items[bindings.vars[i]].value = bindings.values[i];
  grounder->earlier_steps += grounder->steps - grounder->steps % POLL_INTERVAL;
  grounder->steps %= POLL_INTERVAL;
  if (grounder->memo.count > MEMO_LIMIT) {
    table_free(&grounder->memo);
    grounder->memo = (Table){0};
    grounder->scalars.count = 0;
  }
}

Wire ground_formula(Grounder *grounder, Term formula, Bindings bindings) {
  bind(grounder, bindings);
  return formula_wire(grounder, formula);
}

Cases ground_scalar(Grounder *grounder, Term term, Bindings bindings) {
  bind(grounder, bindings);
  return scalar_cases(grounder, term);
}
