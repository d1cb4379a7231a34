#include "app/emit/tlaps/theorem.h"

#include "app/emit/tla/temporal.h"
#include "app/emit/tlaps/case.h"
#include "app/emit/tlaps/counting.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

typedef struct {
  const Induction *induction;
  Script *script;
  Arena *arena;
  const WrittenBehaviour *about;
  const Expr *spec;
  const char *consecution;
  Reasons temporal; // what each proof by PTL starts from
  ExprList goals;   // that the theorems have shown of the spec
} Theorems;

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

static const Expr *step_of(Arena *arena, const WrittenBehaviour *behaviour) {
  return expr_binary(arena, EXPR_BOX_ACTION, behaviour->next, behaviour->subscript);
}

static const Expr *after_any_step(const Induction *induction, const Expr *conclusion) {
  const Script *script = induction->script;
  return script_implication(script,
                            expr_binary(script->arena, EXPR_AND,
                                        script_call(script, induction->inductive),
                                        step_of(script->arena, &script->module->behaviour)),
                            conclusion);
}

// Returns how the cases make up every step.
static Reasons prove_cases(const Induction *induction) {
  Script *script = induction->script;
  const WrittenBehaviour *behaviour = &script->module->behaviour;
  Dispatch dispatch = {script, .in_steps = {.arena = script->arena}};
  for (size_t i = 0; i < behaviour->steps.count; i++) {
    script_cite(script, &dispatch.reasons, case_of_action(induction, i));
    expr_visit(behaviour->steps.items[i], note_in_step, &dispatch);
  }
  script_cite(script, &dispatch.reasons, case_of_stuttering(induction));
  expr_visit(behaviour->next, open_outside_steps, &dispatch);
  if (induction->inductive != induction->invariant)
    script_open(script, &dispatch.reasons, induction->inductive);
  return dispatch.reasons;
}

static const char *prove_consecution(const Induction *induction, const Reasons *cases) {
  const char *name =
      script_state_lemma(induction->script, "Inductively", "Every step keeps the invariant.",
                         after_any_step(induction, induction_step_goal(induction)));
  script_by(induction->script, 0, cases);
  return name;
}

// Opens the temporal definitions, down to the formulas about states and steps. Returns whether
// those are joined by /\ and [] alone.
static bool open_temporal(const Script *script, Reasons *reasons, const Expr *formula) {
  if (!expr_find_kind(formula, EXPR_ALWAYS))
    return true;
  if (formula->kind == EXPR_CALL && !formula->definition->is_recursive) {
    script_open(script, reasons, formula->definition);
    return open_temporal(script, reasons, formula->definition->body);
  }
  bool is_plain =
      formula->kind == EXPR_AND || formula->kind == EXPR_ALWAYS || formula->kind == EXPR_LET;
  for (size_t i = 0, count = is_plain ? formula->count : 0; i < count; i++)
    is_plain &= open_temporal(script, reasons, formula->args[i]);
  return is_plain;
}

static const char *prove_by_unfolding(Script *script, const char *wish, const char *comment,
                                      const Expr *claim) {
  Reasons reasons = {0};
  const char *name = script_state_lemma(script, wish, comment, claim);
  script_unfold(script, &reasons, claim);
  script_by_definitions(script, 0, &reasons);
  return name;
}

static void link_behaviours(Theorems *theorems) {
  Script *script = theorems->script;
  const WrittenBehaviour *outer = theorems->about, *inner = &script->module->behaviour;
  script_cite(script, &theorems->temporal,
              prove_by_unfolding(script, "SameStart", "The spec starts as its modules do.",
                                 script_implication(script, outer->init, inner->init)));
  script_cite(script, &theorems->temporal,
              prove_by_unfolding(script, "SameSteps",
                                 "Each step of the spec is one of its modules.",
                                 script_implication(script, step_of(script->arena, outer),
                                                    step_of(script->arena, inner))));
}

// Ends a proof by temporal logic, from what is common and from `more`.
static void by_temporal_logic(const Theorems *theorems, size_t level, const Reasons *more) {
  Reasons reasons = theorems->temporal;
  reasons.facts.capacity = reasons.opened.capacity = 0;
  script_cite_all(theorems->script, &reasons, &more->facts);
  vec_append(theorems->arena, &reasons.opened, &more->opened);
  script_cite_prover(theorems->script, &reasons, "PTL");
  script_by(theorems->script, level, &reasons);
}

