// Init or an action with its parameters, as a Transition.
#include "kernel/encode/enabled.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/step.h"
#include "kernel/encode/translate.h"
#include "kernel/model/inspect.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"

static const char *name_of(const Action *action) {
  return action ? action->name : "Init";
}

static Step run_body(Lowering *lowering, const System *system, const Action *action, Env env) {
  Step start = step_start(lowering);
  Step step = step_run(lowering, action ? action->body : system->init, env, &start);
  const Expr *read = lowering->step->early_read;
  if (read)
    lowering_fail(lowering, read->span, "%s reads %s%s before it gives it a value, with = or \\in",
                  name_of(action), read->variable->name, action ? "'" : "");
  lowering->step->early_read = NULL;
  lowering->step->next = NULL;
  return step;
}

typedef struct {
  Lowering *lowering;
  const System *system;
  const Action *action;
  Table *types; // to widen, or NULL
} Cases;

static void widen_parameter(const Cases *cases, const ActionParam *param, const Sym *value,
                            Term taken) {
  Lowering *lowering = cases->lowering;
  bool is_constant = expr_level(param->domain) == LEVEL_CONSTANT;
  if (taken == TERM_FALSE && !is_constant)
    return;
  const Fact *before = path_add(lowering, is_constant ? TERM_TRUE : taken);
  const Type *known = table_get_pointer(cases->types, param->binder);
  table_set_pointer(cases->types, param->binder,
                    type_join(lowering, known ? known : type_empty(), sym_type(lowering, value)));
  lowering->path.facts = before;
}

// Whether the action may be taken for some values of the parameters from `index` on. Each shape of
// member is tried alone, so that guards can rule it out.
static Term taken_by_cases(const Cases *cases, size_t index, Env env) {
  Lowering *lowering = cases->lowering;
  TermStore *terms = lowering->terms;
  if (!cases->action || index == cases->action->params.count)
    return run_body(lowering, cases->system, cases->action, env).guard.possibly;
  const ActionParam *param = &cases->action->params.items[index];
  if (!param->domain)
    return taken_by_cases(cases, index + 1,
                          env_bind(lowering, env, param->binder, sym_undefined()));
  MembersList list = symset_members(lowering, translate(lowering, param->domain, env), DRAW_SAMPLE);
  Term any = TERM_FALSE;
  for (const Members *members = list.items; members < list.items + list.count; members++) {
    const Fact *before = path_add(lowering, members->guard.possibly);
    // The types must be those of the step, in which the parameter is an input.
    Env inner =
        (cases->types ? env_bind_input : env_bind)(lowering, env, param->binder, members->value);
    Term taken = taken_by_cases(cases, index + 1, inner);
    if (cases->types)
      widen_parameter(cases, param, members->value, taken);
    lowering->path.facts = before;
    any = term_or(terms, any,
                  terms_quantify(lowering, TERM_EXISTS, &members->vars,
                                 term_and(terms, members->guard.possibly, taken)));
  }
  return any;
}

static void begin(Lowering *lowering, const Action *action) {
  lowering->step->makes_inputs = true;
  lowering->skolems.of_step = lowering->skolems.selections = (Table){.arena = lowering->arena};
  lowering->status.effort = lowering->names.unfoldings = 0;
  lowering->path.facts = NULL;
  lowering->step->witnesses.count = lowering->step->witness_inputs.count =
      lowering->step->kept_inputs.count = 0;
  lowering->status.at = action ? action->body : lowering->logic->system->init;
  lowering->step->is_volatile = translate_is_volatile(lowering->status.at);
  for (size_t i = 0; action && i < action->params.count; i++)
    lowering->step->is_volatile |= translate_is_volatile(action->params.items[i].domain);
}

bool transition_widen_types(Lowering *lowering, const System *system, const Action *action,
                            Table *types) {
  begin(lowering, action);
  Term taken =
      taken_by_cases(&(Cases){lowering, system, action, types}, 0, (Env){.is_primed = !action});
  lowering->step->makes_inputs = false;
  return taken != TERM_FALSE;
}

// Where the action may be taken with an argument that the parameter's layout cannot hold.
static Term strays(const Cases *cases, size_t index, Env env, const Sym *domain,
                   const Layout *layout) {
  Lowering *lowering = cases->lowering;
  TermStore *terms = lowering->terms;
  const Binder *binder = cases->action->params.items[index].binder;
  MembersList list = symset_members(lowering, domain, DRAW_SAMPLE);
  Term any = TERM_FALSE;
  for (const Members *members = list.items; members < list.items + list.count; members++) {
    const Fact *before = path_add(lowering, members->guard.possibly);
    Term stray = term_not(terms, layout_write(lowering, layout, members->value).fits);
    if (stray != TERM_FALSE)
      stray = term_and(
          terms, stray,
          taken_by_cases(cases, index + 1, env_bind(lowering, env, binder, members->value)));
    lowering->path.facts = before;
    any = term_or(terms, any,
                  terms_quantify(lowering, TERM_EXISTS, &members->vars,
                                 term_and(terms, members->guard.possibly, stray)));
  }
  return any;
}

