// First-order terms over a finite universe, as wires of a circuit.
//
// Quantifiers range over the extent of their sort. Integers inside a term are exact, whatever the
// extents. A symbol with cells that is read outside its extents gives the value nearest to 0.
#pragma once

#include "search/aig/one_hot.h"

// Values for free variables.
typedef struct {
  const Term *vars;
  const int64_t *values;
  size_t count;
} Bindings;

#define NO_BINDINGS ((Bindings){0})

// Belongs to one thread, and lives as long as the arena. The store may grow afterwards.
typedef struct Grounder Grounder;

Grounder *grounder_new(Arena *arena, const TermStore *terms, const Universe *universe,
                       Circuit *circuit, Budget *budget);
// True once the budget is spent or the circuit is too large. From then on, results mean nothing.
bool grounder_gave_up(const Grounder *grounder);
// A measure of its work so far.
size_t grounder_steps(const Grounder *grounder);

// Gives a symbol its cells, the last argument running fastest, unless it has them. Do so before
// grounding a term with it, or else it has the universe's value, or failing that the one nearest 0.
CellList grounder_cells(Grounder *grounder, SymbolId symbol);
// The symbol's cell at these arguments, or NULL.
const Cell *grounder_cell_at(const Grounder *grounder, SymbolId symbol, const int64_t *args);
// The value of a symbol where it has no cell.
int64_t grounder_fixed_value(const Grounder *grounder, SymbolId symbol, const int64_t *args);
// The arguments of the symbol's cell number `index`.
void grounder_cell_arguments(const Grounder *grounder, SymbolId symbol, size_t index,
                             int64_t *args);

// Every free variable must be bound. Parts are remembered by the values of their own variables.
Wire ground_formula(Grounder *grounder, Term formula, Bindings bindings);
Cases ground_scalar(Grounder *grounder, Term term, Bindings bindings);
