// Linear dependences: those that were planted are found, and no others.
#include "support/testing.h"

#include "search/laws/dependence.h"

enum {
  WIDTH = 6,
  ROWS = 40
};

// Column 3 is 100 - x + 2y, column 4 is free, and column 5 is half of x + column 4.
static void fill(Echelon *echelon) {
  for (int64_t i = 0; i < ROWS; i++) {
    int64_t x = i * i % 17 - 8, y = i * i * i % 23, half = i * 7 % 11;
    echelon_add(echelon, (int64_t[WIDTH]){1, x, y, 100 - x + 2 * y, 2 * half - x, half});
  }
}

static void planted_dependences_are_found(void **state) {
  (void)state;
  Echelon echelon = {.width = WIDTH};
  fill(&echelon);
  int64_t factors[WIDTH];
  assert_true(echelon_dependence(&echelon, 3, factors));
  assert_memory_equal(factors, ((int64_t[WIDTH]){-100, 1, -2, 1, 0, 0}), sizeof factors);
  assert_true(echelon_dependence(&echelon, 5, factors));
  assert_memory_equal(factors, ((int64_t[WIDTH]){0, -1, 0, 0, -1, 2}), sizeof factors);
  assert_false(echelon_dependence(&echelon, 2, factors));
  assert_false(echelon_dependence(&echelon, 4, factors));
}

static void one_stray_row_ends_a_dependence(void **state) {
  (void)state;
  Echelon echelon = {.width = WIDTH};
  fill(&echelon);
  echelon_add(&echelon, (int64_t[WIDTH]){1, 0, 0, INT64_MAX, 0, 0});
  int64_t factors[WIDTH];
  assert_false(echelon_dependence(&echelon, 3, factors));
  assert_true(echelon_dependence(&echelon, 5, factors));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(planted_dependences_are_found),
      cmocka_unit_test(one_stray_row_ends_a_dependence),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
