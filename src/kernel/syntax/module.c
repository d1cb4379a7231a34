// The grammar of modules: declarations, definitions and instances.
#include "kernel/syntax/module.h"

#include "kernel/syntax/limits.h"
#include "kernel/syntax/proof.h"
#include "kernel/syntax/source.h"
#include "kernel/syntax/suggest.h"

// How many tokens the brackets that open `ahead` places on take up, or 0 if they never close.
static size_t bracket_length(const Parser *parser, size_t ahead) {
  size_t length = 0, depth = 0;
  do {
    const Token *token = parser_peek(parser, ahead + length++);
    if (token->kind == TOKEN_END)
      return 0;
    depth += token_is(token, "(") || token_is(token, "[");
    depth -= token_is(token, ")") || token_is(token, "]") || token_is(token, "]_");
  } while (depth);
  return length;
}

bool parser_at_definition(const Parser *parser) {
  const Token *first = parser_peek(parser, 0), *second = parser_peek(parser, 1);
  if (first->kind != TOKEN_NAME && !token_has_fixity(first, FIX_PREFIX))
    return token_is(first, "RECURSIVE");
  size_t length = first->kind != TOKEN_NAME || token_has_fixity(second, FIX_POSTFIX) ? 2
                  : token_is_infix(second)                                           ? 3
                  : token_is(second, "(") || token_is(second, "[") ? 1 + bracket_length(parser, 1)
                                                                   : 1;
  return token_is(parser_peek(parser, length), "==");
}

static Node *declare(Parser *parser, const Token *name, uint32_t arity) {
  Node *node = parser_node(parser, NODE_DECLARATION, name);
  node->arity = arity;
  return node;
}

static void limit_parameters(Parser *parser, const Node *node, size_t count) {
  if (count > LIMIT_PARAMETERS)
    reader_refuse(parser->reader, node->span, "this operator", LIMIT_PARAMETERS, "parameters");
}

static Node *parse_plain_declaration(Parser *parser) {
  Node *node = parse_identifier(parser, "a name");
  node->kind = NODE_DECLARATION;
  return node;
}

// Declaration ::= Name ["(" "_" ("," "_")* ")"] | Prefix "_" | "_" Infix "_" | "_" Postfix
Node *parse_declaration(Parser *parser) {
  if (token_has_fixity(parser_peek(parser, 0), FIX_PREFIX)) {
    Node *node = declare(parser, parser_take(parser), 1);
    parser_expect(parser, "_");
    return node;
  }
  if (parser_accept(parser, "_")) {
    const Token *name = parser_peek(parser, 0);
    if (!token_is_infix(name) && !token_has_fixity(name, FIX_POSTFIX))
      parser_unexpected(parser, "an operator after `_`");
    parser_take(parser);
    return declare(parser, name, token_is_infix(name) && parser_expect(parser, "_") ? 2 : 1);
  }
  Node *node = parse_plain_declaration(parser);
  const Token *opener = parser_peek(parser, 0);
  if (parser_accept(parser, "(")) {
    do {
      parser_expect(parser, "_");
      limit_parameters(parser, node, ++node->arity);
    } while (parser_accept(parser, ","));
    parser_close(parser, opener, ")");
  }
  return node;
}

// Substitution ::= (Name | Operator) "<-" (Expression | Operator)
static Node *parse_substitution(Parser *parser) {
  const Token *name = parser_peek(parser, 0);
  if (name->kind != TOKEN_NAME && !token_is_operator(name))
    parser_unexpected(parser, "a constant or variable of the module");
  Node *node = parser_node(parser, NODE_SUBSTITUTION, parser_take(parser));
  parser_expect(parser, "<-");
  // An operator by itself has no operand after it on its line.
  const Token *value = parser_peek(parser, 0), *after = parser_peek(parser, 1);
  bool is_bare = token_is_operator(value) && after->span.line != value->span.line &&
                 after->span.column <= name->span.column;
  parser_set_detail(parser, node,
                    is_bare ? parser_node(parser, NODE_NAME, parser_take(parser))
                            : parse_expression(parser));
  return node;
}

