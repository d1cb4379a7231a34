// Cutting a formula or an action into pieces that each read the variables of one owner.
#pragma once

#include "base/table.h"
#include "kernel/compose/parting.h"

#define OWNER_NONE SIZE_MAX          // of what mentions no variable
#define OWNER_SEVERAL (SIZE_MAX - 1) // of what crosses

// Each variable's owner, a number below `count`.
typedef struct {
  Table of_variable;
  size_t count;
  VariableList *variables; // by owner, with the stand-ins for its parts
  PartingList partings;    // a parted variable itself has OWNER_SEVERAL
} Owners;

Owners owners_new(Arena *arena, size_t count);
// Gives each portion to its owner; a variable with only one is not parted after all.
void owners_set_partings(Owners *owners, const PartingList *partings);
void owners_set(Owners *owners, const Variable *variable, size_t owner);
size_t owner_of_variable(const Owners *owners, const Variable *variable);
size_t owner_of_expr(const Owners *owners, const Expr *expr);

typedef struct {
  size_t owner;
  const Expr *expr;     // NULL if it only says that `kept` is unchanged
  const Variable *kept; // or NULL
} Piece;
typedef VEC(Piece) PieceList;

// What could not be cut.
typedef struct {
  const Expr *conjunct; // of the whole formula, or NULL for the bound of an argument
  const Expr *part;     // the smallest part of it that is to blame
} Crossing;

// Where to point. It may have no source.
Span crossing_span(const Crossing *crossing);

typedef struct {
  const LiftedAction *lifted;
  PieceList bounds; // beside its parameters: each domain, for its owner
  PieceList pieces; // of its body, in order
} CutAction;

// Each appends pieces whose conjunction is the formula or the action, or describes a crossing.
// Parted variables must have given way to their stand-ins.
bool cut_formula(Arena *arena, const Owners *owners, const Expr *formula, PieceList *pieces,
                 Crossing *crossing);
bool cut_action(Arena *arena, const Owners *owners, const LiftedAction *action, CutAction *cut,
                Crossing *crossing);

// The alphabet rule: whether the action reads or changes one of the owner's variables.
bool cut_involves(const CutAction *cut, const Owners *owners, size_t owner);
// The conjunction of the pieces that have no owner or a `chosen` one.
const Expr *cut_select(Arena *arena, const PieceList *pieces, const bool *chosen);
Action cut_select_action(Arena *arena, const CutAction *cut, const bool *chosen);
