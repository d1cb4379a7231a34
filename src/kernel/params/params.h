// What "for all parameter values" means for a model: each constant's range, and the assumptions.
#pragma once

#include "kernel/model/model.h"

typedef enum {
  PARAMETER_UNUSED,      // neither the system nor the formulas depend on it
  PARAMETER_CARRIER,     // any finite non-empty set, disjoint from other carriers and all literals
  PARAMETER_SUBSET,      // any subset of `carrier` that the assumptions allow
  PARAMETER_MEMBER,      // any member of `carrier`
  PARAMETER_FAMILY,      // any non-empty family of subsets of `carrier` that the assumptions allow
  PARAMETER_INTEGER,     // any integer that the assumptions allow
  PARAMETER_INTEGER_SET, // any set of integers, finite or not, that the assumptions allow
  // Exactly `value`. A model value in it that no carrier holds differs from everything else.
  PARAMETER_FIXED,
  PARAMETER_STRUCTURE, // any member of `range` that the assumptions allow; see scope_widen
} ParameterKind;

typedef struct {
  const Constant *constant;
  ParameterKind kind;
  size_t carrier;     // in Scope.carriers
  const Datum *value; // as configured
  // A pinned member stays any member, since members are alike, but keeps its place among the other
  // constants. In a fixed carrier it is PARAMETER_FIXED.
  bool is_pinned;
  const Expr *range; // of a structure
} Parameter;

typedef struct {
  const char *name;
  const Expr *set;      // a constant, or a union of overlapping constants
  const Datum *members; // as configured
  // Exactly these members, in every instance: it was pinned, or a fixed value names them. Only
  // then do its model values occur as literals.
  bool is_fixed;
} Carrier;

typedef enum {
  ASSUMPTION_BUILT_IN,   // follows from the kinds above; the lowering need not be told
  ASSUMPTION_STATED,     // an ASSUME, or the range of an integer
  ASSUMPTION_CONVENTION, // unstated, true as configured, and listed only if the proof needs it
} AssumptionKind;

typedef struct {
  AssumptionKind kind;
  const Expr *expr; // NULL if it is no formula: an override, or a value that names model values
  const char *text;
} Assumption;

typedef struct {
  const Model *model;
  const Instance *configured;
  VEC(Parameter) parameters; // by Constant.index
  VEC(Carrier) carriers;
  VEC(Assumption) assumptions;
  DatumList literals;  // the strings and model values that the spec or a fixed value names
  ConstantList frozen; // used, not pinned, and not generalised: these cap the verdict at `finite`
  ExprList uses;       // as given
} Scope;

// `uses` holds every expression that the proof depends on. NULL after reporting an error.
const Scope *scope_generalise(const Work *work, const Model *model, const ExprList *uses,
                              const StringList *pins);

// The scope in which the frozen functions, sequences and graphs range over their types, as does all
// that kept its value for their sake. NULL if there are none, or if some constant would stay
// frozen.
const Scope *scope_widen(const Work *work, const Scope *scope);
