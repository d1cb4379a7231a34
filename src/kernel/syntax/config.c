// Parsing TLC's model file.
#include "kernel/syntax/config.h"

#include "kernel/syntax/module.h"
#include "kernel/syntax/parser.h"
#include "kernel/syntax/source.h"

enum {
  KEYWORD_CONSTANT = SECTION_COUNT,
  KEYWORD_CHECK_DEADLOCK,
  KEYWORD_RETIRED, // TLC has dropped it, so in a list of names it is a name
  KEYWORD_NONE
};

static const struct {
  const char *word;
  int meaning;
} keywords[] = {{"SPECIFICATION", SECTION_SPECIFICATION},
                {"INIT", SECTION_INIT},
                {"NEXT", SECTION_NEXT},
                {"SYMMETRY", SECTION_SYMMETRY},
                {"VIEW", SECTION_VIEW},
                {"INVARIANT", SECTION_INVARIANT},
                {"INVARIANTS", SECTION_INVARIANT},
                {"PROPERTY", SECTION_PROPERTY},
                {"PROPERTIES", SECTION_PROPERTY},
                {"CONSTRAINT", SECTION_CONSTRAINT},
                {"CONSTRAINTS", SECTION_CONSTRAINT},
                {"ACTION_CONSTRAINT", SECTION_ACTION_CONSTRAINT},
                {"ACTION_CONSTRAINTS", SECTION_ACTION_CONSTRAINT},
                {"CONSTANT", KEYWORD_CONSTANT},
                {"CONSTANTS", KEYWORD_CONSTANT},
                {"CHECK_DEADLOCK", KEYWORD_CHECK_DEADLOCK},
                {"ALIAS", SECTION_IGNORED},
                {"POSTCONDITION", SECTION_UNCHECKED},
                {"POSTCONDITIONS", SECTION_UNCHECKED},
                {"TYPE", KEYWORD_RETIRED},
                {"TYPE_CONSTRAINT", KEYWORD_RETIRED},
                {"_PERIODIC", SECTION_IGNORED},
                {"_POSSIBLE", SECTION_UNCHECKED},
                {"_RL_REWARD", SECTION_IGNORED}};

void syntax_offer_config_keywords(Suggestion *suggestion) {
  for (size_t i = 0; i < COUNT_OF(keywords); i++)
    suggestion_offer(suggestion, keywords[i].word);
}

static int keyword_at(const Parser *parser) {
  if (token_is(parser_peek(parser, 1), "=") || token_is(parser_peek(parser, 1), "<-"))
    return KEYWORD_NONE;
  for (size_t i = 0; i < COUNT_OF(keywords); i++)
    if (parser_at(parser, keywords[i].word))
      return keywords[i].meaning;
  return KEYWORD_NONE;
}

static bool section_goes_on(const Parser *parser) {
  return keyword_at(parser) == KEYWORD_NONE && parser_peek(parser, 0)->kind != TOKEN_END;
}

static void fail_if_near_keyword(Parser *parser, const char *word, Span span) {
  Suggestion suggestion = {.wrong = word};
  syntax_offer_config_keywords(&suggestion);
  if (suggestion.best)
    reader_fail(parser->reader, span, "`%s` is not a keyword of a .cfg file%s", word,
                suggestion_text(parser->arena, &suggestion));
}

