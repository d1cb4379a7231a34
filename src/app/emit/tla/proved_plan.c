#include "app/emit/tla/proved_plan.h"

#include "app/emit/tla/command.h"
#include "app/emit/tla/names.h"
#include "app/emit/tla/plan_text.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

static bool is_pinned(const Scope *scope, const Parameter *parameter) {
  const Datum *value = parameter->value;
  if (parameter->kind == PARAMETER_CARRIER)
    return scope->carriers.items[parameter->carrier].is_fixed;
  return parameter->kind == PARAMETER_FIXED && (value->kind == DATUM_INTEGER || value->count);
}

const char *proved_plan_pins(Arena *arena, const Scope *scope) {
  Text options = {.arena = arena};
  for (size_t i = 0; i < scope->parameters.count; i++)
    if (is_pinned(scope, &scope->parameters.items[i]))
      text_printf(&options, " --pin %s", scope->parameters.items[i].constant->name);
  return text_string(&options);
}

// A global proof is one contract about all components; without any, one owns every variable.
static PlanContract global_contract(Arena *arena, const Result *result, Plan *plan) {
  const Plan *given = result->composition->plan;
  PlanContract contract = {.guarantees = result->properties};
  for (size_t i = 0; given && i < given->components.count; i++) {
    const PlanComponent *component = &given->components.items[i];
    if (!result->composition->is_of_modules && !component->is_bridge)
      continue;
    vec_push(arena, &plan->components, *component);
    if (!component->is_bridge)
      vec_push(arena, &contract.components, (NameAt){.name = component->name});
  }
  if (!contract.components.count) {
    const char *name = result->contracts.items[0].contract->problem.name;
    PlanComponent all = {.name = is_identifier(name) ? name : "All",
                         .owns = result->model->variables};
    vec_push(arena, &plan->components, all);
    vec_push(arena, &contract.components, (NameAt){.name = all.name});
  }
  return contract;
}

static const Expr *define_invariant(Names *names, const ContractResult *entry, Plan *plan) {
  Arena *arena = names->arena;
  ExprList lemmas = {0};
  for (size_t i = 0; i < entry->lemmas.count; i++)
    vec_push(arena, &lemmas, entry->lemmas.items[i].expr);
  ExprList given = {0};
  if (entry->contract->by)
    expr_conjuncts(arena, entry->contract->by, &given);
  if (entry->contract->by && entry->contract->declaration &&
      expr_equal(expr_junction(arena, EXPR_AND, &given), expr_junction(arena, EXPR_AND, &lemmas)))
    return entry->contract->by;
  const char *wish = arena_printf(arena, "Inv%s", entry->contract->problem.name);
  Definition *invariant = names_define(names, wish, expr_junction(arena, EXPR_AND, &lemmas));
  invariant->is_from_plan = true;
  vec_push(arena, &plan->definitions, invariant);
  return expr_call(arena, invariant, NULL);
}

static Plan plan_without_contracts(Arena *arena, const Result *result) {
  const Plan *given = result->composition->plan;
  Plan plan = {0};
  if (!given)
    return plan;
  if (result->contracts.items[0].contract->declaration)
    vec_append(arena, &plan.components, &given->components);
  vec_append(arena, &plan.lifts, &given->lifts);
  vec_append(arena, &plan.fluents, &given->fluents);
  vec_append(arena, &plan.definitions, &given->definitions);
  return plan;
}

static void print_command(Text *out, const Result *result) {
  const char *spec = result->model->name;
  text_printf(out, "\\* To prove it again: viaduct check %s.tla --plan %s.plan%s", spec, spec,
              proved_plan_pins(out->arena, result->scope));
  for (size_t i = 0; i < result->properties.count; i++)
    if (is_identifier(result->properties.items[i].name))
      text_printf(out, " --inv %s", result->properties.items[i].name);
  for (size_t i = 0; i < result->steps.count; i++)
    if (is_identifier(result->steps.items[i].name))
      text_printf(out, " --property %s", result->steps.items[i].name);
  const char *options =
      result->options ? command_options(out->arena, result->options, " config const vary ") : "";
  // A line break in a value would end the comment.
  for (; *options; options++)
    text_add_char(out, (char)(*options == '\n' || *options == '\r' ? ' ' : *options));
  text_add(out, "\n");
}

const char *proved_plan_text(Arena *arena, const Result *result) {
  Names *names = names_new(arena, result->model, result->composition->plan);
  Plan plan = plan_without_contracts(arena, result);
  for (size_t i = 0; i < result->contracts.count; i++) {
    const ContractResult *entry = &result->contracts.items[i];
    const PlanContract *declared = entry->contract->declaration;
    PlanContract contract = declared ? *declared : global_contract(arena, result, &plan);
    contract.by = define_invariant(names, entry, &plan);
    vec_push(arena, &plan.contracts, contract);
  }
  Text out = {.arena = arena};
  print_command(&out, result);
  plan_print(&out, result->model, &plan);
  return text_string(&out);
}
