// Short of `proved`, a result still makes claims: that lemmas are inductive so far, or on some
// instances. The search is not trusted with those either, so each is checked before it is shown.
#pragma once

#include "app/driver/result.h"

// Keeps the instances on which the lemmas pass the final check. With none, the verdict becomes
// `unknown`.
void claims_confirm_finite(const Work *work, Result *result);
// Cuts each contract's inductive lemmas down to those that pass, marks the contracts that are
// proved outright, and lists the conventions that all this needed.
void claims_confirm_lemmas(const Work *work, Result *result);
