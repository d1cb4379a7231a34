// From drafts to a plan: fluents, one definition for each bridge, OBSERVES, and contracts.
#include "search/bridge/draft.h"

#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"
#include "search/bridge/to_plan.h"

// Properties

static ActionSet user_fluent_actions(Arena *arena, const Alphabet *alphabet,
                                     const PlanFluent *fluent) {
  ActionSet actions = {0};
  for (size_t i = 0; i < alphabet->actions.count; i++) {
    const char *name = alphabet->actions.items[i].action->name;
    bool follows = fluent->module && system_action(fluent->module->system, name);
    for (size_t k = 0; k < fluent->rules.count; k++)
      follows |= strcmp(fluent->rules.items[k].action.name, name) == 0;
    actions = follows ? set_with(arena, actions, i) : actions;
  }
  return actions;
}

static bool is_type_claim(Arena *arena, const Expr *formula) {
  ExprList conjuncts = {0};
  expr_conjuncts(arena, formula, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Expr *claim = expr_expose(arena, conjuncts.items[i]);
    if ((claim->kind != EXPR_IN && claim->kind != EXPR_SUBSETEQ) ||
        claim->args[0]->kind != EXPR_VARIABLE)
      return false;
  }
  return true;
}

static Goal goal_of_formula(Arena *arena, const Composition *plain, const Alphabet *alphabet,
                            Formula formula) {
  Goal goal = {.formula = formula, .is_type_claim = is_type_claim(arena, formula.expr)};
  VariableList variables = {0};
  expr_variables(arena, formula.expr, &variables);
  IndexList owners = composition_owners(arena, plain, formula.expr);
  goal.components = (ComponentSet){owners.count, owners.items};
  for (size_t i = 0; i < plain->plan->fluents.count; i++)
    if (variable_list_has(&variables, plain->plan->fluents.items[i].variable))
      goal.actions =
          set_union(arena, goal.actions,
                    user_fluent_actions(arena, alphabet, &plain->plan->fluents.items[i]));
  // Any component can guarantee a claim about constants.
  if (!goal.components.count && !goal.actions.count)
    goal.components = set_of(arena, 0);
  return goal;
}

GoalList draft_property_parts(Arena *arena, const Composition *plain, const Alphabet *alphabet) {
  GoalList goals = {0};
  for (size_t i = 0; i < plain->whole.guarantees.count; i++) {
    Formula property = plain->whole.guarantees.items[i];
    ExprList conjuncts = {0};
    if (composition_owners(arena, plain, property.expr).count > 1)
      expr_conjuncts(arena, property.expr, &conjuncts);
    else
      vec_push(arena, &conjuncts, property.expr);
    for (size_t k = 0; k < conjuncts.count; k++) {
      Formula part = {expr_text(arena, conjuncts.items[k], NULL), conjuncts.items[k]};
      vec_push(arena, &goals, goal_of_formula(arena, plain, alphabet, part));
      vec_last(&goals).property = i;
    }
  }
  return goals;
}

static size_t count_parts(const GoalList *goals, size_t property) {
  size_t count = 0;
  for (size_t i = 0; i < goals->count; i++)
    count += !goals->items[i].rule && goals->items[i].property == property;
  return count;
}

// A contract with all parts of a property guarantees it by its name.
static void add_properties(Arena *arena, const DraftContext *context, const GoalList *goals,
                           FormulaList *formulas) {
  for (size_t property = 0; property < context->properties.count; property++) {
    size_t count = count_parts(goals, property);
    if (count && count == count_parts(&context->property_parts, property)) {
      vec_push(arena, formulas, context->properties.items[property]);
      continue;
    }
    for (size_t i = 0; i < goals->count; i++)
      if (!goals->items[i].rule && goals->items[i].property == property)
        vec_push(arena, formulas, goals->items[i].formula);
  }
}

// Plans

typedef struct {
  Arena *arena;
  const DraftContext *context;
  const Draft *drafts;
  size_t count;
  Namer namer;
  Plan *plan;
  PlanContract *contracts; // beside the drafts
} Writer;

const char *draft_name(Arena *arena, const Plan *parts, ComponentSet components) {
  Text name = {.arena = arena};
  for (size_t i = 0; i < components.count; i++)
    text_printf(&name, "%s%s", i ? ", " : "", parts->components.items[components.items[i]].name);
  return text_string(&name);
}

