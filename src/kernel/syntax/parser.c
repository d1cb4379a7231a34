// The parser's cursor over the tokens, its errors, and the building of nodes.
#include "kernel/syntax/parser.h"

#include <errno.h>

#include "base/text.h"
#include "kernel/syntax/limits.h"

Parser parser_new(Reader *reader, Span start, bool is_module) {
  return (Parser){
      .reader = reader, .arena = reader->arena, .tokens = lexer_tokens(reader, start, is_module)};
}

const Token *parser_peek(const Parser *parser, size_t ahead) {
  const Token *end = &vec_last(&parser->tokens);
  if (parser->next + ahead >= parser->tokens.count)
    return end;
  const Token *token = &parser->tokens.items[parser->next + ahead];
  return parser->bullet && token->span.column <= parser->bullet->span.column ? end : token;
}

const Token *parser_take(Parser *parser) {
  const Token *token = parser_peek(parser, 0);
  parser->next += token->kind != TOKEN_END;
  reader_step(parser->reader, token->span);
  return token;
}

bool token_is(const Token *token, const char *text) {
  return token->text[0] == text[0] && token->kind != TOKEN_STRING && strcmp(token->text, text) == 0;
}

bool token_has_fixity(const Token *token, Fixity fixity) {
  return token->form && token->form->fixity == fixity;
}

bool token_is_infix(const Token *token) {
  return token_has_fixity(token, FIX_INFIX) || token_has_fixity(token, FIX_CHAIN);
}

bool token_is_operator(const Token *token) {
  return token->form && token->form->high > 0;
}

bool token_is_word(const Token *token) {
  return token->kind == TOKEN_NAME ||
         (token->kind == TOKEN_SYMBOL && token->text[0] >= 'A' && token->text[0] <= 'Z');
}

bool parser_at(const Parser *parser, const char *text) {
  return token_is(parser_peek(parser, 0), text);
}

bool parser_accept(Parser *parser, const char *text) {
  return parser_at(parser, text) && parser_take(parser);
}

bool parser_accept_any(Parser *parser, const char *words) {
  const Token *token = parser_peek(parser, 0);
  for (const char *word = words; *word && token->kind != TOKEN_STRING; word += *word == ' ') {
    size_t length = strcspn(word, " ");
    if (strncmp(token->text, word, length) == 0 && !token->text[length])
      return parser_take(parser);
    word += length;
  }
  return false;
}

static const char *describe(const Parser *parser, const Token *token) {
  if (token->kind == TOKEN_END)
    return "the end of the text";
  if (token_is(token, "===="))
    return "the end of the module";
  if (token->kind == TOKEN_STRING || token->end - token->span.offset > 60)
    return token->kind == TOKEN_STRING ? "a string" : "a long word or line";
  return arena_printf(parser->arena, "`%.*s`", (int)(token->end - token->span.offset),
                      token->span.source->text + token->span.offset);
}

void parser_unexpected(const Parser *parser, const char *wanted) {
  const Token *token = &parser->tokens.items[parser->next], *bullet = parser->bullet;
  if (token == parser_peek(parser, 0) || token_is(token, "===="))
    reader_fail(parser->reader, token->span, "expected %s, but found %s", wanted,
                describe(parser, token));
  bool has_tabs =
      token->narrow_column != token->span.column || bullet->narrow_column != bullet->span.column;
  reader_fail(parser->reader, token->span,
              "expected %s, but found %s, which ends the list item of line %u: it is not to the "
              "right of that item's `%s`%s",
              wanted, describe(parser, token), bullet->span.line, bullet->text,
              has_tabs ? " (tab stops are 8 columns apart)" : "");
}

const Token *parser_expect(Parser *parser, const char *text) {
  if (!parser_at(parser, text))
    parser_unexpected(parser, arena_printf(parser->arena, "`%s`", text));
  return parser_take(parser);
}

void parser_close(Parser *parser, const Token *opener, const char *closer) {
  if (!parser_accept(parser, closer))
    parser_unexpected(parser,
                      arena_printf(parser->arena, "`%s` for the `%s` at line %u, column %u", closer,
                                   opener->text, opener->span.line, opener->span.column));
}

void parser_enter(Parser *parser) {
  if (++parser->nesting > LIMIT_NESTING)
    reader_refuse(parser->reader, parser->tokens.items[parser->next].span, "the nesting here",
                  LIMIT_NESTING, "levels");
}

void parser_leave(Parser *parser) {
  parser->nesting--;
}

Node *parser_node(Parser *parser, NodeKind kind, const Token *token) {
  Node *node = NEW(parser->arena, Node);
  *node = (Node){.kind = kind, .span = token->span, .text = token->text};
  return node;
}

void parser_raise(Parser *parser, Node *node, size_t levels) {
  if (node->height + levels > LIMIT_HEIGHT)
    reader_refuse(parser->reader, node->span, "the depth of this expression", LIMIT_HEIGHT,
                  "operators inside or after each other");
  node->height += (uint32_t)levels;
}

static void rise_above(Parser *parser, Node *node, const Node *part) {
  if (part->height >= node->height)
    parser_raise(parser, node, part->height - node->height + 1);
}

void parser_add(Parser *parser, Node *node, const Node *part) {
  vec_push(parser->arena, &node->parts, part);
  rise_above(parser, node, part);
}

void parser_set_detail(Parser *parser, Node *node, const Node *detail) {
  node->detail = detail;
  rise_above(parser, node, detail);
}

Node *parse_identifier(Parser *parser, const char *wanted) {
  const Token *token = parser_peek(parser, 0);
  if (token->kind == TOKEN_SYMBOL && token_is_word(token))
    reader_fail(parser->reader, token->span, "expected %s, but `%s` is a keyword of TLA+", wanted,
                token->text);
  if (token->kind != TOKEN_NAME)
    parser_unexpected(parser, wanted);
  return parser_node(parser, NODE_NAME, parser_take(parser));
}

Node *parse_qualified_name(Parser *parser, const char *wanted) {
  Node *name = parse_identifier(parser, wanted);
  Text text = {.arena = parser->arena};
  text_add(&text, name->text);
  while (parser_accept(parser, "!"))
    text_printf(&text, "!%s", parse_identifier(parser, "a name after `!`")->text);
  name->text = text_string(&text);
  return name;
}

const char *parser_text_from(const Parser *parser, size_t first) {
  Text text = {.arena = parser->arena};
  for (size_t i = first; i < parser->next; i++) {
    const Token *token = &parser->tokens.items[i];
    if (i > first && token->span.offset > token[-1].end)
      text_add_char(&text, ' ');
    text_add_bytes(&text, token->span.source->text + token->span.offset,
                   token->end - token->span.offset);
  }
  return text_string(&text);
}

void parse_list(Parser *parser, Node *node, Node *(*rule)(Parser *)) {
  do
    parser_add(parser, node, rule(parser));
  while (parser_accept(parser, ","));
}

bool node_number_value(const char *text, int64_t *value) {
  int base = 10;
  if (text[0] == '\\') {
    base = strchr("bB", text[1]) ? 2 : strchr("oO", text[1]) ? 8 : 16;
    text += 2;
  }
  char *end;
  errno = 0;
  *value = strtoll(text, &end, base);
  return !errno && !*end;
}
