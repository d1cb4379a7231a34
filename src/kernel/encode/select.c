// SelectSeq. In a step it is exact: inputs give its length, and map its indexes to those that pass
// the test, and back. Elsewhere its length is bounded, and its items are among those that pass.
#include "kernel/encode/select.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/translate.h"

// The indexes `index` that satisfy `passes`, out of 1..whole.
typedef struct {
  Lowering *lowering;
  Term index, passes, whole;
  TermList scope; // the other variables of those terms
  SymbolId length, source, position;
} Selection;

static Term applied(Lowering *lowering, SymbolId symbol, const Term *scope, Term last) {
  size_t arity = symbol_get(lowering->terms, symbol)->arity;
  Term *args = NEW_ARRAY(lowering->arena, Term, arity);
  for (size_t i = 0; i < arity; i++)
    args[i] = last && i + 1 == arity ? last : scope[i];
  return term_apply(lowering->terms, symbol, args);
}

static Term from_one_to(Lowering *lowering, Term index, Term last) {
  return term_and(lowering->terms, term_le(lowering->terms, lowering_number(lowering, 1), index),
                  term_le(lowering->terms, index, last));
}

static Term for_indexes(Lowering *lowering, Term index, Term last, Term body) {
  return term_forall(lowering->terms, index,
                     term_implies(lowering->terms, from_one_to(lowering, index, last), body));
}

// It is true of any predicate on the integers, so it needs no path condition.
static Term selection_axiom(const Selection *selection) {
  Lowering *lowering = selection->lowering;
  TermStore *terms = lowering->terms;
  const Term *scope = selection->scope.items;
  Term i = selection->index, j = term_fresh_var(terms, lowering_sort_of(lowering, i));
  Term length = applied(lowering, selection->length, scope, NO_TERM),
       zero = lowering_number(lowering, 0);
  Term source = applied(lowering, selection->source, scope, i);
  Term position = applied(lowering, selection->position, scope, i);
  Term has_source[] = {term_substitute(terms, selection->passes, &i, &source, 1),
                       term_le(terms, i, source),
                       term_eq(terms, applied(lowering, selection->position, scope, source), i)};
  Term has_position =
      term_and(terms, from_one_to(lowering, position, length),
               term_eq(terms, applied(lowering, selection->source, scope, position), i));
  Term rises = term_implies(terms, term_lt(terms, i, j),
                            term_lt(terms, source, applied(lowering, selection->source, scope, j)));
  Term is_whole = term_and(terms, term_le(terms, selection->whole, length),
                           for_indexes(lowering, i, length, term_eq(terms, source, i)));
  Term facts[] = {
      term_le(terms, zero, length),
      term_or(terms, term_le(terms, length, selection->whole), term_eq(terms, length, zero)),
      for_indexes(lowering, i, length, term_and_all(terms, has_source, COUNT_OF(has_source))),
      term_forall(terms, i, term_implies(terms, selection->passes, has_position)),
      for_indexes(lowering, i, length, for_indexes(lowering, j, length, rises)),
      term_implies(terms, for_indexes(lowering, i, selection->whole, selection->passes), is_whole),
  };
  return terms_quantify(lowering, TERM_FORALL, &selection->scope,
                        term_and_all(terms, facts, COUNT_OF(facts)));
}

static void add_symbols(Selection *selection) {
  Lowering *lowering = selection->lowering;
  size_t count;
  Term both = term_and(lowering->terms, from_one_to(lowering, selection->index, selection->whole),
                       selection->passes);
  const Term *vars = term_free_vars(lowering->terms, both, &count);
  SortId *sorts = NEW_ARRAY(lowering->arena, SortId, count + 1),
         own = lowering_sort_of(lowering, selection->index);
  for (size_t i = 0; i < count; i++)
    if (vars[i] != selection->index) {
      sorts[selection->scope.count] = lowering_sort_of(lowering, vars[i]);
      vec_push(lowering->arena, &selection->scope, vars[i]);
    }
  size_t arity = selection->scope.count;
  sorts[arity] = own;
  SymbolId *symbols[] = {&selection->length, &selection->source, &selection->position};
  static const char *const NAMES[] = {"selected", "source", "position"};
  for (size_t i = 0; i < COUNT_OF(symbols); i++)
    *symbols[i] = signature_add_symbol(lowering, NAMES[i], SYMBOL_INPUT, sorts, arity + (i > 0),
                                       own, (Interpretation){.kind = INTENDED_FREE});
  Term axiom = selection_axiom(selection);
  for (size_t i = 0; i < COUNT_OF(symbols); i++)
    signature_add_axiom(lowering, *symbols[i], axiom);
}

