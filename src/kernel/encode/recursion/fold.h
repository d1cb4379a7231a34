// What a value is after a loop has changed it, leaf by leaf.
#pragma once

#include "kernel/encode/layout.h"
#include "kernel/encode/recursion/generic.h"

// The iterations for the members of one shape: one for each value of `vars` that meets `guard`.
typedef struct {
  const Alternative *shape;
  TermList vars;
  Truth guard;
  const Term *leaves; // what one makes of the layout's symbols
} Iterations;

typedef struct {
  Generics *generics;
  const Layout *layout; // its symbols are generic, and stand for the value so far
  const Term *start;
  VEC(Iterations) iterations; // finitely many
  // 0 for any order. Otherwise there is one variable, which goes from `first` to `last` by this.
  int direction;
  Term first, last;
  const Diagnostic *cause; // of a result that is only partly known
} Fold;

const Sym *fold_result(const Fold *fold);
// Some value of the type.
const Sym *fold_any_value(Lowering *lowering, const Type *type, const Diagnostic *cause);
