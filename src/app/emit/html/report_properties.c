// The table of properties: a row for each, whether or not it was checked.
#include "app/emit/html/page.h"

static const char *const KINDS[] = {[PROPERTY_INVARIANT] = "invariant",
                                    [PROPERTY_ACTION] = "action property",
                                    [PROPERTY_REFINEMENT] = "refinement",
                                    [PROPERTY_ASSERTION] = "assertion"};

static void add_parts(const Page *page, const char *heading, const FormulaList *parts) {
  StringList texts = page_formulas(page, parts);
  html_code_list(page->out, heading, &texts);
}

static void add_row(const Page *page, const PropertyResult *entry) {
  const Property *property = entry->property;
  html_add(page->out, "<tr><th>%s</th><td>%s</td><td>", property->name, KINDS[property->kind]);
  page_badge(page->out, entry->verdict);
  html_add(page->out, "</td><td>");
  if (entry->reason)
    html_add(page->out, "<p>%s</p>", entry->reason);
  if (!entry->is_required && entry->verdict == VIADUCT_UNKNOWN)
    html_add(page->out, "<p class=soft>It was not required, so it leaves the verdict alone.</p>");
  if (property->is_partial)
    html_add(page->out, "<p class=soft>This is about its safety part only.</p>");
  html_add(page->out, "<details%s><summary>What it says</summary>\n",
           page->result->results.count == 1 ? " open" : "");
  add_parts(page, "Initially", &property->initial);
  add_parts(page, "In every state", &property->always);
  add_parts(page, "In every step", &property->steps);
  html_add(page->out, "</details></td></tr>\n");
}

static bool has_row(const Result *result, const char *name) {
  for (size_t i = 0; i < result->results.count; i++)
    if (strcmp(result->results.items[i].property->name, name) == 0)
      return true;
  return false;
}

void report_properties(const Page *page) {
  const Result *result = page->result;
  if (!result->results.count && !result->skipped.count)
    return;
  page_section(page, "properties", "Properties", NULL);
  html_add(page->out, "<div class=scroll><table class=properties>\n<thead><tr><th>Property</th>"
                      "<th>Kind</th><th>Verdict</th><th></th></tr></thead>\n<tbody>\n");
  for (size_t i = 0; i < result->results.count; i++)
    add_row(page, &result->results.items[i]);
  for (size_t i = 0; i < result->skipped.count; i++)
    if (!has_row(result, result->skipped.items[i]))
      html_add(page->out, "<tr><th>%s</th><td></td><td class=soft>not checked</td><td></td></tr>\n",
               result->skipped.items[i]);
  html_add(page->out, "</tbody></table></div>\n</section>\n");
}
