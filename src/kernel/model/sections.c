// The sections of a .cfg that name formulas: the behaviour, the properties and the bounds.
#include "kernel/model/actions.h"
#include "kernel/model/configure.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/model/written_action.h"

// The conjuncts of a temporal formula. One that is not temporal stays as it is written.
static void split_temporal(Levels *levels, const Expr *formula, ExprList *conjuncts) {
  Arena *arena = levels->reader->arena;
  if (levels_of(levels, formula) == LEVEL_TEMPORAL)
    formula = expr_expose(arena, formula);
  if (formula->kind != EXPR_AND || levels_of(levels, formula) != LEVEL_TEMPORAL) {
    vec_push(arena, conjuncts, formula);
    return;
  }
  for (size_t i = 0; i < formula->count; i++)
    split_temporal(levels, formula->args[i], conjuncts);
}

static bool is_always_predicate(Levels *levels, const Expr *formula) {
  return formula->kind == EXPR_ALWAYS && levels_of(levels, formula->args[0]) <= LEVEL_STATE;
}

// Such as `[]P \/ []Q` or `\EE x : F`, which may rule out finite behaviours.
static bool is_about_safety(const Expr *formula) {
  static const ExprKind LIVENESS[] = {EXPR_WEAK_FAIR, EXPR_STRONG_FAIR, EXPR_EVENTUALLY,
                                      EXPR_LEADS_TO};
  for (size_t i = 0; i < COUNT_OF(LIVENESS); i++)
    if (expr_find_kind(formula, LIVENESS[i]))
      return false;
  return expr_find_kind(formula, EXPR_ALWAYS) || formula->kind == EXPR_OPAQUE;
}

// The conjuncts of the initial predicate, and those that Next is joined with.
typedef struct {
  ExprList initial, steps;
} Restrictions;

static void restrict_by(Levels *levels, const Expr *conjunct, Restrictions *restrictions) {
  Arena *arena = levels->reader->arena;
  Property parts = configure_property(levels, conjunct, "");
  for (size_t i = 0; i < parts.initial.count; i++)
    vec_push(arena, &restrictions->initial, parts.initial.items[i].expr);
  for (size_t i = 0; i < parts.always.count; i++) {
    const Expr *predicate = parts.always.items[i].expr;
    vec_push(arena, &restrictions->initial, predicate);
    vec_push(arena, &restrictions->steps, expr_unary(arena, EXPR_PRIME, predicate));
  }
  for (size_t i = 0; i < parts.steps.count; i++)
    vec_push(arena, &restrictions->steps, parts.steps.items[i].expr);
  if (parts.is_partial && is_about_safety(conjunct))
    report_warning(levels->reader->work->diagnostics, conjunct->span,
                   "this conjunct of the specification is ignored, as fairness is");
}

static void take_temporal_conjunct(Levels *levels, Behaviour *behaviour, const Expr *conjunct,
                                   Restrictions *restrictions) {
  Reader *reader = levels->reader;
  const Expr *step =
      conjunct->kind == EXPR_ALWAYS ? expr_expose(reader->arena, conjunct->args[0]) : conjunct;
  if (conjunct->kind == EXPR_ALWAYS && step->kind == EXPR_BOX_ACTION) {
    if (behaviour->next && !expr_equal(behaviour->next, step->args[0]))
      reader_fail(reader, conjunct->span,
                  "the specification has a second conjunct of the form [][Next]_vars; join the two "
                  "into one next-state relation");
    behaviour->next = step->args[0];
    behaviour->subscript = step->args[1];
  } else if (levels_of(levels, conjunct) == LEVEL_ACTION) {
    reader_fail(reader, conjunct->span,
                "an action cannot be a conjunct of a specification; write [][Next]_vars");
  } else {
    restrict_by(levels, conjunct, restrictions);
  }
}

Behaviour configure_behaviour(Levels *levels, const Expr *spec, const char *name) {
  Arena *arena = levels->reader->arena;
  ExprList conjuncts = {0}, initial = {0};
  split_temporal(levels, spec, &conjuncts);
  Behaviour behaviour = {0};
  Restrictions restrictions = {0};
  for (size_t i = 0; i < conjuncts.count; i++) {
    if (levels_of(levels, conjuncts.items[i]) <= LEVEL_STATE)
      vec_push(arena, &initial, conjuncts.items[i]);
    else
      take_temporal_conjunct(levels, &behaviour, conjuncts.items[i], &restrictions);
  }
  if (!behaviour.next || !initial.count)
    reader_fail(levels->reader, spec->span,
                "`%s` is not of the form Init /\\ [][Next]_vars: it has no %s", name,
                behaviour.next ? "initial predicate" : "conjunct [][Next]_vars");
  ExprList step = {0};
  vec_push(arena, &step, behaviour.next);
  vec_append(arena, &step, &restrictions.steps);
  vec_append(arena, &initial, &restrictions.initial);
  behaviour.init = expr_junction(arena, EXPR_AND, &initial);
  behaviour.next = expr_junction(arena, EXPR_AND, &step);
  return behaviour;
}

