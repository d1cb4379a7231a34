// A case first takes its step apart, so that each lemma is proved from just the parts that bear on
// it. Expressions here are the result's own, and are restated as they are printed.
#include "app/emit/tlaps/case.h"

#include "app/emit/tlaps/pointwise.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

// A step of the proof that others cite.
typedef struct {
  const Expr *expr; // NULL if there is none
  const char *label;
} Known;

// A conjunct `variable' = value` that reads only the state before.
typedef struct {
  Known whole, entries, instance;
  bool is_unchanged;
} Effect;

typedef struct {
  const Induced *induced;
  Script *script;
  Arena *arena;
  const Result *result;
  const char *action; // NULL for Init and for stuttering
  bool is_init;
  const Expr *premise;     // the step as the lemma assumes it, restated
  VEC(ActionParam) params; // as the lemma names them
  Effect *effects;         // beside the variables
  VEC(Known) guards;
  Known unchanged;
  Known open_ended; // the conjuncts that give values in some other way
  size_t step_count;
  StringList claims; // the labels of the steps that prove parts of the invariant
  const char *entries;
} Case;

Reasons induced_opening(const Induced *induced) {
  const Script *script = induced->script;
  Reasons reasons = {0};
  script_open(script, &reasons, induced->invariant);
  script_open(script, &reasons, script->module->invariant);
  for (size_t i = 0; i < script->module->result->contracts.count; i++)
    script_open(script, &reasons, script->module->locals[i].invariant);
  return reasons;
}

static const char *begin(Case *step) {
  return script_step(step->script, 1, ++step->step_count);
}

static const char *prime(const Case *step) {
  return step->is_init ? "" : "'";
}

static void unfold(const Case *step, Reasons *reasons, const Expr *expr) {
  script_unfold(step->script, reasons, restate(step->script->restater, expr));
}

// Taking a step apart

static size_t index_of(const Case *step, const Expr *expr) {
  size_t index = 0;
  while (index < step->induced->variables.count &&
         (expr->kind != EXPR_VARIABLE ||
          step->induced->variables.items[index].variable != expr->variable))
    index++;
  return index;
}

// Whether the expression is only variables.
static bool mark_unchanged(Case *step, const Expr *expr) {
  expr = expr_expose(step->arena, expr);
  size_t index = index_of(step, expr);
  if (index < step->induced->variables.count)
    return step->effects[index].is_unchanged = true;
  bool is_plain = expr->kind == EXPR_TUPLE;
  for (size_t i = 0; expr->kind == EXPR_TUPLE && i < expr->count; i++)
    is_plain &= mark_unchanged(step, expr->args[i]);
  return is_plain;
}

static bool take_effect(Case *step, const Expr *conjunct) {
  if (conjunct->kind == EXPR_UNCHANGED)
    return mark_unchanged(step, conjunct->args[0]);
  const Expr *left = conjunct->kind == EXPR_EQ ? conjunct->args[0] : NULL;
  if (!left || (left->kind == EXPR_PRIME) == step->is_init ||
      expr_level(conjunct->args[1]) > (step->is_init ? LEVEL_CONSTANT : LEVEL_STATE))
    return false;
  const Expr *variable = step->is_init ? left : left->args[0];
  size_t index = index_of(step, variable);
  if (index == step->induced->variables.count || step->effects[index].whole.expr)
    return false;
  if (expr_equal(variable, conjunct->args[1]))
    return mark_unchanged(step, variable);
  step->effects[index].whole.expr = conjunct;
  return true;
}

static void state_part(Case *step, Known *known) {
  if (!known->expr)
    return;
  Reasons reasons = {0};
  known->label = begin(step);
  script_expr(step->script, restate(step->script->restater, known->expr));
  script_unfold(step->script, &reasons, step->premise);
  unfold(step, &reasons, known->expr);
  script_by_definitions(step->script, 1, &reasons);
}

static const Expr *conjunction_if_any(Arena *arena, const ExprList *conjuncts) {
  return conjuncts->count ? expr_junction(arena, EXPR_AND, conjuncts) : NULL;
}

