#include "app/emit/tlaps/tlaps.h"

#include "app/emit/tlaps/case.h"
#include "app/emit/tlaps/pointwise.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

typedef struct {
  Script *script;
  Arena *arena;
  const Inductive *module;
  const Result *result;
  Induced induced;
} Prover;

static const Definition *define(const Prover *prover, const char *subject, const char *title,
                                const Expr *body) {
  Restater *restater = prover->script->restater;
  const char *wish = arena_printf(prover->arena, "%s %s", subject, title);
  const Definition *definition = names_define(restater->names, wish, body);
  vec_push(prover->arena, &restater->definitions, definition);
  return definition;
}

static ShapedVariable shape_variable(const Prover *prover, const Variable *variable) {
  Arena *arena = prover->arena;
  Restater *restater = prover->script->restater;
  const Typing *typing = prover->result->typing;
  ShapedVariable shaped = {variable, .type = typing_variable(typing, variable)};
  const Expr *shape = typing_shape(arena, typing, variable);
  if (expr_is_boolean(shape, true))
    return shaped;
  shaped.shape = define(prover, variable->name, "Shape", restate(restater, shape));
  if (pointwise_applies(shaped.type)) {
    const Expr *entries =
        pointwise_shape(arena, typing, expr_variable(arena, variable), shaped.type);
    shaped.entries = define(prover, variable->name, "Entries", restate(restater, entries));
  }
  return shaped;
}

static void define_invariant(Prover *prover) {
  Arena *arena = prover->arena;
  Induced *induced = &prover->induced;
  const VariableList *variables = &prover->result->composition->whole.system->variables;
  ExprList shapes = {0}, entries = {0};
  for (size_t i = 0; i < variables->count; i++) {
    ShapedVariable shaped = shape_variable(prover, variables->items[i]);
    vec_push(arena, &induced->variables, shaped);
    if (shaped.shape)
      vec_push(arena, &shapes, script_call(prover->script, shaped.shape));
    if (shaped.entries)
      vec_push(arena, &entries, script_call(prover->script, shaped.entries));
  }
  induced->shapes = define(prover, "", "Shapes", expr_junction(arena, EXPR_AND, &shapes));
  if (entries.count)
    induced->entries.definition =
        define(prover, "", "Entries", expr_junction(arena, EXPR_AND, &entries));
  induced->invariant =
      define(prover, "", "Invariant",
             expr_binary(arena, EXPR_AND, script_call(prover->script, induced->shapes),
                         script_call(prover->script, prover->module->invariant)));
}

static void define_bridges(Prover *prover) {
  prover->induced.bridges = NEW_ARRAY(prover->arena, Consequence, prover->result->contracts.count);
  for (size_t i = 0; i < prover->result->contracts.count; i++) {
    const Problem *problem = &prover->result->contracts.items[i].contract->problem;
    ExprList assumed = {0};
    for (size_t k = 0; k < problem->assumptions.count; k++)
      vec_push(prover->arena, &assumed,
               restate(prover->script->restater, problem->assumptions.items[k].expr));
    if (assumed.count)
      prover->induced.bridges[i].definition = define(
          prover, problem->name, "Assumes", expr_junction(prover->arena, EXPR_AND, &assumed));
  }
}

// Restates the lemma `premises => consequence` for the next state.
static void prove_for_next_state(const Prover *prover, Consequence *consequence,
                                 const char *premises) {
  Script *script = prover->script;
  Reasons reasons = {0};
  consequence->next =
      script_lemma(script, "LEMMA", arena_printf(prover->arena, "%sNext", consequence->now));
  script_say(script, "(%s)' => %s'", premises, consequence->definition->name);
  script_cite(script, &reasons, consequence->now);
  script_cite(script, &reasons, "PTL");
  script_by(script, 0, &reasons);
}

static void prove_entries(Prover *prover) {
  Script *script = prover->script;
  Induced *induced = &prover->induced;
  induced->entries.now = script_lemma(script, "LEMMA", "EntriesHold");
  script_say(script, "%s => %s\n", induced->shapes->name, induced->entries.definition->name);
  Reasons all = {0};
  for (size_t i = 0; i < induced->variables.count; i++) {
    const ShapedVariable *shaped = &induced->variables.items[i];
    if (!shaped->entries)
      continue;
    Reasons reasons = {0};
    script_cite(script, &all, script_step(script, 1, all.facts.count + 1));
    script_say(script, "%s => %s", shaped->shape->name, shaped->entries->name);
    script_unfold_named(script, &reasons, shaped->shape);
    script_unfold_named(script, &reasons, shaped->entries);
    script_by(script, 1, &reasons);
  }
  script_step(script, 1, 0);
  script_open(script, &all, induced->shapes);
  script_open(script, &all, induced->entries.definition);
  script_by(script, 1, &all);
  prove_for_next_state(prover, &induced->entries, induced->shapes->name);
}

