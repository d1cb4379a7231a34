#include "search/check/advisors.h"

#include "search/check/cross_check.h"
#include "search/mbqi/instantiate.h"
#include "search/mc/consistency.h"
#include "search/mc/refute.h"

const Advisors SEARCH_ADVISORS = {.picker = &MBQI_PICKER,
                                  .refuter_new = refuter_new,
                                  .refute = refute,
                                  .is_consistent = axioms_have_model,
                                  .cross_check = cross_check};
