// The Json module's ToJson, ToJsonArray and ToJsonObject, which give strings.
#include "kernel/eval/node.h"

static void add_string(Text *out, const char *string) {
  static const char PLAIN[] = "\"\\\n\t\r\f\b", ESCAPED[] = "\"\\ntrfb";
  text_add_char(out, '"');
  for (; *string; string++) {
    const char *special = strchr(PLAIN, *string);
    if (special)
      text_printf(out, "\\%c", ESCAPED[special - PLAIN]);
    else if ((unsigned char)*string < ' ')
      text_printf(out, "\\u%04x", (unsigned)*string);
    else
      text_add_char(out, *string);
  }
  text_add_char(out, '"');
}

static void add_value(Text *out, Value value);

// As an object, a sequence has the keys 0, 1, ...
static void add_container(Text *out, const Object *container, bool is_object) {
  text_add_char(out, is_object ? '{' : '[');
  for (size_t i = 0; i < container->count; i++) {
    text_add(out, i ? "," : "");
    if (is_object) {
      Value key = value_is_sequence(value_of(container)) ? value_integer((int64_t)i)
                                                         : container->domain->items[i];
      add_string(out, value_is(key, KIND_STRING) ? value_object(key)->name
                                                 : value_text(out->arena, key));
      text_add_char(out, ':');
    }
    add_value(out, container->items[i]);
  }
  text_add_char(out, is_object ? '}' : ']');
}

static bool is_array(Value value) {
  return value_is(value, KIND_SET) || value_is_sequence(value);
}

static void add_value(Text *out, Value value) {
  switch (value_kind(value)) {
  case KIND_BOOLEAN: text_add(out, value == VALUE_TRUE ? "true" : "false"); break;
  case KIND_INTEGER: text_printf(out, "%lld", (long long)value_number(value)); break;
  case KIND_STRING:
  case KIND_MODEL_VALUE: add_string(out, value_object(value)->name); break;
  default: add_container(out, value_object(value), !is_array(value));
  }
}

Value value_to_json(Engine *engine, const Node *node, Value value, Intrinsic form) {
  if (form == INTRINSIC_TO_JSON_ARRAY && !is_array(value))
    node_mismatch(engine, node, value, "a set or a sequence");
  if (form == INTRINSIC_TO_JSON_OBJECT && !value_is(value, KIND_FUNCTION))
    node_mismatch(engine, node, value, "a function or a record");
  engine_admit_written(engine, node->span, value);
  Text text = {.arena = arena_new()};
  if (form == INTRINSIC_TO_JSON_OBJECT)
    add_container(&text, value_object(value), true);
  else
    add_value(&text, value);
  Value string = value_atom(engine, KIND_STRING, text_string(&text));
  arena_free(text.arena);
  return string;
}
