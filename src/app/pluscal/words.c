// The words of an algorithm. PlusCal has its own, since it keeps the spellings of one symbol
// apart, and since the text ends where the comment around it does.
#include <ctype.h>
#include <string.h>

#include "app/pluscal/algorithm.h"
#include "kernel/syntax/source.h"

enum {
  TAB_STOP = 8
};

static const char *const LONG_SYMBOLS[] = {
    "-+->",    "(\\X)", ">>_", "<=>", "::=", "(+)", "(-)", "(.)", "(/)", "|->", "...",
    "\u27E9_", "]_",    "<<",  ">>",  "<>",  "^+",  "^*",  "^#",  "=>",  "~>",  "/\\",
    "\\/",     "||",    "&&",  "++",  "--",  "**",  "//",  "^^",  "|-",  "|=",  "-|",
    "=|",      "<:",    ":>",  ":=",  "/=",  "=<",  "<=",  ">=",  "->",  "<-",  "==",
    "[]",      "..",    "$$",  "??",  "%%",  "##",  "@@",  "!!",  "-."};

bool word_is(const Word *word, const char *text) {
  return word->kind != WORD_STRING && strcmp(word->text, text) == 0;
}

bool word_is_among(const Word *word, const char *words) {
  size_t length = strlen(word->text);
  if (word->kind == WORD_STRING || !length)
    return false;
  for (const char *at = strstr(words, word->text); at; at = strstr(at + 1, word->text))
    if (at[-1] == ' ' && at[length] == ' ')
      return true;
  return false;
}

void pluscal_count(Reader *reader, Span span) {
  reader_step(reader, span);
  if (++reader->nodes > PLUSCAL_MAX_NODES)
    reader_refuse(reader, span, "the algorithm", PLUSCAL_MAX_NODES, "words");
}

static const char *text_at(const Span *place) {
  return place->source->text + place->offset;
}

static bool is_at(const Span *place, const char *text) {
  return strncmp(text_at(place), text, strlen(text)) == 0;
}

static void advance(Span *place, size_t bytes) {
  for (; bytes > 0 && *text_at(place); bytes--, place->offset++) {
    char byte = *text_at(place);
    place->line += byte == '\n';
    if (byte == '\n')
      place->column = 1;
    else if (byte == '\t')
      place->column += TAB_STOP - (place->column - 1) % TAB_STOP;
    else
      place->column += (byte & 0xC0) != 0x80;
  }
}

// Brackets count even in a comment that runs to the end of its line, since TLA+ counts them.
static void skip_blanks(Span *place) {
  bool is_in_line = false;
  for (size_t depth = 0; *text_at(place);) {
    bool opens = is_at(place, "(*"), closes = is_at(place, "*)");
    bool starts_line_comment = !depth && !is_in_line && is_at(place, "\\*");
    if (closes && !depth)
      return;
    if (!depth && !opens && !is_in_line && !starts_line_comment &&
        !isspace((unsigned char)*text_at(place)))
      return;
    depth = depth + opens - closes;
    is_in_line = (is_in_line || starts_line_comment) && *text_at(place) != '\n';
    advance(place, opens || closes || starts_line_comment ? 2 : 1);
  }
}

static bool is_name_byte(char byte) {
  return byte == '_' || (!(byte & 0x80) && isalnum(byte));
}

static size_t name_length(const char *text) {
  size_t length = 0;
  while (is_name_byte(text[length]))
    length++;
  return strncmp(text, "WF_", 3) == 0 || strncmp(text, "SF_", 3) == 0 ? 3 : length;
}

static size_t symbol_length(const char *text) {
  size_t length = 1;
  while (*text == '\\' && is_name_byte(text[length]) && text[length] != '_' &&
         (!isdigit(text[length]) || strchr("bBoOhH0123456789", text[length - 1])))
    length++;
  for (size_t i = 0; length == 1 && i < COUNT_OF(LONG_SYMBOLS); i++)
    if (strncmp(text, LONG_SYMBOLS[i], strlen(LONG_SYMBOLS[i])) == 0)
      return strlen(LONG_SYMBOLS[i]);
  return length > 1 ? length : strnlen(text, source_character_length(*text));
}

// Without the closing quote.
static size_t string_length(const char *text) {
  size_t length = 1;
  while (text[length] && text[length] != '"' && text[length] != '\n')
    length += text[length] == '\\' && text[length + 1] ? 2 : 1;
  return length;
}

static Word read_word(Arena *arena, Span *place) {
  const char *text = text_at(place);
  Word word = {.text = "", .span = *place, .column = place->column};
  if (!*text || is_at(place, "*)"))
    return word;
  word.kind = *text == '"' ? WORD_STRING : is_name_byte(*text) ? WORD_NAME : WORD_SYMBOL;
  bool is_string = word.kind == WORD_STRING;
  size_t length = is_string                ? string_length(text)
                  : word.kind == WORD_NAME ? name_length(text)
                                           : symbol_length(text);
  word.text = arena_strndup(arena, text + is_string, length - is_string);
  advance(place, length + is_string);
  return word;
}

Phrase pluscal_words(Reader *reader, Span start) {
  Phrase words = {0};
  do {
    uint32_t line = start.line;
    skip_blanks(&start);
    pluscal_count(reader, start);
    Word word = read_word(reader->arena, &start);
    word.line_breaks = word.span.line - line;
    vec_push(reader->arena, &words, arena_copy(reader->arena, &word, sizeof word));
  } while (vec_last(&words)->kind != WORD_END);
  return words;
}
