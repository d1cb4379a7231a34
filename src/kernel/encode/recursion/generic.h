// Generic symbols stand for any value while one unfolding of a recursion is analysed. They are the
// inputs from some symbol on, and no result may mention them.
#pragma once

#include "kernel/encode/lowering.h"

typedef struct {
  Lowering *lowering;
  SymbolId first;
  Table mentions; // by Term
} Generics;

// The inputs that are made from now on.
Generics *generics_start(Lowering *lowering);
bool generics_occur(Generics *generics, Term term);
// A formula without them that implies this one, whatever they are.
Term generics_always(Generics *generics, Term formula);
// A formula without them that holds if this one does, for some of their values.
Term generics_sometimes(Generics *generics, Term formula);
