// Finding the name that a misspelt one was meant to be.
#pragma once

#include "base/arena.h"

// Start from `(Suggestion){.wrong = name}`, and offer it every candidate.
typedef struct {
  const char *wrong, *best;
  size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
// "; did you mean `x`?", or "" if no candidate was near.
const char *suggestion_text(Arena *arena, const Suggestion *suggestion);
