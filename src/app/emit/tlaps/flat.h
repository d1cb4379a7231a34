// Formulas in flat form: about entries, fields and members, and not about whole functions, records
// or sets. TLAPS's encoding has Z3 try extensionality on every two functions that it meets, which
// swamps a step that has quantifiers. So only the steps that flatten a formula see any.
#pragma once

#include "app/emit/tlaps/constructors.h"

typedef enum {
  FLAT_GUARD,  // equivalent, given the shapes
  FLAT_LEMMA,  // the same, but even two variables are compared by their members or entries
  FLAT_EFFECT, // the same, but a new set is given whole where Z3 can follow that
  FLAT_SHAPE,  // a consequence, which does not say that anything is a function
  FLAT_TERM,   // as it is, so that Z3 takes it for the same term; only its records are folded
} FlatMode;

// Expressions here are the result's own, and are restated as they are printed.
typedef struct {
  Arena *arena;
  const Scope *scope;
  const Typing *typing;
  Constructors *constructors;
  DefinitionList majorities; // left folded
  Table types, domains;      // of binders
  FlatMode mode;
  bool needs_shapes; // set by each rewriting that relies on a variable's shape
  ExprList bounds;   // finite constant sets, which hold all that has been counted
  ExprList counted;  // the constants among that
} Flattener;

// Not for a formula that is recursive, has ENABLED, or is huge once unfolded.
bool flat_applies(const Expr *expr);
// Returns any other as it is.
const Expr *flatten(Flattener *flattener, FlatMode mode, const Expr *expr);
// For a binder that is free in what will be flattened. The set may be NULL.
void flat_declare(Flattener *flattener, const Binder *binder, const Expr *set);
// What must hold for a value to be defined, beyond what the shapes say.
const Expr *flat_definedness(Flattener *flattener, const Expr *value);
// Notes that the set is counted, or needs to be finite.
void flat_note_bound(Flattener *flattener, const Expr *set);
// Whether that counted constant is a subset of that bound.
bool flat_lies_in(const Flattener *flattener, const Expr *constant, const Expr *bound);
// Whether it calls an operator that is a CHOOSE with a quantifier. That stays folded, as Z3 would
// take each copy of it for a different value.
bool flat_is_choice(const Flattener *flattener, const Expr *expr);

// These drop TRUE and FALSE.
const Expr *flat_junction(Arena *arena, ExprKind kind, const ExprList *items);
const Expr *flat_implication(Arena *arena, const Expr *premise, const Expr *conclusion);
