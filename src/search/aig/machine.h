// A system on one finite instance, under its assumption, as a circuit.
#pragma once

#include "search/aig/ground.h"
#include "search/aig/sat.h"
#include "search/aig/simulate.h"

// A state is a row of `state_words` words, with bit b at (row[b / 64] >> b % 64) & 1.
typedef const uint64_t *State;

// A step as a function of the state's bits and of its own inputs.
typedef struct {
  const Transition *transition; // NULL in Machine.any
  CellList inputs;
  Wire has_inputs; // each of them has one value
  Wire guard;      // the action's own, with valid inputs and a result within the extents
  // The guard, and the next state is legal if this one is. Init's speaks of no earlier state, but
  // of the frozen bits, which it keeps.
  Wire enabled;
  Wire defined;     // Transition.defined; no part of `enabled`
  const Wire *next; // by state bit
  Substitution after;
} GroundStep;

// Belongs to one thread, and to its arena.
typedef struct {
  Arena *arena;
  Budget *budget;
  const LogicSystem *logic;
  const Universe *universe;
  Circuit *circuit;
  Grounder *grounder;
  VectorUnit vector_unit; // that evaluates its samples; the widest, unless its owner sets another
  // The cells of the state symbols, then those of the rigid symbols that the universe leaves free,
  // which are frozen: no step changes them. State bit b is the wire machine_bit(b).
  CellList cells;
  size_t bit_count, first_frozen_bit, state_words;
  Wire valid; // each cell has one value, and the shape and the axioms hold
  Wire legal; // valid, and the assumption holds
  GroundStep init;
  GroundStep *actions; // beside the system's
  size_t action_count;
  size_t input_count; // of the circuit: its nodes 1..input_count are the bits of all cells
  GroundStep any;     // one step of any action; its inputs are all of theirs, then the choice
  Cell choice;        // which action that is
} Machine;

static inline Wire machine_bit(size_t bit) {
  return wire_of_node(bit + 1);
}

static inline bool state_bit(State state, size_t bit) {
  return (state[bit / 64] >> (bit % 64) & 1U) != 0;
}

// `assumption` is a state formula, or TERM_TRUE. Lower first all formulas that may bring a CHOOSE
// of their own: a later one is not left free. NULL if it is too large, or the budget is spent.
Machine *machine_new(Arena *arena, const LogicSystem *logic, const Universe *universe,
                     Term assumption, Budget *budget);
// A closed formula in the current state. For one with free variables, use the grounder.
Wire machine_formula(Machine *machine, Term formula);
// The same wire in the state after the step, which may be `init` or `any`. It is the very same
// wire if the step changes none of its bits.
Wire machine_after(Machine *machine, GroundStep *step, Wire wire);

// From a solver's model: the current state, or with a step the state after it.
State machine_read_state(Arena *arena, const Machine *machine, Sat *sat, const GroundStep *step);
// Appends one wire a bit: assumptions that fix the current state, or with a step the one after it.
void machine_fix_state(Arena *arena, const Machine *machine, State state, const GroundStep *step,
                       WireList *wires);
int64_t cell_value_in_model(const Cell *cell, Sat *sat);
int64_t cell_value(const Cell *cell, State state);
