// A contract's section: what it assumes and guarantees, its proof graph, and its lemmas.
#include "app/emit/html/page.h"
#include "app/emit/html/proof_graph.h"
#include "app/emit/tla/plan_text.h"

static void add_formulas(const Page *page, const char *heading, const FormulaList *formulas) {
  StringList texts = page_formulas(page, formulas);
  html_code_list(page->out, heading, &texts);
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

static void add_link(Text *out, size_t number, size_t lemma) {
  html_add(out, " <a href=#c%zul%zu>L%zu</a>", number, lemma + 1, lemma + 1);
}

static void add_uses(Text *out, const ProofGraph *graph, size_t number, size_t lemma) {
  const ProofNode *node = &graph->nodes[lemma];
  for (size_t action = 0; action < graph->system->actions.count; action++) {
    Text links = {.arena = out->arena};
    for (size_t i = 0; i < node->needs.count; i++)
      if (proof_graph_uses(graph, lemma, node->needs.items[i], action))
        add_link(&links, number, node->needs.items[i]);
    if (!links.length)
      continue;
    html_add(out, "<span>%s needs", graph->system->actions.items[action].name);
    text_printf(out, "%s</span> ", text_string(&links));
  }
  if (!node->used_by.count)
    return;
  html_add(out, "<span>used by");
  for (size_t i = 0; i < node->used_by.count; i++)
    add_link(out, number, node->used_by.items[i]);
  html_add(out, "</span>");
}

static void add_lemma(const Page *page, const ProofGraph *graph, size_t number, size_t lemma) {
  const ProofNode *node = &graph->nodes[lemma];
  html_add(page->out, "<li id=c%zul%zu class=%s><b>L%zu</b><div><pre>%s</pre><p class=uses>",
           number, lemma + 1,
           node->is_open     ? "stuck"
           : node->is_proved ? "done"
                             : "due",
           lemma + 1, expr_text(page->arena, graph->lemmas->items[lemma].expr, &page->style));
  if (node->is_open)
    html_add(page->out, "<span><a href=#trace><b>open under %s</b></a></span> ",
             graph->open->action ? graph->open->action->name : "Init");
  else if (!node->is_proved)
    html_add(page->out, "<span><i>not proved</i></span> ");
  add_uses(page->out, graph, number, lemma);
  html_add(page->out, "</p></div></li>\n");
}

static const char *goal_of(const Page *page, const Contract *contract) {
  StringList names = {0};
  const FormulaList *guarantees = &contract->problem.guarantees;
  for (size_t i = 0; i < guarantees->count; i++)
    if (!string_list_has(&names, guarantees->items[i].name))
      vec_push(page->arena, &names, guarantees->items[i].name);
  for (size_t i = 0; !contract->declaration && i < page->result->steps.count; i++)
    if (!string_list_has(&names, page->result->steps.items[i].name))
      vec_push(page->arena, &names, page->result->steps.items[i].name);
  Text text = {.arena = page->arena};
  text_add_joined(&text, &names, ", ");
  return text_string(&text);
}

static void add_proof(const Page *page, const ContractResult *entry, size_t number) {
  const Result *result = page->result;
  bool is_stuck = result->open && result->contracts.items + result->open->contract == entry;
  ProofGraph graph = proof_graph_new(page->arena, entry, is_stuck ? result->open : NULL);
  html_add(page->out,
           "<h4>Proof graph</h4>\n<p class=soft>Each lemma stands below the first whose proof uses "
           "it. Point at one to see all that it uses, click it to read it, or choose an action.%s"
           "</p>\n",
           entry->verdict == VIADUCT_PROVED ? "" : " A dashed one is not proved.");
  proof_graph_draw(page->out, &graph, goal_of(page, entry->contract), number);
  html_add(page->out, "<h4>Lemmas, from the top down</h4>\n<ol class=lemmas>\n");
  for (size_t i = 0; i < graph.order.count; i++)
    add_lemma(page, &graph, number, graph.order.items[i]);
  html_add(page->out, "</ol>\n");
}

void report_contract(const Page *page, const ContractResult *entry, size_t number) {
  const Contract *contract = entry->contract;
  page_section(page, arena_printf(page->arena, "c%zu", number),
               arena_printf(page->arena, "%s %s", contract->declaration ? "Contract" : "System",
                            contract->problem.name),
               &entry->verdict);
  if (entry->is_reused)
    html_add(page->out, "<p class=soft>Its lemmas were reused from an earlier run, and checked "
                        "again.</p>\n");
  add_formulas(page, "Assumes", &contract->problem.assumptions);
  add_formulas(page, "Assumes, of earlier states", &contract->earlier);
  if (contract->declaration)
    add_formulas(page, "Guarantees", &contract->problem.guarantees);
  add_fluents(page, contract);
  if (entry->lemmas.count)
    add_proof(page, entry, number);
  html_add(page->out, "</section>\n");
}
