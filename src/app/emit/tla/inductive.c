#include "app/emit/tla/inductive.h"

#include "app/emit/tla/inductive_config.h"
#include "app/emit/tla/proved_plan.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

typedef struct {
  Inductive *module;
  Arena *arena;
  Restater *restater;
} Writer;

static const Definition *define(Writer *writer, const char *wish, const Expr *body) {
  const Definition *definition = names_define(writer->restater->names, wish, body);
  vec_push(writer->arena, &writer->restater->definitions, definition);
  return definition;
}

static const Expr *call(const Writer *writer, const Definition *definition) {
  ExprList arguments = {0};
  for (size_t i = 0; i < definition->params.count; i++)
    vec_push(writer->arena, &arguments, expr_bound(writer->arena, definition->params.items[i]));
  return expr_call(writer->arena, definition, arguments.items);
}

static void collect_assumptions(Writer *writer) {
  Inductive *module = writer->module;
  const Result *result = module->result;
  for (size_t i = 0; i < result->scope->assumptions.count; i++) {
    const Expr *expr = result->scope->assumptions.items[i].expr;
    if (expr && result->certificate->assumption_listed[i])
      vec_push(writer->arena, &module->assumptions, restate(writer->restater, expr));
  }
  if (module->assumptions.count)
    module->assumed = names_fresh(writer->restater->names, "IndAssumptions");
}

static const Expr *call_of_action(Arena *arena, const Model *model, const Action *action) {
  ExprList arguments = {0};
  for (size_t i = 0; i < action->params.count; i++)
    vec_push(arena, &arguments, expr_bound(arena, action->params.items[i].binder));
  for (size_t i = 0; i < model->definitions.count; i++) {
    const Definition *definition = model->definitions.items[i];
    if (strcmp(definition->name, action->name) == 0 && definition->params.count <= arguments.count)
      return expr_call(arena, definition, arguments.items);
  }
  return NULL;
}

// The action's body, with the spec's own operator in place of that operator's conjuncts.
static const Expr *refold(Arena *arena, const Model *model, const Action *action) {
  const Expr *named = call_of_action(arena, model, action);
  if (!named)
    return action->body;
  ExprList inside = {0}, all = {0}, folded = {0};
  expr_conjuncts(arena, expr_expose(arena, named), &inside);
  expr_conjuncts(arena, expr_expose(arena, action->body), &all);
  size_t matched = 0;
  for (size_t i = 0; i < all.count; i++) {
    if (matched == inside.count || !expr_equal(all.items[i], inside.items[matched]))
      vec_push(arena, &folded, all.items[i]);
    else if (!matched++)
      vec_push(arena, &folded, named);
  }
  return matched == inside.count ? expr_junction(arena, EXPR_AND, &folded) : action->body;
}

static const Expr *close_action(Arena *arena, const Model *model, const Action *action) {
  const Expr *step = refold(arena, model, action);
  for (size_t i = action->params.count; i-- > 0;)
    step = expr_binding(arena, EXPR_EXISTS, action->params.items[i].binder,
                        action->params.items[i].domain, step);
  return step;
}

// Gives the body under the first `count` quantifiers a name.
static const Expr *name_step(Writer *writer, const char *action, const Expr *step, size_t count,
                             BinderList *params) {
  if (params->count < count) {
    vec_push(writer->arena, params, step->binder);
    const Expr *inner = name_step(writer, action, step->args[1], count, params);
    return expr_binding(writer->arena, EXPR_EXISTS, step->binder, step->args[0], inner);
  }
  const char *wish = arena_printf(writer->arena, "Ind%s", action);
  Definition *definition = names_define(writer->restater->names, wish, step);
  definition->params = *params;
  vec_push(writer->arena, &writer->restater->definitions, definition);
  return call(writer, definition);
}

static void define_steps(Writer *writer, const System *system) {
  Inductive *module = writer->module;
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    const Expr *step =
        restate(writer->restater, close_action(writer->arena, module->result->model, action));
    if (module->has_own_steps)
      step = name_step(writer, action->name, step, action->params.count, &(BinderList){0});
    vec_push(writer->arena, &module->steps, step);
  }
}

static void define_system(Writer *writer) {
  Arena *arena = writer->arena;
  Inductive *module = writer->module;
  const Model *model = module->result->model;
  const Composition *composition = module->result->composition;
  const System *system = composition->whole.system;
  module->has_own_steps =
      composition->is_of_modules || system->variables.count != model->variables.count;
  ExprList variables = {0};
  for (size_t i = 0; i < system->variables.count; i++)
    vec_push(arena, &variables, expr_variable(arena, system->variables.items[i]));
  const Expr *tuple = expr_new(arena, EXPR_TUPLE, variables.items, variables.count);
  module->variables = define(writer, "IndVars", restate(writer->restater, tuple));
  const Expr *init = module->has_own_steps ? system->init : model->init;
  module->init = define(writer, "IndInit", restate(writer->restater, init));
  define_steps(writer, system);
  module->next = define(writer, "IndNext",
                        module->has_own_steps ? expr_junction(arena, EXPR_OR, &module->steps)
                                              : restate(writer->restater, model->next));
  const Expr *step = expr_binary(arena, EXPR_BOX_ACTION, call(writer, module->next),
                                 call(writer, module->variables));
  module->spec = define(writer, "IndSpec",
                        expr_binary(arena, EXPR_AND, call(writer, module->init),
                                    expr_unary(arena, EXPR_ALWAYS, step)));
}

