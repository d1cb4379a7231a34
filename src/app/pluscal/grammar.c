// Parses an algorithm, in either of PlusCal's two syntaxes: with braces, or with begin and end.
#include "app/pluscal/algorithm.h"

typedef struct {
  Reader *reader;
  Arena *arena;
  const Phrase *words;
  size_t next, nesting;
  bool has_braces;
  Algorithm *algorithm;
  Unit *unit; // being read
} Cursor;

static StatementList parse_statements(Cursor *cursor);
static void parse_labelled(Cursor *cursor, StatementList *into);

static const Word *peek(const Cursor *cursor, size_t ahead) {
  size_t at = cursor->next + ahead;
  return at < cursor->words->count ? cursor->words->items[at] : vec_last(cursor->words);
}

static bool is_at(const Cursor *cursor, const char *words) {
  return word_is_among(peek(cursor, 0), words);
}

static bool accept_any(Cursor *cursor, const char *words) {
  bool is_there = is_at(cursor, words);
  cursor->next += is_there;
  return is_there;
}

static _Noreturn void fail_for(const Cursor *cursor, const char *wanted) {
  reader_fail(cursor->reader, peek(cursor, 0)->span, "expected%s", wanted);
}

static void expect(Cursor *cursor, const char *word) {
  if (!accept_any(cursor, word))
    fail_for(cursor, word);
}

static void expect_with_braces(Cursor *cursor, const char *word) {
  if (cursor->has_braces)
    expect(cursor, word);
}

static void end_statement(Cursor *cursor) {
  if (!is_at(cursor, " end begin else elsif or do macro procedure process fair define } { "))
    expect(cursor, " ; ");
}

// `}`, or `end` and the word.
static void close_block(Cursor *cursor, const char *word) {
  if (!cursor->has_braces)
    expect(cursor, " end ");
  expect(cursor, cursor->has_braces ? " } " : word);
}

static const char *parse_name(Cursor *cursor) {
  const Word *word = peek(cursor, 0);
  if (word->kind != WORD_NAME && word->kind != WORD_STRING)
    fail_for(cursor, " a name ");
  cursor->next++;
  return word->text;
}

static bool ends_expression(const Cursor *cursor, size_t first) {
  bool may_be_field = peek(cursor, 0)->kind == WORD_NAME && cursor->next > first &&
                      word_is_among(cursor->words->items[cursor->next - 1], " . [ , ");
  return peek(cursor, 0)->kind == WORD_END ||
         (!may_be_field &&
          is_at(cursor, " ; do then := \u2254 begin variable variables || \u2016 end else elsif if "
                        "either or while with call return goto print assert skip procedure define "
                        "process fair "));
}

// It may be empty. A comma between a quantifier and its colon does not end it.
static Phrase parse_words(Cursor *cursor) {
  size_t first = cursor->next, depth = 0;
  for (bool is_in_bounds = false; !ends_expression(cursor, first); cursor->next++) {
    if (!depth && is_at(cursor, is_in_bounds ? " ) } " : " ) } , "))
      break;
    if (is_at(cursor, " ( [ { << \u27E8 "))
      depth++;
    else if (depth && is_at(cursor, " ) ] } >> \u27E9 ]_ >>_ \u27E9_ "))
      depth--;
    else if (!depth && is_at(cursor, " \\A \\E \u2200 \u2203 : "))
      is_in_bounds = !is_at(cursor, " : ");
  }
  return phrase_copy(cursor->reader, cursor->words->items + first, cursor->next - first);
}

static Phrase parse_expression(Cursor *cursor) {
  Phrase phrase = parse_words(cursor);
  if (!phrase.count)
    fail_for(cursor, " an expression ");
  return phrase;
}

