#include "app/driver/false_lemmas.h"

#include "app/driver/lemmas.h"
#include "app/driver/refute.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

enum {
  MOST_FALSE_LEMMAS = 4
};

static bool is_known_false(const Run *run, const Expr *lemma) {
  for (size_t i = 0; i < run->configured.false_lemmas.count; i++)
    if (run->configured.false_lemmas.items[i].expr == lemma)
      return true;
  return false;
}

// Without a typing, the search is only explicit.
static void find_false(Run *run, Problem problem, const ExprList *lemmas, const Typing *typing) {
  Arena *arena = run->work.arena;
  FalseLemmaList *found = &run->configured.false_lemmas;
  FormulaList *doubtful = &problem.guarantees;
  *doubtful = (FormulaList){0};
  for (size_t i = 0; i < lemmas->count; i++)
    if (!is_known_false(run, lemmas->items[i]))
      vec_push(arena, doubtful,
               (Formula){expr_text(arena, lemmas->items[i], NULL), lemmas->items[i]});
  while (doubtful->count && found->count < MOST_FALSE_LEMMAS) {
    const Trace *trace;
    const Formula *broken = refute_lemmas(run, &problem, typing, &trace);
    if (!broken)
      return;
    vec_push(arena, found, (FalseLemma){broken->name, trace, broken->expr});
    work_progress(&run->work, "the given lemma %s is false; searching without it", broken->name);
    doubtful->items[broken - doubtful->items] = vec_last(doubtful);
    doubtful->count--;
  }
}

void false_lemmas_drop(Run *run, const Composition *global) {
  if (run->role == ATTEMPT_FIRST)
    find_false(run, global->whole, &run->given, NULL);
  ExprList kept = {0};
  for (size_t i = 0; i < run->given.count; i++)
    if (!is_known_false(run, run->given.items[i]))
      vec_push(run->work.arena, &kept, run->given.items[i]);
  run->given = kept;
}

static ExprList doubtful_lemmas(const Run *run) {
  Arena *arena = run->work.arena;
  const Result *result = run->result;
  ExprList given = {0}, inductive = {0}, doubtful = {0};
  vec_append(arena, &given, &run->given);
  for (size_t i = 0; i < result->contracts.count; i++) {
    const ContractResult *entry = &result->contracts.items[i];
    if (entry->contract->by && !result->is_plan_inferred)
      expr_conjuncts(arena, entry->contract->by, &given);
    ExprList own = lemmas_formulas(arena, &entry->lemmas, entry->proved_count);
    vec_append(arena, &inductive, &own);
  }
  for (size_t i = 0; i < given.count; i++)
    if (expr_list_find(&inductive, given.items[i]) == inductive.count)
      vec_push(arena, &doubtful, given.items[i]);
  return doubtful;
}

void false_lemmas_report(Run *run) {
  Result *result = run->result;
  if (result->composition && result->typing) {
    ExprList doubtful = doubtful_lemmas(run);
    find_false(run, result->composition->whole, &doubtful, result->typing);
  }
  if (!result->scope)
    return;
  result->false_lemmas = run->configured.false_lemmas;
  for (size_t i = 0; i < result->false_lemmas.count; i++) {
    const FalseLemma *lemma = &result->false_lemmas.items[i];
    size_t steps = lemma->trace->steps.count - 1;
    report_warning(run->work.diagnostics, lemma->expr->span,
                   "the given lemma %s is false after %zu step%s", lemma->text, steps,
                   steps == 1 ? "" : "s");
  }
}
