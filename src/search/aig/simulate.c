// Straight-line evaluation of gates, with one kernel for each kind of vector unit.
#include "search/aig/simulate.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

// Wires here name slots of `values`: first the constant, then the inputs, then the gates.
struct Simulation {
  VectorUnit unit;
  Gate *gates;
  size_t gate_count, first_gate_slot;
  Wire *roots;
  Wire *input_slots; // by the circuit's node, up to `input_limit`; WIRE_FALSE if unused
  size_t input_limit;
  Lanes *values; // aligned, within `memory`
  void *memory;
};

VectorUnit vector_unit_best(void) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f"))
    return VECTOR_AVX512;
  if (__builtin_cpu_supports("avx2"))
    return VECTOR_AVX2;
#endif
  return VECTOR_PORTABLE;
}

static Wire slot_of(const Wire *slots, Wire wire) {
  return slots[wire_node(wire)] ^ (wire & 1U);
}

static void allocate_values(Simulation *simulation, size_t count) {
  simulation->memory = heap_zeroed((count + 1) * sizeof(Lanes));
  size_t skipped = sizeof(Lanes) - (uintptr_t)simulation->memory % sizeof(Lanes);
  simulation->values = (Lanes *)((char *)simulation->memory + skipped);
}

static void assign_slots(Simulation *simulation, const Circuit *circuit, const WireList *cone,
                         Wire *slots) {
  size_t used = 1;
  for (size_t i = 0; i < cone->count; i++) {
    size_t node = wire_node(cone->items[i]);
    if (circuit_is_gate(circuit, node))
      continue;
    slots[node] = wire_of_node(used++);
    if (node >= simulation->input_limit)
      simulation->input_limit = node + 1;
  }
  simulation->input_slots = heap_zeroed((simulation->input_limit + 1) * sizeof(Wire));
  for (size_t node = 0; node < simulation->input_limit; node++)
    simulation->input_slots[node] = slots[node];
  simulation->first_gate_slot = used;
  for (size_t i = 0; i < cone->count; i++) {
    size_t node = wire_node(cone->items[i]);
    if (!circuit_is_gate(circuit, node))
      continue;
    Gate gate = circuit->gates.items[node];
    simulation->gates[simulation->gate_count++] =
        (Gate){slot_of(slots, gate.left), slot_of(slots, gate.right)};
    slots[node] = wire_of_node(used++);
  }
}

Simulation *simulation_new(const Circuit *circuit, const Wire *roots, size_t count,
                           VectorUnit unit) {
  WireList cone = {0};
  circuit_cone(circuit, roots, count, &cone);
  Simulation *simulation = heap_zeroed(sizeof *simulation);
  simulation->unit = unit;
  simulation->gates = heap_zeroed((cone.count + 1) * sizeof(Gate));
  simulation->roots = heap_zeroed((count + 1) * sizeof(Wire));
  allocate_values(simulation, cone.count + 1);
  Wire *slots = heap_zeroed(circuit->gates.count * sizeof *slots);
  assign_slots(simulation, circuit, &cone, slots);
  for (size_t i = 0; i < count; i++)
    simulation->roots[i] = slot_of(slots, roots[i]);
  free(slots);
  vec_free(&cone);
  return simulation;
}

void simulation_free(Simulation *simulation) {
  if (!simulation)
    return;
  free(simulation->gates);
  free(simulation->roots);
  free(simulation->input_slots);
  free(simulation->memory);
  free(simulation);
}

// NULL if no root needs the input.
static Lanes *simulation_input(Simulation *simulation, Wire input) {
  size_t node = wire_node(input);
  if (node >= simulation->input_limit || simulation->input_slots[node] == WIRE_FALSE)
    return NULL;
  return &simulation->values[wire_node(simulation->input_slots[node])];
}

// All ones for a negated wire.
static inline int64_t sign_of(Wire wire) {
  return -(int64_t)(wire & 1U);
}

static void run_portable(const Gate *gates, size_t count, const Lanes *values, Lanes *out) {
  for (size_t i = 0; i < count; i++) {
    Gate gate = gates[i];
    Lanes left = values[wire_node(gate.left)];
    Lanes right = values[wire_node(gate.right)];
    for (size_t w = 0; w < LANE_WORDS; w++)
      out[i].words[w] = (left.words[w] ^ (uint64_t)sign_of(gate.left)) &
                        (right.words[w] ^ (uint64_t)sign_of(gate.right));
  }
}

