// The grammar of plans and trace files.
#include "kernel/syntax/plan_syntax.h"

#include "kernel/syntax/parser.h"
#include "kernel/syntax/source.h"
#include "kernel/syntax/suggest.h"

// A plan's keywords are contextual: `ON == ...` is a definition.
static bool accept_keyword(Parser *parser, const char *word) {
  return parser_at(parser, word) && !parser_at_definition(parser) && parser_take(parser);
}

static NodeList parse_names(Parser *parser, const char *wanted) {
  NodeList names = {0};
  do {
    const Node *name = parse_qualified_name(parser, wanted);
    vec_push(parser->arena, &names, name);
  } while (parser_accept(parser, ","));
  return names;
}

static Node *parse_action(Parser *parser, Node *(*argument)(Parser *)) {
  Node *action = parse_qualified_name(parser, "the name of an action");
  const Token *opener = parser_peek(parser, 0);
  if (parser_accept(parser, "(")) {
    if (!parser_at(parser, ")"))
      parse_list(parser, action, argument);
    parser_close(parser, opener, ")");
  }
  return action;
}

// Tags ::= Name "\in" "{" Expression ("," Expression)* "}"
static void parse_tags(Parser *parser, PartSyntax *part) {
  if (!token_is_word(parser_peek(parser, 0)))
    parser_unexpected(parser, "the name of the field that holds a message's tag");
  part->field = parser_node(parser, NODE_STRING, parser_take(parser));
  parser_expect(parser, "\\in");
  const Token *opener = parser_expect(parser, "{");
  do {
    const Node *tag = parse_expression(parser);
    vec_push(parser->arena, &part->tags, tag);
  } while (parser_accept(parser, ","));
  parser_close(parser, opener, "}");
}

// Owned ::= Name ["WHERE" Tags | ("[" "_" "]")* "." Name]
static void parse_owned(Parser *parser, ComponentSyntax *component) {
  PartSyntax part = {.variable = parse_qualified_name(parser, "the name of a variable")};
  for (const Token *opener; token_is(opener = parser_peek(parser, 0), "["); part.depth++) {
    parser_take(parser);
    parser_expect(parser, "_");
    parser_close(parser, opener, "]");
  }
  if (parser_at(parser, "."))
    part.field = parse_field(parser);
  else if (part.depth)
    parser_unexpected(parser, "a dot and the name of a field");
  else if (accept_keyword(parser, "WHERE"))
    parse_tags(parser, &part);
  if (part.field)
    vec_push(parser->arena, &component->parts, part);
  else
    vec_push(parser->arena, &component->owns, part.variable);
}

// Component ::= Name ("OWNS" Owned ("," Owned)* | "MODULE" Name) ["OBSERVES" Names]
static ComponentSyntax parse_component(Parser *parser, bool is_bridge) {
  ComponentSyntax component = {.name = parse_identifier(parser, "the name of a component"),
                               .is_bridge = is_bridge};
  if (parser_accept(parser, "MODULE"))
    component.module = parse_identifier(parser, "the name of a module");
  else if (!is_bridge && parser_accept(parser, "OWNS"))
    do
      parse_owned(parser, &component);
    while (parser_accept(parser, ","));
  else
    parser_unexpected(parser, is_bridge ? "MODULE" : "OWNS or MODULE");
  if (accept_keyword(parser, "OBSERVES"))
    component.observes = parse_names(parser, "the name of an action");
  return component;
}

static Node *parse_parameter(Parser *parser) {
  if (parser_at(parser, "_"))
    return parser_node(parser, NODE_NAME, parser_take(parser));
  return parse_identifier(parser, "a name for the argument");
}

// Lift ::= Name ["(" Names ")"] "WITH" Item ("," Item)*
// Item ::= Name ("=" | "\in") Expression
static LiftSyntax parse_lift(Parser *parser) {
  LiftSyntax lift = {.action = parse_action(parser, parse_parameter)};
  parser_expect(parser, "WITH");
  do {
    const Node *name = parse_identifier(parser, "a name for the new argument");
    bool is_choice = parser_accept(parser, "\\in");
    if (!is_choice)
      parser_expect(parser, "=");
    const Node *value = parse_expression(parser);
    vec_push(parser->arena, &lift.is_choice, is_choice);
    vec_push(parser->arena, &lift.names, name);
    vec_push(parser->arena, &lift.values, value);
  } while (parser_accept(parser, ","));
  return lift;
}

static Node *parse_pattern_item(Parser *parser) {
  return parser_at(parser, "_") ? parse_parameter(parser) : parse_expression(parser);
}

// Fluent ::= Name ["(" Bounds ")"] ("MODULE" Name | ["INITIALLY" Expression] Rule*)
// Rule ::= "ON" Name ["(" Patterns ")"] "->" Expression
static FluentSyntax parse_fluent(Parser *parser) {
  Node *name = parse_identifier(parser, "the name of a fluent");
  FluentSyntax fluent = {.name = name};
  const Token *opener = parser_peek(parser, 0);
  if (parser_accept(parser, "(")) {
    if (!parser_at(parser, ")"))
      parse_bounds(parser, name, true);
    parser_close(parser, opener, ")");
  }
  if (parser_accept(parser, "MODULE")) {
    fluent.module = parse_identifier(parser, "the name of a module");
    return fluent;
  }
  if (accept_keyword(parser, "INITIALLY"))
    fluent.initially = parse_expression(parser);
  while (accept_keyword(parser, "ON")) {
    const Node *pattern = parse_action(parser, parse_pattern_item);
    parser_expect(parser, "->");
    const Node *value = parse_expression(parser);
    vec_push(parser->arena, &fluent.patterns, pattern);
    vec_push(parser->arena, &fluent.values, value);
  }
  return fluent;
}