// The same in two steps, of which the first is `claim`.
static void by_step_and_temporal_logic(const Theorems *theorems, const Expr *claim,
                                       const Reasons *reasons) {
  Script *script = theorems->script;
  Reasons more = {0};
  script_say(script, "\n");
  script_cite(script, &more, script_step(script, 1, 1));
  script_expr(script, claim);
  script_by_definitions(script, 1, reasons);
  script_step(script, 1, 0);
  by_temporal_logic(theorems, 1, &more);
}

static void prove_invariance(Theorems *theorems, const char *initiation) {
  Script *script = theorems->script;
  const Expr *invariant = script_call(script, theorems->induction->inductive);
  const char *name =
      script_state_lemma(script, "Invariance", "The invariant holds throughout every behaviour.",
                         script_implication(script, theorems->spec,
                                            expr_unary(script->arena, EXPR_ALWAYS, invariant)));
  Reasons initially = {0};
  script_cite(script, &initially, initiation);
  script_cite(script, &theorems->temporal, theorems->consecution);
  by_step_and_temporal_logic(
      theorems, script_implication(script, script->module->behaviour.init, invariant), &initially);
  vec_last(&theorems->temporal.facts) = name;
}

// The lemmas `invariant => property`.
static StringList prove_implied(const Induction *induction) {
  Script *script = induction->script;
  StringList lemmas = {0};
  for (size_t i = 0; i < script->module->properties.count; i++) {
    const Definition *property = script->module->properties.items[i];
    vec_push(script->arena, &lemmas,
             induction_prove_implied(
                 induction, arena_printf(script->arena, "Implies %s", property->name),
                 arena_printf(script->arena, "The invariant implies %s.", property->name),
                 script_call(script, property), i));
  }
  return lemmas;
}

// From such a lemma, `inductive => property` with no assumption, as PTL needs it.
static const char *restate_implied(const Induction *induction, const char *name, const Expr *goal) {
  Script *script = induction->script;
  Arena *arena = script->arena;
  if (induction->inductive == induction->invariant && !script->counting)
    return name;
  Reasons reasons = {0};
  script_cite(script, &reasons, name);
  if (induction->inductive != induction->invariant)
    script_open(script, &reasons, induction->inductive);
  name = script_state_lemma(
      script, arena_printf(arena, "%s Outright", name),
      "The invariant implies the property, with nothing assumed.",
      script_implication(script, script_call(script, induction->inductive), goal));
  script_by(script, 0, &reasons);
  return name;
}

// NULL if there are no invariants among the properties.
static const char *prove_safe(Theorems *theorems, const StringList *lemmas) {
  Script *script = theorems->script;
  const DefinitionList *properties = &script->module->properties;
  Reasons implied = {0};
  for (size_t i = 0; i < properties->count; i++) {
    script_cite(script, &implied,
                restate_implied(theorems->induction, lemmas->items[i],
                                script_call(script, properties->items[i])));
    vec_push(script->arena, &theorems->goals,
             expr_unary(script->arena, EXPR_ALWAYS, script_call(script, properties->items[i])));
  }
  if (!properties->count)
    return NULL;
  const char *name =
      script_lemma(script, "THEOREM", "Safe", "The properties hold in every reachable state.");
  script_expr(script, script_implication(script, theorems->spec,
                                         expr_junction(script->arena, EXPR_AND, &theorems->goals)));
  by_temporal_logic(theorems, 0, &implied);
  return name;
}

static const char *prove_initial(const Theorems *theorems, const char *name, const Expr *initial) {
  Script *script = theorems->script;
  const char *theorem =
      script_lemma(script, "THEOREM", arena_printf(script->arena, "%s Initially", name),
                   arena_printf(script->arena, "Every behaviour starts as %s asks.", name));
  script_expr(script, script_implication(script, theorems->spec, initial));
  const Expr *claim = script_implication(script, theorems->about->init, initial);
  Reasons reasons = {0};
  script_unfold(script, &reasons, claim);
  by_step_and_temporal_logic(theorems, claim, &reasons);
  return theorem;
}

// Prints the quantifiers and hypotheses around `[][A]_v` as assumptions, and returns that formula.
static const Expr *assume_wrappers(Script *script, const Expr *formula) {
  while (formula->kind != EXPR_ALWAYS) {
    const Binder *binder = formula->binder ? script_declare(script, formula->binder->name) : NULL;
    script_assume(script, ", ");
    if (binder)
      script_say(script, "NEW %s%s", binder->name, formula->args[0] ? " \\in " : "");
    if (formula->args[0])
      script_expr(script, formula->args[0]);
    const Expr *value = binder ? expr_bound(script->arena, binder) : NULL;
    formula =
        expr_substitute(script->arena, formula->args[1], &formula->binder, &value, binder != NULL);
  }
  script_prove(script);
  return formula;
}

