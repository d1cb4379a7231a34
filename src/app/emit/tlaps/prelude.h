// The start of a TLAPS proof: what it assumes of the constants, in the form that provers like.
#pragma once

#include "app/emit/tlaps/script.h"

// Cites in `use` the lemmas that every step should see.
void prelude_write(Script *script, Reasons *use);