static void take_apart(Case *step, const Expr *body) {
  Arena *arena = step->arena;
  ExprList conjuncts = {0}, others = {0}, unchanged = {0};
  expr_conjuncts(arena, body, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Expr *conjunct = conjuncts.items[i];
    if (take_effect(step, expr_expose(arena, conjunct)))
      continue;
    bool is_guard = expr_level(conjunct) <= (step->is_init ? LEVEL_CONSTANT : LEVEL_STATE);
    if (is_guard)
      vec_push(arena, &step->guards, (Known){conjunct, NULL});
    else
      vec_push(arena, &others, conjunct);
  }
  for (size_t i = 0; i < step->induced->variables.count; i++)
    if (step->effects[i].is_unchanged)
      vec_push(arena, &unchanged, expr_variable(arena, step->induced->variables.items[i].variable));
  if (unchanged.count)
    step->unchanged.expr = expr_unary(
        arena, EXPR_UNCHANGED,
        unchanged.count > 1 ? expr_new(arena, EXPR_TUPLE, unchanged.items, unchanged.count)
                            : unchanged.items[0]);
  step->open_ended.expr = conjunction_if_any(arena, &others);
  for (size_t i = 0; i < step->guards.count; i++)
    state_part(step, &step->guards.items[i]);
  state_part(step, &step->unchanged);
  state_part(step, &step->open_ended);
  for (size_t i = 0; i < step->induced->variables.count; i++)
    state_part(step, &step->effects[i].whole);
}

// Gathering what a goal needs

typedef struct {
  Reasons reasons;
  ExprList formulas; // all that the prover will see
} Argument;

static void use(const Case *step, Argument *argument, Known known) {
  if (!known.expr)
    return;
  script_cite(step->script, &argument->reasons, known.label);
  unfold(step, &argument->reasons, known.expr);
  vec_push(step->arena, &argument->formulas, known.expr);
}

static bool mentions(Arena *arena, const ExprList *formulas, const Variable *variable) {
  VariableList read = {0};
  for (size_t i = 0; i < formulas->count; i++)
    expr_variables(arena, formulas->items[i], &read);
  return variable_list_has(&read, variable);
}

static bool bears_on(Arena *arena, const Expr *guard, const VariableList *variables) {
  VariableList read = {0};
  expr_variables(arena, guard, &read);
  for (size_t i = 0; i < read.count; i++)
    if (variable_list_has(variables, read.items[i]))
      return true;
  return !read.count;
}

// The last first, as a domain may mention the parameters before it.
static void use_domains(const Case *step, Argument *argument) {
  for (size_t i = step->params.count; i-- > 0;) {
    const ActionParam *param = &step->params.items[i];
    const Expr *all = expr_junction(step->arena, EXPR_AND, &argument->formulas);
    if (param->domain &&
        (expr_level(param->domain) > LEVEL_CONSTANT || expr_mentions_binder(all, param->binder)))
      use(step, argument, (Known){param->domain, NULL});
  }
}

// The guards that bear on a component's variables, and the new values of those that the goals read.
static Argument argue(const Case *step, const VariableList *component, const ExprList *goals) {
  Argument argument = {0};
  if (!step->is_init)
    script_open(step->script, &argument.reasons, step->induced->invariant);
  use(step, &argument, step->open_ended);
  vec_append(step->arena, &argument.formulas, goals);
  ExprList after = argument.formulas;
  for (size_t i = 0; i < step->guards.count; i++)
    if (bears_on(step->arena, step->guards.items[i].expr, component))
      use(step, &argument, step->guards.items[i]);
  for (size_t i = 0; i < step->induced->variables.count; i++) {
    const ShapedVariable *shaped = &step->induced->variables.items[i];
    const Effect *effect = &step->effects[i];
    if (!mentions(step->arena, &after, shaped->variable))
      continue;
    if (effect->is_unchanged)
      script_cite(step->script, &argument.reasons, step->unchanged.label);
    bool by_entries = effect->entries.expr &&
                      pointwise_suffices(step->arena, &after, shaped->variable, shaped->type);
    use(step, &argument, by_entries ? effect->entries : effect->whole);
    if (by_entries)
      use(step, &argument, effect->instance);
  }
  use_domains(step, &argument);
  return argument;
}

// Adds the shapes of the variables that the argument reads, and ends the step.
static void finish(const Case *step, Argument *argument) {
  const Induced *induced = step->induced;
  Script *script = step->script;
  for (size_t i = 0; i < induced->variables.count; i++) {
    const ShapedVariable *shaped = &induced->variables.items[i];
    if (!shaped->shape || !mentions(step->arena, &argument->formulas, shaped->variable))
      continue;
    bool by_entries = step->entries && pointwise_suffices(step->arena, &argument->formulas,
                                                          shaped->variable, shaped->type);
    if (by_entries && shaped->variable->is_fluent)
      continue; // its entries are read as formulas, so their type adds nothing
    script_cite(script, &argument->reasons, by_entries ? step->entries : NULL);
    script_open(script, &argument->reasons,
                by_entries ? induced->entries.definition : induced->shapes);
    script_unfold_named(script, &argument->reasons, by_entries ? shaped->entries : shaped->shape);
  }
  script_by(script, 1, &argument->reasons);
}

