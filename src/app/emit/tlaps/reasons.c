// A step's BY: the facts that it was given, the lemmas that its formulas call for, and its DEF.
#include "app/emit/tla/module_text.h"
#include "app/emit/tlaps/counting.h"
#include "kernel/model/inspect.h"

typedef struct {
  const Script *script;
  Reasons cited;
  bool is_aided;
  DefinitionList constructors;
  ExprList nodes; // all the others
} Unfolding;

// NULL unless it names a constant family.
static const FamilyLemmas *family_named(const Script *script, const Expr *expr) {
  for (size_t i = 0; expr->kind == EXPR_CONSTANT && i < script->families.count; i++)
    if (script->families.items[i].constant == expr->constant)
      return &script->families.items[i];
  return NULL;
}

static bool cite_witness(void *context, const Expr *expr) {
  Unfolding *unfolding = context;
  const Script *script = unfolding->script;
  const FamilyLemmas *family = family_named(script, expr);
  script_cite(script, &unfolding->cited, family ? family->inhabited : NULL);
  if (counting_has_majorities(script, expr))
    counting_cite_majorities(script, &unfolding->cited, expr, MAJORITIES_ALL);
  return true;
}

void script_cite_witnesses(const Script *script, Reasons *reasons, const Expr *goal) {
  Unfolding unfolding = {.script = script, .cited = *reasons};
  expr_visit(goal, cite_witness, &unfolding);
  *reasons = unfolding.cited;
  while (goal->kind == EXPR_FORALL || goal->kind == EXPR_IMPLIES)
    goal = goal->args[1];
  const Expr *set = goal->kind == EXPR_EXISTS ? goal->args[0]
                    : goal->kind == EXPR_IN   ? goal->args[1]
                                              : NULL;
  reasons->is_without_meeting |=
      set && (counting_has_majorities(script, set) || family_named(script, set));
}

static void cite_aids(Unfolding *unfolding, const Expr *expr) {
  const Script *script = unfolding->script;
  Reasons *cited = &unfolding->cited;
  const FamilyLemmas *family = family_named(script, expr);
  if (family && !cited->is_without_meeting)
    script_cite(script, cited, family->meeting);
  if (counting_has_majorities(script, expr)) {
    counting_cite_majorities(script, cited, expr, MAJORITIES_WITHIN);
    if (!cited->is_without_meeting)
      counting_cite_majorities(script, cited, expr, MAJORITIES_MEET);
  }
  if ((expr->kind == EXPR_IN || expr->kind == EXPR_NOT_IN) && expr->args[0]->kind != EXPR_BOUND &&
      counting_has_majorities(script, expr->args[1]))
    counting_cite_majorities(script, cited, expr->args[1], MAJORITIES_GROW);
  if (cited->is_without_sizes)
    return;
  counting_cite_comparison(script, cited, expr);
  if (!cited->sees_functions && constructors_has_filter(&script->constructors, expr))
    counting_cite_members(script, cited, expr->definition);
}

static void unfold(Unfolding *unfolding, const Expr *expr);

static bool unfold_part(void *context, const Expr *expr) {
  Unfolding *unfolding = context;
  const Script *script = unfolding->script;
  if (unfolding->is_aided)
    cite_aids(unfolding, expr);
  bool is_constructor = constructors_has(&script->constructors, expr);
  if (is_constructor) {
    vec_push(script->arena, &unfolding->constructors, expr->definition);
    if (constructors_has_filter(&script->constructors, expr))
      unfold(unfolding, expr->definition->body);
  }
  if (is_constructor || counting_has_majorities(script, expr) ||
      flat_is_choice(script->flattener, expr)) {
    for (size_t i = 0; i < expr->count; i++)
      unfold(unfolding, expr->args[i]);
    return false;
  }
  vec_push(script->arena, &unfolding->nodes, expr);
  for (size_t i = 0; expr->kind == EXPR_CALL && i < unfolding->cited.folded.count; i++)
    if (unfolding->cited.folded.items[i] == expr->definition)
      return false;
  if (expr->kind == EXPR_CALL && !expr->definition->is_recursive)
    script_open(script, &unfolding->cited, expr->definition);
  return true;
}

static void unfold(Unfolding *unfolding, const Expr *expr) {
  expr_visit(expr, unfold_part, unfolding);
}

