#include "app/driver/local_proof.h"

static Certificate certify_alone(const Work *work, const LocalClaim *claim,
                                 const LemmaList *lemmas) {
  const Result *result = claim->result;
  CertifyRequest request = {claim->scope, result->composition, .invariants = lemmas};
  // Step properties come only with a global proof, and are claims about the whole system.
  if (result->steps.count && !claim->only_inductive)
    return certify_steps(work, &request, &result->steps);
  Contract contract = result->composition->contracts.items[claim->contract];
  contract.leans_on.count = 0;
  if (claim->only_inductive)
    contract.problem.guarantees.count = 0;
  Composition alone = *result->composition;
  alone.contracts = (ContractList){&contract, 1, 1};
  alone.side_conditions.count = 0;
  request.composition = &alone;
  request.is_partial = true;
  return certify(work, &request);
}

LocalProof local_proof(const Work *work, const LocalClaim *claim, LemmaList *lemmas) {
  Budget budget = {.parent = work->budget,
                   .deadline = claim->seconds > 0 ? clock_seconds() + claim->seconds : 0};
  Work attempt = work_fork(work);
  attempt.budget = arena_copy(attempt.arena, &budget, sizeof budget);
  Certificate checked = certify_alone(&attempt, claim, lemmas);
  LocalProof proof = {.outcome = checked.outcome};
  if (checked.outcome == CERTIFY_PROVED) {
    arena_adopt(work->arena, attempt.arena);
    *lemmas = checked.contracts[0].lemmas;
    proof.assumption_listed = checked.assumption_listed;
    return proof;
  }
  for (size_t i = 0; i < lemmas->count; i++)
    if (lemmas->items[i].expr == checked.open.conjunct)
      proof.open_conjunct = checked.open.conjunct;
  arena_free(attempt.arena);
  return proof;
}
