// From text to tokens, for modules, .cfg files, plans and traces alike.
#pragma once

#include "kernel/syntax/reader.h"
#include "kernel/syntax/symbols.h"

typedef enum {
  TOKEN_END,
  TOKEN_NAME,
  TOKEN_NUMBER, // `text` as written
  TOKEN_STRING, // `text` without quotes and escapes
  TOKEN_SYMBOL, // an operator, punctuation or a keyword; `text` is its first spelling
  TOKEN_STEP,   // of a proof, such as <1>a
} TokenKind;

typedef struct {
  TokenKind kind;
  uint32_t end;           // the offset after it
  uint32_t narrow_column; // its column if tab stops were 4 apart, not 8
  Span span;
  const char *text;
  const SymbolForm *form; // of a symbol, or NULL
} Token;
typedef VEC(Token) TokenList;

typedef struct {
  const char *name;
  Span span;
} ModuleHeader;
typedef VEC(ModuleHeader) ModuleHeaderList;

// The tokens from `start` on, and a TOKEN_END. A module's end at the ==== that closes it.
TokenList lexer_tokens(Reader *reader, Span start, bool is_module);
// Every `---- MODULE Name` in the file, whatever text surrounds it.
ModuleHeaderList lexer_module_headers(Arena *arena, const Source *source);