// The shapes

// A lemma such as `token \in 0..N - 1` may be what keeps a value defined.
static void use_range_lemmas(const Case *step, Argument *argument) {
  ExprList read = argument->formulas;
  for (size_t i = 0; !step->is_init && i < step->result->contracts.count; i++) {
    const LemmaList *lemmas = &step->result->contracts.items[i].lemmas;
    const LocalInvariant *local = &step->script->module->locals[i];
    for (size_t k = 0; k < lemmas->count; k++) {
      const Expr *lemma = expr_expose(step->arena, lemmas->items[k].expr);
      if ((lemma->kind != EXPR_IN && lemma->kind != EXPR_SUBSETEQ) ||
          lemma->args[0]->kind != EXPR_VARIABLE ||
          !mentions(step->arena, &read, lemma->args[0]->variable))
        continue;
      script_open(step->script, &argument->reasons, step->script->module->invariant);
      script_open(step->script, &argument->reasons, local->invariant);
      script_unfold_named(step->script, &argument->reasons, local->lemmas.items[k]);
    }
  }
}

static Argument argue_for_whole(const Case *step, const ShapedVariable *shaped) {
  const Expr *variable = expr_variable(step->arena, shaped->variable);
  VariableList component = {0};
  for (size_t i = 0; !shaped->variable->is_fluent && i < step->result->contracts.count; i++) {
    const VariableList *owned = &step->result->contracts.items[i].contract->variables;
    if (variable_list_has(owned, shaped->variable))
      vec_append(step->arena, &component, owned);
  }
  Argument argument = argue(step, &component, &(ExprList){&variable, 1, 1});
  use_range_lemmas(step, &argument);
  return argument;
}

static void prove_shapes(Case *step) {
  const Induced *induced = step->induced;
  Reasons all = {0};
  for (size_t i = 0; i < induced->variables.count; i++) {
    const ShapedVariable *shaped = &induced->variables.items[i];
    if (shaped->shape && step->effects[i].is_unchanged) {
      script_cite(step->script, &all, step->unchanged.label);
      script_open(step->script, &all, induced->invariant);
      script_open(step->script, &all, shaped->shape);
    } else if (shaped->shape) {
      Argument argument = argue_for_whole(step, shaped);
      script_cite(step->script, &all, begin(step));
      script_say(step->script, "%s%s", shaped->shape->name, prime(step));
      finish(step, &argument);
    }
  }
  vec_push(step->arena, &step->claims, begin(step));
  script_say(step->script, "%s%s", induced->shapes->name, prime(step));
  script_open(step->script, &all, induced->shapes);
  script_by(step->script, 1, &all);
}

// Proves it, before and after the step, from the claims so far.
static const char *derive(Case *step, const Consequence *consequence) {
  if (!consequence->definition)
    return NULL;
  Reasons reasons = induced_opening(step->induced);
  script_cite_all(step->script, &reasons, &step->claims);
  script_cite(step->script, &reasons, consequence->now);
  const char *label = begin(step), *name = consequence->definition->name;
  script_say(step->script, "%s", name);
  if (!step->is_init) {
    script_cite(step->script, &reasons, consequence->next);
    script_say(step->script, " /\\ %s'", name);
  }
  script_by(step->script, 1, &reasons);
  return label;
}

static void prove_instance(Case *step, Effect *effect) {
  const Expr *instance =
      step->is_init ? NULL : pointwise_instance(step->arena, effect->entries.expr);
  if (!instance)
    return;
  Reasons reasons = {0};
  effect->instance = (Known){instance, begin(step)};
  script_expr(step->script, restate(step->script->restater, instance));
  script_cite(step->script, &reasons, effect->entries.label);
  script_by(step->script, 1, &reasons);
}

static void prove_entries(Case *step) {
  for (size_t i = 0; i < step->induced->variables.count; i++) {
    const ShapedVariable *shaped = &step->induced->variables.items[i];
    Effect *effect = &step->effects[i];
    if (!shaped->entries || !effect->whole.expr)
      continue;
    Argument argument = argue_for_whole(step, shaped);
    const Expr *const *sides = effect->whole.expr->args;
    effect->entries =
        (Known){pointwise_equation(step->arena, sides[0], sides[1], shaped->type), begin(step)};
    script_expr(step->script, restate(step->script->restater, effect->entries.expr));
    unfold(step, &argument.reasons, effect->entries.expr);
    finish(step, &argument);
    prove_instance(step, effect);
  }
  step->entries = derive(step, &step->induced->entries);
}

// The lemmas

