// The inside of a Universe, for decoding.
#pragma once

#include "logic/lowering.h"
#include "logic/universe.h"

typedef VEC(uint64_t) MaskList;

struct Universe {
  Arena *arena;
  const Lowering *lowering;
  const Instance *instance;
  int64_t window;
  const Datum **carriers; // their members, which are numbered in this order
  Extent *classes;
  Table *families; // a MaskList for each, made on demand
};

// A member of a family, with a bit for each of the carrier's members.
uint64_t universe_subset(const Universe *universe, const Family *family, int64_t member);
