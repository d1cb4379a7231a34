// The lowering's entry points: a system, and formulas about its states and steps.
#include "kernel/encode/recursion/recursion.h"
#include "kernel/encode/step.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/translate.h"
#include "kernel/types/lattice.h"
#include "kernel/types/typing.h"

static void begin(Lowering *lowering) {
  lowering->status.failure = lowering->status.approximation = lowering->status.vagueness = NULL;
  lowering->path.facts = NULL;
  lowering->status.effort = lowering->names.unfoldings = 0;
}

Term lowering_assumption(Lowering *lowering, const Assumption *assumption) {
  if (!assumption->expr || assumption->kind == ASSUMPTION_BUILT_IN)
    return TERM_TRUE;
  begin(lowering);
  Term term = translate_truth(lowering, assumption->expr, (Env){0}).possibly;
  bool has_failed = lowering->status.failure != NULL;
  begin(lowering);
  return has_failed ? TERM_TRUE : term;
}

static void lay_out_state(Lowering *lowering) {
  LogicSystem *logic = lowering->logic;
  logic->shape = TERM_TRUE;
  for (size_t i = 0; i < logic->system->variables.count; i++) {
    const Variable *variable = logic->system->variables.items[i];
    const Type *type = typing_variable(logic->typing, variable);
    if (!type)
      lowering_fail(lowering, variable->span, "%s is not a variable of the whole system",
                    variable->name);
    state_lay_out(lowering, variable, type ? type : type_empty());
    logic->shape =
        term_and(logic->terms, logic->shape,
                 layout_shape(lowering, vec_last(&lowering->state.variables)->layout, true));
  }
  lowering_publish(lowering, logic->shape);
  state_list_symbols(lowering);
}

static void lower_assumptions(Lowering *lowering) {
  LogicSystem *logic = lowering->logic;
  const Scope *scope = lowering->scope;
  for (size_t i = 0; i < scope->assumptions.count; i++) {
    Term assumption = lowering_assumption(lowering, &scope->assumptions.items[i]);
    lowering_publish(lowering, assumption);
    vec_push(lowering->arena, &logic->assumptions, assumption);
  }
  for (size_t i = 0; i < scope->carriers.count; i++) { // one that is a union has no other members
    const Sym *parts = translate(lowering, scope->carriers.items[i].set, (Env){0});
    Term axiom = symset_within(lowering, &(Sym){.kind = SYM_CARRIER, .index = i}, parts).possibly;
    lowering_publish(lowering, axiom);
    if (axiom != TERM_TRUE)
      vec_push(lowering->arena, &logic->axioms, axiom);
  }
  begin(lowering);
}

static Transition lower_action(Lowering *lowering, const Action *action) {
  const Layout **layouts = NEW_ARRAY(lowering->arena, const Layout *, action->params.count);
  for (size_t i = 0; i < action->params.count; i++) {
    const Binder *binder = action->params.items[i].binder;
    const Type *type = typing_parameter(lowering->typing, binder);
    layouts[i] = type ? layout_new(lowering, binder->name, SYMBOL_INPUT, type) : NULL;
  }
  return transition_lower(lowering, lowering->logic->system, action, layouts);
}

LogicSystem *lower_system(const Work *work, const Typing *typing, const System *system) {
  Lowering *lowering = lowering_new(work, typing->scope, typing);
  LogicSystem *logic = lowering->logic;
  logic->system = system;
  for (size_t i = 0; i < typing->families.count; i++)
    family_info(lowering, typing->families.items[i])->is_named = true;
  lower_assumptions(lowering);
  lay_out_state(lowering);
  logic->init = transition_lower(lowering, system, NULL, NULL);
  for (size_t i = 0; i < system->actions.count; i++) {
    Transition transition = lower_action(lowering, &system->actions.items[i]);
    vec_push(work->arena, &logic->actions, transition);
  }
  state_note_use(lowering);
  logic->approximation =
      lowering->status.approximation ? lowering->status.approximation : lowering->status.vagueness;
  if (!lowering->status.failure)
    return logic;
  lowering_report(lowering, work->diagnostics);
  return NULL;
}

static bool lower_in(Lowering *lowering, const Expr *formula, Env env, Diagnostics *diagnostics,
                     Truth *truth) {
  lowering->status.at = formula;
  lowering->step->is_volatile = translate_is_volatile(formula);
  *truth = translate_truth(lowering, formula, env);
  const Diagnostic *unknown = lowering->status.approximation;
  if (unknown && recursion_is_cause(unknown)) // known in part, as other recursions are
    lowering->status.vagueness = unknown;
  else if (!lowering->status.failure)
    lowering->status.failure = unknown;
  if (lowering->status.failure) {
    *truth = TRUTH_OPEN;
    return lowering_report(lowering, diagnostics);
  }
  lowering_publish(lowering, truth->surely);
  lowering_publish(lowering, truth->possibly);
  return true;
}

bool lower_formula(LogicSystem *logic, const Expr *formula, Diagnostics *diagnostics,
                   Truth *truth) {
  bool is_lowered = lower_open_formula(logic, formula, &(OpenNameList){0}, diagnostics, truth);
  if (is_lowered && !logic->approximation)
    logic->approximation = logic->lowering->status.vagueness;
  return is_lowered;
}

static const Sym *scalar_value(Lowering *lowering, const Type *type, Term var) {
  if (type->alternatives->kind != TYPE_LITERAL)
    return type->alternatives->is_boxed
               ? box_content(lowering,
                             lowering->signature.sorts.items[lowering_sort_of(lowering, var)]->box,
                             var)
               : key_scalar(lowering, type->alternatives, var);
  return sym_enumeration(lowering, type, var);
}

