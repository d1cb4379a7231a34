#include "base/parameters.h"

#include <ctype.h>
#include <string.h>

static const ParameterInfo TABLE[] = {
#define PARAMETER_ROW(id, initial, low, high, help) {#id, initial, low, high, help},
    PARAMETER_TABLE(PARAMETER_ROW)
#undef PARAMETER_ROW
};

const ParameterInfo *parameter_info(ParameterId parameter) {
  return &TABLE[parameter];
}

Parameters parameters_initial(void) {
  Parameters parameters = {0};
  for (size_t i = 0; i < PARAMETER_COUNT; i++)
    parameters.values[i] = TABLE[i].initial;
  return parameters;
}

double parameters_get(const Parameters *parameters, ParameterId parameter) {
  return parameters ? parameters->values[parameter] : TABLE[parameter].initial;
}

static bool is_spelled(const char *name, const char *text, size_t length) {
  if (strlen(name) != length)
    return false;
  for (size_t i = 0; i < length; i++)
    if (name[i] != (text[i] == '-' ? '_' : toupper((unsigned char)text[i])))
      return false;
  return true;
}

bool parameters_set(Parameters *parameters, Diagnostics *diagnostics, const char *assignment) {
  const char *equals = strchr(assignment, '=');
  if (!equals)
    return report_error(diagnostics, FAULT_USAGE, (Span){0}, "--tune needs NAME=VALUE, not `%s`",
                        assignment);
  int length = (int)(equals - assignment);
  for (size_t i = 0; i < PARAMETER_COUNT; i++) {
    if (!is_spelled(TABLE[i].name, assignment, (size_t)length))
      continue;
    char *end = NULL;
    double value = strtod(equals + 1, &end);
    if (end == equals + 1 || *end || !(value >= TABLE[i].low && value <= TABLE[i].high))
      return report_error(diagnostics, FAULT_USAGE, (Span){0},
                          "--tune %.*s needs a number from %g to %g, not `%s`", length, assignment,
                          TABLE[i].low, TABLE[i].high, equals + 1);
    parameters->values[i] = value;
    parameters->is_tuned[i] = true;
    return true;
  }
  return report_error(diagnostics, FAULT_USAGE, (Span){0},
                      "there is no parameter `%.*s`; `--tune help` lists them", length, assignment);
}
