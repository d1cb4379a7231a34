#include "app/emit/text/trace_text.h"

#include "kernel/model/print.h"

#define INDENT "       "

static const char *path_into(Arena *arena, const char *path, const Datum *function, size_t index) {
  const Datum *key = function->items[index];
  if (datum_is_record(function))
    return arena_printf(arena, "%s.%s", path, key->name);
  return arena_printf(arena, "%s[%s]", path, datum_text(arena, key));
}

static void print_difference(Text *out, const char *path, const char *verb, const Datum *set,
                             const Datum *other) {
  for (size_t i = 0; i < set->count; i++)
    if (datum_find(other, set->items[i]) == other->count)
      text_printf(out, INDENT "%s %s %s\n", path, verb, datum_text(out->arena, set->items[i]));
}

static bool have_same_keys(const Datum *before, const Datum *after) {
  if (before->kind != DATUM_FUNCTION || after->kind != DATUM_FUNCTION ||
      before->count != after->count)
    return false;
  for (size_t i = 0; i < before->count; i++)
    if (datum_compare(before->items[i], after->items[i]) != 0)
      return false;
  return true;
}

static void print_change(Text *out, const char *path, const Datum *before, const Datum *after) {
  if (datum_compare(before, after) == 0)
    return;
  if (before->kind == DATUM_SET && after->kind == DATUM_SET) {
    print_difference(out, path, "loses", before, after);
    print_difference(out, path, "gains", after, before);
  } else if (have_same_keys(before, after)) {
    for (size_t i = 0; i < after->count; i++)
      print_change(out, path_into(out->arena, path, after, i), before->values[i], after->values[i]);
  } else {
    text_printf(out, INDENT "%s = %s\n", path, datum_text(out->arena, after));
  }
}

void trace_print(Text *out, const Trace *trace, const char *first_label,
                 const VariableList *shown) {
  for (size_t index = 0; index < trace->steps.count; index++) {
    const TraceStep *step = &trace->steps.items[index];
    text_printf(out, "%3zu  %s\n", index, index ? trace_step_text(out->arena, step) : first_label);
    for (size_t i = 0; i < trace->variables.count; i++) {
      const char *name = trace->variables.items[i]->name;
      if (shown->count && !variable_list_has(shown, trace->variables.items[i]))
        continue;
      if (index)
        print_change(out, name, step[-1].state.items[i], step->state.items[i]);
      else
        text_printf(out, INDENT "%s = %s\n", name, datum_text(out->arena, step->state.items[i]));
    }
  }
}
