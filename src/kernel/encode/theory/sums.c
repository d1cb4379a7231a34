// A sum is the total of a boxed function.
#include "kernel/encode/theory/sums.h"
#include "kernel/encode/layout.h"
#include "kernel/types/lattice.h"

// A function on a whole carrier, or on a finite set of other keys, to the integers.
static Box *box_of_weights(Lowering *lowering, const Alternative *key, const Type *value) {
  Alternative function = {
      .kind = TYPE_FUNCTION, .key = type_single(lowering->arena, *key), .value = value};
  if (key->kind == TYPE_CARRIER)
    function.domain = lowering->scope->carriers.items[key->index].set;
  Box *box = box_for(lowering, function);
  if (box->total == NO_SYMBOL)
    totals_define(lowering, box);
  return box;
}

Term sum_of(Lowering *lowering, const Addends *addends, TermList *witnesses, Term *definition) {
  TermStore *terms = lowering->terms;
  Term each = term_ite(terms, addends->has, addends->weight, lowering_number(lowering, 0));
  if (!addends->vars->count || each == lowering_number(lowering, 0))
    return each;
  const Fact *before = path_add(lowering, addends->has);
  const Type *type = sym_type(lowering, sym_integer(lowering, addends->weight));
  lowering->path.facts = before;
  if (lowering->status.failure || type_has_any(&(Type){1, addends->shape}))
    return NO_TERM;
  const Box *box = box_of_weights(lowering, addends->shape, type);
  const TermList *keys = &box->layout->root->parts->columns->vars;
  for (size_t i = 0; i < keys->count; i++) // a boxed part of the key may have another box there
    if (!sorts_mix(terms, lowering_sort_of(lowering, keys->items[i]),
                   lowering_sort_of(lowering, addends->vars->items[i])))
      return NO_TERM;
  Term weights = signature_draw(lowering, NULL, box->sort, DRAW_BOUND, witnesses);
  Term is_each = term_eq(terms, totals_weight(lowering, box, weights, addends->vars->items), each);
  *definition =
      term_and(terms, *definition, terms_quantify(lowering, TERM_FORALL, addends->vars, is_each));
  return term_apply(terms, box->total, &weights);
}
