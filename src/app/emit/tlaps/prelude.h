// The start of a TLAPS proof: what it assumes of the constants, in the form that provers like.
#pragma once

#include "app/emit/tlaps/script.h"

// `uses` is all that the proof is about.
void prelude_write(Script *script, const ExprList *uses);