// Value ::= ["-"] Number | String | Name | "{" [Value ("," Value)*] "}"
static Node *parse_value(Parser *parser) {
  const Token *token = parser_peek(parser, 0);
  if (token->kind == TOKEN_STRING)
    return parser_node(parser, NODE_STRING, parser_take(parser));
  // Any word can be a model value, but a keyword that starts a line means that the value is
  // missing.
  if (token_is_word(token) && (keyword_at(parser) == KEYWORD_NONE || parser->nesting ||
                               token->span.line == token[-1].span.line))
    return parser_node(parser, NODE_NAME, parser_take(parser));
  if (parser_accept(parser, "{")) {
    Node *set = parser_node(parser, NODE_SET, token);
    parser_enter(parser);
    if (!parser_at(parser, "}"))
      parse_list(parser, set, parse_value);
    parser_leave(parser);
    parser_close(parser, token, "}");
    return set;
  }
  bool is_negative = parser_accept(parser, "-");
  if (parser_peek(parser, 0)->kind != TOKEN_NUMBER)
    parser_unexpected(parser, "a number, a string, a model value or a set of these (for anything "
                              "else, define it in the spec and write `Name <- Definition`)");
  Node *number = parser_node(parser, NODE_NUMBER, parser_take(parser));
  if (is_negative)
    number->text = arena_printf(parser->arena, "-%s", number->text);
  return number;
}

static Node *parse_assigned_name(Parser *parser) {
  if (token_is_operator(parser_peek(parser, 0)) && token_is(parser_peek(parser, 1), "<-"))
    return parser_node(parser, NODE_NAME, parser_take(parser));
  if (token_is_operator(parser_peek(parser, 0)))
    parser_unexpected(parser, "the name of a constant (a value cannot be an expression; define it "
                              "in the spec and write `Name <- Definition`)");
  Node *name = parse_qualified_name(parser, "the name of a constant");
  const Token *opener = parser_peek(parser, 0);
  if (parser_accept(parser, "(")) {
    parse_list(parser, name, parse_value);
    parser_close(parser, opener, ")");
  }
  return name;
}

// Assignment ::= Name ["(" Values ")"] "=" ["[" Name "]"] Value | Name "<-" ["[" Name "]"] Name
static ConfigAssignment parse_assignment(Parser *parser) {
  size_t first = parser->next;
  const Node *name = parse_assigned_name(parser);
  ConfigAssignment assignment = {.name = name};
  assignment.is_replacement = !name->parts.count && parser_accept(parser, "<-");
  if (!assignment.is_replacement && !parser_accept(parser, "=")) {
    fail_if_near_keyword(parser, name->text, name->span);
    reader_fail(parser->reader, name->span,
                "`%s` is not a keyword of a .cfg file; if it is a constant, write `%s = value` or "
                "`%s <- Definition`",
                name->text, name->text, name->text);
  }
  if (token_is(parser_peek(parser, 2), "]") && parser_accept(parser, "[")) {
    assignment.module = parse_identifier(parser, "the name of a module");
    parser_take(parser);
  }
  if (!assignment.is_replacement)
    assignment.value = parse_value(parser);
  else if (token_is_operator(parser_peek(parser, 0)))
    assignment.value = parser_node(parser, NODE_NAME, parser_take(parser));
  else
    assignment.value = parse_qualified_name(parser, "the name of a definition");
  assignment.text = parser_text_from(parser, first);
  return assignment;
}

static bool names_go_on(const Parser *parser) {
  return section_goes_on(parser) || keyword_at(parser) == KEYWORD_RETIRED;
}

static void parse_names(Parser *parser, const Token *keyword, int meaning, Config *config) {
  bool is_single = meaning < SECTION_INVARIANT || meaning >= SECTION_IGNORED;
  NodeList *names = &config->sections[meaning < SECTION_IGNORED ? meaning : SECTION_IGNORED];
  if (meaning < SECTION_INVARIANT && names->count)
    reader_fail(parser->reader, keyword->span, "%s is given twice; keep one", keyword->text);
  if (is_single && !names_go_on(parser))
    parser_unexpected(parser, arena_printf(parser->arena, "a name after %s", keyword->text));
  for (size_t count = 0; names_go_on(parser) && !(is_single && count); count++) {
    const Node *name = parse_qualified_name(parser, "the name of a definition");
    vec_push(parser->arena, names, name);
    parser_accept(parser, ",");
  }
  if (meaning >= SECTION_UNCHECKED)
    report_warning(parser->reader->work->diagnostics, keyword->span, "%s has no effect here",
                   keyword->text);
}

