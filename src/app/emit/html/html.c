#include "app/emit/html/html.h"

#include <assert.h>
#include <string.h>

static void add_escaped(Text *out, const char *text) {
  for (; *text; text++) {
    if (strchr("&<>\"'", *text))
      text_printf(out, "&#%d;", *text);
    else if ((unsigned char)*text < ' ' && *text != '\n' && *text != '\t')
      text_printf(out, "&#x24%02x;", *text); // Unicode's picture of the control character
    else
      text_add_char(out, *text);
  }
}

void html_add(Text *out, const char *markup, ...) {
  va_list arguments;
  va_start(arguments, markup);
  for (; *markup; markup++) {
    if (*markup != '%') {
      text_add_char(out, *markup);
    } else if (*++markup == 's') {
      add_escaped(out, va_arg(arguments, const char *));
    } else if (*markup == 'd') {
      text_printf(out, "%d", va_arg(arguments, int));
    } else {
      assert(markup[0] == 'z' && markup[1] == 'u');
      text_printf(out, "%zu", va_arg(arguments, size_t));
      markup++;
    }
  }
  va_end(arguments);
}

void html_code_list(Text *out, const char *heading, const StringList *items) {
  if (!items->count)
    return;
  html_add(out, "<h4>%s</h4>\n<ul class=code>\n", heading);
  for (size_t i = 0; i < items->count; i++)
    html_add(out, "<li><pre>%s</pre></li>\n", items->items[i]);
  html_add(out, "</ul>\n");
}

const char *html_shorten(Arena *arena, const char *text, size_t limit) {
  size_t characters = 0, cut = 0;
  for (size_t i = 0; text[i]; i++) {
    if ((text[i] & 0xC0) == 0x80)
      continue;
    if (++characters > limit)
      return arena_printf(arena, "%.*s…", (int)cut, text);
    cut = i;
  }
  return text;
}
