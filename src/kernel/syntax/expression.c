// The grammar of expressions: operators, lists, names, and the forms that start with a keyword.
#include "kernel/syntax/parser.h"

static Node *parse_operand(Parser *parser, const Token *left);

static bool is_bullet(const Token *token) {
  return token_is(token, "/\\") || token_is(token, "\\/");
}

static int compare_columns(uint32_t left, uint32_t right) {
  return (left > right) - (left < right);
}

// A list that mixes tabs and spaces may look one way in an editor and mean another.
static void warn_about_tabs(Parser *parser, const Token *bullet, size_t from) {
  for (size_t i = from; i <= parser->next; i++) {
    const Token *token = &parser->tokens.items[i];
    if (token_is(token, bullet->text) && token->span.line != token[-1].span.line &&
        compare_columns(token->span.column, bullet->span.column) !=
            compare_columns(token->narrow_column, bullet->narrow_column))
      report_warning(parser->reader->work->diagnostics, token->span,
                     "which list this `%s` belongs to depends on the width of a tab; tab stops "
                     "are taken to be 8 columns apart, as in TLC",
                     token->text);
  }
}

// Bullets ::= ("/\" Expression)+ | ("\/" Expression)+, with the bullets in one column
static Node *parse_bullets(Parser *parser) {
  const Token *outer = parser->bullet, *first = parser_peek(parser, 0);
  Node *node = parser_node(parser, NODE_BULLETS, first);
  while (parser_at(parser, first->text) &&
         parser_peek(parser, 0)->span.column == first->span.column) {
    const Token *bullet = parser->bullet = parser_take(parser);
    size_t from = parser->next;
    parser_add(parser, node, parse_expression(parser));
    parser->bullet = outer;
    warn_about_tabs(parser, bullet, from);
  }
  return node;
}

// If ::= "IF" Expression "THEN" Expression "ELSE" Expression
static Node *parse_if(Parser *parser) {
  const Token *keyword = parser_take(parser);
  Node *node = parser_node(parser, NODE_IF, keyword);
  parser_add(parser, node, parse_expression(parser));
  parser_close(parser, keyword, "THEN");
  parser_add(parser, node, parse_expression(parser));
  parser_close(parser, keyword, "ELSE");
  parser_add(parser, node, parse_expression(parser));
  return node;
}

// Case ::= "CASE" Arm ("[]" Arm)* ["[]" "OTHER" "->" Expression]
static Node *parse_case(Parser *parser) {
  Node *node = parser_node(parser, NODE_CASE, parser_take(parser));
  bool is_other;
  do {
    is_other = node->parts.count && parser_accept(parser, "OTHER");
    if (!is_other)
      parser_add(parser, node, parse_expression(parser));
    parser_expect(parser, "->");
    parser_add(parser, node, parse_expression(parser));
  } while (!is_other && parser_accept(parser, "[]"));
  parser_raise(parser, node, node->parts.count / 2);
  return node;
}

// Let ::= "LET" Definition+ "IN" Expression
static Node *parse_let(Parser *parser) {
  const Token *keyword = parser_take(parser);
  Node *node = parser_node(parser, NODE_LET, keyword);
  do
    parser_add(parser, node, parse_definition(parser));
  while (parser_at_definition(parser));
  parser_close(parser, keyword, "IN");
  parser_add(parser, node, parse_expression(parser));
  return node;
}

static Node *parse_bound_name(Parser *parser) {
  return parse_identifier(parser, "a name to bind");
}

// Bound ::= (Name ("," Name)* | "<<" Name ("," Name)* ">>") ["\in" Expression]
static Node *parse_bound(Parser *parser, bool needs_set) {
  const Token *first = parser_peek(parser, 0);
  bool is_tuple = parser_accept(parser, "<<");
  Node *bound = parser_node(parser, is_tuple ? NODE_TUPLE_BOUND : NODE_BOUND, first);
  parse_list(parser, bound, parse_bound_name);
  if (is_tuple)
    parser_close(parser, first, ">>");
  if (needs_set || parser_at(parser, "\\in")) {
    parser_expect(parser, "\\in");
    parser_set_detail(parser, bound, parse_expression(parser));
  }
  return bound;
}

void parse_bounds(Parser *parser, Node *node, bool needs_sets) {
  do {
    parser_add(parser, node, parse_bound(parser, needs_sets));
    needs_sets = vec_last(&node->parts)->detail != NULL;
  } while (needs_sets && parser_accept(parser, ","));
}

