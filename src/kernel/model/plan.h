// A plan as plain data: read from a file, or built by decomposition and bridge inference.
#pragma once

#include "kernel/model/model.h"

typedef struct {
  const char *name;
  Span span;
} NameAt;
typedef VEC(NameAt) NameAtList;

// A module's Init and Next. Its constants are the spec's, by name. A COMPONENT's variables are the
// spec's too, where the spec has that name.
typedef struct {
  const char *name;
  const System *system;
  const Expr *init, *next;
} PlanModule;

// Some of a variable: the messages with certain tags, or one field of its records.
typedef struct {
  const Variable *variable;
  Span span;
  const Expr *tag_field; // a string; NULL for a field
  ExprList labels;       // the tags, or the field's name as a string
  size_t depth;          // the keys before the field: 1 in `node[_].log`
} PlanPart;

typedef struct {
  const char *name;
  Span span;
  VariableList owns;        // whole variables; a module's, for the MODULE form
  const PlanModule *module; // or NULL
  NameAtList observes;
  bool is_bridge;
  VEC(PlanPart) parts;
} PlanComponent;

// ACTION name(params) WITH lifted = value, ... A further line for the same action goes on from
// the arguments so far.
typedef struct {
  NameAt action;
  BinderList params;
  BinderList lifted;
  ExprList values;     // over `params` and the lifted names before each
  VEC(bool) is_choice; // beside `lifted`: written `name \in set`, and its value is the set
} PlanLift;

// One position of an ON pattern: both NULL for `_`.
typedef struct {
  const Expr *equals;  // over the fluent's parameters, constants and earlier bound names
  const Binder *binds; // a new name
} PatternItem;

typedef struct {
  NameAt action;
  VEC(PatternItem) pattern;
  const Expr *value;
} FluentRule;

typedef struct {
  const Variable *variable; // for the MODULE form, it also stands for the module's one variable
  VEC(ActionParam) params;
  const Expr *initially;
  VEC(FluentRule) rules;
  const PlanModule *module; // or NULL
} PlanFluent;

typedef struct {
  Span span;
  NameAtList components;
  FormulaList assumes, guarantees; // named by their text
  const Expr *by;                  // or NULL
  FormulaList assumes_earlier;
  VariableList history; // the fluents after USING
} PlanContract;

typedef struct PlanScope PlanScope;

typedef struct {
  Span span;
  VEC(PlanComponent) components;
  VEC(PlanLift) lifts;
  VEC(PlanFluent) fluents;
  DefinitionList definitions; // each after those that it uses
  VEC(PlanContract) contracts;
  PlanScope *scope; // NULL in a plan that was not read from text
} Plan;

// These return NULL after reporting an error. They check names and arities; the rules of
// composition are compose's. Call them from one thread at a time for each model.
const Plan *plan_load(const Work *work, const Model *model, const char *path);
const Plan *plan_parse(const Work *work, const Model *model, const char *path, const char *text);
// An expression, such as an option's value, that sees the names of the spec and of `plan` (which
// may be NULL). `origin` stands for the file in errors. A bare operator's name gives a LAMBDA.
const Expr *expression_parse(const Work *work, const Model *model, const Plan *plan,
                             const char *origin, const char *text);

typedef struct {
  NameAt action;
  ExprList arguments; // an unknown name is a model value
} TraceLine;

typedef struct {
  Span span;
  VEC(TraceLine) lines;
  size_t loop_start; // lines.count if the trace is finite
} TraceFile;

const TraceFile *trace_file_load(const Work *work, const Model *model, const char *path);
