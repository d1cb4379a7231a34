#include "app/emit/tla/open_proof.h"

#include "app/emit/tla/command.h"
#include "app/emit/tla/inductive_config.h"
#include "app/emit/tla/module_text.h"
#include "app/emit/tla/sentence.h"
#include "kernel/model/inspect.h"

// Whether the lemmas are about more than the spec's own Init and Next have.
static bool needs_own_system(Arena *arena, const Result *result) {
  const Plan *plan = result->composition->plan;
  if (!plan)
    return false;
  bool needs = result->composition->is_of_modules;
  for (size_t i = 0; i < result->contracts.count; i++) {
    const LemmaList *lemmas = &result->contracts.items[i].lemmas;
    for (size_t k = 0; k < lemmas->count; k++)
      needs |= !expr_reads_only(arena, lemmas->items[k].expr, &result->model->variables);
  }
  return needs;
}

static const char *status_of(Arena *arena, const Result *result, size_t contract, size_t lemma) {
  const ContractResult *entry = &result->contracts.items[contract];
  const OpenStep *open = result->open;
  if (open && open->contract == contract && open->conjunct &&
      expr_equal(open->conjunct, entry->lemmas.items[lemma].expr))
    return arena_printf(arena, "OPEN under %s.", open->action ? open->action->name : "Init");
  return lemma < entry->proved_count ? "Inductive so far." : "Not proved yet.";
}

static ExprList define_lemmas(const Inductive *module, const VariableList *variables) {
  Arena *arena = module->arena;
  const Result *result = module->result;
  ExprList calls = {0};
  for (size_t i = 0; i < result->contracts.count; i++) {
    const LemmaList *lemmas = &result->contracts.items[i].lemmas;
    for (size_t k = 0; k < lemmas->count; k++) {
      if (!expr_reads_only(arena, lemmas->items[k].expr, variables))
        continue;
      const Expr *lemma = restate(module->restater, lemmas->items[k].expr);
      const char *comment = arena_printf(arena, "%s %s", status_of(arena, result, i, k),
                                         sentence_of(module->restater, lemma));
      const Definition *definition = restate_define(
          module->restater, inductive_lemma_name(arena, result, i, k), lemma, comment);
      vec_push(arena, &calls, expr_call(arena, definition, NULL));
    }
  }
  return calls;
}

static const char *advice(Arena *arena, const Result *result) {
  Text text = {.arena = arena};
  text_add(&text, "Put your lemma in place of TRUE.");
  if (result->open)
    text_printf(&text, " The open step: %s.", result_open_step_text(arena, result));
  if (result->open && result->trace && result->open->condition != CONDITION_INITIAL)
    text_add(&text, " A lemma that helps is true in every reachable state, and false in the first "
                    "state of the counterexample in report.html.");
  return text_string(&text);
}

static const char *comment(const Inductive *module, const OpenProof *proof) {
  const Result *result = module->result;
  // A system of its own has a .cfg of its own, with the properties and the values.
  const char *options =
      module->behaviour.spec ? " include vary pin " : " include inv property const vary pin hint ";
  return arena_printf(module->arena,
                      "The lemmas of an unfinished proof. Write the one that is missing as %s, "
                      "near the end. Then, with SPECS as the folder of %s.tla, run\n"
                      "  viaduct prove %s.tla --with %s -I SPECS%s\n",
                      proof->own, result->model->name, proof->name, proof->lemmas,
                      command_options(module->arena, result->options, options));
}

static const char *config_of_spec(const Inductive *module) {
  const Model *model = module->result->model;
  const Source *source = model->config_span.source;
  Text out = {.arena = module->arena};
  if (source != model->span.source)
    text_printf(&out, "%s\n", source->text);
  else if (model->specification)
    text_printf(&out, "SPECIFICATION %s\n", expr_text(out.arena, model->specification, NULL));
  else
    text_add(&out, "INIT Init\nNEXT Next\n");
  inductive_config_values(&out, module->restater);
  return text_string(&out);
}

OpenProof open_proof_new(const Work *work, const Result *result) {
  if (!result->composition || !result->typing || !result->contracts.count ||
      result->is_one_contract)
    return (OpenProof){0};
  Arena *arena = work->arena;
  bool has_own_system = needs_own_system(arena, result);
  Inductive *module =
      inductive_begin(arena, result, "Open", has_own_system ? READER_TLC : READER_VIADUCT);
  if (has_own_system) {
    inductive_define_system(module);
    inductive_define_properties(module);
  }
  ExprList lemmas = define_lemmas(module, has_own_system ? &module->behaviour.system->variables
                                                         : &result->model->variables);
  const char *config =
      has_own_system ? inductive_config(work, module, false) : config_of_spec(module);
  const Definition *own =
      restate_define(module->restater, "Mine", expr_boolean(arena, true), advice(arena, result));
  vec_push(arena, &lemmas, expr_call(arena, own, NULL));
  const Definition *all =
      restate_define(module->restater, "Lemmas", expr_junction(arena, EXPR_AND, &lemmas), NULL);
  OpenProof proof = {.name = module->name, .config = config, .lemmas = all->name, .own = own->name};
  Text out = {.arena = arena};
  module_start(&out, module->restater, module->name, comment(module, &proof), result->model->name);
  module_end(&out);
  proof.text = text_string(&out);
  return proof;
}
