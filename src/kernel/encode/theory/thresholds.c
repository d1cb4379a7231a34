// Comparisons of cardinalities that need no arithmetic: with a small number, or with a share of
// another set, as in every way to spell a majority.
#include "kernel/encode/theory/cardinality.h"
#include "kernel/encode/theory/counting.h"
#include "kernel/encode/theory/families.h"

enum {
  MOST_ATOMS = 4,
  MOST_SPELT_OUT = 5, // `at least k` becomes k distinct members
  LARGEST = 1 << 20,  // larger numbers are left to arithmetic, so nothing overflows
};

// The sum of `constant` and of each atom times its factor.
typedef struct {
  Term atoms[MOST_ATOMS];
  int64_t factors[MOST_ATOMS], constant;
  size_t count;
} Sum;

static bool is_small(int64_t number) {
  return number >= -LARGEST && number <= LARGEST;
}

static void drop_atom(Sum *sum, size_t index) {
  sum->count--;
  sum->atoms[index] = sum->atoms[sum->count];
  sum->factors[index] = sum->factors[sum->count];
}

static bool add_atom(Sum *sum, Term atom, int64_t factor) {
  size_t i = 0;
  while (i < sum->count && sum->atoms[i] != atom)
    i++;
  if (i == MOST_ATOMS)
    return false;
  if (i == sum->count)
    sum->atoms[sum->count] = atom, sum->factors[sum->count++] = 0;
  sum->factors[i] += factor;
  bool fits = is_small(sum->factors[i]);
  if (sum->factors[i] == 0)
    drop_atom(sum, i);
  return fits;
}

static bool add_term(const Lowering *lowering, Sum *sum, Term term, int64_t factor) {
  const TermNode *node = term_node(lowering->terms, term);
  int64_t number;
  if (!is_small(factor))
    return false;
  if (lowering_is_number(lowering, term, &number))
    return is_small(number) && is_small(sum->constant += factor * number);
  if ((node->kind == TERM_ADD && !count_of(lowering, term)) || node->kind == TERM_SUB)
    return add_term(lowering, sum, node->args[0], factor) &&
           add_term(lowering, sum, node->args[1], node->kind == TERM_ADD ? factor : -factor);
  if (node->kind == TERM_MUL && lowering_is_number(lowering, node->args[1], &number))
    return is_small(number) && add_term(lowering, sum, node->args[0], factor * number);
  return add_atom(sum, term, factor);
}

// Keeps the meaning of `sum >= 0`:  r + e \div d >= 0  iff  d*r + e >= 0,  and
// r - e \div d >= 0  iff  d*r - e + d - 1 >= 0.
static bool clear_division(const Lowering *lowering, Sum *sum) {
  for (size_t i = 0; i < sum->count; i++) {
    const TermNode *node = term_node(lowering->terms, sum->atoms[i]);
    int64_t divisor, sign = sum->factors[i];
    if (node->kind != TERM_DIV)
      continue;
    if (!lowering_is_number(lowering, node->args[1], &divisor) || divisor <= 0 ||
        !is_small(divisor) || (sign != 1 && sign != -1))
      return false;
    drop_atom(sum, i);
    sum->constant = sum->constant * divisor + (sign < 0 ? divisor - 1 : 0);
    for (size_t j = 0; j < sum->count; j++)
      sum->factors[j] *= divisor;
    return add_term(lowering, sum, node->args[0], sign);
  }
  return true;
}

static int64_t floor_divide(int64_t dividend, int64_t divisor) {
  return dividend / divisor - (dividend % divisor < 0);
}

static int64_t common_divisor(int64_t left, int64_t right) {
  return right ? common_divisor(right, left % right) : left;
}

// factor * count + constant >= 0.
static Term against_number(Lowering *lowering, const Count *count, int64_t factor,
                           int64_t constant) {
  int64_t least =
      factor > 0 ? -floor_divide(constant, factor) : floor_divide(constant, -factor) + 1;
  if (least > MOST_SPELT_OUT)
    return NO_TERM;
  Term enough = count_at_least(lowering, count, least);
  return factor > 0 ? enough : term_not(lowering->terms, enough);
}

