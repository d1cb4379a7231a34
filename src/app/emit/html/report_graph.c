// The proof graph of a contract, drawn as arcs between its lemmas and listed as a table.
#include "app/emit/html/html.h"
#include "app/emit/html/report.h"
#include "kernel/model/print.h"

enum {
  WIDTH = 1040,
  ROW = 24,
  GUTTER = 190, // the arcs are drawn in it
  SMALLEST_BULGE = 22,
  TEXT_LIMIT = 108,
};

typedef struct {
  Text *out;
  const LemmaList *lemmas;
  const System *system;
  size_t number;     // of the contract
  IndexList actions; // those under which some lemma needs another
} Graph;

static bool supports(const Graph *graph, size_t from, size_t to, size_t action) {
  const IndexList *lists = graph->lemmas->items[to].supports;
  for (size_t i = 0; lists && from != to && i < lists[action].count; i++)
    if (lists[action].items[i] == from)
      return true;
  return false;
}

static bool has_edges(const Graph *graph, size_t action) {
  for (size_t to = 0; to < graph->lemmas->count; to++)
    for (size_t from = 0; from < graph->lemmas->count; from++)
      if (supports(graph, from, to, action))
        return true;
  return false;
}

static void add_filter(const Graph *graph) {
  for (size_t i = 0; i <= graph->actions.count; i++) {
    const char *id = arena_printf(graph->out->arena, "c%zua%zu", graph->number, i);
    html_add(graph->out, "<input type=radio name=c%zu id=%s%s><label for=%s>%s</label>\n",
             graph->number, id, i ? "" : " checked", id,
             i ? graph->system->actions.items[graph->actions.items[i - 1]].name : "every action");
    if (i)
      html_add(graph->out, "<style>#%s:checked~div .link:not(.a%zu){display:none}</style>\n", id,
               i);
  }
}

static void add_edge(const Graph *graph, size_t from, size_t to) {
  Text classes = {.arena = graph->out->arena};
  for (size_t i = 0; i < graph->actions.count; i++)
    if (supports(graph, from, to, graph->actions.items[i]))
      text_printf(&classes, " a%zu", i + 1);
  if (!classes.length)
    return;
  size_t distance = from < to ? to - from : from - to;
  int bulge = SMALLEST_BULGE + (int)((GUTTER + 30) * distance / (graph->lemmas->count + 3));
  int start = (int)from * ROW + ROW / 2 + 4, end = (int)to * ROW + ROW / 2 - 3;
  html_add(graph->out,
           "<g class=\"link%s\"><rect class=support x=%d y=%zu width=%d height=%d rx=4 />"
           "<path class=edge d=\"M%d %dC%d %d %d %d %d %d\" marker-end=\"url(#tip)\"/></g>\n",
           text_string(&classes), GUTTER, from * ROW, WIDTH - GUTTER, ROW, GUTTER, start,
           GUTTER - bulge, start, GUTTER - bulge, end, GUTTER, end);
}

static void add_node(const Graph *graph, size_t lemma) {
  Text *out = graph->out;
  const char *text = expr_text(out->arena, graph->lemmas->items[lemma].expr, NULL);
  size_t top = lemma * ROW, baseline = top + ROW / 2 + 4;
  html_add(out, "<g class=node><title>%s</title>", text);
  html_add(out, "<rect class=row x=%d y=%zu width=%d height=%d rx=4 />\n", GUTTER, top,
           WIDTH - GUTTER, ROW);
  for (size_t from = 0; from < graph->lemmas->count; from++)
    add_edge(graph, from, lemma);
  html_add(out, "<text class=name x=%d y=%zu>L%zu</text><text x=%d y=%zu>%s</text></g>\n",
           GUTTER + 8, baseline, lemma + 1, GUTTER + 44, baseline,
           html_shorten(out->arena, text, TEXT_LIMIT));
}

static void add_link(const Graph *graph, size_t lemma) {
  html_add(graph->out, "<a href=#c%zul%zu>L%zu</a> ", graph->number, lemma + 1, lemma + 1);
}

static void add_table_row(const Graph *graph, size_t lemma) {
  html_add(graph->out, "<tr><th>");
  add_link(graph, lemma);
  html_add(graph->out, "</th>");
  for (size_t i = 0; i < graph->actions.count; i++) {
    html_add(graph->out, "<td>");
    for (size_t from = 0; from < graph->lemmas->count; from++)
      if (supports(graph, from, lemma, graph->actions.items[i]))
        add_link(graph, from);
    html_add(graph->out, "</td>");
  }
  html_add(graph->out, "</tr>\n");
}

static void add_table(const Graph *graph) {
  html_add(graph->out, "<div class=scroll><table class=supports>\n"
                       "<thead><tr><th>needs, under</th>");
  for (size_t i = 0; i < graph->actions.count; i++)
    html_add(graph->out, "<th>%s</th>", graph->system->actions.items[graph->actions.items[i]].name);
  html_add(graph->out, "</tr></thead>\n<tbody>\n");
  for (size_t lemma = 0; lemma < graph->lemmas->count; lemma++)
    add_table_row(graph, lemma);
  html_add(graph->out, "</tbody></table></div>\n");
}

void report_proof_graph(Text *out, const ContractResult *contract, size_t number) {
  Graph graph = {out, &contract->lemmas, contract->contract->problem.system, number, {0}};
  for (size_t action = 0; action < graph.system->actions.count; action++)
    if (has_edges(&graph, action))
      vec_push(out->arena, &graph.actions, action);
  html_add(out, "<h4>Proof graph</h4>\n");
  if (!graph.actions.count) {
    html_add(out, "<p class=soft>No lemma needs another, under any action.</p>\n");
    return;
  }
  html_add(out, "<p class=soft>An arrow leads from a lemma to one whose proof, under some action, "
                "uses it. Choose an action, or point at a lemma.</p>\n<div class=graph>\n");
  add_filter(&graph);
  html_add(out,
           "<div class=scroll><svg viewBox=\"0 0 %d %zu\" role=img aria-label=\"Proof graph\">\n",
           WIDTH, graph.lemmas->count * ROW);
  for (size_t lemma = 0; lemma < graph.lemmas->count; lemma++)
    add_node(&graph, lemma);
  html_add(out, "</svg></div></div>\n");
  add_table(&graph);
}
