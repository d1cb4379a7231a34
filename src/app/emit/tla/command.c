#include "app/emit/tla/command.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"

const char *command_word(Arena *arena, const char *text) {
  static const char PLAIN[] =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@";
  if (*text && !text[strspn(text, PLAIN)])
    return text;
  Text word = {.arena = arena};
  text_add_char(&word, '\'');
  for (; *text; text++) {
    if (*text == '\'')
      text_add(&word, "'\\''");
    else
      text_add_char(&word, *text);
  }
  text_add_char(&word, '\'');
  return text_string(&word);
}

// None if it was not given, and an empty one for a flag.
static StringList values_of(Arena *arena, const Options *options, const OptionInfo *info) {
  const void *field = (const char *)options + info->offset;
  const char *value = NULL;
  switch (info->kind) {
  case OPTION_LIST: return *(const StringList *)field;
  case OPTION_TEXT: value = *(const char *const *)field; break;
  case OPTION_FLAG: value = *(const bool *)field ? "" : NULL; break;
  case OPTION_SECONDS:
    value = *(const double *)field > 0 ? arena_printf(arena, "%g", *(const double *)field) : NULL;
    break;
  default:
    value =
        *(const uint64_t *)field ? arena_printf(arena, "%" PRIu64, *(const uint64_t *)field) : NULL;
  }
  StringList values = {0};
  if (value)
    vec_push(arena, &values, value);
  return values;
}

const char *command_options(Arena *arena, const Options *options, const char *names) {
  Text words = {.arena = arena};
  const OptionInfo *info;
  for (size_t i = 0; (info = option_at(i)); i++) {
    if (names && !strstr(names, arena_printf(arena, " %s ", info->name)))
      continue;
    StringList values = values_of(arena, options, info);
    for (size_t k = 0; k < values.count; k++) {
      text_printf(&words, " --%s", info->name);
      if (info->kind != OPTION_FLAG)
        text_printf(&words, " %s", command_word(arena, values.items[k]));
    }
  }
  return text_string(&words);
}
