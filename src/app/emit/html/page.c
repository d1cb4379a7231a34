#include "app/emit/html/page.h"

#include "kernel/model/inspect.h"

const char *report_tone(ViaductVerdict verdict) {
  switch (verdict) {
  case VIADUCT_PROVED:
  case VIADUCT_OK: return "good";
  case VIADUCT_FINITE:
  case VIADUCT_UNKNOWN: return "open";
  default: return "bad";
  }
}

void page_badge(Text *out, ViaductVerdict verdict) {
  html_add(out, " <span class=\"verdict %s\">%s</span>", report_tone(verdict),
           viaduct_verdict_name(verdict));
}

void page_section(const Page *page, const char *id, const char *title,
                  const ViaductVerdict *verdict) {
  html_add(page->contents, "<li class=%s><a href=#%s>%s</a></li>\n",
           verdict ? report_tone(*verdict) : "plain", id, title);
  html_add(page->out, "<section id=%s>\n<h2>%s", id, title);
  if (verdict)
    page_badge(page->out, *verdict);
  html_add(page->out, "</h2>\n");
}

typedef struct {
  const Page *page;
  StringList texts;
} Spelling;

static void spell_definition(Spelling *spelling, const Definition *definition) {
  Text text = {.arena = spelling->page->arena};
  definition_print(&text, definition, &spelling->page->style);
  if (!string_list_has(&spelling->texts, text_string(&text)))
    vec_push(text.arena, &spelling->texts, text_string(&text));
}

static bool spell_plan_definitions(void *spelling, const Expr *expr) {
  if (expr->kind == EXPR_CALL && expr->definition->is_from_plan && !expr->definition->is_local)
    spell_definition(spelling, expr->definition);
  return true;
}

StringList page_formulas(const Page *page, const FormulaList *formulas) {
  Spelling spelling = {page, {0}};
  for (size_t i = 0; i < formulas->count; i++) {
    const Expr *expr = formulas->items[i].expr;
    if (expr->kind == EXPR_CALL && !expr->count && !expr->definition->is_hidden)
      spell_definition(&spelling, expr->definition);
    else
      vec_push(page->arena, &spelling.texts, expr_text(page->arena, expr, &page->style));
    expr_visit(expr, spell_plan_definitions, &spelling);
  }
  return spelling.texts;
}
