// The spec's own test for a quorum, so that a bridge can say "a quorum has done this".
#pragma once

#include "search/bridge/alphabet.h"

#define MOST_QUORUM_MEMBERS 8 // of a kind, all of whose subsets are then listed

// Gives a kind the first test in the actions that asks for more than half of it, but not all, on
// this instance: an operator that counts its argument, or a constant family of sets.
void quorums_find(const Work *work, Alphabet *alphabet, const Instance *instance);
// That the set passes the kind's test.
const Expr *quorums_test(Arena *arena, const ArgumentKind *kind, const Expr *set);
// How many members make a quorum on the instance. 0 if the kind has no test or too many values, or
// if it matters which members they are.
size_t quorums_size(const Work *work, const Alphabet *alphabet, size_t kind,
                    const Instance *instance);
