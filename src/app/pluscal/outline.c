// Writes an algorithm as the translator's nest of records. Every space counts for the checksum.
#include <string.h>

#include "app/pluscal/algorithm.h"

typedef struct {
  Reader *reader;
  Text text;
  OutlineStyle style;
  size_t margin;
  const Unit *unit;
} Outline;

// Writes the item at `index` of some list.
typedef void ItemWriter(Outline *outline, const void *items, size_t index);

static void put(Outline *outline, const char *text) {
  text_add(&outline->text, text);
}

static void break_after(Outline *outline, const char *text) {
  reader_step(outline->reader, (Span){0});
  text_printf(&outline->text, "%s\n", text);
  text_add_spaces(&outline->text, outline->margin);
}

static void put_name(Outline *outline, const char *field, const char *name) {
  text_printf(&outline->text, "%s\"%s\"", field, name);
}

static void put_relation(Outline *outline, const char *field, const Declaration *declaration) {
  put_name(outline, field, declaration->is_member ? "\\\\in" : "=");
}

static void put_word(Outline *outline, const Word *word) {
  Text *text = &outline->text;
  bool is_and = word_is(word, "/\\"), is_bullet = is_and || word_is(word, "\\/");
  put(outline, word->kind == WORD_STRING ? "\"\\\"\", \"" : "\"");
  if (is_bullet && outline->style.has_columns)
    text_printf(text, "(col%ld) ", word->column);
  put(outline, word->kind != WORD_STRING && word->text[0] == '\\' ? "\\" : "");
  put(outline, is_and ? "/\\\\" : word->text);
  put(outline, word->kind == WORD_STRING ? "\", \"\\\"\"" : "\"");
}

static void put_phrase(Outline *outline, const char *field, const Phrase *phrase) {
  text_printf(&outline->text, "%s<< ", field);
  for (size_t i = 0; i < phrase->count; i++) {
    for (size_t line = 0; line < phrase->items[i]->line_breaks; line++)
      put(outline, "\n");
    put(outline, i ? ", " : "");
    put_word(outline, phrase->items[i]);
  }
  put(outline, " >>");
}

// Both of these indent the lines after the first by their own length.
static size_t open_indented(Outline *outline, const char *field, const char *bracket) {
  text_printf(&outline->text, "%s%s", field, bracket);
  size_t margin = outline->margin;
  outline->margin += strlen(field) + strlen(bracket);
  return margin;
}

static void put_list(Outline *outline, const char *field, ItemWriter *writer, const void *items,
                     size_t count) {
  size_t margin = open_indented(outline, field, "<<");
  for (size_t i = 0; i < count; i++) {
    if (i)
      break_after(outline, ", ");
    writer(outline, items, i);
  }
  put(outline, ">>");
  outline->margin = margin;
}

static void put_names(Outline *outline, const char *field, const StringList *names) {
  text_printf(&outline->text, "%s<<", field);
  for (size_t i = 0; i < names->count; i++)
    put_name(outline, i ? ", " : "", names->items[i]);
  put(outline, ">>");
}

static void write_declaration(Outline *outline, const void *items, size_t index) {
  const Declaration *declaration = (const Declaration *)items + index;
  put_name(outline, "[var |-> ", declaration->name);
  put_relation(outline, ", eqOrIn |-> ", declaration);
  put_phrase(outline, ", val |-> ", &declaration->value);
  put(outline, "]");
}

static void put_declarations(Outline *outline, const char *field, const DeclarationList *list) {
  put_list(outline, field, write_declaration, list->items, list->count);
  break_after(outline, ",");
}

static void write_update(Outline *outline, const void *items, size_t index) {
  const Update *update = (const Update *)items + index;
  put_name(outline, "[lhs |-> [var |-> ", update->variable);
  put_phrase(outline, ", sub |-> ", &update->subscripts);
  break_after(outline, "],");
  put_phrase(outline, " rhs |-> ", &update->value);
  put(outline, "]");
}

static void write_argument(Outline *outline, const void *items, size_t index) {
  put_phrase(outline, "", (const Phrase *)items + index);
}

static void write_statement(Outline *outline, const void *items, size_t index);

static void put_unlabelled(Outline *outline, const char *field, const StatementList *block) {
  StatementList run = statements_from(block, 0, false);
  put_list(outline, field, write_statement, run.items, run.count);
}

static void write_step(Outline *outline, const void *items, size_t index) {
  const StatementList *step = (const StatementList *)items + index;
  put_name(outline, "[label |-> ", step->items[0]->label);
  break_after(outline, ",");
  put_list(outline, " stmts |-> ", write_statement, step->items, step->count);
  put(outline, "]");
}

