#include "kernel/compose/contract.h"

#include <assert.h>

#include "kernel/compose/ownership.h"
#include "kernel/compose/selection.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

void contracts_auxiliaries(Arena *arena, const Composition *composition,
                           const FormulaList *formulas, IndexList *bridges, IndexList *fluents) {
  const Plan *plan = composition->plan;
  VariableList variables = {0};
  for (size_t i = 0; i < formulas->count; i++)
    expr_variables(arena, formulas->items[i].expr, &variables);
  for (size_t i = 0; i < variables.count; i++) {
    size_t owner = owner_of_variable(&composition->parts->owners, variables.items[i]);
    if (owner < plan->components.count && plan->components.items[owner].is_bridge)
      index_list_add(arena, bridges, owner);
  }
  for (size_t i = 0; i < plan->fluents.count; i++)
    if (variable_list_has(&variables, plan->fluents.items[i].variable))
      index_list_add(arena, fluents, i);
}

static bool add_member(const Work *work, const Composition *composition, NameAt name,
                       Contract *contract) {
  Text known = {.arena = work->arena};
  for (size_t i = 0; i < composition->components.count; i++) {
    const PlanComponent *component = composition->components.items[i].declaration;
    text_printf(&known, "%s%s", i ? ", " : "", component->name);
    if (strcmp(component->name, name.name) != 0)
      continue;
    if (index_list_has(&contract->components, i))
      return report_error(work->diagnostics, FAULT_INPUT, name.span,
                          "this contract names %s twice; drop one", name.name);
    index_list_add(work->arena, component->is_bridge ? &contract->bridges : &contract->components,
                   i);
    if (!component->is_bridge)
      ownership_add_variables(work->arena, component, &contract->variables);
    return true;
  }
  return report_error(work->diagnostics, FAULT_INPUT, name.span,
                      "there is no component %s; declare it with COMPONENT%s%s", name.name,
                      known.length ? ", or use one of " : "", text_string(&known));
}

// Its components' names. Later contracts for the same components are numbered.
static const char *contract_name(Arena *arena, const Composition *composition,
                                 const Contract *contract) {
  StringList names = {0};
  for (size_t i = 0; i < contract->components.count; i++)
    vec_push(arena, &names, composition->components.items[contract->components.items[i]].name);
  Text text = {.arena = arena};
  text_add_joined(&text, &names, ", ");
  const char *name = text_string(&text);
  for (size_t i = 0, number = 2; i < composition->contracts.count; i++)
    if (strcmp(composition->contracts.items[i].problem.name, name) == 0)
      name = arena_printf(arena, "%s (%zu)", text_string(&text), number++);
  return name;
}

static bool in_alphabet(const Composition *composition, const Contract *contract,
                        const char *action) {
  for (size_t i = 0; i < contract->components.count; i++)
    if (system_action(composition->components.items[contract->components.items[i]].system, action))
      return true;
  return false;
}

static bool check_alphabet(const Work *work, const Composition *composition,
                           const Contract *contract, const System *follower, const char *kind,
                           const char *name) {
  for (size_t i = 0; i < follower->actions.count; i++) {
    const char *action = follower->actions.items[i].name;
    if (!in_alphabet(composition, contract, action))
      return report_error(
          work->diagnostics, FAULT_INPUT, contract->declaration->span,
          "%s %s follows %s, which is not in the alphabet of %s, but a bridge's actions must lie "
          "in the alphabets of the components that guarantee and assume it; use only shared "
          "actions, or add `OBSERVES %s` to component %s",
          kind, name, action, contract->problem.name, action,
          composition->components.items[contract->components.items[0]].name);
  }
  return true;
}

static bool check_alphabets(const Work *work, const Composition *composition,
                            const Contract *contract) {
  for (size_t i = 0; i < contract->bridges.count; i++) {
    const Component *bridge = &composition->components.items[contract->bridges.items[i]];
    if (!check_alphabet(work, composition, contract, bridge->system, "bridge", bridge->name))
      return false;
  }
  for (size_t i = 0; i < contract->fluents.count; i++) {
    size_t fluent = contract->fluents.items[i];
    if (!check_alphabet(work, composition, contract, composition->parts->fluents.items[fluent],
                        "fluent", composition->plan->fluents.items[fluent].variable->name))
      return false;
  }
  return true;
}

static bool report_foreign(const Work *work, const Composition *composition,
                           const Contract *contract, const char *subject,
                           const Variable *variable) {
  size_t owner = owner_of_variable(&composition->parts->owners, variable);
  Span span = contract->declaration->span;
  if (owner == OWNER_NONE) // as in a plan that the search made, for a property of the user's plan
    return report_error(work->diagnostics, FAULT_UNSUPPORTED, span,
                        "%s mentions %s, which this plan does not declare; --global needs no plan",
                        subject, variable->name);
  if (owner == OWNER_SEVERAL)
    return report_error(work->diagnostics, FAULT_INPUT, span,
                        "%s reads a part of %s that %s does not own, but a contract speaks only "
                        "of its own parts; test each message's tag, read only its own fields, or "
                        "add the other owner to the contract",
                        subject, variable->name, contract->problem.name);
  const char *other = composition->components.items[owner].name;
  return report_error(work->diagnostics, FAULT_INPUT, span,
                      "%s mentions %s, which belongs to %s, but a contract speaks only of its own "
                      "components' variables; say it with fluents, or write `CONTRACT %s, %s`",
                      subject, variable->name, other, contract->problem.name, other);
}

