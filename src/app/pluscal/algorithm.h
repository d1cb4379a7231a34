// A PlusCal algorithm as the translator sees it, and the steps from its text to its checksum.
// Expressions stay lists of words: the checksum covers their spelling and their layout.
#pragma once

#include "base/text.h"
#include "kernel/syntax/reader.h"

typedef enum {
  WORD_END,
  WORD_NAME, // or a number
  WORD_STRING,
  WORD_SYMBOL
} WordKind;

typedef struct Word {
  WordKind kind;
  const char *text; // of a string, as written between its quotes
  Span span;
  long column;
  size_t line_breaks; // since the word before
  // The first word of a line moves along with the word above it, when a substitution moves that.
  const struct Word *anchor;
  long anchor_column;
} Word;
typedef VEC(Word *) Phrase;
typedef VEC(Phrase) PhraseList;

// `name = value` or `name \in value`.
typedef struct {
  const char *name;
  bool is_member;
  Phrase value;
} Declaration;
typedef VEC(Declaration) DeclarationList;

typedef struct {
  const char *variable;
  Phrase subscripts, value;
} Update;

typedef enum {
  STATEMENT_ASSIGN, // `updates`
  STATEMENT_IF,     // `head.value`; two blocks
  STATEMENT_WHILE,  // `head.value`; one block
  STATEMENT_EITHER, // blocks
  STATEMENT_WITH,   // `head`; one block
  STATEMENT_AWAIT,  // `head.value`; so have the next two
  STATEMENT_PRINT,
  STATEMENT_ASSERT,
  STATEMENT_SKIP,
  STATEMENT_GOTO, // `target`
  STATEMENT_RETURN,
  STATEMENT_CALL, // `head.name` and `arguments`; so have the rest
  STATEMENT_CALL_RETURN,
  STATEMENT_CALL_GOTO, // also `target`
  STATEMENT_MACRO,
} StatementKind;

typedef struct Statement Statement;
typedef VEC(Statement *) StatementList;

struct Statement {
  StatementKind kind;
  Span span;
  const char *label, *target; // or NULL
  Declaration head;
  PhraseList arguments;
  VEC(Update) updates;
  VEC(StatementList) blocks;
  bool holds_label; // in one of its blocks, at any depth
};

typedef enum {
  FAIRNESS_NONE,
  FAIRNESS_WEAK,
  FAIRNESS_STRONG
} Fairness;

// A macro, a procedure, a process, or the body of an algorithm without processes.
typedef struct {
  Declaration head;     // its name, and a process's identity
  const char *declared; // its name before clashes were settled; empty for the algorithm's body
  Fairness fairness;
  DeclarationList parameters, variables;
  StringList plus_labels, minus_labels, called;
  StatementList body;
} Unit;
typedef VEC(Unit) UnitList;

typedef struct {
  const char *name;
  DeclarationList variables;
  Phrase definitions;
  UnitList macros, procedures, processes;
  bool is_sequential; // then its body is the one process
  StringList labels;  // those that are written
} Algorithm;

// The statements from `first` up to the next label. The first may have one only if `is_step`.
static inline StatementList statements_from(const StatementList *block, size_t first,
                                            bool is_step) {
  size_t end = first + (is_step && first < block->count);
  while (end < block->count && !block->items[end]->label)
    end++;
  return (StatementList){end > first ? block->items + first : NULL, end - first, 0};
}

// words.c
// From `start` to the end of the comment that it is in, and a WORD_END.
Phrase pluscal_words(Reader *reader, Span start);
bool word_is(const Word *word, const char *text);
// Whether it is one of these words, each of which has a space on both sides.
bool word_is_among(const Word *word, const char *words);

// phrase.c
// A copy whose columns count from its left edge.
Phrase phrase_copy(Reader *reader, Word *const *words, size_t count);
// A copy with each name replaced by its value, in parentheses if that has several words.
Phrase phrase_substitute(Reader *reader, const Phrase *phrase, const StringList *names,
                         const PhraseList *values);
Phrase phrase_join(Reader *reader, const Phrase *first, const Phrase *second);
Phrase phrase_of_name(Reader *reader, const char *name);

// grammar.c: `words` start at the algorithm's name.
Algorithm pluscal_parse(Reader *reader, const Phrase *words);
// macros.c
void pluscal_expand_macros(Reader *reader, Algorithm *algorithm);
// labels.c: adds those that the rules of PlusCal ask for.
void pluscal_add_labels(Reader *reader, Algorithm *algorithm, const char *label_root);
// renaming.c: gives labels and local variables names that differ, and closes the lists of calls.
void pluscal_settle_names(Reader *reader, Algorithm *algorithm);
// jumps.c: writes out what the translator has written out by the time that it takes the checksum.
void pluscal_spell_out_jumps(Reader *reader, Algorithm *algorithm);

// outline.c
typedef struct {
  Fairness of_plain_process; // set by the translator's options
  bool has_columns;          // of /\ and \/, which later translators include
} OutlineStyle;
// The text that the translator takes the checksum of.
const char *pluscal_outline(Reader *reader, const Algorithm *algorithm, OutlineStyle style);

enum {
  PLUSCAL_MAX_NODES = 500000, // words and statements, with macros expanded
  PLUSCAL_MAX_NESTING = 200
};
void pluscal_count(Reader *reader, Span span);
