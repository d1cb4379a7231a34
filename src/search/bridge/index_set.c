#include "search/bridge/index_set.h"

enum {
  ONLY_LEFT = 1,
  ONLY_RIGHT = 2,
  BOTH = 4
};

// The members whose place is among `wanted`.
static IndexSet merge(Arena *arena, IndexSet left, IndexSet right, unsigned wanted) {
  size_t *items = NEW_ARRAY(arena, size_t, left.count + right.count);
  size_t count = 0;
  for (size_t l = 0, r = 0; l < left.count || r < right.count;) {
    size_t from_left = l < left.count ? left.items[l] : SIZE_MAX;
    size_t from_right = r < right.count ? right.items[r] : SIZE_MAX;
    unsigned place = from_left == from_right  ? BOTH
                     : from_left < from_right ? ONLY_LEFT
                                              : ONLY_RIGHT;
    if (place & wanted)
      items[count++] = place == ONLY_RIGHT ? from_right : from_left;
    l += place != ONLY_RIGHT;
    r += place != ONLY_LEFT;
  }
  return (IndexSet){count, items};
}

IndexSet set_of(Arena *arena, size_t member) {
  return (IndexSet){1, arena_copy(arena, &member, sizeof member)};
}

IndexSet set_below(Arena *arena, size_t count) {
  size_t *items = NEW_ARRAY(arena, size_t, count);
  for (size_t i = 0; i < count; i++)
    items[i] = i;
  return (IndexSet){count, items};
}

IndexSet set_union(Arena *arena, IndexSet left, IndexSet right) {
  return set_within(right, left) ? left : merge(arena, left, right, ONLY_LEFT | ONLY_RIGHT | BOTH);
}

IndexSet set_intersection(Arena *arena, IndexSet left, IndexSet right) {
  return merge(arena, left, right, BOTH);
}

IndexSet set_difference(Arena *arena, IndexSet left, IndexSet right) {
  return merge(arena, left, right, ONLY_LEFT);
}

IndexSet set_with(Arena *arena, IndexSet set, size_t member) {
  return set_union(arena, set, (IndexSet){1, &member});
}

IndexSet set_without(Arena *arena, IndexSet set, size_t member) {
  return set_difference(arena, set, (IndexSet){1, &member});
}

bool set_has(IndexSet set, size_t member) {
  size_t low = 0;
  for (size_t high = set.count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (set.items[middle] < member)
      low = middle + 1;
    else
      high = middle;
  }
  return low < set.count && set.items[low] == member;
}

size_t set_overlap(IndexSet left, IndexSet right) {
  size_t count = 0;
  for (size_t i = 0; i < left.count; i++)
    count += set_has(right, left.items[i]);
  return count;
}

bool set_within(IndexSet inner, IndexSet outer) {
  return set_overlap(inner, outer) == inner.count;
}

bool set_equal(IndexSet left, IndexSet right) {
  return left.count == right.count && set_within(left, right);
}

IndexList set_as_list(Arena *arena, IndexSet set) {
  IndexList list = {0};
  vec_append(arena, &list, &set);
  return list;
}