// If the goal is one of the contracts' lemmas, the others stay folded.
static void follow_from_contracts(const Prover *prover, Reasons *reasons,
                                  const IndexList *contracts, const Expr *goal) {
  const Script *script = prover->script;
  const Expr *inlined = expr_inline(prover->arena, goal);
  script_unfold(script, reasons, goal);
  for (size_t i = 0; i < contracts->count; i++) {
    const DefinitionList *lemmas = &prover->module->locals[contracts->items[i]].lemmas;
    for (size_t k = 0; k < lemmas->count; k++)
      if (expr_equal(expr_inline(prover->arena, lemmas->items[k]->body), inlined)) {
        script_unfold_named(script, reasons, lemmas->items[k]);
        return;
      }
  }
  script_unfold_named(script, reasons, prover->induced.shapes);
  for (size_t i = 0; i < contracts->count; i++)
    script_unfold_named(script, reasons, prover->module->locals[contracts->items[i]].invariant);
}

static void prove_conjunct(const Prover *prover, size_t level, const char *premises,
                           const IndexList *contracts, const Expr *goal) {
  Reasons reasons = induced_opening(&prover->induced);
  script_say(prover->script, "%s => ", premises);
  script_expr(prover->script, goal);
  follow_from_contracts(prover, &reasons, contracts, goal);
  script_by(prover->script, level, &reasons);
}

// The lemma `premises => goal`, one conjunct of the goal at a time.
static void prove_implication(const Prover *prover, const char *premises,
                              const IndexList *contracts, const Definition *goal) {
  Script *script = prover->script;
  ExprList conjuncts = {0};
  expr_conjuncts(prover->arena, script_call(script, goal), &conjuncts);
  if (conjuncts.count < 2) {
    prove_conjunct(prover, 0, premises, contracts, script_call(script, goal));
    return;
  }
  Reasons all = {0};
  script_say(script, "%s => %s\n", premises, goal->name);
  for (size_t i = 0; i < conjuncts.count; i++) {
    script_cite(script, &all, script_step(script, 1, i + 1));
    prove_conjunct(prover, 1, premises, contracts, conjuncts.items[i]);
  }
  script_step(script, 1, 0);
  script_unfold_named(script, &all, goal);
  script_by_definitions(script, 1, &all);
}

static void prove_bridge(Prover *prover, size_t index) {
  const Contract *contract = prover->result->contracts.items[index].contract;
  Consequence *bridge = &prover->induced.bridges[index];
  Text premises = {.arena = prover->arena};
  text_add(&premises, prover->induced.shapes->name);
  for (size_t i = 0; i < contract->leans_on.count; i++)
    text_printf(&premises, " /\\ %s",
                prover->module->locals[contract->leans_on.items[i]].invariant->name);
  bridge->now = script_lemma(prover->script, "LEMMA",
                             arena_printf(prover->arena, "%s Discharged", contract->problem.name));
  prove_implication(prover, text_string(&premises), &contract->leans_on, bridge->definition);
  prove_for_next_state(prover, bridge, text_string(&premises));
}

static void prove_corollaries(Prover *prover) {
  size_t count = prover->result->contracts.count;
  Corollary **corollaries = NEW_ARRAY(prover->arena, Corollary *, count);
  for (size_t i = 0; i < count; i++) {
    const LemmaList *lemmas = &prover->result->contracts.items[i].lemmas;
    corollaries[i] = NEW_ARRAY(prover->arena, Corollary, lemmas->count);
    for (size_t k = 0; k < lemmas->count; k++)
      corollaries[i][k] = script_corollary(
          prover->script, prover->module->locals[i].lemmas.items[k], lemmas->items[k].expr);
  }
  prover->induced.corollaries = corollaries;
}

// Next is unfolded down to the actions, and no further.
typedef struct {
  const Script *script;
  Reasons reasons;
  Table in_steps; // the definitions that the actions use
} Dispatch;

static bool note_in_step(void *context, const Expr *expr) {
  Dispatch *dispatch = context;
  if (expr->kind == EXPR_CALL)
    table_set_pointer(&dispatch->in_steps, expr->definition, expr);
  return true;
}

static bool open_outside_steps(void *context, const Expr *expr) {
  Dispatch *dispatch = context;
  if (expr->kind == EXPR_CALL && !table_get_pointer(&dispatch->in_steps, expr->definition))
    script_open(dispatch->script, &dispatch->reasons, expr->definition);
  return true;
}

