// The steps of a case that keep the lemmas, each from its own supports.
#include "app/emit/tlaps/case_state.h"
#include "app/emit/tlaps/counting.h"
#include "app/emit/tlaps/seeds.h"
#include "kernel/compose/contract.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  MOST_TOGETHER = 4 // plain lemmas in one step
};

// The lemmas of one step, and what it is proved from.
typedef struct {
  IndexList lemmas;
  Reasons reasons;
  ExprList formulas;
} Argument;

static const ProofLemma *lemma_at(const Case *step, size_t lemma) {
  return &step->induction->lemmas.items[lemma];
}

static bool is_untouched(const Case *step, const Expr *formula) {
  return !step->is_init && expr_equal(case_after(step, formula), formula);
}

// The final check does not say which assumptions a lemma needs. It may need one that shares a
// variable with it or with its supports, or that limits by itself what the step does to a fluent.
static void add_assumed(const Case *step, size_t lemma, const IndexList *assumed,
                        IndexList *supports) {
  for (size_t i = 0; i < assumed->count; i++) {
    const Expr *call = lemma_at(step, assumed->items[i])->call;
    bool bears = (call->count < 2 && !is_untouched(step, call)) ||
                 induction_share_a_variable(step->arena, call, lemma_at(step, lemma)->call);
    for (size_t k = 0; !bears && k < supports->count; k++)
      bears =
          induction_share_a_variable(step->arena, call, lemma_at(step, supports->items[k])->call);
    if (bears)
      index_list_add(step->arena, supports, assumed->items[i]);
  }
}

// Its supports, and the lemmas that give what it needs of its contract's assumptions.
static IndexList supports_of(const Case *step, size_t lemma) {
  Arena *arena = step->arena;
  size_t contract = lemma_at(step, lemma)->contract, index = lemma_at(step, lemma)->index;
  const ContractResult *entry = &step->result->contracts.items[contract];
  const System *system = entry->contract->problem.system;
  const Action *action = step->action ? system_action(system, step->action) : NULL;
  const IndexList *known = entry->lemmas.items[index].supports;
  IndexList supports = {0};
  for (size_t i = 0; action && i < entry->lemmas.count; i++)
    if (i != index && (!known || index_list_has(&known[action - system->actions.items], i)))
      vec_push(arena, &supports, lemma - index + i);
  for (size_t count = SIZE_MAX; count != supports.count;) {
    count = supports.count;
    add_assumed(step, lemma, &step->induction->assumed[contract], &supports);
    if (!step->is_init)
      add_assumed(step, lemma, &step->induction->earlier[contract], &supports);
  }
  return supports;
}

// Whether it leads a prover to no new term, so that it does not slow another lemma's proof.
static bool is_plain(const Expr *flat) {
  return !expr_find_kind(flat, EXPR_EXISTS) && !expr_find_kind(flat, EXPR_CARDINALITY) &&
         !expr_find_kind(flat, EXPR_LEN) && !expr_find_kind(flat, EXPR_CALL);
}

static bool may_share_a_step(const Case *step, size_t lemma) {
  IndexList supports = supports_of(step, lemma);
  const Expr *flat = lemma_at(step, lemma)->flat;
  bool may = step->is_init
                 ? !expr_find_kind(flat, EXPR_EXISTS) && !expr_find_kind(flat, EXPR_CARDINALITY)
                 : is_plain(flat);
  for (size_t i = 0; i < supports.count; i++)
    may &= is_plain(lemma_at(step, supports.items[i])->flat);
  return may;
}

// A goal that asks for a quorum needs those of its supports as they are.
static void use_support(Case *step, Argument *argument, size_t support, const Expr *goal) {
  Known *met = &step->met[support];
  bool may_meet = !step->is_init && !case_asks_for_quorum(step->arena, goal);
  if (may_meet && !met->expr)
    *met = case_meet_quorum(step, lemma_at(step, support));
  script_cite(step->script, &argument->reasons, may_meet ? met->label : NULL);
  vec_push(step->arena, &argument->formulas,
           may_meet && met->expr ? met->expr : lemma_at(step, support)->call);
}

typedef struct {
  const Case *step;
  ExprList members;
} Moved;

// The keys that the step changes, and the members that it adds or removes.
static bool find_moved(void *context, const Expr *expr) {
  Moved *moved = context;
  const Expr *part = expr->count > 1 ? expr->args[1] : NULL;
  if (expr->kind == EXPR_CUP || expr->kind == EXPR_SET_MINUS)
    part = part->kind == EXPR_SET && part->count == 1 ? part->args[0] : NULL;
  else if (expr->kind != EXPR_EXCEPT ||
           (part->kind == EXPR_DATUM && part->datum->kind == DATUM_STRING))
    part = NULL;
  if (part && case_is_closed(moved->step, part))
    expr_list_add(moved->step->arena, &moved->members, part);
  return true;
}

