#include "support/testing.h"

#include <string.h>

#include "base/parallel.h"
#include "base/random.h"
#include "base/table.h"
#include "base/text.h"
#include "base/work.h"

static void table_agrees_with_an_array(void **state) {
  (void)state;
  enum {
    KEYS = 500
  };
  uint64_t expected[KEYS] = {0};
  Table table = {0};
  Random random = {7};
  for (uint64_t step = 1; step < 5000; step++) {
    size_t key = random_below(&random, KEYS);
    uint64_t value = 0;
    assert_int_equal(table_get(&table, key, &value), expected[key] != 0);
    assert_int_equal(value, expected[key]);
    table_set(&table, key, expected[key] = step);
  }
  table_free(&table);
}

static void table_keeps_every_value_of_a_shared_key(void **state) {
  (void)state;
  Table table = {0};
  for (uint64_t value = 0; value < 100; value++)
    table_add(&table, value % 2, value);
  uint64_t value, sum = 0;
  for (size_t cursor = 0; table_next(&table, 1, &cursor, &value);)
    sum += value;
  assert_int_equal(sum, 2500);
  table_free(&table);
}

static void text_grows_without_losing_bytes(void **state) {
  (void)state;
  Text text = {.arena = arena_new()};
  for (int i = 0; i < 1000; i++)
    text_printf(&text, "%03d,", i);
  assert_int_equal(strlen(text_string(&text)), 4000);
  assert_string_equal(text_string(&text) + 3992, "998,999,");
  arena_free(text.arena);
}

static void budget_ends_with_its_parent_only(void **state) {
  (void)state;
  Budget parent = {0}, child = {.parent = &parent}, sibling = {.parent = &parent};
  budget_stop(&child);
  assert_true(budget_spent(&child));
  assert_false(budget_spent(&sibling));
  budget_stop(&parent);
  assert_int_equal(budget_reason(&sibling), STOP_REQUEST);
}

static void budget_names_the_limit_that_ended_it(void **state) {
  (void)state;
  assert_int_equal(budget_reason(&(Budget){.deadline = clock_seconds() - 1}), STOP_TIME);
  assert_int_equal(budget_reason(&(Budget){.memory_bytes = 1}), STOP_MEMORY);
  Budget roomy = {.memory_bytes = (size_t)1 << 40};
  assert_true(budget_admits(&roomy, 1000));
  assert_false(budget_admits(&roomy, (size_t)1 << 41));
}

static void count_visit(void *visits, size_t index) {
  ((int *)visits)[index]++;
}

static void parallel_runs_each_task_once(void **state) {
  (void)state;
  int visits[100] = {0};
  parallel_run(4, COUNT_OF(visits), count_visit, visits);
  for (size_t i = 0; i < COUNT_OF(visits); i++)
    assert_int_equal(visits[i], 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(table_agrees_with_an_array),
      cmocka_unit_test(table_keeps_every_value_of_a_shared_key),
      cmocka_unit_test(text_grows_without_losing_bytes),
      cmocka_unit_test(budget_ends_with_its_parent_only),
      cmocka_unit_test(budget_names_the_limit_that_ended_it),
      cmocka_unit_test(parallel_runs_each_task_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
