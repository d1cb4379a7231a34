// Replacing the variables or the symbols of a term, without capture.
#include <assert.h>

#include "kernel/term/term_store.h"

// It replaces either variables or symbols.
typedef struct {
  TermStore *store;
  const Term *vars; // NULL to replace symbols
  const Term *values;
  size_t count;
  Table done;
} Replacement;

static Term replace(Replacement *replacement, Term term);

static Term replace_all(Replacement replacement, Term term) {
  Term result = replace(&replacement, term);
  table_free(&replacement.done);
  return result;
}

static bool is_formal(const Symbol *symbol, Term var) {
  for (size_t i = 0; i < symbol->arity; i++)
    if (symbol->formals[i] == var)
      return true;
  return false;
}

// Whether a quantifier over `var` hides a replaced variable, or would capture a value's.
static bool clashes(const Replacement *replacement, Term var) {
  const TermStore *store = replacement->store;
  for (size_t i = 0; i < replacement->count; i++) {
    Term value = replacement->values[i];
    if (replacement->vars && replacement->vars[i] == var)
      return true;
    if (value != NO_TERM && term_mentions_var(store, value, var) &&
        (replacement->vars || !is_formal(symbol_get(store, (SymbolId)i), var)))
      return true;
  }
  return false;
}

static Term replace_in_quantifier(Replacement *replacement, Term term) {
  TermStore *store = replacement->store;
  const TermNode *node = term_node(store, term);
  Term var = node->args[0], body = node->args[1];
  if (clashes(replacement, var)) {
    var = term_fresh_var(store, term_node(store, var)->sort);
    body = term_substitute(store, body, node->args, &var, 1);
  }
  Term replaced = replace(replacement, body);
  return replaced == body ? term : term_quantify(store, node->kind, var, replaced);
}

static Term replace_in_parts(Replacement *replacement, Term term) {
  TermStore *store = replacement->store;
  const TermNode *node = term_node(store, term);
  Term few[8];
  Term *args = node->count <= COUNT_OF(few) ? few : heap_zeroed(node->count * sizeof(Term));
  bool is_changed = false;
  for (uint32_t i = 0; i < node->count; i++) {
    args[i] = replace(replacement, node->args[i]);
    is_changed |= args[i] != node->args[i];
  }
  Term result = term;
  if (!replacement->vars && node->kind == TERM_APPLY && node->symbol < replacement->count &&
      replacement->values[node->symbol] != NO_TERM)
    result = term_substitute(store, replacement->values[node->symbol],
                             symbol_get(store, node->symbol)->formals, args, node->count);
  else if (is_changed)
    result = term_rebuild(store, term, args);
  if (args != few)
    free(args);
  return result;
}

static Term replace(Replacement *replacement, Term term) {
  if (replacement->vars) {
    size_t i = 0;
    while (i < replacement->count &&
           !term_mentions_var(replacement->store, term, replacement->vars[i]))
      i++;
    if (i == replacement->count)
      return term;
    if (term == replacement->vars[i])
      return replacement->values[i];
  }
  uint64_t result;
  if (!table_get(&replacement->done, term, &result)) {
    result = term_is_quantifier(term_node(replacement->store, term))
                 ? replace_in_quantifier(replacement, term)
                 : replace_in_parts(replacement, term);
    table_add(&replacement->done, term, result);
  }
  return (Term)result;
}

Term term_substitute(TermStore *store, Term term, const Term *vars, const Term *values,
                     size_t count) {
  bool is_identity = true;
  for (size_t i = 0; i < count; i++) {
    assert(sorts_mix(store, term_node(store, vars[i])->sort, term_node(store, values[i])->sort));
    is_identity &= vars[i] == values[i];
  }
  if (is_identity)
    return term;
  return replace_all((Replacement){.store = store, .vars = vars, .values = values, .count = count},
                     term);
}

Term term_expand(TermStore *store, Term term, const Term *definitions, size_t count) {
  return replace_all((Replacement){.store = store, .values = definitions, .count = count}, term);
}