SortId logic_sort(LogicSystem *logic, const Type *type) {
  Lowering *lowering = logic->lowering;
  if (type->alternatives->kind == TYPE_LITERAL)
    return signature_tag_sort(lowering, type);
  return key_scalar_sort(lowering, key_with_sorts(lowering, type, "Int")->alternatives);
}

OpenName logic_variable(LogicSystem *logic, const Binder *binder, const Type *type,
                        Term *in_domain) {
  Lowering *lowering = logic->lowering;
  OpenName name = {binder, type, term_fresh_var(logic->terms, logic_sort(logic, type))};
  begin(lowering);
  *in_domain = TERM_TRUE;
  if (type_has_integers(type)) {
    const Sym *domain =
        translate(lowering, type_domain(lowering->arena, logic->typing, type), (Env){0});
    *in_domain = symset_has(lowering, domain, scalar_value(lowering, type, name.var)).possibly;
    lowering_publish(lowering, *in_domain);
  }
  return name;
}

static Env with_variables(Lowering *lowering, Env env, const OpenNameList *names) {
  begin(lowering);
  for (size_t i = 0; i < names->count; i++) {
    const OpenName *name = &names->items[i];
    env = env_bind(lowering, env, name->binder, scalar_value(lowering, name->type, name->var));
  }
  return env;
}

bool lower_open_formula(LogicSystem *logic, const Expr *formula, const OpenNameList *names,
                        Diagnostics *diagnostics, Truth *truth) {
  Env env = with_variables(logic->lowering, (Env){0}, names);
  return lower_in(logic->lowering, formula, env, diagnostics, truth);
}

static Env with_samples(Lowering *lowering, const OpenNameList *names) {
  begin(lowering);
  Env env = {0};
  for (size_t i = 0; names && i < names->count; i++) {
    const OpenName *name = &names->items[i];
    const Layout *layout = layout_new(lowering, name->binder->name, SYMBOL_INPUT, name->type);
    env = env_bind(lowering, env, name->binder, layout_read(lowering, layout, NULL));
  }
  return env;
}

static const Type *if_supported(const Lowering *lowering, const Type *type) {
  return lowering->status.failure || type_is_any(type) ? NULL : type;
}

const Type *logic_type_of(LogicSystem *logic, const Expr *expr, const OpenNameList *names) {
  Lowering *lowering = logic->lowering;
  return if_supported(lowering,
                      sym_type(lowering, translate(lowering, expr, with_samples(lowering, names))));
}

const Type *logic_bound_type(LogicSystem *logic, const Expr *binding, const OpenNameList *names) {
  Lowering *lowering = logic->lowering;
  Env env = with_samples(lowering, names);
  if (!binding->args[0])
    return NULL;
  MembersList list =
      symset_members(lowering, translate(lowering, binding->args[0], env), DRAW_SAMPLE);
  const Type *all = type_empty();
  for (const Members *members = list.items; members < list.items + list.count; members++) {
    const Fact *before = path_add(lowering, members->guard.possibly);
    lowering_publish(lowering, members->guard.possibly);
    lowering_publish(
        lowering,
        truth_of(lowering, translate_body(lowering, binding, env, members->value)).possibly);
    all =
        type_join_keys(lowering, all, type_spell_out(lowering, sym_type(lowering, members->value)));
    lowering->path.facts = before;
  }
  return if_supported(lowering, all);
}

bool lower_step_formula(LogicSystem *logic, const Transition *step, const Expr *formula,
                        Diagnostics *diagnostics, Truth *truth) {
  return lower_open_step_formula(logic, step, formula, &(OpenNameList){0}, diagnostics, truth);
}

bool lower_open_step_formula(LogicSystem *logic, const Transition *step, const Expr *formula,
                             const OpenNameList *names, Diagnostics *diagnostics, Truth *truth) {
  Lowering *lowering = logic->lowering;
  Env env = with_variables(lowering, step->outcome->env, names);
  lowering->step->next = step->outcome->next;
  path_add(lowering, TERM_TRUE); // as in a step, what is read of the next state is tied to a fact
  bool is_lowered = lower_in(lowering, formula, env, diagnostics, truth);
  lowering->step->next = NULL;
  return is_lowered;
}

Transition lower_step_again(LogicSystem *logic, const Transition *step) {
  begin(logic->lowering);
  Transition again =
      transition_lower(logic->lowering, logic->system, step->action, step->outcome->parameters);
  if (logic->lowering->status.failure)
    again.guard = TERM_TRUE, again.defined = again.holds_arguments = TERM_FALSE;
  return again;
}

Term lower_same_outcome(LogicSystem *logic, const Transition *first, const Transition *second,
                        const Variable *variable) {
  Lowering *lowering = logic->lowering;
  size_t position;
  if (lowering->status.failure && budget_spent(lowering->budget))
    return TERM_FALSE;
  begin(lowering);
  if (!state_position(lowering, variable, &position))
    return TERM_FALSE;
  const Layout *layout = lowering->state.variables.items[position]->layout;
  const NextValue *one = first->outcome->next[position], *other = second->outcome->next[position];
  const Sym *value = layout_read(lowering, layout, one->leaves);
  Term all[] = {one->fits, other->fits,
                truth_equal(lowering, value, layout_read(lowering, layout, other->leaves)).surely};
  Term same =
      lowering->status.failure ? TERM_FALSE : term_and_all(logic->terms, all, COUNT_OF(all));
  lowering_publish(lowering, same);
  return same;
}
