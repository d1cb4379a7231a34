// The operators, punctuation and keywords of TLA+, in all their spellings.
#pragma once

#include <stdbool.h>

#include "base/table.h"

typedef enum {
  FIX_NONE, // punctuation or a keyword
  FIX_PREFIX,
  FIX_POSTFIX,
  FIX_INFIX,
  FIX_CHAIN, // infix, and groups to the left
  FIX_NAME,  // another way to write an identifier
} Fixity;

typedef struct {
  const char *spellings; // separated by spaces; the first is the name that the parser sees
  Fixity fixity;
  int low, high; // the range of precedence
} SymbolForm;

typedef struct {
  const char *name;
  const SymbolForm *form;
} SyntaxSymbol;

enum {
  SYMBOL_LONGEST_PUNCTUATION = 4 // in bytes
};

// From each spelling to its SyntaxSymbol.
const Table *symbols_table(Arena *arena);
