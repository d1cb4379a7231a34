#include "app/emit/tlaps/induction.h"

#include "app/emit/tla/sentence.h"
#include "app/emit/tlaps/nesting.h"
#include "kernel/compose/contract.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

typedef struct {
  const Script *script;
  VariableList variables;
  BinderList params;
  bool hides_variables; // in an operator that stays folded
} Abstraction;

static const Expr *abstract_part(void *context, const Expr *expr) {
  Abstraction *abstraction = context;
  abstraction->hides_variables |=
      expr->kind == EXPR_CALL && expr_level(expr->definition->body) > LEVEL_CONSTANT;
  for (size_t i = 0; expr->kind == EXPR_VARIABLE && i < abstraction->variables.count; i++)
    if (abstraction->variables.items[i] == expr->variable)
      return expr_bound(abstraction->script->arena, abstraction->params.items[i]);
  return NULL;
}

// Defines the formula as an operator of its variables, and returns the call.
static const Expr *define_operator(const Script *script, const char *wish, const Expr *formula,
                                   const char *comment) {
  Arena *arena = script->arena;
  Abstraction abstraction = {.script = script};
  ExprList arguments = {0};
  expr_variables(arena, formula, &abstraction.variables);
  for (size_t i = 0; i < abstraction.variables.count; i++) {
    const Variable *variable = abstraction.variables.items[i];
    vec_push(arena, &abstraction.params,
             binder_new(arena, arena_printf(arena, "%s_", variable->name)));
    vec_push(arena, &arguments, expr_variable(arena, variable));
  }
  const Expr *body = expr_rewrite(arena, formula, abstract_part, &abstraction);
  Definition *definition = restate_define(
      script->restater, wish,
      restate(script->restater, abstraction.hides_variables ? formula : body), comment);
  if (!abstraction.hides_variables)
    definition->params = abstraction.params;
  return expr_call(arena, definition, arguments.items);
}

// A function whose domain varies is in a union of sets of functions. This says which.
static const Expr *over_own_domain(Arena *arena, const Typing *typing, const Expr *shape,
                                   const Type *type) {
  const Alternative *function = type->alternatives;
  if (type->count != 1 || function->kind != TYPE_FUNCTION || function->domain)
    return shape;
  const Expr *domain = expr_unary(arena, EXPR_DOMAIN, shape->args[0]);
  const Expr *functions =
      expr_binary(arena, EXPR_FUNCTION_SET, domain, type_set(arena, typing, function->value));
  return expr_binary(
      arena, EXPR_AND, expr_binary(arena, EXPR_IN, shape->args[0], functions),
      expr_binary(arena, EXPR_SUBSETEQ, domain, type_set(arena, typing, function->key)));
}

static bool is_scalar(const Type *type) {
  for (size_t i = 0; i < type->count; i++)
    if (type->alternatives[i].kind >= TYPE_FAMILY)
      return false;
  return true;
}

typedef struct {
  const Variable *variable;
  bool is_found;
} WholeUse;

static bool find_whole_use(void *context, const Expr *expr) {
  WholeUse *use = context;
  if (expr->kind < EXPR_EQ || expr->kind > EXPR_NOT_IN)
    return true;
  for (size_t i = 0; i < 2; i++)
    use->is_found |= expr->args[i]->kind == EXPR_VARIABLE &&
                     expr->args[i]->variable == use->variable && expr->args[!i]->kind != EXPR_PRIME;
  return true;
}

static bool is_compared_in(Arena *arena, const Expr *formula, const Variable *variable) {
  WholeUse use = {variable, false};
  expr_visit(flat_applies(formula) ? expr_inline(arena, formula) : formula, find_whole_use, &use);
  return use.is_found;
}

// Whether it is such as a bag: a function to scalars, whose domain varies, and that is only read
// entry by entry. That its new values are functions would be the hardest part of the proof.
static bool is_only_entries(const Script *script, const Variable *variable, const Type *type) {
  const Result *result = script->module->result;
  const System *system = result->composition->whole.system;
  const Alternative *function = type->alternatives;
  bool is_so = type->count == 1 && function->kind == TYPE_FUNCTION && !function->domain &&
               is_scalar(function->value) && !result->steps.count;
  for (size_t i = 0; is_so && i < system->actions.count; i++)
    is_so = !is_compared_in(script->arena, system->actions.items[i].body, variable);
  for (size_t i = 0; is_so && i < result->contracts.count; i++)
    for (size_t k = 0; is_so && k < result->contracts.items[i].lemmas.count; k++)
      is_so =
          !is_compared_in(script->arena, result->contracts.items[i].lemmas.items[k].expr, variable);
  return is_so;
}

