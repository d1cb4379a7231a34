// Spec.plan: the plan of a proof, with each contract's lemmas as its BY.
#pragma once

#include "app/driver/result.h"

const char *proved_plan_text(Arena *arena, const Result *result);
// The options that keep the constants as the proof had them, each after a space.
const char *proved_plan_pins(Arena *arena, const Scope *scope);