// Declaration ::= Name [("=" | "\in") Expression]
static Declaration parse_declaration(Cursor *cursor) {
  Declaration declaration = {.name = parse_name(cursor)};
  declaration.is_member = accept_any(cursor, " \\in \u2208 ");
  declaration.value = declaration.is_member || accept_any(cursor, " = ")
                          ? parse_expression(cursor)
                          : phrase_of_name(cursor->reader, "defaultInitValue");
  return declaration;
}

static DeclarationList parse_variables(Cursor *cursor) {
  DeclarationList variables = {0};
  if (!accept_any(cursor, " variable variables "))
    return variables;
  while (!is_at(cursor, " begin { procedure process fair define macro ")) {
    vec_push(cursor->arena, &variables, parse_declaration(cursor));
    if (!accept_any(cursor, " , "))
      end_statement(cursor);
  }
  return variables;
}

// With braces, one statement; else all up to the word that ends the block.
static void parse_block(Cursor *cursor, Statement *statement) {
  StatementList block = {0};
  if (cursor->has_braces)
    parse_labelled(cursor, &block);
  else
    block = parse_statements(cursor);
  vec_push(cursor->arena, &statement->blocks, block);
}

static void end_compound(Cursor *cursor, const char *word) {
  if (cursor->has_braces)
    return;
  close_block(cursor, word);
  end_statement(cursor);
}

static void parse_test_and_block(Cursor *cursor, Statement *statement, const char *opener) {
  expect_with_braces(cursor, " ( ");
  statement->head.value = parse_expression(cursor);
  expect(cursor, cursor->has_braces ? " ) " : opener);
  parse_block(cursor, statement);
}

static void enter(Cursor *cursor) {
  if (++cursor->nesting > PLUSCAL_MAX_NESTING)
    reader_refuse(cursor->reader, peek(cursor, 0)->span, "the nesting", PLUSCAL_MAX_NESTING,
                  "levels");
}

// Reads a statement of the same kind as the one block that is left of `outer`.
static void parse_inner(Cursor *cursor, Statement *outer, void (*rule)(Cursor *, Statement *)) {
  Statement *inner = NEW(cursor->arena, Statement);
  inner->kind = outer->kind;
  enter(cursor);
  rule(cursor, inner);
  cursor->nesting--;
  StatementList block = {0};
  vec_push(cursor->arena, &block, inner);
  vec_push(cursor->arena, &outer->blocks, block);
}

static void parse_if(Cursor *cursor, Statement *statement) {
  parse_test_and_block(cursor, statement, " then ");
  if (accept_any(cursor, " else "))
    parse_block(cursor, statement);
  else if (!cursor->has_braces && accept_any(cursor, " elsif "))
    parse_inner(cursor, statement, parse_if);
  else
    vec_push(cursor->arena, &statement->blocks, (StatementList){0});
}

// Each further declaration is a `with` inside the one before.
static void parse_with(Cursor *cursor, Statement *statement) {
  statement->head = parse_declaration(cursor);
  if (!(cursor->has_braces && is_at(cursor, " ) ")) && !accept_any(cursor, " , "))
    end_statement(cursor);
  if (accept_any(cursor, cursor->has_braces ? " ) " : " do "))
    parse_block(cursor, statement);
  else
    parse_inner(cursor, statement, parse_with);
}

static void parse_arguments(Cursor *cursor, Statement *statement) {
  statement->head.name = parse_name(cursor);
  expect(cursor, " ( ");
  while (!accept_any(cursor, " ) ")) {
    if (statement->arguments.count)
      expect(cursor, " , ");
    vec_push(cursor->arena, &statement->arguments, parse_expression(cursor));
  }
}

// A call and the `return` or `goto` right after it are one statement.
static void parse_call(Cursor *cursor, Statement *statement) {
  parse_arguments(cursor, statement);
  if (!string_list_has(&cursor->unit->called, statement->head.name))
    vec_push(cursor->arena, &cursor->unit->called, statement->head.name);
  if (!word_is_among(peek(cursor, 1), " return goto ") || !accept_any(cursor, " ; "))
    return;
  statement->kind = is_at(cursor, " goto ") ? STATEMENT_CALL_GOTO : STATEMENT_CALL_RETURN;
  cursor->next++;
  if (statement->kind == STATEMENT_CALL_GOTO)
    statement->target = parse_name(cursor);
}

