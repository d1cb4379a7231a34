// Which states are worth keeping, and which to walk on from.
//
// A state is novel if it gives a variable, or a pair of them, values that no kept state does, up to
// a renaming of interchangeable members (width-based search: Lipovetzky and Geffner, ECAI 2012).
// Walks start again from rarely visited ones (Go-Explore: Ecoffet and others, Nature 2021).
#pragma once

#include "base/random.h"
#include "kernel/eval/value.h"
#include "search/shape/landmarks.h"

// A value, but for the names of interchangeable members. The hash has how many of them differ.
typedef struct {
  unsigned hash : 32;
  unsigned weight : 11;   // its parts, and the magnitudes of its integers
  unsigned magnitude : 7; // of its largest integer
  unsigned members : 14;  // a bit for each
} Digest;

#define MAX_FACETS 6

// A variable's value. If it is a function, each of the first few keys has a facet, so that what two
// variables say of one node stays together.
typedef struct {
  Value value;
  Digest whole;
  const Object *domain;
  uint32_t facets[MAX_FACETS];
} Profile;

typedef struct Novelty Novelty;

// It lives as long as the arena. `symmetric` lists the interchangeable members. An integer's
// magnitude is its distance from 0, or from one of the landmarks.
Novelty *novelty_new(Arena *arena, size_t width, const DatumList *symmetric, Landmarks landmarks);
Digest novelty_digest(Novelty *novelty, Value value);
Profile novelty_profile(Novelty *novelty, Value value);
// Call it when the store that the values were in is gone.
void novelty_forget_values(Novelty *novelty);
// Each variable or pair keeps its lightest values, up to its share of this many.
void novelty_set_capacity(Novelty *novelty, double capacity);
// Whether the state is novel; if so it is remembered by `number`. Only the variables that differ
// from `before`, which may be NULL, are looked at.
bool novelty_offer(Novelty *novelty, const Profile *state, const Profile *before, size_t number);
// The number of a state to walk on from. There must be one. It is mostly novel in the variables of
// `focus`, which may be NULL.
size_t novelty_pick(Novelty *novelty, const bool *focus, Random *random);
