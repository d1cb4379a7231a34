// The steps of a case that keep the lemmas of a contract, each from its own supports.
#include "app/emit/tlaps/case_state.h"
#include "kernel/model/inspect.h"

static bool is_untouched(const Case *step, const Expr *lemma) {
  VariableList read = case_variables_of(step->arena, &(ExprList){&lemma, 1, 1});
  for (size_t i = 0; i < step->induction->variables.count; i++)
    if (!step->effects[i].is_unchanged &&
        variable_list_has(&read, step->induction->variables.items[i].variable))
      return false;
  return !step->is_init;
}

static void open_contract(const Case *step, Reasons *reasons, size_t contract) {
  if (step->is_init)
    return;
  script_open(step->script, reasons, step->induction->invariant);
  script_open(step->script, reasons, step->script->module->invariant);
  script_open(step->script, reasons, step->script->module->locals[contract].invariant);
}

static void prove_unchanged(Case *step, size_t contract, const IndexList *lemmas) {
  const DefinitionList *named = &step->script->module->locals[contract].lemmas;
  Reasons reasons = {0};
  ExprList claims = {0};
  for (size_t i = 0; i < step->induction->variables.count; i++)
    script_cite(step->script, &reasons, step->effects[i].unchanged);
  open_contract(step, &reasons, contract);
  for (size_t i = 0; i < lemmas->count; i++) {
    vec_push(step->arena, &claims, case_goal(step, named->items[lemmas->items[i]]));
    script_unfold(step->script, &reasons, vec_last(&claims));
  }
  vec_push(step->arena, &step->claims, case_begin(step));
  script_expr(step->script, expr_junction(step->arena, EXPR_AND, &claims));
  script_by_definitions(step->script, step->level, &reasons);
}

// The plain ones share a step; the others would slow each other down.
static void prove_untouched(Case *step, size_t contract) {
  const LemmaList *lemmas = &step->result->contracts.items[contract].lemmas;
  IndexList plain = {0};
  for (size_t i = 0; i < lemmas->count; i++) {
    const Expr *lemma = lemmas->items[i].expr;
    if (!is_untouched(step, lemma))
      continue;
    if (expr_find_kind(lemma, EXPR_EXISTS) || step->induction->corollaries[contract][i].lemma)
      prove_unchanged(step, contract, &(IndexList){&i, 1, 1});
    else
      vec_push(step->arena, &plain, i);
  }
  if (plain.count)
    prove_unchanged(step, contract, &plain);
}

// The step that states the corollary here, so that the provers need not instantiate its lemma.
static const char *apply_corollary(Case *step, size_t contract, const Corollary *corollary) {
  if (!history_read_by(&step->script->history, corollary->expr).count)
    return corollary->lemma;
  const char *label = table_get_pointer(&step->applied, corollary);
  if (label)
    return label;
  Reasons reasons = {0};
  script_cite(step->script, &reasons, corollary->lemma);
  open_contract(step, &reasons, contract);
  label = case_begin(step);
  table_set_pointer(&step->applied, corollary, label);
  script_expr(step->script, corollary->expr);
  script_by(step->script, step->level, &reasons);
  return label;
}

static void use_lemma(Case *step, Argument *argument, size_t contract, size_t lemma) {
  const Corollary *corollary = &step->induction->corollaries[contract][lemma];
  const Definition *named = step->script->module->locals[contract].lemmas.items[lemma];
  if (corollary->lemma)
    script_cite(step->script, &argument->reasons, apply_corollary(step, contract, corollary));
  script_unfold(step->script, &argument->reasons,
                corollary->lemma ? corollary->expr : script_call(step->script, named));
  vec_push(step->arena, &argument->formulas,
           step->result->contracts.items[contract].lemmas.items[lemma].expr);
}

static Known meet_quorum(Case *step, size_t contract, size_t lemma) {
  const Lemma *entry = &step->result->contracts.items[contract].lemmas.items[lemma];
  const Known *known = table_get_pointer(&step->met, entry);
  if (known)
    return *known;
  Reasons holds = {0};
  open_contract(step, &holds, contract);
  script_unfold_named(step->script, &holds,
                      step->script->module->locals[contract].lemmas.items[lemma]);
  Known made = case_meet_quorum(step, entry->expr, &holds);
  table_set_pointer(&step->met, entry, arena_copy(step->arena, &made, sizeof made));
  return made;
}

static IndexList supports_of(const Case *step, const ContractResult *entry, size_t lemma) {
  const System *system = entry->contract->problem.system;
  const Action *action = step->action ? system_action(system, step->action) : NULL;
  const IndexList *supports = entry->lemmas.items[lemma].supports;
  if (action && supports)
    return supports[action - system->actions.items];
  IndexList all = {0};
  for (size_t i = 0; action && i < entry->lemmas.count; i++)
    vec_push(step->arena, &all, i);
  return all;
}

