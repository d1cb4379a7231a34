// Substitution in lists of words, which keeps bulleted lists aligned as the translator does.
#include "app/pluscal/algorithm.h"

static long width(const Word *word) {
  long characters = word->kind == WORD_STRING ? 2 : 0;
  for (const char *at = word->text; *at; at++)
    characters += (*at & 0xC0) != 0x80;
  return characters;
}

// The last word at or left of this one, in the nearest line above that has any.
static const Word *word_above(Reader *reader, const Phrase *phrase, size_t first) {
  for (size_t at = first; at-- > 0;) {
    reader_step(reader, phrase->items[at]->span);
    if (phrase->items[at]->column <= phrase->items[first]->column)
      return phrase->items[at];
  }
  return NULL;
}

Phrase phrase_copy(Reader *reader, Word *const *words, size_t count) {
  Phrase copy = {0};
  long edge = count ? words[0]->column : 0;
  for (size_t i = 0; i < count; i++)
    if (words[i]->line_breaks && words[i]->column < edge)
      edge = words[i]->column;
  for (size_t i = 0; i < count; i++) {
    pluscal_count(reader, words[i]->span);
    Word *word = arena_copy(reader->arena, words[i], sizeof(Word));
    vec_push(reader->arena, &copy, word);
    word->column -= edge;
    word->line_breaks = i ? word->line_breaks : 0;
    word->anchor = word->line_breaks ? word_above(reader, &copy, i) : NULL;
    word->anchor_column = word->anchor ? word->anchor->column : 0;
  }
  return copy;
}

Phrase phrase_of_name(Reader *reader, const char *name) {
  Word word = {.kind = WORD_NAME, .text = name}, *only = &word;
  return phrase_copy(reader, &only, 1);
}

// Builds a phrase from left to right. What it adds to a line pushes the rest of that line along.
typedef struct {
  Reader *reader;
  Phrase built;
  long shift;
} Typesetter;

static void set_word(Typesetter *setter, Word *word) {
  if (word->line_breaks)
    setter->shift = word->anchor ? word->anchor->column - word->anchor_column : 0;
  word->column += setter->shift;
  vec_push(setter->reader->arena, &setter->built, word);
}

static void set_phrase(Typesetter *setter, const Phrase *phrase, long column) {
  Phrase copy = phrase_copy(setter->reader, phrase->items, phrase->count);
  setter->shift = column;
  for (size_t i = 0; i < copy.count; i++)
    set_word(setter, copy.items[i]);
}

static long right_edge(const Typesetter *setter) {
  return vec_last(&setter->built)->column + width(vec_last(&setter->built));
}

// The word itself stays as the first of its replacement, since later lines may hang from it.
static void set_replacement(Typesetter *setter, Word *word, const Phrase *value) {
  long old_edge = word->column + width(word);
  set_word(setter, word);
  word->kind = value->count == 1 ? value->items[0]->kind : WORD_SYMBOL;
  word->text = value->count == 1 ? value->items[0]->text : "(";
  if (value->count > 1) {
    set_phrase(setter, value, word->column + 1);
    Word closer = {.kind = WORD_SYMBOL, .text = ")", .column = right_edge(setter)};
    vec_push(setter->reader->arena, &setter->built,
             arena_copy(setter->reader->arena, &closer, sizeof closer));
  }
  setter->shift = right_edge(setter) - old_edge;
}

// As in `r.name`, `[name |-> 1]` and `[name : S]`.
static bool is_field(const Phrase *phrase, size_t at) {
  return at && (word_is(phrase->items[at - 1], ".") ||
                (word_is_among(phrase->items[at - 1], " [ , ") && at + 1 < phrase->count &&
                 word_is_among(phrase->items[at + 1], " : |-> \u21A6 ")));
}

static const Phrase *value_at(const Phrase *phrase, size_t at, const StringList *names,
                              const PhraseList *values) {
  for (size_t i = 0; i < names->count; i++)
    if (word_is(phrase->items[at], names->items[i]) && !is_field(phrase, at))
      return &values->items[i];
  return NULL;
}

Phrase phrase_substitute(Reader *reader, const Phrase *phrase, const StringList *names,
                         const PhraseList *values) {
  Phrase copy = phrase_copy(reader, phrase->items, phrase->count);
  Typesetter setter = {.reader = reader};
  for (size_t i = 0; i < copy.count; i++) {
    const Phrase *value = value_at(phrase, i, names, values);
    if (value && copy.count == 1)
      set_phrase(&setter, value, 0);
    else if (value)
      set_replacement(&setter, copy.items[i], value);
    else
      set_word(&setter, copy.items[i]);
  }
  return setter.built;
}

Phrase phrase_join(Reader *reader, const Phrase *first, const Phrase *second) {
  Typesetter setter = {.reader = reader};
  set_phrase(&setter, first, 0);
  set_phrase(&setter, second, first->count ? right_edge(&setter) : 0);
  return setter.built;
}
