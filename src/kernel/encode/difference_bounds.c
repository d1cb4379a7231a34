// Which comparisons of integers follow from the facts, by short chains of `x + k <= y`. This shows
// most reads of sequences and rings defined, which keeps their terms small.
#include "kernel/encode/difference_bounds.h"

enum {
  MOST_LINKS = 3,
  MOST_SPLITS = 2,   // of if-then-else terms
  LARGEST = 1 << 30, // a larger number is left alone, so that sums of a few cannot overflow
};

// `atom + offset`, where NO_TERM is zero.
typedef struct {
  Term atom;
  int64_t offset;
} Shifted;

static bool is_small_number(const Lowering *lowering, Term term, int64_t *number) {
  return lowering_is_number(lowering, term, number) && *number >= -LARGEST && *number <= LARGEST;
}

static Shifted shifted(const Lowering *lowering, Term term, int64_t offset) {
  const TermNode *node = term_node(lowering->terms, term);
  int64_t number;
  if (is_small_number(lowering, term, &number))
    return (Shifted){NO_TERM, offset + number};
  if (node->kind == TERM_ADD && is_small_number(lowering, node->args[1], &number))
    return (Shifted){node->args[0], offset + number};
  return (Shifted){term, offset};
}

static bool follows(const Lowering *lowering, Shifted low, Shifted high, int links);

// The divisor, if the term is a remainder by a positive one; else NO_TERM.
static Term divisor_of(const Lowering *lowering, Term term, int links) {
  const TermNode *node = term ? term_node(lowering->terms, term) : NULL;
  if (!node || node->kind != TERM_MOD)
    return NO_TERM;
  Term divisor = node->args[1];
  return follows(lowering, (Shifted){NO_TERM, 1}, shifted(lowering, divisor, 0), links) ? divisor
                                                                                        : NO_TERM;
}

static bool is_length(const Lowering *lowering, Term term) {
  uint64_t unused;
  const TermNode *node = term ? term_node(lowering->terms, term) : NULL;
  return node && node->kind == TERM_APPLY &&
         table_get(&lowering->signature.lengths, node->symbol, &unused);
}

// By way of the known `below <= above`.
static bool follows_through(const Lowering *lowering, Shifted low, Shifted high, Shifted below,
                            Shifted above, int links) {
  below.offset += high.offset - above.offset;
  return above.atom == high.atom && follows(lowering, low, below, links - 1);
}

static bool follows_by_fact(const Lowering *lowering, Shifted low, Shifted high, Term fact,
                            int links) {
  const TermNode *node = term_node(lowering->terms, fact);
  bool is_denied = node->kind == TERM_NOT;
  if (is_denied)
    node = term_node(lowering->terms, node->args[0]);
  if (!bounds_compare(lowering, node))
    return false;
  for (size_t side = 0; side < 2; side++) {
    if (node->kind == TERM_LE && side != is_denied)
      continue;
    Shifted below = shifted(lowering, node->args[side], 0);
    Shifted above = shifted(lowering, node->args[1 - side], 0);
    if (follows_through(lowering, low, high, (Shifted){below.atom, below.offset + is_denied}, above,
                        links) &&
        (node->kind == TERM_LE || !is_denied || follows(lowering, below, above, links - 1)))
      return true;
  }
  return false;
}

static bool follows(const Lowering *lowering, Shifted low, Shifted high, int links) {
  if (low.atom == high.atom)
    return low.offset <= high.offset;
  if (is_length(lowering, high.atom) &&
      follows(lowering, low, (Shifted){NO_TERM, high.offset}, links))
    return true;
  if (links == 0)
    return false;
  if (divisor_of(lowering, high.atom, links - 1) &&
      follows(lowering, low, (Shifted){NO_TERM, high.offset}, links - 1))
    return true;
  Term divisor = divisor_of(lowering, low.atom, links - 1);
  if (divisor && follows(lowering, shifted(lowering, divisor, low.offset - 1), high, links - 1))
    return true;
  for (const Fact *fact = lowering->path.facts; fact; fact = fact->parent)
    if (follows_by_fact(lowering, low, high, fact->term, links))
      return true;
  return false;
}

bool bounds_compare(const Lowering *lowering, const TermNode *node) {
  return node->kind == TERM_LE ||
         (node->kind == TERM_EQ &&
          sorts_mix(lowering->terms, lowering_sort_of(lowering, node->args[0]), SORT_INT));
}

static bool follows_by_cases(Lowering *lowering, Shifted low, Shifted high, int splits) {
  if (follows(lowering, low, high, MOST_LINKS))
    return true;
  Shifted *sides[] = {&low, &high};
  for (size_t side = 0; splits > 0 && side < 2; side++) {
    const TermNode *node = sides[side]->atom ? term_node(lowering->terms, sides[side]->atom) : NULL;
    if (!node || node->kind != TERM_ITE)
      continue;
    int64_t offset = sides[side]->offset;
    bool holds = true;
    for (size_t arm = 1; holds && arm <= 2; arm++) {
      const Fact *before =
          path_add(lowering, arm == 1 ? node->args[0] : term_not(lowering->terms, node->args[0]));
      *sides[side] = shifted(lowering, node->args[arm], offset);
      holds = follows_by_cases(lowering, low, high, splits - 1);
      lowering->path.facts = before;
    }
    return holds;
  }
  return false;
}

bool bounds_follow(Lowering *lowering, Term low, int64_t gap, Term high) {
  return follows_by_cases(lowering, shifted(lowering, low, gap), shifted(lowering, high, 0),
                          MOST_SPLITS);
}