static void put_labelled(Outline *outline, const char *field, const StatementList *block) {
  VEC(StatementList) steps = {0};
  for (size_t at = statements_from(block, 0, false).count; at < block->count;
       at += vec_last(&steps).count)
    vec_push(outline->reader->arena, &steps, statements_from(block, at, true));
  put_list(outline, field, write_step, steps.items, steps.count);
}

static void write_if(Outline *outline, const Statement *statement) {
  const StatementList *blocks = statement->blocks.items;
  bool is_labelled = statement->holds_label;
  break_after(outline, is_labelled ? "[type      |-> \"labelIf\"," : "[type    |-> \"if\", ");
  put_phrase(outline, is_labelled ? " test      |-> " : " test    |-> ", &statement->head.value);
  break_after(outline, ",");
  put_unlabelled(outline, is_labelled ? " unlabThen |-> " : " then |-> ", &blocks[0]);
  break_after(outline, ",");
  if (!is_labelled) {
    put_unlabelled(outline, " else |-> ", &blocks[1]);
    put(outline, "]");
    return;
  }
  put_labelled(outline, " labThen   |-> ", &blocks[0]);
  break_after(outline, ",");
  put_unlabelled(outline, " unlabElse |-> ", &blocks[1]);
  break_after(outline, ",");
  put_labelled(outline, " labElse   |-> ", &blocks[1]);
  break_after(outline, "]");
}

static void write_clause(Outline *outline, const void *items, size_t index) {
  const StatementList *block = (const StatementList *)items + index;
  put_unlabelled(outline, "[unlabOr |-> ", block);
  break_after(outline, ",");
  put_labelled(outline, " labOr   |-> ", block);
  break_after(outline, "]");
}

static void write_either(Outline *outline, const Statement *statement) {
  if (statement->holds_label) {
    break_after(outline, "[type    |-> \"labelEither\",");
    put_list(outline, " clauses |-> ", write_clause, statement->blocks.items,
             statement->blocks.count);
    break_after(outline, "]");
    return;
  }
  break_after(outline, "[type |-> \"either\", ");
  size_t margin = open_indented(outline, " ors  |-> ", "<< ");
  for (size_t i = 0; i < statement->blocks.count; i++) {
    if (i)
      break_after(outline, ", ");
    put_unlabelled(outline, "", &statement->blocks.items[i]);
  }
  put(outline, " >>]");
  outline->margin = margin;
}

static void write_while(Outline *outline, const Statement *statement) {
  break_after(outline, "[type    |-> \"while\", ");
  put_phrase(outline, " test    |-> ", &statement->head.value);
  break_after(outline, ",");
  put_labelled(outline, " labDo   |-> ", statement->blocks.items);
  break_after(outline, ",");
  put_unlabelled(outline, " unlabDo |-> ", statement->blocks.items);
  put(outline, "]");
}

static void write_with(Outline *outline, const Statement *statement) {
  break_after(outline, "[type   |-> \"with\", ");
  put_name(outline, " var    |-> ", statement->head.name);
  break_after(outline, ",");
  put_relation(outline, " eqOrIn |-> ", &statement->head);
  break_after(outline, ",");
  put_phrase(outline, " exp    |-> ", &statement->head.value);
  break_after(outline, ",");
  put_unlabelled(outline, " do     |-> ", statement->blocks.items);
  put(outline, "]");
}

static void write_test(Outline *outline, const Statement *statement, const char *type) {
  put_name(outline, "[type |-> ", type);
  break_after(outline, ", ");
  put_phrase(outline, " exp |-> ", &statement->head.value);
  put(outline, "]");
}

static void write_call(Outline *outline, const Statement *statement) {
  bool is_plain = statement->kind == STATEMENT_CALL, jumps = statement->kind == STATEMENT_CALL_GOTO;
  put_name(outline, "[type     |-> ", is_plain ? "call" : jumps ? "callGoto" : "callReturn");
  break_after(outline, ",");
  put_name(outline,
           is_plain ? " returnTo |-> "
           : jumps  ? " after    |-> "
                    : " from     |-> ",
           is_plain ? ""
           : jumps  ? statement->target
                    : outline->unit->declared);
  break_after(outline, ",");
  put_name(outline, " to       |-> ", statement->head.name);
  break_after(outline, ",");
  put_list(outline, is_plain ? " args     |-> " : "args     |-> ", write_argument,
           statement->arguments.items, statement->arguments.count);
  if (is_plain) {
    put(outline, "]");
    return;
  }
  outline->margin += strlen("args     |-> ");
  break_after(outline, "]");
  outline->margin -= strlen("args     |-> ");
}

