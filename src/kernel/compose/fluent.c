#include "kernel/compose/fluent.h"

#include <assert.h>

#include "kernel/compose/join.h"
#include "kernel/compose/lift.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

const Action *fluent_host_action(const Work *work, const System *host, NameAt action) {
  const Action *found = system_action(host, action.name);
  if (found)
    return found;
  Text known = {.arena = work->arena};
  for (size_t i = 0; i < host->actions.count; i++)
    text_printf(&known, "%s%s", i ? ", " : "", host->actions.items[i].name);
  report_error(work->diagnostics, FAULT_INPUT, action.span,
               "%s is not an action of the system; its actions are %s", action.name,
               text_string(&known));
  return NULL;
}

static const Action *matching_action(const Work *work, const System *host, NameAt name,
                                     size_t arity, const char *subject) {
  const Action *action = fluent_host_action(work, host, name);
  if (!action || action->params.count == arity)
    return action;
  report_error(work->diagnostics, FAULT_INPUT, name.span,
               "%s gives %s %zu argument%s, but the action has %zu, counting those that "
               "ACTION ... WITH adds; actions are matched by name and arguments",
               subject, name.name, arity, arity == 1 ? "" : "s", action->params.count);
  return NULL;
}

const System *fluent_module_system(const Work *work, const PlanModule *module, const System *host,
                                   const char *subject, Span span) {
  for (size_t i = 0; i < module->system->actions.count; i++) {
    const Action *action = &module->system->actions.items[i];
    if (!matching_action(work, host, (NameAt){action->name, span}, action->params.count, subject))
      return NULL;
  }
  return join_rebind(work->arena, module->system, host);
}

typedef enum {
  BOOLEAN_NEVER,
  BOOLEAN_PERHAPS,
  BOOLEAN_ALWAYS,
} Booleanness;

static Booleanness least(Booleanness left, Booleanness right) {
  return left < right ? left : right;
}

// Whether it reads the fluent with all of its own parameters, which lie in its domain.
static bool is_own_value(const PlanFluent *fluent, const Expr *expr) {
  for (size_t i = fluent->params.count; i-- > 0; expr = expr->args[0])
    if (expr->kind != EXPR_APPLY || expr->args[1]->kind != EXPR_BOUND ||
        expr->args[1]->binder != fluent->params.items[i].binder)
      return false;
  return expr->kind == EXPR_VARIABLE;
}

static Booleanness booleanness(Arena *arena, const PlanFluent *fluent, const Expr *value) {
  value = expr_expose(arena, value);
  switch (value->kind) {
  case EXPR_DATUM: return value->datum->kind == DATUM_BOOLEAN ? BOOLEAN_ALWAYS : BOOLEAN_NEVER;
  case EXPR_IF:
    return least(booleanness(arena, fluent, value->args[1]),
                 booleanness(arena, fluent, value->args[2]));
  case EXPR_VARIABLE: return fluent->params.count ? BOOLEAN_NEVER : BOOLEAN_ALWAYS;
  case EXPR_APPLY: return is_own_value(fluent, value) ? BOOLEAN_ALWAYS : BOOLEAN_PERHAPS;
  case EXPR_SET:
  case EXPR_TUPLE:
  case EXPR_RECORD:
  case EXPR_FUNCTION:
  case EXPR_ADD:
  case EXPR_SUBTRACT: return BOOLEAN_NEVER;
  default: return lift_is_formula(value) ? BOOLEAN_ALWAYS : BOOLEAN_PERHAPS;
  }
}

bool fluent_is_evident(Arena *arena, const PlanFluent *fluent) {
  if (fluent->module)
    return false;
  for (size_t i = 0; i < fluent->rules.count; i++)
    if (booleanness(arena, fluent, fluent->rules.items[i].value) != BOOLEAN_ALWAYS)
      return false;
  return !fluent->initially || booleanness(arena, fluent, fluent->initially) == BOOLEAN_ALWAYS;
}

static bool check_boolean(const Work *work, const PlanFluent *fluent, const Expr *value,
                          Span span) {
  return !value || booleanness(work->arena, fluent, value) != BOOLEAN_NEVER ||
         report_error(work->diagnostics, FAULT_INPUT, span,
                      "this gives fluent %s a value other than TRUE or FALSE, but a fluent has "
                      "Boolean values; give it one more argument, and compare that with the value",
                      fluent->variable->name);
}

