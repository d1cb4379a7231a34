// Remembering the result of an expression that binds a name.
#pragma once

#include "search/blast/names.h"

typedef struct {
  Blasted *value; // or for a formula
  Verity truth;
  Wire undefined;
  bool reads_state;
} Remembered;

typedef struct {
  const Remembered *known; // if not NULL, there is nothing to blast, and no call of memo_end
  uint64_t key;
  Wire outer_undefined, outer_beyond;
  size_t state_reads, next_reads, inputs;
} Memo;

Memo memo_begin(Blaster *blaster, Closure closure);
void memo_end(Blaster *blaster, const Memo *memo, Remembered result);
