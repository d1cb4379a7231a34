#include "app/emit/html/report.h"

#include "app/emit/html/page.h"
#include "app/emit/text/messages.h"
#include "app/emit/tla/names.h"

enum {
  WIDTH = 116
};

static const char *const MEANINGS[] = {
    [VIADUCT_ERROR] = "The run ended in an error, and the claim was not proved.",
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

// What follows a line break is text to paste.
static void add_note(const Page *page, const char *note) {
  size_t length = strcspn(note, "\n");
  html_add(page->out, "<p>%s</p>\n", arena_strndup(page->arena, note, length));
  if (note[length])
    html_add(page->out, "<pre class=paste>%s</pre>\n", note + length + 1);
}

static void add_header(const Page *page, const TlapsProof *proof) {
  const Result *result = page->result;
  html_add(page->out, "<header class=%s>\n<h1>%s", report_tone(result->verdict),
           result->model->name);
  page_badge(page->out, result->verdict);
  html_add(page->out, "</h1>\n<p>");
  if (result->is_one_contract)
    html_add(page->out, "<b>One contract; the rest of the plan was not checked.</b> ");
  html_add(page->out, "%s</p>\n",
           result->verdict == VIADUCT_PROVED && !result->general.count
               ? "The claim holds of this one system: no constant varies."
               : MEANINGS[result->verdict]);
  if (result->caveat)
    html_add(page->out, "<p><b>Note: %s.</b></p>\n", result->caveat);
  if (result->open)
    html_add(page->out, "<p><a href=#trace>The open step</a>: <code>%s</code></p>\n",
             result_open_step_text(page->arena, result));
  for (size_t i = 0; i < result->notes.count; i++)
    add_note(page, result->notes.items[i]);
  if (proof)
    html_add(page->out, "<p>%s_Proof.tla gives TLAPS the theorem <code>%s</code>. %s</p>\n",
             result->model->name, proof->theorem, proof->caveat ? proof->caveat : "");
  add_figures(page);
  html_code_list(page->out, "Assumptions", &result->assumptions);
  add_instances(page);
  const char *messages = messages_text(page->arena, &result->diagnostics);
  html_code_list(page->out, "Messages", &(StringList){&messages, *messages ? 1 : 0, 1});
  html_add(page->out, "</header>\n");
}

static void add_states(const Page *page) {
  const Result *result = page->result;
  const VariableList *read = &result->read_variables, *all = &result->trace->variables;
  VariableList others = {0};
  for (size_t i = 0; result->open && read->count && i < all->count; i++)
    if (!variable_list_has(read, all->items[i]))
      vec_push(page->arena, &others, all->items[i]);
  html_add(page->out,
           "<p class=soft>What a step changed is <mark>marked</mark>, and what it removed "
           "is <del>struck out</del>.</p>\n");
  report_trace(page->out, result->trace, others.count ? read : all);
  if (!others.count)
    return;
  html_add(page->out, "<details><summary>The variables that the step does not read</summary>\n");
  report_trace(page->out, result->trace, &others);
  html_add(page->out, "</details>\n");
}

static void add_counterexample(const Page *page) {
  const Result *result = page->result;
  page_section(page, "trace", result->open ? "The open step" : "Counterexample", NULL);
  if (result->open)
    html_add(page->out, "<p><code>%s</code></p>\n", result_open_step_text(page->arena, result));
  else if (result->broken)
    html_add(page->out, "<p>The trace%s%s breaks <code>%s</code>.</p>\n",
             result->broken_contract ? " of " : "",
             result->broken_contract ? result->broken_contract : "", result->broken);
  if (!result->open && result->broken_conjunct)
    html_add(page->out, "<p>The conjunct that fails is <code>%s</code>.</p>\n",
             result->broken_conjunct);
  if (result->trace && result->open && result->open->condition != CONDITION_INITIAL)
    html_add(page->out, "<p>The first state meets the invariant, but may be unreachable.</p>\n");
  const char *instance =
      result->instance ? result_instance_text(page->arena, result, result->instance) : "";
  if (*instance)
    html_add(page->out, "<p>In the instance <code>%s</code>.</p>\n", instance);
  if (result->trace)
    add_states(page);
  html_add(page->out, "</section>\n");
}

static void add_false_lemmas(const Page *page) {
  page_section(page, "false", "Given lemmas that are false", NULL);
  for (size_t i = 0; i < page->result->false_lemmas.count; i++) {
    const FalseLemma *lemma = &page->result->false_lemmas.items[i];
    html_add(page->out, "<pre class=paste>%s</pre>\n", lemma->text);
    if (lemma->trace)
      report_trace(page->out, lemma->trace, &lemma->trace->variables);
  }
  html_add(page->out, "</section>\n");
}

static void add_derivation(const Page *page, const Composition *composition) {
  page_section(page, "derivation", "Derivation", NULL);
  html_add(page->out, "<ol class=steps>\n");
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

static void add_sections(const Page *page) {
  const Result *result = page->result;
  const Composition *composition = result->composition;
  report_properties(page);
  if (result->trace || result->open)
    add_counterexample(page);
  if (result->false_lemmas.count)
    add_false_lemmas(page);
  if (composition && (composition->contracts.count > 1 || composition->components.count > 1))
    report_diagram(page);
  for (size_t i = 0; i < result->contracts.count; i++)
    report_contract(page, &result->contracts.items[i], i);
  if (composition && result->verdict == VIADUCT_PROVED && composition->derivation.count)
    add_derivation(page, composition);
  Page further = *page;
  further.result = result->further;
  for (size_t i = 0; further.result && i < further.result->contracts.count; i++)
    report_contract(&further, &further.result->contracts.items[i], result->contracts.count + i);
  report_inputs(page);
}

const char *report_html(Arena *arena, const Result *result, const TlapsProof *proof) {
  const Plan *plan = result->composition ? result->composition->plan : NULL;
  Text out = {.arena = arena}, contents = {.arena = arena}, sections = {.arena = arena};
  Page page = {&sections, &contents, arena,
               result,    plan,      names_style(names_new(arena, result->model, plan), WIDTH)};
  add_sections(&page);
  page.out = &out;
  add_head(&page);
  add_header(&page, proof);
  text_printf(&out, "<nav aria-label=Contents><ol>\n%s</ol></nav>\n%s", text_string(&contents),
              text_string(&sections));
  html_add(&out, "<footer>Written by Viaduct %s.</footer>\n</body>\n</html>\n", VIADUCT_VERSION);
  return text_string(&out);
}