static bool check_rule(const Work *work, const PlanFluent *fluent, const FluentRule *rule,
                       const System *host, const char *subject) {
  if (!matching_action(work, host, rule->action, rule->pattern.count, subject))
    return false;
  VariableList variables = {0};
  expr_variables(work->arena, rule->value, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (variables.items[i] != fluent->variable)
      return report_error(work->diagnostics, FAULT_INPUT, rule->action.span,
                          "%s reads %s, but a fluent has one variable and follows the actions "
                          "alone; to use a value of the state, make it an argument with "
                          "ACTION ... WITH",
                          subject, variables.items[i]->name);
  return check_boolean(work, fluent, rule->value, rule->action.span);
}

// [a \in A |-> [b \in B |-> value]]
static const Expr *tabulate(Arena *arena, const PlanFluent *fluent, const Expr *value) {
  for (size_t i = fluent->params.count; i-- > 0;)
    value = expr_binding(arena, EXPR_FUNCTION, fluent->params.items[i].binder,
                         fluent->params.items[i].domain, value);
  return value;
}

// The value under this rule, or `otherwise` where its pattern does not match.
static const Expr *apply_rule(Arena *arena, const FluentRule *rule, const ExprList *arguments,
                              const Expr *otherwise) {
  assert(rule->pattern.count == arguments->count);
  BinderList names = {0};
  ExprList meanings = {0};
  ExprList tests = {0};
  for (size_t i = 0; i < rule->pattern.count; i++) {
    const PatternItem *item = &rule->pattern.items[i];
    if (item->binds) {
      vec_push(arena, &names, item->binds);
      vec_push(arena, &meanings, arguments->items[i]);
    } else if (item->equals) {
      const Expr *wanted =
          expr_substitute(arena, item->equals, names.items, meanings.items, names.count);
      vec_push(arena, &tests, expr_binary(arena, EXPR_EQ, wanted, arguments->items[i]));
    }
  }
  const Expr *value = expr_substitute(arena, rule->value, names.items, meanings.items, names.count);
  if (!tests.count)
    return value;
  return expr_if(arena, expr_junction(arena, EXPR_AND, &tests), value, otherwise);
}

const Expr *fluent_next_value(Arena *arena, const PlanFluent *fluent, const Action *action) {
  assert(!fluent->module);
  const Expr *value = expr_variable(arena, fluent->variable);
  for (size_t i = 0; i < fluent->params.count; i++)
    value =
        expr_binary(arena, EXPR_APPLY, value, expr_bound(arena, fluent->params.items[i].binder));
  ExprList arguments = join_arguments(arena, action);
  for (size_t i = fluent->rules.count; i-- > 0;)
    if (strcmp(fluent->rules.items[i].action.name, action->name) == 0)
      value = apply_rule(arena, &fluent->rules.items[i], &arguments, value);
  return value;
}

static const Expr *update(Arena *arena, const PlanFluent *fluent, const Action *action) {
  const Expr *next = expr_unary(arena, EXPR_PRIME, expr_variable(arena, fluent->variable));
  return expr_binary(arena, EXPR_EQ, next,
                     tabulate(arena, fluent, fluent_next_value(arena, fluent, action)));
}

static const System *system_of_rules(Arena *arena, const PlanFluent *fluent, const System *host) {
  System *system = NEW(arena, System);
  system->name = fluent->variable->name;
  vec_push(arena, &system->variables, fluent->variable);
  const Expr *initially = fluent->initially ? fluent->initially : expr_boolean(arena, false);
  system->init = expr_binary(arena, EXPR_EQ, expr_variable(arena, fluent->variable),
                             tabulate(arena, fluent, initially));
  for (size_t i = 0; i < fluent->rules.count; i++) {
    const Action *action = system_action(host, fluent->rules.items[i].action.name);
    if (!system_action(system, action->name))
      vec_push(arena, &system->actions,
               join_follower(arena, action, update(arena, fluent, action)));
  }
  return system;
}

const System *fluent_system(const Work *work, const PlanFluent *fluent, const System *host) {
  const char *subject = arena_printf(work->arena, "fluent %s", fluent->variable->name);
  Span span = fluent->variable->span;
  if (fluent->module)
    return fluent_module_system(work, fluent->module, host, subject, span);
  if (!check_boolean(work, fluent, fluent->initially, span))
    return NULL;
  for (size_t i = 0; i < fluent->rules.count; i++)
    if (!check_rule(work, fluent, &fluent->rules.items[i], host, subject))
      return NULL;
  return system_of_rules(work->arena, fluent, host);
}
