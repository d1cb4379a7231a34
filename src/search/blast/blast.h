// TLA+ on one finite instance, bit-blasted to an AIG.
//
// A set or a bag is a few symbolic members, and a sequence a length with items, so a message costs
// the sum of its fields and not their product (as in Apalache: Konnov, Kukovec and Tran, OOPSLA
// 2019). It serves only to find counterexamples: what it cannot follow is `beyond` its reach.
#pragma once

#include "search/aig/scatter.h"
#include "search/sample/interpreter.h"

// A TLA+ value whose parts are wires.
typedef struct Blasted Blasted;
// Belongs to one thread, and to its arena.
typedef struct Blaster Blaster;

typedef struct {
  const VariableList *variables;
  Interpreter *interpreter; // of the instance, with a window
  Circuit *circuit;
  const ValueList *integers; // rising; what a step may pick from Nat or Int. May be NULL
  uint64_t *spent;           // it adds its work, in about nanoseconds
} BlasterRequest;

Blaster *blaster_new(Arena *arena, const BlasterRequest *request);
InputValues *blaster_read_model(Arena *arena, const Blaster *blaster, Sat *sat);

// As in the kernel, an undefined part makes a formula possibly true, and not surely.
typedef struct {
  Wire surely, possibly;
  Wire beyond; // the other two mean nothing here
} BlastedFormula;

// `state` stands beside the variables. Too large a formula is beyond reach everywhere.
BlastedFormula blast_formula(Blaster *blaster, const Expr *formula, Blasted **state);

typedef struct {
  Wire enabled;    // over the state and fresh inputs; within reach, and possibly true
  Blasted **next;  // beside the variables
  Wire *undefined; // beside the variables: it is given an undefined value
  Blasted **arguments;
} BlastedStep;

// A step of the action, or with `state` NULL an initial state of the predicate in its body.
BlastedStep blast_step(Blaster *blaster, const Action *action, Blasted **state);

// The inputs of a state are grouped in cells, numbered from 1: one for each scalar or member.
size_t blaster_cell_count(const Blaster *blaster);
// 0 for any other node.
uint32_t blaster_cell_of(const Blaster *blaster, size_t node);
const CellInputList *blaster_cell_inputs(const Blaster *blaster);
// Whether it is the truth of a comparison or the like.
bool blaster_is_atom(const Blaster *blaster, size_t node);

// The value in a model, or VALUE_UNKNOWN. If `origins` is not NULL, it learns which
// symbolic member or key gave each value.
Value blast_decode(Blaster *blaster, Blasted *value, InputValues *model, Table *origins);
// Appends to a heap list wires that fix the value of `expr` in a model, where its
// parameters have values that blast_decode gave.
void blast_reading(Blaster *blaster, const Expr *expr, const BinderList *params, const Value *args,
                   const Table *origins, Blasted **state, InputValues *model, WireList *wires);
