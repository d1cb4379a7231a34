#include "app/emit/tlaps/tlaps.h"

#include "app/emit/tla/module_text.h"
#include "app/emit/tlaps/counting.h"
#include "app/emit/tlaps/prelude.h"
#include "app/emit/tlaps/seeds.h"
#include "app/emit/tlaps/theorem.h"

// All that the proof is about, as one formula.
static const Expr *all_formulas(const Script *script) {
  Arena *arena = script->arena;
  const Result *result = script->module->result;
  const Problem *whole = &result->composition->whole;
  ExprList uses = {0};
  vec_push(arena, &uses, script->module->behaviour.init);
  vec_push(arena, &uses, script->module->behaviour.next);
  // The fluents' new values are only here.
  vec_push(arena, &uses, whole->system->init);
  for (size_t i = 0; i < whole->system->actions.count; i++)
    vec_push(arena, &uses, whole->system->actions.items[i].body);
  for (size_t i = 0; i < whole->guarantees.count; i++)
    vec_push(arena, &uses, whole->guarantees.items[i].expr);
  for (size_t i = 0; i < result->contracts.count; i++)
    for (size_t k = 0; k < result->contracts.items[i].lemmas.count; k++)
      vec_push(arena, &uses, result->contracts.items[i].lemmas.items[k].expr);
  for (size_t i = 0; i < result->steps.count; i++)
    if (result->steps.items[i].step)
      vec_push(arena, &uses, result->steps.items[i].step);
  return expr_junction(arena, EXPR_AND, &uses);
}

static const char *comment(const Script *script, const TlapsProof *proof) {
  const char *spec = script->module->result->model->name;
  Text text = {.arena = script->arena};
  text_printf(&text, "A proof of %s.\n", proof->theorem);
  if (proof->caveat)
    text_printf(&text, "%s\n", proof->caveat);
  text_printf(&text, "With SPECS as the folder of %s.tla:\n  tlapm --strict -I SPECS %s.tla\n",
              spec, script->module->name);
  return text_string(&text);
}

static const char *whole_text(Script *script, const TlapsProof *proof) {
  const Inductive *module = script->module;
  Text out = {.arena = script->arena};
  script->is_in_proofs = false;
  history_conceal_queued(&script->history);
  module_start(&out, script->restater, module->name, comment(script, proof),
               module->result->model->name);
  inductive_add_assumptions(&out, module);
  counting_define(&out, script);
  text_add(&out, text_string(&script->text));
  module_end(&out);
  return text_string(&out);
}

TlapsProof tlaps_proof_new(Arena *arena, const Result *result) {
  Inductive *module = inductive_begin(arena, result, "Proof", READER_TLAPS);
  VariableList history = subject_history(arena, result);
  Script *script = script_new(module, &history);
  inductive_collect_assumptions(module);
  Subject subject = subject_define(module, &script->history);
  inductive_define_properties(module);
  const Expr *uses = all_formulas(script);
  constructors_define_remainder(&script->constructors, uses);
  counting_prepare(script, uses);
  Induction induction = induction_define(script);
  script->is_in_proofs = true;
  Reasons use = {0};
  prelude_write(script, &use);
  script_cite(script, &use, seeds_prove(&induction));
  script_cite(script, &use, induction_prove_entries(&induction));
  if (use.facts.count)
    script_use(script, &use);
  counting_assume(script);
  TlapsProof proof = {.theorem = expr_text(arena, theorem_write(&induction, &subject), NULL),
                      .caveat = subject.caveat};
  proof.step_count = script->step_count;
  proof.text = whole_text(script, &proof);
  return proof;
}

size_t tlaps_step_count(Arena *arena, const Result *result) {
  if (result->verdict != VIADUCT_PROVED || result->is_one_contract)
    return 0;
  return tlaps_proof_new(arena, result).step_count;
}