#if defined(__x86_64__)
__attribute__((target("avx2"))) static void run_avx2(const Gate *gates, size_t count,
                                                     const Lanes *values, Lanes *out) {
  for (size_t i = 0; i < count; i++) {
    const __m256i *left = (const __m256i *)&values[wire_node(gates[i].left)];
    const __m256i *right = (const __m256i *)&values[wire_node(gates[i].right)];
    __m256i left_sign = _mm256_set1_epi64x(sign_of(gates[i].left));
    __m256i right_sign = _mm256_set1_epi64x(sign_of(gates[i].right));
    for (size_t half = 0; half < 2; half++)
      ((__m256i *)&out[i])[half] = _mm256_and_si256(_mm256_xor_si256(left[half], left_sign),
                                                    _mm256_xor_si256(right[half], right_sign));
  }
}

__attribute__((target("avx512f"))) static void run_avx512(const Gate *gates, size_t count,
                                                          const Lanes *values, Lanes *out) {
  for (size_t i = 0; i < count; i++) {
    __m512i left = _mm512_xor_si512(_mm512_load_si512(&values[wire_node(gates[i].left)]),
                                    _mm512_set1_epi64(sign_of(gates[i].left)));
    __m512i right = _mm512_xor_si512(_mm512_load_si512(&values[wire_node(gates[i].right)]),
                                     _mm512_set1_epi64(sign_of(gates[i].right)));
    _mm512_store_si512(&out[i], _mm512_and_si512(left, right));
  }
}
#endif

void simulation_run(Simulation *simulation) {
  void (*run)(const Gate *, size_t, const Lanes *, Lanes *) = run_portable;
#if defined(__x86_64__)
  if (simulation->unit != VECTOR_PORTABLE)
    run = simulation->unit == VECTOR_AVX512 ? run_avx512 : run_avx2;
#endif
  run(simulation->gates, simulation->gate_count, simulation->values,
      &simulation->values[simulation->first_gate_slot]);
}

Lanes simulation_root(const Simulation *simulation, size_t index) {
  Wire root = simulation->roots[index];
  Lanes lanes = simulation->values[wire_node(root)];
  for (size_t w = 0; w < LANE_WORDS; w++)
    lanes.words[w] ^= (uint64_t)sign_of(root);
  return lanes;
}

size_t simulation_gate_count(const Simulation *simulation) {
  return simulation->gate_count;
}

void simulation_load(Simulation *simulation, const Lanes *inputs, size_t count) {
  for (size_t i = 0; i < count; i++) {
    Lanes *input = simulation_input(simulation, wire_of_node(i + 1));
    if (input)
      *input = inputs[i];
  }
}

// Transposes a square of bits in each of the words, by swapping ever smaller blocks.
static void transpose_squares(Lanes square[64]) {
  uint64_t mask = 0xffffffffU;
  for (size_t size = 32; size; size /= 2, mask ^= mask << size)
    for (size_t row = 0; row < 64; row = (row + size + 1) & ~size) {
      Lanes upper = square[row];
      Lanes lower = square[row + size];
      for (size_t w = 0; w < LANE_WORDS; w++) {
        uint64_t differ = ((upper.words[w] >> size) ^ lower.words[w]) & mask;
        square[row].words[w] = upper.words[w] ^ (differ << size);
        square[row + size].words[w] = lower.words[w] ^ differ;
      }
    }
}

void lanes_from_rows(Lanes *bits, const uint64_t *const *rows, size_t row_words) {
  for (size_t word = 0; word < row_words; word++) {
    Lanes *square = &bits[64 * word];
    for (size_t lane = 0; lane < LANE_COUNT; lane++)
      square[lane % 64].words[lane / 64] = rows[lane][word];
    transpose_squares(square);
  }
}

void lanes_to_rows(const Lanes *bits, uint64_t *rows, size_t row_words) {
  for (size_t word = 0; word < row_words; word++) {
    Lanes square[64];
    for (size_t bit = 0; bit < 64; bit++)
      square[bit] = bits[64 * word + bit];
    transpose_squares(square);
    for (size_t lane = 0; lane < LANE_COUNT; lane++)
      rows[lane * row_words + word] = square[lane % 64].words[lane / 64];
  }
}
