// Matching assumptions and properties with guarantees, conjunct by conjunct.
#include <assert.h>

#include "kernel/compose/contract.h"
#include "kernel/compose/unfolding.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

typedef struct {
  const Expr *expr; // inlined
  const char *name; // of the formula that it comes from
  bool is_whole;    // it is all of that formula
} Clause;
typedef VEC(Clause) ClauseList;

typedef struct {
  const Work *work;
  const ContractList *contracts;
  ClauseList *assumed, *earlier, *guaranteed; // beside the contracts
  IndexList order;                            // the contracts that are discharged so far
} Discharge;

// The conjuncts of an inlined formula, also those under \A.
static void split_conjuncts(Arena *arena, const Expr *formula, ExprList *conjuncts) {
  if (formula->kind == EXPR_AND) {
    for (size_t i = 0; i < formula->count; i++)
      split_conjuncts(arena, formula->args[i], conjuncts);
  } else if (formula->kind == EXPR_FORALL) {
    size_t first = conjuncts->count;
    split_conjuncts(arena, formula->args[1], conjuncts);
    for (size_t i = first; i < conjuncts->count; i++)
      conjuncts->items[i] =
          expr_binding(arena, EXPR_FORALL, formula->binder, formula->args[0], conjuncts->items[i]);
  } else if (!expr_is_boolean(formula, true)) {
    vec_push(arena, conjuncts, formula);
  }
}

static bool add_clauses(const Work *work, const FormulaList *formulas, ClauseList *clauses) {
  Arena *arena = work->arena;
  for (size_t i = 0; i < formulas->count; i++) {
    if (!unfolding_fits(work->diagnostics, formulas->items[i].name, formulas->items[i].expr))
      return false;
    ExprList conjuncts = {0};
    split_conjuncts(arena, expr_inline(arena, formulas->items[i].expr), &conjuncts);
    for (size_t j = 0; j < conjuncts.count; j++)
      vec_push(arena, clauses,
               (Clause){conjuncts.items[j], formulas->items[i].name, conjuncts.count == 1});
  }
  return true;
}

static const char *describe(Arena *arena, const Clause *clause) {
  if (clause->is_whole)
    return clause->name;
  return arena_printf(arena, "the conjunct `%s` of %s", expr_text(arena, clause->expr, NULL),
                      clause->name);
}

static bool guarantees(const Discharge *discharge, size_t contract, const Clause *clause) {
  const ClauseList *clauses = &discharge->guaranteed[contract];
  for (size_t i = 0; i < clauses->count; i++)
    if (expr_equal(clauses->items[i].expr, clause->expr))
      return true;
  return false;
}

// Adds the positions of the discharged contracts that guarantee the clauses. Returns the first
// clause that none of them does, or NULL.
static const Clause *find_guarantors(const Discharge *discharge, const ClauseList *clauses,
                                     IndexList *guarantors) {
  for (size_t i = 0; i < clauses->count; i++) {
    size_t at = 0;
    while (at < discharge->order.count &&
           !guarantees(discharge, discharge->order.items[at], &clauses->items[i]))
      at++;
    if (at == discharge->order.count)
      return &clauses->items[i];
    index_list_add(discharge->work->arena, guarantors, at);
  }
  return NULL;
}

// Another contract that guarantees the clause; if there is none, `contract` itself.
static size_t other_guarantor(const Discharge *discharge, size_t contract, const Clause *clause) {
  for (size_t i = 0; i < discharge->contracts->count; i++)
    if (i != contract && guarantees(discharge, i, clause))
      return i;
  return contract;
}

static bool check_guaranteed(const Discharge *discharge, size_t index, const ClauseList *assumed) {
  const Contract *contract = &discharge->contracts->items[index];
  for (size_t i = 0; i < assumed->count; i++) {
    const Clause *clause = &assumed->items[i];
    if (other_guarantor(discharge, index, clause) == index)
      return report_error(discharge->work->diagnostics, FAULT_INPUT, contract->declaration->span,
                          "%s assumes %s, which no other contract guarantees, but every "
                          "assumption must be discharged; add it to another contract's "
                          "GUARANTEES, or check this contract alone with --contract",
                          contract->problem.name, describe(discharge->work->arena, clause));
  }
  return true;
}

