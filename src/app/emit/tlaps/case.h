// One case of a TLAPS proof by induction: Init, an action, or a stuttering step.
#pragma once

#include "app/emit/tlaps/induction.h"

// Each writes a lemma that ends in the invariant, and returns its name.
const char *case_of_init(const Induction *induction);
// By its place among the steps of the module's behaviour.
const char *case_of_action(const Induction *induction, size_t index);
const char *case_of_stuttering(const Induction *induction);
