// The inside of the blaster: symbolic values, and the operations on them.
//
// Everything here runs inside engine_try, and gives up by failing. Whether the value under
// construction is undefined is kept beside it, in the blaster, since most operators pass that on.
#pragma once

#include "search/blast/blast.h"

typedef struct {
  Value value;
  Wire when;
} Option;
typedef VEC(Option) OptionList;

// A member of a set, or a key of a function with its value.
typedef struct {
  Wire in;
  Blasted *key, *value;
} Entry;
typedef VEC(Entry) EntryList;

// At most one of its options, `is_set` and `is_function` holds. No two entries have one address
// for their keys, but their values may be equal; a function then has equal values there.
struct Blasted {
  Value constant;     // or NO_VALUE
  OptionList scalars; // in the order of value_compare
  Wire is_set, is_function;
  EntryList members, entries;
  uint64_t serial;
  uint64_t stamp; // for finding it in a list that is being built
  size_t position;
};

typedef struct {
  uint64_t left, right;
  Wire equal;
} KnownEquality;

struct Blaster {
  Arena *lasting; // the constants
  Arena *arena;   // other values
  Engine *engine;
  Interpreter *interpreter;
  Circuit *circuit;
  const ValueList *integers;
  size_t width;
  Table variables;  // their positions
  Table constants;  // by Value
  Table closed;     // the constant values of data, constants and definitions
  Table free_names; // by Expr
  Table programs;   // for operators that only the evaluator knows, by Expr
  Blasted *nothing;
  KnownEquality *equalities;
  VEC(uint32_t) cells; // by node
  VEC(bool) atoms;     // by node, on the heap
  CellInputList cell_inputs;
  size_t cell_count;
  uint64_t serial, stamp, work, work_limit; // of one evaluation
  uint64_t *spent;
  WireList inputs;

  Blasted **now, **next; // what x and x' read; a variable without a value is NULL
  Wire *next_undefined;
  Wire *next_unset; // where a variable has a value on some paths only: that this is none of them
  Table memo;       // of one evaluation
  size_t state_reads, next_reads;
  Wire undefined, beyond;
  WireList path;   // the conditions under which the present part is evaluated
  bool is_listing; // under ENABLED: choices are listed, and get no inputs
};

static inline Wire blast_and(Blaster *blaster, Wire left, Wire right) {
  return circuit_and(blaster->circuit, left, right);
}

static inline Wire blast_or(Blaster *blaster, Wire left, Wire right) {
  return circuit_or(blaster->circuit, left, right);
}

static inline Wire blast_implies(Blaster *blaster, Wire left, Wire right) {
  return circuit_implies(blaster->circuit, left, right);
}

static inline void blast_undefined_if(Blaster *blaster, Wire condition) {
  blaster->undefined = blast_or(blaster, blaster->undefined, condition);
}

// value.c

void blast_spend(Blaster *blaster, size_t work);
_Noreturn void blast_give_up(Blaster *blaster);
// Under the present path and this condition. It gives a value that means nothing.
Blasted *blast_beyond_if(Blaster *blaster, Wire condition);
Blasted *blasted_new(Blaster *blaster);
Blasted *blasted_constant(Blaster *blaster, Value value);
Blasted *blasted_integer(Blaster *blaster, int64_t number);
Blasted *blasted_boolean(Blaster *blaster, Wire truth);
// From options in any order, which may repeat a value.
Blasted *blasted_scalar(Blaster *blaster, OptionList options);
// From entries in any order, which may repeat a key.
Blasted *blasted_set(Blaster *blaster, EntryList members);
Blasted *blasted_function(Blaster *blaster, EntryList entries);
// The value whose guard holds. Guards that hold together have equal values.
Blasted *blasted_select(Blaster *blaster, const Wire *guards, Blasted *const *values, size_t count);
Blasted *blasted_if(Blaster *blaster, Wire condition, Blasted *then, Blasted *otherwise);
Wire blasted_is(const Blasted *value, Value scalar);
Wire blasted_equal(Blaster *blaster, Blasted *left, Blasted *right);
// Fresh wires of which exactly one holds, the first by default. `cell` is 0 outside the state.
Wire *blast_pick(Blaster *blaster, size_t count, uint32_t cell);
// Notes that it is one, and returns it.
Wire blast_as_atom(Blaster *blaster, Wire truth);
Wire blast_input(Blaster *blaster, uint32_t cell);

// integers.c. An operand that is no integer is undefined.

OptionList blasted_integers(Blaster *blaster, Blasted *value);
Wire blasted_at_most(Blaster *blaster, Blasted *left, Blasted *right);
Blasted *blasted_arithmetic(Blaster *blaster, ExprKind kind, Blasted *left, Blasted *right);
Blasted *blasted_range(Blaster *blaster, Blasted *low, Blasted *high);
// How many of the wires hold.
Blasted *blasted_count(Blaster *blaster, const Wire *wires, size_t count);

// sets.c. Likewise for an operand that is no set.

EntryList blasted_members(Blaster *blaster, Blasted *set);
Wire blasted_among(Blaster *blaster, Blasted *value, EntryList entries);
// The same entries, each in only if no earlier one with an equal key is.
EntryList blasted_distinct(Blaster *blaster, EntryList entries);
Blasted *blasted_cardinality(Blaster *blaster, Blasted *set);
Blasted *blasted_powerset(Blaster *blaster, Blasted *set);
// The functions that map each key that is in to a member of its entry's value.
Blasted *blasted_product(Blaster *blaster, EntryList factors);

// functions.c

EntryList blasted_entries(Blaster *blaster, Blasted *function);
Blasted *blasted_domain(Blaster *blaster, Blasted *function);
Blasted *blasted_apply(Blaster *blaster, Blasted *function, Blasted *key);
// Without asking whether the key is in the domain; `has` gets that.
Blasted *blasted_lookup(Blaster *blaster, Blasted *function, Blasted *key, Wire *has);
Blasted *blasted_update(Blaster *blaster, Blasted *function, Blasted *key, Blasted *value);
Blasted *blasted_merge(Blaster *blaster, Blasted *left, Blasted *right);
Blasted *blasted_tuple(Blaster *blaster, Blasted *const *items, size_t count);
// Its entries at 1, 2 and so on, as far as it may have them.
EntryList blasted_items(Blaster *blaster, Blasted *sequence);
Wire blasted_is_sequence(Blaster *blaster, Blasted *value);
Blasted *blasted_length(Blaster *blaster, Blasted *sequence);
// The sequence of the values of those entries that are in.
Blasted *blasted_compact(Blaster *blaster, EntryList items);
Blasted *blasted_concat(Blaster *blaster, Blasted *left, Blasted *right);
Blasted *blasted_subsequence(Blaster *blaster, Blasted *sequence, Blasted *first, Blasted *last);
