// Expressions of a proof in the words of a module that extends the spec, with the declarations
// that this takes.
#pragma once

#include "app/emit/tla/names.h"
#include "kernel/params/params.h"

// A constant that stands for a model value which the spec has no name for.
typedef struct {
  Constant constant;
  const Datum *value;
  bool is_defined; // it is the spec's own fresh value, so it is not declared
} NamedValue;

// Who reads the module. TLAPS has no .cfg, and TLC cannot enumerate all numbers.
typedef enum {
  READER_VIADUCT,
  READER_TLC,
  READER_TLAPS,
} ModuleReader;

typedef struct {
  Arena *arena;
  const Scope *scope;
  ModuleReader reader;
  const Definition *fresh; // for TLAPS, see fresh_value_of
  Names *names;
  PrintStyle style;
  // Nat and Int where they are enumerated, so that a .cfg can narrow just those; NULL if unused.
  const Definition *naturals, *integers;
  VEC(const NamedValue *) values;

  // What the module must declare.
  StringList extends, instances;
  VariableList variables;
  DefinitionList definitions; // each after those that it uses
  Table comments;             // of those definitions, by name

  Table library_calls; // the built-in definitions that the spec itself calls
  Table replacements;  // of variables and definitions, by address
  Table prefixes;      // of the operators of each standard module
  bool is_enumerated;
} Restater;

Restater *restater_new(Arena *arena, const Scope *scope, const Plan *plan, ModuleReader reader);
// The same meaning. What the spec cannot name is unfolded, or queued for declaration.
const Expr *restate(Restater *restater, const Expr *expr);
// Queues a definition under a fresh name. The body is restated already; the comment may be NULL.
Definition *restate_define(Restater *restater, const char *wish, const Expr *body,
                           const char *comment);
// Whether `restate` leaves the call a call.
bool restate_keeps_name(const Restater *restater, const Expr *call);
// An operator that the expression uses and that TLAPS cannot expand by name, or NULL.
const char *restate_nameless(const Restater *restater, const Expr *expr);
// From now on, no operator of a library keeps its name, as TLAPS's own text for it may differ.
void restate_unfold_libraries(Restater *restater);
// `a :> b` or `f @@ g`, as a function constructor.
const Expr *restate_as_function(Arena *arena, const Expr *expr);
