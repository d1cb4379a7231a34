// The statement of each case, and its split into the ways that the step can go.
#include "app/emit/tlaps/case.h"

#include "app/emit/tlaps/case_state.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  MOST_BRANCHES = 12 // of one action; each has a proof of every lemma
};

const char *case_begin(Case *step) {
  return script_step(step->script, step->level, ++step->step_count);
}

const Expr *case_goal(const Case *step, const Definition *definition) {
  const Expr *call = script_call(step->script, definition);
  return step->is_init ? call : expr_unary(step->arena, EXPR_PRIME, call);
}

static void prove_invariant(Case *step) {
  const Induction *induction = step->induction;
  Script *script = step->script;
  case_state_facts(step);
  case_prove_lemmas(step);
  Reasons reasons = {0};
  for (size_t i = 0; i < induction->lemmas.count; i++)
    script_cite(script, &reasons, step->claims[i]);
  if (induction->inductive != induction->invariant)
    script_open(script, &reasons, induction->inductive);
  for (size_t i = 0; !step->is_init && i < induction->allowed.count; i++)
    if (induction->allowed.items[i])
      script_cite(script, &reasons, case_prove_allowed(step, i));
  script_step(script, step->level, 0);
  script_by(script, step->level, &reasons);
}

// One level down, with lists of its own, and without the relation that it is a branch of.
static Case case_below(const Case *step, size_t relation) {
  Arena *arena = step->arena;
  Case below = *step;
  below.level++;
  below.step_count = 0;
  below.effects =
      arena_copy(arena, step->effects, step->induction->variables.count * sizeof(Effect));
  below.inputs.capacity = below.guards.capacity = 0;
  below.relations = (PartList){0};
  for (size_t i = 0; i < step->relations.count; i++)
    if (i != relation)
      vec_push(arena, &below.relations, step->relations.items[i]);
  return below;
}

static void prove_each_way(Case *step, size_t allowed);

static void prove_branches(Case *step, size_t relation, const ExprList *branches, size_t allowed) {
  Script *script = step->script;
  Reasons all = {0};
  case_add_source(step, &all, step->relations.items[relation]);

  for (size_t i = 0; i < branches->count; i++) {
    size_t depth = script->scope.count;
    Reasons source = {0};
    script_cite(script, &source, case_begin(step));
    script_cite_all(script, &all, &source.facts);
    script_say(script, "CASE ");
    script_show(step->script, branches->items[i]);
    script_say(script, "\n");
    script_unfold_shown(step->script, &source, branches->items[i]);
    Case below = case_below(step, relation);
    case_take_apart(&below, branches->items[i], &source);
    prove_each_way(&below, allowed / branches->count);
    script->scope.count = depth;
  }
  script_step(script, step->level, 0);
  script_by_rearranging(script, step->level, &all, expr_junction(step->arena, EXPR_OR, branches));
}

static void prove_each_way(Case *step, size_t allowed) {
  for (size_t i = 0; i < step->relations.count; i++) {
    ExprList branches = case_branches(step->arena, step->relations.items[i].expr);
    if (branches.count && branches.count <= allowed) {
      prove_branches(step, i, &branches, allowed);
      return;
    }
  }
  prove_invariant(step);
}

static Case case_new(const Induction *induction) {
  Script *script = induction->script;
  return (Case){.induction = induction,
                .script = script,
                .arena = script->arena,
                .result = script->module->result,
                .level = 1,
                .effects = NEW_ARRAY(script->arena, Effect, induction->variables.count)};
}

static void assume_invariant(Case *step) {
  Script *script = step->script;
  const Expr *invariant = script_call(script, step->induction->invariant);
  BinderList history = history_read_by(&script->history, invariant);
  script_assume(script, ", ");
  script_names(script, "NEW ", &history);
  script_say(script, "%s", history.count ? ",\n         " : "");
  script_expr(script, invariant);
}

// Ends the lemma's statement, whose last assumption is `premise`, and returns how to get at that.
// Every step sees the assumptions, so any but a bare name is moved into a step that must be cited.
static Reasons assume_step(Case *step, const char *separator, const Expr *premise) {
  Script *script = step->script;
  const Expr *goal = step->is_init ? script_call(script, step->induction->inductive)
                                   : induction_step_goal(step->induction);
  bool is_folded = premise->kind == EXPR_CALL || premise->kind == EXPR_UNCHANGED;
  Reasons source = {0};
  script_unfold(script, &source, premise);
  if (is_folded) {
    script_assume(script, separator);
    script_expr(script, premise);
  }
  script_prove(script);
  script_expr(script, is_folded ? goal : script_implication(script, premise, goal));
  script_say(script, "\n");
  if (!is_folded) {
    script_cite(script, &source, case_begin(step));
    script_say(script, "SUFFICES ASSUME ");
    script_expr(script, premise);
    script_say(script, "\n               PROVE  ");
    script_expr(script, goal);
    script_by(script, 1, &(Reasons){0});
  }
  script_say(script, "<1> USE DEF %s\n", step->induction->invariant->name);
  return source;
}

static void prove_step(Case *step, const Expr *body, const Reasons *source) {
  case_take_apart(step, case_pick_history(step, body), source);
  prove_each_way(step, MOST_BRANCHES);
}

const char *case_of_init(const Induction *induction) {
  Case step = case_new(induction);
  step.is_init = true;
  const char *name =
      script_lemma(step.script, "LEMMA", "Initially", "The invariant holds in each initial state.");
  Reasons source = assume_step(&step, ", ", step.script->module->behaviour.init);
  prove_step(&step, step.result->composition->whole.system->init, &source);
  return name;
}