static bool is_untouched(const Case *step, const Expr *lemma) {
  for (size_t i = 0; i < step->induced->variables.count; i++)
    if (!step->effects[i].is_unchanged && mentions(step->arena, &(ExprList){&lemma, 1, 1},
                                                   step->induced->variables.items[i].variable))
      return false;
  return !step->is_init;
}

static void open_contract(const Case *step, Reasons *reasons, size_t contract) {
  if (step->is_init)
    return;
  script_open(step->script, reasons, step->induced->invariant);
  script_open(step->script, reasons, step->script->module->invariant);
  script_open(step->script, reasons, step->script->module->locals[contract].invariant);
}

static void prove_unchanged(Case *step, size_t contract, const IndexList *lemmas) {
  const DefinitionList *named = &step->script->module->locals[contract].lemmas;
  Reasons reasons = {0};
  ExprList claims = {0};
  script_cite(step->script, &reasons, step->unchanged.label);
  open_contract(step, &reasons, contract);
  for (size_t i = 0; i < lemmas->count; i++) {
    const Expr *lemma = script_call(step->script, named->items[lemmas->items[i]]);
    vec_push(step->arena, &claims, expr_unary(step->arena, EXPR_PRIME, lemma));
    script_unfold(step->script, &reasons, lemma);
  }
  vec_push(step->arena, &step->claims, begin(step));
  script_expr(step->script, expr_junction(step->arena, EXPR_AND, &claims));
  script_by_definitions(step->script, 1, &reasons);
}

// The plain ones share a step; the others would slow each other down.
static void prove_untouched(Case *step, size_t contract) {
  const LemmaList *lemmas = &step->result->contracts.items[contract].lemmas;
  IndexList plain = {0};
  for (size_t i = 0; i < lemmas->count; i++) {
    const Expr *lemma = lemmas->items[i].expr;
    if (!is_untouched(step, lemma))
      continue;
    if (expr_find_kind(lemma, EXPR_EXISTS) || step->induced->corollaries[contract][i].lemma)
      prove_unchanged(step, contract, &(IndexList){&i, 1, 1});
    else
      vec_push(step->arena, &plain, i);
  }
  if (plain.count)
    prove_unchanged(step, contract, &plain);
}

static void use_lemma(const Case *step, Argument *argument, size_t contract, size_t lemma) {
  const Corollary *corollary = &step->induced->corollaries[contract][lemma];
  const Definition *named = step->script->module->locals[contract].lemmas.items[lemma];
  script_cite(step->script, &argument->reasons, corollary->lemma);
  script_unfold(step->script, &argument->reasons,
                corollary->lemma ? corollary->expr : script_call(step->script, named));
  vec_push(step->arena, &argument->formulas,
           step->result->contracts.items[contract].lemmas.items[lemma].expr);
}

static void use_supports(const Case *step, Argument *argument, size_t contract, size_t lemma) {
  const ContractResult *entry = &step->result->contracts.items[contract];
  const System *system = entry->contract->problem.system;
  const Action *action = step->action ? system_action(system, step->action) : NULL;
  const IndexList *supports = entry->lemmas.items[lemma].supports;
  const IndexList *own = action && supports ? &supports[action - system->actions.items] : NULL;
  for (size_t i = 0; action && i < (own ? own->count : entry->lemmas.count); i++)
    use_lemma(step, argument, contract, own ? own->items[i] : i);
}

static void prove_lemma(Case *step, size_t contract, size_t lemma, const char *assumed) {
  const ContractResult *entry = &step->result->contracts.items[contract];
  const FormulaList *assumptions = &entry->contract->problem.assumptions;
  ExprList goals = {0};
  vec_push(step->arena, &goals, entry->lemmas.items[lemma].expr);
  for (size_t i = 0; i < assumptions->count; i++)
    vec_push(step->arena, &goals, assumptions->items[i].expr);
  Argument argument = argue(step, &entry->contract->problem.system->variables, &goals);
  open_contract(step, &argument.reasons, contract);
  const Definition *named = step->script->module->locals[contract].lemmas.items[lemma];
  script_unfold_named(step->script, &argument.reasons, named);
  script_cite_witnesses(step->script, &argument.reasons, named->body);
  if (!step->is_init)
    use_lemma(step, &argument, contract, lemma);
  use_supports(step, &argument, contract, lemma);
  script_cite(step->script, &argument.reasons, assumed);
  if (assumed)
    script_unfold_named(step->script, &argument.reasons,
                        step->induced->bridges[contract].definition);
  if (step->is_init)
    script_cite(step->script, &argument.reasons, step->claims.items[0]);
  vec_push(step->arena, &step->claims, begin(step));
  script_say(step->script, "%s%s", named->name, prime(step));
  finish(step, &argument);
}

