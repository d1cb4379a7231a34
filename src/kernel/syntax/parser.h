// The recursive-descent parser's cursor, and the grammar rules that its files share.
#pragma once

#include "kernel/syntax/lexer.h"
#include "kernel/syntax/tree.h"

typedef struct {
  Reader *reader;
  Arena *arena;
  TokenList tokens;
  size_t next, nesting;
  const Token *bullet; // of the innermost list item: a token at or left of it ends the item
} Parser;

Parser parser_new(Reader *reader, Span start, bool is_module);

// The token `ahead` places on; a TOKEN_END if the current list item ends before it.
const Token *parser_peek(const Parser *parser, size_t ahead);
const Token *parser_take(Parser *parser);
// Whether it is that symbol or name.
bool token_is(const Token *token, const char *text);
bool token_has_fixity(const Token *token, Fixity fixity);
bool token_is_infix(const Token *token);
bool token_is_operator(const Token *token);
// A name or a keyword.
bool token_is_word(const Token *token);
bool parser_at(const Parser *parser, const char *text);
bool parser_accept(Parser *parser, const char *text);
// Takes the token if it is one of these words, which spaces separate.
bool parser_accept_any(Parser *parser, const char *words);
const Token *parser_expect(Parser *parser, const char *text);
void parser_close(Parser *parser, const Token *opener, const char *closer);
// "expected `wanted`, but found ...".
_Noreturn void parser_unexpected(const Parser *parser, const char *wanted);
// Around each rule that can contain itself.
void parser_enter(Parser *parser);
void parser_leave(Parser *parser);

Node *parser_node(Parser *parser, NodeKind kind, const Token *token);
void parser_add(Parser *parser, Node *node, const Node *part);
void parser_set_detail(Parser *parser, Node *node, const Node *detail);
// For what later stages nest, such as the bounds of one quantifier.
void parser_raise(Parser *parser, Node *node, size_t levels);
// An identifier, as a NODE_NAME; `wanted` describes it in an error.
Node *parse_identifier(Parser *parser, const char *wanted);
// `I!J!Op`, as one NODE_NAME.
Node *parse_qualified_name(Parser *parser, const char *wanted);
// The text from token `first` up to the cursor, without comments and line breaks.
const char *parser_text_from(const Parser *parser, size_t first);
// Rule, Rule, ...
void parse_list(Parser *parser, Node *node, Node *(*rule)(Parser *));

// expression.c
Node *parse_expression(Parser *parser);
Node *parse_reference(Parser *parser);
// Adds `x, y \in S, <<a, b>> \in T`, or `x, y` where sets are optional.
void parse_bounds(Parser *parser, Node *node, bool needs_sets);

// brackets.c
Node *parse_braces(Parser *parser);
Node *parse_square_brackets(Parser *parser);
Node *parse_angle_brackets(Parser *parser);
Node *parse_parentheses(Parser *parser);
Node *parse_fairness(Parser *parser);
// [a] or [a, b] after a function, and the name after a dot.
Node *parse_key(Parser *parser);
Node *parse_field(Parser *parser);

// module.c
bool parser_at_definition(const Parser *parser);
// A definition, or a RECURSIVE declaration.
Node *parse_definition(Parser *parser);
Node *parse_declaration(Parser *parser);
Node *parse_instance(Parser *parser);

// proof.c
Node *parse_statement(Parser *parser);