static void parse_assignment(Cursor *cursor, Statement *statement) {
  do {
    Update update = {.variable = parse_name(cursor)};
    update.subscripts = parse_words(cursor);
    expect(cursor, " := \u2254 ");
    update.value = parse_expression(cursor);
    vec_push(cursor->arena, &statement->updates, update);
  } while (accept_any(cursor, " || \u2016 "));
}

static StatementKind parse_keyword(Cursor *cursor) {
  static const char *const KEYWORDS[] = {[STATEMENT_IF] = " if ",
                                         [STATEMENT_WHILE] = " while ",
                                         [STATEMENT_EITHER] = " either ",
                                         [STATEMENT_WITH] = " with ",
                                         [STATEMENT_AWAIT] = " await when ",
                                         [STATEMENT_PRINT] = " print ",
                                         [STATEMENT_ASSERT] = " assert ",
                                         [STATEMENT_SKIP] = " skip ",
                                         [STATEMENT_GOTO] = " goto ",
                                         [STATEMENT_RETURN] = " return ",
                                         [STATEMENT_CALL] = " call "};
  for (size_t kind = STATEMENT_IF; kind < COUNT_OF(KEYWORDS); kind++)
    if (accept_any(cursor, KEYWORDS[kind]))
      return (StatementKind)kind;
  return word_is(peek(cursor, 1), "(") ? STATEMENT_MACRO : STATEMENT_ASSIGN;
}

static Statement *parse_statement(Cursor *cursor) {
  Statement *statement = NEW(cursor->arena, Statement);
  statement->span = peek(cursor, 0)->span;
  switch (statement->kind = parse_keyword(cursor)) {
  case STATEMENT_IF:
    parse_if(cursor, statement);
    end_compound(cursor, " if ");
    return statement;
  case STATEMENT_WHILE:
    parse_test_and_block(cursor, statement, " do ");
    end_compound(cursor, " while ");
    return statement;
  case STATEMENT_EITHER:
    do
      parse_block(cursor, statement);
    while (accept_any(cursor, " or "));
    end_compound(cursor, " either ");
    return statement;
  case STATEMENT_WITH:
    expect_with_braces(cursor, " ( ");
    parse_with(cursor, statement);
    end_compound(cursor, " with ");
    return statement;
  case STATEMENT_AWAIT:
  case STATEMENT_PRINT:
  case STATEMENT_ASSERT: statement->head.value = parse_expression(cursor); break;
  case STATEMENT_GOTO: statement->target = parse_name(cursor); break;
  case STATEMENT_CALL: parse_call(cursor, statement); break;
  case STATEMENT_MACRO: parse_arguments(cursor, statement); break;
  case STATEMENT_ASSIGN: parse_assignment(cursor, statement); break;
  default: break;
  }
  end_statement(cursor);
  return statement;
}

// Label ::= Name ":" ["+" | "-"]. NULL if there is none.
static const char *parse_label(Cursor *cursor) {
  if (!word_is(peek(cursor, 1), ":") || peek(cursor, 0)->kind != WORD_NAME)
    return NULL;
  const char *label = parse_name(cursor);
  expect(cursor, " : ");
  vec_push(cursor->arena, &cursor->algorithm->labels, label);
  if (accept_any(cursor, " + "))
    vec_push(cursor->arena, &cursor->unit->plus_labels, label);
  else if (accept_any(cursor, " - "))
    vec_push(cursor->arena, &cursor->unit->minus_labels, label);
  return label;
}

