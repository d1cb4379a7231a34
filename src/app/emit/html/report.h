// report.html: one page that needs no network and runs no script.
#pragma once

#include "app/emit/tlaps/tlaps.h"

// `proof` is NULL unless one is written beside the report.
const char *report_html(Arena *arena, const Result *result, const TlapsProof *proof);
