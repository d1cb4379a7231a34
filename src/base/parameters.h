// The parameters of the search, behind `--tune`. None bears on what `proved` means.
#pragma once

#include "base/parameter_table.h"
#include "base/work.h"

typedef enum {
#define PARAMETER_ID(id, initial, low, high, help) PARAMETER_##id,
  PARAMETER_TABLE(PARAMETER_ID)
#undef PARAMETER_ID
  PARAMETER_COUNT
} ParameterId;

typedef struct {
  const char *name; // in capitals; `--tune` takes any case, and `-` for `_`
  double initial, low, high;
  const char *help;
} ParameterInfo;

typedef struct Parameters {
  double values[PARAMETER_COUNT];
  bool is_tuned[PARAMETER_COUNT];
} Parameters;

const ParameterInfo *parameter_info(ParameterId parameter);
Parameters parameters_initial(void);
// Takes `NAME=VALUE`. False after reporting a usage error.
bool parameters_set(Parameters *parameters, Diagnostics *diagnostics, const char *assignment);
// NULL stands for the initial values.
double parameters_get(const Parameters *parameters, ParameterId parameter);

#define TUNED(work, id) parameters_get((work)->parameters, PARAMETER_##id)
#define TUNED_COUNT(work, id) ((size_t)TUNED(work, id))

// In each line of progress that the parameter `log` asks for. None of those should be dropped.
#define LOG_MARK "log: "
