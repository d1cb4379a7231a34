#include "app/driver/allowance.h"

#include <math.h>

#include "base/parameters.h"

#define UNITS 1e6        // in an effort
#define CRUMB_SHARE 0.02 // less than this much of the whole is worth no search
#define LEAST_OFFER 1e-3

struct Allowance {
  Effort whole;
  atomic_llong spent; // in UNITS
};

Allowance *allowance_new(const Work *work) {
  if (!work->parameters || !work->parameters->is_tuned[PARAMETER_EFFORT])
    return NULL;
  Allowance *allowance = NEW(work->arena, Allowance);
  allowance->whole = TUNED(work, EFFORT);
  return allowance;
}

static Effort left_of(const Allowance *allowance) {
  return allowance->whole - (double)allowance->spent / UNITS;
}

bool allowance_is_spent(const Allowance *allowance) {
  return allowance && left_of(allowance) < CRUMB_SHARE * allowance->whole;
}

Effort allowance_offer(const Allowance *allowance, Effort wanted, double share) {
  if (!allowance)
    return wanted;
  Effort most = fmax(share * left_of(allowance), LEAST_OFFER);
  return wanted > 0 ? fmin(wanted, most) : most;
}

void allowance_charge(Allowance *allowance, Effort spent) {
  if (allowance)
    allowance->spent += (long long)(spent * UNITS);
}
