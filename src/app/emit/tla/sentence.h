// What a formula states, as an English sentence for a comment.
#pragma once

#include "app/emit/tla/restate.h"

// The formula is restated already.
const char *sentence_of(const Restater *restater, const Expr *formula);