static const Expr *named_formula(Configuring *configuring, const Node *name, Level highest,
                                 const char *role) {
  Resolver *resolver = configuring->resolver;
  Meaning *meaning = configure_lookup_as_written(configuring, name);
  if (meaning->arity)
    resolver_fail(resolver, name->span, "`%s` cannot be %s: it takes arguments", name->text, role);
  // The expression is new, and later messages should point at the spec.
  Expr *formula = (Expr *)resolve_forward(resolver, meaning, NULL, name->span);
  levels_require(&configuring->levels, formula, highest,
                 arena_printf(resolver->arena, "`%s`", name->text), role);
  if (formula->kind == EXPR_CALL)
    formula->span = formula->definition->span;
  return formula;
}

static ExprList section_formulas(Configuring *configuring, ConfigSection section, Level highest,
                                 const char *role) {
  const NodeList *names = &configuring->config->sections[section];
  ExprList formulas = {0};
  for (size_t i = 0; i < names->count; i++)
    vec_push(configuring->resolver->arena, &formulas,
             named_formula(configuring, names->items[i], highest, role));
  return formulas;
}

static const Expr *section_formula(Configuring *configuring, ConfigSection section, Level highest,
                                   const char *role) {
  ExprList formulas = section_formulas(configuring, section, highest, role);
  return formulas.count ? formulas.items[0] : NULL;
}

static Behaviour read_behaviour(Configuring *configuring) {
  const NodeList *sections = configuring->config->sections;
  const NodeList *spec = &sections[SECTION_SPECIFICATION], *init = &sections[SECTION_INIT],
                 *next = &sections[SECTION_NEXT];
  const Node *part = init->count ? init->items[0] : next->count ? next->items[0] : NULL;
  if (spec->count && part)
    resolver_fail(configuring->resolver, part->span,
                  "give either SPECIFICATION, or INIT and NEXT, but not both");
  if (part && init->count != next->count)
    resolver_fail(configuring->resolver, part->span, "INIT and NEXT go together; add `%s`",
                  init->count ? "NEXT Next" : "INIT Init");
  Model *model = configuring->model;
  model->specification =
      section_formula(configuring, SECTION_SPECIFICATION, LEVEL_TEMPORAL, "the specification");
  if (model->specification)
    return configure_behaviour(&configuring->levels, model->specification, spec->items[0]->text);
  Behaviour behaviour = {0};
  behaviour.init = section_formula(configuring, SECTION_INIT, LEVEL_STATE, "the initial predicate");
  behaviour.next =
      section_formula(configuring, SECTION_NEXT, LEVEL_ACTION, "the next-state relation");
  return behaviour;
}

// The variables that cannot change without changing the subscript.
static void add_held(Reader *reader, const Expr *subscript, VariableList *held) {
  reader_step(reader, subscript->span);
  const Expr *part = expr_expose(reader->arena, subscript);
  if (part->kind == EXPR_VARIABLE)
    expr_variables(reader->arena, part, held);
  for (size_t i = 0; (part->kind == EXPR_TUPLE || part->kind == EXPR_RECORD) && i < part->count;
       i++)
    add_held(reader, part->args[i], held);
}

// [][Next]_v lets a variable outside v change freely, but TLC and we take only steps of Next.
static void check_subscript(Configuring *configuring, const Expr *subscript) {
  Reader *reader = &configuring->resolver->reader;
  const VariableList *variables = &configuring->model->variables;
  VariableList held = {0};
  add_held(reader, subscript, &held);
  for (size_t i = 0; held.count < variables->count && i < variables->count; i++)
    if (!variable_list_has(&held, variables->items[i])) {
      report_warning(reader->work->diagnostics, subscript->span,
                     "this subscript lacks `%s`; as in TLC, it changes only by steps of the "
                     "next-state relation",
                     variables->items[i]->name);
      return;
    }
}

