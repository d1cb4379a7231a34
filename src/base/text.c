#include "base/text.h"

#include <stdio.h>
#include <string.h>

static char *extend(Text *text, size_t length) {
  if (text->length + length >= text->capacity) {
    text->capacity = 2 * (text->length + length) + 32;
    char *larger = arena_alloc(text->arena, text->capacity);
    text->bytes = memcpy(larger, text_string(text), text->length);
  }
  text->length += length;
  text->bytes[text->length] = '\0';
  return text->bytes + text->length - length;
}

void text_add_bytes(Text *text, const char *bytes, size_t length) {
  if (length)
    memcpy(extend(text, length), bytes, length);
}

void text_add(Text *text, const char *string) {
  text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char byte) {
  *extend(text, 1) = byte;
}

void text_add_spaces(Text *text, size_t count) {
  memset(extend(text, count), ' ', count);
}

void text_printf(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  if (length <= 0)
    return;
  va_start(arguments, format);
  vsnprintf(extend(text, (size_t)length), (size_t)length + 1, format, arguments);
  va_end(arguments);
}

void text_add_joined(Text *text, const StringList *strings, const char *separator) {
  for (size_t i = 0; i < strings->count; i++)
    text_printf(text, "%s%s", i ? separator : "", strings->items[i]);
}

const char *text_string(const Text *text) {
  return text->bytes ? text->bytes : "";
}
