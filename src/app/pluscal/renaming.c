// Settles clashes among labels, procedures, processes and local variables, as the translator does.
#include <string.h>

#include "app/pluscal/algorithm.h"

// In the order in which names give way. The translator may put these numbers into a name.
typedef enum {
  NAME_GLOBAL,
  NAME_LABEL,
  NAME_PROCEDURE,
  NAME_PROCESS,
  NAME_PROCESS_VARIABLE,
  NAME_PROCEDURE_VARIABLE,
  NAME_PARAMETER
} NameKind;

typedef struct {
  NameKind kind;
  const char *written, *unit, *settled;
} Name;

typedef struct {
  Reader *reader;
  VEC(Name) names;
  // Of the unit being renamed.
  const char *unit;
  StringList old_variables;
  PhraseList new_variables;
} Renaming;

static void declare(Renaming *renaming, NameKind kind, const char *name, const char *unit) {
  vec_push(renaming->reader->arena, &renaming->names, (Name){kind, name, unit, name});
}

static void declare_all(Renaming *renaming, NameKind kind, const DeclarationList *list,
                        const char *unit) {
  for (size_t i = 0; i < list->count; i++)
    declare(renaming, kind, list->items[i].name, unit);
}

static void declare_labels(Renaming *renaming, const StatementList *block, const char *unit) {
  for (size_t i = 0; i < block->count; i++) {
    const Statement *statement = block->items[i];
    if (statement->label)
      declare(renaming, NAME_LABEL, statement->label, unit);
    for (size_t b = 0; b < statement->blocks.count; b++)
      declare_labels(renaming, &statement->blocks.items[b], unit);
  }
}

static void declare_units(Renaming *renaming, const UnitList *units, NameKind kind,
                          NameKind of_variables) {
  for (const Unit *unit = units->items; unit && unit < units->items + units->count; unit++) {
    declare(renaming, kind, unit->declared, "");
    declare_all(renaming, of_variables, &unit->variables, unit->declared);
    declare_all(renaming, NAME_PARAMETER, &unit->parameters, unit->declared);
    declare_labels(renaming, &unit->body, unit->declared);
  }
}

static bool clashes(const Renaming *renaming, const Name *name) {
  for (size_t i = 0; i < renaming->names.count; i++) {
    const Name *other = &renaming->names.items[i];
    reader_step(renaming->reader, (Span){0});
    if (other != name && strcmp(other->settled, name->settled) == 0)
      return true;
  }
  return false;
}

// It gains `_`, then the letters of its unit's name, and then digits, until it is unique.
static void settle(const Renaming *renaming, Name *name) {
  for (size_t added = 0; clashes(renaming, name); added++) {
    int next = !added                        ? '_'
               : added <= strlen(name->unit) ? name->unit[added - 1]
                                             : '0' + (int)name->kind;
    name->settled = arena_printf(renaming->reader->arena, "%s%c", name->settled, next);
  }
}

static const char *settled(const Renaming *renaming, NameKind kind, const char *written,
                           const char *unit) {
  for (size_t i = 0; written && i < renaming->names.count; i++) {
    const Name *name = &renaming->names.items[i];
    if (name->kind == kind && strcmp(name->written, written) == 0 && strcmp(name->unit, unit) == 0)
      return name->settled;
  }
  return written;
}

static const char *settled_variable(const Renaming *renaming, const char *written) {
  for (size_t i = 0; i < renaming->old_variables.count; i++)
    if (strcmp(renaming->old_variables.items[i], written) == 0)
      return renaming->new_variables.items[i].items[0]->text;
  return written;
}

static void rename_in(const Renaming *renaming, Phrase *phrase) {
  if (renaming->old_variables.count)
    *phrase = phrase_substitute(renaming->reader, phrase, &renaming->old_variables,
                                &renaming->new_variables);
}

static void rename_declarations(const Renaming *renaming, DeclarationList *list) {
  for (size_t i = 0; i < list->count; i++) {
    list->items[i].name = settled_variable(renaming, list->items[i].name);
    rename_in(renaming, &list->items[i].value);
  }
}

