// Replaces each call of a macro by its body, with the arguments in place.
#include <string.h>

#include "app/pluscal/algorithm.h"

typedef struct {
  Reader *reader;
  const UnitList *macros;
  StringList names;  // the parameters of the macro being expanded
  PhraseList values; // beside them
  size_t nesting;
} Expansion;

static StatementList expand(Expansion *expansion, const StatementList *statements);

static Phrase substituted(const Expansion *expansion, const Phrase *phrase) {
  if (!expansion->names.count)
    return *phrase;
  return phrase_substitute(expansion->reader, phrase, &expansion->names, &expansion->values);
}

// For a parameter on the left of :=, the argument gives the variable and its first subscripts.
static Update expand_update(const Expansion *expansion, Update update) {
  update.subscripts = substituted(expansion, &update.subscripts);
  update.value = substituted(expansion, &update.value);
  for (size_t i = 0; i < expansion->names.count; i++) {
    const Phrase *argument = &expansion->values.items[i];
    if (strcmp(expansion->names.items[i], update.variable) != 0)
      continue;
    Phrase first = {argument->items + 1, argument->count - 1, 0};
    update.variable = argument->items[0]->text;
    if (first.count)
      update.subscripts = phrase_join(expansion->reader, &first, &update.subscripts);
    break;
  }
  return update;
}

static Statement *expand_parts(Expansion *expansion, const Statement *original) {
  Arena *arena = expansion->reader->arena;
  pluscal_count(expansion->reader, original->span);
  Statement *copy = NEW(arena, Statement);
  *copy = (Statement){original->kind, original->span, original->label, original->target,
                      .head = original->head};
  copy->head.value = substituted(expansion, &original->head.value);
  for (size_t i = 0; i < original->arguments.count; i++)
    vec_push(arena, &copy->arguments, substituted(expansion, &original->arguments.items[i]));
  for (size_t i = 0; i < original->updates.count; i++)
    vec_push(arena, &copy->updates, expand_update(expansion, original->updates.items[i]));
  for (size_t i = 0; i < original->blocks.count; i++)
    vec_push(arena, &copy->blocks, expand(expansion, &original->blocks.items[i]));
  return copy;
}

static StatementList expand_call(const Expansion *outer, const Statement *call) {
  const Unit *macro = NULL;
  for (size_t i = 0; i < outer->macros->count; i++)
    if (strcmp(outer->macros->items[i].declared, call->head.name) == 0)
      macro = &outer->macros->items[i];
  if (!macro || macro->parameters.count != call->arguments.count)
    reader_fail(outer->reader, call->span, "expected a macro with so many parameters ");
  Expansion inner = {outer->reader, outer->macros, .values = call->arguments,
                     .nesting = outer->nesting};
  for (size_t i = 0; i < macro->parameters.count; i++)
    vec_push(outer->reader->arena, &inner.names, macro->parameters.items[i].name);
  StatementList body = expand(&inner, &macro->body);
  if (body.count)
    body.items[0]->label = call->label;
  return body;
}

static StatementList expand(Expansion *expansion, const StatementList *statements) {
  StatementList expanded = {0};
  if (statements->count && expansion->nesting >= PLUSCAL_MAX_NESTING)
    reader_refuse(expansion->reader, statements->items[0]->span, "the nesting", PLUSCAL_MAX_NESTING,
                  "levels");
  expansion->nesting++;
  for (size_t i = 0; i < statements->count; i++) {
    Statement *statement = expand_parts(expansion, statements->items[i]);
    StatementList body = statement->kind == STATEMENT_MACRO ? expand_call(expansion, statement)
                                                            : (StatementList){&statement, 1, 0};
    vec_append(expansion->reader->arena, &expanded, &body);
  }
  expansion->nesting--;
  return expanded;
}

// A macro may use those before it.
void pluscal_expand_macros(Reader *reader, Algorithm *algorithm) {
  UnitList known = {algorithm->macros.items, 0, 0};
  Expansion expansion = {.reader = reader, .macros = &known};
  for (; known.count < algorithm->macros.count; known.count++)
    known.items[known.count].body = expand(&expansion, &known.items[known.count].body);
  for (size_t i = 0; i < algorithm->procedures.count; i++)
    algorithm->procedures.items[i].body = expand(&expansion, &algorithm->procedures.items[i].body);
  for (size_t i = 0; i < algorithm->processes.count; i++)
    algorithm->processes.items[i].body = expand(&expansion, &algorithm->processes.items[i].body);
}