static void write_statement(Outline *outline, const void *items, size_t index) {
  const Statement *statement = ((Statement *const *)items)[index];
  switch (statement->kind) {
  case STATEMENT_ASSIGN:
    break_after(outline, "[type |-> \"assignment\",");
    put_list(outline, " ass  |-> ", write_update, statement->updates.items,
             statement->updates.count);
    put(outline, "]");
    break;
  case STATEMENT_IF: write_if(outline, statement); break;
  case STATEMENT_WHILE: write_while(outline, statement); break;
  case STATEMENT_EITHER: write_either(outline, statement); break;
  case STATEMENT_WITH: write_with(outline, statement); break;
  case STATEMENT_AWAIT: write_test(outline, statement, "when"); break;
  case STATEMENT_PRINT: write_test(outline, statement, "print"); break;
  case STATEMENT_ASSERT: write_test(outline, statement, "assert"); break;
  case STATEMENT_SKIP: put(outline, "[type |-> \"skip\"]"); break;
  case STATEMENT_GOTO:
    put_name(outline, "[type |-> \"goto\",  to |-> ", statement->target);
    put(outline, "]");
    break;
  case STATEMENT_RETURN:
    put_name(outline, "[type |-> \"return\", from |-> ", outline->unit->declared);
    put(outline, "]");
    break;
  default: write_call(outline, statement);
  }
}

static void put_label_lists(Outline *outline, const char *first_field, const Unit *unit) {
  put_names(outline, first_field, &unit->minus_labels);
  put_names(outline, ", plusLabels |->", &unit->plus_labels);
  put_names(outline, ", proceduresCalled |->", &unit->called);
  break_after(outline, ",");
}

static void write_procedure(Outline *outline, const void *items, size_t index) {
  const Unit *unit = outline->unit = (const Unit *)items + index;
  put_name(outline, "[name   |-> ", unit->head.name);
  break_after(outline, ", ");
  put_label_lists(outline, "minusLabels |-> ", unit);
  put_declarations(outline, " params |-> ", &unit->parameters);
  put_declarations(outline, " decls  |-> ", &unit->variables);
  put_labelled(outline, " body   |-> ", &unit->body);
  put(outline, "]");
}

static void write_process(Outline *outline, const void *items, size_t index) {
  static const char *const FAIRNESS[] = {"unfair", "wf", "sf"};
  const Unit *unit = outline->unit = (const Unit *)items + index;
  put_name(outline, "[name   |-> ", unit->head.name);
  break_after(outline, ",");
  put_name(outline, " fairness |-> ",
           FAIRNESS[unit->fairness ? unit->fairness : outline->style.of_plain_process]);
  put_label_lists(outline, ", minusLabels |-> ", unit);
  put_relation(outline, " eqOrIn |-> ", &unit->head);
  break_after(outline, ",");
  put_phrase(outline, " id     |-> ", &unit->head.value);
  break_after(outline, ",");
  put_declarations(outline, " decls  |-> ", &unit->variables);
  put_labelled(outline, " body   |-> ", &unit->body);
  put(outline, "]");
}

const char *pluscal_outline(Reader *reader, const Algorithm *algorithm, OutlineStyle style) {
  Outline outline = {.reader = reader, .text = {.arena = reader->arena}, .style = style};
  bool is_sequential = algorithm->is_sequential;
  put_name(&outline, is_sequential ? "[type     |-> " : "[type    |-> ",
           is_sequential ? "uniprocess" : "multiprocess");
  break_after(&outline, ", ");
  put_name(&outline, " name  |-> ", algorithm->name);
  break_after(&outline, ", ");
  put_declarations(&outline, is_sequential ? " decls  |-> " : " decls |-> ", &algorithm->variables);
  put_phrase(&outline, is_sequential ? " defs   |-> " : " defs  |-> ", &algorithm->definitions);
  break_after(&outline, ",");
  put_list(&outline, is_sequential ? " prcds  |-> " : " prcds |-> ", write_procedure,
           algorithm->procedures.items, algorithm->procedures.count);
  break_after(&outline, ",");
  outline.unit = algorithm->processes.items;
  if (is_sequential)
    put_labelled(&outline, " body  |-> ", &outline.unit->body);
  else
    put_list(&outline, " procs |-> ", write_process, algorithm->processes.items,
             algorithm->processes.count);
  put(&outline, "]");
  return text_string(&outline.text);
}
