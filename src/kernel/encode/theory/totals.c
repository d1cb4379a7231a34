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

Term totals_weight(Lowering *lowering, const Box *box, Term function, Term key) {
  const Column *column = box->layout->root->parts->columns;
  const Leaf *leaves = box->layout->leaves.items;
  Term args[] = {function, key};
  Term value = term_apply(lowering->terms, leaves[column->value->parts->leaf].symbol, args);
  if (column->presence == NO_LEAF)
    return value;
  return term_ite(lowering->terms,
                  term_apply(lowering->terms, leaves[column->presence].symbol, args), value,
                  lowering_number(lowering, 0));
}

// Two functions f and g, and keys x, y and z.
typedef struct {
  Lowering *lowering;
  const Box *box;
  Term f, g, x, y, z;
} Totals;

static Term total_of(const Totals *totals, Term function) {
  return term_apply(totals->lowering->terms, totals->box->total, &function);
}

static Term weight_at(const Totals *totals, Term function, Term key) {
  return totals_weight(totals->lowering, totals->box, function, key);
}

// The sum of the weights at x and, if it is another key, y.
static Term weight_of_both(const Totals *totals, Term function) {
  TermStore *terms = totals->lowering->terms;
  Term second =
      term_ite(terms, term_eq(terms, totals->x, totals->y), lowering_number(totals->lowering, 0),
               weight_at(totals, function, totals->y));
  return term_arithmetic(terms, TERM_ADD, weight_at(totals, function, totals->x), second);
}

static Term rest_of_total(const Totals *totals, Term function) {
  return term_arithmetic(totals->lowering->terms, TERM_SUB, total_of(totals, function),
                         weight_of_both(totals, function));
}

static void state(const Totals *totals, Term axiom) {
  TermStore *terms = totals->lowering->terms;
  signature_add_axiom(totals->lowering, totals->box->total,
                      term_forall(terms, totals->f, term_forall(terms, totals->g, axiom)));
}

// Unless `holds` fails at three keys z, it holds at all but some x and y, for which `follows`.
static void state_for_all_but_two(const Totals *totals, Term holds, Term follows) {
  TermStore *terms = totals->lowering->terms;
  Term z = totals->z;
  Term cases[] = {term_eq(terms, z, totals->x), term_eq(terms, z, totals->y), holds};
  Term elsewhere = term_forall(terms, z, term_or_all(terms, cases, COUNT_OF(cases)));
  Term at_two = term_exists(terms, totals->x,
                            term_exists(terms, totals->y, term_and(terms, elsewhere, follows)));
  Counted failures = {{.items = &z, .count = 1}, term_not(terms, holds)};
  state(totals, term_or(terms, count_shape_has(totals->lowering, &failures, 3), at_two));
}

// If `holds` at each key z, then `follows` for all x and y.
static void state_for_all(const Totals *totals, Term holds, Term follows) {
  TermStore *terms = totals->lowering->terms;
  state(totals,
        term_implies(terms, term_forall(terms, totals->z, holds),
                     term_forall(terms, totals->x, term_forall(terms, totals->y, follows))));
}

// A bound on each weight bounds the total of all but those at x and y.
static void state_bound(const Totals *totals, Term size, int64_t number) {
  Lowering *lowering = totals->lowering;
  TermStore *terms = lowering->terms;
  Term bound = lowering_number(lowering, number), own = weight_at(totals, totals->f, totals->z);
  Term of_all = term_arithmetic(terms, TERM_MUL, size, bound);
  Term of_both = term_ite(terms, term_eq(terms, totals->x, totals->y), bound,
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
  for (size_t i = 0, stated = 0; i < numbers.count && stated < MOST_BOUNDS; i++) {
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
  Totals totals = {.lowering = lowering, .box = box};
  Term *vars[] = {&totals.f, &totals.g, &totals.x, &totals.y, &totals.z};
  for (size_t i = 0; i < COUNT_OF(vars); i++)
    *vars[i] = term_fresh_var(terms, i < 2 ? box->sort
                                           : lowering_sort_of(lowering, column->vars.items[0]));
  Term zero = lowering_number(lowering, 0), own = weight_at(&totals, totals.f, totals.z);
  Term rest = rest_of_total(&totals, totals.f);
  state_for_all_but_two(&totals, term_eq(terms, own, weight_at(&totals, totals.g, totals.z)),
                        term_eq(terms, rest, rest_of_total(&totals, totals.g)));
  state_for_all_but_two(&totals, term_eq(terms, own, zero), term_eq(terms, rest, zero));
  state_for_all(&totals, term_le(terms, zero, own), term_le(terms, zero, rest));
  size_t class = integers_class(lowering, (SortId)column->value->type->alternatives->index);
  if (column->presence == NO_LEAF && class != NO_CLASS)
    state_bounds(&totals, column->shape->index, class);
}
