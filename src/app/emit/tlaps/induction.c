#include "app/emit/tlaps/induction.h"

#include "app/emit/tlaps/pointwise.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

static const Definition *define(const Script *script, const char *subject, const char *title,
                                const Expr *body, const char *comment) {
  return restate_define(script->restater, arena_printf(script->arena, "%s %s", subject, title),
                        body, comment);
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

static ShapedVariable shape_variable(const Script *script, const Variable *variable) {
  Arena *arena = script->arena;
  const Typing *typing = script->module->result->typing;
  ShapedVariable shaped = {variable, .type = typing_variable(typing, variable)};
  const Expr *shape = typing_shape(arena, typing, variable);
  if (expr_is_boolean(shape, true))
    return shaped;
  shape = over_own_domain(arena, typing, shape, shaped.type);
  shaped.shape = define(script, variable->name, "Shape", restate(script->restater, shape), NULL);
  if (pointwise_applies(shaped.type) || pointwise_has_fields(shaped.type)) {
    const Expr *entries =
        pointwise_shape(arena, typing, expr_variable(arena, variable), shaped.type);
    shaped.entries =
        define(script, variable->name, "Entries", script_restate(script, entries), NULL);
  }
  return shaped;
}

static void define_shapes(Induction *induction) {
  const Script *script = induction->script;
  Arena *arena = script->arena;
  const VariableList *variables = &script->module->result->composition->whole.system->variables;
  ExprList shapes = {0}, entries = {0};
  for (size_t i = 0; i < variables->count; i++) {
    ShapedVariable shaped = shape_variable(script, variables->items[i]);
    vec_push(arena, &induction->variables, shaped);
    if (shaped.shape)
      vec_push(arena, &shapes, script_call(script, shaped.shape));
    if (shaped.entries)
      vec_push(arena, &entries, script_call(script, shaped.entries));
  }
  induction->shapes = define(script, "", "Shapes", expr_junction(arena, EXPR_AND, &shapes),
                             "The kinds of value that the variables hold.");
  if (entries.count)
    induction->entries.definition =
        define(script, "", "Entries", expr_junction(arena, EXPR_AND, &entries),
               "The same, entry by entry and field by field.");
}

static const Definition *define_closed(Script *script, const Definition *invariant) {
  const Expr *body = script_call(script, invariant);
  BinderList history = history_read_by(&script->history, body);
  if (!history.count)
    return invariant;
  body = history_conceal(&script->history, body);
  for (size_t i = history.count; i-- > 0;)
    body = expr_binding(script->arena, EXPR_EXISTS, history.items[i], NULL, body);
  return define(script, "", "HasHistory", body,
                "Some history makes the invariant true. This is about the spec's variables alone.");
}

static const Definition *define_assumed(const Script *script, const char *contract,
                                        const char *title, const FormulaList *formulas) {
  ExprList assumed = {0};
  for (size_t i = 0; i < formulas->count; i++)
    vec_push(script->arena, &assumed, script_restate(script, formulas->items[i].expr));
  return assumed.count ? define(script, contract, title,
                                expr_junction(script->arena, EXPR_AND, &assumed), NULL)
                       : NULL;
}

static const Definition *define_allowed(const Script *script, const StepProperty *property) {
  if (!property->step)
    return NULL;
  return define(script, property->name, "Step", restate(script->restater, property->step),
                arena_printf(script->arena, "What %s asks of every step.", property->name));
}

static void fold_lemmas(const Script *script) {
  for (size_t i = 0; i < script->module->result->contracts.count; i++) {
    const DefinitionList *lemmas = &script->module->locals[i].lemmas;
    for (size_t k = 0; k < lemmas->count; k++)
      ((Definition *)lemmas->items[k])->body =
          constructors_fold(&script->constructors, lemmas->items[k]->body);
  }
}

Induction induction_define(Script *script) {
  const Result *result = script->module->result;
  Induction induction = {script,
                         .bridges = NEW_ARRAY(script->arena, Consequence, result->contracts.count),
                         .earlier = NEW_ARRAY(script->arena, Consequence, result->contracts.count)};
  fold_lemmas(script);
  define_shapes(&induction);
  induction.invariant =
      define(script, "", "Invariant",
             expr_binary(script->arena, EXPR_AND, script_call(script, induction.shapes),
                         script_call(script, script->module->invariant)),
             NULL);
  induction.inductive = define_closed(script, induction.invariant);
  for (size_t i = 0; i < result->contracts.count; i++) {
    const Problem *problem = &result->contracts.items[i].contract->problem;
    induction.bridges[i].definition =
        define_assumed(script, problem->name, "Assumes", &problem->assumptions);
    induction.earlier[i].definition = define_assumed(script, problem->name, "AssumesEarlier",
                                                     &result->contracts.items[i].contract->earlier);
  }
  for (size_t i = 0; i < result->steps.count; i++)
    vec_push(script->arena, &induction.allowed, define_allowed(script, &result->steps.items[i]));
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

Reasons induction_opening(const Induction *induction) {
  const Script *script = induction->script;
  Reasons reasons = {0};
  script_open(script, &reasons, induction->invariant);
  script_open(script, &reasons, script->module->invariant);
  for (size_t i = 0; i < script->module->result->contracts.count; i++)
    script_open(script, &reasons, script->module->locals[i].invariant);
  return reasons;
}

static const Expr *in_state(const Script *script, const Expr *formula, bool is_next) {
  return is_next ? expr_unary(script->arena, EXPR_PRIME, formula) : formula;
}

static const Expr *implication_in(const Script *script, const Expr *premise, const Expr *conclusion,
                                  bool is_next) {
  return script_implication(script, in_state(script, premise, is_next),
                            in_state(script, conclusion, is_next));
}

// PTL would give the lemma for the next state at once, but it is not yet in scope.
static const char *state_consequence(Script *script, const char *wish, const char *comment,
                                     const Expr *premise, const Expr *conclusion, bool is_next) {
  return script_state_lemma(script, is_next ? arena_printf(script->arena, "%sNext", wish) : wish,
                            is_next ? "The same, of the next state." : comment,
                            implication_in(script, premise, conclusion, is_next));
}

static const char *prove_entries(const Induction *induction, bool is_next) {
  Script *script = induction->script;
  const char *name =
      state_consequence(script, "EntriesHold", "The shapes fix the kinds of the entries.",
                        script_call(script, induction->shapes),
                        script_call(script, induction->entries.definition), is_next);
  script_say(script, "\n");
  Reasons all = {0};
  for (size_t i = 0; i < induction->variables.count; i++) {
    const ShapedVariable *shaped = &induction->variables.items[i];
    if (!shaped->entries)
      continue;
    Reasons reasons = {0};
    const Expr *claim = implication_in(script, script_call(script, shaped->shape),
                                       script_call(script, shaped->entries), is_next);
    script_cite(script, &all, script_step(script, 1, all.facts.count + 1));
    script_expr(script, claim);
    script_unfold(script, &reasons, claim);
    script_by_definitions(script, 1, &reasons);
  }
  script_step(script, 1, 0);
  script_open(script, &all, induction->shapes);
  script_open(script, &all, induction->entries.definition);
  script_by(script, 1, &all);
  return name;
}

// If the goal is one of the contracts' lemmas, the others stay folded.
static Reasons follow_from_contracts(const Induction *induction, const IndexList *contracts,
                                     const Expr *goal) {
  const Script *script = induction->script;
  const Expr *inlined = expr_inline(script->arena, constructors_fold(&script->constructors, goal));
  Reasons reasons = induction_opening(induction);
  script_unfold(script, &reasons, goal);
  for (size_t i = 0; i < contracts->count; i++) {
    const DefinitionList *lemmas = &script->module->locals[contracts->items[i]].lemmas;
    for (size_t k = 0; k < lemmas->count; k++)
      if (expr_equal(expr_inline(script->arena, lemmas->items[k]->body), inlined)) {
        script_unfold_named(script, &reasons, lemmas->items[k]);
        return reasons;
      }
  }
  script_unfold_named(script, &reasons, induction->shapes);
  for (size_t i = 0; i < contracts->count; i++)
    script_unfold_named(script, &reasons, script->module->locals[contracts->items[i]].invariant);
  return reasons;
}

// The proof of `premise => goal`, one conjunct of the goal at a time.
static void prove_implication(const Induction *induction, const Expr *premise,
                              const IndexList *contracts, const Expr *goal, bool is_next) {
  Script *script = induction->script;
  ExprList conjuncts = {0};
  expr_conjuncts(script->arena, goal, &conjuncts);
  if (conjuncts.count < 2) {
    Reasons reasons = follow_from_contracts(induction, contracts, goal);
    script_by(script, 0, &reasons);
    return;
  }
  Reasons all = {0};
  script_say(script, "\n");
  for (size_t i = 0; i < conjuncts.count; i++) {
    Reasons reasons = follow_from_contracts(induction, contracts, conjuncts.items[i]);
    script_cite(script, &all, script_step(script, 1, i + 1));
    script_expr(script, implication_in(script, premise, conjuncts.items[i], is_next));
    script_by(script, 1, &reasons);
  }
  script_step(script, 1, 0);
  script_unfold(script, &all, goal);
  script_by_definitions(script, 1, &all);
}

const char *induction_prove_implied(const Induction *induction, const char *wish,
                                    const char *comment, const Expr *goal) {
  Script *script = induction->script;
  IndexList contracts = {0};
  for (size_t i = 0; i < script->module->result->contracts.count; i++)
    vec_push(script->arena, &contracts, i);
  const Expr *premise = script_call(script, induction->invariant);
  const char *name =
      script_state_lemma(script, wish, comment, script_implication(script, premise, goal));
  prove_implication(induction, premise, &contracts, goal, false);
  return name;
}

static const char *prove_bridge(const Induction *induction, size_t index, bool is_next) {
  Script *script = induction->script;
  Arena *arena = script->arena;
  const Contract *contract = script->module->result->contracts.items[index].contract;
  const Consequence *bridge = &induction->bridges[index];
  ExprList premises = {0};
  vec_push(arena, &premises, script_call(script, induction->shapes));
  for (size_t i = 0; i < contract->leans_on.count; i++)
    vec_push(arena, &premises,
             script_call(script, script->module->locals[contract->leans_on.items[i]].invariant));
  const Expr *premise = expr_junction(arena, EXPR_AND, &premises);
  const Expr *goal = script_call(script, bridge->definition);
  const char *name =
      state_consequence(script, arena_printf(arena, "%s Discharged", contract->problem.name),
                        arena_printf(arena, "The contracts before %s guarantee what it assumes.",
                                     contract->problem.name),
                        premise, goal, is_next);
  prove_implication(induction, premise, &contract->leans_on, goal, is_next);
  return name;
}

// Only the state before a step is granted it, so the whole invariant may be used.
static void prove_earlier(const Induction *induction, size_t index) {
  Script *script = induction->script;
  const char *name = script->module->result->contracts.items[index].contract->problem.name;
  Consequence *earlier = &induction->earlier[index];
  earlier->now = induction_prove_implied(
      induction, arena_printf(script->arena, "%s Granted", name),
      arena_printf(script->arena, "The invariant implies what %s assumes of earlier states.", name),
      script_call(script, earlier->definition));
}

static void prove_corollaries(Induction *induction) {
  Script *script = induction->script;
  const Result *result = script->module->result;
  induction->corollaries = NEW_ARRAY(script->arena, Corollary *, result->contracts.count);
  for (size_t i = 0; i < result->contracts.count; i++) {
    const LemmaList *lemmas = &result->contracts.items[i].lemmas;
    induction->corollaries[i] = NEW_ARRAY(script->arena, Corollary, lemmas->count);
    for (size_t k = 0; k < lemmas->count; k++)
      induction->corollaries[i][k] =
          corollary_write(script, script->module->locals[i].lemmas.items[k], lemmas->items[k].expr);
  }
}

void induction_prove_consequences(Induction *induction) {
  if (induction->entries.definition) {
    induction->entries.now = prove_entries(induction, false);
    induction->entries.next = prove_entries(induction, true);
  }
  for (size_t i = 0; i < induction->script->module->result->contracts.count; i++) {
    if (induction->bridges[i].definition) {
      induction->bridges[i].now = prove_bridge(induction, i, false);
      induction->bridges[i].next = prove_bridge(induction, i, true);
    }
    if (induction->earlier[i].definition)
      prove_earlier(induction, i);
  }
  prove_corollaries(induction);
}