const char *case_of_stuttering(const Induction *induction) {
  Case step = case_new(induction);
  Script *script = step.script;
  const char *name = script_lemma(script, "LEMMA", "After_Stuttering",
                                  "A step that changes nothing keeps the invariant.");
  assume_invariant(&step);
  Reasons source = assume_step(
      &step, ", ", expr_unary(step.arena, EXPR_UNCHANGED, script->module->behaviour.subscript));
  ExprList kept = {0};
  for (size_t i = 0; i < induction->variables.count; i++)
    vec_push(step.arena, &kept,
             expr_unary(step.arena, EXPR_UNCHANGED,
                        expr_variable(step.arena, induction->variables.items[i].variable)));
  prove_step(&step, expr_junction(step.arena, EXPR_AND, &kept), &source);
  return name;
}

// The names that a lemma gives to the parameters of an action.
typedef struct {
  BinderList params;
  ExprList values;
} Naming;

static const Expr *named(const Case *step, const Naming *naming, const Expr *expr) {
  return expr ? expr_substitute(step->arena, expr, naming->params.items, naming->values.items,
                                naming->params.count)
              : NULL;
}

static Input *name_next(Case *step, Naming *naming, const Action *action, const char *wish) {
  const ActionParam *param = &action->params.items[naming->params.count];
  Input input = {script_declare(step->script, wish), named(step, naming, param->domain)};
  flat_declare(step->script->flattener, input.binder, input.domain);
  vec_push(step->arena, &step->inputs, input);
  vec_push(step->arena, &naming->params, param->binder);
  vec_push(step->arena, &naming->values, expr_bound(step->arena, input.binder));
  return &vec_last(&step->inputs);
}

// Prints `NEW p \in S` for the first `count` parameters, and returns the step without their \E.
static const Expr *introduce_arguments(Case *step, Naming *naming, const Action *action,
                                       const Expr *closed, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const Input *input = name_next(step, naming, action, closed->binder->name);
    script_say(step->script, ", NEW %s%s", input->binder->name, closed->args[0] ? " \\in " : "");
    if (closed->args[0])
      script_expr(step->script, closed->args[0]);
    closed = expr_substitute(step->arena, closed->args[1], &closed->binder,
                             &vec_last(&naming->values), 1);
  }
  return closed;
}

static bool mentions_any(const Expr *expr, const BinderList *binders) {
  for (size_t i = 0; i < binders->count; i++)
    if (expr_mentions_binder(expr, binders->items[i]))
      return true;
  return false;
}

// A plan may lift values and choices out of an action into further arguments. This picks them.
static void pick_lifted(Case *step, Naming *naming, const Action *action, Reasons *source) {
  Arena *arena = step->arena;
  BinderList picked = {0};
  ExprList facts = {0}, conjuncts = {0};
  Reasons hints = {0};
  case_add_source(step, &hints, (Part){.source = source});
  while (naming->params.count < action->params.count) {
    Input *input =
        name_next(step, naming, action, action->params.items[naming->params.count].binder->name);
    const Expr *domain = input->domain, *value = vec_last(&naming->values);
    if (domain && domain->kind == EXPR_IF)
      domain = domain->args[1];
    bool is_value = domain && domain->kind == EXPR_SET && domain->count == 1;
    if (domain)
      vec_push(arena, &facts,
               expr_binary(arena, is_value ? EXPR_EQ : EXPR_IN, value,
                           is_value ? domain->args[0] : domain));
    if (domain && domain->kind == EXPR_SET && !is_value && domain->count) // for the prover to try
      script_cite(step->script, &hints,
                  expr_text(arena,
                            restate(step->script->restater,
                                    expr_binary(arena, EXPR_IN, domain->args[0], domain)),
                            NULL));
    vec_push(arena, &picked, input->binder);
    input->domain = NULL;
  }
  expr_conjuncts(arena, named(step, naming, action->body), &conjuncts);
  size_t domain_count = facts.count;
  for (size_t i = 0; i < conjuncts.count; i++)
    if (mentions_any(conjuncts.items[i], &picked) &&
        !history_read_by(&step->script->history, conjuncts.items[i]).count)
      vec_push(arena, &facts, conjuncts.items[i]);
  for (size_t i = 0; i < facts.count; i++)
    facts.items[i] = case_fold_choices(step, facts.items[i], named(step, naming, action->body));
  const Expr *all = expr_junction(arena, EXPR_AND, &facts);
  const char *label = case_begin(step);
  script_say(step->script, "PICK ");
  script_names(step->script, "", &picked);
  script_say(step->script, " : ");
  script_show(step->script, all);
  script_by_rearranging(step->script, 1, &hints, all);
  script_unfold_shown(step->script, source, all);
  script_cite(step->script, source, label);
  facts.count = domain_count;
  case_take_apart(step, expr_junction(arena, EXPR_AND, &facts), source);
}

const char *case_of_action(const Induction *induction, size_t index) {
  Case step = case_new(induction);
  Script *script = step.script;
  const WrittenBehaviour *behaviour = &script->module->behaviour;
  const Action *written = &behaviour->system->actions.items[index];
  const Action *action = system_action(step.result->composition->whole.system, written->name);
  step.action = action->name;
  const char *name =
      script_lemma(script, "LEMMA", arena_printf(step.arena, "After %s", action->name),
                   arena_printf(step.arena, "A step of %s keeps the invariant.", action->name));
  assume_invariant(&step);
  Naming naming = {0};
  const Expr *premise = introduce_arguments(&step, &naming, action, behaviour->steps.items[index],
                                            written->params.count);
  Reasons source = assume_step(&step, ",\n         ", premise);
  if (written->params.count < action->params.count)
    pick_lifted(&step, &naming, action, &source);
  prove_step(&step, named(&step, &naming, action->body), &source);
  return name;
}