static void parse_section(Parser *parser, Config *config) {
  int meaning = keyword_at(parser);
  const Token *keyword = parser_peek(parser, 0);
  if (meaning == KEYWORD_NONE) {
    fail_if_near_keyword(parser, keyword->text, keyword->span);
    parser_unexpected(parser,
                      "a keyword, such as SPECIFICATION, INIT, NEXT, CONSTANT or INVARIANT");
  }
  parser_take(parser);
  if (meaning == KEYWORD_CHECK_DEADLOCK) {
    config->check_deadlock = parser_at(parser, "TRUE");
    if (!parser_accept_any(parser, "TRUE FALSE"))
      parser_unexpected(parser, "TRUE or FALSE");
  } else if (meaning == KEYWORD_CONSTANT) {
    while (section_goes_on(parser)) {
      ConfigAssignment assignment = parse_assignment(parser);
      vec_push(parser->arena, &config->assignments, assignment);
      parser_accept(parser, ",");
    }
  } else {
    parse_names(parser, keyword, meaning, config);
  }
}

// Where the text goes on after `---- CONFIG Name ----`, if the line is that; else NULL.
static const char *after_config_header(const char *line) {
  size_t dashes = strspn(line, "-");
  const char *word = line + dashes + strspn(line + dashes, " \t");
  return dashes >= 4 && strncmp(word, "CONFIG", strlen("CONFIG")) == 0 ? word + strcspn(word, "\n")
                                                                       : NULL;
}

// A copy with all else blanked out, so that places stay the same.
static const Source *embedded_config(Reader *reader, const Source *source) {
  const char *first = NULL;
  for (const char *line = source->text; line && !first; line = strchr(line, '\n'))
    first = after_config_header(line += *line == '\n');
  if (!first)
    reader_fail(reader, source_start(source),
                "this file holds no model; one starts with a line `---- CONFIG Name ----`");
  const char *end = strstr(first, "\n====");
  Source *part = arena_copy(reader->arena, source, sizeof *source);
  part->length = end ? (size_t)(end - source->text) : source->length;
  char *text = arena_strndup(reader->arena, source->text, part->length);
  for (char *at = text; at < text + (first - source->text); at++)
    *at = *at == '\n' ? '\n' : ' ';
  part->text = text;
  return part;
}

const Config *syntax_parse_config(Reader *reader, const Source *source) {
  const char *extension = strrchr(source->path, '.');
  if (extension && strcmp(extension, ".tla") == 0)
    source = embedded_config(reader, source);
  Config *config = NEW(reader->arena, Config);
  config->span = source_start(source);
  Parser parser = parser_new(reader, config->span, false);
  while (parser_peek(&parser, 0)->kind != TOKEN_END)
    parse_section(&parser, config);
  return config;
}

void syntax_add_constant_option(Reader *reader, Config *config, const char *text) {
  Parser parser = parser_new(
      reader, source_start(source_decode(reader->arena, "--const", text, strlen(text))), false);
  ConfigAssignment given = {.is_expression = true, .text = arena_strdup(reader->arena, text)};
  given.name = parse_qualified_name(&parser, "NAME=EXPR");
  // Without spaces, `N=-1` and `S=<<1>>` would be read as other symbols.
  char *blanked = arena_strdup(reader->arena, text), *equals = strchr(blanked, '=');
  if (!equals || parser_peek(&parser, 0)->span.offset != (size_t)(equals - blanked))
    parser_unexpected(&parser, "`=` and a value");
  memset(blanked, ' ', (size_t)(equals - blanked) + 1);
  given.value = syntax_parse_expression(
      reader, source_decode(reader->arena, "--const", blanked, strlen(blanked)));
  size_t kept = 0;
  for (size_t i = 0; i < config->assignments.count; i++)
    if (strcmp(config->assignments.items[i].name->text, given.name->text) != 0)
      config->assignments.items[kept++] = config->assignments.items[i];
  config->assignments.count = kept;
  vec_push(reader->arena, &config->assignments, given);
}
