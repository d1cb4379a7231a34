// The operators and modules that are built in.
#pragma once

#include "kernel/model/expr.h"

typedef struct {
  const char *module; // "" for the language itself
  const char *name;
  ExprKind kind;
  size_t arity;
} Native;

typedef struct {
  const char *name;
  const char *units; // its text between the header and the end, apart from its natives
  bool is_optional;  // a file of that name is preferred
} StandardModule;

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
