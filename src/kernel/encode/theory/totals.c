// Facts that hold of the sum of a function's values. Each exception is named by an existential over
// the functions alone, so that instantiating them ends.
#include "kernel/encode/layout.h"
#include "kernel/encode/theory/cardinality.h"
#include "kernel/encode/theory/counting.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/typing.h"

enum {
  MOST_BOUNDS = 3
};

Term totals_weight(Lowering *lowering, const Box *box, Term function, const Term *key) {
  size_t count = box->layout->root->parts->columns->vars.count;
  Term *args = NEW_ARRAY(lowering->arena, Term, count + 1);
  args[0] = function;
  memcpy(args + 1, key, count * sizeof *key);
  return term_apply(lowering->terms, box->weight, args);
}

// Two functions f and g, and keys x, y and z.
typedef struct {
  Lowering *lowering;
  const Box *box;
  Term f, g;
  TermList x, y, z;
  TermList *stated;
} Totals;

static Term total_of(const Totals *totals, Term function) {
  return term_apply(totals->lowering->terms, totals->box->total, &function);
}

static Term weight_at(const Totals *totals, Term function, TermList key) {
  return totals_weight(totals->lowering, totals->box, function, key.items);
}

static Term same_key(const Totals *totals, TermList left, TermList right) {
  TermStore *terms = totals->lowering->terms;
  Term same = TERM_TRUE;
  for (size_t i = 0; i < left.count; i++)
    same = term_and(terms, same, term_eq(terms, left.items[i], right.items[i]));
  return same;
}

static Term for_x_and_y(const Totals *totals, TermKind kind, Term body) {
  return terms_quantify(totals->lowering, kind, &totals->x,
                        terms_quantify(totals->lowering, kind, &totals->y, body));
}

// The sum of the weights at x and, if it is another key, y.
static Term weight_of_both(const Totals *totals, Term function) {
  TermStore *terms = totals->lowering->terms;
  Term second =
      term_ite(terms, same_key(totals, totals->x, totals->y), lowering_number(totals->lowering, 0),
               weight_at(totals, function, totals->y));
  return term_arithmetic(terms, TERM_ADD, weight_at(totals, function, totals->x), second);
}

static Term rest_of_total(const Totals *totals, Term function) {
  return term_arithmetic(totals->lowering->terms, TERM_SUB, total_of(totals, function),
                         weight_of_both(totals, function));
}

static void state(const Totals *totals, Term axiom) {
  TermStore *terms = totals->lowering->terms;

  axiom = term_forall(terms, totals->f, term_forall(terms, totals->g, axiom));
  signature_add_axiom(totals->lowering, totals->box->total, axiom);
  vec_push(totals->lowering->arena, totals->stated, axiom);
}

// Unless `holds` fails at three keys z, it holds at all but some x and y, for which `follows`.
static void state_for_all_but_two(const Totals *totals, Term holds, Term follows) {
  TermStore *terms = totals->lowering->terms;
  Term cases[] = {same_key(totals, totals->z, totals->x), same_key(totals, totals->z, totals->y),
                  holds};
  Term elsewhere = terms_quantify(totals->lowering, TERM_FORALL, &totals->z,
                                  term_or_all(terms, cases, COUNT_OF(cases)));
  Term at_two = for_x_and_y(totals, TERM_EXISTS, term_and(terms, elsewhere, follows));
  Counted failures = {totals->z, term_not(terms, holds)};
  state(totals, term_or(terms, count_shape_has(totals->lowering, &failures, 3), at_two));
}

// If `holds` at each key z, then `follows` for all x and y.
static void state_for_all(const Totals *totals, Term holds, Term follows) {
  TermStore *terms = totals->lowering->terms;
  state(totals,
        term_implies(terms, terms_quantify(totals->lowering, TERM_FORALL, &totals->z, holds),
                     for_x_and_y(totals, TERM_FORALL, follows)));
}

// If no weight of f is above that of g, the totals differ by at least as much as the weights at x.
static void state_monotone(const Totals *totals) {
  TermStore *terms = totals->lowering->terms;
  Term is_below = term_le(terms, weight_at(totals, totals->f, totals->z),
                          weight_at(totals, totals->g, totals->z));
  Term rests[2];
  for (size_t i = 0; i < 2; i++) {
    Term function = i ? totals->g : totals->f;
    rests[i] = term_arithmetic(terms, TERM_SUB, total_of(totals, function),
                               weight_at(totals, function, totals->x));
  }
  Term follows =
      term_and(terms, term_le(terms, total_of(totals, totals->f), total_of(totals, totals->g)),
               terms_quantify(totals->lowering, TERM_FORALL, &totals->x,
                              term_le(terms, rests[0], rests[1])));
  state(totals,
        term_implies(terms, terms_quantify(totals->lowering, TERM_FORALL, &totals->z, is_below),
                     follows));
}

