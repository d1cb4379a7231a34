#include "base/vec.h"

#include <string.h>

void *vec_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t item_size) {
  *capacity = count < 4 ? 4 : 2 * count;
  if (!arena)
    return heap_resize(items, *capacity * item_size);
  void *larger = arena_alloc(arena, *capacity * item_size);
  return count ? memcpy(larger, items, count * item_size) : larger;
}

bool string_list_has(const StringList *list, const char *text) {
  for (size_t i = 0; i < list->count; i++)
    if (strcmp(list->items[i], text) == 0)
      return true;
  return false;
}

bool index_list_has(const IndexList *list, size_t index) {
  for (size_t i = 0; i < list->count; i++)
    if (list->items[i] == index)
      return true;
  return false;
}

void index_list_add(Arena *arena, IndexList *list, size_t index) {
  if (!index_list_has(list, index))
    vec_push(arena, list, index);
}
