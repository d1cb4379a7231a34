// Samples, kept as rows for lookup and as blocks of columns for evaluation.
#include "search/mc/samples.h"

#include <string.h>

enum {
  GATES_A_MICROSECOND = 600,
  COMPILING_IN_RUNS = 30
};

typedef struct {
  uint32_t parent_plus_one, action;
  uint32_t depth; // above that of its parent
} Predecessor;

struct Samples {
  Machine *machine;
  VEC(uint64_t) rows;
  VEC(Predecessor) predecessors;
  Table numbers;       // by the hash of a row
  VEC(Lanes *) blocks; // the state's bits, for LANE_COUNT samples each
  size_t transposed;   // the blocks are right for this many samples
  uint64_t gates_run;
};

void samples_clear(Samples *samples) {
  vec_free(&samples->rows);
  vec_free(&samples->predecessors);
  table_free(&samples->numbers);
  for (size_t i = 0; i < samples->blocks.count; i++)
    free(samples->blocks.items[i]);
  vec_free(&samples->blocks);
  *samples = (Samples){.machine = samples->machine};
}

static void release(void *resource) {
  samples_clear(resource);
}

Samples *samples_new(Machine *machine) {
  Samples *samples = NEW(machine->arena, Samples);
  samples->machine = machine;
  arena_defer(machine->arena, release, samples);
  return samples;
}

size_t samples_count(const Samples *samples) {
  return samples->predecessors.count;
}

State samples_state(const Samples *samples, size_t sample) {
  return &samples->rows.items[sample * samples->machine->state_words];
}

static size_t row_size(const Samples *samples) {
  return samples->machine->state_words * sizeof(uint64_t);
}

static size_t find_hashed(const Samples *samples, State state, uint64_t hash) {
  uint64_t sample = 0;
  for (size_t at = 0; table_next(&samples->numbers, hash, &at, &sample);)
    if (memcmp(samples_state(samples, sample), state, row_size(samples)) == 0)
      return sample;
  return NO_SAMPLE;
}

size_t samples_find(const Samples *samples, State state) {
  return find_hashed(samples, state, hash_bytes(state, row_size(samples), 0));
}

size_t samples_add(Samples *samples, State state, size_t parent, size_t action) {
  uint64_t hash = hash_bytes(state, row_size(samples), 0);
  size_t known = find_hashed(samples, state, hash);
  Predecessor predecessor = {(uint32_t)(parent + 1), (uint32_t)action,
                             parent == NO_SAMPLE ? 0
                                                 : samples->predecessors.items[parent].depth + 1};
  if (known != NO_SAMPLE) {
    if (predecessor.depth < samples->predecessors.items[known].depth)
      samples->predecessors.items[known] = predecessor;
    return known;
  }
  table_add(&samples->numbers, hash, samples_count(samples));
  for (size_t word = 0; word < samples->machine->state_words; word++)
    vec_push(NULL, &samples->rows, state[word]);
  vec_push(NULL, &samples->predecessors, predecessor);
  return samples_count(samples) - 1;
}

size_t samples_add_path(Samples *samples, const Path *path) {
  size_t last = NO_SAMPLE;
  for (size_t i = 0; i < path->count; i++)
    last = samples_add(samples, path->items[i].state, last, path->items[i].action);
  return last;
}

static size_t parent_of(const Samples *samples, size_t sample) {
  return (size_t)samples->predecessors.items[sample].parent_plus_one - 1;
}

Path samples_path(Arena *arena, const Samples *samples, size_t sample) {
  Path path = {0};
  for (size_t at = sample; at != NO_SAMPLE; at = parent_of(samples, at))
    vec_push(arena, &path, (PathStep){0});
  for (size_t i = path.count; i-- > 0; sample = parent_of(samples, sample))
    path.items[i] =
        (PathStep){samples->predecessors.items[sample].action,
                   arena_copy(arena, samples_state(samples, sample), row_size(samples))};
  return path;
}

static size_t block_count(const Samples *samples) {
  return (samples_count(samples) + LANE_COUNT - 1) / LANE_COUNT;
}

size_t samples_column_words(const Samples *samples) {
  return block_count(samples) * LANE_WORDS;
}

