// A local invariant for each contract of a composition, and the verdict that they give together.
#pragma once

#include "app/driver/run.h"
#include "search/infer/infer.h"

// The search for one contract's invariant.
typedef struct {
  Work work;
  Budget budget; // the work's: stopping it ends this search alone
  // Unchecked lemmas to start from: this job's proof, all jobs' proofs, and their other work.
  ExprList stored, pooled, unfinished;
  // As in InferRequest. The scheduler may set these before contract_solve.
  Effort effort;
  void (*on_effort)(void *listener, double spent);
  void *listener;
  Inference inference;
} ContractTask;

// Types the composition and makes it the result's. The tasks stand beside its contracts. NULL if
// the run is over.
ContractTask *contracts_begin(Run *run, const Composition *composition);
// Fills in the task's inference, and stores its lemmas. Tasks may run on separate threads.
void contract_solve(const Run *run, size_t index, ContractTask *task);
// Runs the final check or explains the first failure, and sets the verdict.
void contracts_conclude(Run *run, const ContractTask *tasks);

// The conjuncts of a given invariant, as lemmas.
LemmaList contracts_lemmas_of(Arena *arena, const Expr *invariant);
// Types the composition for the result. If it cannot, a finite search for violations comes before
// the error, and the run is over.
bool contracts_type(Run *run, const Composition *composition);
