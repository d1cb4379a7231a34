// The cells of a system, and its steps as functions of them.
#include "search/aig/machine.h"

static void release_step(void *resource) {
  substitution_free(&((GroundStep *)resource)->after);
}

Wire machine_formula(Machine *machine, Term formula) {
  return ground_formula(machine->grounder, formula, NO_BINDINGS);
}

Wire machine_after(Machine *machine, GroundStep *step, Wire wire) {
  return circuit_substitute(machine->circuit, &step->after, wire);
}

// Cells

static void add_cells(Machine *machine, SymbolId symbol, CellList *cells) {
  CellList added = grounder_cells(machine->grounder, symbol);
  vec_append(machine->arena, cells, &added);
}

static bool is_free_rigid(const Machine *machine, SymbolId symbol) {
  const Symbol *declared = symbol_get(machine->logic->terms, symbol);
  if (declared->role != SYMBOL_RIGID)
    return false;
  int64_t *args = NEW_ARRAY(machine->arena, int64_t, declared->arity);
  for (size_t i = 0; i < declared->arity; i++)
    args[i] = universe_extent(machine->universe, declared->argument_sorts[i]).low;
  int64_t value = 0;
  return !universe_rigid_value(machine->universe, symbol, args, &value);
}

static size_t input_count(const Machine *machine) {
  return machine->circuit->gates.count - 1;
}

static void make_state_cells(Machine *machine) {
  const LogicSystem *logic = machine->logic;
  for (size_t i = 0; i < logic->state.count; i++)
    add_cells(machine, logic->state.items[i], &machine->cells);
  machine->first_frozen_bit = input_count(machine);
  for (SymbolId symbol = 0; symbol < symbol_count(logic->terms); symbol++)
    if (is_free_rigid(machine, symbol))
      add_cells(machine, symbol, &machine->cells);
  machine->bit_count = input_count(machine);
  machine->state_words = machine->bit_count ? (machine->bit_count + 63) / 64 : 1;
}

static void make_step_cells(Machine *machine, GroundStep *step, const Transition *transition) {
  step->transition = transition;
  for (size_t i = 0; i < transition->inputs.count; i++)
    add_cells(machine, transition->inputs.items[i], &step->inputs);
}

static void make_input_cells(Machine *machine) {
  for (size_t a = 0; a < machine->action_count; a++) {
    GroundStep *step = &machine->actions[a];
    Wire first_new = wire_of_node(machine->circuit->gates.count);
    make_step_cells(machine, step, &machine->logic->actions.items[a]);
    for (size_t i = 0; i < step->inputs.count; i++)
      if (step->inputs.items[i].first >= first_new)
        vec_push(machine->arena, &machine->any.inputs, step->inputs.items[i]);
  }
  machine->choice = cell_new(machine->circuit, (Extent){0, (int64_t)machine->action_count - 1});
  vec_push(machine->arena, &machine->any.inputs, machine->choice);
  make_step_cells(machine, &machine->init, &machine->logic->init);
  machine->input_count = input_count(machine);
}

static Wire cells_are_valid(Machine *machine, const CellList *cells, Wire from) {
  Wire valid = WIRE_TRUE;
  for (size_t i = 0; i < cells->count; i++)
    if (cells->items[i].first >= from)
      valid =
          circuit_and(machine->circuit, valid, cell_is_valid(machine->circuit, &cells->items[i]));
  return valid;
}

// A fact on fixed symbols alone is true of the instance, even if the extents are too small for it.
static Wire open_facts(Machine *machine, const TermList *facts) {
  Wire all = WIRE_TRUE;
  if (machine->first_frozen_bit == machine->bit_count)
    return all;
  for (size_t i = 0; i < facts->count; i++) {
    Wire fact = machine_formula(machine, facts->items[i]);
    if (fact != WIRE_FALSE)
      all = circuit_and(machine->circuit, all, fact);
  }
  return all;
}

// Steps

// A cell whose new value may lie outside its extent.
typedef struct {
  Wire is_outside;
  Wire is_in_use; // part of its variable's value, in the current state
} Overflow;
typedef VEC(Overflow) OverflowList;

// A value outside the extent gives way to the least one, so that the cell stays valid.
static void set_cell(Circuit *circuit, const Cell *cell, Cases value, Wire is_outside, Wire *next) {
  for (size_t bit = 0; bit < cell->width; bit++) {
    Wire own = cell_bit_of_cases(cell, bit, value);
    next[wire_node(cell_bit(cell, bit)) - 1] =
        cell_bit_is_set(cell, bit, cell->extent.low) ? circuit_or(circuit, own, is_outside) : own;
  }
}