// Whether the formula reads a portion of the parting that is not of owner 0.
static bool reads_other_side(Arena *arena, const Parting *parting, const Expr *formula) {
  VariableList read = {0};
  Parting only = *parting;
  expr_variables(arena, partings_formula(arena, &(PartingList){&only, 1, 1}, formula), &read);
  for (size_t i = 0; i < parting->portions.count; i++)
    if (parting->portions.items[i].owner &&
        variable_list_has(&read, parting->portions.items[i].stand_in))
      return true;
  return variable_list_has(&read, parting->variable);
}

// The variables that the contract owns in part, with its own portion as that of owner 0.
static PartingList shared_variables(Arena *arena, const Composition *composition,
                                    const Contract *contract) {
  if (!contract->declaration || !composition->parts->owners.partings.count)
    return (PartingList){0};
  return selection_two_sides(arena, composition, &contract->components).partings;
}

static bool check_local(const Work *work, const Composition *composition, const Contract *contract,
                        const char *subject, const Expr *formula) {
  VariableList variables = {0};
  expr_variables(work->arena, formula, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!variable_list_has(&contract->problem.system->variables, variables.items[i]))
      return report_foreign(work, composition, contract, subject, variables.items[i]);
  PartingList shared = shared_variables(work->arena, composition, contract);
  for (size_t i = 0; i < shared.count; i++)
    if (reads_other_side(work->arena, &shared.items[i], formula))
      return report_foreign(work, composition, contract, subject, shared.items[i].variable);
  return true;
}

const Expr *composition_confine(Arena *arena, const Composition *composition,
                                const Contract *contract, const Expr *lemma) {
  PartingList shared = shared_variables(arena, composition, contract);
  for (size_t i = 0; i < shared.count; i++) {
    const Parting *parting = &shared.items[i];
    if (!reads_other_side(arena, parting, lemma))
      continue;
    if (!parting->tag_field)
      return expr_boolean(arena, true);
    lemma = parting_confine(arena, parting, parting->portions.items[0].owner != 0, lemma);
  }
  return lemma;
}

static bool check_all_local(const Work *work, const Composition *composition,
                            const Contract *contract, const char *role,
                            const FormulaList *formulas) {
  for (size_t i = 0; i < formulas->count; i++)
    if (!check_local(work, composition, contract,
                     arena_printf(work->arena, "the %s %s", role, formulas->items[i].name),
                     formulas->items[i].expr))
      return false;
  return true;
}

static void add_mentioned(Arena *arena, const Composition *composition, const Expr *expr,
                          Contract *contract) {
  contracts_auxiliaries(arena, composition, &(FormulaList){&(Formula){NULL, expr}, 1, 1},
                        &contract->bridges, &contract->fluents);
}

static bool declare_contract(const Work *work, const Composition *composition, Contract *contract) {
  Arena *arena = work->arena;
  const PlanContract *declaration = contract->declaration;
  for (size_t i = 0; i < declaration->components.count; i++)
    if (!add_member(work, composition, declaration->components.items[i], contract))
      return false;
  if (!contract->components.count)
    return report_error(work->diagnostics, FAULT_INPUT, declaration->span,
                        "a BRIDGE has no contract of its own; it joins each contract that "
                        "mentions its variables, so name a COMPONENT here");
  contract->problem =
      (Problem){contract_name(arena, composition, contract), NULL,
                .assumptions = declaration->assumes, .guarantees = declaration->guarantees};
  contract->earlier = declaration->assumes_earlier;
  const FormulaList *lists[] = {&declaration->assumes, &contract->earlier,
                                &declaration->guarantees};
  for (size_t i = 0; i < COUNT_OF(lists); i++)
    contracts_auxiliaries(arena, composition, lists[i], &contract->bridges, &contract->fluents);
  for (size_t i = 0; i < declaration->history.count; i++)
    add_mentioned(arena, composition, expr_variable(arena, declaration->history.items[i]),
                  contract);
  if (contract->by)
    add_mentioned(arena, composition, contract->by, contract);
  return check_alphabets(work, composition, contract);
}

static bool follows_alphabet(const Composition *composition, const Contract *contract,
                             const System *fluent) {
  for (size_t i = 0; i < fluent->actions.count; i++)
    if (!in_alphabet(composition, contract, fluent->actions.items[i].name))
      return false;
  return true;
}

