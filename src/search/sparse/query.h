// One step of one conjecture in one world, as questions to the SAT solver.
//
// The solver is told only of the conjectures that have blocked one of its models.
#pragma once

#include "search/sparse/search.h"

typedef struct {
  Search *search;
  World *world;
  StepName name; // with NO_CONJECTURE for a formula that is none yet
  Depth deepest; // of the conjectures that are taken unasked
  WorldStep *step;
  Wire broken;
  Wire held;          // such a formula, before the step
  bool is_probe;      // then only the assumed conjectures may be premises
  IndexList premises; // on the heap
} Query;

// It starts from the conjecture, its supports, and what the solver has at hand.
Query query_new(Search *search, World *world, StepName name, bool is_probe);
// The same, without the other conjectures that are deeper than this.
Query query_shallow(Search *search, World *world, StepName name, Depth deepest);
Query query_of_formula(Search *search, World *world, size_t step, Wire held, Wire broken);
// Asks the same in another world, from the same premises.
void query_move(Query *query, World *world);
void query_add_premise(Query *query, size_t index);

// Looks for a CTI. `core` gets the premises that rule one out, or else all of them.
SatAnswer query_solve(Query *query, IndexList *core, size_t conflicts);
// After SAT_SATISFIABLE. It frees what the CTI held before. False if the state is undefined.
bool query_read_cti(Query *query, Cti *cti);
// Whether the conjecture, which is no premise yet, rules out the CTI.
bool query_blocks(Query *query, const Cti *cti, size_t index);
// All such conjectures, in the CTI's arena.
IndexList query_known_blockers(Query *query, const Cti *cti);
// Adds the conjectures at hand that block the CTI. Returns whether there were any.
bool query_add_blockers(Query *query, const Cti *cti);
// Each support that is not needed yet brings steps of its own to check, so it tries without it.
// If the solver was not sure that the core rules out every CTI, it is enough that it finds none.
void query_shrink(Query *query, IndexList *core, bool is_sure);
// Returns whether that takes a conjecture which was not needed.
bool query_record_pass(Query *query, const IndexList *core);
