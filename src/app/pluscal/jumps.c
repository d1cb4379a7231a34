// The translator takes its checksum after it has begun to replace jumps by assignments to pc and
// stack. It does that in place inside branches, but on a copy of a step's own list of statements.
#include <string.h>

#include "app/pluscal/algorithm.h"

typedef struct {
  Reader *reader;
  Arena *arena;
  const UnitList *procedures;
  const Unit *unit;
} Spelling;

static void spell_steps(const Spelling *spelling, const StatementList *block, const char *next);
static bool spell_last(const Spelling *spelling, StatementList *run, const char *next);

static Phrase phrase_of(const Spelling *spelling, const char *text) {
  Source source = {.path = "", .text = text, .length = strlen(text)};
  Span start = {arena_copy(spelling->arena, &source, sizeof source), 0, 1, 1};
  Phrase words = pluscal_words(spelling->reader, start);
  words.count--;
  return words;
}

static Statement *add_assignment(const Spelling *spelling, StatementList *run) {
  vec_push(spelling->arena, run, NEW(spelling->arena, Statement));
  return vec_last(run);
}

static void add_update(const Spelling *spelling, Statement *assignment, const char *variable,
                       Phrase value) {
  vec_push(spelling->arena, &assignment->updates, (Update){.variable = variable, .value = value});
}

static void add_jump(const Spelling *spelling, StatementList *run, const char *label) {
  add_update(spelling, add_assignment(spelling, run), "pc",
             phrase_of(spelling, arena_printf(spelling->arena, "\"%s\"", label)));
}

static void add_restoring(const Spelling *spelling, Statement *assignment, const char *variable) {
  add_update(spelling, assignment, variable,
             phrase_of(spelling, arena_printf(spelling->arena, "Head(stack).%s", variable)));
}

static void add_return(const Spelling *spelling, StatementList *run) {
  const Unit *unit = spelling->unit;
  add_restoring(spelling, add_assignment(spelling, run), "pc");
  for (size_t i = 0; i < unit->variables.count; i++)
    add_restoring(spelling, add_assignment(spelling, run), unit->variables.items[i].name);
  for (size_t i = 0; i < unit->parameters.count; i++)
    add_restoring(spelling, add_assignment(spelling, run), unit->parameters.items[i].name);
  add_update(spelling, add_assignment(spelling, run), "stack", phrase_of(spelling, "Tail(stack)"));
}

// A NULL `next` takes over the frame of the caller.
static Phrase pushed_stack(const Spelling *spelling, const Unit *callee, const char *next) {
  Text text = {.arena = spelling->arena};
  text_printf(&text, "<< [procedure |-> \"%s\",\npc |-> ", callee->head.name);
  text_add(&text, next ? arena_printf(spelling->arena, "\"%s\"", next) : "Head(stack).pc");
  const DeclarationList *saved[] = {&callee->variables, &callee->parameters};
  for (size_t list = 0; list < COUNT_OF(saved); list++)
    for (size_t i = 0; i < saved[list]->count; i++)
      text_printf(&text, ",\n%s |-> %s", saved[list]->items[i].name, saved[list]->items[i].name);
  text_printf(&text, "] >>\n\\o %s", next ? "stack" : "Tail(stack)");
  return phrase_of(spelling, text_string(&text));
}

static const Unit *callee_of(const Spelling *spelling, const Statement *call) {
  for (size_t i = 0; i < spelling->procedures->count; i++) {
    const Unit *callee = &spelling->procedures->items[i];
    if (strcmp(callee->head.name, call->head.name) == 0 && callee->body.count &&
        callee->parameters.count == call->arguments.count)
      return callee;
  }
  reader_fail(spelling->reader, call->span, "expected a procedure with so many parameters ");
}

static void add_call(const Spelling *spelling, StatementList *run, const Statement *call,
                     const char *next) {
  const Unit *callee = callee_of(spelling, call), *caller = spelling->unit;
  Statement *entry = add_assignment(spelling, run);
  for (size_t i = 0; !next && callee != caller && i < caller->variables.count; i++)
    add_restoring(spelling, entry, caller->variables.items[i].name);
  if (next || callee != caller)
    add_update(spelling, entry, "stack", pushed_stack(spelling, callee, next));
  for (size_t i = 0; i < callee->parameters.count; i++)
    add_update(spelling, entry, callee->parameters.items[i].name, call->arguments.items[i]);
  for (size_t i = 0; i < callee->variables.count; i++)
    add_update(spelling, add_assignment(spelling, run), callee->variables.items[i].name,
               callee->variables.items[i].value);
  add_jump(spelling, run, callee->body.items[0]->label);
}

static StatementList copy_of(const Spelling *spelling, StatementList run) {
  StatementList copy = {0};
  vec_append(spelling->arena, &copy, &run);
  return copy;
}

