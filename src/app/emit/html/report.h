// report.html: one page that needs no network and runs no script.
#pragma once

#include "app/driver/result.h"

const char *report_html(Arena *arena, const Result *result);

// The page's parts, each in a file of its own.
void report_style(Text *out);
void report_diagram(Text *out, const Result *result);
void report_proof_graph(Text *out, const ContractResult *contract, size_t number);
void report_trace(Text *out, const Trace *trace);

// The class that colours a verdict.
const char *report_tone(ViaductVerdict verdict);
const char *report_names(Arena *arena, const FormulaList *formulas);
