// Expressions as TLA+ text that parses back to the same meaning.
#pragma once

#include "kernel/model/expr.h"
#include "kernel/model/system.h"

// NULL, or all zeros, gives one line with fluents as f(a, b).
typedef struct {
  bool fluents_as_functions; // f[a][b]
  bool unfold_plan_definitions;
  // Above 0, a junction or quantifier that would pass this column goes on further lines, aligned
  // with the column at which `out` stands.
  size_t width;
  // Bound names are renamed to avoid these, each other and the names that the expression uses.
  bool (*is_taken)(const void *context, const char *name);
  // Optional: other text for a node, or NULL. It is printed as is, as an atom.
  const char *(*replace)(const void *context, const Expr *expr);
  const void *context;
} PrintStyle;

void expr_print(Text *out, const Expr *expr, const PrintStyle *style);
const char *expr_text(Arena *arena, const Expr *expr, const PrintStyle *style);
// `name(params) == body`. The parameters are renamed like any bound name.
void definition_print(Text *out, const Definition *definition, const PrintStyle *style);
// The action with its arguments, or `Init`.
const char *trace_step_text(Arena *arena, const TraceStep *step);
