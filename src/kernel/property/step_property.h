// Safety properties that speak of initial states and steps: `P /\ [][A]_v`, as in a refinement.
#pragma once

#include "kernel/model/system.h"

typedef struct {
  const char *name;
  const Expr *initial; // a state predicate that every initial state meets, or NULL
  const Expr *step;    // an action that every step meets, stuttering steps included; or NULL
} StepProperty;
typedef VEC(StepProperty) StepPropertyList;

// Appends all their formulas. `steps` may be NULL.
static inline void step_property_formulas(Arena *arena, const StepPropertyList *steps,
                                          ExprList *formulas) {
  for (size_t i = 0; steps && i < steps->count; i++) {
    if (steps->items[i].initial)
      vec_push(arena, formulas, steps->items[i].initial);
    if (steps->items[i].step)
      vec_push(arena, formulas, steps->items[i].step);
  }
}