// A step that selects the same indexes twice gets the same inputs.
static const Sym *exact_selection(Lowering *lowering, Sym value) {
  Term index = value.vars->items[0], whole = value.parts[0]->length;
  Term passes = term_and(lowering->terms, from_one_to(lowering, index, whole), value.term);
  if (passes == TERM_FALSE)
    return symfun_record(lowering, NULL, NULL, 0);
  Term key = skolem_key(lowering, value.vars, passes);
  if (lowering->status.failure)
    return sym_undefined();
  uint64_t found;
  if (!table_get(&lowering->skolems.selections, key, &found)) {
    Selection *made = NEW(lowering->arena, Selection);
    *made = (Selection){lowering, index, passes, whole, .scope = {0}};
    add_symbols(made);
    table_set(&lowering->skolems.selections, key, found = (uintptr_t)made);
  }
  const Selection *selection = (const Selection *)(uintptr_t)found;
  value.length = applied(lowering, selection->length, selection->scope.items, NO_TERM);
  value.index = selection->source;
  value.place.args = selection->scope.items;
  return symfun_new(lowering, value);
}

static const Sym *vague_selection(Lowering *lowering, Sym value, Truth passes) {
  TermStore *terms = lowering->terms;
  Term index = value.vars->items[0], whole = value.parts[0]->length,
       zero = lowering_number(lowering, 0);
  TermList vars = {0};
  value.length =
      signature_draw(lowering, NULL, lowering_sort_of(lowering, index), DRAW_BOUND, &vars);
  value.cause = lowering_diagnostic(
      lowering, "here prove knows of SelectSeq only that its items pass the test");
  Term known[] = {
      term_le(terms, zero, value.length),
      term_le(terms, value.length, whole),
      term_ite(terms, term_le(terms, value.length, zero),
               term_not(terms, term_exists(terms, index, passes.surely)),
               term_exists(terms, index, passes.possibly)),
      term_ite(terms, term_le(terms, whole, value.length),
               for_indexes(lowering, index, whole, passes.possibly),
               term_not(terms, for_indexes(lowering, index, whole, passes.surely))),
  };
  Witness witness =
      witness_new(lowering, (Witness){.vars = &vars,
                                      .definition = term_and_all(terms, known, COUNT_OF(known)),
                                      .exists = path_all(lowering),
                                      .cause = value.cause});
  return witness_wrap(lowering, &witness, symfun_new(lowering, value));
}

static const Sym *select_items(Lowering *lowering, const Sym *sequence, const void *context) {
  const Closure *test = context;
  TermList *indexes = NEW(lowering->arena, TermList);
  const Sym *index =
      sym_integer(lowering, signature_draw(lowering, NULL, signature_integer_sort(lowering, "Int"),
                                           DRAW_BOUND, indexes));
  Truth inside = symset_has(lowering, sequence->domain, index);
  const Fact *before = path_add(lowering, inside.possibly);
  const Definition *lambda = test->expr->definition;
  Env env =
      env_bind(lowering, test->env, lambda->params.items[0], symfun_at(lowering, sequence, index));
  Truth passes = truth_and(lowering, inside, translate_truth(lowering, lambda->body, env));
  lowering->path.facts = before;
  Sym value = {.kind = SYM_SELECTION,
               .parts = &sequence,
               .count = 1,
               .vars = indexes,
               .term = passes.possibly};
  return lowering->step->makes_inputs && truth_is_exact(passes)
             ? exact_selection(lowering, value)
             : vague_selection(lowering, value, passes);
}

const Sym *select_value(Lowering *lowering, const Sym *sequence, const Expr *test, Env env) {
  return sym_map(lowering, symfun_as_sequence(lowering, sequence), select_items,
                 &(Closure){test, env});
}

const Sym *select_at(Lowering *lowering, const Sym *selection, Term index) {
  TermStore *terms = lowering->terms;
  if (!selection->cause)
    return symfun_at(lowering, selection->parts[0],
                     sym_integer(lowering, applied(lowering, (SymbolId)selection->index,
                                                   selection->place.args, index)));
  TermList vars = {0};
  Term source = signature_draw(
      lowering, NULL, lowering_sort_of(lowering, selection->vars->items[0]), DRAW_BOUND, &vars);
  Term passes = term_substitute(terms, selection->term, selection->vars->items, &source, 1);
  Witness witness = witness_new(
      lowering, (Witness){.vars = &vars,
                          .definition = term_and(terms, term_le(terms, index, source), passes),
                          .cause = selection->cause});
  return witness_wrap(lowering, &witness,
                      symfun_at(lowering, selection->parts[0], sym_integer(lowering, source)));
}
