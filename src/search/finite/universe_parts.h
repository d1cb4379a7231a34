// The inside of a Universe, for decoding.
#pragma once

#include "kernel/encode/lowering.h"
#include "search/finite/universe.h"

typedef VEC(uint64_t) MaskList;

struct Universe {
  Arena *arena;
  const Lowering *lowering;
  const Instance *instance;
  int64_t window;
  const Datum **carriers; // their members, which are numbered in this order
  Extent *classes;
  Table *sizes;    // of the slots of boxes
  Table *families; // a MaskList for each, made on demand
};

// A member of a family, with a bit for each of the carrier's members.
uint64_t universe_subset(const Universe *universe, const Family *family, int64_t member);

// decode.c

// What a leaf holds, at these arguments, when the layout holds the value.
int64_t decode_leaf_of(const Universe *universe, const Layout *layout, size_t leaf,
                       const Datum *value, const int64_t *args);

// box_codes.c

// How many values the box has, or a number that is too large to ground.
int64_t box_size(const Universe *universe, const Box *box);
// The value of a leaf. The first argument is the number of a value of the box.
int64_t box_leaf_value(const Universe *universe, const Box *box, size_t leaf, const int64_t *args);
// The sum of the values of a function to the integers.
int64_t box_total(const Universe *universe, const Box *box, int64_t code);
// Its value at a key, or 0 outside its domain. The arguments are as for a leaf.
int64_t box_weight(const Universe *universe, const Box *box, const int64_t *args);
