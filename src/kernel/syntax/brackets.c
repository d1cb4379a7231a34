// The grammar of expressions in brackets: sets, functions, records, tuples and subscripts.
#include "kernel/syntax/parser.h"

Node *parse_parentheses(Parser *parser) {
  const Token *opener = parser_take(parser);
  Node *node = parse_expression(parser);
  parser_close(parser, opener, ")");
  node->is_parenthesised = true;
  return node;
}

// Key ::= "[" Expression ("," Expression)* "]"
Node *parse_key(Parser *parser) {
  const Token *opener = parser_take(parser);
  Node *key = parse_expression(parser);
  if (parser_accept(parser, ",")) {
    Node *tuple = parser_node(parser, NODE_TUPLE, opener);
    parser_add(parser, tuple, key);
    parse_list(parser, tuple, parse_expression);
    key = tuple;
  }
  parser_close(parser, opener, "]");
  return key;
}

// A keyword may name a field.
static Node *parse_field_name(Parser *parser) {
  if (!token_is_word(parser_peek(parser, 0)))
    parser_unexpected(parser, "the name of a field");
  return parser_node(parser, NODE_STRING, parser_take(parser));
}

Node *parse_field(Parser *parser) {
  parser_take(parser);
  return parse_field_name(parser);
}

// `x \in S` and `<<x, y>> \in S` read as expressions until what follows shows them to be bounds.
// NULL if it is neither.
static Node *as_bound(Parser *parser, const Node *node) {
  if (!node_is_named(node, "\\in") || node->is_parenthesised || node->parts.count != 2)
    return NULL;
  const Node *left = node->parts.items[0];
  bool is_tuple = left->kind == NODE_TUPLE && left->parts.count;
  Node *bound = NEW(parser->arena, Node);
  *bound = (Node){.kind = is_tuple ? NODE_TUPLE_BOUND : NODE_BOUND, .span = left->span};
  for (size_t i = 0; i < (is_tuple ? left->parts.count : 1); i++) {
    const Node *name = is_tuple ? left->parts.items[i] : left;
    if (!node_is_bare_name(name) || name->is_parenthesised || node_is_named(name, "@"))
      return NULL;
    parser_add(parser, bound, name);
  }
  parser_set_detail(parser, bound, node->parts.items[1]);
  return bound;
}

static void finish_map(Parser *parser, Node *node, const Node *body) {
  node->kind = NODE_MAP;
  parse_bounds(parser, node, true);
  parser_add(parser, node, body);
  for (size_t i = 0; i + 1 < node->parts.count; i++)
    parser_raise(parser, node, node->parts.items[i]->parts.count);
}

// Braces ::= "{" [Expressions] "}" | "{" Bound ":" Expression "}" | "{" Expression ":" Bounds "}"
Node *parse_braces(Parser *parser) {
  const Token *opener = parser_take(parser);
  Node *node = parser_node(parser, NODE_SET, opener);
  if (parser_accept(parser, "}"))
    return node;
  const Node *first = parse_expression(parser), *bound;
  if (!parser_accept(parser, ":")) {
    parser_add(parser, node, first);
    if (parser_accept(parser, ","))
      parse_list(parser, node, parse_expression);
  } else if ((bound = as_bound(parser, first))) {
    node->kind = NODE_FILTER;
    parser_add(parser, node, bound);
    parser_add(parser, node, parse_expression(parser));
  } else {
    finish_map(parser, node, first);
  }
  parser_close(parser, opener, "}");
  return node;
}

// Subscript ::= Reference | an expression in brackets
static Node *parse_subscript(Parser *parser) {
  parser_enter(parser);
  Node *node = parser_at(parser, "(")                       ? parse_parentheses(parser)
               : parser_at(parser, "<<")                    ? parse_angle_brackets(parser)
               : parser_at(parser, "{")                     ? parse_braces(parser)
               : parser_at(parser, "[")                     ? parse_square_brackets(parser)
               : parser_peek(parser, 0)->kind == TOKEN_NAME ? parse_reference(parser)
                                                            : NULL;
  if (!node)
    parser_unexpected(parser, "a subscript, such as `vars` or `<<x, y>>`");
  parser_leave(parser);
  return node;
}

// In WF_vars(A), the action first reads as an argument of the subscript.
static const Node *take_back_action(Node *subscript) {
  Node *last = subscript->kind == NODE_PATH ? (Node *)vec_last(&subscript->parts) : subscript;
  if (subscript->is_parenthesised || last->kind != NODE_NAME || last->parts.count != 1)
    return NULL;
  return last->parts.items[--last->parts.count];
}

