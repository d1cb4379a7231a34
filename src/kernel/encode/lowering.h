// The context of one lowering. Each of its parts has one job.
#pragma once

#include "kernel/encode/path_condition.h"
#include "kernel/encode/signature.h"
#include "kernel/encode/state.h"
#include "kernel/encode/status.h"

typedef struct FamilyInfo FamilyInfo;
typedef struct IntegerUses IntegerUses;

// A recursion that is being unfolded. In doubt, what it has given since is of no use.
typedef struct Unfolding {
  struct Unfolding *outer;
  const Definition *definition;
  const Fact *facts; // at its outermost call
  size_t loosenings; // likewise
  bool is_in_doubt;
  const Sym *unknown; // if given, it answers the calls that would be in doubt
} Unfolding;

// What names.c has worked out about definitions and constants.
typedef struct {
  Table constants; // values, by Constant or Definition
  Table levels;    // by Definition
  Table origins;   // by Expr: one of `domains`, or a value without an origin
  VEC(const Sym *) domains;
  Table too_large;           // by Expr: the guards that were, and why
  size_t unfoldings;         // in this formula or action
  Unfolding *unfolding;      // the innermost
  size_t analyses, analysed; // of recursions: those that are open, and all so far
  size_t random_choices;     // so far; a name whose value makes one is lowered anew at each use
} Names;

// The witnesses that skolem.c has given symbols.
typedef struct {
  Table rigid;             // by definition
  Table of_step;           // those that are inputs of this step, likewise
  Table selections;        // and the symbols of its SelectSeqs
  Table pool;              // the variables in those definitions
  Table bound;             // the variables of all witnesses
  ExprList shared_choices; // the CHOOSEs whose candidates a formula reads from the state
  bool notes_choices;      // type inference has come to the formulas
} Skolems;

// The symbols that the theories have made, and their notes on terms.
typedef struct {
  VEC(FamilyInfo *) families;
  VEC(Box *) boxes;
  SymbolId *carrier_sizes;
  Table box_of;      // by Alternative
  Table conversions; // symbols, by the sorts of two boxes
  Table counts;      // what a term counts
  Table finiteness;  // symbols, by the index of a constant
  Table remainders;  // the remainder that a term spelt out by cases; for bounds, never for proofs
  struct {
    Term result, subset;
    const Family *family;
  } last_threshold;
} Theories;

typedef struct StateSlice StateSlice;

struct Lowering {
  Arena *arena;
  Budget *budget;
  TermStore *terms;
  const Scope *scope;
  const Typing *typing; // NULL while the types are being inferred
  LogicSystem *logic;
  Signature signature;
  State state;
  StepState *step, *outermost_step;
  PathCondition path;
  Status status;
  Names names;
  Skolems skolems;
  Theories theories;
  IntegerUses *integers;
  StateSlice *slice;     // while types are inferred that leave something out
  size_t undefined_seen; // how often type_of.c has met a value that may be undefined
};

Lowering *lowering_new(const Work *work, const Scope *scope, const Typing *typing);
Term lowering_number(Lowering *lowering, int64_t number);
Term lowering_plus(Lowering *lowering, Term term, int64_t number);
bool lowering_is_number(const Lowering *lowering, Term term, int64_t *number);
SortId lowering_sort_of(const Lowering *lowering, Term term);
// Takes in a finished term: publishes the axioms that it needs, and notes its use of integers.
void lowering_publish(Lowering *lowering, Term term);
// Likewise for a value that a symbol of that sort gets.
void lowering_publish_update(Lowering *lowering, SortId sort, Term term);
// TERM_TRUE if it cannot be lowered.
Term lowering_assumption(Lowering *lowering, const Assumption *assumption);
