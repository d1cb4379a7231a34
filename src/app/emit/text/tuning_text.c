#include "app/emit/text/tuning_text.h"

#include "base/parameters.h"
#include "base/statistics.h"

const char *tuning_name(Arena *arena, const char *name) {
  char *spelt = arena_strdup(arena, name);
  for (char *at = spelt; *at; at++)
    *at = (char)(*at == '_' ? '-' : *at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
  return spelt;
}

void parameters_print(Text *out) {
  text_add(out, "Parameters of the search, for --tune NAME=VALUE. None bears on what `proved` "
                "means.\n\n");
  for (size_t i = 0; i < PARAMETER_COUNT; i++) {
    const ParameterInfo *info = parameter_info(i);
    text_printf(out, "%s=%g (%g to %g)\n    %s\n", tuning_name(out->arena, info->name),
                info->initial, info->low, info->high, info->help);
  }
}

void statistics_print(Text *out, const Statistics *statistics) {
  text_add(out, "\nCounters\n");
  for (size_t i = 0; i < COUNTER_COUNT; i++)
    if (statistics->counts[i])
      text_printf(out, "  %-22s %12llu  %s\n", tuning_name(out->arena, counter_info(i)->name),
                  (unsigned long long)statistics->counts[i], counter_info(i)->help);
  text_add(out, "\nSeconds, summed over threads; some phases lie inside others\n");
  for (size_t i = 0; i < PHASE_COUNT; i++)
    if (statistics->microseconds[i])
      text_printf(out, "  %-22s %12.3f  %s\n", tuning_name(out->arena, phase_info(i)->name),
                  (double)statistics->microseconds[i] / 1e6, phase_info(i)->help);
}