// Instance ::= "INSTANCE" Name ["WITH" Substitution ("," Substitution)*]
Node *parse_instance(Parser *parser) {
  parser_expect(parser, "INSTANCE");
  Node *node = parse_identifier(parser, "the name of a module");
  node->kind = NODE_INSTANCE;
  if (parser_accept(parser, "WITH"))
    parse_list(parser, node, parse_substitution);
  return node;
}

// FunctionDefinition ::= Name "[" Bounds "]" "==" Expression
static Node *parse_function_definition(Parser *parser) {
  Node *node = parse_identifier(parser, "a name");
  node->kind = NODE_FUNCTION_DEFINITION;
  const Token *opener = parser_take(parser);
  Node *function = parser_node(parser, NODE_FUNCTION, opener);
  parse_bounds(parser, function, true);
  parser_close(parser, opener, "]");
  parser_expect(parser, "==");
  parser_add(parser, function, parse_expression(parser));
  parser_set_detail(parser, node, function);
  return node;
}

// Head ::= Name ["(" Declarations ")"] | Prefix Name | Name Infix Name | Name Postfix
static Node *parse_definition_head(Parser *parser) {
  const Token *first = parser_peek(parser, 0), *second = parser_peek(parser, 1);
  bool is_prefix = token_has_fixity(first, FIX_PREFIX);
  bool is_middle = (token_is_infix(second) && token_is(parser_peek(parser, 3), "==")) ||
                   token_has_fixity(second, FIX_POSTFIX);
  Node *node = parser_node(parser, NODE_OPERATOR_DEFINITION, is_middle ? second : first);
  if (is_middle)
    parser_add(parser, node, parse_plain_declaration(parser));
  if (is_prefix || is_middle) {
    if (!token_has_fixity(parser_take(parser), FIX_POSTFIX))
      parser_add(parser, node, parse_plain_declaration(parser));
    return node;
  }
  parse_identifier(parser, "a definition");
  if (parser_accept(parser, "(")) {
    parse_list(parser, node, parse_declaration);
    parser_close(parser, second, ")");
    limit_parameters(parser, node, node->parts.count);
  }
  return node;
}

static Node *parse_declarations(Parser *parser, NodeKind kind, const Token *keyword) {
  Node *node = parser_node(parser, kind, keyword);
  parse_list(parser, node, kind == NODE_VARIABLES ? parse_plain_declaration : parse_declaration);
  return node;
}

static _Noreturn void fail_without_equals(Parser *parser, const Node *head) {
  static const char *const keywords[] = {"EXTENDS",   "CONSTANT", "CONSTANTS", "VARIABLE",
                                         "VARIABLES", "ASSUME",   "THEOREM",   "INSTANCE",
                                         "RECURSIVE", "LOCAL"};
  Suggestion suggestion = {.wrong = head->text};
  for (size_t i = 0; i < COUNT_OF(keywords); i++)
    suggestion_offer(&suggestion, keywords[i]);
  if (suggestion.best && !parser_at(parser, "="))
    reader_fail(parser->reader, head->span, "`%s` is not a keyword%s", head->text,
                suggestion_text(parser->arena, &suggestion));
  parser_unexpected(parser, arena_printf(parser->arena, "`==` to define `%s`", head->text));
}

// Definition ::= "RECURSIVE" Declarations | FunctionDefinition | Head "==" (Instance | Expression)
Node *parse_definition(Parser *parser) {
  if (parser_at(parser, "RECURSIVE"))
    return parse_declarations(parser, NODE_RECURSIVE, parser_take(parser));
  if (token_is(parser_peek(parser, 1), "["))
    return parse_function_definition(parser);
  Node *node = parse_definition_head(parser);
  if (!parser_accept(parser, "=="))
    fail_without_equals(parser, node);
  if (parser_at(parser, "INSTANCE"))
    node->kind = NODE_INSTANCE_DEFINITION;
  parser_set_detail(parser, node,
                    parser_at(parser, "INSTANCE") ? parse_instance(parser)
                                                  : parse_expression(parser));
  return node;
}

