// The report under construction, and its parts, each in a file of its own.
#pragma once

#include "app/driver/result.h"
#include "app/emit/html/html.h"
#include "kernel/model/print.h"

typedef struct {
  Text *out;
  Text *contents; // the items of the list at the top
  Arena *arena;
  const Result *result;
  const Plan *plan; // may be NULL
  PrintStyle style;
} Page;

// page.c
// Opens a section, and lists it in the contents. `verdict` may be NULL.
void page_section(const Page *page, const char *id, const char *title,
                  const ViaductVerdict *verdict);
void page_badge(Text *out, ViaductVerdict verdict);
// Each formula, or the definition that it names; then the plan's definitions that it uses.
StringList page_formulas(const Page *page, const FormulaList *formulas);
// The class that colours a verdict.
const char *report_tone(ViaductVerdict verdict);

void report_style(Text *out);
void report_properties(const Page *page);
void report_trace(Text *out, const Trace *trace, const VariableList *shown);
void report_diagram(const Page *page);
// `number` tells it from every other contract on the page.
void report_contract(const Page *page, const ContractResult *entry, size_t number);
void report_inputs(const Page *page);
