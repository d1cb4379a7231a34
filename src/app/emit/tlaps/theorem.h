// The end of a TLAPS proof: the cases joined into an induction, and the theorem.
#pragma once

#include "app/emit/tlaps/induction.h"
#include "app/emit/tlaps/subject.h"

// Writes the cases too. Returns what the theorems state, together.
const Expr *theorem_write(const Induction *induction, const Subject *subject);