static void rename_block(const Renaming *renaming, const StatementList *block) {
  for (size_t s = 0; s < block->count; s++) {
    Statement *statement = block->items[s];
    reader_step(renaming->reader, statement->span);
    statement->label = settled(renaming, NAME_LABEL, statement->label, renaming->unit);
    if (statement->kind == STATEMENT_GOTO)
      statement->target = settled(renaming, NAME_LABEL, statement->target, renaming->unit);
    if (statement->kind >= STATEMENT_CALL)
      statement->head.name =
          settled(renaming, NAME_PROCEDURE, statement->head.name, renaming->unit);
    rename_in(renaming, &statement->head.value);
    for (size_t i = 0; i < statement->arguments.count; i++)
      rename_in(renaming, &statement->arguments.items[i]);
    for (size_t i = 0; i < statement->updates.count; i++) {
      Update *update = &statement->updates.items[i];
      update->variable = settled_variable(renaming, update->variable);
      rename_in(renaming, &update->subscripts);
      rename_in(renaming, &update->value);
    }
    for (size_t i = 0; i < statement->blocks.count; i++)
      rename_block(renaming, &statement->blocks.items[i]);
  }
}

static void rename_labels(const Renaming *renaming, StringList *labels) {
  for (size_t i = 0; i < labels->count; i++)
    labels->items[i] = settled(renaming, NAME_LABEL, labels->items[i], renaming->unit);
}

static void rename_unit(Renaming *renaming, Unit *unit, NameKind kind) {
  Arena *arena = renaming->reader->arena;
  renaming->unit = unit->declared;
  renaming->old_variables.count = renaming->new_variables.count = 0;
  for (size_t i = 0; i < renaming->names.count; i++) {
    const Name *name = &renaming->names.items[i];
    if (name->kind < NAME_PROCESS_VARIABLE || name->settled == name->written ||
        strcmp(name->unit, unit->declared) != 0)
      continue;
    vec_push(arena, &renaming->old_variables, name->written);
    vec_push(arena, &renaming->new_variables, phrase_of_name(renaming->reader, name->settled));
  }
  rename_declarations(renaming, &unit->variables);
  rename_declarations(renaming, &unit->parameters);
  rename_block(renaming, &unit->body);
  rename_labels(renaming, &unit->plus_labels);
  rename_labels(renaming, &unit->minus_labels);
  unit->head.name = settled(renaming, kind, unit->declared, "");
}

static const Unit *procedure_named(const UnitList *procedures, const char *name) {
  for (size_t i = 0; i < procedures->count; i++)
    if (strcmp(procedures->items[i].head.name, name) == 0)
      return &procedures->items[i];
  return NULL;
}

// Appends what the listed procedures call, and so on.
static void close_calls(Reader *reader, const UnitList *procedures, StringList *called) {
  for (size_t i = 0; i < called->count; i++) {
    const Unit *callee = procedure_named(procedures, called->items[i]);
    for (size_t j = 0; callee && j < callee->called.count; j++) {
      reader_step(reader, (Span){0});
      if (!string_list_has(called, callee->called.items[j]))
        vec_push(reader->arena, called, callee->called.items[j]);
    }
  }
}

// A procedure lists what it reaches in the order of declaration; a process appends it.
static void close_all_calls(Reader *reader, const Algorithm *algorithm) {
  const UnitList *procedures = &algorithm->procedures;
  for (size_t p = 0; p < procedures->count; p++) {
    StringList *called = &procedures->items[p].called, ordered = {0};
    close_calls(reader, procedures, called);
    for (size_t i = 0; i < procedures->count; i++)
      if (string_list_has(called, procedures->items[i].head.name))
        vec_push(reader->arena, &ordered, procedures->items[i].head.name);
    *called = ordered;
  }
  for (size_t p = 0; p < algorithm->processes.count; p++)
    close_calls(reader, procedures, &algorithm->processes.items[p].called);
}

void pluscal_settle_names(Reader *reader, Algorithm *algorithm) {
  Renaming renaming = {.reader = reader};
  if (algorithm->procedures.count)
    declare(&renaming, NAME_GLOBAL, "stack", "");
  declare_all(&renaming, NAME_GLOBAL, &algorithm->variables, "");
  declare_units(&renaming, &algorithm->procedures, NAME_PROCEDURE, NAME_PROCEDURE_VARIABLE);
  declare_units(&renaming, &algorithm->processes, NAME_PROCESS, NAME_PROCESS_VARIABLE);
  for (NameKind kind = NAME_LABEL; kind <= NAME_PARAMETER; kind++)
    for (size_t i = 0; i < renaming.names.count; i++)
      if (renaming.names.items[i].kind == kind)
        settle(&renaming, &renaming.names.items[i]);
  for (size_t i = 0; i < algorithm->procedures.count; i++)
    rename_unit(&renaming, &algorithm->procedures.items[i], NAME_PROCEDURE);
  for (size_t i = 0; i < algorithm->processes.count; i++)
    rename_unit(&renaming, &algorithm->processes.items[i], NAME_PROCESS);
  if (!algorithm->is_sequential)
    close_all_calls(reader, algorithm);
}
