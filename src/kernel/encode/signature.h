// The sorts and rigid symbols of a lowering, with their axioms.
//
// Each has one intended interpretation for given parameter values. Terms are exact under it and
// axioms are true under it, so a missing axiom can only lose a proof.
#pragma once

#include "base/table.h"
#include "kernel/encode/symbolic.h"

#define NO_SYMBOL ((SymbolId)-1)

typedef struct {
  bool is_carrier;
  size_t carrier;
  const Family *family;
  const Box *box;
  int64_t least;      // of an integer sort: it suggests shapes, which are then proved
  SymbolId in_extent; // made on demand
} SortInfo;

typedef enum {
  INTENDED_FREE,       // any that its axioms allow
  INTENDED_ARBITRARY,  // any at all
  INTENDED_IN_EXTENT,  // true, but in a finite universe only within its argument's extent
  INTENDED_CONSTANT,   // the value of `constant`, or membership in it
  INTENDED_PART,       // leaf number `leaf` of `constant`, in `layout`
  INTENDED_FINITENESS, // of a constant set of integers
  INTENDED_MEMBERSHIP, // (element, member of `family`)
  INTENDED_EMBEDDING,  // a member of `family`, among all subsets
  INTENDED_CONTENT,    // leaf number `leaf` of what is in `box`
  INTENDED_TOTAL,      // of the integers in `box`
  INTENDED_WEIGHT,     // the integer at a key in `box`; 0 outside its domain
  INTENDED_SIZE,       // of `carrier`
  INTENDED_CARDINALITY,
  INTENDED_THRESHOLD, // (Q, B): Q meets the threshold of `family`, with B for the carrier
  INTENDED_QUORUM,    // (Q, B): it does, and lies within B
} InterpretationKind;

// Of a rigid symbol or a witness.
typedef struct {
  InterpretationKind kind;
  const Constant *constant;
  const Family *family;
  const Box *box;
  const Layout *layout;
  size_t carrier, leaf;
  TermList axioms; // published once a result mentions the symbol; an input's join the guard
  bool is_used;
} Interpretation;

typedef struct {
  VEC(SortInfo *) sorts; // by SortId
  SortId *carrier_sorts, *class_sorts;
  SortId opaque_sort;    // of all TLA+ values, or SORT_BOOL until it is needed
  Table interpretations; // by symbol
  Table enumerations;    // sorts, by the names of their values
  Table arbitrary;       // symbols, by sort
  Table lengths;         // the state symbols that are lengths
  Table published;       // the terms whose symbols have had their axioms published
} Signature;

void signature_start(Lowering *lowering);
SortId signature_add_sort(Lowering *lowering, Sort sort);
SortId signature_integer_sort(Lowering *lowering, const char *name);
SortId signature_opaque_sort(Lowering *lowering);
// For choosing among that many cases.
SortId signature_choice_sort(Lowering *lowering, size_t count);
// For choosing among a type's alternatives.
SortId signature_tag_sort(Lowering *lowering, const Type *type);
SymbolId signature_add_symbol(Lowering *lowering, const char *name, SymbolRole role,
                              const SortId *arguments, size_t arity, SortId result,
                              Interpretation intended);
// NULL for a symbol of the state, and for most inputs.
Interpretation *signature_interpretation(const Lowering *lowering, SymbolId symbol);
// The axiom is closed.
void signature_add_axiom(Lowering *lowering, SymbolId trigger, Term axiom);
// Adds the axioms of the term's rigid symbols to those of the system.
void signature_publish_axioms(Lowering *lowering, Term term);
Term signature_arbitrary(Lowering *lowering, SortId sort);
// A fresh input, or a fresh variable that is appended to `vars`.
Term signature_draw(Lowering *lowering, const char *name, SortId sort, Draw draw, TermList *vars);
