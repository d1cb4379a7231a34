#include "emit/tlaps.h"

#include "emit/tlaps_script.h"
#include "logic/type.h"
#include "model/inspect.h"
#include "model/rewrite.h"

// What a contract takes from the contracts before it.
typedef struct {
  const Definition *definition; // NULL if it assumes nothing
  const char *now, *next;       // lemmas: their invariants imply it, in this state and the next
} Bridge;

typedef struct {
  Script script;
  Arena *arena;
  const Inductive *module;
  const Result *result;
  const Definition *shapes, *invariant;
  Bridge *bridges; // beside the contracts
} Prover;

// One case of the induction: a step of the whole system, or a stuttering step.
typedef struct {
  const char *action; // NULL when stuttering
  const Expr *body;
  VariableList unchanged;
  StringList done; // the labels of its steps so far
} Case;

static void say(Prover *prover, const char *format, ...) PRINTF_LIKE(2, 3);
static void say(Prover *prover, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_add(&prover->script.text, arena_vprintf(prover->arena, format, arguments));
  va_end(arguments);
}

static void unfold(const Prover *prover, Reasons *reasons, const Definition *definition) {
  script_unfold(&prover->script, reasons, script_call(&prover->script, definition));
}

static const Definition *define(Prover *prover, const char *wish, const Expr *body) {
  const Definition *definition = names_define(prover->script.restater->names, wish, body);
  vec_push(prover->arena, &prover->script.restater->definitions, definition);
  return definition;
}

// Down to the names of one contract's lemmas.
static Reasons open_contract(const Prover *prover, size_t contract) {
  Reasons reasons = {0};
  script_open(&prover->script, &reasons, prover->invariant);
  script_open(&prover->script, &reasons, prover->module->invariant);
  script_open(&prover->script, &reasons, prover->module->locals[contract].invariant);
  return reasons;
}

static Reasons open_all_contracts(const Prover *prover) {
  Reasons reasons = open_contract(prover, 0);
  for (size_t i = 1; i < prover->result->contracts.count; i++)
    script_open(&prover->script, &reasons, prover->module->locals[i].invariant);
  return reasons;
}

static void cite_all(const Prover *prover, Reasons *reasons, const StringList *facts) {
  for (size_t i = 0; i < facts->count; i++)
    script_cite(&prover->script, reasons, facts->items[i]);
}

static void define_invariant(Prover *prover) {
  Arena *arena = prover->arena;
  const VariableList *variables = &prover->result->composition->whole.system->variables;
  ExprList shapes = {0};
  for (size_t i = 0; i < variables->count; i++) {
    const Expr *shape = typing_shape(arena, prover->result->typing, variables->items[i]);
    if (!expr_is_boolean(shape, true))
      vec_push(arena, &shapes, restate(prover->script.restater, shape));
  }
  prover->shapes = define(prover, "Shapes", expr_junction(arena, EXPR_AND, &shapes));
  prover->invariant =
      define(prover, "Invariant",
             expr_binary(arena, EXPR_AND, script_call(&prover->script, prover->shapes),
                         script_call(&prover->script, prover->module->invariant)));
}

static void define_bridges(Prover *prover) {
  prover->bridges = NEW_ARRAY(prover->arena, Bridge, prover->result->contracts.count);
  for (size_t i = 0; i < prover->result->contracts.count; i++) {
    const Problem *problem = &prover->result->contracts.items[i].contract->problem;
    ExprList assumed = {0};
    for (size_t k = 0; k < problem->assumptions.count; k++)
      vec_push(prover->arena, &assumed,
               restate(prover->script.restater, problem->assumptions.items[k].expr));
    if (assumed.count)
      prover->bridges[i].definition =
          define(prover, arena_printf(prover->arena, "%s Assumes", problem->name),
                 expr_junction(prover->arena, EXPR_AND, &assumed));
  }
}

