// The siblings of a CTI, from random walks over the cells of its first state.
#pragma once

#include "search/sparse/search.h"

// They meet the CTI's premises, keep these wires true, and live as long as the CTI.
Siblings perturb_cti(Search *search, const Cti *cti, const WireList *atoms);
