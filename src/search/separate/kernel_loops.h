// The text of the kernels. kernels.c includes it once for each vector unit, after defining:
//   NAMED(name)   the name for this unit      TARGET        the attribute that enables the unit
//   VECTOR        its type, of 64-bit words   ANY(vector)   whether some bit is set

#define STEP (sizeof(VECTOR) / sizeof(uint64_t))

TARGET static inline VECTOR NAMED(load)(const uint64_t *words) {
  VECTOR vector;
  memcpy(&vector, words, sizeof vector);
  return vector;
}

TARGET static size_t NAMED(first_shared)(const Column *columns, size_t count, size_t from,
                                         size_t to) {
  for (size_t word = from; word < to; word += STEP) {
    VECTOR shared = NAMED(load)(columns[0].bits + word) ^ columns[0].flip;
    for (size_t i = 1; i < count; i++)
      shared &= NAMED(load)(columns[i].bits + word) ^ columns[i].flip;
    if (!ANY(shared))
      continue;
    while (!columns_shared_word(columns, count, word))
      word++;
    return word;
  }
  return to;
}

TARGET static size_t NAMED(intersect)(Differences rows, const uint32_t *list, size_t count,
                                      size_t unless, uint64_t *mask) {
  for (size_t i = 0; i < count; i++) {
    const uint64_t *row = rows.bits + list[i] * rows.stride;
    if (unless != NO_BIT && bit_at(row, unless) != bit_at(rows.target, unless))
      continue;
    VECTOR left = {0};
    for (size_t word = 0; word < rows.words; word += STEP) {
      VECTOR kept =
          NAMED(load)(mask + word) & (NAMED(load)(row + word) ^ NAMED(load)(rows.target + word));
      memcpy(mask + word, &kept, sizeof kept);
      left |= kept;
    }
    if (!ANY(left))
      return i;
  }
  return count;
}

TARGET static size_t NAMED(nearest)(Differences rows, const uint32_t *list, size_t count,
                                    const uint64_t *mask) {
  size_t best = 0, fewest = SIZE_MAX;
  for (size_t i = 0; i < count && fewest > 0; i++) {
    const uint64_t *row = rows.bits + list[i] * rows.stride;
    size_t differences = 0;
    for (size_t word = 0; word < rows.words && differences < fewest; word += LANE_WORDS)
      for (size_t at = word; at < word + LANE_WORDS; at++)
        differences += (size_t)__builtin_popcountll(mask[at] & (row[at] ^ rows.target[at]));
    if (differences < fewest) {
      fewest = differences;
      best = i;
    }
  }
  return best;
}

#undef STEP
#undef NAMED
#undef TARGET
#undef VECTOR
#undef ANY