// Binding ::= ("\A" | "\E" | "\AA" | "\EE" | "CHOOSE") Bounds ":" Expression
static Node *parse_binding(Parser *parser) {
  const Token *keyword = parser_take(parser);
  Node *node = parser_node(parser, NODE_BINDING, keyword);
  parse_bounds(parser, node, false);
  size_t binders = 0;
  for (size_t i = 0; i < node->parts.count; i++)
    binders += node->parts.items[i]->kind == NODE_BOUND ? node->parts.items[i]->parts.count : 1;
  if (token_is(keyword, "CHOOSE") && binders > 1)
    reader_fail(parser->reader, node->span, "CHOOSE binds one name, or one tuple of names");
  parser_close(parser, keyword, ":");
  parser_add(parser, node, parse_expression(parser));
  parser_raise(parser, node, binders);
  return node;
}

// Lambda ::= "LAMBDA" Name ("," Name)* ":" Expression
static Node *parse_lambda(Parser *parser) {
  Node *node = parser_node(parser, NODE_LAMBDA, parser_take(parser));
  parse_list(parser, node, parse_bound_name);
  parser_expect(parser, ":");
  parser_set_detail(parser, node, parse_expression(parser));
  return node;
}

static Node *parse_arguments(Parser *parser, Node *node) {
  const Token *opener = parser_peek(parser, 0);
  if (parser_accept(parser, "(")) {
    parse_list(parser, node, parse_expression);
    parser_close(parser, opener, ")");
  }
  return node;
}

// Selector ::= (Name | Operator) [Arguments] | Arguments | Number | "<<" | ">>" | ":" | "@"
static Node *parse_selector(Parser *parser) {
  const Token *token = parser_peek(parser, 0);
  Node *node = parser_node(parser, token->kind == TOKEN_NUMBER ? NODE_NUMBER : NODE_NAME, token);
  if (parser_accept_any(parser, "<< >> : @"))
    return node;
  if (token_is(token, "("))
    node->text = "";
  else if (token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER || token_is_operator(token))
    parser_take(parser);
  else
    parser_unexpected(parser, "a name after `!`");
  return node->kind == NODE_NUMBER ? node : parse_arguments(parser, node);
}

// Reference ::= (Name | Operator | Step) [Arguments] ("!" Selector)*
Node *parse_reference(Parser *parser) {
  const Token *first = parser_take(parser);
  Node *name = parse_arguments(parser, parser_node(parser, NODE_NAME, first));
  if (!parser_at(parser, "!"))
    return name;
  Node *path = parser_node(parser, NODE_PATH, first);
  parser_add(parser, path, name);
  while (parser_accept(parser, "!"))
    parser_add(parser, path, parse_selector(parser));
  parser_raise(parser, path, path->parts.count);
  return path;
}

// Label ::= Name ["(" Name ("," Name)* ")"] "::" Expression
static Node *parse_label(Parser *parser, Node *name, const Token *left) {
  bool is_valid = name->kind == NODE_NAME;
  for (size_t i = 0; i < name->parts.count; i++)
    is_valid &= node_is_bare_name(name->parts.items[i]);
  if (!is_valid)
    reader_fail(parser->reader, name->span, "a label is a name, with names as its parameters");
  name->kind = NODE_LABEL;
  parser_set_detail(parser, name, parse_operand(parser, left));
  const Token *next = parser_peek(parser, 0);
  if (left && token_is_infix(next) && next->form != left->form)
    reader_fail(parser->reader, name->span,
                "it is unclear whether the label `%s` reaches past `%s`; add parentheses",
                name->text, next->text);
  return name;
}

static Node *parse_primary(Parser *parser) {
  static const struct {
    const char *opener;
    Node *(*rule)(Parser *);
  } forms[] = {
      {"(", parse_parentheses},     {"{", parse_braces},       {"[", parse_square_brackets},
      {"<<", parse_angle_brackets}, {"/\\", parse_bullets},    {"\\/", parse_bullets},
      {"\\A", parse_binding},       {"\\E", parse_binding},    {"\\AA", parse_binding},
      {"\\EE", parse_binding},      {"CHOOSE", parse_binding}, {"IF", parse_if},
      {"CASE", parse_case},         {"LET", parse_let},        {"LAMBDA", parse_lambda},
      {"WF_", parse_fairness},      {"SF_", parse_fairness}};
  const Token *token = parser_peek(parser, 0), *after = parser_peek(parser, 1);
  if (token->kind == TOKEN_NUMBER || token->kind == TOKEN_STRING)
    return parser_node(parser, token->kind == TOKEN_NUMBER ? NODE_NUMBER : NODE_STRING,
                       parser_take(parser));
  if (token_is(token, "@"))
    return parser_node(parser, NODE_NAME, parser_take(parser));
  for (size_t i = 0; token->kind == TOKEN_SYMBOL && i < COUNT_OF(forms); i++)
    if (token_is(token, forms[i].opener))
      return forms[i].rule(parser);
  if (token->kind != TOKEN_NAME && token->kind != TOKEN_STEP &&
      !(token_is_operator(token) && (token_is(after, "(") || token_is(after, "!"))))
    parser_unexpected(parser, "an expression");
  return parse_reference(parser);
}

