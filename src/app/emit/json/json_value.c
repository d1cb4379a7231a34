#include "app/emit/json/json_value.h"

#include <string.h>

json_t *json_from_text(const char *text) {
  json_t *value = json_string(text);
  if (value)
    return value;
  size_t length = strlen(text);
  char *plain = heap_zeroed(length + 1);
  for (size_t i = 0; i < length; i++)
    plain[i] = (char)((unsigned char)text[i] < 0x80 ? text[i] : '?');
  value = json_string(plain);
  free(plain);
  return value;
}

json_t *json_from_strings(const StringList *strings) {
  json_t *array = json_array();
  for (size_t i = 0; i < strings->count; i++)
    json_array_append_new(array, json_from_text(strings->items[i]));
  return array;
}

const char *json_into_text(Arena *arena, json_t *value) {
  const size_t flags = JSON_INDENT(1) | JSON_REAL_PRECISION(6);
  size_t length = json_dumpb(value, NULL, 0, flags);
  char *text = arena_alloc(arena, length + 2);
  json_dumpb(value, text, length, flags);
  text[length] = '\n';
  json_decref(value);
  return text;
}
