// The grammar of proofs. They are checked for form, and nothing of them is kept.
#include <limits.h>

#include "kernel/syntax/parser.h"

// New ::= ["NEW"] ["CONSTANT" | "VARIABLE" | ...] Declaration ["\in" Expression]
static bool accept_new_symbol(Parser *parser) {
  bool is_new = parser_accept(parser, "NEW");
  if (!parser_accept_any(parser, "CONSTANT VARIABLE STATE ACTION TEMPORAL") && !is_new)
    return false;
  parse_declaration(parser);
  if (parser_accept(parser, "\\in"))
    parse_expression(parser);
  return true;
}

// Statement ::= Expression | [Name "::"] "ASSUME" (New | Statement), ... "PROVE" Expression
Node *parse_statement(Parser *parser) {
  if (token_is(parser_peek(parser, 1), "::") && token_is(parser_peek(parser, 2), "ASSUME")) {
    parse_identifier(parser, "a label");
    parser_take(parser);
  }
  if (!parser_at(parser, "ASSUME"))
    return parse_expression(parser);
  parser_enter(parser);
  const Token *keyword = parser_take(parser);
  do {
    if (!accept_new_symbol(parser))
      parse_statement(parser);
  } while (parser_accept(parser, ","));
  parser_close(parser, keyword, "PROVE");
  parse_expression(parser);
  parser_leave(parser);
  return parser_node(parser, NODE_SEQUENT, keyword);
}

static void parse_citations(Parser *parser, bool are_definitions) {
  do {
    const Token *token = parser_peek(parser, 0);
    if (parser_accept(parser, "MODULE"))
      parse_identifier(parser, "the name of a module");
    else if (are_definitions && (token->kind == TOKEN_NAME || token_is_operator(token)))
      parse_reference(parser);
    else
      parse_expression(parser);
  } while (parser_accept(parser, ","));
}

// Facts ::= ["ONLY"] [Citations] [("DEF" | "DEFS") Citations]
void parse_facts(Parser *parser) {
  parser_accept(parser, "ONLY");
  if (!parser_at(parser, "DEF") && !parser_at(parser, "DEFS"))
    parse_citations(parser, false);
  if (parser_accept_any(parser, "DEF DEFS"))
    parse_citations(parser, true);
}

// The level of a step that follows one at `current`.
static long step_level(const Token *step, long current) {
  if (step->text[1] == '*' || step->text[1] == '+')
    return current + (step->text[1] == '+');
  long level = strtol(step->text + 1, NULL, 10);
  return level < INT_MAX ? level : INT_MAX;
}

// What follows a step's number, unless that is QED.
static void parse_step(Parser *parser) {
  Node *ignored = parser_node(parser, NODE_SEQUENT, parser_peek(parser, 0));
  if (parser_accept_any(parser, "USE HIDE")) {
    parse_facts(parser);
  } else if (parser_accept(parser, "DEFINE") || parser_at_definition(parser)) {
    do
      parse_definition(parser);
    while (parser_at_definition(parser));
  } else if (parser_at(parser, "INSTANCE")) {
    parse_instance(parser);
  } else if (parser_accept_any(parser, "HAVE WITNESS CASE")) {
    parse_list(parser, ignored, parse_expression);
  } else if (parser_accept(parser, "TAKE")) {
    parse_bounds(parser, ignored, false);
  } else if (parser_accept(parser, "PICK")) {
    parse_bounds(parser, ignored, false);
    parser_expect(parser, ":");
    parse_expression(parser);
  } else {
    parser_accept(parser, "SUFFICES");
    parse_statement(parser);
  }
}

// Steps ::= (Number Step [Proof])* Number "QED" [Proof]
static void parse_steps(Parser *parser, long level) {
  parser_enter(parser);
  for (bool is_first = true, is_last = false; !is_last; is_first = false) {
    const Token *number = parser_peek(parser, 0);
    if (number->kind != TOKEN_STEP || (!is_first && step_level(number, level) != level))
      parser_unexpected(parser,
                        arena_printf(parser->arena, "a step of level <%ld>, or its QED", level));
    parser_take(parser);
    is_last = parser_accept(parser, "QED");
    if (!is_last)
      parse_step(parser);
    parse_optional_proof(parser, level);
  }
  parser_leave(parser);
}

// Proof ::= ["PROOF"] ("BY" Facts | "OBVIOUS" | "OMITTED" | Steps), below a step at `level`
void parse_optional_proof(Parser *parser, long level) {
  bool is_announced = parser_accept(parser, "PROOF");
  const Token *first = parser_peek(parser, 0);
  if (first->kind == TOKEN_STEP) {
    bool opens = first->text[1] == '*' && (is_announced || level < 0);
    long inner = step_level(first, level) + opens;
    if (inner > level) {
      parse_steps(parser, inner);
      return;
    }
  }
  if (parser_accept(parser, "BY"))
    parse_facts(parser);
  else if (!parser_accept_any(parser, "OBVIOUS OMITTED") && is_announced)
    parser_unexpected(parser, "a proof");
}
