// Gates, simplified and shared as they are built, and the traversals of a circuit.
#include "search/aig/aig.h"

enum {
  FIRST_BUCKET_COUNT = 1024
};

static void release(void *resource) {
  Circuit *circuit = resource;
  vec_free(&circuit->gates);
  free(circuit->buckets);
}

Circuit *circuit_new(Arena *arena) {
  Circuit *circuit = NEW(arena, Circuit);
  circuit->bucket_count = FIRST_BUCKET_COUNT;
  circuit->buckets = heap_zeroed(FIRST_BUCKET_COUNT * sizeof *circuit->buckets);
  circuit_input(circuit);
  arena_defer(arena, release, circuit);
  return circuit;
}

Wire circuit_input(Circuit *circuit) {
  vec_push(NULL, &circuit->gates, (Gate){NO_WIRE, NO_WIRE});
  return wire_of_node(circuit->gates.count - 1);
}

// Buckets hold node numbers only: a Table would take four times the memory of the gates.
static uint32_t *bucket_of(const Circuit *circuit, Gate gate) {
  for (size_t at = hash_combine(gate.left, gate.right);; at++) {
    uint32_t *bucket = &circuit->buckets[at & (circuit->bucket_count - 1)];
    Gate held = circuit->gates.items[*bucket];
    if (*bucket == 0 || (held.left == gate.left && held.right == gate.right))
      return bucket;
  }
}

static void grow_buckets(Circuit *circuit) {
  free(circuit->buckets);
  while (circuit->bucket_count < 4 * circuit->gates.count)
    circuit->bucket_count *= 2;
  circuit->buckets = heap_zeroed(circuit->bucket_count * sizeof *circuit->buckets);
  for (size_t node = 1; node < circuit->gates.count; node++)
    if (circuit_is_gate(circuit, node))
      *bucket_of(circuit, circuit->gates.items[node]) = (uint32_t)node;
}

// `outer /\ other` where `other` is an operand of `outer` or the negation of one; else NO_WIRE.
// These are two-level rewriting rules (Brummayer and Biere, MEMICS 2006).
static Wire absorb(Circuit *circuit, Wire outer, Wire other) {
  Gate gate = circuit->gates.items[wire_node(outer)];
  if (gate.left == wire_not(other) || gate.right == wire_not(other))
    return wire_is_negated(outer) ? other : WIRE_FALSE;
  if (gate.left != other && gate.right != other)
    return NO_WIRE;
  if (!wire_is_negated(outer))
    return outer;
  return circuit_and(circuit, other, wire_not(gate.left == other ? gate.right : gate.left));
}

Wire circuit_and(Circuit *circuit, Wire left, Wire right) {
  Gate gate = left < right ? (Gate){left, right} : (Gate){right, left};
  if (gate.left == WIRE_FALSE || left == wire_not(right))
    return WIRE_FALSE;
  if (gate.left == WIRE_TRUE || left == right)
    return gate.right;
  Wire absorbed = absorb(circuit, gate.right, gate.left);
  if (absorbed != NO_WIRE)
    return absorbed;
  if (2 * circuit->gates.count > circuit->bucket_count)
    grow_buckets(circuit);
  uint32_t *bucket = bucket_of(circuit, gate);
  if (*bucket == 0) {
    *bucket = (uint32_t)circuit->gates.count;
    vec_push(NULL, &circuit->gates, gate);
  }
  return wire_of_node(*bucket);
}

Wire circuit_or(Circuit *circuit, Wire left, Wire right) {
  return wire_not(circuit_and(circuit, wire_not(left), wire_not(right)));
}

Wire circuit_implies(Circuit *circuit, Wire left, Wire right) {
  return circuit_or(circuit, wire_not(left), right);
}

Wire circuit_equal(Circuit *circuit, Wire left, Wire right) {
  return circuit_ite(circuit, left, right, wire_not(right));
}

Wire circuit_ite(Circuit *circuit, Wire condition, Wire then, Wire otherwise) {
  if (then == otherwise)
    return then;
  Wire first = circuit_and(circuit, condition, then);
  return circuit_or(circuit, first, circuit_and(circuit, wire_not(condition), otherwise));
}

