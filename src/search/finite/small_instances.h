// Small instances of a spec that meet its assumptions.
#pragma once

#include "kernel/params/params.h"