static const char *prove_consecution(const Prover *prover) {
  Script *script = prover->script;
  const Inductive *module = prover->module;
  Dispatch dispatch = {script, .in_steps = {.arena = prover->arena}};
  for (size_t i = 0; i < module->steps.count; i++) {
    script_cite(script, &dispatch.reasons, case_of_action(&prover->induced, i));
    expr_visit(module->steps.items[i], note_in_step, &dispatch);
  }
  script_cite(script, &dispatch.reasons, case_of_stuttering(&prover->induced));
  expr_visit(script_call(script, module->next), open_outside_steps, &dispatch);
  const char *name = script_lemma(script, "LEMMA", "Inductively");
  const char *invariant = prover->induced.invariant->name;
  script_say(script, "%s /\\ [%s]_%s => %s'", invariant, module->next->name,
             module->variables->name, invariant);
  script_by(script, 0, &dispatch.reasons);
  return name;
}

static void prove_safety(const Prover *prover) {
  Script *script = prover->script;
  const Inductive *module = prover->module;
  Reasons initially = {0}, always = {0};
  script_cite(script, &initially, case_of_init(&prover->induced));
  script_cite(script, &always, prove_consecution(prover));
  IndexList contracts = {0};
  for (size_t i = 0; i < prover->result->contracts.count; i++)
    vec_push(prover->arena, &contracts, i);
  Text goal = {.arena = prover->arena};
  for (size_t i = 0; i < module->properties.count; i++) {
    const Definition *property = module->properties.items[i];
    const char *wish = arena_printf(prover->arena, "Implies %s", property->name);
    script_cite(script, &always, script_lemma(script, "LEMMA", wish));
    prove_implication(prover, prover->induced.invariant->name, &contracts, property);
    text_printf(&goal, "%s[]%s", i ? " /\\ " : "", property->name);
  }
  script_lemma(script, "THEOREM", "Safe");
  script_say(script, "%s => %s\n", module->spec->name, text_string(&goal));
  script_cite(script, &always, script_step(script, 1, 1));
  script_say(script, "%s => %s", module->init->name, prover->induced.invariant->name);
  script_by(script, 1, &initially);
  script_step(script, 1, 0);
  script_cite(script, &always, "PTL");
  script_open(script, &always, module->spec);
  script_by(script, 1, &always);
}

static ExprList all_formulas(const Prover *prover) {
  const Inductive *module = prover->module;
  ExprList uses = {0};
  vec_push(prover->arena, &uses, module->spec->body);
  vec_push(prover->arena, &uses, prover->induced.invariant->body);
  for (size_t i = 0; i < module->properties.count; i++)
    vec_push(prover->arena, &uses, script_call(prover->script, module->properties.items[i]));
  return uses;
}

static const char *whole_text(const Prover *prover) {
  const Script *script = prover->script;
  const char *spec = prover->result->model->name;
  const char *comment = arena_printf(prover->arena,
                                     "\\* With SPECS as the folder of %s.tla:\n"
                                     "\\*   tlapm --strict -I SPECS %s_Proof.tla\n",
                                     spec, spec);
  bool counts = script->majorities.count || script->counting.count;
  const char *extended = arena_printf(prover->arena, "%s, TLAPS%s", prover->module->name,
                                      counts ? ", FiniteSetTheorems" : "");
  Text out = {.arena = prover->arena};
  restate_module_start(&out, script->restater, arena_printf(prover->arena, "%s_Proof", spec),
                       comment, extended);
  text_add(&out, text_string(&script->text));
  restate_module_end(&out);
  return text_string(&out);
}

TlapsProof tlaps_prove(const Inductive *module) {
  Arena *arena = module->arena;
  Script script = {arena, module, module->restater, .text = {.arena = arena}};
  Prover prover = {&script, arena, module, module->result, {.script = &script}};
  define_invariant(&prover);
  define_bridges(&prover);
  ExprList uses = all_formulas(&prover);
  script_prelude(&script, &uses);
  if (prover.induced.entries.definition)
    prove_entries(&prover);
  for (size_t i = 0; i < prover.result->contracts.count; i++)
    if (prover.induced.bridges[i].definition)
      prove_bridge(&prover, i);
  prove_corollaries(&prover);
  prove_safety(&prover);
  return (TlapsProof){whole_text(&prover), script.step_count};
}

size_t tlaps_step_count(Arena *arena, const Result *result) {
  if (result->verdict != VIADUCT_PROVED || result->is_one_contract)
    return 0;
  Diagnostics unheard = {.arena = arena};
  Work work = {.arena = arena, .diagnostics = &unheard, .jobs = 1};
  return tlaps_prove(inductive_new(&work, result)).step_count;
}
