// The meeting of quorums, in steps of its own. Given that each server has a quorum and that any two
// quorums share a server, a prover makes up new ones for ever. So where the action has a quorum, a
// lemma `\E Q : \A v \in Q : p` is first turned into "some member of the action's quorum has p".
#include "app/emit/tlaps/case_state.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

// Below the \A and the hypotheses. NULL unless that has the form `\E Q \in F : \A v \in Q : p`.
static const Expr *quorum_claim(Arena *arena, const Expr *lemma) {
  lemma = expr_expose(arena, lemma);
  while (lemma->kind == EXPR_FORALL || lemma->kind == EXPR_IMPLIES)
    lemma = expr_expose(arena, lemma->args[1]);
  const Expr *all = lemma->kind == EXPR_EXISTS ? expr_expose(arena, lemma->args[1]) : lemma;
  bool fits = all->kind == EXPR_FORALL && lemma->args[0] && all->args[0] &&
              expr_equal(all->args[0], expr_bound(arena, lemma->binder)) &&
              !expr_mentions_binder(all->args[1], lemma->binder);
  return fits ? lemma : NULL;
}

bool case_asks_for_quorum(Arena *arena, const Expr *lemma) {
  return quorum_claim(arena, lemma) != NULL;
}

typedef struct {
  Arena *arena;
  const Expr *quorum, *carrier;
} Meeting;

static const Expr *met(const Meeting *meeting, const Expr *lemma) {
  Arena *arena = meeting->arena;
  lemma = expr_expose(arena, lemma);
  if (lemma->kind == EXPR_IMPLIES)
    return expr_binary(arena, EXPR_IMPLIES, lemma->args[0], met(meeting, lemma->args[1]));
  if (lemma->kind == EXPR_FORALL)
    return expr_binding(arena, EXPR_FORALL, lemma->binder, lemma->args[0],
                        met(meeting, lemma->args[1]));
  const Expr *all = expr_expose(arena, lemma->args[1]);
  const Expr *is_member =
      expr_binary(arena, EXPR_IN, expr_bound(arena, all->binder), meeting->carrier);
  return expr_binding(arena, EXPR_EXISTS, all->binder, meeting->quorum,
                      expr_binary(arena, EXPR_AND, is_member, all->args[1]));
}

// Prints the lemma's \A and hypotheses as assumptions, and returns what is below them.
static const Expr *assume_prefix(Case *step, const Expr *lemma, Reasons *reasons) {
  Script *script = step->script;
  const char *separator = "SUFFICES ASSUME ";
  for (lemma = expr_expose(step->arena, lemma); lemma->kind != EXPR_EXISTS; separator = ", ") {
    const Binder *binder = lemma->binder ? script_declare(script, lemma->binder->name) : NULL;
    script_say(script, "%s", separator);
    if (binder)
      script_say(script, "NEW %s%s", binder->name, lemma->args[0] ? " \\in " : "");
    if (lemma->args[0]) {
      case_print(step, lemma->args[0]);
      case_unfold(step, reasons, lemma->args[0]);
    }
    const Expr *value = binder ? expr_bound(step->arena, binder) : NULL;
    lemma = expr_expose(step->arena, expr_substitute(step->arena, lemma->args[1], &lemma->binder,
                                                     &value, binder != NULL));
  }
  script_say(script, "\n%*sPROVE  ", (int)(2 * step->level + 13), "");
  return lemma;
}

static void prove_met(const Case *step, const Meeting *meeting, const Expr *lemma, Reasons *holds) {
  Script *script = step->script;
  size_t depth = script->scope.count;
  Case below = *step;
  below.level++;
  below.step_count = 0;
  const Expr *claim = expr_expose(step->arena, lemma);
  if (claim->kind != EXPR_EXISTS) {
    script_cite(script, holds, case_begin(&below));
    claim = assume_prefix(&below, lemma, holds);
    case_print(&below, met(meeting, claim));
    script_by_definitions(script, below.level, &(Reasons){0});
  }
  Reasons meets = {0};
  script_cite(script, &meets, case_begin(&below));
  case_print(&below, claim);
  script_by_definitions(script, below.level, holds);
  script_step(script, below.level, 0);
  case_unfold(step, &meets, claim->args[0]);
  script_by(script, below.level, &meets);
  script->scope.count = depth;
}

Known case_meet_quorum(Case *step, const Expr *lemma, Reasons *holds) {
  Arena *arena = step->arena;
  const Expr *claim = quorum_claim(arena, lemma);
  Meeting meeting = {arena, NULL, claim ? corollary_carrier(step->script, claim->args[0]) : NULL};
  for (size_t i = 0; meeting.carrier && i < step->inputs.count; i++) {
    const Input *input = &step->inputs.items[i];
    if (input->domain.expr && expr_equal(input->domain.expr, claim->args[0]))
      meeting.quorum = expr_bound(arena, input->binder);
  }
  if (!meeting.quorum)
    return (Known){0};
  Known known = {met(&meeting, lemma), case_begin(step)};
  case_print(step, known.expr);
  script_say(step->script, "\n");
  prove_met(step, &meeting, lemma, holds);
  return known;
}