// If the goal is one of the contract's lemmas, the others stay folded.
static bool unfold_if_lemma(const Prover *prover, Reasons *reasons, size_t contract,
                            const Expr *goal) {
  const DefinitionList *lemmas = &prover->module->locals[contract].lemmas;
  const Expr *inlined = expr_inline(prover->arena, goal);
  for (size_t i = 0; i < lemmas->count; i++)
    if (expr_equal(expr_inline(prover->arena, lemmas->items[i]->body), inlined)) {
      script_open(&prover->script, reasons, prover->module->locals[contract].invariant);
      unfold(prover, reasons, lemmas->items[i]);
      return true;
    }
  return false;
}

static void follow_from_contracts(const Prover *prover, Reasons *reasons,
                                  const IndexList *contracts, const Expr *goal) {
  script_unfold(&prover->script, reasons, goal);
  for (size_t i = 0; i < contracts->count; i++)
    if (unfold_if_lemma(prover, reasons, contracts->items[i], goal))
      return;
  unfold(prover, reasons, prover->shapes);
  for (size_t i = 0; i < contracts->count; i++)
    unfold(prover, reasons, prover->module->locals[contracts->items[i]].invariant);
}

// The proof of `premises => goal`, one conjunct of the goal at a time.
static void prove_consequence(Prover *prover, const char *premises, const Reasons *opening,
                              const IndexList *contracts, const Expr *goal) {
  Script *script = &prover->script;
  ExprList conjuncts = {0};
  expr_conjuncts(prover->arena, goal, &conjuncts);
  Reasons whole = {0};
  say(prover, "%s => ", premises);
  script_expr(script, goal);
  say(prover, "\n");
  for (size_t i = 0; i < conjuncts.count; i++) {
    script_cite(script, &whole, script_step(script, 1, i + 1));
    say(prover, "%s =>\n        ", premises);
    script_expr(script, conjuncts.items[i]);
    Reasons reasons = {0};
    vec_append(prover->arena, &reasons.opened, &opening->opened);
    follow_from_contracts(prover, &reasons, contracts, conjuncts.items[i]);
    script_by(script, 1, &reasons);
  }
  script_step(script, 1, 0);
  script_unfold(script, &whole, goal);
  script_by(script, 1, &whole);
}

static const char *bridge_premises(const Prover *prover, const Contract *contract,
                                   const char *prime) {
  Text premises = {.arena = prover->arena};
  text_printf(&premises, "%s%s", prover->shapes->name, prime);
  for (size_t i = 0; i < contract->leans_on.count; i++)
    text_printf(&premises, " /\\ %s%s",
                prover->module->locals[contract->leans_on.items[i]].invariant->name, prime);
  return text_string(&premises);
}

static void by_temporal_logic(Prover *prover, size_t level, const StringList *facts) {
  Reasons reasons = {0};
  cite_all(prover, &reasons, facts);
  script_cite(&prover->script, &reasons, "PTL");
  script_by(&prover->script, level, &reasons);
}

static void prove_bridge(Prover *prover, size_t index) {
  Script *script = &prover->script;
  const Contract *contract = prover->result->contracts.items[index].contract;
  Bridge *bridge = &prover->bridges[index];
  const char *name = contract->problem.name;
  bridge->now = script_lemma(script, "LEMMA", arena_printf(prover->arena, "%s Discharged", name));
  prove_consequence(prover, bridge_premises(prover, contract, ""), &(Reasons){0},
                    &contract->leans_on, script_call(script, bridge->definition));
  bridge->next =
      script_lemma(script, "LEMMA", arena_printf(prover->arena, "%s DischargedNext", name));
  say(prover, "%s => %s'", bridge_premises(prover, contract, "'"), bridge->definition->name);
  by_temporal_logic(prover, 0, &(StringList){&bridge->now, 1, 1});
}

static const char *begin(Prover *prover, size_t level, StringList *done) {
  const char *label = script_step(&prover->script, level, done->count + 1);
  vec_push(prover->arena, done, label);
  return label;
}

// Proves the contract's assumption from the steps done so far, which cover the earlier contracts.
static const char *discharge(Prover *prover, size_t level, size_t contract, StringList *done,
                             bool is_step) {
  const Bridge *bridge = &prover->bridges[contract];
  if (!bridge->definition)
    return NULL;
  Reasons reasons = open_all_contracts(prover);
  cite_all(prover, &reasons, done);
  script_cite(&prover->script, &reasons, bridge->now);
  script_cite(&prover->script, &reasons, is_step ? bridge->next : NULL);
  const char *label = begin(prover, level, done);
  say(prover, "%s", bridge->definition->name);
  if (is_step)
    say(prover, " /\\ %s'", bridge->definition->name);
  script_by(&prover->script, level, &reasons);
  return label;
}

