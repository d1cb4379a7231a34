// Which properties a run checks, which of them decide its verdict, and what it leaves unchecked.
#pragma once

#include "app/driver/run.h"

// Fills in the result's `results` from the options or the .cfg, and its `properties` with the
// required invariants. False after an error.
bool properties_load(Run *run);
// Makes an invariant the one required property, for a run that has no invariant of its own.
void properties_require(Run *run, Formula invariant);
// Appends the property's parts: at most one invariant and one step property, under its name.
void property_split(Arena *arena, const Property *property, FormulaList *invariants,
                    StepPropertyList *steps);
// Sets `checked`, `skipped` and `general` from the results as they stand.
void properties_account(Arena *arena, Result *result);
// Says so if the verdict leaves deadlock open, or if no constant varies.
void properties_note_limits(Run *run);