// A bound on each weight bounds the total of all but those at x and y.
static void state_bound(const Totals *totals, Term size, int64_t number) {
  Lowering *lowering = totals->lowering;
  TermStore *terms = lowering->terms;
  Term bound = lowering_number(lowering, number), own = weight_at(totals, totals->f, totals->z);
  Term of_all = term_arithmetic(terms, TERM_MUL, size, bound);
  Term of_both = term_ite(terms, same_key(totals, totals->x, totals->y), bound,
                          term_arithmetic(terms, TERM_ADD, bound, bound));
  Term limit = term_arithmetic(terms, TERM_SUB, of_all, of_both),
       rest = rest_of_total(totals, totals->f);
  state_for_all(totals, term_le(terms, own, bound), term_le(terms, rest, limit));
  state_for_all(totals, term_le(terms, bound, own), term_le(terms, limit, rest));
}

// For the first few numbers that the spec gives to such weights, or compares them with.
static void state_bounds(const Totals *totals, size_t carrier, size_t class) {
  Lowering *lowering = totals->lowering;
  const Lowering *inference = lowering->typing->inferring;
  const Reach *reach =
      &integers_use(inference, (SortId)lowering->typing->class_roots.items[class])->reach;
  Term size = count_members(lowering, &(Sym){.kind = SYM_CARRIER, .index = carrier})->term;
  TermList numbers = {0};
  vec_append(lowering->arena, &numbers, &reach->held);
  vec_append(lowering->arena, &numbers, &reach->compared);
  for (size_t i = 0, stated = 0; size && i < numbers.count && stated < MOST_BOUNDS; i++) {
    int64_t number;
    if (lowering_is_number(inference, numbers.items[i], &number) && number != 0) {
      state_bound(totals, size, number);
      stated++;
    }
  }
}

void totals_define(Lowering *lowering, Box *box) {
  TermStore *terms = lowering->terms;
  const Column *column = box->layout->root->parts->columns;
  box->total = signature_add_symbol(lowering, "total", SYMBOL_RIGID, &box->sort, 1, SORT_INT,
                                    (Interpretation){.kind = INTENDED_TOTAL, .box = box});
  const Symbol *content =
      symbol_get(terms, box->weight = box->layout->leaves.items[column->value->parts->leaf].symbol);
  if (column->presence != NO_LEAF) // one symbol spares the solver a case for each key
    box->weight = signature_add_symbol(lowering, "weight", SYMBOL_RIGID, content->argument_sorts,
                                       content->arity, content->result,
                                       (Interpretation){.kind = INTENDED_WEIGHT, .box = box});
  Summation sum = {.total = box->total};
  Totals totals = {.lowering = lowering, .box = box, .stated = &sum.consequences};
  totals.f = term_fresh_var(terms, box->sort);
  totals.g = term_fresh_var(terms, box->sort);
  totals.x = key_fresh_vars(lowering, column->shape);
  totals.y = key_fresh_vars(lowering, column->shape);
  totals.z = key_fresh_vars(lowering, column->shape);
  Term zero = lowering_number(lowering, 0), own = weight_at(&totals, totals.f, totals.z);
  Term rest = rest_of_total(&totals, totals.f);
  state_for_all(&totals, term_eq(terms, own, weight_at(&totals, totals.g, totals.z)),
                term_eq(terms, total_of(&totals, totals.f), total_of(&totals, totals.g)));
  state_for_all_but_two(&totals, term_eq(terms, own, weight_at(&totals, totals.g, totals.z)),
                        term_eq(terms, rest, rest_of_total(&totals, totals.g)));
  state_for_all_but_two(&totals, term_eq(terms, own, zero), term_eq(terms, rest, zero));
  state_for_all(&totals, term_le(terms, zero, own), term_le(terms, zero, rest));
  state_monotone(&totals);
  size_t class = integers_class(lowering, (SortId)column->value->type->alternatives->index);
  if (column->presence == NO_LEAF && class != NO_CLASS)
    state_bounds(&totals, column->shape->index, class);
  if (totals.z.count != 1)
    return;
  sum.key = totals.z.items[0];
  sum.weight = weight_at(&totals, symbol_get(terms, box->total)->formals[0], totals.z);
  summation_add(terms, sum);
}