// Postfix ::= Primary ("[" Expressions "]" | "." Name | PostfixOperator)*
static Node *parse_postfix(Parser *parser, Node *operand) {
  for (;;) {
    const Token *token = parser_peek(parser, 0);
    bool is_key = token_is(token, "["), is_field = token_is(token, ".");
    if (!is_key && !is_field && !token_has_fixity(token, FIX_POSTFIX))
      return operand;
    Node *node = parser_node(parser,
                             is_key     ? NODE_APPLY
                             : is_field ? NODE_FIELD
                                        : NODE_NAME,
                             token);
    node->span = operand->span;
    parser_add(parser, node, operand);
    if (is_key || is_field)
      parser_add(parser, node, is_key ? parse_key(parser) : parse_field(parser));
    else
      parser_take(parser);
    operand = node;
  }
}

// Whether `right` takes the operand between the two operators.
static bool binds_tighter(Parser *parser, const Token *left, const Token *right) {
  if (!left || right->form->low > left->form->high)
    return true;
  if (right->form->high < left->form->low ||
      (left->form == right->form && left->form->fixity == FIX_CHAIN))
    return false;
  reader_fail(parser->reader, right->span,
              "`%s` follows the `%s` of line %u, and TLA+ gives neither precedence; add "
              "parentheses%s",
              right->text, left->text, left->span.line,
              is_bullet(right) ? ", or line up the bullets of the list" : "");
}

// Infix ::= Operand (InfixOperator Operand)*
static Node *parse_infix(Parser *parser, Node *operand, const Token *left) {
  for (const Token *previous = NULL, *token;
       token_is_infix(token = parser_peek(parser, 0)) && binds_tighter(parser, left, token);
       previous = token) {
    parser_take(parser);
    bool is_flat = is_bullet(token) || token_is(token, "\\X");
    if (!is_flat || !previous || previous->form != token->form) {
      Node *node = parser_node(parser, NODE_NAME, token);
      parser_add(parser, node, operand);
      operand = node;
    }
    parser_add(parser, operand, parse_operand(parser, token));
  }
  return operand;
}

// -(a, b) is the infix minus, and -(a) starts the operand of the prefix one.
static Node *parse_minus(Parser *parser) {
  Token minus = *parser_take(parser);
  const SyntaxSymbol *prefix = table_get_name(parser->reader->symbols, "-.");
  minus.form = prefix->form;
  Node *node = parser_node(parser, NODE_NAME, &minus), *operand;
  const Token *opener = parser_peek(parser, 0);
  if (parser_accept(parser, "(")) {
    operand = parse_expression(parser);
    if (parser_accept(parser, ",")) {
      parser_add(parser, node, operand);
      parser_add(parser, node, parse_expression(parser));
      parser_close(parser, opener, ")");
      return node;
    }
    parser_close(parser, opener, ")");
    operand = parse_infix(parser, parse_postfix(parser, operand), &minus);
  } else {
    operand = parse_operand(parser, &minus);
  }
  node->text = prefix->name;
  parser_add(parser, node, operand);
  return node;
}

// Prefix ::= Operator, as an argument | PrefixOperator Operand | Label | Postfix
static Node *parse_prefix(Parser *parser, const Token *left) {
  const Token *token = parser_peek(parser, 0), *after = parser_peek(parser, 1);
  if (!left && token_is_operator(token) && (token_is(after, ",") || token_is(after, ")")))
    return parser_node(parser, NODE_NAME, parser_take(parser));
  if (token_is(token, "-"))
    return parse_minus(parser);
  if (token_has_fixity(token, FIX_PREFIX)) {
    Node *node = parser_node(parser, NODE_NAME, parser_take(parser));
    parser_add(parser, node, parse_operand(parser, token));
    return node;
  }
  Node *primary = parse_primary(parser);
  if (token->kind == TOKEN_NAME && parser_accept(parser, "::"))
    return parse_label(parser, primary, left);
  return parse_postfix(parser, primary);
}

// An expression that ends before the first operator that binds less tightly than `left`.
static Node *parse_operand(Parser *parser, const Token *left) {
  parser_enter(parser);
  Node *node = parse_infix(parser, parse_prefix(parser, left), left);
  parser_leave(parser);
  return node;
}

Node *parse_expression(Parser *parser) {
  return parse_operand(parser, NULL);
}
