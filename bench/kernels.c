// Times the dense search's inner loops on each vector unit that this processor has. After `make`:
//
//   cc -O2 -Isrc bench/kernels.c build/libviaduct_{search,kernel}.a -o build/kernels
//   build/kernels
//
// The data is random and fits in the cache, and first_shared and intersect read all of it. The
// portable loops are plain C, compiled for the baseline processor: on x86-64, without POPCNT.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/random.h"
#include "search/separate/kernels.h"

enum {
  COLUMNS = 4, // the literals of a clause
  COLUMN_WORDS = 64 * LANE_WORDS,
  ROWS = 48,
  ROW_WORDS = 8 * LANE_WORDS, // 4,096 atoms
  INPUTS = 256,
  GATES = 4096,
  RUNS = 9,
  TICKS_A_RUN = CLOCKS_PER_SEC / 50,
  CALLS_A_BATCH = 500,
};

typedef struct {
  Kernels kernels;
  uint64_t column_bits[COLUMNS][COLUMN_WORDS];
  Column columns[COLUMNS];
  uint64_t rows[ROWS * ROW_WORDS], target[ROW_WORDS], mask[ROW_WORDS];
  uint32_t list[ROWS];
  Simulation *simulation;
} Workload;

// No sample is in all the columns, as when a clause is true.
static void fill_columns(Workload *load, Random *random) {
  for (size_t i = 0; i < COLUMNS; i++) {
    for (size_t word = 0; word < COLUMN_WORDS; word++)
      load->column_bits[i][word] = random_word(random);
    load->columns[i] = (Column){load->column_bits[i], i % 2 ? UINT64_MAX : 0};
  }
  for (size_t word = 0; word < COLUMN_WORDS; word++)
    load->column_bits[0][word] &= ~columns_shared_word(load->columns, COLUMNS, word);
}

// Every row differs from the target at bit 0, so that their intersection is never empty.
static void fill_rows(Workload *load, Random *random) {
  for (size_t word = 0; word < ROW_WORDS; word++) {
    load->target[word] = random_word(random);
    load->mask[word] = UINT64_MAX;
  }
  for (size_t word = 0; word < COUNT_OF(load->rows); word++)
    load->rows[word] = random_word(random);
  bit_clear(load->target, 0);
  for (uint32_t row = 0; row < ROWS; row++) {
    bit_set(load->rows + row * ROW_WORDS, 0);
    load->list[row] = row;
  }
}

static Simulation *random_simulation(Random *random, VectorUnit unit) {
  Arena *arena = arena_new();
  Circuit *circuit = circuit_new(arena);
  WireList wires = {0};
  while (wires.count < INPUTS)
    vec_push(arena, &wires, circuit_input(circuit));
  while (wires.count < INPUTS + GATES) {
    Wire left = wires.items[random_below(random, wires.count)];
    Wire right = wires.items[random_below(random, wires.count)];
    Wire gate = circuit_and(circuit, left, wire_not(right));
    vec_push(arena, &wires, gate);
  }
  Simulation *simulation = simulation_new(circuit, wires.items, wires.count, unit);
  arena_free(arena);
  return simulation;
}

static Differences differences(const Workload *load) {
  return (Differences){load->rows, load->target, ROW_WORDS, ROW_WORDS};
}

static void first_shared(const Workload *load) {
  load->kernels.first_shared(load->columns, COLUMNS, 0, COLUMN_WORDS);
}

static void intersect(const Workload *load) {
  uint64_t mask[ROW_WORDS];
  memcpy(mask, load->mask, sizeof mask);
  load->kernels.intersect(differences(load), load->list, ROWS, NO_BIT, mask);
}

static void nearest(const Workload *load) {
  load->kernels.nearest(differences(load), load->list, ROWS, load->mask);
}

static void simulate(const Workload *load) {
  simulation_run(load->simulation);
}

typedef struct {
  const char *name;
  void (*call)(const Workload *load);
} Loop;

// Nanoseconds of processor time for one call.
static double time_once(Loop loop, const Workload *load) {
  clock_t start = clock(), now = start;
  size_t calls = 0;
  for (; now - start < TICKS_A_RUN; now = clock(), calls += CALLS_A_BATCH)
    for (size_t i = 0; i < CALLS_A_BATCH; i++)
      loop.call(load);
  return 1e9 * (double)(now - start) / CLOCKS_PER_SEC / (double)calls;
}

static int compare_times(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

static double median_time(Loop loop, VectorUnit unit) {
  Random random = {1};
  Workload load = {.kernels = kernels_for(unit), .simulation = random_simulation(&random, unit)};
  fill_columns(&load, &random);
  fill_rows(&load, &random);
  double times[RUNS];
  for (size_t run = 0; run < RUNS; run++)
    times[run] = time_once(loop, &load);
  simulation_free(load.simulation);
  qsort(times, RUNS, sizeof *times, compare_times);
  return times[RUNS / 2];
}

int main(void) {
  const char *units[] = {"portable", "AVX2", "AVX-512"};
  const Loop loops[] = {{"first_shared", first_shared},
                        {"intersect", intersect},
                        {"nearest", nearest},
                        {"simulation_run", simulate}};
  printf("| Loop | Unit | Nanoseconds a call, median of %d | Speed-up |\n", RUNS);
  printf("| --- | --- | --- | --- |\n");
  for (size_t i = 0; i < COUNT_OF(loops); i++) {
    double portable = 0;
    for (VectorUnit unit = VECTOR_PORTABLE; unit <= vector_unit_best(); unit++) {
      double median = median_time(loops[i], unit);
      portable = unit == VECTOR_PORTABLE ? median : portable;
      printf("| %s | %s | %.0f | %.1f |\n", loops[i].name, units[unit], median, portable / median);
    }
  }
  return 0;
}
