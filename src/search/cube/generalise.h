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

#define MAX_EARLIER 6

// Earlier CTIs of the same step. A cube that rules one out too makes its lemma needless, and a cube
// that owes something to an accident of one CTI seldom does.
typedef struct {
  size_t count;
  Sample *states[MAX_EARLIER];
  unsigned penalties[MAX_EARLIER]; // for a cube that does not match the state
} EarlierCtis;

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
  const EarlierCtis *earlier;
  unsigned most_score; // of its cost and its penalties together
  bool has_answer;     // so it looks only for a better one
  size_t wanted;       // of use
  unsigned slack;      // how much dearer than the first of use the others may be
  unsigned most_cost;
  unsigned witness_cost, quorum_cost;
  uint64_t improving_work; // what it may spend once it has an answer, beyond as much again
  uint64_t most_work;      // in about microseconds
} GeneraliseRequest;

unsigned cube_penalty(const Cube *cube, const EarlierCtis *earlier);
void generalise(Generaliser *generaliser, Diagram *diagram, const GeneraliseRequest *request);
