// An and-inverter graph (AIG) with structural hashing (Kuehlmann and others, IEEE TCAD 2002). It
// belongs to one thread at a time.
#pragma once

#include "base/table.h"
#include "base/vec.h"

// A literal of the AIG: twice a node's number, plus 1 if negated. A gate's number is above those of
// its operands.
typedef uint32_t Wire;
typedef VEC(Wire) WireList;

#define WIRE_FALSE ((Wire)0)
#define WIRE_TRUE ((Wire)1)
#define NO_WIRE ((Wire)UINT32_MAX)

// An input has NO_WIRE on both sides, and so has node 0, the constant.
typedef struct {
  Wire left, right;
} Gate;

typedef struct {
  VEC(Gate) gates; // by node
  uint32_t *buckets;
  size_t bucket_count;
} Circuit;

static inline Wire wire_not(Wire wire) {
  return wire ^ 1U;
}

static inline Wire wire_of_node(size_t node) {
  return (Wire)(node << 1);
}

static inline size_t wire_node(Wire wire) {
  return wire >> 1;
}

static inline bool wire_is_negated(Wire wire) {
  return (wire & 1U) != 0;
}

static inline bool circuit_is_gate(const Circuit *circuit, size_t node) {
  return circuit->gates.items[node].left != NO_WIRE;
}

// It lives as long as the arena.
Circuit *circuit_new(Arena *arena);
Wire circuit_input(Circuit *circuit);
Wire circuit_and(Circuit *circuit, Wire left, Wire right);
Wire circuit_or(Circuit *circuit, Wire left, Wire right);
Wire circuit_implies(Circuit *circuit, Wire left, Wire right);
Wire circuit_equal(Circuit *circuit, Wire left, Wire right);
Wire circuit_ite(Circuit *circuit, Wire condition, Wire then, Wire otherwise);
// Balanced trees, so that lists with parts in common share gates.
Wire circuit_and_all(Circuit *circuit, const Wire *wires, size_t count);
Wire circuit_or_all(Circuit *circuit, const Wire *wires, size_t count);
Wire circuit_exactly_one(Circuit *circuit, const Wire *wires, size_t count);
// As the next, but it leaves conjunctions whole once there are about `most` parts.
void circuit_conjuncts_within(const Circuit *circuit, Wire wire, size_t most, WireList *conjuncts);

// Appends the distinct conjuncts of a wire, none of them a plain AND gate, to a heap list.
static inline void circuit_conjuncts(const Circuit *circuit, Wire wire, WireList *conjuncts) {
  circuit_conjuncts_within(circuit, wire, SIZE_MAX, conjuncts);
}
// Appends to a heap list the nodes that the roots depend on, as wires, operands first.
void circuit_cone(const Circuit *circuit, const Wire *roots, size_t count, WireList *cone);

// Inputs replaced by wires, with a memory of the gates rebuilt so far. Start from all zeros.
typedef struct {
  WireList images; // by node, on the heap
  WireList known;  // the nodes that have one
} Substitution;

// Set every input before the first use.
void substitution_set(Substitution *substitution, Wire input, Wire image);
Wire circuit_substitute(Circuit *circuit, Substitution *substitution, Wire wire);
void substitution_clear(Substitution *substitution);
void substitution_free(Substitution *substitution);