static void bind_parameter(const Cases *cases, size_t index, Outcome *outcome,
                           Transition *transition) {
  Lowering *lowering = cases->lowering;
  TermStore *terms = lowering->terms;
  const ActionParam *param = &cases->action->params.items[index];
  const Sym *domain = param->domain ? translate(lowering, param->domain, outcome->env) : NULL;
  const Layout **layout = &outcome->parameters[index];
  if (!*layout && !domain)
    lowering_fail(lowering, cases->action->span, "nothing says what %s of %s ranges over",
                  param->binder->name, cases->action->name);
  if (!*layout)
    *layout = layout_new(lowering, param->binder->name, SYMBOL_INPUT,
                         domain ? symset_member_type(lowering, domain, false) : type_empty());
  const Sym *value = witness_decide(lowering, layout_read(lowering, *layout, NULL), outcome->env,
                                    &(Term){NO_TERM});
  Term inside = layout_shape(lowering, *layout, !domain);
  if (domain) {
    Term stray =
        term_and(terms, transition->in_domain, strays(cases, index, outcome->env, domain, *layout));
    transition->holds_arguments =
        term_and(terms, transition->holds_arguments, term_not(terms, stray));
    inside = term_and(terms, inside, symset_has(lowering, domain, value).possibly);
    if (!lowering->typing)
      integers_link(lowering, domain, value);
  }
  transition->in_domain = term_and(terms, transition->in_domain, inside);
  path_add(lowering, inside);
  outcome->env = env_bind_input(lowering, outcome->env, param->binder, value);
  for (size_t i = 0; i < (*layout)->leaves.count; i++)
    vec_push(lowering->arena, &transition->inputs, (*layout)->leaves.items[i].symbol);
  transition->parameter_input_count = transition->inputs.count;
}

// Witnesses that a step's own choices range over are its inputs too.
static Term closed(Lowering *lowering, Term term) {
  const StepState *step = lowering->step;
  return term_substitute(lowering->terms, term, step->witnesses.items, step->witness_inputs.items,
                         step->witnesses.count);
}

static void refuse_unset(Lowering *lowering, const Action *action, const char *variable,
                         bool is_sometimes_set) {
  const Expr *opaque = action ? expr_find_kind(action->body, EXPR_OPAQUE) : NULL;
  if (opaque)
    lowering_fail(lowering, opaque->span,
                  "prove cannot read %s, and nothing else in %s gives %s a value",
                  opaque->datum->name, action->name, variable);
  else
    lowering_fail(lowering, action ? action->span : lowering->status.at->span,
                  "%s %s %s without a value%s", name_of(action),
                  is_sometimes_set ? "can leave" : "leaves", variable,
                  action ? "; give it one, or add it to UNCHANGED" : "");
}

static const NextValue *final_next_value(Lowering *lowering, const Transition *transition,
                                         const Step *step, size_t position) {
  const StateVariable *held = lowering->state.variables.items[position];
  const NextValue *given = step->is_void ? NULL : step->next[position];
  const Action *action = transition->action;
  if (!step->is_void && (!given || given->is_given != TERM_TRUE))
    refuse_unset(lowering, action, held->variable->name, given != NULL);
  if (given == held->unchanged)
    return given;
  Term *leaves = NEW_ARRAY(lowering->arena, Term, held->layout->leaves.count);
  for (size_t i = 0; i < held->layout->leaves.count; i++) {
    if (given && given->leaves[i] != NO_TERM)
      leaves[i] = closed(lowering, given->leaves[i]);
    else
      leaves[i] = action ? held->unchanged->leaves[i]
                         : signature_arbitrary(lowering, held->layout->leaves.items[i].sort);
  }
  NextValue final = {leaves, given ? closed(lowering, given->fits) : TERM_FALSE,
                     given ? closed(lowering, given->in_extents) : TERM_TRUE, TERM_TRUE};
  return arena_copy(lowering->arena, &final, sizeof final);
}

static void make_updates(Lowering *lowering, Transition *transition, const NextValue *const *next) {
  TermStore *terms = lowering->terms;
  const LogicSystem *logic = lowering->logic;
  transition->update_count = logic->state.count ? vec_last(&logic->state) + 1 : 0;
  Term *updates = NEW_ARRAY(lowering->arena, Term, transition->update_count);
  for (size_t i = 0; i < lowering->state.variables.count; i++) {
    const StateVariable *held = lowering->state.variables.items[i];
    for (size_t j = 0; j < held->layout->leaves.count; j++) {
      const Leaf *leaf = &held->layout->leaves.items[j];
      if (next[i]->leaves[j] == held->unchanged->leaves[j])
        continue;
      updates[leaf->symbol] =
          term_substitute(terms, next[i]->leaves[j], leaf->vars.items,
                          symbol_get(terms, leaf->symbol)->formals, leaf->vars.count);
      lowering_publish_update(lowering, leaf->sort, updates[leaf->symbol]);
    }
  }
  transition->updates = updates;
}

