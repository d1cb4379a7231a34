// ENABLED: an action's guard, for some of its choices.
#include "kernel/encode/enabled.h"
#include "kernel/encode/step.h"

// Quantifies the inputs from `first` on. Gives `otherwise` if one cannot be: it has arguments, or
// it is a witness and `may_pick_witness` is false.
static Term for_some_inputs(Lowering *lowering, Term formula, SymbolId first, bool may_pick_witness,
                            Term otherwise) {
  TermStore *terms = lowering->terms;
  size_t count = symbol_count(terms);
  if (first == count || formula == TERM_TRUE)
    return formula;
  bool *used = heap_zeroed(count), is_possible = true;
  Term *definitions = heap_zeroed(count * sizeof(Term));
  term_mark_symbols(terms, formula, used);
  TermList vars = {0};
  for (SymbolId input = first; is_possible && input < count; input++) {
    const Symbol *symbol = symbol_get(terms, input);
    if (!used[input] || symbol->role != SYMBOL_INPUT)
      continue;
    is_possible =
        !symbol->arity && (may_pick_witness || !signature_interpretation(lowering, input));
    definitions[input] = signature_draw(lowering, NULL, symbol->result, DRAW_BOUND, &vars);
  }
  Term result = is_possible ? terms_quantify(lowering, TERM_EXISTS, &vars,
                                             term_expand(terms, formula, definitions, count))
                            : otherwise;
  free(used);
  free(definitions);
  return result;
}

Truth step_for_some_choice(Lowering *lowering, Truth guard, SymbolId first_choice) {
  Term surely = for_some_inputs(lowering, guard.surely, first_choice, false, TERM_FALSE);
  if (truth_is_exact(guard) && surely != TERM_FALSE)
    return truth_exactly(surely);
  return (Truth){surely, for_some_inputs(lowering, guard.possibly, first_choice, true, TERM_TRUE)};
}

const Sym *enabled_value(Lowering *lowering, const Expr *action, Env env) {
  if (env.is_primed)
    return sym_unknown(lowering, "prove does not support ENABLED in Init, or under a prime");
  if (lowering->step->early_read)
    return sym_undefined();
  size_t since = lowering->status.loosenings;
  SymbolId first_choice = (SymbolId)symbol_count(lowering->terms);
  StepState *outer = state_enter_step(lowering), *own = lowering->step;
  const Fact *facts = lowering->path.facts;
  lowering->path.facts = NULL;
  path_add(lowering, TERM_TRUE); // what is read of the next state is tied to a fact
  env.step = own;
  Step start = step_start(lowering);
  Truth guard = step_run(lowering, action, env, &start).guard;
  lowering->path.facts = facts;
  lowering->step = outer;
  if (own->early_read)
    return sym_unknown(lowering, "this action reads a primed variable before it gives it a value");
  Truth enabled = step_for_some_choice(lowering, guard, first_choice);
  if (enabled.surely == TERM_FALSE && enabled.possibly == TERM_TRUE)
    return sym_unknown(lowering, "prove cannot tell when this action is enabled");
  if (own->witnesses.count)
    enabled = (Truth){terms_quantify(lowering, TERM_FORALL, &own->witnesses, enabled.surely),
                      terms_quantify(lowering, TERM_EXISTS, &own->witnesses, enabled.possibly)};
  return sym_boolean(lowering, enabled, since);
}
