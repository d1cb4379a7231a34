// The inside of a Typing.
#pragma once

#include "kernel/encode/lowering.h"

struct Typing {
  const Scope *scope;
  const Lowering *inferring;   // the lowering in which the types were found
  Table variables, parameters; // their types
  VEC(IntegerClass) classes;
  IndexList class_roots; // beside them: a sort of type inference
  VEC(const Family *) families;

  size_t counted_class; // of the integers whose sets are scalars somewhere, or NO_CLASS
};