// A hidden fluent needs none: it is defined anew at each key, and only read as a formula.
static ShapedVariable shape_variable(Script *script, const Variable *variable) {
  Arena *arena = script->arena;
  const Typing *typing = script->module->result->typing;
  ShapedVariable shaped = {variable, .type = typing_variable(typing, variable)};
  const Expr *shape = typing_shape(arena, typing, variable);
  if (expr_is_boolean(shape, true) ||
      (variable->is_fluent && history_find(&script->history, variable)))
    return shaped;
  shape = over_own_domain(arena, typing, shape, shaped.type);
  const Expr *flat = flatten(script->flattener, FLAT_SHAPE, shape);
  if (is_scalar(shaped.type)) {
    shaped.shape = flat;
    return shaped;
  }
  shaped.is_flat = is_only_entries(script, variable, shaped.type);
  shape = shaped.is_flat ? flat : shape;
  shaped.shape =
      define_operator(script, arena_printf(arena, "%s Shape", variable->name), shape, NULL);
  if (!expr_equal(flat, shape) && !expr_is_boolean(flat, true))
    shaped.entries =
        define_operator(script, arena_printf(arena, "%s Entries", variable->name), flat, NULL);
  return shaped;
}

static ProofLemma define_lemma(Script *script, size_t contract, size_t index) {
  const Result *result = script->module->result;
  const Expr *given = result->contracts.items[contract].lemmas.items[index].expr;
  ProofLemma lemma = {.contract = contract, .index = index};
  script->flattener->needs_shapes = false;
  lemma.flat = nest_quantifiers(script->arena, flatten(script->flattener, FLAT_LEMMA, given));
  lemma.needs_shapes = script->flattener->needs_shapes;
  lemma.call =
      define_operator(script, inductive_lemma_name(script->arena, result, contract, index),
                      lemma.flat, sentence_of(script->restater, restate(script->restater, given)));
  return lemma;
}

static const Definition *define_invariant(const Induction *induction) {
  const Script *script = induction->script;
  ExprList conjuncts = {0};
  for (size_t i = 0; i < induction->variables.count; i++)
    if (induction->variables.items[i].shape)
      vec_push(script->arena, &conjuncts, induction->variables.items[i].shape);
  for (size_t i = 0; i < induction->lemmas.count; i++)
    vec_push(script->arena, &conjuncts, induction->lemmas.items[i].call);
  return restate_define(
      script->restater, "Invariant",
      restate(script->restater, expr_junction(script->arena, EXPR_AND, &conjuncts)),
      "The kinds of value that the variables hold, and the lemmas.");
}

static const Definition *define_closed(Script *script, const Definition *invariant) {
  const Expr *body = script_call(script, invariant);
  BinderList history = history_read_by(&script->history, body);
  if (!history.count)
    return invariant;
  body = history_conceal(&script->history, body);
  for (size_t i = history.count; i-- > 0;)
    body = expr_binding(script->arena, EXPR_EXISTS, history.items[i], NULL, body);
  return restate_define(
      script->restater, "HasHistory", body,
      "Some history makes the invariant true. This is about the spec's variables alone.");
}

static const Expr *comparable(Arena *arena, const Expr *formula) {
  return flat_applies(formula) ? expr_inline(arena, formula) : formula;
}

static bool has_conjunct(const Induction *induction, const ProofLemma *lemma, const Expr *wanted) {
  Arena *arena = induction->script->arena;
  const Result *result = induction->script->module->result;
  ExprList conjuncts = {0};
  expr_conjuncts(arena, result->contracts.items[lemma->contract].lemmas.items[lemma->index].expr,
                 &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++)
    if (expr_equal(comparable(arena, conjuncts.items[i]), wanted))
      return true;
  return false;
}

