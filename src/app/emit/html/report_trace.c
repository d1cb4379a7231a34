// A trace as a table of steps and variables, with what each step changed marked.
#include "app/emit/html/page.h"

#include "kernel/model/print.h"

static void add_line(Text *out, const char *text, bool is_changed) {
  html_add(out, is_changed ? "<div><mark>%s</mark></div>" : "<div>%s</div>", text);
}

static bool has_item(const Datum *container, const Datum *item) {
  return datum_find(container, item) < container->count;
}

static void add_lost_items(Text *out, const Datum *value, const Datum *before) {
  for (size_t i = 0; i < before->count; i++)
    if (!has_item(value, before->items[i]))
      html_add(out, "<div><del>%s</del></div>", datum_text(out->arena, before->items[i]));
}

static void add_set(Text *out, const Datum *set, const Datum *before) {
  for (size_t i = 0; i < set->count; i++) {
    const char *member =
        arena_printf(out->arena, "%s%s%s", i ? "\u00a0" : "{",
                     datum_text(out->arena, set->items[i]), i + 1 < set->count ? "," : "}");
    add_line(out, member, !has_item(before, set->items[i]));
  }
  if (!set->count)
    add_line(out, "{}", before->count);
  add_lost_items(out, set, before);
}

static void add_function(Text *out, const Datum *function, const Datum *before) {
  for (size_t i = 0; i < function->count; i++) {
    size_t old = datum_find(before, function->items[i]);
    const char *entry =
        arena_printf(out->arena, "%s: %s", datum_text(out->arena, function->items[i]),
                     datum_text(out->arena, function->values[i]));
    add_line(out, entry,
             old == before->count || datum_compare(before->values[old], function->values[i]));
  }
  add_lost_items(out, function, before);
}

static void collect_true_arguments(Arena *arena, const Datum *value, DatumList *path,
                                   DatumList *tuples) {
  if (value->kind == DATUM_BOOLEAN && value->number) {
    const Datum *tuple =
        path->count == 1 ? *path->items : datum_tuple(arena, path->items, path->count);
    vec_push(arena, tuples, tuple);
  }
  for (size_t i = 0; value->kind == DATUM_FUNCTION && i < value->count; i++) {
    vec_push(arena, path, value->items[i]);
    collect_true_arguments(arena, value->values[i], path, tuples);
    path->count--;
  }
}

// A fluent is mostly false, so it is shown as the set of arguments for which it is true.
static const Datum *shown_value(Arena *arena, const Variable *variable, const Datum *value) {
  if (!variable->is_fluent || !variable->fluent_arity)
    return value;
  DatumList tuples = {0};
  collect_true_arguments(arena, value, &(DatumList){0}, &tuples);
  return datum_set(arena, tuples.items, tuples.count);
}

static void add_cell(Text *out, const Datum *value, const Datum *before, bool is_first) {
  bool is_changed = datum_compare(value, before) != 0, is_alike = value->kind == before->kind;
  html_add(out, is_changed || is_first ? "<td class=changed>" : "<td>");
  if (is_alike && value->kind == DATUM_SET)
    add_set(out, value, before);
  else if (is_alike && value->kind == DATUM_FUNCTION && !datum_is_sequence(value))
    add_function(out, value, before);
  else
    add_line(out, datum_text(out->arena, value), is_changed);
  html_add(out, "</td>");
}

static const char *step_title(Arena *arena, const TraceStep *step) {
  return step->action ? trace_step_text(arena, step) : "first state";
}

static void add_variable(Text *out, const Variable *variable) {
  html_add(out, "<th>%s%s</th>", variable->name,
           variable->is_fluent && variable->fluent_arity ? " is true of" : "");
}

static void add_value(Text *out, const Trace *trace, size_t number, size_t index) {
  const TraceStep *step = &trace->steps.items[number], *previous = number ? step - 1 : step;
  const Variable *variable = trace->variables.items[index];
  add_cell(out, shown_value(out->arena, variable, step->state.items[index]),
           shown_value(out->arena, variable, previous->state.items[index]), !number);
}

static void add_row_a_step(Text *out, const Trace *trace, const VariableList *shown) {
  html_add(out, "<th>Step</th><th>Action</th>");
  for (size_t i = 0; i < trace->variables.count; i++)
    if (variable_list_has(shown, trace->variables.items[i]))
      add_variable(out, trace->variables.items[i]);
  html_add(out, "</tr></thead>\n<tbody>\n");
  for (size_t number = 0; number < trace->steps.count; number++) {
    html_add(out, "<tr><td>%zu</td><th>%s</th>", number,
             step_title(out->arena, &trace->steps.items[number]));
    for (size_t i = 0; i < trace->variables.count; i++)
      if (variable_list_has(shown, trace->variables.items[i]))
        add_value(out, trace, number, i);
    html_add(out, "</tr>\n");
  }
}

static void add_row_a_variable(Text *out, const Trace *trace, const VariableList *shown) {
  html_add(out, "<th>Variable</th>");
  for (size_t number = 0; number < trace->steps.count; number++)
    html_add(out, "<th>%s</th>", step_title(out->arena, &trace->steps.items[number]));
  html_add(out, "</tr></thead>\n<tbody>\n");
  for (size_t i = 0; i < trace->variables.count; i++) {
    if (!variable_list_has(shown, trace->variables.items[i]))
      continue;
    html_add(out, "<tr>");
    add_variable(out, trace->variables.items[i]);
    for (size_t number = 0; number < trace->steps.count; number++)
      add_value(out, trace, number, i);
    html_add(out, "</tr>\n");
  }
}

// The two states of one step stand side by side, so that no change is off the page.
void report_trace(Text *out, const Trace *trace, const VariableList *shown) {
  html_add(out, "<div class=scroll><table class=trace>\n<thead><tr>");
  if (trace->steps.count > 2)
    add_row_a_step(out, trace, shown);
  else
    add_row_a_variable(out, trace, shown);
  html_add(out, "</tbody></table></div>\n");
}