static const Expr *conjunction_of(const Writer *writer, const DefinitionList *definitions) {
  ExprList calls = {0};
  for (size_t i = 0; i < definitions->count; i++)
    vec_push(writer->arena, &calls, call(writer, definitions->items[i]));
  return expr_junction(writer->arena, EXPR_AND, &calls);
}

// Lemmas are numbered as in the report, after their contract if there are several.
static void define_invariant(Writer *writer, const char *name) {
  Arena *arena = writer->arena;
  Inductive *module = writer->module;
  size_t count = module->result->contracts.count;
  module->locals = NEW_ARRAY(arena, LocalInvariant, count);
  DefinitionList parts = {0};
  for (size_t i = 0; i < count; i++) {
    const ContractResult *entry = &module->result->contracts.items[i];
    const char *contract = entry->contract->problem.name;
    LocalInvariant *local = &module->locals[i];
    for (size_t k = 0; k < entry->lemmas.count; k++) {
      const Expr *lemma = restate(writer->restater, entry->lemmas.items[k].expr);
      const char *wish = arena_printf(arena, "%s L%zu", count > 1 ? contract : "", k + 1);
      vec_push(arena, &local->lemmas, define(writer, wish, lemma));
    }
    if (count > 1) {
      const char *wish = arena_printf(arena, "%s Inv", contract);
      local->invariant = define(writer, wish, conjunction_of(writer, &local->lemmas));
      vec_push(arena, &parts, local->invariant);
    }
  }
  Definition *whole = NEW(arena, Definition);
  *whole = (Definition){
      .name = name, .body = conjunction_of(writer, count > 1 ? &parts : &module->locals->lemmas)};
  vec_push(arena, &writer->restater->definitions, whole);
  module->invariant = whole;
  if (count == 1)
    module->locals->invariant = whole;
}

// A .cfg takes only names.
static void define_properties(Writer *writer) {
  Inductive *module = writer->module;
  const FormulaList *properties = &module->result->composition->whole.guarantees;
  for (size_t i = 0; i < properties->count; i++) {
    const Expr *property = restate(writer->restater, properties->items[i].expr);
    const char *name = properties->items[i].name;
    const char *wish =
        arena_printf(writer->arena, "Ind%s", is_identifier(name) ? name : "Property");
    bool is_named = property->kind == EXPR_CALL && !property->count &&
                    is_identifier(property->definition->name);
    vec_push(writer->arena, &module->properties,
             is_named ? property->definition : define(writer, wish, property));
  }
}

static const char *comment(const Inductive *module) {
  const Result *result = module->result;
  Text text = {.arena = module->arena};
  text_printf(&text, "\\* %s is an inductive invariant of %s, given the shapes of the variables.\n",
              module->invariant->name, module->spec->name);
  if (result->composition->is_of_modules)
    text_add(&text, "\\* The system is the parallel composition of the plan's modules.\n");
  if (result->model->overrides.count)
    text_add(&text, "\\* Definitions are unfolded, with the overrides of the .cfg applied.\n");
  text_printf(&text,
              "\\* With SPECS as the folder of %s.tla:\n"
              "\\*   viaduct check %s.tla --with %s -I SPECS%s\n"
              "\\*   java -DTLA-Library=SPECS -cp tla2tools.jar tlc2.TLC %s\n",
              result->model->name, module->name, module->invariant->name,
              proved_plan_pins(module->arena, result->scope), module->name);
  return text_string(&text);
}

static const char *module_text(const Inductive *module) {
  Text out = {.arena = module->arena};
  restate_module_start(&out, module->restater, module->name, comment(module),
                       module->result->model->name);
  if (module->assumed) {
    text_printf(&out, "\nASSUME %s ==\n  ", module->assumed);
    expr_print(&out, expr_junction(module->arena, EXPR_AND, &module->assumptions),
               &module->restater->style);
    text_add(&out, "\n");
  }
  restate_module_end(&out);
  return text_string(&out);
}

const Inductive *inductive_new(const Work *work, const Result *result) {
  Arena *arena = work->arena;
  Inductive *module = NEW(arena, Inductive);
  *module = (Inductive){.arena = arena,
                        .result = result,
                        .restater = restater_new(arena, result->scope, result->composition->plan),
                        .name = arena_printf(arena, "%s_Inductive", result->model->name)};
  Writer writer = {module, arena, module->restater};
  const char *invariant_name = names_fresh(module->restater->names, INVARIANT_NAME);
  module->restater->is_for_tlc = true;
  collect_assumptions(&writer);
  define_system(&writer);
  define_invariant(&writer, invariant_name);
  define_properties(&writer);
  module->config = inductive_config(work, module);
  module->text = module_text(module);
  module->restater->is_for_tlc = false;
  return module;
}
