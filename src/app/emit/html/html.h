// Writing HTML so that text from a spec stays text.
#pragma once

#include "base/text.h"

// Like text_printf for %s, %d and %zu, but each string is escaped: only `markup` is markup.
void html_add(Text *out, const char *markup, ...) PRINTF_LIKE(2, 3);
// A list of the strings as code; nothing if there are none.
void html_code_list(Text *out, const char *heading, const StringList *items);
// The first `limit` characters, the last of them an ellipsis if the text goes on.
const char *html_shorten(Arena *arena, const char *text, size_t limit);
