#include "app/emit/tla/inductive.h"

#include "app/emit/tla/command.h"
#include "app/emit/tla/inductive_config.h"
#include "app/emit/tla/module_text.h"
#include "app/emit/tla/proved_plan.h"
#include "app/emit/tla/sentence.h"

Inductive *inductive_begin(Arena *arena, const Result *result, const char *suffix,
                           ModuleReader reader) {
  Inductive *module = NEW(arena, Inductive);
  *module =
      (Inductive){.arena = arena,
                  .result = result,
                  .restater = restater_new(arena, result->scope, result->composition->plan, reader),
                  .name = arena_printf(arena, "%s_%s", result->model->name, suffix)};
  return module;
}

void inductive_collect_assumptions(Inductive *module) {
  const Result *result = module->result;
  for (size_t i = 0; i < result->scope->assumptions.count; i++) {
    const Expr *expr = result->scope->assumptions.items[i].expr;
    if (expr && result->certificate->assumption_listed[i])
      vec_push(module->arena, &module->assumptions, restate(module->restater, expr));
  }
  if (module->assumptions.count)
    module->assumed = names_fresh(module->restater->names, "IndAssumptions");
}

void inductive_add_assumptions(Text *out, const Inductive *module) {
  if (!module->assumed)
    return;
  text_printf(out, "\n\\* What the proof assumes of the constants.\nASSUME %s ==\n  ",
              module->assumed);
  expr_print(out, expr_junction(module->arena, EXPR_AND, &module->assumptions),
             &module->restater->style);
  text_add(out, "\n");
}

void inductive_define_system(Inductive *module) {
  const Composition *composition = module->result->composition;
  const System *system = composition->whole.system;
  bool has_own_steps = composition->is_of_modules ||
                       system->variables.count != module->result->model->variables.count;
  module->behaviour = has_own_steps ? behaviour_of_system(module->restater, system)
                                    : behaviour_of_spec(module->restater, NULL);
}

static const Definition *define_conjunction(const Inductive *module, const char *wish,
                                            const DefinitionList *definitions) {
  ExprList calls = {0};
  for (size_t i = 0; i < definitions->count; i++)
    vec_push(module->arena, &calls, expr_call(module->arena, definitions->items[i], NULL));
  return restate_define(module->restater, wish, expr_junction(module->arena, EXPR_AND, &calls),
                        NULL);
}

const char *inductive_lemma_name(Arena *arena, const Result *result, size_t contract,
                                 size_t lemma) {
  const char *owner = result->contracts.items[contract].contract->problem.name;
  return arena_printf(arena, "%s L%zu", result->contracts.count > 1 ? owner : "", lemma + 1);
}

void inductive_define_invariant(Inductive *module) {
  Arena *arena = module->arena;
  Restater *restater = module->restater;
  size_t count = module->result->contracts.count;
  module->locals = NEW_ARRAY(arena, LocalInvariant, count);
  DefinitionList parts = {0};
  for (size_t i = 0; i < count; i++) {
    const ContractResult *entry = &module->result->contracts.items[i];
    LocalInvariant *local = &module->locals[i];
    for (size_t k = 0; k < entry->lemmas.count; k++) {
      const Expr *lemma = restate(restater, entry->lemmas.items[k].expr);
      vec_push(arena, &local->lemmas,
               restate_define(restater, inductive_lemma_name(arena, module->result, i, k), lemma,
                              sentence_of(restater, lemma)));
    }
    const char *wish = arena_printf(arena, "%s Inv", entry->contract->problem.name);
    local->invariant =
        define_conjunction(module, count > 1 ? wish : INVARIANT_NAME, &local->lemmas);
    vec_push(arena, &parts, local->invariant);
  }
  module->invariant =
      count == 1 ? parts.items[0] : define_conjunction(module, INVARIANT_NAME, &parts);
}

// A .cfg takes only names.
void inductive_define_properties(Inductive *module) {
  const FormulaList *properties = &module->result->composition->whole.guarantees;
  for (size_t i = 0; i < properties->count; i++) {
    const Expr *property = restate(module->restater, properties->items[i].expr);
    const char *name = properties->items[i].name;
    const char *wish =
        arena_printf(module->arena, "Ind%s", is_identifier(name) ? name : "Property");
    bool is_named = property->kind == EXPR_CALL && !property->count &&
                    is_identifier(property->definition->name);
    vec_push(module->arena, &module->properties,
             is_named ? property->definition
                      : restate_define(module->restater, wish, property, NULL));
  }
}

static const char *comment(const Inductive *module) {
  const Result *result = module->result;
  Text text = {.arena = module->arena};
  text_printf(&text, "%s is an inductive invariant of %s, given the shapes of the variables.\n",
              module->invariant->name, module->behaviour.spec->name);
  if (result->composition->is_of_modules)
    text_add(&text, "The system is the parallel composition of the plan's modules.\n");
  text_printf(&text,
              "With SPECS as the folder of %s.tla:\n"
              "  viaduct check %s.tla --with %s -I SPECS%s%s\n"
              "  java -DTLA-Library=SPECS -cp tla2tools.jar tlc2.TLC %s\n",
              result->model->name, module->name, module->invariant->name,
              proved_plan_pins(module->arena, result->scope),
              command_options(module->arena, result->options, " vary include "), module->name);
  return text_string(&text);
}

const Inductive *inductive_new(const Work *work, const Result *result) {
  Inductive *module = inductive_begin(work->arena, result, "Inductive", READER_TLC);
  inductive_collect_assumptions(module);
  inductive_define_system(module);
  inductive_define_invariant(module);
  inductive_define_properties(module);
  module->config = inductive_config(work, module, true);
  Text out = {.arena = work->arena};
  module_start(&out, module->restater, module->name, comment(module), result->model->name);
  inductive_add_assumptions(&out, module);
  module_end(&out);
  module->text = text_string(&out);
  return module;
}