static void prove_contract(Case *step, size_t contract) {
  const LemmaList *lemmas = &step->result->contracts.items[contract].lemmas;
  const char *assumed = NULL;
  prove_untouched(step, contract);
  for (size_t i = 0; i < lemmas->count; i++) {
    if (is_untouched(step, lemmas->items[i].expr))
      continue;
    assumed = assumed ? assumed : derive(step, &step->induced->bridges[contract]);
    prove_lemma(step, contract, i, assumed);
  }
}

static void prove_invariant(Case *step, const Expr *body) {
  script_say(step->script, "\n  PROVE  %s%s\n", step->induced->invariant->name, prime(step));
  take_apart(step, body);
  prove_shapes(step);
  if (step->action || step->is_init)
    prove_entries(step);
  for (size_t i = 0; i < step->result->contracts.count; i++)
    prove_contract(step, i);
  Reasons reasons = induced_opening(step->induced);
  script_cite_all(step->script, &reasons, &step->claims);
  script_step(step->script, 1, 0);
  script_by(step->script, 1, &reasons);
}

static Case case_new(const Induced *induced, const Expr *premise) {
  Script *script = induced->script;
  return (Case){.induced = induced,
                .script = script,
                .arena = script->arena,
                .result = script->module->result,
                .premise = premise,
                .effects = NEW_ARRAY(script->arena, Effect, induced->variables.count)};
}

const char *case_of_init(const Induced *induced) {
  const Definition *init = induced->script->module->init;
  Case step = case_new(induced, script_call(induced->script, init));
  step.is_init = true;
  const char *name = script_lemma(step.script, "LEMMA", "Initially");
  script_say(step.script, "ASSUME %s", init->name);
  prove_invariant(&step, step.result->composition->whole.system->init);
  return name;
}

const char *case_of_stuttering(const Induced *induced) {
  Arena *arena = induced->script->arena;
  const Expr *tuple = script_call(induced->script, induced->script->module->variables);
  Case step = case_new(induced, expr_unary(arena, EXPR_UNCHANGED, tuple));
  for (size_t i = 0; i < induced->variables.count; i++)
    step.effects[i].is_unchanged = true;
  const char *name = script_lemma(step.script, "LEMMA", "After_Stuttering");
  script_say(step.script, "ASSUME %s, UNCHANGED %s", induced->invariant->name,
             tuple->definition->name);
  prove_invariant(&step, expr_boolean(arena, true));
  return name;
}

// Prints `NEW p \in S` for each parameter, takes the quantifiers off the premise, and returns the
// action's body over those names.
static const Expr *introduce_arguments(Case *step, const Action *action) {
  Arena *arena = step->arena;
  const Names *names = step->script->restater->names;
  StringList used = {0};
  BinderList binders = {0};
  ExprList arguments = {0};
  for (size_t i = 0; i < action->params.count; i++) {
    const Expr *closed = step->premise, *domain = action->params.items[i].domain;
    const char *name = names_suggest(names, closed->binder->name);
    while (string_list_has(&used, name))
      name = names_suggest(names, arena_printf(arena, "%s%zu", name, i + 1));
    script_say(step->script, " NEW %s%s", name, domain ? " \\in " : "");
    if (domain) {
      script_expr(step->script, closed->args[0]);
      domain = expr_substitute(arena, domain, binders.items, arguments.items, i);
    }
    vec_push(arena, &step->params, (ActionParam){binder_new(arena, name), domain});
    script_say(step->script, ",");
    vec_push(arena, &used, name);
    vec_push(arena, &binders, action->params.items[i].binder);
    vec_push(arena, &arguments, expr_bound(arena, step->params.items[i].binder));
    step->premise =
        expr_substitute(arena, closed->args[1], &closed->binder, &arguments.items[i], 1);
  }
  return expr_substitute(arena, action->body, binders.items, arguments.items, binders.count);
}

const char *case_of_action(const Induced *induced, size_t index) {
  Case step = case_new(induced, induced->script->module->steps.items[index]);
  const Action *action = &step.result->composition->whole.system->actions.items[index];
  step.action = action->name;
  const char *name =
      script_lemma(step.script, "LEMMA", arena_printf(step.arena, "After %s", action->name));
  script_say(step.script, "ASSUME %s,", induced->invariant->name);
  const Expr *body = introduce_arguments(&step, action);
  script_say(step.script, "\n         ");
  script_expr(step.script, step.premise);
  prove_invariant(&step, body);
  return name;
}