// Fills in the symbol's part of `next`.
static void ground_update(Machine *machine, SymbolId symbol, Term update, Wire *next,
                          OverflowList *overflows) {
  const Symbol *declared = symbol_get(machine->logic->terms, symbol);
  CellList cells = grounder_cells(machine->grounder, symbol);
  int64_t *args = NEW_ARRAY(machine->arena, int64_t, declared->arity);
  Bindings at_cell = {declared->formals, args, declared->arity};
  Term in_use = machine->logic->in_use ? machine->logic->in_use[symbol] : NO_TERM;
  for (size_t i = 0; i < cells.count; i++) {
    const Cell *cell = &cells.items[i];
    grounder_cell_arguments(machine->grounder, symbol, i, args);
    Cases value = ground_scalar(machine->grounder, update, at_cell);
    Overflow overflow = {wire_not(cases_within(machine->circuit, value, cell->extent)), WIRE_TRUE};
    if (overflow.is_outside != WIRE_FALSE && in_use)
      overflow.is_in_use = ground_formula(machine->grounder, in_use, at_cell);
    set_cell(machine->circuit, cell, value,
             overflow.is_in_use == WIRE_TRUE ? WIRE_FALSE : overflow.is_outside, next);
    if (overflow.is_outside != WIRE_FALSE)
      vec_push(NULL, overflows, overflow);
  }
}

static Wire *unchanged_bits(Machine *machine) {
  Wire *next = NEW_ARRAY(machine->arena, Wire, machine->bit_count);
  for (size_t bit = 0; bit < machine->bit_count; bit++)
    next[bit] = machine_bit(bit);
  return next;
}

static void set_next(Machine *machine, GroundStep *step, const Wire *next) {
  step->next = next;
  arena_defer(machine->arena, release_step, step);
  for (size_t bit = 0; bit < machine->bit_count; bit++)
    substitution_set(&step->after, machine_bit(bit), next[bit]);
}

// Gives the step its next state, and returns whether that fits its cells. One that the new value
// does not use, as past the end of a sequence, may be given anything.
static Wire ground_updates(Machine *machine, GroundStep *step) {
  const Transition *transition = step->transition;
  Wire *next = unchanged_bits(machine), fits = WIRE_TRUE;
  OverflowList overflows = {0};
  for (size_t i = 0; i < machine->logic->state.count; i++) {
    SymbolId symbol = machine->logic->state.items[i];
    if (symbol < transition->update_count && transition->updates[symbol] != NO_TERM)
      ground_update(machine, symbol, transition->updates[symbol], next, &overflows);
  }
  set_next(machine, step, next);
  for (size_t i = 0; i < overflows.count; i++) {
    Wire matters = machine_after(machine, step, overflows.items[i].is_in_use);
    fits = circuit_and(
        machine->circuit, fits,
        wire_not(circuit_and(machine->circuit, overflows.items[i].is_outside, matters)));
  }
  vec_free(&overflows);
  return fits;
}

static void ground_step(Machine *machine, GroundStep *step) {
  const Transition *transition = step->transition;
  step->has_inputs = cells_are_valid(machine, &step->inputs, 0);
  Wire guard =
      circuit_and(machine->circuit, step->has_inputs, machine_formula(machine, transition->guard));
  guard = circuit_and(machine->circuit, guard, machine_formula(machine, transition->in_extents));
  step->guard = circuit_and(machine->circuit, guard, ground_updates(machine, step));
  step->defined = machine_formula(machine, transition->defined);
}

// Those of the constraints that the action can break must hold after it.
static void constrain_action(Machine *machine, GroundStep *step, const WireList *constraints) {
  WireList kept = {0};
  for (size_t i = 0; i < constraints->count; i++) {
    Wire after = machine_after(machine, step, constraints->items[i]);
    if (after != constraints->items[i])
      vec_push(NULL, &kept, after);
  }
  step->enabled = circuit_and(machine->circuit, step->guard,
                              circuit_and_all(machine->circuit, kept.items, kept.count));
  vec_free(&kept);
}

