// States that fail a step for the same reason as a CTI, and that differ from it at random in all
// else. A literal that is false in one of them is an accident of the CTI.
#pragma once

#include "search/cube/cube.h"

#define MAX_SIBLINGS 16

typedef struct {
  size_t count;
  Sample *states[MAX_SIBLINGS];
  // What has become of a key of the CTI, such as a message, in one of them.
  Value (*key_in)(void *context, size_t sibling, Value key);
  void *context;
} Siblings;

// A row of the CTI in each of them; NULL where it is gone.
typedef struct {
  Value *rows[MAX_SIBLINGS];
  bool may_be_gone;
} SiblingRows;

SiblingRows sibling_rows(const Siblings *siblings, const Relation *relation, const Value *row);
// The ways in which the literal turns out wherever its rows are not gone. `rows` is by slot.
Outcomes sibling_outcomes(const Siblings *siblings, const Literal *literal,
                          const SiblingRows *rows);
// The fewest accidents, among rows, premises and the lack of a witness, by which the cube matches
// the CTI's first state.
unsigned cube_accidents(const Cube *cube, const Siblings *siblings, Sample *state);
// Whether those rows have a witness in some sibling.
bool siblings_have_witness(const Siblings *siblings, const Cube *cube, const SiblingRows *rows);
