// The answer to a CTI.
#pragma once

#include "search/dense/search.h"

// Removes the CTI: by a new conjecture, a new sample, or a larger language.
void dense_block_cti(DenseSearch *search, const Cti *cti);
// The next CTI gets a new separator, with atoms for the worlds that are searched then.
void block_forget_separator(DenseSearch *search);