static Term against_carrier(Lowering *lowering, const Count *own, Family threshold) {
  const Counted *shape = own->shapes.items;
  int64_t spare = threshold.weight - threshold.share,
          excess = 2 * threshold.share - threshold.weight;
  if (spare == 0 && threshold.offset == 0)
    return term_forall(lowering->terms, shape->vars.items[0], shape->holds);
  bool has_whole = spare >= 0 && spare + threshold.offset >= 0;
  if (!has_whole || excess < 0 || excess - 2 * threshold.offset <= 0)
    return NO_TERM;
  const Family *family = family_of_threshold(lowering, threshold);
  if (own->family && family_equal(own->family, family))
    return TERM_TRUE;
  Term result = family_covered(lowering, family, shape->vars.items[0], shape->holds);
  lowering->theories.last_threshold.result = result;
  lowering->theories.last_threshold.subset = own->subset;
  lowering->theories.last_threshold.family = family;
  return result;
}

// A quorum of a set lies within it and meets any other, and the set is one unless it is empty.
static void add_quorum_axioms(Lowering *lowering, const FamilyInfo *info, const FamilyInfo *all) {
  TermStore *terms = lowering->terms;
  TermList vars = {0};
  for (size_t i = 0; i < 3; i++)
    signature_draw(lowering, NULL, all->sort, DRAW_BOUND, &vars);
  Term base = vars.items[0], p = vars.items[1], q = vars.items[2];
  Term p_is_one = term_apply(terms, info->quorum, (Term[]){p, base});
  Term q_is_one = term_apply(terms, info->quorum, (Term[]){q, base});
  Term within = family_within(lowering, &all->family, p, base);
  Term is_enough = term_apply(terms, info->threshold, (Term[]){p, base});
  Term axioms[] = {
      term_implies(terms, p_is_one, within),
      term_implies(terms, term_and(terms, p_is_one, q_is_one),
                   family_meet(lowering, &all->family, p, q)),
      term_implies(terms, family_meet(lowering, &all->family, base, base),
                   term_apply(terms, info->quorum, (Term[]){base, base})),
  };
  for (size_t i = 0; i < COUNT_OF(axioms); i++)
    signature_add_axiom(lowering, info->quorum,
                        terms_quantify(lowering, TERM_FORALL, &vars, axioms[i]));
  Term links[] = {term_implies(terms, p_is_one, is_enough),
                  term_implies(terms, term_and(terms, is_enough, within), p_is_one),
                  term_implies(terms, is_enough, family_meet(lowering, &all->family, p, p))};
  signature_add_axiom(
      lowering, info->threshold,
      terms_quantify(lowering, TERM_FORALL, &vars, term_and_all(terms, links, COUNT_OF(links))));
}

static void close_upward(Lowering *lowering, FamilyInfo *info, const FamilyInfo *all) {
  TermStore *terms = lowering->terms;
  TermList vars = {0};
  for (size_t i = 0; i < 4; i++)
    signature_draw(lowering, NULL, all->sort, DRAW_BOUND, &vars);
  const Term *pairs = vars.items;
  Term given[] = {term_apply(terms, info->threshold, pairs),
                  family_within(lowering, &all->family, pairs[0], pairs[2]),
                  family_within(lowering, &all->family, pairs[3], pairs[1])};
  Term axiom = term_implies(terms, term_and_all(terms, given, COUNT_OF(given)),
                            term_apply(terms, info->threshold, pairs + 2));
  info->is_upward_closed = true;
  signature_add_axiom(lowering, info->threshold,
                      terms_quantify(lowering, TERM_FORALL, &vars, axiom));
}

static Term against_subset(Lowering *lowering, const Count *own, const Count *base,
                           Family threshold) {
  int64_t spare = threshold.weight - threshold.share;
  if (spare <= 0 || 2 * threshold.share < threshold.weight || threshold.offset >= 0 ||
      spare + threshold.offset < 0)
    return NO_TERM;
  FamilyInfo *info = family_info(lowering, family_of_threshold(lowering, threshold));
  const FamilyInfo *all = family_info(lowering, family_of_subsets(lowering, own->carrier));
  if (info->threshold == NO_SYMBOL) {
    info->threshold = signature_add_symbol(
        lowering, "quorum_of", SYMBOL_RIGID, (SortId[]){all->sort, all->sort}, 2, SORT_BOOL,
        (Interpretation){.kind = INTENDED_THRESHOLD, .family = &info->family});
    info->quorum = signature_add_symbol(
        lowering, "quorum_in", SYMBOL_RIGID, (SortId[]){all->sort, all->sort}, 2, SORT_BOOL,
        (Interpretation){.kind = INTENDED_QUORUM, .family = &info->family});
    add_quorum_axioms(lowering, info, all);
    family_add_extensionality(lowering, &all->family); // such sets have the same quorums
  }
  if (!info->is_upward_closed && (!own->family || !base->family))
    close_upward(lowering, info, all);
  return term_apply(lowering->terms, info->threshold, (Term[]){own->subset, base->subset});
}

