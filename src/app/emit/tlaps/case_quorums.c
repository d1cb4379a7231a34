// The meeting of quorums, in steps of its own. Given that each server has a quorum and that any two
// quorums share a server, a prover makes up new ones for ever. So where the action has a quorum, a
// lemma `\E Q : \A v \in Q : p` is first turned into "some member of the action's quorum has p".
#include "app/emit/tlaps/case_state.h"
#include "app/emit/tlaps/counting.h"
#include "kernel/model/inspect.h"

// Below the \A and the hypotheses. NULL unless that has the form `\E Q \in F : \A v \in Q : p`.
static const Expr *quorum_claim(Arena *arena, const Expr *lemma) {
  while (lemma->kind == EXPR_FORALL || lemma->kind == EXPR_IMPLIES)
    lemma = lemma->args[1];
  const Expr *all = lemma->kind == EXPR_EXISTS ? lemma->args[1] : lemma;
  bool fits = all->kind == EXPR_FORALL && lemma->args[0] && all->args[0] &&
              expr_equal(all->args[0], expr_bound(arena, lemma->binder)) &&
              !expr_mentions_binder(all->args[1], lemma->binder);
  return fits ? lemma : NULL;
}

bool case_asks_for_quorum(Arena *arena, const Expr *lemma) {
  return quorum_claim(arena, lemma) != NULL;
}

static const Expr *met(Arena *arena, const Expr *quorum, const Expr *lemma) {
  if (lemma->kind == EXPR_IMPLIES)
    return expr_binary(arena, EXPR_IMPLIES, lemma->args[0], met(arena, quorum, lemma->args[1]));
  if (lemma->kind == EXPR_FORALL)
    return expr_binding(arena, EXPR_FORALL, lemma->binder, lemma->args[0],
                        met(arena, quorum, lemma->args[1]));
  const Expr *all = lemma->args[1];
  return expr_binding(arena, EXPR_EXISTS, all->binder, quorum, all->args[1]);
}

// Whether the assumptions have any two of its members meet.
static bool is_of_quorums(const Script *script, const Expr *set) {
  for (size_t i = 0; set->kind == EXPR_CONSTANT && i < script->families.count; i++)
    if (script->families.items[i].constant == set->constant)
      return script->families.items[i].meets_itself;
  return counting_has_majorities(script, set);
}

Known case_meet_quorum(Case *step, const ProofLemma *lemma) {
  Arena *arena = step->arena;
  Script *script = step->script;
  const Expr *claim = quorum_claim(arena, lemma->flat), *quorum = NULL;
  for (size_t i = 0; claim && is_of_quorums(script, claim->args[0]) && i < step->inputs.count;
       i++) {
    const Input *input = &step->inputs.items[i];
    if (input->domain && expr_equal(input->domain, claim->args[0]))
      quorum = expr_bound(arena, input->binder);
  }
  if (!quorum)
    return (Known){0};
  Known known = {met(arena, quorum, lemma->flat), case_begin(step)};
  Reasons reasons = {.is_without_sizes = true};
  script_show(script, known.expr);
  script_unfold_shown(script, &reasons, lemma->call);
  script_by(script, step->level, &reasons);
  return known;
}
