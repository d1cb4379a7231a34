// The grammar of proofs.
#include "kernel/syntax/proof.h"

#include <limits.h>

// Assumption ::= ["NEW"] ["CONSTANT" | "VARIABLE" | ...] Declaration ["\in" Expression] | Statement
static Node *parse_assumption(Parser *parser) {
  const Token *first = parser_peek(parser, 0);
  bool is_new = parser_accept(parser, "NEW");
  if (!parser_accept_any(parser, "CONSTANT VARIABLE STATE ACTION TEMPORAL") && !is_new)
    return parse_statement(parser);
  Node *bound = parser_node(parser, NODE_BOUND, first);
  parser_add(parser, bound, parse_declaration(parser));
  if (parser_accept(parser, "\\in"))
    parser_set_detail(parser, bound, parse_expression(parser));
  return bound;
}

// Statement ::= Expression | [Name "::"] "ASSUME" Assumption, ... "PROVE" Expression
Node *parse_statement(Parser *parser) {
  if (token_is(parser_peek(parser, 1), "::") && token_is(parser_peek(parser, 2), "ASSUME")) {
    parse_identifier(parser, "a label");
    parser_take(parser);
  }
  if (!parser_at(parser, "ASSUME"))
    return parse_expression(parser);
  parser_enter(parser);
  const Token *keyword = parser_take(parser);
  Node *sequent = parser_node(parser, NODE_SEQUENT, keyword);
  parse_list(parser, sequent, parse_assumption);
  parser_close(parser, keyword, "PROVE");
  parser_add(parser, sequent, parse_expression(parser));
  parser_leave(parser);
  return sequent;
}

static NodeList parse_citations(Parser *parser, bool are_definitions) {
  NodeList cited = {0};
  do {
    const Token *token = parser_peek(parser, 0);
    if (parser_accept(parser, "MODULE"))
      parse_identifier(parser, "the name of a module");
    else if (are_definitions && (token->kind == TOKEN_NAME || token_is_operator(token)))
      vec_push(parser->arena, &cited, parse_reference(parser));
    else
      vec_push(parser->arena, &cited, parse_expression(parser));
  } while (parser_accept(parser, ","));
  return cited;
}

// Facts ::= ["ONLY"] [Citations] [("DEF" | "DEFS") Citations]
static ProofStep parse_cited(Parser *parser) {
  ProofStep step = {.kind = PROOF_CITE};
  parser_accept(parser, "ONLY");
  if (!parser_at(parser, "DEF") && !parser_at(parser, "DEFS"))
    step.parts = parse_citations(parser, false);
  if (parser_accept_any(parser, "DEF DEFS"))
    step.expanded = parse_citations(parser, true);
  return step;
}

const Proof *parse_use(Parser *parser) {
  Proof *proof = NEW(parser->arena, Proof);
  vec_push(parser->arena, &proof->steps, parse_cited(parser));
  return proof;
}

// The level of a step that follows one at `current`.
static long step_level(const Token *step, long current) {
  if (step->text[1] == '*' || step->text[1] == '+')
    return current + (step->text[1] == '+');
  long level = strtol(step->text + 1, NULL, 10);
  return level < INT_MAX ? level : INT_MAX;
}

// What follows a step's number, unless that is QED.
static ProofStep parse_step(Parser *parser) {
  if (parser_accept_any(parser, "USE HIDE"))
    return parse_cited(parser);
  Node *holder = parser_node(parser, NODE_SEQUENT, parser_peek(parser, 0));
  ProofStepKind kind = PROOF_CLAIM;
  if (parser_accept(parser, "DEFINE") || parser_at_definition(parser)) {
    kind = PROOF_DEFINE;
    do
      parser_add(parser, holder, parse_definition(parser));
    while (parser_at_definition(parser));
  } else if (parser_at(parser, "INSTANCE")) {
    kind = PROOF_INSTANCE;
    parser_add(parser, holder, parse_instance(parser));
  } else if (parser_accept_any(parser, "HAVE WITNESS CASE")) {
    parse_list(parser, holder, parse_expression);
  } else if (parser_accept(parser, "TAKE")) {
    kind = PROOF_TAKE;
    parse_bounds(parser, holder, false);
  } else if (parser_accept(parser, "PICK")) {
    kind = PROOF_PICK;
    parse_bounds(parser, holder, false);
    parser_expect(parser, ":");
    parser_add(parser, holder, parse_expression(parser));
  } else {
    kind = parser_accept(parser, "SUFFICES") ? PROOF_SUFFICES : PROOF_CLAIM;
    parser_add(parser, holder, parse_statement(parser));
  }
  return (ProofStep){.kind = kind, .parts = holder->parts};
}

static const Proof *parse_proof_below(Parser *parser, long level);

// Steps ::= (Number Step [Proof])* Number "QED" [Proof]
static const Proof *parse_steps(Parser *parser, long level) {
  parser_enter(parser);
  Proof *proof = NEW(parser->arena, Proof);
  for (bool is_last = false; !is_last;) {
    const Token *number = parser_peek(parser, 0);
    if (number->kind != TOKEN_STEP || (proof->steps.count && step_level(number, level) != level))
      parser_unexpected(parser,
                        arena_printf(parser->arena, "a step of level <%ld>, or its QED", level));
    parser_take(parser);
    is_last = parser_accept(parser, "QED");
    ProofStep step = is_last ? (ProofStep){.kind = PROOF_CLAIM} : parse_step(parser);
    step.number = parser_node(parser, NODE_NAME, number);
    step.proof = parse_proof_below(parser, level);
    vec_push(parser->arena, &proof->steps, step);
  }
  parser_leave(parser);
  return proof;
}

// Proof ::= ["PROOF"] ("BY" Facts | "OBVIOUS" | "OMITTED" | Steps), below a step at `level`
static const Proof *parse_proof_below(Parser *parser, long level) {
  bool is_announced = parser_accept(parser, "PROOF");
  const Token *first = parser_peek(parser, 0);
  if (first->kind == TOKEN_STEP) {
    bool opens = first->text[1] == '*' && (is_announced || level < 0);
    long inner = step_level(first, level) + opens;
    if (inner > level)
      return parse_steps(parser, inner);
  }
  if (parser_accept(parser, "BY"))
    return parse_use(parser);
  if (!parser_accept_any(parser, "OBVIOUS OMITTED") && is_announced)
    parser_unexpected(parser, "a proof");
  return NULL;
}

const Proof *parse_proof(Parser *parser) {
  return parse_proof_below(parser, -1);
}