static void conclude_invariant(Prover *prover, const StringList *done) {
  Reasons reasons = open_all_contracts(prover);
  cite_all(prover, &reasons, done);
  script_step(&prover->script, 1, 0);
  script_by(&prover->script, 1, &reasons);
}

static void initiate(Prover *prover, const Definition *claim, const char *assumed,
                     const Definition *bridge, StringList *done) {
  Reasons reasons = {0};
  begin(prover, 1, done);
  say(prover, "%s", claim->name);
  unfold(prover, &reasons, prover->module->init);
  unfold(prover, &reasons, claim);
  script_cite(&prover->script, &reasons, assumed);
  if (assumed)
    unfold(prover, &reasons, bridge);
  script_by(&prover->script, 1, &reasons);
}

static const char *prove_initiation(Prover *prover) {
  const char *name = script_lemma(&prover->script, "LEMMA", "Initially");
  say(prover, "ASSUME %s PROVE %s\n", prover->module->init->name, prover->invariant->name);
  StringList done = {0};
  initiate(prover, prover->shapes, NULL, NULL, &done);
  for (size_t i = 0; i < prover->result->contracts.count; i++) {
    const char *assumed = discharge(prover, 1, i, &done, false);
    const DefinitionList *lemmas = &prover->module->locals[i].lemmas;
    for (size_t k = 0; k < lemmas->count; k++)
      initiate(prover, lemmas->items[k], assumed, prover->bridges[i].definition, &done);
  }
  conclude_invariant(prover, &done);
  return name;
}

static void collect_tuple(Arena *arena, const Expr *expr, VariableList *variables) {
  expr = expr_expose(arena, expr);
  if (expr->kind == EXPR_VARIABLE)
    vec_push(arena, variables, expr->variable);
  for (size_t i = 0; expr->kind == EXPR_TUPLE && i < expr->count; i++)
    collect_tuple(arena, expr->args[i], variables);
}

static void collect_unchanged(Arena *arena, const Expr *step, VariableList *variables) {
  step = expr_expose(arena, step);
  if (step->kind == EXPR_UNCHANGED)
    collect_tuple(arena, step->args[0], variables);
  if (step->kind == EXPR_EQ && step->args[0]->kind == EXPR_PRIME &&
      expr_equal(step->args[0]->args[0], step->args[1]))
    collect_tuple(arena, step->args[1], variables);
  if (step->kind == EXPR_EXISTS)
    collect_unchanged(arena, step->args[1], variables);
  for (size_t i = 0; step->kind == EXPR_AND && i < step->count; i++)
    collect_unchanged(arena, step->args[i], variables);
}

static bool is_untouched(const Prover *prover, const Case *step, const Definition *lemma) {
  VariableList read = {0};
  expr_variables(prover->arena, lemma->body, &read);
  for (size_t i = 0; i < read.count; i++)
    if (!variable_list_has(&step->unchanged, read.items[i]))
      return false;
  return true;
}

static void preserve_untouched(Prover *prover, Case *step, size_t contract) {
  const DefinitionList *lemmas = &prover->module->locals[contract].lemmas;
  for (size_t i = 0; i < lemmas->count; i++) {
    if (!is_untouched(prover, step, lemmas->items[i]))
      continue;
    Reasons reasons = open_contract(prover, contract);
    begin(prover, 1, &step->done);
    say(prover, "%s'", lemmas->items[i]->name);
    script_unfold(&prover->script, &reasons, step->body);
    unfold(prover, &reasons, lemmas->items[i]);
    script_by(&prover->script, 1, &reasons);
  }
}

