// Each vector unit's kernels against the plain definitions, on random bits.
#include "support/testing.h"

#include <string.h>

#include "base/random.h"
#include "search/separate/kernels.h"

enum {
  WORDS = 3 * LANE_WORDS,
  ROWS = 12,
  TRIALS = 400
};

// Each bit is set with a chance of one in 2 to the `rarity`.
static void fill(Random *random, uint64_t *words, size_t count, size_t rarity) {
  for (size_t i = 0; i < count; i++) {
    words[i] = UINT64_MAX;
    for (size_t k = 0; k < rarity; k++)
      words[i] &= random_word(random);
  }
}

static void finds_the_first_shared_word(void **state) {
  (void)state;
  Random random = {1};
  size_t hits = 0;
  for (size_t trial = 0; trial < TRIALS; trial++) {
    uint64_t bits[4][WORDS];
    Column columns[4];
    size_t count = 1 + random_below(&random, 4), from = LANE_WORDS * random_below(&random, 2);
    for (size_t i = 0; i < count; i++) {
      fill(&random, bits[i], WORDS, 4);
      columns[i] = (Column){bits[i], random_below(&random, 4) ? 0 : UINT64_MAX};
    }
    size_t expected = from;
    while (expected < WORDS && !columns_shared_word(columns, count, expected))
      expected++;
    hits += expected < WORDS;
    for (VectorUnit unit = VECTOR_PORTABLE; unit <= vector_unit_best(); unit++)
      assert_int_equal(kernels_for(unit).first_shared(columns, count, from, WORDS), expected);
  }
  assert_in_range(hits, TRIALS / 10, TRIALS - TRIALS / 20);
}

typedef struct {
  uint64_t bits[ROWS * WORDS], target[WORDS], mask[WORDS];
  uint32_t list[ROWS];
  size_t count;
} Sample;

static Sample random_sample(Random *random) {
  Sample sample = {.count = 1 + random_below(random, ROWS)};
  fill(random, sample.bits, COUNT_OF(sample.bits), 1);
  fill(random, sample.target, WORDS, 1);
  fill(random, sample.mask, WORDS, random_below(random, 7));
  for (size_t i = 0; i < sample.count; i++)
    sample.list[i] = (uint32_t)random_below(random, ROWS);
  return sample;
}

static bool differs(const Sample *sample, size_t position, size_t bit) {
  return bit_at(sample->bits + sample->list[position] * WORDS, bit) != bit_at(sample->target, bit);
}

static size_t intersect_bit_by_bit(Sample *sample, size_t unless) {
  for (size_t i = 0; i < sample->count; i++) {
    if (unless != NO_BIT && differs(sample, i, unless))
      continue;
    bool is_empty = true;
    for (size_t bit = 0; bit < WORDS * 64; bit++) {
      if (!differs(sample, i, bit))
        bit_clear(sample->mask, bit);
      is_empty &= !bit_at(sample->mask, bit);
    }
    if (is_empty)
      return i;
  }
  return sample->count;
}

static void intersects_differences(void **state) {
  (void)state;
  Random random = {2};
  for (size_t trial = 0; trial < TRIALS; trial++) {
    Sample original = random_sample(&random), expected = original;
    size_t unless = trial % 2 ? NO_BIT : random_below(&random, WORDS * 64);
    size_t end = intersect_bit_by_bit(&expected, unless);
    for (VectorUnit unit = VECTOR_PORTABLE; unit <= vector_unit_best(); unit++) {
      Sample own = original;
      Differences rows = {own.bits, own.target, WORDS, WORDS};
      assert_int_equal(kernels_for(unit).intersect(rows, own.list, own.count, unless, own.mask),
                       end);
      assert_memory_equal(own.mask, expected.mask, sizeof own.mask);
    }
  }
}

static void finds_the_nearest_row(void **state) {
  (void)state;
  Random random = {3};
  for (size_t trial = 0; trial < TRIALS; trial++) {
    Sample sample = random_sample(&random);
    size_t expected = 0, fewest = SIZE_MAX;
    for (size_t i = 0; i < sample.count; i++) {
      size_t count = 0;
      for (size_t bit = 0; bit < WORDS * 64; bit++)
        count += bit_at(sample.mask, bit) && differs(&sample, i, bit);
      if (count < fewest) {
        fewest = count;
        expected = i;
      }
    }
    Differences rows = {sample.bits, sample.target, WORDS, WORDS};
    for (VectorUnit unit = VECTOR_PORTABLE; unit <= vector_unit_best(); unit++)
      assert_int_equal(kernels_for(unit).nearest(rows, sample.list, sample.count, sample.mask),
                       expected);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(finds_the_first_shared_word),
      cmocka_unit_test(intersects_differences),
      cmocka_unit_test(finds_the_nearest_row),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
