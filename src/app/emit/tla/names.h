// The names in use in text that we write beside a spec, so that new ones clash with none.
#pragma once

#include "base/table.h"
#include "kernel/model/plan.h"
#include "kernel/model/print.h"

typedef struct {
  Arena *arena;
  const Model *model;
  Table taken; // besides the model's
} Names;

// The plan may be NULL.
Names *names_new(Arena *arena, const Model *model, const Plan *plan);
void names_reserve(Names *names, const char *name);
bool names_has(const Names *names, const char *name);
// An identifier as near to `wish` as is free. It is not reserved.
const char *names_suggest(const Names *names, const char *wish);
// The same, reserved.
const char *names_fresh(Names *names, const char *wish);
// A new definition under a fresh name.
Definition *names_define(Names *names, const char *wish, const Expr *body);
// Prints bound names that avoid all of these. A width of 0 gives one line.
PrintStyle names_style(const Names *names, size_t width);