static void unfold_supports(const Prover *prover, Reasons *reasons, const Case *step,
                            size_t contract, size_t lemma) {
  const ContractResult *entry = &prover->result->contracts.items[contract];
  const System *system = entry->contract->problem.system;
  const Action *action = system_action(system, step->action);
  const IndexList *supports = entry->lemmas.items[lemma].supports;
  const DefinitionList *lemmas = &prover->module->locals[contract].lemmas;
  if (action && !supports)
    unfold(prover, reasons, prover->module->locals[contract].invariant);
  const IndexList *own = action && supports ? &supports[action - system->actions.items] : NULL;
  for (size_t i = 0; own && i < own->count; i++)
    unfold(prover, reasons, lemmas->items[own->items[i]]);
}

static void preserve_contract(Prover *prover, Case *step, size_t contract) {
  const DefinitionList *lemmas = &prover->module->locals[contract].lemmas;
  const char *assumed = NULL;
  preserve_untouched(prover, step, contract);
  for (size_t i = 0; i < lemmas->count; i++) {
    if (is_untouched(prover, step, lemmas->items[i]))
      continue;
    assumed = assumed ? assumed : discharge(prover, 1, contract, &step->done, true);
    Reasons reasons = open_contract(prover, contract);
    begin(prover, 1, &step->done);
    say(prover, "%s'", lemmas->items[i]->name);
    unfold(prover, &reasons, prover->shapes);
    script_unfold(&prover->script, &reasons, step->body);
    unfold(prover, &reasons, lemmas->items[i]);
    unfold_supports(prover, &reasons, step, contract, i);
    script_cite(&prover->script, &reasons, assumed);
    if (assumed)
      unfold(prover, &reasons, prover->bridges[contract].definition);
    script_by(&prover->script, 1, &reasons);
  }
}

// Prints `NEW p \in S, ...` for the first `count` quantifiers, and returns what they bind.
static const Expr *introduce_arguments(Prover *prover, const Expr *step, size_t count,
                                       Reasons *domains) {
  Names *outer = prover->script.restater->names;
  StringList used = {0};
  for (size_t i = 0; i < count; i++) {
    const char *name = names_suggest(outer, step->binder->name);
    while (string_list_has(&used, name))
      name = names_suggest(outer, arena_printf(prover->arena, "%s%zu", name, i + 1));
    vec_push(prover->arena, &used, name);
    say(prover, " NEW %s%s", name, step->args[0] ? " \\in " : "");
    if (step->args[0]) {
      script_expr(&prover->script, step->args[0]);
      script_unfold(&prover->script, domains, step->args[0]);
    }
    say(prover, ",");
    const Expr *argument = expr_bound(prover->arena, binder_new(prover->arena, name));
    step = expr_substitute(prover->arena, step->args[1], &step->binder, &argument, 1);
  }
  return step;
}

static const char *prove_case(Prover *prover, const Action *action, const Expr *closed) {
  Script *script = &prover->script;
  const char *wish = arena_printf(prover->arena, "After %s", action ? action->name : "Stuttering");
  const char *name = script_lemma(script, "LEMMA", wish);
  Reasons reasons = {0};
  say(prover, "ASSUME %s,", prover->invariant->name);
  const Expr *body =
      introduce_arguments(prover, closed, action ? action->params.count : 0, &reasons);
  say(prover, "\n         ");
  script_expr(script, body);
  say(prover, "\n  PROVE  %s'\n", prover->invariant->name);
  Case step = {.action = action ? action->name : NULL, .body = closed};
  collect_unchanged(prover->arena, body, &step.unchanged);
  begin(prover, 1, &step.done);
  say(prover, "%s'", prover->shapes->name);
  script_open(script, &reasons, prover->invariant);
  unfold(prover, &reasons, prover->shapes);
  script_unfold(script, &reasons, body);
  script_by(script, 1, &reasons);
  for (size_t i = 0; i < prover->result->contracts.count; i++)
    preserve_contract(prover, &step, i);
  conclude_invariant(prover, &step.done);
  return name;
}

typedef struct {
  const Prover *prover;
  Reasons *reasons;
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
    script_open(&dispatch->prover->script, dispatch->reasons, expr->definition);
  return true;
}

