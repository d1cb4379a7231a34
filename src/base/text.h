// A string under construction. Start from `(Text){.arena = arena}`.
#pragma once

#include "base/vec.h"

typedef struct {
  Arena *arena;
  char *bytes;
  size_t length, capacity;
} Text;

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_char(Text *text, char byte);
void text_add_spaces(Text *text, size_t count);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_add_joined(Text *text, const StringList *strings, const char *separator);
// What was added so far; never NULL.
const char *text_string(const Text *text);

// In ASCII, whatever the locale.
static inline bool byte_is_letter(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

static inline bool byte_is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

// Of a TLA+ name or number.
static inline bool byte_is_in_word(char byte) {
  return byte_is_letter(byte) || byte_is_digit(byte) || byte == '_';
}