static void write_fluents(Writer *writer) {
  const Alphabet *alphabet = writer->context->alphabet;
  FluentList fluents = {0};
  for (size_t i = writer->count; i-- > 0;) {
    const Draft *draft = &writer->drafts[i];
    for (size_t k = 0; k < draft->guaranteed.count; k++)
      if (draft->guaranteed.items[k].rule)
        rule_fluents(writer->arena, draft->guaranteed.items[k].rule, &fluents);
    for (size_t k = 0; k < draft->assumed.count; k++)
      rule_fluents(writer->arena, draft->assumed.items[k], &fluents);
    for (size_t k = 0; k < draft->history.count; k++)
      fluent_list_add(writer->arena, &fluents, draft->history.items[k]);
  }
  size_t kept = 0;
  for (size_t i = 0; i < fluents.count; i++)
    if (!fluents.items[i]->is_declared)
      fluents.items[kept++] = fluents.items[i];
  fluents.count = kept;
  to_plan_name_fluents(&writer->namer, alphabet, &fluents);
  for (size_t i = 0; i < fluents.count; i++)
    vec_push(writer->arena, &writer->plan->fluents,
             to_plan_fluent(writer->arena, alphabet, fluents.items[i]));
}

static void write_observed(Writer *writer, const Draft *draft) {
  Arena *arena = writer->arena;
  const Alphabet *alphabet = writer->context->alphabet;
  ActionSet actions = {0};
  for (size_t i = 0; i < draft->assumed.count; i++)
    actions = set_union(arena, actions, rule_actions(arena, draft->assumed.items[i]));
  for (size_t i = 0; i < draft->guaranteed.count; i++)
    actions = set_union(arena, actions, draft->guaranteed.items[i].actions);
  actions = set_difference(arena, actions, alphabet_of(arena, alphabet, draft->components));
  PlanComponent *component = &writer->plan->components.items[draft->components.items[0]];
  NameAtList observes = {0};
  vec_append(arena, &observes, &component->observes);
  for (size_t i = 0; i < observes.count; i++)
    actions = set_without(arena, actions, alphabet_find(alphabet, observes.items[i].name));
  for (size_t i = 0; i < actions.count; i++)
    vec_push(arena, &observes,
             (NameAt){.name = alphabet->actions.items[actions.items[i]].action->name});
  component->observes = observes;
}

static bool guarantees(const Draft *draft, const Rule *rule) {
  for (size_t i = 0; i < draft->guaranteed.count; i++)
    if (draft->guaranteed.items[i].rule == rule)
      return true;
  return false;
}

static Formula rule_formula(const Writer *writer, const Rule *rule) {
  const Expr *formula = to_plan_rule(writer->arena, writer->context->alphabet, rule);
  return (Formula){expr_text(writer->arena, formula, NULL), formula};
}

static const char *short_name(const Writer *writer, const Draft *draft) {
  return writer->plan->components.items[vec_last(&draft->components)].name;
}

Formula draft_define_bridge(Arena *arena, Plan *plan, const char *name, const ExprList *conjuncts) {
  Definition *definition = NEW(arena, Definition);
  *definition = (Definition){
      .name = name, .body = expr_junction(arena, EXPR_AND, conjuncts), .is_from_plan = true};
  vec_push(arena, &plan->definitions, definition);
  return (Formula){name, expr_call(arena, definition, NULL)};
}

static FormulaList *assumptions_of(PlanContract *contract, const Draft *draft) {
  return draft->is_earlier ? &contract->assumes_earlier : &contract->assumes;
}

// As in the paper, a bridge is named after the component that assumes it.
static void write_bridge(Writer *writer, size_t guarantor, size_t assumer) {
  Arena *arena = writer->arena;
  const Draft *draft = &writer->drafts[assumer];
  ExprList rules = {0};
  for (size_t i = 0; i < draft->assumed.count; i++)
    if (guarantees(&writer->drafts[guarantor], draft->assumed.items[i]))
      vec_push(arena, &rules, rule_formula(writer, draft->assumed.items[i]).expr);
  if (!rules.count)
    return;
  const char *name = arena_printf(arena, "Rho%s", short_name(writer, draft));
  if (rules.count < draft->assumed.count)
    name = arena_printf(arena, "%sFrom%s", name, short_name(writer, &writer->drafts[guarantor]));
  Formula formula =
      draft_define_bridge(arena, writer->plan, namer_take(&writer->namer, name), &rules);
  vec_push(arena, assumptions_of(&writer->contracts[assumer], draft), formula);
  vec_push(arena, &writer->contracts[guarantor].guarantees, formula);
}