// Assertion ::= ("ASSUME" | "THEOREM" | ...) [Name "=="] Statement [Proof]
static Node *parse_assertion(Parser *parser, NodeKind kind, const Token *keyword) {
  Node *node = parser_node(parser, kind, keyword);
  node->text = NULL;
  if (token_is(parser_peek(parser, 1), "==")) {
    node->text = parse_identifier(parser, "a name")->text;
    parser_take(parser);
  }
  parser_set_detail(parser, node,
                    kind == NODE_THEOREM ? parse_statement(parser) : parse_expression(parser));
  if (kind == NODE_THEOREM)
    node->proof = parse_proof(parser);
  return node;
}

// Local ::= "LOCAL" (Instance | Definition)
static Node *parse_local(Parser *parser) {
  if (parser_at(parser, "RECURSIVE"))
    parser_unexpected(parser, "a definition or INSTANCE after LOCAL");
  Node *node = parser_at(parser, "INSTANCE") ? parse_instance(parser) : parse_definition(parser);
  node->is_local = true;
  return node;
}

static Node *parse_module(Parser *parser);

// NULL for a unit that means nothing to us.
static Node *parse_unit(Parser *parser) {
  const Token *token = parser_peek(parser, 0);
  if (token_is(token, "----") && token_is(parser_peek(parser, 1), "MODULE"))
    return parse_module(parser);
  if (parser_accept_any(parser, "CONSTANT CONSTANTS"))
    return parse_declarations(parser, NODE_CONSTANTS, token);
  if (parser_accept_any(parser, "VARIABLE VARIABLES"))
    return parse_declarations(parser, NODE_VARIABLES, token);
  if (parser_accept_any(parser, "ASSUME ASSUMPTION AXIOM"))
    return parse_assertion(parser, token_is(token, "AXIOM") ? NODE_AXIOM : NODE_ASSUME, token);
  if (parser_accept_any(parser, "THEOREM LEMMA PROPOSITION COROLLARY"))
    return parse_assertion(parser, NODE_THEOREM, token);
  if (parser_accept(parser, "LOCAL"))
    return parse_local(parser);
  if (token_is(token, "INSTANCE"))
    return parse_instance(parser);
  if (token->kind == TOKEN_NAME || parser_at_definition(parser))
    return parse_definition(parser);
  if (token_is(token, "EXTENDS"))
    reader_fail(parser->reader, token->span,
                "a module has one EXTENDS, right after its header; list every module there");
  if (parser_accept_any(parser, "USE HIDE")) {
    Node *use = parser_node(parser, NODE_USE, token);
    use->proof = parse_use(parser);
    return use;
  }
  if (!parser_accept(parser, "----"))
    parser_unexpected(parser, token->kind == TOKEN_END ? "a line of ==== to end the module"
                                                       : "a definition or a declaration");
  return NULL;
}

static Node *parse_module_name(Parser *parser) {
  return parse_identifier(parser, "the name of a module");
}

// Module ::= "----" "MODULE" Name "----" ["EXTENDS" Names] Unit* "===="
static Node *parse_module(Parser *parser) {
  parser_enter(parser);
  parser_expect(parser, "----");
  parser_expect(parser, "MODULE");
  Node *module = parse_module_name(parser);
  module->kind = NODE_MODULE;
  parser_expect(parser, "----");
  if (parser_at(parser, "EXTENDS")) {
    Node *extends = parser_node(parser, NODE_EXTENDS, parser_take(parser));
    parse_list(parser, extends, parse_module_name);
    vec_push(parser->arena, &module->parts, extends);
  }
  while (!parser_at(parser, "====")) {
    const Node *unit = parse_unit(parser);
    if (unit)
      vec_push(parser->arena, &module->parts, unit);
  }
  module->detail = parser_node(parser, NODE_NAME, parser_take(parser));
  parser_leave(parser);
  return module;
}

const Node *syntax_parse_module(Reader *reader, Span header) {
  Parser parser = parser_new(reader, header, true);
  return parse_module(&parser);
}

const Node *syntax_parse_expression(Reader *reader, const Source *source) {
  Parser parser = parser_new(reader, source_start(source), false);
  const Node *node = parse_expression(&parser);
  if (parser_peek(&parser, 0)->kind != TOKEN_END)
    parser_unexpected(&parser, "the end of the expression");
  return node;
}
