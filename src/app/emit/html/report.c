#include "app/emit/html/report.h"

#include "app/emit/html/html.h"
#include "app/emit/text/messages.h"
#include "app/emit/tla/names.h"
#include "app/emit/tla/plan_text.h"
#include "kernel/model/inspect.h"

enum {
  WIDTH = 116
};

static const char *const MEANINGS[] = {
    [VIADUCT_ERROR] = "The run ended in an error. Nothing was proved.",
    [VIADUCT_PROVED] = "The claim holds for all values of the constants that meet the assumptions.",
    [VIADUCT_OK] = "The run found nothing wrong. This is no proof for other sizes.",
    [VIADUCT_FINITE] = "It is inductive on the finite instances named, but not proved in general.",
    [VIADUCT_UNKNOWN] = "The claim was neither proved nor refuted.",
    [VIADUCT_NOT_INDUCTIVE] = "The invariant given has a gap. This shows no bug in the system.",
    [VIADUCT_CONTRACT_BROKEN] = "A component breaks its contract. This shows no bug in the system.",
    [VIADUCT_VACUOUS] = "The system has no initial state, so any property would hold.",
    [VIADUCT_DEADLOCK] = "The system reaches a state in which no action is enabled.",
    [VIADUCT_VIOLATED] = "There is a trace on which the property is false.",
};

typedef struct {
  Text *out;
  Arena *arena;
  const Result *result;
  const Plan *plan; // may be NULL
  PrintStyle style;
} Page;

const char *report_tone(ViaductVerdict verdict) {
  switch (verdict) {
  case VIADUCT_PROVED:
  case VIADUCT_OK: return "good";
  case VIADUCT_FINITE:
  case VIADUCT_UNKNOWN: return "open";
  default: return "bad";
  }
}

const char *report_names(Arena *arena, const FormulaList *formulas) {
  Text names = {.arena = arena};
  for (size_t i = 0; i < formulas->count; i++)
    text_printf(&names, "%s%s", i ? ", " : "", formulas->items[i].name);
  return text_string(&names);
}

static void add_badge(const Page *page, ViaductVerdict verdict) {
  html_add(page->out, " <span class=\"verdict %s\">%s</span>", report_tone(verdict),
           viaduct_verdict_name(verdict));
}

static void add_count(const Page *page, const char *title, size_t count) {
  if (count)
    html_add(page->out, "<div><dt>%s</dt><dd>%zu</dd></div>", title, count);
}

static void add_seconds(const Page *page, double seconds) {
  html_add(page->out, "<div><dt>Time</dt><dd>%s s</dd></div>",
           arena_printf(page->arena, "%.2f", seconds));
}

static void add_figures(const Page *page) {
  const Result *result = page->result;
  size_t lemmas = 0, reused = 0;
  for (size_t i = 0; i < result->contracts.count; i++) {
    lemmas += result->contracts.items[i].lemmas.count;
    reused += result->contracts.items[i].is_reused;
  }
  html_add(page->out, "<dl>");
  if (result->method)
    html_add(page->out, "<div><dt>Method</dt><dd>%s</dd></div>", result->method);
  add_count(page, "Contracts", result->contracts.count);
  add_count(page, "Reused", reused);
  add_count(page, "Lemmas", lemmas);
  add_count(page, "Obligations", result->certificate ? result->certificate->obligations.count : 0);
  add_count(page, "Distinct states", result->has_state_count ? result->distinct_states : 0);
  add_seconds(page, result->seconds);
  html_add(page->out, "</dl>\n");
}

// The formula, or the definition that it names; then the plan's definitions that it uses.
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