// Braces only group: their statements join the list around them.
static void parse_labelled(Cursor *cursor, StatementList *into) {
  enter(cursor);
  const char *label = parse_label(cursor);
  size_t first = into->count;
  if (cursor->has_braces && accept_any(cursor, " { ")) {
    do
      parse_labelled(cursor, into);
    while (!accept_any(cursor, " } "));
    end_statement(cursor);
  } else {
    Statement *statement = parse_statement(cursor);
    vec_push(cursor->arena, into, statement);
  }
  if (label)
    into->items[first]->label = label;
  cursor->nesting--;
}

static StatementList parse_statements(Cursor *cursor) {
  StatementList statements = {0};
  while (!is_at(cursor, cursor->has_braces ? " } " : " end else elsif or "))
    parse_labelled(cursor, &statements);
  return statements;
}

static void parse_body(Cursor *cursor, Unit *unit, const char *word) {
  // The translator files the calls and marked labels of an algorithm's body under its last
  // procedure.
  UnitList *procedures = &cursor->algorithm->procedures;
  cursor->unit = !*unit->declared && procedures->count ? &vec_last(procedures) : unit;
  expect(cursor, cursor->has_braces ? " { " : " begin ");
  unit->body = parse_statements(cursor);
  close_block(cursor, word);
  cursor->unit = NULL;
  accept_any(cursor, " ; ");
}

// A macro or a procedure, after its keyword.
static Unit parse_routine(Cursor *cursor, const char *word) {
  Unit unit = {.declared = parse_name(cursor)};
  unit.head.name = unit.declared;
  expect(cursor, " ( ");
  while (!accept_any(cursor, " ) ")) {
    if (unit.parameters.count)
      expect(cursor, " , ");
    vec_push(cursor->arena, &unit.parameters, parse_declaration(cursor));
  }
  unit.variables = parse_variables(cursor);
  parse_body(cursor, &unit, word);
  return unit;
}

static Unit parse_process(Cursor *cursor) {
  Unit unit = {0};
  if (accept_any(cursor, " fair "))
    unit.fairness = accept_any(cursor, " + ") ? FAIRNESS_STRONG : FAIRNESS_WEAK;
  expect(cursor, " process ");
  expect_with_braces(cursor, " ( ");
  unit.head = parse_declaration(cursor);
  unit.declared = unit.head.name;
  expect_with_braces(cursor, " ) ");
  unit.variables = parse_variables(cursor);
  parse_body(cursor, &unit, " process ");
  return unit;
}

static void parse_processes(Cursor *cursor, Algorithm *algorithm) {
  while (is_at(cursor, " fair process "))
    vec_push(cursor->arena, &algorithm->processes, parse_process(cursor));
  algorithm->is_sequential = !algorithm->processes.count;
  if (algorithm->is_sequential) {
    Unit body = {.head.name = "", .declared = ""};
    parse_body(cursor, &body, " algorithm ");
    vec_push(cursor->arena, &algorithm->processes, body);
  }
  if (cursor->has_braces || !algorithm->is_sequential)
    close_block(cursor, " algorithm ");
}

Algorithm pluscal_parse(Reader *reader, const Phrase *words) {
  Algorithm algorithm = {0};
  Cursor cursor = {
      .reader = reader, .arena = reader->arena, .words = words, .algorithm = &algorithm};
  algorithm.name = parse_name(&cursor);
  cursor.has_braces = accept_any(&cursor, " { ");
  algorithm.variables = parse_variables(&cursor);
  if (accept_any(&cursor, " define ")) {
    expect_with_braces(&cursor, " { ");
    algorithm.definitions = parse_words(&cursor);
    close_block(&cursor, " define ");
    end_statement(&cursor);
  }
  while (accept_any(&cursor, " macro "))
    vec_push(cursor.arena, &algorithm.macros, parse_routine(&cursor, " macro "));
  while (accept_any(&cursor, " procedure "))
    vec_push(cursor.arena, &algorithm.procedures, parse_routine(&cursor, " procedure "));
  parse_processes(&cursor, &algorithm);
  return algorithm;
}