// A record stays folded unless one like it is not, even beside other functions.
static bool must_open(const Unfolding *unfolding, const Definition *folded) {
  const Script *script = unfolding->script;
  bool is_record = folded->body->kind == EXPR_RECORD || folded->body->kind == EXPR_TUPLE;
  bool must = !unfolding->is_aided || (unfolding->cited.sees_functions && !is_record);
  for (size_t i = 0; !must && i < unfolding->nodes.count; i++)
    must = constructors_is_opened_by(&script->constructors, folded, unfolding->nodes.items[i]);
  return must;
}

static size_t column_of(const Text *text) {
  size_t column = 0;
  while (column < text->length && text->bytes[text->length - 1 - column] != '\n')
    column++;
  return column;
}

static void add_words(Text *out, const char *keyword, const StringList *words, size_t indent) {
  for (size_t i = 0; i < words->count; i++) {
    const char *word = arena_printf(out->arena, "%s%s%s", i ? "" : keyword, words->items[i],
                                    i + 1 < words->count ? "," : "");
    bool wraps = column_of(out) + 1 + strlen(word) > MODULE_WIDTH;
    text_add(out, wraps ? "\n" : " ");
    text_add_spaces(out, wraps ? indent + 3 : 0);
    text_add(out, word);
  }
}

static void add_reasons(Script *script, const char *keyword, size_t indent, bool is_aided,
                        const Reasons *reasons) {
  Unfolding unfolding = {script, *reasons, .is_aided = is_aided};
  StringList *facts = &unfolding.cited.facts;
  facts->capacity = unfolding.cited.opened.capacity = 0;
  unfolding.cited.sees_functions |= !is_aided;
  for (size_t i = 0; i < reasons->unfolded.count; i++)
    unfold(&unfolding, reasons->unfolded.items[i]);
  for (size_t i = 0; i < unfolding.constructors.count; i++)
    if (must_open(&unfolding, unfolding.constructors.items[i]))
      script_open(script, &unfolding.cited, unfolding.constructors.items[i]);
  text_add(&script->text, "\n");
  text_add_spaces(&script->text, indent);
  text_add(&script->text, facts->count || unfolding.cited.opened.count ? keyword : "OBVIOUS");
  add_words(&script->text, "", facts, indent);
  add_words(&script->text, "DEF ", &unfolding.cited.opened, indent);
  text_add(&script->text, "\n");
}

void script_by(Script *script, size_t level, const Reasons *reasons) {
  add_reasons(script, "BY", 2 * (level ? level : 1), true, reasons);
}

void script_by_definitions(Script *script, size_t level, const Reasons *reasons) {
  add_reasons(script, "BY", 2 * (level ? level : 1), false, reasons);
}

typedef struct {
  Arena *arena;
  DefinitionList calls;
} Calls;

static bool note_action(void *context, const Expr *expr) {
  Calls *calls = context;
  if (expr->kind == EXPR_CALL && !expr->definition->is_local &&
      expr_level(expr->definition->body) == LEVEL_ACTION)
    vec_push(calls->arena, &calls->calls, expr->definition);
  return true;
}

static size_t count_calls(const Calls *calls, const Definition *definition) {
  size_t count = 0;
  for (size_t i = 0; i < calls->calls.count; i++)
    count += calls->calls.items[i] == definition;
  return count;
}

void script_by_rearranging(Script *script, size_t level, const Reasons *reasons,
                           const Expr *parts) {
  Arena *arena = script->arena;
  Calls given = {.arena = arena}, wanted = {.arena = arena};
  parts = restate(script->restater, parts);
  expr_visit(expr_junction(arena, EXPR_AND, &reasons->unfolded), note_action, &given);
  expr_visit(parts, note_action, &wanted);
  Reasons all = *reasons;
  all.unfolded.capacity = 0;
  script_unfold(script, &all, parts);
  for (size_t i = 0; i < given.calls.count; i++)
    if (count_calls(&given, given.calls.items[i]) <= count_calls(&wanted, given.calls.items[i]))
      vec_push(arena, &all.folded, given.calls.items[i]);
  script_by_definitions(script, level, &all);
}

void script_use(Script *script, const Reasons *reasons) {
  add_reasons(script, "USE", 0, false, reasons);
}
