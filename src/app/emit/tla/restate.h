// Expressions of a proof in the words of a module that extends the spec, with the declarations
// that this takes.
#pragma once

#include "app/emit/tla/names.h"
#include "kernel/params/params.h"

// A constant that stands for a model value which the spec has no name for.
typedef struct {
  Constant constant;
  const Datum *value;
} NamedValue;

typedef struct {
  Arena *arena;
  const Scope *scope;
  Names *names;
  PrintStyle style;
  // Nat and Int where they are enumerated, so that a .cfg can narrow just those; NULL if unused.
  const Definition *naturals, *integers;
  VEC(const NamedValue *) values;

  // Not yet declared by restate_module_start.
  StringList extends, instances;
  size_t declared_values;
  VariableList variables;
  DefinitionList definitions; // each after those that it uses

  Table replacements; // of variables and definitions, by address
  Table prefixes;     // of the operators of each standard module
  bool is_for_tlc, is_enumerated;
} Restater;

Restater *restater_new(Arena *arena, const Scope *scope, const Plan *plan);
// The same meaning. What the spec cannot name is unfolded, or queued for declaration.
const Expr *restate(Restater *restater, const Expr *expr);
// The module's first line, its comment, and the declarations queued since the last call.
void restate_module_start(Text *out, Restater *restater, const char *name, const char *comment,
                          const char *extended);
void restate_module_end(Text *out);
// A definition, and an empty line before it.
void restate_print(Text *out, const Restater *restater, const Definition *definition);
