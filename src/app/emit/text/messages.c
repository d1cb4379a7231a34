#include "app/emit/text/messages.h"

#include "base/text.h"

enum {
  CONTEXT_BYTES = 100 // of a very long line, on each side of the caret
};

static bool continues_character(char byte) {
  return (byte & 0xC0) == 0x80;
}

const char *terminal_safe(Arena *arena, const char *text) {
  char *safe = arena_strdup(arena, text);
  for (unsigned char *at = (unsigned char *)safe; *at; at++) {
    if (at[0] == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0)
      at[0] = at[1] = '?';
    else if ((*at < ' ' && *at != '\n' && *at != '\t') || *at == 0x7F)
      *at = '?';
  }
  return safe;
}

static void add_source_line(Text *out, Span span) {
  const char *text = span.source->text;
  size_t length = span.source->length;
  size_t caret = span.offset < length ? span.offset : length, start = caret, end = caret;
  while (start > 0 && text[start - 1] != '\n' &&
         (caret - start < CONTEXT_BYTES || continues_character(text[start])))
    start--;
  while (end < length && text[end] && text[end] != '\n' &&
         (end - caret < CONTEXT_BYTES || continues_character(text[end])))
    end++;
  text_printf(out, "%5u | %.*s\n      | ", span.line, (int)(end - start), text + start);
  for (size_t i = start; i < caret; i++)
    if (!continues_character(text[i]))
      text_add_char(out, text[i] == '\t' ? '\t' : ' ');
  text_add(out, "^\n");
}

static void add_messages(Text *out, const char *severity, const DiagnosticList *list) {
  for (size_t i = 0; i < list->count; i++) {
    Span span = list->items[i].span;
    if (span.source)
      text_printf(out, "%s:%u:%u: ", span.source->path, span.line, span.column);
    text_printf(out, "%s: %s\n", severity, list->items[i].message);
    if (span.source && span.source->length)
      add_source_line(out, span);
  }
}

const char *messages_text(Arena *arena, const Diagnostics *diagnostics) {
  Text out = {.arena = arena};
  add_messages(&out, "warning", &diagnostics->warnings);
  add_messages(&out, "error", &diagnostics->errors);
  return terminal_safe(arena, text_string(&out));
}
