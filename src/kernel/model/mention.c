// A quick scan of a model's files for their words and strings, outside comments.
#include "kernel/model/mention.h"

#include "base/text.h"

static void note(Table *mentions, const char *start, const char *end) {
  uint64_t key = hash_bytes(start, (size_t)(end - start), 0), rank;
  if (!table_get(mentions, key, &rank))
    table_add(mentions, key, mentions->count);
}

static const char *after_comment(const char *at) {
  for (size_t depth = 1; depth;) {
    const char *star = strchr(at, '*');
    if (!star)
      return at + strlen(at);
    bool opens = star > at && star[-1] == '(', closes = !opens && star[1] == ')';
    depth = depth + opens - closes;
    at = star + 1 + closes;
  }
  return at;
}

static const char *after_token(Table *mentions, const char *at) {
  const char *end = at + 1;
  if (byte_is_in_word(*at)) {
    while (byte_is_in_word(*end))
      end++;
    note(mentions, at, end);
  } else if (*at == '"') {
    while (*end && *end != '"' && *end != '\n')
      end += end[0] == '\\' && end[1] ? 2 : 1;
    note(mentions, at + 1, end);
    end += *end == '"';
  } else if (at[0] == '\\' && at[1] == '*') {
    end += strcspn(end, "\n");
  } else if (at[0] == '(' && at[1] == '*') {
    end = after_comment(at + 2);
  }
  return end;
}

static void scan(Table *mentions, Table *scanned, const Source *source) {
  if (!source || table_get_pointer(scanned, source))
    return;
  table_set_pointer(scanned, source, source);
  for (const char *at = source->text; *at;)
    at = *at == ' ' ? at + 1 : after_token(mentions, at);
}

Table mentions_collect(Arena *arena, const Model *model) {
  Table mentions = {.arena = arena}, scanned = {.arena = arena};
  scan(&mentions, &scanned, model->config_span.source);
  scan(&mentions, &scanned, model->span.source);
  for (size_t i = 0; i < model->variables.count; i++)
    scan(&mentions, &scanned, model->variables.items[i]->span.source);
  for (size_t i = 0; i < model->definitions.count; i++)
    scan(&mentions, &scanned, model->definitions.items[i]->span.source);
  return mentions;
}

uint32_t mentions_rank(const Table *mentions, const char *name) {
  uint64_t rank;
  return table_get(mentions, hash_bytes(name, strlen(name), 0), &rank) ? (uint32_t)rank
                                                                       : UINT32_MAX;
}
