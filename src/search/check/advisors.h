// The search's engines, as the advisors of the final check.
#pragma once

#include "kernel/certify/advisors.h"

extern const Advisors SEARCH_ADVISORS;