static const char *prove_steps(const Theorems *theorems, size_t index, const Expr *formula) {
  Script *script = theorems->script;
  const char *name = script->module->result->steps.items[index].name;
  const char *theorem =
      script_lemma(script, "THEOREM", arena_printf(script->arena, "%s Always", name),
                   arena_printf(script->arena, "Every step is one that %s allows.", name));
  const Expr *always = assume_wrappers(script, formula);
  script_expr(script, script_implication(script, theorems->spec, always));
  Reasons reasons = {0};
  script_cite(script, &reasons, theorems->consecution);
  script_open(script, &reasons, theorems->induction->allowed.items[index]);
  by_step_and_temporal_logic(theorems, after_any_step(theorems->induction, always->args[0]),
                             &reasons);
  return theorem;
}

// The user's name for the property, if it is all proved here and PTL can see that it is its parts.
static const Expr *whole_property(const Script *script, const char *name, Reasons *opened) {
  const Result *result = script->module->result;
  bool is_whole = false;
  for (size_t i = 0; i < result->results.count; i++)
    is_whole |= strcmp(result->results.items[i].property->name, name) == 0 &&
                !result->results.items[i].property->is_partial;
  for (size_t i = 0; is_whole && i < result->model->definitions.count; i++) {
    const Definition *definition = result->model->definitions.items[i];
    if (strcmp(definition->name, name) != 0 || definition->params.count)
      continue;
    const Expr *call = restate(script->restater, script_call(script, definition));
    return call->kind == EXPR_CALL && open_temporal(script, opened, call) ? call : NULL;
  }
  return NULL;
}

static void prove_step_property(Theorems *theorems, size_t index, const char *safe) {
  Script *script = theorems->script;
  Arena *arena = script->arena;
  const StepProperty *property = &script->module->result->steps.items[index];
  const Definition *allowed = theorems->induction->allowed.items[index];
  Reasons reasons = {0};
  ExprList parts = {0}, steps = allowed ? temporal_steps(arena, allowed->body) : parts;
  if (property->initial) {
    vec_push(arena, &parts, restate(script->restater, property->initial));
    script_cite(script, &reasons, prove_initial(theorems, property->name, parts.items[0]));
  }
  for (size_t i = 0; i < steps.count; i++)
    script_cite(script, &reasons, prove_steps(theorems, index, steps.items[i]));
  vec_append(arena, &parts, &steps);
  const Expr *whole = whole_property(script, property->name, &reasons);
  vec_push(arena, &theorems->goals, whole ? whole : expr_junction(arena, EXPR_AND, &parts));
  if (!whole)
    return;
  script_cite(script, &reasons, safe);
  for (size_t i = 0; i < script->module->properties.count; i++)
    if (strcmp(script->module->result->composition->whole.guarantees.items[i].name,
               property->name) == 0 &&
        !script->module->properties.items[i]->span.source)
      script_open(script, &reasons, script->module->properties.items[i]);
  script_lemma(script, "THEOREM", arena_printf(arena, "%s Holds", property->name),
               arena_printf(arena, "Every behaviour satisfies %s.", property->name));
  script_expr(script, script_implication(script, theorems->spec, whole));
  script_cite_prover(script, &reasons, "PTL");
  script_by(script, 0, &reasons);
}

const Expr *theorem_write(const Induction *induction, const Subject *subject) {
  Script *script = induction->script;
  const WrittenBehaviour *about =
      subject->outer.spec ? &subject->outer : &script->module->behaviour;
  Theorems theorems = {induction, script, script->arena, about,
                       .spec = script_call(script, about->spec)};
  const char *initiation = case_of_init(induction);
  Reasons cases = prove_cases(induction);
  StringList implied = prove_implied(induction);
  counting_derive(script);
  script_instantiate(script, &script->provers);
  counting_prove(script);
  theorems.consecution = prove_consecution(induction, &cases);
  if (subject->outer.spec)
    link_behaviours(&theorems);
  open_temporal(script, &theorems.temporal, theorems.spec);
  prove_invariance(&theorems, initiation);
  const char *safe = prove_safe(&theorems, &implied);
  for (size_t i = 0; i < induction->allowed.count; i++)
    prove_step_property(&theorems, i, safe);
  return script_implication(script, theorems.spec,
                            expr_junction(script->arena, EXPR_AND, &theorems.goals));
}