// A lemma that holds as long as the bridge does says so by the bridge's name.
static const Expr *with_bridge_named(Arena *arena, const PlanContract *contract,
                                     const Expr *lemma) {
  const Expr *bridge =
      contract->assumes_earlier.count == 1 ? contract->assumes_earlier.items[0].expr : NULL;
  if (!bridge || lemma->kind != EXPR_IMPLIES ||
      !expr_equal(lemma->args[0], expr_expose(arena, bridge)))
    return lemma;
  return expr_binary(arena, EXPR_IMPLIES, bridge, lemma->args[1]);
}

static void write_contract(Writer *writer, size_t index) {
  Arena *arena = writer->arena;
  const Draft *draft = &writer->drafts[index];
  PlanContract *contract = &writer->contracts[index];
  for (size_t i = 0; i < draft->components.count; i++)
    vec_push(arena, &contract->components,
             (NameAt){.name = writer->plan->components.items[draft->components.items[i]].name});
  for (size_t i = 0; i < draft->history.count; i++)
    vec_push(arena, &contract->history, draft->history.items[i]->variable);
  if (draft->over_fluents.expr)
    vec_push(arena, &contract->assumes, draft->over_fluents);
  add_properties(arena, writer->context, &draft->guaranteed, &contract->guarantees);
  if (!contract->guarantees.count)
    vec_push(arena, &contract->guarantees, (Formula){"TRUE", expr_boolean(arena, true)});
  ExprList lemmas = {0};
  for (size_t i = 0; i < draft->lemmas.count; i++)
    vec_push(arena, &lemmas, with_bridge_named(arena, contract, draft->lemmas.items[i].expr));
  contract->by = expr_junction(arena, EXPR_AND, &lemmas);
  vec_push(arena, &writer->plan->contracts, *contract);
}

Plan *draft_copy_parts(Arena *arena, const Plan *parts) {
  Plan *plan = NEW(arena, Plan);
  *plan = (Plan){.span = parts->span, .lifts = parts->lifts, .scope = parts->scope};
  vec_append(arena, &plan->components, &parts->components);
  vec_append(arena, &plan->fluents, &parts->fluents);
  vec_append(arena, &plan->definitions, &parts->definitions);
  return plan;
}

static Writer begin_plan(Arena *arena, const DraftContext *context, const Draft *drafts,
                         size_t count) {
  Writer writer = {.arena = arena,
                   .context = context,
                   .drafts = drafts,
                   .count = count,
                   .namer = {.arena = arena, .model = context->model, .plan = context->parts},
                   .plan = draft_copy_parts(arena, context->parts),
                   .contracts = NEW_ARRAY(arena, PlanContract, count)};
  write_fluents(&writer);
  for (size_t i = 0; i < count; i++)
    write_observed(&writer, &drafts[i]);
  return writer;
}

const Plan *draft_plan(Arena *arena, const DraftContext *context, const DraftList *drafts) {
  Writer writer = begin_plan(arena, context, drafts->items, drafts->count);
  for (size_t assumer = drafts->count; assumer-- > 0;)
    for (size_t guarantor = 0; guarantor < drafts->count; guarantor++)
      if (drafts->items[assumer].is_earlier ? guarantor < assumer : guarantor > assumer)
        write_bridge(&writer, guarantor, assumer);
  for (size_t i = drafts->count; i-- > 0;)
    write_contract(&writer, i);
  return writer.plan;
}

const Plan *draft_plan_alone(Arena *arena, const DraftContext *context, const Draft *draft) {
  Writer writer = begin_plan(arena, context, draft, 1);
  for (size_t i = 0; i < draft->assumed.count; i++)
    vec_push(arena, assumptions_of(writer.contracts, draft),
             rule_formula(&writer, draft->assumed.items[i]));
  for (size_t i = 0; i < draft->guaranteed.count; i++)
    if (draft->guaranteed.items[i].rule)
      vec_push(arena, &writer.contracts->guarantees,
               rule_formula(&writer, draft->guaranteed.items[i].rule));
  write_contract(&writer, 0);
  return writer.plan;
}