static void add_formulas(const Page *page, const char *heading, const FormulaList *formulas) {
  Spelling spelling = {page, {0}};
  for (size_t i = 0; i < formulas->count; i++) {
    const Expr *expr = formulas->items[i].expr;
    if (expr->kind == EXPR_CALL && !expr->count && !expr->definition->is_hidden)
      spell_definition(&spelling, expr->definition);
    else
      vec_push(page->arena, &spelling.texts, expr_text(page->arena, expr, &page->style));
    expr_visit(expr, spell_plan_definitions, &spelling);
  }
  html_code_list(page->out, heading, &spelling.texts);
}

static void add_instances(const Page *page) {
  const Result *result = page->result;
  StringList texts = {0};
  for (size_t i = 0; i < result->finite_instances.count; i++) {
    const char *text = result_instance_text(page->arena, result, result->finite_instances.items[i]);
    if (*text && !string_list_has(&texts, text))
      vec_push(page->arena, &texts, text);
  }
  html_code_list(page->out, "Finite instances", &texts);
}

static void add_header(const Page *page) {
  const Result *result = page->result;
  html_add(page->out, "<header class=%s>\n<h1>%s", report_tone(result->verdict),
           result->model->name);
  add_badge(page, result->verdict);
  html_add(page->out, "</h1>\n<p>");
  if (result->is_one_contract)
    html_add(page->out, "<b>One contract; the rest of the plan was not checked.</b> ");
  html_add(page->out, "%s</p>\n", MEANINGS[result->verdict]);
  for (size_t i = 0; i < result->notes.count; i++)
    html_add(page->out, "<p class=soft>%s</p>\n", result->notes.items[i]);
  add_figures(page);
  if (!result->is_one_contract)
    add_formulas(page, "Property", &result->properties);
  html_code_list(page->out, "Assumptions", &result->assumptions);
  add_instances(page);
  html_code_list(page->out, "Skipped, as they are not invariants", &result->model->skipped);
  const char *messages = messages_text(page->arena, &result->diagnostics);
  html_code_list(page->out, "Messages", &(StringList){&messages, *messages ? 1 : 0, 1});
  html_add(page->out, "</header>\n");
}

static void add_counterexample(const Page *page) {
  const Result *result = page->result;
  html_add(page->out, "<section id=trace>\n<h2>%s</h2>\n",
           result->open ? "The open step" : "Counterexample");
  if (result->open)
    html_add(page->out, "<p><code>%s</code></p>\n", result_open_step_text(page->arena, result));
  else if (result->broken)
    html_add(page->out, "<p>The last state%s%s breaks <code>%s</code>.</p>\n",
             result->broken_contract ? " of " : "",
             result->broken_contract ? result->broken_contract : "", result->broken);
  if (result->trace && result->open && result->open->condition != CONDITION_INITIAL)
    html_add(page->out, "<p>The first state meets the invariant, but may be unreachable.</p>\n");
  const char *instance =
      result->instance ? result_instance_text(page->arena, result, result->instance) : "";
  if (*instance)
    html_add(page->out, "<p>In the instance <code>%s</code>.</p>\n", instance);
  if (result->trace)
    report_trace(page->out, result->trace);
  html_add(page->out, "</section>\n");
}

static void add_fluents(const Page *page, const Contract *contract) {
  StringList texts = {0};
  for (size_t i = 0; page->plan && i < page->plan->fluents.count; i++) {
    Plan alone = {.fluents = {&page->plan->fluents.items[i], 1, 1}};
    if (!variable_list_has(&contract->problem.system->variables, alone.fluents.items->variable))
      continue;
    Text text = {.arena = page->arena};
    plan_print(&text, page->result->model, &alone);
    vec_push(page->arena, &texts, text_string(&text));
  }
  html_code_list(page->out, "Fluents", &texts);
}