// A goal that asks for a quorum needs those of its supports as they are.
static void use_supports(Case *step, Argument *argument, size_t contract, const IndexList *supports,
                         const Expr *goal) {
  bool keeps_quorums = case_asks_for_quorum(step->arena, goal);
  for (size_t i = 0; i < supports->count; i++) {
    Known met = keeps_quorums ? (Known){0} : meet_quorum(step, contract, supports->items[i]);
    case_use(step, argument, met);
    if (!met.expr)
      use_lemma(step, argument, contract, supports->items[i]);
  }
}

// The steps that state what a contract assumes; NULL for what it lacks.
typedef struct {
  const char *now, *earlier;
} Assumed;

static void use_assumed(const Case *step, Argument *argument, const char *label,
                        const Consequence *consequence) {
  script_cite(step->script, &argument->reasons, label);
  if (label)
    script_unfold_named(step->script, &argument->reasons, consequence->definition);
}

static void prove_lemma(Case *step, size_t contract, size_t lemma, Assumed assumed) {
  Script *script = step->script;
  const ContractResult *entry = &step->result->contracts.items[contract];
  const FormulaList *assumptions = &entry->contract->problem.assumptions;
  ExprList goals = {0};
  vec_push(step->arena, &goals, entry->lemmas.items[lemma].expr);
  for (size_t i = 0; i < assumptions->count; i++)
    vec_push(step->arena, &goals, assumptions->items[i].expr);
  IndexList supports = supports_of(step, entry, lemma);
  ExprList given = {0};
  for (size_t i = 0; i < supports.count; i++)
    vec_push(step->arena, &given, entry->lemmas.items[supports.items[i]].expr);
  for (size_t i = 0; assumed.earlier && i < entry->contract->earlier.count; i++)
    vec_push(step->arena, &given, entry->contract->earlier.items[i].expr);
  Argument argument = case_argue(step, &entry->contract->problem.system->variables, &goals, &given);
  vec_append(step->arena, &argument.formulas, &given);
  open_contract(step, &argument.reasons, contract);
  const Definition *named = script->module->locals[contract].lemmas.items[lemma];
  script_unfold_named(script, &argument.reasons, named);
  script_cite_witnesses(script, &argument.reasons, named->body);
  if (!step->is_init)
    use_lemma(step, &argument, contract, lemma);
  use_supports(step, &argument, contract, &supports, goals.items[0]);
  use_assumed(step, &argument, assumed.now, &step->induction->bridges[contract]);
  use_assumed(step, &argument, assumed.earlier, &step->induction->earlier[contract]);
  if (step->is_init || case_is_range(step->arena, goals.items[0]))
    script_cite(script, &argument.reasons, step->claims.items[0]);
  vec_push(step->arena, &step->claims, case_begin(step));
  script_expr(script, case_goal(step, named));
  case_conclude(step, &argument);
}

void case_prove_contract(Case *step, size_t contract) {
  const LemmaList *lemmas = &step->result->contracts.items[contract].lemmas;
  Assumed assumed = {0};
  prove_untouched(step, contract);
  for (size_t i = 0; i < lemmas->count; i++) {
    if (is_untouched(step, lemmas->items[i].expr))
      continue;
    if (!assumed.now)
      assumed.now = case_derive(step, &step->induction->bridges[contract]);
    if (!assumed.earlier)
      assumed.earlier = case_derive(step, &step->induction->earlier[contract]);
    prove_lemma(step, contract, i, assumed);
  }
}

// The final check names no supports for this, so it gets each lemma that shares a variable with it.
static void use_related_lemmas(Case *step, Argument *argument) {
  VariableList read = case_variables_of(step->arena, &argument->formulas);
  for (size_t i = 0; i < step->result->contracts.count; i++) {
    const LemmaList *lemmas = &step->result->contracts.items[i].lemmas;
    open_contract(step, &argument->reasons, i);
    for (size_t k = 0; k < lemmas->count; k++)
      if (case_bears_on(step->arena, lemmas->items[k].expr, &read))
        use_lemma(step, argument, i, k);
  }
}

const char *case_prove_allowed(Case *step, size_t property) {
  const Definition *allowed = step->induction->allowed.items[property];
  const Expr *goal = step->result->steps.items[property].step;
  Argument argument = {0};
  bool stutters = is_untouched(step, goal);
  for (size_t i = 0; stutters && i < step->induction->variables.count; i++)
    script_cite(step->script, &argument.reasons, step->effects[i].unchanged);
  if (!stutters) {
    argument = case_argue(step, &step->result->composition->whole.system->variables,
                          &(ExprList){&goal, 1, 1}, NULL);
    use_related_lemmas(step, &argument);
    script_cite_all(step->script, &argument.reasons, &step->claims);
  }
  script_unfold_named(step->script, &argument.reasons, allowed);
  const char *label = case_begin(step);
  script_expr(step->script, script_call(step->script, allowed));
  case_conclude(step, &argument);
  return label;
}
