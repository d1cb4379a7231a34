// What the files that implement params.h share.
#pragma once

#include "kernel/params/params.h"

static inline bool datum_is_atom(const Datum *datum) {
  return datum->kind == DATUM_STRING || datum->kind == DATUM_MODEL_VALUE;
}

static inline bool datum_has(const Datum *set, const Datum *member) {
  return datum_find(set, member) < set->count;
}

bool datum_list_has(const DatumList *list, const Datum *datum);
bool datum_is_subset(const Datum *part, const Datum *whole);
bool datum_sets_meet(const Datum *left, const Datum *right);
// Whether each member of the family is a subset of the set.
bool datum_is_family_of(const Datum *family, const Datum *set);
// Appends the strings and model values in it that the list lacks.
void datum_atoms(Arena *arena, const Datum *datum, DatumList *atoms);

// Whether it can have another value than the configured one.
bool parameter_varies(const Scope *scope, const Parameter *parameter);
// A member that was pinned, or is a string.
bool parameter_is_definite_member(const Parameter *parameter);
// The conjuncts of all ASSUMEs.
ExprList scope_stated(Arena *arena, const Model *model);
// Whether a formula over constants evaluates to TRUE, with Nat, Int and Seq not narrowed.
bool scope_holds(const Work *work, const Model *model, const Instance *instance,
                 const Expr *formula);
// Whether a set's value, or an ASSUME, may keep it from having ever more or ever larger members.
bool scope_may_bound(Arena *arena, const Scope *scope, const Parameter *set);
// Whether an ASSUME may limit the size of a set of model values, or of a family and its members.
bool scope_may_keep_small(Arena *arena, const Scope *scope, const Parameter *set);
// Whether an ASSUME may put all sets of some fixed size in the family. Those intersect only in a
// small carrier.
bool scope_may_force_small_members(Arena *arena, const Scope *scope, const Parameter *family);
// A set, written with the scope's constants, that has the value and all others of its type; or
// NULL.
const Expr *scope_range_of(Arena *arena, const Scope *scope, const Datum *value);
// Fills in the assumptions of a scope that has all the rest.
void scope_list_assumptions(const Work *work, Scope *scope);