// A fluent that nothing names is history for each contract that sees all its actions.
static void share_out_history(Arena *arena, Composition *composition,
                              const FormulaList *properties) {
  const ContractList *contracts = &composition->contracts;
  IndexList named = {0};
  contracts_auxiliaries(arena, composition, properties, &(IndexList){0}, &named);
  for (size_t i = 0; i < contracts->count; i++)
    vec_append(arena, &named, &contracts->items[i].fluents);
  const SystemList *fluents = &composition->parts->fluents;
  for (size_t fluent = 0; fluent < fluents->count; fluent++)
    for (size_t i = 0; !index_list_has(&named, fluent) && i < contracts->count; i++)
      if (follows_alphabet(composition, &contracts->items[i], fluents->items[fluent]))
        vec_push(arena, &contracts->items[i].fluents, fluent);
}

// The condition I /\ Next /\ A => I' of circular reasoning by induction over time (McMillan,
// "Circular compositional reasoning about liveness", CHARME 1999) is consecution for A /\ Next.
static const System *guarded_by(Arena *arena, const System *system, const FormulaList *earlier) {
  if (!earlier->count)
    return system;
  System *guarded = NEW(arena, System);
  *guarded = (System){system->name, system->variables, .init = system->init};
  for (size_t i = 0; i < system->actions.count; i++) {
    Action action = system->actions.items[i];
    ExprList conjuncts = {0};
    for (size_t j = 0; j < earlier->count; j++)
      vec_push(arena, &conjuncts, earlier->items[j].expr);
    expr_conjuncts(arena, action.body, &conjuncts);
    action.body = expr_junction(arena, EXPR_AND, &conjuncts);
    vec_push(arena, &guarded->actions, action);
  }
  return guarded;
}

static bool complete_contract(const Work *work, const Composition *composition,
                              Contract *contract) {
  Arena *arena = work->arena;
  Problem *problem = &contract->problem;
  IndexList members = {0};
  vec_append(arena, &members, &contract->components);
  vec_append(arena, &members, &contract->bridges);
  problem->system = guarded_by(
      arena, composition_join(arena, composition, problem->name, &members, &contract->fluents),
      &contract->earlier);
  return check_all_local(work, composition, contract, "assumption", &problem->assumptions) &&
         check_all_local(work, composition, contract, "assumption", &contract->earlier) &&
         check_all_local(work, composition, contract, "guarantee", &problem->guarantees) &&
         (!contract->by ||
          check_local(work, composition, contract, "the invariant after BY", contract->by));
}

bool contracts_build(const Work *work, Composition *composition, const FormulaList *properties) {
  assert(!composition->contracts.count);
  for (size_t i = 0; i < composition->plan->contracts.count; i++) {
    const PlanContract *declaration = &composition->plan->contracts.items[i];
    Contract contract = {.declaration = declaration, .by = declaration->by};
    if (!declare_contract(work, composition, &contract))
      return false;
    vec_push(work->arena, &composition->contracts, contract);
  }
  share_out_history(work->arena, composition, properties);
  for (size_t i = 0; i < composition->contracts.count; i++)
    if (!complete_contract(work, composition, &composition->contracts.items[i]))
      return false;
  return true;
}

StringList contract_assumption_names(Arena *arena, const Contract *contract) {
  StringList names = {0};
  for (size_t i = 0; i < contract->problem.assumptions.count; i++)
    vec_push(arena, &names, contract->problem.assumptions.items[i].name);
  for (size_t i = 0; i < contract->earlier.count; i++)
    vec_push(arena, &names, arena_printf(arena, "EARLIER %s", contract->earlier.items[i].name));
  return names;
}

static bool equal_but_for_spaces(const char *left, const char *right) {
  for (;; left++, right++) {
    left += strspn(left, " ");
    right += strspn(right, " ");
    if (*left != *right || !*left)
      return *left == *right;
  }
}

static bool has_member(const Composition *composition, const Contract *contract, const char *name) {
  for (size_t i = 0; i < contract->components.count; i++)
    if (strcmp(composition->components.items[contract->components.items[i]].name, name) == 0)
      return true;
  return false;
}

bool contracts_keep_only(const Work *work, Composition *composition, const char *name) {
  ContractList *contracts = &composition->contracts;
  Text known = {.arena = work->arena};
  size_t matches = 0;
  size_t found = 0;
  for (size_t i = 0; i < contracts->count; i++) {
    const Contract *contract = &contracts->items[i];
    text_printf(&known, "%s`%s`", i ? ", " : "", contract->problem.name);
    if (equal_but_for_spaces(contract->problem.name, name)) {
      matches = 1, found = i;
      break;
    }
    if (has_member(composition, contract, name))
      matches++, found = i;
  }
  if (!contracts->count)
    return report_error(work->diagnostics, FAULT_USAGE, (Span){0},
                        "--contract %s needs a plan with contracts; give one with --plan", name);
  if (matches != 1)
    return report_error(work->diagnostics, FAULT_USAGE, (Span){0},
                        "--contract %s names %s; the plan's contracts are %s", name,
                        matches ? "several contracts" : "no contract", text_string(&known));
  *contracts = (ContractList){&contracts->items[found], 1, 1};
  return true;
}