static void update_blocks(Samples *samples) {
  const Machine *machine = samples->machine;
  size_t count = samples_count(samples);
  if (samples->transposed == count)
    return;
  for (size_t block = samples->transposed / LANE_COUNT; block < block_count(samples); block++) {
    if (block == samples->blocks.count)
      vec_push(NULL, &samples->blocks, heap_zeroed(64 * machine->state_words * sizeof(Lanes)));
    State rows[LANE_COUNT];
    for (size_t lane = 0, sample = block * LANE_COUNT; lane < LANE_COUNT; lane++, sample++)
      rows[lane] = samples_state(samples, sample < count ? sample : 0);
    lanes_from_rows(samples->blocks.items[block], rows, machine->state_words);
  }
  samples->transposed = count;
}

Simulation *samples_compile(const Samples *samples, const Wire *wires, size_t count) {
  return simulation_new(samples->machine->circuit, wires, count, samples->machine->vector_unit);
}

static Simulation *prepare(Samples *samples, const Wire *wires, size_t count) {
  update_blocks(samples);
  Simulation *simulation = samples_compile(samples, wires, count);
  samples->gates_run += COMPILING_IN_RUNS * simulation_gate_count(simulation);
  return simulation;
}

static void run_block(Samples *samples, Simulation *simulation, size_t block) {
  samples->gates_run += samples->machine->bit_count + simulation_gate_count(simulation);
  simulation_load(simulation, samples->blocks.items[block], samples->machine->bit_count);
  simulation_run(simulation);
}

void samples_simulate(Samples *samples, Simulation *simulation, size_t count, size_t first,
                      uint64_t *bits, size_t stride) {
  update_blocks(samples);
  for (size_t block = first / LANE_COUNT; block < block_count(samples); block++) {
    run_block(samples, simulation, block);
    samples->gates_run += 4 * count;
    for (size_t i = 0; i < count; i++) {
      Lanes values = simulation_root(simulation, i);
      memcpy(&bits[i * stride + block * LANE_WORDS], values.words, sizeof values.words);
    }
  }
}

// The first sample from `first` on, within its block, at which the root is true; or NO_SAMPLE.
static size_t first_in_block(const Samples *samples, const Simulation *simulation, size_t root,
                             size_t first) {
  Lanes values = simulation_root(simulation, root);
  size_t lane = lanes_next(&values, first % LANE_COUNT);
  size_t sample = first / LANE_COUNT * LANE_COUNT + lane;
  return lane < LANE_COUNT && sample < samples_count(samples) ? sample : NO_SAMPLE;
}

void samples_first_where_each(Samples *samples, const Wire *wires, size_t count, size_t first,
                              size_t *found) {
  Simulation *simulation = prepare(samples, wires, count);
  size_t left = count;
  for (size_t i = 0; i < count; i++)
    found[i] = NO_SAMPLE;
  for (; first < samples_count(samples) && left; first = (first / LANE_COUNT + 1) * LANE_COUNT) {
    run_block(samples, simulation, first / LANE_COUNT);
    for (size_t i = 0; i < count; i++)
      if (found[i] == NO_SAMPLE) {
        found[i] = first_in_block(samples, simulation, i, first);
        left -= found[i] != NO_SAMPLE;
      }
  }
  simulation_free(simulation);
}

size_t samples_first_where(Samples *samples, Wire wire, size_t first) {
  size_t found;
  samples_first_where_each(samples, &wire, 1, first, &found);
  return found;
}

size_t samples_some_where(Samples *samples, Wire wire, size_t *found, size_t limit) {
  Simulation *simulation = prepare(samples, &wire, 1);
  size_t count = 0;
  for (size_t block = 0; block < block_count(samples) && count < limit; block++) {
    run_block(samples, simulation, block);
    size_t sample = first_in_block(samples, simulation, 0, block * LANE_COUNT);
    while (sample != NO_SAMPLE && count < limit) {
      found[count++] = sample;
      size_t next = (sample / 64 + 1) * 64;
      sample = next % LANE_COUNT ? first_in_block(samples, simulation, 0, next) : NO_SAMPLE;
    }
  }
  simulation_free(simulation);
  return count;
}

uint64_t samples_work(const Samples *samples) {
  return samples->gates_run / GATES_A_MICROSECOND;
}
