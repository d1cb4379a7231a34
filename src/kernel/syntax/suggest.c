// Finding the name that a misspelt one was meant to be.
#include "kernel/syntax/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum {
  LONGEST = 63
};

static size_t smaller(size_t left, size_t right) {
  return left < right ? left : right;
}

static bool same_letter(char left, char right) {
  return tolower((unsigned char)left) == tolower((unsigned char)right);
}

// Insertions, deletions, replacements and swaps of neighbours; case is free.
static size_t edit_distance(const char *from, size_t rows, const char *to, size_t columns) {
  size_t cost[LONGEST + 1][LONGEST + 1];
  for (size_t i = 0; i <= rows; i++)
    for (size_t j = 0; j <= columns; j++) {
      cost[i][j] = i + j;
      if (!i || !j)
        continue;
      size_t best = cost[i - 1][j - 1] + !same_letter(from[i - 1], to[j - 1]);
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
        best = smaller(best, cost[i - 2][j - 2] + 1);
      cost[i][j] = smaller(best, smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
    }
  return cost[rows][columns];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
  size_t wrong_length = strlen(suggestion->wrong), length = strlen(candidate);
  if (wrong_length > LONGEST || length > LONGEST || strcmp(suggestion->wrong, candidate) == 0)
    return;
  size_t distance = edit_distance(suggestion->wrong, wrong_length, candidate, length);
  if (distance <= smaller(wrong_length / 3, 3) &&
      (!suggestion->best || distance < suggestion->distance)) {
    suggestion->best = candidate;
    suggestion->distance = distance;
  }
}

const char *suggestion_text(Arena *arena, const Suggestion *suggestion) {
  return suggestion->best ? arena_printf(arena, "; did you mean `%s`?", suggestion->best) : "";
}
