#include "kernel/certify/prover.h"

#include <assert.h>

#include "kernel/certify/advisors.h"

// A query whose last premises are the conventions that no proof has needed yet.
typedef struct {
  SmtQuery query;
  size_t own_count;     // of the premises before those
  IndexList convention; // beside those premises: where each is in Scope.assumptions
  bool *needed;         // beside all premises
} Attempt;

Prover *prover_new(const Work *work, const LogicSystem *logic) {
  Prover *prover = NEW(work->arena, Prover);
  prover->work = *work;
  prover->logic = logic;
  prover->scope = typing_scope(logic->typing);
  prover->smt = smt_new(work->arena, logic->terms, work->budget);
  smt_equip(prover->smt, work->advisors ? work->advisors->picker : NULL, work->statistics);
  assert(logic->assumptions.count == prover->scope->assumptions.count);
  prover->convention_needed = NEW_ARRAY(work->arena, bool, prover->scope->assumptions.count);
  return prover;
}

static Attempt with_background(const Prover *prover, const SmtQuery *query) {
  Arena *arena = prover->work.arena;
  const LogicSystem *logic = prover->logic;
  Attempt attempt = {.query.goal = query->goal, .own_count = query->premises.count};
  vec_append(arena, &attempt.query.facts, &logic->axioms);
  vec_append(arena, &attempt.query.premises, &query->premises);
  for (size_t i = 0; i < logic->assumptions.count; i++) {
    if (prover->scope->assumptions.items[i].kind != ASSUMPTION_CONVENTION ||
        prover->convention_needed[i]) {
      vec_push(arena, &attempt.query.facts, logic->assumptions.items[i]);
      continue;
    }
    vec_push(arena, &attempt.query.premises, logic->assumptions.items[i]);
    vec_push(arena, &attempt.convention, i);
  }
  vec_append(arena, &attempt.query.facts, &query->facts);
  attempt.needed = NEW_ARRAY(arena, bool, attempt.query.premises.count);
  return attempt;
}

// A solver may use a convention that it could do without.
static void drop_conventions(const Prover *prover, Attempt *attempt) {
  TermList *premises = &attempt->query.premises;
  for (size_t i = attempt->own_count; i < premises->count; i++)
    if (!attempt->needed[i])
      premises->items[i] = TERM_TRUE;
  for (size_t i = premises->count; i-- > attempt->own_count;) {
    Term convention = premises->items[i];
    premises->items[i] = TERM_TRUE;
    if (attempt->needed[i] &&
        smt_prove(prover->smt, &attempt->query, SMT_EFFORT_GLANCE, attempt->needed) != SMT_VALID)
      premises->items[i] = convention;
  }
}

SmtAnswer prover_prove(Prover *prover, const SmtQuery *query, SmtEffort effort, bool *needed) {
  assert(query->goal != NO_TERM && term_node(prover->logic->terms, query->goal)->sort == SORT_BOOL);
  Attempt attempt = with_background(prover, query);
  SmtAnswer answer = smt_prove(prover->smt, &attempt.query, effort, attempt.needed);
  if (answer != SMT_VALID)
    return answer;
  drop_conventions(prover, &attempt);
  prover->proved = (SmtQuery){.facts = attempt.query.facts, .goal = query->goal};
  vec_append(prover->work.arena, &prover->proved.facts, smt_lemmas(prover->smt));
  for (size_t i = 0; i < attempt.query.premises.count; i++) {
    if (attempt.needed[i])
      vec_push(prover->work.arena, &prover->proved.facts, attempt.query.premises.items[i]);
    if (i >= attempt.own_count)
      prover->convention_needed[attempt.convention.items[i - attempt.own_count]] =
          attempt.needed[i];
    else if (needed)
      needed[i] = attempt.needed[i];
  }
  return SMT_VALID;
}

bool prover_record(const Prover *prover, Arena *arena, const char *title, ObligationList *list) {
  assert(prover->proved.goal != NO_TERM);
  if (prover->proved.goal == TERM_TRUE)
    return false;
  if (list)
    vec_push(arena, list,
             (Obligation){arena_strdup(arena, title),
                          smt_script(prover->smt, arena, &prover->proved, title)});
  return true;
}