// Adds the lemma that states the conjunct, or else all lemmas, of these contracts; NULL is all.
// Returns whether one does.
static bool add_sources(const Induction *induction, const IndexList *contracts,
                        const Expr *conjunct, IndexList *sources) {
  Arena *arena = induction->script->arena;
  const Expr *wanted = comparable(arena, conjunct);
  IndexList all = {0};
  for (size_t i = 0; i < induction->lemmas.count; i++) {
    const ProofLemma *lemma = &induction->lemmas.items[i];
    if (contracts && !index_list_has(contracts, lemma->contract))
      continue;
    if (has_conjunct(induction, lemma, wanted)) {
      index_list_add(arena, sources, i);
      return true;
    }
    vec_push(arena, &all, i);
  }
  for (size_t i = 0; i < all.count; i++)
    index_list_add(arena, sources, all.items[i]);
  return false;
}

static IndexList sources_of(const Induction *induction, const IndexList *contracts,
                            const FormulaList *formulas) {
  ExprList conjuncts = {0};
  IndexList sources = {0};
  for (size_t i = 0; i < formulas->count; i++)
    expr_conjuncts(induction->script->arena, formulas->items[i].expr, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++)
    add_sources(induction, contracts, conjuncts.items[i], &sources);
  return sources;
}

static const Definition *define_allowed(const Script *script, const StepProperty *property) {
  if (!property->step)
    return NULL;
  return restate_define(script->restater, arena_printf(script->arena, "%s Step", property->name),
                        restate(script->restater, property->step),
                        arena_printf(script->arena, "What %s asks of every step.", property->name));
}

Induction induction_define(Script *script) {
  Arena *arena = script->arena;
  const Result *result = script->module->result;
  const VariableList *variables = &result->composition->whole.system->variables;
  Induction induction = {script, .assumed = NEW_ARRAY(arena, IndexList, result->contracts.count),
                         .earlier = NEW_ARRAY(arena, IndexList, result->contracts.count)};
  for (size_t i = 0; i < result->contracts.count; i++)
    for (size_t k = 0; k < result->contracts.items[i].lemmas.count; k++)
      vec_push(arena, &induction.lemmas, define_lemma(script, i, k));
  for (size_t i = 0; i < variables->count; i++)
    vec_push(arena, &induction.variables, shape_variable(script, variables->items[i]));
  induction.invariant = define_invariant(&induction);
  induction.inductive = define_closed(script, induction.invariant);
  for (size_t i = 0; i < result->contracts.count; i++) {
    const Contract *contract = result->contracts.items[i].contract;
    induction.assumed[i] =
        sources_of(&induction, &contract->leans_on, &contract->problem.assumptions);
    induction.earlier[i] = sources_of(&induction, NULL, &contract->earlier);
  }
  for (size_t i = 0; i < result->steps.count; i++)
    vec_push(arena, &induction.allowed, define_allowed(script, &result->steps.items[i]));
  return induction;
}

const Expr *induction_step_goal(const Induction *induction) {
  const Script *script = induction->script;
  ExprList goals = {0};
  vec_push(script->arena, &goals,
           expr_unary(script->arena, EXPR_PRIME, script_call(script, induction->inductive)));
  for (size_t i = 0; i < induction->allowed.count; i++)
    if (induction->allowed.items[i])
      vec_push(script->arena, &goals, script_call(script, induction->allowed.items[i]));
  return expr_junction(script->arena, EXPR_AND, &goals);
}

bool induction_share_a_variable(Arena *arena, const Expr *one, const Expr *other) {
  VariableList these = {0}, those = {0};
  expr_variables(arena, one, &these);
  expr_variables(arena, other, &those);
  for (size_t i = 0; i < these.count; i++)
    if (variable_list_has(&those, these.items[i]))
      return true;
  return false;
}

void induction_open_entries(const Induction *induction, Reasons *reasons, const Expr *formula) {
  VariableList read = {0};
  expr_variables(induction->script->arena, formula, &read);
  for (size_t i = 0; i < induction->variables.count; i++) {
    const ShapedVariable *shaped = &induction->variables.items[i];
    if (shaped->shape && variable_list_has(&read, shaped->variable))
      script_unfold_shown(induction->script, reasons,
                          shaped->entries ? shaped->entries : shaped->shape);
  }
}

