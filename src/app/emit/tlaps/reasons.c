// A step's BY: the facts that it was given, the lemmas that its formulas call for, and its DEF.
#include "app/emit/tla/module_text.h"
#include "app/emit/tlaps/script.h"
#include "app/emit/tlaps/threshold.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

typedef struct {
  const Script *script;
  Reasons cited;
  bool is_aided;
  VEC(const Constructor *) constructors;
  bool opens_constructors;
} Unfolding;

static const Majorities *majorities_named(const Script *script, const Expr *expr) {
  for (size_t i = 0; expr->kind == EXPR_CALL && i < script->majorities.count; i++)
    if (script->majorities.items[i].definition == expr->definition)
      return &script->majorities.items[i];
  return NULL;
}

static void use_size_fact(Unfolding *unfolding, SizeFact *fact) {
  if (!unfolding->is_aided)
    return;
  fact->is_used = true;
  script_open_name(unfolding->script, &unfolding->cited, unfolding->script->counting);
  script_open_name(unfolding->script, &unfolding->cited, fact->name);
}

static void cite_aids(Unfolding *unfolding, AidKind kind, const Constant *constant) {
  const Script *script = unfolding->script;
  for (size_t i = 0; unfolding->is_aided && i < script->aids.count; i++)
    if (script->aids.items[i].kind == kind && script->aids.items[i].constant == constant)
      script_cite(script, &unfolding->cited, script->aids.items[i].lemma);
}

static bool cite_witness(void *context, const Expr *expr) {
  Unfolding *unfolding = context;
  const Majorities *majorities = majorities_named(unfolding->script, expr);
  if (majorities)
    use_size_fact(unfolding, majorities->all);
  if (expr->kind == EXPR_CONSTANT)
    cite_aids(unfolding, AID_WITNESS, expr->constant);
  return true;
}

void script_cite_witnesses(const Script *script, Reasons *reasons, const Expr *goal) {
  Unfolding unfolding = {script, *reasons, .is_aided = true};
  expr_visit(goal, cite_witness, &unfolding);
  *reasons = unfolding.cited;
  goal = expr_expose(script->arena, goal);
  while (goal->kind == EXPR_FORALL || goal->kind == EXPR_IMPLIES)
    goal = expr_expose(script->arena, goal->args[1]);
  reasons->is_without_meeting =
      (goal->kind == EXPR_EXISTS && goal->args[0] && majorities_named(script, goal->args[0])) ||
      (goal->kind == EXPR_IN && majorities_named(script, goal->args[1]));
}

typedef struct {
  const Expr *wanted;
  bool is_found;
} Finding;

static bool find_equal(void *context, const Expr *expr) {
  Finding *finding = context;
  finding->is_found |= expr_equal(expr, finding->wanted);
  return !finding->is_found;
}

static bool has_part(const Expr *expr, const Expr *part) {
  Finding finding = {part, false};
  expr_visit(expr, find_equal, &finding);
  return finding.is_found;
}

// For the carriers that the comparison names, or for all if it names none.
static void cite_for_carriers(Unfolding *unfolding, AidKind kind, const Expr *comparison) {
  const Script *script = unfolding->script;
  bool names_one = false;
  for (size_t i = 0; i < script->aids.count; i++)
    names_one |=
        script->aids.items[i].carrier && has_part(comparison, script->aids.items[i].carrier);
  for (size_t i = 0; i < script->aids.count; i++) {
    const Aid *aid = &script->aids.items[i];
    if (aid->kind == kind && (!names_one || has_part(comparison, aid->carrier)))
      use_size_fact(unfolding, aid->fact);
  }
}

static bool cite_majority(Unfolding *unfolding, const Expr *comparison) {
  const Script *script = unfolding->script;
  for (size_t i = 0; i < script->aids.count; i++) {
    const Aid *aid = &script->aids.items[i];
    const Expr *test = aid->test ? threshold_majority_test(script->arena, comparison, aid->carrier,
                                                           script->any_set)
                                 : NULL;
    if (test && expr_equal(test, aid->test)) {
      use_size_fact(unfolding, aid->fact);
      return true;
    }
  }
  return false;
}

// What is asked of a size shows which facts on sizes can help.
static void cite_counting(Unfolding *unfolding, const Expr *expr) {
  bool is_equation = expr->kind == EXPR_EQ || expr->kind == EXPR_NE;
  bool is_comparison = is_equation || (expr->kind >= EXPR_LT && expr->kind <= EXPR_GE);
  if (!is_comparison || !expr_find_kind(expr, EXPR_CARDINALITY) || cite_majority(unfolding, expr))
    return;
  bool has_literal = expr->args[0]->kind == EXPR_DATUM || expr->args[1]->kind == EXPR_DATUM;
  cite_for_carriers(unfolding, AID_SIZES, expr);
  if (has_literal)
    cite_for_carriers(unfolding, AID_FEW, expr);
  else
    cite_for_carriers(unfolding, AID_COUNTERS, expr);
  if (!has_literal && !is_equation)
    cite_for_carriers(unfolding, AID_QUORUMS, expr);
}

static void unfold(Unfolding *unfolding, const Expr *expr);

static bool unfold_part(void *context, const Expr *expr) {
  Unfolding *unfolding = context;
  const Script *script = unfolding->script;
  bool is_test = expr->kind == EXPR_IN || expr->kind == EXPR_NOT_IN;
  const Majorities *majorities = majorities_named(script, is_test ? expr->args[1] : expr);
  if (majorities) {
    use_size_fact(unfolding, is_test ? majorities->grow : majorities->within);
    if (!is_test && !unfolding->cited.is_without_meeting)
      use_size_fact(unfolding, majorities->meet);
    return is_test;
  }
  const Constructor *constructor = constructors_find(&script->constructors, expr);
  if (constructor) {
    vec_push(script->arena, &unfolding->constructors, constructor);
    for (size_t i = 0; i < expr->count; i++)
      unfold(unfolding, expr->args[i]);
    return false;
  }
  unfolding->opens_constructors |= constructors_are_opened_by(expr);
  cite_counting(unfolding, expr);
  if (expr->kind == EXPR_CONSTANT)
    cite_aids(unfolding, AID_CONSTANT, expr->constant);
  if (expr->kind == EXPR_CALL && !expr->definition->is_recursive)
    script_open(script, &unfolding->cited, expr->definition);
  return true;
}

static void unfold(Unfolding *unfolding, const Expr *expr) {
  expr_visit(expr, unfold_part, unfolding);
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
  Unfolding unfolding = {.script = script, .is_aided = is_aided, .opens_constructors = !is_aided};
  unfolding.cited.is_without_meeting = reasons->is_without_meeting;
  StringList *facts = &unfolding.cited.facts;
  vec_append(script->arena, facts, &reasons->facts);
  vec_append(script->arena, &unfolding.cited.opened, &reasons->opened);
  for (size_t i = 0; i < reasons->unfolded.count; i++)
    unfold(&unfolding, reasons->unfolded.items[i]);
  for (size_t i = 0; i < unfolding.constructors.count; i++) {
    if (unfolding.opens_constructors)
      script_open(script, &unfolding.cited, unfolding.constructors.items[i]->definition);
    else
      script_cite(script, &unfolding.cited, unfolding.constructors.items[i]->fields);
  }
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

void script_use(Script *script, const Reasons *reasons) {
  add_reasons(script, "USE", 0, false, reasons);
}
