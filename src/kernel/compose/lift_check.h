// A second opinion on lifting, so that no proof rests on how the choices were opened.
#pragma once

#include "kernel/model/system.h"

// Whether it is evident that each step of `written` is one of `lifted`, for some values of the
// further parameters. False leaves the question open.
bool lift_check_keeps_steps(const Action *written, const Action *lifted);
