// Majorities in which one node counts as three.
//
// Much holds of three or four nodes only by the pigeonhole principle, and random walks seldom get
// five nodes to act together. A heavy node stands for three that move in step, and is a majority by
// itself. Such states are not the spec's own: they may refute a guess, but never a property.
#pragma once

#include "kernel/model/model.h"

// Belongs to one thread, and to its arena.
typedef struct Weighting Weighting;

// NULL if the system compares the size of no set with a part of another's.
Weighting *weighting_new(Arena *arena, const System *system, const DatumList *heavy);
// Both may be NULL, and then it is the expression itself.
const Expr *weighted(Weighting *weighting, const Expr *expr);
const System *weighted_system(Weighting *weighting, const System *system);