static Wire conjoin(Circuit *circuit, const Wire *wires, size_t count, Wire negation) {
  if (count <= 1)
    return count ? wires[0] ^ negation : WIRE_TRUE;
  size_t half = count / 2;
  Wire left = conjoin(circuit, wires, half, negation);
  if (left == WIRE_FALSE)
    return left;
  return circuit_and(circuit, left, conjoin(circuit, wires + half, count - half, negation));
}

Wire circuit_and_all(Circuit *circuit, const Wire *wires, size_t count) {
  return conjoin(circuit, wires, count, 0);
}

Wire circuit_or_all(Circuit *circuit, const Wire *wires, size_t count) {
  return wire_not(conjoin(circuit, wires, count, 1));
}

Wire circuit_exactly_one(Circuit *circuit, const Wire *wires, size_t count) {
  Wire some = WIRE_FALSE;
  Wire at_most_one = WIRE_TRUE;
  for (size_t i = 0; i < count; i++) {
    at_most_one = circuit_and(circuit, at_most_one, wire_not(circuit_and(circuit, some, wires[i])));
    some = circuit_or(circuit, some, wires[i]);
  }
  return circuit_and(circuit, some, at_most_one);
}

void circuit_conjuncts_within(const Circuit *circuit, Wire wire, size_t most, WireList *conjuncts) {
  Table seen = {0};
  WireList pending = {0};
  vec_push(NULL, &pending, wire);
  while (pending.count) {
    Wire next = pending.items[--pending.count];
    uint64_t unused = 0;
    if (next == WIRE_TRUE || table_get(&seen, next, &unused))
      continue;
    table_set(&seen, next, 0);
    Gate gate = circuit->gates.items[wire_node(next)];
    if (wire_is_negated(next) || gate.left == NO_WIRE || conjuncts->count + pending.count >= most) {
      vec_push(NULL, conjuncts, next);
    } else {
      vec_push(NULL, &pending, gate.right);
      vec_push(NULL, &pending, gate.left);
    }
  }
  vec_free(&pending);
  table_free(&seen);
}

static void collect_cone(const Circuit *circuit, size_t node, uint64_t *seen, WireList *cone) {
  uint64_t mark = (uint64_t)1 << (node % 64);
  if (node == 0 || (seen[node / 64] & mark))
    return;
  seen[node / 64] |= mark;
  if (circuit_is_gate(circuit, node)) {
    collect_cone(circuit, wire_node(circuit->gates.items[node].right), seen, cone);
    collect_cone(circuit, wire_node(circuit->gates.items[node].left), seen, cone);
  }
  vec_push(NULL, cone, wire_of_node(node));
}

void circuit_cone(const Circuit *circuit, const Wire *roots, size_t count, WireList *cone) {
  uint64_t *seen = heap_zeroed((circuit->gates.count / 64 + 1) * sizeof *seen);
  for (size_t i = 0; i < count; i++)
    collect_cone(circuit, wire_node(roots[i]), seen, cone);
  free(seen);
}

static void remember(Substitution *substitution, size_t node, Wire image) {
  while (substitution->images.count <= node)
    vec_push(NULL, &substitution->images, NO_WIRE);
  substitution->images.items[node] = image;
  vec_push(NULL, &substitution->known, wire_of_node(node));
}

void substitution_set(Substitution *substitution, Wire input, Wire image) {
  remember(substitution, wire_node(input), image ^ (input & 1U));
}

Wire circuit_substitute(Circuit *circuit, Substitution *substitution, Wire wire) {
  size_t node = wire_node(wire);
  if (node < substitution->images.count && substitution->images.items[node] != NO_WIRE)
    return substitution->images.items[node] ^ (wire & 1U);
  Gate gate = circuit->gates.items[node];
  if (gate.left == NO_WIRE)
    return wire;
  Wire left = circuit_substitute(circuit, substitution, gate.left);
  Wire right = left == WIRE_FALSE ? left : circuit_substitute(circuit, substitution, gate.right);
  bool is_same = left == gate.left && right == gate.right;
  Wire image = is_same ? wire_of_node(node) : circuit_and(circuit, left, right);
  remember(substitution, node, image);
  return image ^ (wire & 1U);
}

void substitution_clear(Substitution *substitution) {
  for (size_t i = 0; i < substitution->known.count; i++)
    substitution->images.items[wire_node(substitution->known.items[i])] = NO_WIRE;
  substitution->known.count = 0;
}

void substitution_free(Substitution *substitution) {
  vec_free(&substitution->images);
  vec_free(&substitution->known);
}
