// The growable array. It grows in an arena, or on the heap if the arena is NULL (then vec_free).
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/arena.h"

// NOLINTBEGIN(bugprone-macro-parentheses): a type takes no parentheses
#define VEC(type)                                                                                  \
  struct {                                                                                         \
    type *items;                                                                                   \
    size_t count, capacity;                                                                        \
  }
// NOLINTEND(bugprone-macro-parentheses)

void *vec_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t item_size);

// The new item must not itself push to the same vector.
#define vec_push(arena, vec, ...)                                                                  \
  do {                                                                                             \
    if ((vec)->count >= (vec)->capacity)                                                           \
      (vec)->items =                                                                               \
          vec_grow(arena, (vec)->items, (vec)->count, &(vec)->capacity, sizeof *(vec)->items);     \
    (vec)->items[(vec)->count] = __VA_ARGS__;                                                      \
    (vec)->count++;                                                                                \
  } while (0)

#define vec_append(arena, vec, other)                                                              \
  do {                                                                                             \
    for (size_t appended_ = 0; appended_ < (other)->count; appended_++)                            \
      vec_push(arena, vec, (other)->items[appended_]);                                             \
  } while (0)

#define vec_last(vec) ((vec)->items[(vec)->count - 1])
#define vec_free(vec) (free((vec)->items), (vec)->items = NULL, (vec)->count = (vec)->capacity = 0)

typedef VEC(const char *) StringList;
typedef VEC(size_t) IndexList;

bool string_list_has(const StringList *list, const char *text);
bool index_list_has(const IndexList *list, size_t index);
void index_list_add(Arena *arena, IndexList *list, size_t index);
