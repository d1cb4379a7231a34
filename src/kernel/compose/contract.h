// A plan's contracts as state-based ones, with the side conditions of the composition rules.
#pragma once

#include "kernel/compose/compose.h"

// Appends a contract for each one of the plan, in the plan's order. False after reporting a formula
// that is not local to its contract, or a bridge with an action outside the contract's alphabet.
bool contracts_build(const Work *work, Composition *composition, const FormulaList *properties);
// Appends the indexes of the BRIDGE components and the fluents that the formulas mention.
void contracts_auxiliaries(Arena *arena, const Composition *composition,
                           const FormulaList *formulas, IndexList *bridges, IndexList *fluents);
// Drops all but the contract that has this name or this component. False after a usage error.
bool contracts_keep_only(const Work *work, Composition *composition, const char *name);

// Puts each contract after those that guarantee its assumptions, EARLIER ones aside, and appends
// the positions of those that guarantee the properties to `covering`. False after reporting a gap
// or a cycle.
bool contracts_discharge(const Work *work, Composition *composition, const FormulaList *properties,
                         IndexList *covering);
// Says which rule joins each discharged contract to those before it.
void contracts_derive(Arena *arena, Composition *composition, const IndexList *covering);
