// From text to tokens, for modules, .cfg files, plans and traces alike.
#include "kernel/syntax/lexer.h"

#include <string.h>

#include "base/text.h"
#include "kernel/syntax/limits.h"
#include "kernel/syntax/source.h"

#define DIGITS "0123456789"
#define NO_BREAK_SPACE "\xC2\xA0"

typedef struct {
  Reader *reader;
  Span at;
  uint32_t narrow_column;
} Lexer;

static const char *rest(const Lexer *lexer) {
  return lexer->at.source->text + lexer->at.offset;
}

static bool starts(const char *text, const char *prefix) {
  return *text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0;
}

static size_t word_length(const char *text) {
  size_t length = 0;
  while (byte_is_in_word(text[length]))
    length++;
  return length;
}

static void advance(Lexer *lexer, size_t bytes) {
  for (; bytes; bytes--, lexer->at.offset++) {
    char byte = *rest(lexer);
    if (byte == '\n') {
      lexer->at.line++;
      lexer->at.column = lexer->narrow_column = 1;
    } else if (byte == '\t') {
      lexer->at.column += 8 - (lexer->at.column - 1) % 8;
      lexer->narrow_column += 4 - (lexer->narrow_column - 1) % 4;
    } else if ((byte & 0xC0) != 0x80) {
      lexer->at.column++;
      lexer->narrow_column++;
    }
  }
}

static void skip_block_comment(Lexer *lexer) {
  Span start = lexer->at;
  size_t depth = 0;
  do {
    const char *text = rest(lexer);
    if (!*text)
      reader_fail(lexer->reader, start,
                  "this comment is never closed; comments nest, so each `(*` needs its own `*)`");
    bool opens = starts(text, "(*"), closes = starts(text, "*)");
    depth = depth + opens - closes;
    advance(lexer, opens || closes ? 2 : 1);
  } while (depth);
}

static void skip_blanks(Lexer *lexer) {
  for (;;) {
    const char *text = rest(lexer);
    if (*text == ' ' || (*text >= '\t' && *text <= '\r'))
      advance(lexer, 1);
    else if (starts(text, NO_BREAK_SPACE))
      advance(lexer, 2);
    else if (starts(text, "\\*"))
      advance(lexer, strcspn(text, "\n"));
    else if (starts(text, "(*"))
      skip_block_comment(lexer);
    else
      return;
  }
}

static _Noreturn void fail_at_character(Lexer *lexer) {
  const char *text = rest(lexer);
  if (starts(text, SOURCE_BAD_BYTE))
    reader_fail(lexer->reader, lexer->at,
                "this character is not UTF-8, and its code page cannot be known; save the file as "
                "UTF-8");
  if (starts(text, "“") || starts(text, "”") || starts(text, "’") || starts(text, "‘"))
    reader_fail(lexer->reader, lexer->at, "this is a typographic quote; write a plain \" or '");
  if ((unsigned char)*text < ' ' || *text == 0x7F)
    reader_fail(lexer->reader, lexer->at, "unexpected control character 0x%02X", (unsigned)*text);
  reader_fail(lexer->reader, lexer->at, "unexpected character `%.*s`%s",
              (int)source_character_length(*text), text,
              *text & 0x80 ? "; names take ASCII letters, digits and _ only" : "");
}

// A backslash before any other character stands for itself.
static char read_escape(Lexer *lexer) {
  static const char written[] = "\"\\ntfr", meant[] = "\"\\\n\t\f\r";
  const char *found = rest(lexer)[1] ? strchr(written, rest(lexer)[1]) : NULL;
  advance(lexer, found ? 2 : 1);
  if (!found)
    return '\\';
  return meant[found - written];
}

static void read_string(Lexer *lexer, Token *token) {
  Text value = {.arena = lexer->reader->arena};
  for (advance(lexer, 1); *rest(lexer) != '"';) {
    char byte = *rest(lexer);
    if (!byte || byte == '\n')
      reader_fail(lexer->reader, token->span, "this string is not closed on its line");
    if (starts(rest(lexer), SOURCE_BAD_BYTE))
      fail_at_character(lexer);
    if (byte == '\\')
      byte = read_escape(lexer);
    else
      advance(lexer, 1);
    text_add_char(&value, byte);
  }
  advance(lexer, 1);
  token->kind = TOKEN_STRING;
  token->text = text_string(&value);
}

// 12, 1.5, .5, \b101, \o17 or \hFF. A word with a letter in it, such as 2PC, is a name.
static size_t number_length(const char *text) {
  if (text[0] == '\\') {
    const char *digits = text[1] == 'b' || text[1] == 'B'   ? "01"
                         : text[1] == 'o' || text[1] == 'O' ? "01234567"
                         : text[1] == 'h' || text[1] == 'H' ? DIGITS "abcdefABCDEF"
                                                            : NULL;
    size_t count = digits ? strspn(text + 2, digits) : 0;
    return count ? count + 2 : 0;
  }
  size_t length = strspn(text, DIGITS);
  if (text[length] == '.' && byte_is_digit(text[length + 1]))
    length += 1 + strspn(text + length + 1, DIGITS);
  return word_length(text + length) ? 0 : length;
}

