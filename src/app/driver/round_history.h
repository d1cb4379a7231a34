// A written contract whose search stalls is tried with fluents of history that the plan lacks.
#pragma once

#include "app/driver/contracts.h"

typedef struct RoundHistory RoundHistory;

// Of the result's composition. NULL if no contract could have any.
RoundHistory *round_history_new(const Run *run);
// Call it as the contract's search goes on. Now and then it makes a try; if that gives a proof, it
// stops the task. Contracts may do so on separate threads.
void round_history_try_when_due(RoundHistory *history, size_t index, ContractTask *task,
                                double effort);
// With a BY for each contract. NULL unless all are proved, and some with history.
const Plan *round_history_plan(const RoundHistory *history, const ContractTask *tasks);