static void read_system(Configuring *configuring, const Table *spellings) {
  Model *model = configuring->model;
  Behaviour behaviour = read_behaviour(configuring);
  if (!behaviour.next)
    return;
  levels_require(&configuring->levels, behaviour.next, LEVEL_ACTION, "this",
                 "the next-state relation");
  if (behaviour.subscript)
    check_subscript(configuring, behaviour.subscript);
  System *system = NEW(configuring->resolver->arena, System);
  *system = (System){.name = model->name, .variables = model->variables, .init = behaviour.init};
  model->scope->written_actions.arena = configuring->resolver->arena;
  actions_collect_as_written(&configuring->levels, spellings, behaviour.next, system,
                             &model->scope->written_actions);
  model->system = system;
  model->init = behaviour.init;
  model->next = behaviour.next;
  model->subscript = behaviour.subscript;
}

const Expr *model_action_as_written(const Model *model, const Action *action) {
  const Expr *step =
      model->scope ? table_get_pointer(&model->scope->written_actions, action->name) : NULL;
  return step && system_action(model->system, action->name) == action ? step : NULL;
}

static void read_property(Configuring *configuring, const Node *name) {
  Arena *arena = configuring->resolver->arena;
  Model *model = configuring->model;
  const Expr *formula = named_formula(configuring, name, LEVEL_TEMPORAL, "a property");
  if (levels_of(&configuring->levels, formula) == LEVEL_ACTION)
    resolver_fail(configuring->resolver, name->span,
                  "`%s` is an action, which cannot be a property; write [][%s]_vars", name->text,
                  name->text);
  ExprList conjuncts = {0}, predicates = {0};
  split_temporal(&configuring->levels, formula, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++)
    if (is_always_predicate(&configuring->levels, conjuncts.items[i]))
      vec_push(arena, &predicates, conjuncts.items[i]->args[0]);
  Property property = configure_property(&configuring->levels, formula, name->text);
  property.is_cfg_invariant = predicates.count && !property.initial.count && !property.steps.count;
  if (property.omits_safety) // no verdict on the rest may pass for one on the whole
    property.name = arena_printf(arena, "part of %s", name->text);
  if (!property_is_empty(&property))
    vec_push(arena, &model->properties, property);
  if (property.is_partial)
    vec_push(arena, &model->liveness,
             property_is_empty(&property) || property.omits_safety
                 ? name->text
                 : arena_printf(arena, "%s (its liveness part)", name->text));
  if (predicates.count)
    vec_push(arena, &model->invariants,
             (Formula){property.name, expr_junction(arena, EXPR_AND, &predicates)});
}

void configure_sections(Configuring *configuring, const Table *spellings) {
  Model *model = configuring->model;
  const NodeList *sections = configuring->config->sections;
  read_system(configuring, spellings);
  ExprList invariants =
      section_formulas(configuring, SECTION_INVARIANT, LEVEL_STATE, "an invariant");
  Arena *arena = configuring->resolver->arena;
  for (size_t i = 0; i < invariants.count; i++) {
    Formula invariant = {sections[SECTION_INVARIANT].items[i]->text, invariants.items[i]};
    vec_push(arena, &model->invariants, invariant);
    vec_push(arena, &model->properties, property_of_invariant(arena, invariant));
    vec_last(&model->properties).is_cfg_invariant = true;
  }
  // A misspelt keyword would otherwise hide among these.
  for (size_t i = 0; i < sections[SECTION_IGNORED].count; i++)
    configure_lookup(configuring, sections[SECTION_IGNORED].items[i]);
  for (size_t i = 0; i < sections[SECTION_PROPERTY].count; i++)
    read_property(configuring, sections[SECTION_PROPERTY].items[i]);
  for (size_t i = 0; i < sections[SECTION_UNCHECKED].count; i++) {
    configure_lookup(configuring, sections[SECTION_UNCHECKED].items[i]);
    vec_push(arena, &model->liveness, sections[SECTION_UNCHECKED].items[i]->text);
  }
  configure_assertions(configuring);
  model->constraints =
      section_formulas(configuring, SECTION_CONSTRAINT, LEVEL_STATE, "a state constraint");
  model->action_constraints = section_formulas(configuring, SECTION_ACTION_CONSTRAINT, LEVEL_ACTION,
                                               "an action constraint");
  model->symmetry =
      section_formula(configuring, SECTION_SYMMETRY, LEVEL_CONSTANT, "a set of symmetries");
  model->view = section_formula(configuring, SECTION_VIEW, LEVEL_STATE, "a view");
  model->check_deadlock = configuring->config->check_deadlock;
}