// Lists the inputs that the step uses, and returns what its witnesses among them are known to meet.
static Term gather_inputs(Lowering *lowering, Transition *transition) {
  TermStore *terms = lowering->terms;
  size_t count = symbol_count(terms);
  bool *used = heap_zeroed(2 * count + 1), *listed = used + count;
  for (size_t i = 0; i < transition->inputs.count; i++)
    listed[transition->inputs.items[i]] = true;
  term_mark_symbols(terms, transition->guard, used);
  term_mark_symbols(terms, transition->defined, used);
  term_mark_symbols(terms, transition->in_extents, used);
  for (size_t i = 0; i < lowering->step->kept_inputs.count; i++)
    term_mark_symbols(terms, lowering->step->kept_inputs.items[i], used);
  for (size_t i = 0; i < transition->update_count; i++)
    if (transition->updates[i])
      term_mark_symbols(terms, transition->updates[i], used);
  Term known = TERM_TRUE;
  for (SymbolId symbol = 0; symbol < count; symbol++) {
    if (!used[symbol] || listed[symbol] || symbol_get(terms, symbol)->role != SYMBOL_INPUT)
      continue;
    listed[symbol] = true;
    vec_push(lowering->arena, &transition->inputs, symbol);
    const Interpretation *intended = signature_interpretation(lowering, symbol);
    if (intended && intended->axioms.count) {
      Term axiom = vec_last(&intended->axioms); // it implies the earlier ones
      known = term_and(terms, known, axiom);
      term_mark_symbols(terms, axiom, used);
      symbol = NO_SYMBOL; // start again: the definition may use earlier ones
    }
  }
  free(used);
  return known;
}

static void finish(Lowering *lowering, Transition *transition, Outcome *outcome, const Step *step,
                   SymbolId first_choice) {
  TermStore *terms = lowering->terms;
  Term fits = closed(lowering, step->defined);
  outcome->next = step_start(lowering).next;
  for (size_t i = 0; i < lowering->state.variables.count; i++) {
    outcome->next[i] = final_next_value(lowering, transition, step, i);
    fits = term_and(terms, fits, outcome->next[i]->fits);
    transition->in_extents = term_and(terms, transition->in_extents, outcome->next[i]->in_extents);
  }
  transition->guard =
      term_and(terms, transition->in_domain, closed(lowering, step->guard.possibly));
  transition->holds_arguments = closed(lowering, transition->holds_arguments);
  transition->defined =
      term_and(terms, transition->holds_arguments, term_implies(terms, transition->guard, fits));
  make_updates(lowering, transition, outcome->next);
  Term known = gather_inputs(lowering, transition);
  transition->guard = term_and(terms, transition->guard, known);
  transition->defined = term_implies(terms, known, transition->defined);
  transition->holds_arguments = term_implies(terms, known, transition->holds_arguments);
  Truth guard = {closed(lowering, step->guard.surely), TERM_TRUE};
  transition->enabled =
      lowering->typing ? step_for_some_choice(lowering, guard, first_choice).surely : TERM_FALSE;
  lowering_publish(lowering, transition->guard);
  lowering_publish(lowering, transition->in_extents);
  if (lowering->typing)
    lowering_publish(lowering, transition->defined);
}

Transition transition_lower(Lowering *lowering, const System *system, const Action *action,
                            const Layout **parameters) {
  begin(lowering, action);
  Outcome *outcome = NEW(lowering->arena, Outcome);
  *outcome = (Outcome){.parameters = parameters, .env.is_primed = !action};
  Transition transition = {.action = action,
                           .holds_arguments = TERM_TRUE,
                           .in_domain = TERM_TRUE,
                           .in_extents = TERM_TRUE,
                           .outcome = outcome};
  for (size_t i = 0; action && i < action->params.count; i++)
    bind_parameter(&(Cases){lowering, system, action, NULL}, i, outcome, &transition);
  SymbolId first_choice = (SymbolId)symbol_count(lowering->terms);
  Step step = {.guard = TRUTH_FALSE, .defined = TERM_TRUE, .is_void = true};
  if (transition.in_domain != TERM_FALSE)
    step = run_body(lowering, system, action, outcome->env);
  finish(lowering, &transition, outcome, &step, first_choice);
  lowering->path.facts = NULL;
  lowering->step->makes_inputs = false;
  return transition;
}