static void parse_formula(Parser *parser, FormulaSyntaxList *formulas) {
  size_t first = parser->next;
  const Node *node = parse_expression(parser);
  vec_push(parser->arena, formulas, (FormulaSyntax){parser_text_from(parser, first), node});
}

// Where EARLIER is also a name, it is the keyword only if no formula could go on from that name.
static bool accept_earlier(Parser *parser, bool is_a_name) {
  const Token *next = parser_peek(parser, 1);
  if (token_is(next, "GUARANTEES") || token_is(next, ","))
    return false;
  bool starts_anew = next->kind == TOKEN_NAME || token_is(next, "~") || token_is(next, "\\A") ||
                     token_is(next, "\\E");
  return (starts_anew || !is_a_name) && parser_accept(parser, "EARLIER");
}

// Contract ::= Names ["ASSUMES" Assumed ("," Assumed)*] "GUARANTEES" Formulas ["USING" Names]
//              ["BY" Expression]
// Assumed ::= ["EARLIER"] Expression
static ContractSyntax parse_contract(Parser *parser, Span span, bool is_earlier_a_name) {
  ContractSyntax contract = {.span = span,
                             .components = parse_names(parser, "the name of a component")};
  for (bool more = parser_accept(parser, "ASSUMES"); more; more = parser_accept(parser, ","))
    parse_formula(parser, accept_earlier(parser, is_earlier_a_name) ? &contract.assumes_earlier
                                                                    : &contract.assumes);
  parser_expect(parser, "GUARANTEES");
  do
    parse_formula(parser, &contract.guarantees);
  while (parser_accept(parser, ","));
  if (accept_keyword(parser, "USING"))
    contract.history = parse_names(parser, "the name of a fluent");
  if (parser_accept(parser, "BY"))
    contract.by = parse_expression(parser);
  return contract;
}

static _Noreturn void fail_at_declaration(Parser *parser) {
  static const char *const words[] = {"COMPONENT", "BRIDGE",   "ACTION",    "FLUENT",
                                      "CONTRACT",  "OBSERVES", "INITIALLY", "ON"};
  Suggestion suggestion = {.wrong = parser_peek(parser, 0)->text};
  for (size_t i = 0; i < COUNT_OF(words); i++)
    suggestion_offer(&suggestion, words[i]);
  if (suggestion.best)
    reader_fail(parser->reader, parser_peek(parser, 0)->span, "`%s` is not a keyword of a plan%s",
                suggestion.wrong, suggestion_text(parser->arena, &suggestion));
  parser_unexpected(parser, "COMPONENT, BRIDGE, ACTION, FLUENT, CONTRACT or a definition");
}

static void parse_plan_declaration(Parser *parser, bool is_earlier_a_name, PlanSyntax *plan) {
  const Token *keyword = parser_peek(parser, 0);
  if (parser_at_definition(parser))
    vec_push(parser->arena, &plan->definitions, parse_definition(parser));
  else if (parser_accept_any(parser, "COMPONENT BRIDGE"))
    vec_push(parser->arena, &plan->components,
             parse_component(parser, token_is(keyword, "BRIDGE")));
  else if (parser_accept(parser, "ACTION"))
    vec_push(parser->arena, &plan->lifts, parse_lift(parser));
  else if (parser_accept(parser, "FLUENT"))
    vec_push(parser->arena, &plan->fluents, parse_fluent(parser));
  else if (parser_accept(parser, "CONTRACT"))
    vec_push(parser->arena, &plan->contracts,
             parse_contract(parser, keyword->span, is_earlier_a_name));
  else if (!parser_accept(parser, "----"))
    fail_at_declaration(parser);
}

static bool defines_earlier(Parser parser) {
  for (bool follows_fluent = false; parser_peek(&parser, 0)->kind != TOKEN_END;) {
    if (parser_at(&parser, "EARLIER") && (follows_fluent || parser_at_definition(&parser)))
      return true;
    follows_fluent = token_is(parser_take(&parser), "FLUENT");
  }
  return false;
}

PlanSyntax syntax_parse_plan(Reader *reader, const Source *source, bool spec_has_earlier) {
  Parser parser = parser_new(reader, source_start(source), false);
  bool is_earlier_a_name = spec_has_earlier || defines_earlier(parser);
  PlanSyntax plan = {0};
  while (parser_peek(&parser, 0)->kind != TOKEN_END)
    parse_plan_declaration(&parser, is_earlier_a_name, &plan);
  return plan;
}

// Trace ::= Action* ["LOOP" Action+], one to a line
TraceSyntax syntax_parse_trace(Reader *reader, const Source *source) {
  Parser parser = parser_new(reader, source_start(source), false);
  TraceSyntax trace = {0};
  const Token *loop = NULL;
  for (const Token *first; (first = parser_peek(&parser, 0))->kind != TOKEN_END;) {
    if (parser.next && first->span.line == first[-1].span.line)
      parser_unexpected(&parser, "one action to a line");
    if (!token_is(first, "LOOP") || token_is(parser_peek(&parser, 1), "(")) {
      vec_push(parser.arena, &trace.actions, parse_action(&parser, parse_expression));
      trace.loop_start += !loop;
    } else if (loop) {
      reader_fail(reader, first->span, "a trace has at most one LOOP");
    } else {
      loop = parser_take(&parser);
    }
  }
  if (loop && trace.loop_start == trace.actions.count)
    reader_fail(reader, loop->span, "LOOP needs at least one action after it");
  return trace;
}
