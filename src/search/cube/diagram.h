// The diagram of a counterexample to induction: its rows, and the literals that hold of them (as in
// universal property-directed reachability: Karbyshev and others, CAV 2015).
//
// What made the step fail is the core. Literals about the rest cost more, so a cheap cube is close
// to the weakest precondition of the step, with whatever guards the samples can do without left
// out.
#pragma once

#include "search/cube/siblings.h"

#define MAX_OBJECTS 40

typedef enum {
  BEARING_NONE, // it reads no part of the state
  BEARING_STRAY,
  BEARING_CORE,
} Bearing;

// How an expression bears on the failure, at these arguments. It is core if it reads some part of
// the state that is, or with `needs_all` if every part that it reads is.
typedef struct {
  Bearing (*of)(void *context, const Expr *expr, const BinderList *params, const Value *args,
                bool needs_all);
  void *context;
} BearingOracle;

// An operand's value in the diagram. Its slots are objects.
typedef struct {
  Reference reference;
  Value value;
  unsigned cost; // with what straying costs
  bool is_stray;
} Reading;
typedef VEC(Reading) ReadingList;

typedef struct {
  const Relation *relation;
  Value *row;
  unsigned cost;
  bool is_core;
  ReadingList readings; // cheapest first
} DiagramObject;

typedef VEC(Literal) LiteralList;

typedef struct {
  unsigned object, literal, stray, accident; // the costs of each
  unsigned dearest_literal;
  bool is_sliced;         // it leaves out what has borne on no CTI so far
  bool has_wide_literals; // `a <= b` beside `a = b`, and `x # "b"` beside `x = "a"`
} Prices;

typedef struct {
  Arena *arena;
  Sample *state;
  Prices prices;
  BearingOracle oracle;
  const Siblings *siblings;
  Table bearings, witness_atoms;
  bool *is_core; // by attribute: at some arguments
  size_t count;
  DiagramObject objects[MAX_OBJECTS + 1]; // by relation; after them, the root's row
  Value *rows[MAX_OBJECTS + 1];           // of those
  SiblingRows in_siblings[MAX_OBJECTS + 1];
  LiteralList *literals[MAX_OBJECTS + 1][MAX_OBJECTS + 1];
} Diagram;

Diagram *diagram_new(Arena *arena, Sample *state, BearingOracle oracle, const Siblings *siblings,
                     Prices prices);
// Those about just these objects, cheapest first. They may be the same, or both the root's row,
// which is `count`. The second is not before the first.
const LiteralList *diagram_literals(Diagram *diagram, size_t first, size_t second);

// Whether lemmas about it may speak of the relation.
bool diagram_admits(const Diagram *diagram, const Relation *relation);
// Forgets the literals, so that they are made anew at these prices.
void diagram_reprice(Diagram *diagram, Prices prices);

typedef void FeatureVisitor(void *context, Literal feature);
// The features that relate two operands, each with what it costs beyond them and beyond a literal.
void features_between(Reference left, Reference right, FeatureVisitor *visitor, void *context);
LiteralList literals_cheapest_first(Arena *arena, const LiteralList *literals, unsigned most_cost,
                                    size_t most);
bool operand_is_banned(const Operand *operand);
