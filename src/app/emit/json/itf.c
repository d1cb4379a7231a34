#include "app/emit/json/itf.h"

#include "app/emit/json/json_value.h"

static json_t *encode(Arena *arena, const Datum *datum);

static json_t *encode_all(Arena *arena, const Datum **data, size_t count) {
  json_t *array = json_array();
  for (size_t i = 0; i < count; i++)
    json_array_append_new(array, encode(arena, data[i]));
  return array;
}

static json_t *encode_function(Arena *arena, const Datum *function) {
  if (datum_is_sequence(function))
    return encode_all(arena, function->values, function->count);
  bool is_record = datum_is_record(function);
  json_t *entries = is_record ? json_object() : json_array();
  for (size_t i = 0; i < function->count; i++) {
    json_t *value = encode(arena, function->values[i]);
    if (is_record)
      json_object_set_new(entries, function->items[i]->name, value);
    else
      json_array_append_new(entries, json_pack("[oo]", encode(arena, function->items[i]), value));
  }
  return is_record ? entries : json_pack("{so}", "#map", entries);
}

static json_t *encode(Arena *arena, const Datum *datum) {
  switch (datum->kind) {
  case DATUM_BOOLEAN: return json_boolean(datum->number);
  case DATUM_INTEGER: return json_pack("{ss}", "#bigint", datum_text(arena, datum));
  case DATUM_SET: return json_pack("{so}", "#set", encode_all(arena, datum->items, datum->count));
  case DATUM_FUNCTION: return encode_function(arena, datum);
  default: return json_from_text(datum->name);
  }
}

static json_t *encode_state(Arena *arena, const Trace *trace, size_t index) {
  const TraceStep *step = &trace->steps.items[index];
  json_t *meta = json_pack("{sI}", "index", (json_int_t)index);
  json_object_set_new(meta, "action", json_from_text(step->action ? step->action : "Init"));
  json_object_set_new(meta, "arguments",
                      encode_all(arena, step->arguments.items, step->arguments.count));
  json_t *state = json_pack("{so}", "#meta", meta);
  for (size_t i = 0; i < trace->variables.count; i++)
    json_object_set_new(state, trace->variables.items[i]->name,
                        encode(arena, step->state.items[i]));
  return state;
}

json_t *itf_value(Arena *arena, const Result *result) {
  const Trace *trace = result->trace;
  json_t *variables = json_array(), *states = json_array();
  for (size_t i = 0; i < trace->variables.count; i++)
    json_array_append_new(variables, json_from_text(trace->variables.items[i]->name));
  for (size_t i = 0; i < trace->steps.count; i++)
    json_array_append_new(states, encode_state(arena, trace, i));
  // A counterexample to induction starts in any state of the invariant, not in an initial one.
  if (result->open && result->open->condition != CONDITION_INITIAL && result->open->states == trace)
    json_object_del(json_object_get(json_array_get(states, 0), "#meta"), "action");
  json_t *meta = json_pack("{ss so ss}", "format", "ITF", "source",
                           json_from_text(arena_printf(arena, "%s.tla", result->model->name)),
                           "description", "Created by Viaduct");
  return json_pack("{so so so}", "#meta", meta, "vars", variables, "states", states);
}

const char *itf_text(Arena *arena, const Result *result) {
  return json_into_text(arena, itf_value(arena, result));
}
