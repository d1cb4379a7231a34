// What a TLAPS proof needs to know of Cardinality and of majorities, proved from TLAPS's library.
#pragma once

#include "app/emit/tlaps/script.h"

// Notes in the script the facts that `uses` may call for.
void counting_prepare(Script *script, const ExprList *uses);
// Brings in TLAPS's theorems on finite sets, if any fact was used.
void counting_instantiate(Script *script);
// Proves those that the lemmas so far have used. Later ones may use no others.
void counting_prove(Script *script);
// Their definitions, which go before all lemmas.
void counting_define(Text *out, const Script *script);