static void join_actions(Machine *machine) {
  Circuit *circuit = machine->circuit;
  GroundStep *any = &machine->any;
  Wire *next = unchanged_bits(machine);
  for (size_t a = 0; a < machine->action_count; a++) {
    const GroundStep *step = &machine->actions[a];
    Wire chosen = cell_equals(&machine->choice, (int64_t)a);
    any->guard = circuit_or(circuit, any->guard, circuit_and(circuit, chosen, step->guard));
    any->enabled = circuit_or(circuit, any->enabled, circuit_and(circuit, chosen, step->enabled));
    any->defined = circuit_or(circuit, any->defined, circuit_and(circuit, chosen, step->defined));
    for (size_t bit = 0; bit < machine->bit_count; bit++)
      if (step->next[bit] != machine_bit(bit))
        next[bit] = circuit_ite(circuit, chosen, step->next[bit], next[bit]);
  }
  Wire one_choice = cell_is_valid(circuit, &machine->choice);
  any->guard = circuit_and(circuit, one_choice, any->guard);
  any->enabled = circuit_and(circuit, one_choice, any->enabled);
  set_next(machine, any, next);
}

static void ground_steps(Machine *machine, Wire constraint) {
  Circuit *circuit = machine->circuit;
  GroundStep *init = &machine->init;
  ground_step(machine, init);
  Wire frozen = cells_are_valid(machine, &machine->cells, machine_bit(machine->first_frozen_bit));
  init->has_inputs = circuit_and(circuit, init->has_inputs, frozen);
  init->guard = circuit_and(circuit, init->guard, frozen);
  init->enabled = circuit_and(circuit, init->guard, machine_after(machine, init, constraint));
  WireList constraints = {0};
  circuit_conjuncts(circuit, constraint, &constraints);
  for (size_t a = 0; a < machine->action_count; a++) {
    ground_step(machine, &machine->actions[a]);
    constrain_action(machine, &machine->actions[a], &constraints);
  }
  vec_free(&constraints);
  join_actions(machine);
}

Machine *machine_new(Arena *arena, const LogicSystem *logic, const Universe *universe,
                     Term assumption, Budget *budget) {
  Machine *machine = NEW(arena, Machine);
  Circuit *circuit = circuit_new(arena);
  *machine = (Machine){.arena = arena,
                       .budget = budget,
                       .logic = logic,
                       .universe = universe,
                       .circuit = circuit,
                       .grounder = grounder_new(arena, logic->terms, universe, circuit, budget),
                       .vector_unit = vector_unit_best(),
                       .actions = NEW_ARRAY(arena, GroundStep, logic->actions.count),
                       .action_count = logic->actions.count};
  make_state_cells(machine);
  make_input_cells(machine);
  if (grounder_gave_up(machine->grounder))
    return NULL;
  Wire facts = open_facts(machine, &logic->axioms);
  facts = circuit_and(circuit, facts, open_facts(machine, &logic->assumptions));
  facts = circuit_and(circuit, facts, machine_formula(machine, logic->shape));
  Wire constraint = circuit_and(circuit, facts, machine_formula(machine, assumption));
  Wire cells_valid = cells_are_valid(machine, &machine->cells, 0);
  machine->valid = circuit_and(circuit, cells_valid, facts);
  machine->legal = circuit_and(circuit, cells_valid, constraint);
  ground_steps(machine, constraint);
  return grounder_gave_up(machine->grounder) ? NULL : machine;
}

// States

State machine_read_state(Arena *arena, const Machine *machine, Sat *sat, const GroundStep *step) {
  uint64_t *state = NEW_ARRAY(arena, uint64_t, machine->state_words);
  for (size_t bit = 0; bit < machine->bit_count; bit++)
    if (sat_value(sat, step ? step->next[bit] : machine_bit(bit)))
      state[bit / 64] |= (uint64_t)1 << (bit % 64);
  return state;
}

void machine_fix_state(Arena *arena, const Machine *machine, State state, const GroundStep *step,
                       WireList *wires) {
  for (size_t bit = 0; bit < machine->bit_count; bit++) {
    Wire wire = step ? step->next[bit] : machine_bit(bit);
    vec_push(arena, wires, state_bit(state, bit) ? wire : wire_not(wire));
  }
}

int64_t cell_value_in_model(const Cell *cell, Sat *sat) {
  for (int64_t value = cell->extent.high; value > cell->extent.low; value--)
    if (sat_value(sat, cell_equals(cell, value)))
      return value;
  return cell->extent.low;
}

int64_t cell_value(const Cell *cell, State state) {
  for (int64_t value = cell->extent.high; value > cell->extent.low; value--)
    if (state_bit(state, wire_node(cell_equals(cell, value)) - 1))
      return value;
  return cell->extent.low;
}