// <1>, <2>a., <*> or <+>
static size_t step_length(const char *text) {
  if (text[0] != '<')
    return 0;
  size_t level = text[1] == '*' || text[1] == '+' ? 1 : strspn(text + 1, DIGITS);
  if (!level || text[level + 1] != '>' || text[level + 2] == '>')
    return 0;
  size_t length = level + 2 + word_length(text + level + 2);
  return length + strspn(text + length, ".");
}

static bool take_symbol(Lexer *lexer, Token *token, size_t length) {
  char spelling[16] = "";
  if (length >= sizeof spelling)
    return false;
  memcpy(spelling, rest(lexer), length);
  const SyntaxSymbol *symbol = table_get_name(lexer->reader->symbols, spelling);
  if (!symbol)
    return false;
  token->kind = symbol->form->fixity == FIX_NAME ? TOKEN_NAME : TOKEN_SYMBOL;
  token->text = symbol->name;
  token->form = symbol->form;
  advance(lexer, length);
  return true;
}

static void take_text(Lexer *lexer, Token *token, TokenKind kind, size_t length) {
  token->kind = kind;
  token->text = arena_strndup(lexer->reader->arena, rest(lexer), length);
  advance(lexer, length);
}

static void read_word(Lexer *lexer, Token *token) {
  const char *text = rest(lexer);
  size_t length = starts(text, "WF_") || starts(text, "SF_") ? 3 : word_length(text);
  if (!take_symbol(lexer, token, length))
    take_text(lexer, token, TOKEN_NAME, length);
}

static void read_punctuation(Lexer *lexer, Token *token) {
  const char *text = rest(lexer);
  // The longest symbol wins, so `S\inT` is `S \in T`. Only `A!!!(x, y)` splits the other way.
  size_t longest = text[0] == '\\' && byte_is_letter(text[1]) ? strnlen(text, 12)
                   : starts(text, "!!!")                      ? 1
                                         : strnlen(text, SYMBOL_LONGEST_PUNCTUATION);
  for (size_t length = longest; length; length--)
    if (take_symbol(lexer, token, length))
      return;
  fail_at_character(lexer);
}

static void read_rule(Lexer *lexer, Token *token) {
  bool is_end = *rest(lexer) == '=';
  token->kind = TOKEN_SYMBOL;
  token->text = is_end ? "====" : "----";
  advance(lexer, strspn(rest(lexer), is_end ? "=" : "-"));
}

static Token read_token(Lexer *lexer) {
  skip_blanks(lexer);
  Token token = {.span = lexer->at, .narrow_column = lexer->narrow_column, .text = ""};
  const char *text = rest(lexer);
  if (*text == '"')
    read_string(lexer, &token);
  else if (starts(text, "----") || starts(text, "===="))
    read_rule(lexer, &token);
  else if (!byte_is_letter(*text) && number_length(text))
    take_text(lexer, &token, TOKEN_NUMBER, number_length(text));
  else if (step_length(text))
    take_text(lexer, &token, TOKEN_STEP, step_length(text));
  else if (word_length(text))
    read_word(lexer, &token);
  else if (*text)
    read_punctuation(lexer, &token);
  token.end = lexer->at.offset;
  return token;
}

static bool is_symbol(const Token *token, const char *text) {
  return token->kind == TOKEN_SYMBOL && strcmp(token->text, text) == 0;
}

TokenList lexer_tokens(Reader *reader, Span start, bool is_module) {
  Lexer lexer = {reader, start, start.column};
  TokenList tokens = {0};
  for (size_t open_modules = 0;;) {
    Token token = read_token(&lexer);
    reader_step(reader, token.span);
    if (token.kind == TOKEN_END)
      break;
    if (tokens.count == LIMIT_TOKENS)
      reader_refuse(reader, token.span, "the text up to here", LIMIT_TOKENS, "words and symbols");
    open_modules +=
        tokens.count && is_symbol(&token, "MODULE") && is_symbol(&vec_last(&tokens), "----");
    vec_push(reader->arena, &tokens, token);
    if (is_module && is_symbol(&token, "====") && --open_modules == 0)
      break;
  }
  // An error at the end of the file points at the last line that holds something.
  Token end = {.span = start, .text = ""};
  if (tokens.count) {
    end.span = vec_last(&tokens).span;
    end.span.column += vec_last(&tokens).end - end.span.offset;
    end.span.offset = vec_last(&tokens).end;
  }
  vec_push(reader->arena, &tokens, end);
  return tokens;
}

ModuleHeaderList lexer_module_headers(Arena *arena, const Source *source) {
  Lexer lexer = {.at = source_start(source), .narrow_column = 1};
  ModuleHeaderList headers = {0};
  for (const char *rule, *text = source->text; (rule = strstr(text, "----"));) {
    text = rule + strspn(rule, "-");
    text += strspn(text, " \t\n");
    if (!starts(text, "MODULE") || word_length(text) != strlen("MODULE"))
      continue;
    text += strlen("MODULE");
    text += strspn(text, " \t\n");
    advance(&lexer, (size_t)(rule - rest(&lexer)));
    vec_push(arena, &headers,
             (ModuleHeader){arena_strndup(arena, text, word_length(text)), lexer.at});
  }
  return headers;
}