void induction_open_shapes(const Induction *induction, Reasons *reasons, const Expr *formula) {
  VariableList read = {0};
  expr_variables(induction->script->arena, formula, &read);
  for (size_t i = 0; i < induction->variables.count; i++) {
    const ShapedVariable *shaped = &induction->variables.items[i];
    if (shaped->shape && variable_list_has(&read, shaped->variable))
      script_unfold_shown(induction->script, reasons, shaped->shape);
  }
}

const char *induction_prove_entries(const Induction *induction) {
  Script *script = induction->script;
  Arena *arena = script->arena;
  ExprList claims = {0};
  for (size_t i = 0; i < induction->variables.count; i++) {
    const ShapedVariable *shaped = &induction->variables.items[i];
    const Expr *value = expr_bound(arena, binder_new(arena, "v"));
    if (shaped->entries)
      vec_push(arena, &claims,
               expr_binding(
                   arena, EXPR_FORALL, value->binder, NULL,
                   script_implication(script, expr_call(arena, shaped->shape->definition, &value),
                                      expr_call(arena, shaped->entries->definition, &value))));
  }
  if (!claims.count)
    return NULL;
  const char *name = script_state_lemma(
      script, "EntriesHold", "The shapes fix the kinds of the entries, fields and members.",
      expr_junction(arena, EXPR_AND, &claims));
  Reasons reasons = {.unfolded = claims};
  script_by_definitions(script, 0, &reasons);
  return name;
}

// If the goal is one of the contracts' lemmas, the others stay folded.
static Reasons follow_from_lemmas(const Induction *induction, const Expr *goal) {
  const Script *script = induction->script;
  IndexList sources = {0};
  bool is_stated = add_sources(induction, NULL, goal, &sources);
  // The flat form does not say that a part of a sequence is defined.
  bool is_partial = expr_find_kind(goal, EXPR_SUB_SEQ) || expr_find_kind(goal, EXPR_TAIL);
  for (size_t i = 0; is_partial && i < induction->lemmas.count; i++)
    if (!expr_find_kind(induction->lemmas.items[i].flat, EXPR_EXISTS) &&
        induction_share_a_variable(script->arena, induction->lemmas.items[i].flat, goal))
      index_list_add(script->arena, &sources, i);
  Reasons reasons = {.sees_functions = true, .is_without_meeting = is_stated};
  script_open(script, &reasons, induction->invariant);
  script_unfold_shown(script, &reasons, goal);
  for (size_t i = 0; i < sources.count; i++) {
    const ProofLemma *lemma = &induction->lemmas.items[sources.items[i]];
    script_unfold_shown(script, &reasons, lemma->call);
    if (lemma->needs_shapes || !is_stated)
      induction_open_shapes(induction, &reasons, goal);
  }
  return reasons;
}

const char *induction_prove_implied(const Induction *induction, const char *wish,
                                    const char *comment, const Expr *goal, size_t guarantee) {
  Script *script = induction->script;
  const Expr *premise = script_call(script, induction->invariant);
  const Expr *given = script->module->result->composition->whole.guarantees.items[guarantee].expr;
  const char *name =
      script_state_lemma(script, wish, comment, script_implication(script, premise, goal));
  ExprList conjuncts = {0};
  expr_conjuncts(script->arena, given, &conjuncts);
  Reasons all =
      conjuncts.count == 1 ? follow_from_lemmas(induction, conjuncts.items[0]) : (Reasons){0};
  script_unfold(script, &all, goal);
  if (conjuncts.count < 2) {
    script_by(script, 0, &all);
    return name;
  }
  script_say(script, "\n");
  for (size_t i = 0; i < conjuncts.count; i++) {
    Reasons reasons = follow_from_lemmas(induction, conjuncts.items[i]);
    script_cite(script, &all, script_step(script, 1, i + 1));
    script_expr(script,
                script_implication(script, premise, restate(script->restater, conjuncts.items[i])));
    script_by(script, 1, &reasons);
  }
  script_step(script, 1, 0);
  script_by_definitions(script, 1, &all);
  return name;
}