// Each block then ends in a jump. Returns the statement without the steps that its labels begin.
static Statement *spell_labelled_branches(const Spelling *spelling, Statement *statement,
                                          const char *next) {
  Statement *plain = NEW(spelling->arena, Statement);
  *plain = (Statement){.kind = statement->kind, .head = statement->head};
  for (size_t b = 0; b < statement->blocks.count; b++) {
    StatementList *block = &statement->blocks.items[b];
    StatementList run = copy_of(spelling, statements_from(block, 0, false));
    size_t length = run.count;
    const char *after = length < block->count ? block->items[length]->label : next;
    if (spell_last(spelling, &run, after))
      add_jump(spelling, &run, after);
    spell_steps(spelling, block, next);
    vec_push(spelling->arena, &plain->blocks, run);
    run = length ? copy_of(spelling, run) : (StatementList){0}; // an empty list was not changed
    for (size_t i = length; i < block->count; i++)
      vec_push(spelling->arena, &run, block->items[i]);
    *block = run;
  }
  return plain;
}

// If some block jumps, all are made to.
static bool spell_branches(const Spelling *spelling, Statement *statement, const char *next) {
  bool *falls_through = NEW_ARRAY(spelling->arena, bool, statement->blocks.count), all_do = true;
  for (size_t b = 0; b < statement->blocks.count; b++) {
    falls_through[b] = spell_last(spelling, &statement->blocks.items[b], next);
    all_do &= falls_through[b];
  }
  for (size_t b = 0; !all_do && b < statement->blocks.count; b++)
    if (falls_through[b])
      add_jump(spelling, &statement->blocks.items[b], next);
  return all_do;
}

// Returns whether control still falls out of the end.
static bool spell_last(const Spelling *spelling, StatementList *run, const char *next) {
  Statement *last = run->count ? vec_last(run) : NULL;
  if (!last || last->kind == STATEMENT_WHILE)
    return true;
  if (last->holds_label) {
    vec_last(run) = spell_labelled_branches(spelling, last, next);
    return false;
  }
  if (last->kind < STATEMENT_GOTO)
    return spell_branches(spelling, last, next);
  run->count--;
  if (last->kind == STATEMENT_GOTO)
    add_jump(spelling, run, last->target);
  else if (last->kind == STATEMENT_RETURN)
    add_return(spelling, run);
  else
    add_call(spelling, run, last, last->kind == STATEMENT_CALL ? next : last->target);
  return false;
}

static void spell_loop(const Spelling *spelling, const Statement *loop) {
  const StatementList *body = loop->blocks.items;
  StatementList run = copy_of(spelling, statements_from(body, 0, false));
  spell_last(spelling, &run, run.count < body->count ? body->items[run.count]->label : loop->label);
  spell_steps(spelling, body, loop->label);
}

static void spell_steps(const Spelling *spelling, const StatementList *block, const char *next) {
  for (size_t at = statements_from(block, 0, false).count; at < block->count;) {
    StatementList step = copy_of(spelling, statements_from(block, at, true));
    if (block->items[at]->kind == STATEMENT_WHILE)
      spell_loop(spelling, block->items[at]);
    at += step.count;
    spell_last(spelling, &step, at < block->count ? block->items[at]->label : next);
  }
}

// By variable; those of one variable stay in order.
static void sort_updates(const Spelling *spelling, const StatementList *block) {
  for (size_t s = 0; s < block->count; s++) {
    const Statement *statement = block->items[s];
    Update *updates = statement->updates.items;
    for (size_t i = 1; i < statement->updates.count; i++)
      for (size_t at = i; at > 0 && strcmp(updates[at - 1].variable, updates[at].variable) > 0;
           at--) {
        reader_step(spelling->reader, statement->span);
        Update later = updates[at - 1];
        updates[at - 1] = updates[at];
        updates[at] = later;
      }
    for (size_t b = 0; b < statement->blocks.count; b++)
      sort_updates(spelling, &statement->blocks.items[b]);
  }
}

void pluscal_spell_out_jumps(Reader *reader, Algorithm *algorithm) {
  Spelling spelling = {
      .reader = reader, .arena = reader->arena, .procedures = &algorithm->procedures};
  for (size_t i = 0; i < algorithm->procedures.count; i++) {
    spelling.unit = &algorithm->procedures.items[i];
    spell_steps(&spelling, &spelling.unit->body, "Error");
    sort_updates(&spelling, &spelling.unit->body);
  }
  for (size_t i = 0; i < algorithm->processes.count; i++) {
    spelling.unit = &algorithm->processes.items[i];
    spell_steps(&spelling, &spelling.unit->body, "Done");
    sort_updates(&spelling, &spelling.unit->body);
  }
}
