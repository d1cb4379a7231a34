#include "app/emit/tlaps/tlaps.h"

#include "app/emit/tla/module_text.h"
#include "app/emit/tlaps/counting.h"
#include "app/emit/tlaps/prelude.h"
#include "app/emit/tlaps/theorem.h"

static ExprList all_formulas(const Induction *induction) {
  const Script *script = induction->script;
  const Inductive *module = script->module;
  ExprList uses = {0};
  vec_push(script->arena, &uses, module->behaviour.init);
  vec_push(script->arena, &uses, module->behaviour.next);
  vec_push(script->arena, &uses, induction->invariant->body);
  for (size_t i = 0; i < module->properties.count; i++)
    vec_push(script->arena, &uses, script_call(script, module->properties.items[i]));
  for (size_t i = 0; i < induction->allowed.count; i++)
    if (induction->allowed.items[i])
      vec_push(script->arena, &uses, induction->allowed.items[i]->body);
  return uses;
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
  inductive_define_invariant(module);
  inductive_define_properties(module);
  Induction induction = induction_define(script);
  ExprList uses = all_formulas(&induction);
  script->is_in_proofs = true;
  prelude_write(script, &uses);
  induction_prove_consequences(&induction);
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
