// From a diagram to the cheapest cubes that hold in it and in no sample.
#pragma once

#include "search/cube/diagram.h"
#include "search/cube/refuters.h"

// Belongs to one thread.
typedef struct {
  SampleList *samples; // they may grow, and it reorders them
  RefuterCache cache;
  Budget *budget;
} Generaliser;

// Steps from states that meet all that is known so far. An inductive lemma that allows the state
// before one must allow the state after it (Garg and others, "ICE", CAV 2014).
typedef struct {
  SampleList before, after;
} Implications;

typedef enum {
  CUBE_USEFUL,
  CUBE_FINAL, // no more are wanted
  CUBE_USELESS,
  CUBE_REFUTED, // by a sample or an implication that was just added
} CubeVerdict;

typedef struct {
  CubeVerdict (*accept)(void *context, const Cube *cube); // called for each, cheapest first
  void *context;
  Implications *implications; // NULL to heed the samples alone; it reorders them
  bool has_answer;            // so it looks only for a better one
  size_t wanted;              // of use
  unsigned slack;             // how much dearer than the first of use the others may be
  unsigned most_cost;         // with its accidents
  unsigned witness_cost, quorum_cost;
  uint64_t improving_work; // what it may spend once it has an answer, beyond as much again
  uint64_t most_work;      // in about microseconds
} GeneraliseRequest;

void generalise(Generaliser *generaliser, Diagram *diagram, const GeneraliseRequest *request);
