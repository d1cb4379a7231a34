// The effort that `--tune effort` grants to all the searches of a run together.
#pragma once

#include "app/driver/options.h"

// NULL stands for no such bound: then each search has an effort of its own. Threads may share one.
typedef struct Allowance Allowance;

Allowance *allowance_new(const Work *work);
bool allowance_is_spent(const Allowance *allowance);
// What a search may have that asks for `wanted`, where 0 asks for the default. It is at most this
// share of what is left.
Effort allowance_offer(const Allowance *allowance, Effort wanted, double share);
void allowance_charge(Allowance *allowance, Effort spent);
