// Every parameter of the search: its name, initial value, range and purpose.
#pragma once

#include "base/bridge_parameter_table.h"
#include "base/driver_parameter_table.h"

// clang-format off
#define PARAMETER_TABLE(X) \
  BRIDGE_PARAMETER_TABLE(X) \
  DRIVER_PARAMETER_TABLE(X) \
  X(UNUSED_DEFINITIONS, 1, 0, 1, "whether definitions that the system does not use may serve as hints")
// clang-format on
