// Why a CTI's step fails: the atoms, and under them the cells of the state, that it rests on.
#pragma once

#include "search/sparse/search.h"

typedef struct Justification Justification;

// It lives as long as the CTI.
Justification *justification_of(const Cti *cti);
// Wires that are true in the CTI. With the step's arguments, they make it fail.
const WireList *justification_atoms(const Justification *justification);
BearingOracle justification_oracle(Justification *justification);