// Fairness ::= ("WF_" | "SF_") Subscript "(" Expression ")"
Node *parse_fairness(Parser *parser) {
  NodeKind kind = parser_at(parser, "WF_") ? NODE_WEAK_FAIR : NODE_STRONG_FAIR;
  Node *node = parser_node(parser, kind, parser_take(parser));
  Node *subscript = parse_subscript(parser);
  const Node *action =
      parser_at(parser, "(") ? parse_parentheses(parser) : take_back_action(subscript);
  if (!action)
    parser_unexpected(parser, "an action in parentheses");
  parser_add(parser, node, action);
  parser_add(parser, node, subscript);
  return node;
}

// Angles ::= "<<" [Expressions] ">>" | "<<" Expression ">>_" Subscript
Node *parse_angle_brackets(Parser *parser) {
  const Token *opener = parser_take(parser);
  Node *node = parser_node(parser, NODE_TUPLE, opener);
  if (!parser_at(parser, ">>"))
    parse_list(parser, node, parse_expression);
  if (node->parts.count == 1 && parser_accept(parser, ">>_")) {
    node->kind = NODE_ANGLE;
    parser_add(parser, node, parse_subscript(parser));
  } else {
    parser_close(parser, opener, ">>");
  }
  return node;
}

// Fields ::= Name separator Expression ("," Name separator Expression)*
static void parse_fields(Parser *parser, Node *node, const char *separator) {
  node->kind = strcmp(separator, ":") == 0 ? NODE_RECORD_SET : NODE_RECORD;
  do {
    parser_add(parser, node, parse_field_name(parser));
    parser_expect(parser, separator);
    parser_add(parser, node, parse_expression(parser));
  } while (parser_accept(parser, ","));
}

// Update ::= "!" (Key | "." Name)+ "=" Expression
static Node *parse_update(Parser *parser) {
  Node *node = parser_node(parser, NODE_UPDATE, parser_expect(parser, "!"));
  while (parser_at(parser, "[") || parser_at(parser, "."))
    parser_add(parser, node, parser_at(parser, "[") ? parse_key(parser) : parse_field(parser));
  if (!node->parts.count)
    parser_unexpected(parser, "`[key]` or `.field` after `!`");
  parser_expect(parser, "=");
  parser_add(parser, node, parse_expression(parser));
  parser_raise(parser, node, node->parts.count - 2);
  return node;
}

// Function ::= Bounds "|->" Expression, of which the `first` bound may have been read
static void parse_function(Parser *parser, Node *node, const Node *first) {
  node->kind = NODE_FUNCTION;
  if (first)
    parser_add(parser, node, first);
  if (!first || parser_accept(parser, ","))
    parse_bounds(parser, node, true);
  parser_expect(parser, "|->");
  parser_add(parser, node, parse_expression(parser));
}

// What follows "[" Expression.
static void parse_after_expression(Parser *parser, Node *node, const Node *first) {
  const Node *bound = as_bound(parser, first);
  if (bound && (parser_at(parser, ",") || parser_at(parser, "|->"))) {
    parse_function(parser, node, bound);
    return;
  }
  parser_add(parser, node, first);
  if (parser_accept(parser, "->")) {
    node->kind = NODE_FUNCTION_SET;
    parser_add(parser, node, parse_expression(parser));
  } else if (parser_accept(parser, "EXCEPT")) {
    node->kind = NODE_EXCEPT;
    parse_list(parser, node, parse_update);
    parser_raise(parser, node, node->parts.count - 2);
  } else if (parser_accept(parser, "]_")) {
    parser_add(parser, node, parse_subscript(parser));
  } else {
    parser_unexpected(parser, bound ? "`|->`" : "`->`, `EXCEPT` or `]_`");
  }
}

// Squares ::= "[" (Fields | Function | Expression ("->" Expression | "EXCEPT" Updates)) "]"
//           | "[" Expression "]_" Subscript
Node *parse_square_brackets(Parser *parser) {
  const Token *opener = parser_take(parser), *second = parser_peek(parser, 1);
  Node *node = parser_node(parser, NODE_BOX, opener);
  bool has_word = token_is_word(parser_peek(parser, 0));
  if (has_word && (token_is(second, "|->") || token_is(second, ":")))
    parse_fields(parser, node, second->text);
  else if (has_word && token_is(second, ","))
    parse_function(parser, node, NULL);
  else
    parse_after_expression(parser, node, parse_expression(parser));
  if (node->kind != NODE_BOX)
    parser_close(parser, opener, "]");
  return node;
}
