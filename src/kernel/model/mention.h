// The order in which a model first mentions each name. TLC orders strings, model values and record
// fields that way, and CHOOSE depends on it.
#pragma once

#include "base/table.h"
#include "kernel/model/model.h"

Table mentions_collect(Arena *arena, const Model *model);
// UINT32_MAX for a name that is never mentioned.
uint32_t mentions_rank(const Table *mentions, const char *name);