// Every contract that is left waits for another that is left, so following them finds a cycle.
static bool report_cycle(const Discharge *discharge) {
  size_t count = discharge->contracts->count;
  size_t *waits_for = NEW_ARRAY(discharge->work->arena, size_t, count);
  size_t start = 0;
  for (size_t i = count; i-- > 0;) {
    const Clause *open = find_guarantors(discharge, &discharge->assumed[i], &(IndexList){0});
    if (open)
      waits_for[i] = other_guarantor(discharge, i, open), start = i;
  }
  for (size_t i = 0; i < count; i++)
    start = waits_for[start];
  const Contract *contracts = discharge->contracts->items;
  Text cycle = {.arena = discharge->work->arena};
  size_t at = start;
  do {
    text_printf(&cycle, "%s leans on %s", at == start ? contracts[at].problem.name : ", which",
                contracts[waits_for[at]].problem.name);
    at = waits_for[at];
  } while (at != start);
  return report_error(
      discharge->work->diagnostics, FAULT_INPUT, contracts[start].declaration->span,
      "%s, but assumptions must be discharged without a cycle; write ASSUMES EARLIER "
      "for one of them, or join the components in one contract",
      text_string(&cycle));
}

// Discharges the first contract that can be, and says whether there was one.
static bool discharge_next(Discharge *discharge, ContractList *ordered) {
  for (size_t i = 0; i < discharge->contracts->count; i++) {
    Contract contract = discharge->contracts->items[i];
    if (index_list_has(&discharge->order, i) ||
        find_guarantors(discharge, &discharge->assumed[i], &contract.leans_on))
      continue;
    vec_push(discharge->work->arena, &discharge->order, i);
    vec_push(discharge->work->arena, ordered, contract);
    return true;
  }
  return false;
}

static void lean_on_earlier(const Discharge *discharge, ContractList *ordered) {
  for (size_t i = 0; i < ordered->count; i++) {
    const Clause *open = find_guarantors(discharge, &discharge->earlier[discharge->order.items[i]],
                                         &ordered->items[i].leans_on_earlier);
    assert(!open);
    (void)open;
  }
}

bool contracts_discharge(const Work *work, Composition *composition, const FormulaList *properties,
                         IndexList *covering) {
  Arena *arena = work->arena;
  const ContractList contracts = composition->contracts;
  Discharge discharge = {work, &contracts, NEW_ARRAY(arena, ClauseList, contracts.count),
                         NEW_ARRAY(arena, ClauseList, contracts.count),
                         .guaranteed = NEW_ARRAY(arena, ClauseList, contracts.count)};
  ClauseList goals = {0};
  if (!add_clauses(work, properties, &goals))
    return false;
  for (size_t i = 0; i < contracts.count; i++)
    if (!add_clauses(work, &contracts.items[i].problem.assumptions, &discharge.assumed[i]) ||
        !add_clauses(work, &contracts.items[i].earlier, &discharge.earlier[i]) ||
        !add_clauses(work, &contracts.items[i].problem.guarantees, &discharge.guaranteed[i]))
      return false;
  for (size_t i = 0; i < contracts.count; i++)
    if (!check_guaranteed(&discharge, i, &discharge.assumed[i]) ||
        !check_guaranteed(&discharge, i, &discharge.earlier[i]))
      return false;
  composition->contracts = (ContractList){0};
  while (discharge.order.count < contracts.count)
    if (!discharge_next(&discharge, &composition->contracts))
      return report_cycle(&discharge);
  lean_on_earlier(&discharge, &composition->contracts);
  const Clause *open = find_guarantors(&discharge, &goals, covering);
  return !open ||
         report_error(work->diagnostics, FAULT_INPUT, vec_last(&contracts).declaration->span,
                      "no contract guarantees %s, but each property must be covered; add it to "
                      "the GUARANTEES of the component that owns its variables",
                      describe(arena, open));
}
