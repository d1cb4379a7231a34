// Adds the labels that PlusCal's rules ask for: at the start, on a loop, after a jump or a branch
// that holds a label, and where a step would assign to one variable twice.
#include <string.h>

#include "app/pluscal/algorithm.h"

typedef struct {
  Reader *reader;
  const Algorithm *algorithm;
  const Unit *unit;
  const char *root;
  size_t added;
} Labelling;

static bool label_block(Labelling *labelling, const StatementList *block, bool is_first,
                        StringList *assigned);

static void require_label(Labelling *labelling, Statement *statement) {
  while (!statement->label) {
    const char *label =
        arena_printf(labelling->reader->arena, "%s%zu", labelling->root, ++labelling->added);
    if (!string_list_has(&labelling->algorithm->labels, label))
      statement->label = label;
  }
}

// Returns whether the two had a name in common.
static bool add_all(const Labelling *labelling, StringList *names, const StringList *more) {
  StringList before = *names;
  bool overlaps = false;
  for (size_t i = 0; i < more->count; i++) {
    reader_step(labelling->reader, (Span){0});
    overlaps |= string_list_has(&before, more->items[i]);
    if (!string_list_has(names, more->items[i]))
      vec_push(labelling->reader->arena, names, more->items[i]);
  }
  return overlaps;
}

static bool is_jump(const Statement *statement) {
  return statement->kind >= STATEMENT_GOTO;
}

// A return, or a call of the procedure itself, restores or sets the variables of procedures.
static StringList assigned_by(const Labelling *labelling, const Statement *statement) {
  Arena *arena = labelling->reader->arena;
  StringList names = {0};
  for (size_t i = 0; i < statement->updates.count; i++)
    vec_push(arena, &names, statement->updates.items[i].variable);
  if (!is_jump(statement) || statement->kind == STATEMENT_GOTO)
    return names;
  vec_push(arena, &names, "stack");
  bool sets_all = statement->kind == STATEMENT_RETURN || statement->kind == STATEMENT_CALL_RETURN ||
                  strcmp(statement->head.name, labelling->unit->declared) == 0;
  for (size_t p = 0; sets_all && p < labelling->algorithm->procedures.count; p++) {
    const Unit *procedure = &labelling->algorithm->procedures.items[p];
    for (size_t i = 0; i < procedure->parameters.count; i++)
      vec_push(arena, &names, procedure->parameters.items[i].name);
    for (size_t i = 0; i < procedure->variables.count; i++)
      vec_push(arena, &names, procedure->variables.items[i].name);
  }
  return names;
}

static bool label_branches(Labelling *labelling, const Statement *statement, StringList *assigned) {
  StringList all = {0};
  bool ends_step = false;
  for (size_t i = 0; i < statement->blocks.count; i++) {
    StringList own = {0};
    add_all(labelling, &own, assigned);
    ends_step |= label_block(labelling, &statement->blocks.items[i], false, &own);
    add_all(labelling, &all, &own);
  }
  *assigned = all;
  return ends_step;
}

// The translator compares what a `with` assigns with what was assigned before its block began.
static bool label_with(Labelling *labelling, Statement *statement, const StringList *at_start,
                       StringList *assigned) {
  StringList earlier = {0};
  add_all(labelling, &earlier, at_start);
  *assigned = (StringList){0};
  bool ends_step = label_block(labelling, statement->blocks.items, false, assigned);
  if (add_all(labelling, &earlier, assigned)) {
    require_label(labelling, statement);
    *assigned = (StringList){0};
  }
  return ends_step;
}

// Returns whether the statement after it needs a label.
static bool label_statement(Labelling *labelling, Statement *statement, const StringList *at_start,
                            StringList *assigned) {
  if (statement->kind == STATEMENT_IF || statement->kind == STATEMENT_EITHER)
    return label_branches(labelling, statement, assigned);
  if (statement->kind == STATEMENT_WITH)
    return label_with(labelling, statement, at_start, assigned);
  if (statement->kind == STATEMENT_WHILE) {
    require_label(labelling, statement);
    label_block(labelling, statement->blocks.items, false, &(StringList){0});
    *assigned = (StringList){0};
    return false;
  }
  StringList own = assigned_by(labelling, statement);
  if (add_all(labelling, assigned, &own)) {
    require_label(labelling, statement);
    *assigned = own;
  }
  return is_jump(statement);
}

// `assigned` holds the variables that the step under way has set. Returns whether what follows the
// block needs a label.
static bool label_block(Labelling *labelling, const StatementList *block, bool is_first,
                        StringList *assigned) {
  StringList at_start = {0};
  add_all(labelling, &at_start, assigned);
  bool needs_label = is_first, has_label = false;
  for (size_t i = 0; i < block->count; i++) {
    Statement *statement = block->items[i];
    if (needs_label)
      require_label(labelling, statement);
    if (statement->label)
      *assigned = (StringList){0};
    needs_label = label_statement(labelling, statement, &at_start, assigned);
    has_label |= statement->label != NULL;
  }
  return has_label || needs_label;
}

static bool note_labels(const StatementList *block) {
  bool has_label = false;
  for (size_t i = 0; i < block->count; i++) {
    Statement *statement = block->items[i];
    for (size_t b = 0; b < statement->blocks.count; b++)
      statement->holds_label |= note_labels(&statement->blocks.items[b]);
    has_label |= statement->label || statement->holds_label;
  }
  return has_label;
}

static void label_units(Labelling *labelling, const UnitList *units) {
  for (size_t i = 0; i < units->count; i++) {
    labelling->unit = &units->items[i];
    label_block(labelling, &units->items[i].body, true, &(StringList){0});
    note_labels(&units->items[i].body);
  }
}

void pluscal_add_labels(Reader *reader, Algorithm *algorithm, const char *label_root) {
  Labelling labelling = {reader, algorithm, .root = label_root};
  label_units(&labelling,
              algorithm->is_sequential ? &algorithm->procedures : &algorithm->processes);
  label_units(&labelling,
              algorithm->is_sequential ? &algorithm->processes : &algorithm->procedures);
}