static const char *prove_consecution(Prover *prover) {
  Script *script = &prover->script;
  const Inductive *module = prover->module;
  const System *system = prover->result->composition->whole.system;
  Reasons reasons = {0};
  Dispatch dispatch = {prover, &reasons, {.arena = prover->arena}};
  for (size_t i = 0; i < system->actions.count; i++) {
    script_cite(script, &reasons,
                prove_case(prover, &system->actions.items[i], module->steps.items[i]));
    expr_visit(module->steps.items[i], note_in_step, &dispatch);
  }
  const Expr *stutter =
      expr_unary(prover->arena, EXPR_UNCHANGED, script_call(script, module->variables));
  script_cite(script, &reasons, prove_case(prover, NULL, stutter));
  expr_visit(script_call(script, module->next), open_outside_steps, &dispatch);
  const char *name = script_lemma(script, "LEMMA", "Inductively");
  say(prover, "%s /\\ [%s]_%s => %s'", prover->invariant->name, module->next->name,
      module->variables->name, prover->invariant->name);
  script_by(script, 0, &reasons);
  return name;
}

static void prove_properties(Prover *prover, StringList *lemmas) {
  Script *script = &prover->script;
  const Inductive *module = prover->module;
  IndexList contracts = {0};
  for (size_t i = 0; i < prover->result->contracts.count; i++)
    vec_push(prover->arena, &contracts, i);
  Reasons opening = open_all_contracts(prover);
  Text goal = {.arena = prover->arena};
  for (size_t i = 0; i < module->properties.count; i++) {
    const Definition *property = module->properties.items[i];
    const char *wish = arena_printf(prover->arena, "Implies %s", property->name);
    vec_push(prover->arena, lemmas, script_lemma(script, "LEMMA", wish));
    prove_consequence(prover, prover->invariant->name, &opening, &contracts,
                      script_call(script, property));
    text_printf(&goal, "%s[]%s", i ? " /\\ " : "", property->name);
  }
  script_lemma(script, "THEOREM", "Safe");
  say(prover, "%s => %s\n", module->spec->name, text_string(&goal));
  StringList done = {0};
  begin(prover, 1, &done);
  say(prover, "%s => %s", module->init->name, prover->invariant->name);
  script_by(script, 1, &(Reasons){.facts = {lemmas->items, 1, 1}});
  lemmas->items[0] = done.items[0];
  script_step(script, 1, 0);
  Reasons reasons = {0};
  cite_all(prover, &reasons, lemmas);
  script_cite(script, &reasons, "PTL");
  script_open(script, &reasons, module->spec);
  script_by(script, 1, &reasons);
}

static ExprList all_formulas(const Prover *prover) {
  const Inductive *module = prover->module;
  ExprList uses = {0};
  vec_push(prover->arena, &uses, module->spec->body);
  vec_push(prover->arena, &uses, prover->invariant->body);
  for (size_t i = 0; i < module->properties.count; i++)
    vec_push(prover->arena, &uses, script_call(&prover->script, module->properties.items[i]));
  return uses;
}

static const char *whole_text(Prover *prover) {
  const Script *script = &prover->script;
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
  Prover prover = {.script = {arena, module, module->restater, .text = {.arena = arena}},
                   .arena = arena,
                   .module = module,
                   .result = module->result};
  define_invariant(&prover);
  define_bridges(&prover);
  ExprList uses = all_formulas(&prover);
  script_prelude(&prover.script, &uses);
  for (size_t i = 0; i < prover.result->contracts.count; i++)
    if (prover.bridges[i].definition)
      prove_bridge(&prover, i);
  StringList lemmas = {0};
  vec_push(arena, &lemmas, prove_initiation(&prover));
  vec_push(arena, &lemmas, prove_consecution(&prover));
  prove_properties(&prover, &lemmas);
  return (TlapsProof){whole_text(&prover), prover.script.step_count};
}

size_t tlaps_step_count(Arena *arena, const Result *result) {
  if (result->verdict != VIADUCT_PROVED || result->is_one_contract)
    return 0;
  Diagnostics unheard = {.arena = arena};
  Work work = {.arena = arena, .diagnostics = &unheard, .jobs = 1};
  return tlaps_prove(inductive_new(&work, result)).step_count;
}
