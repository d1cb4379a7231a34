#include "app/emit/tlaps/script.h"

#include "kernel/model/inspect.h"

enum {
  WIDTH = 100
};

void script_cite(const Script *script, Reasons *reasons, const char *fact) {
  if (fact && !string_list_has(&reasons->facts, fact))
    vec_push(script->arena, &reasons->facts, fact);
}

void script_cite_all(const Script *script, Reasons *reasons, const StringList *facts) {
  for (size_t i = 0; i < facts->count; i++)
    script_cite(script, reasons, facts->items[i]);
}

void script_open(const Script *script, Reasons *reasons, const Definition *definition) {
  vec_push(script->arena, &reasons->opened, definition);
}

void script_unfold(const Script *script, Reasons *reasons, const Expr *expr) {
  vec_push(script->arena, &reasons->unfolded, expr);
}

void script_unfold_named(const Script *script, Reasons *reasons, const Definition *definition) {
  script_unfold(script, reasons, script_call(script, definition));
}

const Expr *script_call(const Script *script, const Definition *definition) {
  return expr_call(script->arena, definition, NULL);
}

void script_say(Script *script, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_add(&script->text, arena_vprintf(script->arena, format, arguments));
  va_end(arguments);
}

void script_expr(Script *script, const Expr *expr) {
  expr_print(&script->text, expr, &script->restater->style);
}

const char *script_lemma(Script *script, const char *keyword, const char *wish) {
  const char *name = names_fresh(script->restater->names, wish);
  text_printf(&script->text, "\n%s %s ==\n  ", keyword, name);
  script->step_count++;
  return name;
}

const char *script_step(Script *script, size_t level, size_t number) {
  const char *label = number ? arena_printf(script->arena, "<%zu>%zu", level, number)
                             : arena_printf(script->arena, "<%zu>", level);
  text_add_spaces(&script->text, 2 * (level - 1));
  text_printf(&script->text, number ? "%s. " : "%s QED", label);
  script->step_count++;
  return label;
}

typedef struct {
  const Script *script;
  Reasons *cited;
  StringList names;
} Unfolding;

static const Majorities *majorities_named(const Script *script, const Expr *expr) {
  for (size_t i = 0; expr->kind == EXPR_CALL && i < script->majorities.count; i++)
    if (script->majorities.items[i].definition == expr->definition)
      return &script->majorities.items[i];
  return NULL;
}

static bool cite_witness(void *context, const Expr *expr) {
  Unfolding *unfolding = context;
  const Majorities *majorities = majorities_named(unfolding->script, expr);
  script_cite(unfolding->script, unfolding->cited, majorities ? majorities->all : NULL);
  return true;
}

void script_cite_witnesses(const Script *script, Reasons *reasons, const Expr *goal) {
  expr_visit(goal, cite_witness, &(Unfolding){script, reasons, {0}});
}

static void add_name(Unfolding *unfolding, const Definition *definition) {
  bool is_standard = !definition->span.source && strchr(definition->name, '!');
  if (!definition->is_local && !definition->is_hidden && !is_standard &&
      !string_list_has(&unfolding->names, definition->name))
    vec_push(unfolding->script->arena, &unfolding->names, definition->name);
}

static bool unfold_part(void *context, const Expr *expr) {
  Unfolding *unfolding = context;
  const Script *script = unfolding->script;
  bool is_test = expr->kind == EXPR_IN || expr->kind == EXPR_NOT_IN;
  const Majorities *majorities = majorities_named(script, is_test ? expr->args[1] : expr);
  if (majorities) {
    script_cite(script, unfolding->cited, is_test ? majorities->grow : majorities->meet);
    return is_test;
  }
  for (size_t i = 0; expr->kind == EXPR_CARDINALITY && i < script->counting.count; i++)
    script_cite(script, unfolding->cited, script->counting.items[i]);
  if (expr->kind == EXPR_CALL && !expr->definition->is_recursive)
    add_name(unfolding, expr->definition);
  return true;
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
    bool wraps = column_of(out) + 1 + strlen(word) > WIDTH;
    text_add(out, wraps ? "\n" : " ");
    text_add_spaces(out, wraps ? indent + 3 : 0);
    text_add(out, word);
  }
}

static void add_reasons(Script *script, const char *keyword, size_t indent, bool counts,
                        const Reasons *reasons) {
  Reasons cited = {0};
  vec_append(script->arena, &cited.facts, &reasons->facts);
  Unfolding unfolding = {script, &cited, {0}};
  for (size_t i = 0; i < reasons->opened.count; i++)
    add_name(&unfolding, reasons->opened.items[i]);
  for (size_t i = 0; i < reasons->unfolded.count; i++)
    expr_visit(reasons->unfolded.items[i], unfold_part, &unfolding);
  cited.facts.count = counts ? cited.facts.count : reasons->facts.count;
  text_add(&script->text, "\n");
  text_add_spaces(&script->text, indent);
  text_add(&script->text, cited.facts.count || unfolding.names.count ? keyword : "OBVIOUS");
  add_words(&script->text, "", &cited.facts, indent);
  add_words(&script->text, "DEF ", &unfolding.names, indent);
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