// States what each of those does to the size of a set, for the goals that count one.
static void use_size_steps(Case *step, Reasons *reasons) {
  Script *script = step->script;
  Moved moved = {.step = step};
  for (size_t i = 0; i < step->induction->variables.count; i++) {
    const Effect *effect = &step->effects[i];
    if (effect->fact.flat && flat_applies(effect->whole.expr))
      expr_visit(expr_inline(step->arena, effect->whole.expr), find_moved, &moved);
  }
  for (size_t i = 0, count = moved.members.count ? 0 : step->inputs.count; i < count; i++)
    vec_push(step->arena, &moved.members, expr_bound(step->arena, step->inputs.items[i].binder));
  if (!moved.members.count)
    return;
  Reasons granted = {0};
  const char *name = counting_cite_step(script, &granted);
  script_open_name(script, reasons, name);
  if (step->has_size_steps)
    return;
  step->has_size_steps = true;
  script_unnamed_step(script, step->level);
  for (size_t i = 0; i < moved.members.count; i++) {
    script_say(script, "%s%s(", i ? " /\\ " : "", name);
    script_show(script, flatten(script->flattener, FLAT_GUARD, moved.members.items[i]));
    script_say(script, ")");
  }
  script_by(script, step->level, &granted);
}

static void add_lemma(Case *step, Argument *argument, size_t lemma) {
  Script *script = step->script;
  const ProofLemma *goal = lemma_at(step, lemma);
  IndexList supports = supports_of(step, lemma);
  vec_push(step->arena, &argument->lemmas, lemma);
  vec_push(step->arena, &argument->formulas, goal->call);
  script_cite_witnesses(script, &argument->reasons, goal->flat);
  seeds_offer(script, &argument->reasons, goal->flat, goal->flat);
  for (size_t i = 0; i < supports.count; i++) {
    use_support(step, argument, supports.items[i], goal->flat);
    seeds_offer(script, &argument->reasons, lemma_at(step, supports.items[i])->flat, goal->flat);
  }
  const IndexList *assumed = &step->induction->assumed[goal->contract];
  for (size_t i = 0; i < assumed->count; i++)
    if (index_list_has(&supports, assumed->items[i]))
      script_cite(script, &argument->reasons, step->claims[assumed->items[i]]);
  argument->reasons.has_counting_goal =
      counting_needs_steps(script, restate(script->restater, goal->flat));
  if (!step->is_init && argument->reasons.has_counting_goal)
    use_size_steps(step, &argument->reasons);
}

static void prove(Case *step, Argument *argument) {
  if (!argument->lemmas.count)
    return;
  const char *label = case_begin(step);
  ExprList goals = {0};
  for (size_t i = 0; i < argument->lemmas.count; i++) {
    step->claims[argument->lemmas.items[i]] = label;
    vec_push(step->arena, &goals,
             case_after(step, lemma_at(step, argument->lemmas.items[i])->call));
  }
  script_show(step->script, expr_junction(step->arena, EXPR_AND, &goals));
  case_conclude(step, &argument->reasons, &argument->formulas);
  *argument = (Argument){0};
}

void case_prove_lemmas(Case *step) {
  size_t count = step->induction->lemmas.count;
  step->claims = NEW_ARRAY(step->arena, const char *, count);
  step->met = NEW_ARRAY(step->arena, Known, count);
  Argument shared = {0};
  for (size_t i = 0; i < count; i++) {
    if (lemma_at(step, i)->index == 0 || shared.lemmas.count == MOST_TOGETHER)
      prove(step, &shared);
    if (is_untouched(step, lemma_at(step, i)->call))
      continue;
    Argument alone = {0};
    add_lemma(step, may_share_a_step(step, i) ? &shared : &alone, i);
    prove(step, &alone);
  }
  prove(step, &shared);
}

// It may compare whole functions, so it sees the step as it is written. The final check names no
// supports for it, so it gets each lemma that shares a variable with it or with a guard.
const char *case_prove_allowed(Case *step, size_t property) {
  Arena *arena = step->arena;
  Script *script = step->script;
  const Expr *goal = step->result->steps.items[property].step;
  VariableList read = {0};
  expr_variables(arena, goal, &read);
  ExprList formulas = {0};
  for (size_t i = 0; i < step->induction->variables.count; i++)
    if (!step->effects[i].is_unchanged &&
        variable_list_has(&read, step->induction->variables.items[i].variable))
      vec_push(arena, &formulas, step->effects[i].whole.expr ? step->effects[i].whole.expr : goal);
  Reasons reasons = {0};
  if (formulas.count) {
    case_add_source(step, &reasons, (Part){goal, &step->source});
    vec_push(arena, &formulas, goal);
    for (size_t i = 0; i < step->stated.count; i++)
      vec_push(arena, &formulas, step->stated.items[i].flat);
    const Expr *all = case_gather(step, &reasons, &formulas);
    case_open_shapes(step, &reasons, all);
    for (size_t i = 0; i < step->induction->lemmas.count; i++) {
      if (!induction_share_a_variable(arena, lemma_at(step, i)->flat, all))
        continue;
      script_unfold_shown(script, &reasons, lemma_at(step, i)->call);
      script_cite(script, &reasons, step->claims[i]);
    }
    reasons.sees_functions = true;
  }
  const Definition *allowed = step->induction->allowed.items[property];
  script_unfold_named(script, &reasons, allowed);
  const char *label = case_begin(step);
  script_expr(script, script_call(script, allowed));
  script_by(script, step->level, &reasons);
  return label;
}