static void add_lemmas(const Page *page, const ContractResult *entry, size_t number) {
  bool is_partial = entry->verdict == VIADUCT_UNKNOWN || entry->verdict == VIADUCT_FINITE;
  html_add(page->out, "<h4>Lemmas</h4>\n<ol class=lemmas>\n");
  for (size_t i = 0; i < entry->lemmas.count; i++) {
    html_add(page->out, "<li id=c%zul%zu><b>L%zu</b><pre>%s</pre>", number, i + 1, i + 1,
             expr_text(page->arena, entry->lemmas.items[i].expr, &page->style));
    if (is_partial && i >= entry->proved_count)
      html_add(page->out, "<i class=soft>not&nbsp;proved</i>");
    html_add(page->out, "</li>\n");
  }
  html_add(page->out, "</ol>\n");
}

static void add_contract(const Page *page, size_t number) {
  const ContractResult *entry = &page->result->contracts.items[number];
  const Contract *contract = entry->contract;
  html_add(page->out, "<section id=c%zu>\n<h2>%s %s", number,
           contract->declaration ? "Contract" : "System", contract->problem.name);
  add_badge(page, entry->verdict);
  html_add(page->out, "</h2>\n");
  if (entry->is_reused)
    html_add(page->out, "<p class=soft>Its lemmas were reused from an earlier run, and checked "
                        "again.</p>\n");
  add_formulas(page, "Assumes", &contract->problem.assumptions);
  add_formulas(page, "Guarantees", &contract->problem.guarantees);
  add_fluents(page, contract);
  if (entry->lemmas.count)
    add_lemmas(page, entry, number);
  if (entry->lemmas.count && entry->proved_count == entry->lemmas.count &&
      entry->lemmas.items[0].supports)
    report_proof_graph(page->out, entry, number);
  html_add(page->out, "</section>\n");
}

static void add_derivation(const Page *page, const Composition *composition) {
  html_add(page->out, "<section id=derivation>\n<h2>Derivation</h2>\n<ol class=steps>\n");
  for (size_t i = 0; i < composition->derivation.count; i++) {
    const DerivationStep *step = &composition->derivation.items[i];
    html_add(page->out, "<li><span class=rule>%s</span> <code>%s</code>", step->rule,
             step->conclusion);
    for (size_t k = 0; k < step->premises.count; k++)
      html_add(page->out, "<br><span class=soft>%s <code>%s</code></span>", k ? "and" : "from",
               step->premises.items[k]);
    html_add(page->out, "</li>\n");
  }
  html_add(page->out, "</ol>\n</section>\n");
}

static void add_head(const Page *page) {
  html_add(page->out,
           "<!DOCTYPE html>\n<html lang=en>\n<head>\n<meta charset=utf-8>\n"
           "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
           "<meta http-equiv=Content-Security-Policy "
           "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
           "<title>%s: %s</title>\n<style>\n",
           page->result->model->name, viaduct_verdict_name(page->result->verdict));
  report_style(page->out);
  html_add(page->out, "</style>\n</head>\n<body>\n<svg height=0 aria-hidden=true>"
                      "<marker id=tip viewBox=\"0 0 8 8\" refX=8 refY=4 markerWidth=8 "
                      "markerHeight=8 markerUnits=userSpaceOnUse orient=auto>"
                      "<path d=\"M0 0L8 4L0 8z\"/></marker></svg>\n");
}

const char *report_html(Arena *arena, const Result *result) {
  const Composition *composition = result->composition;
  const Plan *plan = composition ? composition->plan : NULL;
  Text out = {.arena = arena};
  Page page = {&out, arena, result, plan,
               names_style(names_new(arena, result->model, plan), WIDTH)};
  add_head(&page);
  add_header(&page);
  if (result->trace || result->open)
    add_counterexample(&page);
  if (composition && (result->contracts.count || composition->components.count > 1))
    report_diagram(&out, result);
  for (size_t i = 0; i < result->contracts.count; i++)
    add_contract(&page, i);
  if (composition && result->verdict == VIADUCT_PROVED && composition->derivation.count)
    add_derivation(&page, composition);
  html_add(&out, "<footer>Written by Viaduct %s.</footer>\n</body>\n</html>\n", VIADUCT_VERSION);
  return text_string(&out);
}
