// The operators and modules that are built in.
#pragma once

#include "kernel/model/expr.h"

typedef struct {
  const char *module; // "" for the language itself
  const char *name;
  ExprKind kind;
  size_t arity;
} Native;

typedef enum {
  MODULE_PRIVATE,  // for the other built-in modules alone
  MODULE_STANDARD, // a file of that name is ignored
  MODULE_OPTIONAL, // a file of that name is preferred
} StandardRank;

typedef struct {
  const char *name;
  StandardRank rank;
  const char *const
      *lines; // between the header and the end, apart from its natives; NULL ends them
  // The operators that TLC computes in Java, whatever a file of this name says; or NULL. A space
  // follows each.
  const char *overridden;
} StandardModule;

// A NULL name ends each.
extern const StandardModule STANDARD_MODULES[], COMMUNITY_MODULES[], OUTPUT_MODULES[];

// NULL past the last.
const Native *standard_native_at(size_t index);
const StandardModule *standard_module_at(size_t index);
// These return NULL for an unknown name.
const Native *standard_native(const char *name);
const StandardModule *standard_module(const char *name);
// Above 0 where a native operator takes an operator.
size_t standard_parameter_arity(ExprKind kind, size_t index);
// The built-in module that defines the name.
const char *standard_home(const char *name);
Intrinsic standard_intrinsic(const char *module, const char *name);