static bool are_complements(Lowering *lowering, const Count *one, const Count *other) {
  const Counted *left = one->shapes.items, *right = other->shapes.items;
  return !one->is_whole && !other->is_whole &&
         term_substitute(lowering->terms, right->holds, right->vars.items, left->vars.items, 1) ==
             term_not(lowering->terms, left->holds);
}

// weight * own + offset >= share * base.
static Term against_share(Lowering *lowering, const Count *own, const Count *base, int64_t weight,
                          int64_t offset, int64_t share) {
  if (own->is_whole)
    return NO_TERM;
  // The rest of the carrier has size whole - own.
  bool is_rest = are_complements(lowering, own, base);
  weight += is_rest ? share : 0;
  int64_t divisor = common_divisor(weight, share);
  Family threshold = {.kind = FAMILY_THRESHOLD,
                      .carrier = own->carrier,
                      .weight = weight / divisor,
                      .offset = floor_divide(offset, divisor),
                      .share = share / divisor};
  return base->is_whole || is_rest ? against_carrier(lowering, own, threshold)
                                   : against_subset(lowering, own, base, threshold);
}

static Term compare_two(Lowering *lowering, const Sum *sum) {
  size_t up = sum->factors[0] > 0 ? 0 : 1;
  const Count *larger = count_of(lowering, sum->atoms[up]),
              *smaller = count_of(lowering, sum->atoms[1 - up]);
  int64_t weight = sum->factors[up], share = -sum->factors[1 - up];
  if (!larger || !smaller || !larger->is_in_carrier || !smaller->is_in_carrier ||
      larger->carrier != smaller->carrier || weight <= 0 || share <= 0)
    return NO_TERM;
  Term result = against_share(lowering, larger, smaller, weight, sum->constant, share);
  if (result)
    return result;
  result = against_share(lowering, smaller, larger, share, -sum->constant - 1, weight);
  return result ? term_not(lowering->terms, result) : NO_TERM;
}

// NO_TERM if it takes arithmetic.
static Term compare(Lowering *lowering, Term left, Term right) {
  Sum sum = {0};
  if (!lowering->theories.counts.count || !add_term(lowering, &sum, right, 1) ||
      !add_term(lowering, &sum, left, -1) || !clear_division(lowering, &sum))
    return NO_TERM;
  if (sum.count == 2)
    return compare_two(lowering, &sum);
  const Count *count = sum.count == 1 ? count_of(lowering, sum.atoms[0]) : NULL;
  return count ? against_number(lowering, count, sum.factors[0], sum.constant) : NO_TERM;
}

Term count_le(Lowering *lowering, Term left, Term right) {
  Term result = compare(lowering, left, right);
  return result ? result : term_le(lowering->terms, left, right);
}

Term count_eq(Lowering *lowering, Term left, Term right) {
  Term below = compare(lowering, left, right);
  Term above = below ? compare(lowering, right, left) : NO_TERM;
  return above ? term_and(lowering->terms, below, above) : term_eq(lowering->terms, left, right);
}

// The quorums of a subset get one atom. Were the inclusion spelt out, each use of a fact about all
// quorums would have to prove it anew, with a witness that breeds further instances.
Truth count_filter_has(Lowering *lowering, const Sym *filter, const Sym *value, Truth in_base,
                       Truth passes) {
  const Sym *base = filter->parts[0]->kind == SYM_POWERSET ? filter->parts[0]->parts[0] : NULL;
  const TermNode *test = term_node(lowering->terms, passes.surely);
  const Interpretation *intended =
      test->kind == TERM_APPLY ? signature_interpretation(lowering, test->symbol) : NULL;
  if (!intended || intended->kind != INTENDED_THRESHOLD || !truth_is_exact(passes) ||
      !truth_is_exact(in_base) || !base || base->kind != SYM_SUBSET || value->kind != SYM_SUBSET ||
      test->args[0] != value->term || test->args[1] != base->term)
    return truth_and(lowering, in_base, passes);
  SymbolId quorum = family_info(lowering, intended->family)->quorum;
  return truth_exactly(term_apply(lowering->terms, quorum, (Term[]){value->term, base->term}));
}
