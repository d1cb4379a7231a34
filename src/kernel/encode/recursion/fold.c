// Each leaf of a fold is followed alone, at one key. A union, a sum, a count, an extreme and the
// last write of an ordered loop have closed forms. Of any other leaf it is known where its value
// came from: the start, or some iteration.
#include "kernel/encode/recursion/fold.h"

#include <assert.h>

#include "kernel/encode/layout.h"
#include "kernel/encode/recursion/generic.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/theory/counting.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/theory/sums.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"

enum {
  MOST_UNROLLED = 16
};

typedef struct {
  const Fold *fold;
  Lowering *lowering;
  TermStore *terms;
  const Leaf *leaf;
  Term own;       // a variable for its value so far
  Term start;     // or NO_TERM
  Term *updates;  // beside the iterations
  bool is_closed; // those and the start read nothing generic
  Term result;
  Witness witness;
} LeafFold;

static Term number(const LeafFold *leaf, int64_t value) {
  return lowering_number(leaf->lowering, value);
}

static Term with_own(const LeafFold *leaf, Term term, Term value) {
  return term_substitute(leaf->terms, term, &leaf->own, &value, 1);
}

static bool reads_own(const LeafFold *leaf, Term term) {
  return term_mentions_var(leaf->terms, term, leaf->own);
}

static Term sometimes(const LeafFold *leaf, Term formula) {
  return generics_sometimes(leaf->fold->generics, formula);
}

static Term in_some(const LeafFold *leaf, size_t index, Term formula) {
  const Iterations *iterations = &leaf->fold->iterations.items[index];
  return terms_quantify(leaf->lowering, TERM_EXISTS, &iterations->vars,
                        term_and(leaf->terms, iterations->guard.possibly, formula));
}

static Term in_each(const LeafFold *leaf, size_t index, Term formula) {
  const Iterations *iterations = &leaf->fold->iterations.items[index];
  return terms_quantify(leaf->lowering, TERM_FORALL, &iterations->vars,
                        term_implies(leaf->terms, iterations->guard.surely, formula));
}

static bool has_exact_guards(const Fold *fold) {
  for (size_t i = 0; i < fold->iterations.count; i++)
    if (!truth_is_exact(fold->iterations.items[i].guard))
      return false;
  return true;
}

static Term comes_by(const Fold *fold, Term earlier, Term later) {
  TermStore *terms = fold->generics->lowering->terms;
  return fold->direction > 0 ? term_le(terms, earlier, later) : term_le(terms, later, earlier);
}

static Term trip_count(const LeafFold *leaf) {
  const Fold *fold = leaf->fold;
  Term low = fold->direction > 0 ? fold->first : fold->last,
       high = fold->direction > 0 ? fold->last : fold->first;
  Term count = term_arithmetic(leaf->terms, TERM_SUB, high,
                               term_arithmetic(leaf->terms, TERM_SUB, low, number(leaf, 1)));
  return term_ite(leaf->terms, path_simplify(leaf->lowering, term_le(leaf->terms, low, high)),
                  count, number(leaf, 0));
}

// An integer gets a sort of its own, as no lower bound of the leaf's sort is known of it.
static Term start_witness(LeafFold *leaf) {
  Lowering *lowering = leaf->lowering;
  TermList *vars = NEW(lowering->arena, TermList);
  bool is_integer = sorts_mix(leaf->terms, leaf->leaf->sort, SORT_INT);
  leaf->witness = (Witness){.vars = vars, .definition = TERM_TRUE, .cause = leaf->fold->cause};
  return leaf->result =
             signature_draw(lowering, NULL,
                            is_integer ? signature_integer_sort(lowering, "Int") : leaf->leaf->sort,
                            DRAW_BOUND, vars);
}

// The loop can be run on the leaves from any start, so it gives a value at every key.
static void claim_existence(LeafFold *leaf) {
  leaf->witness.exists = has_exact_guards(leaf->fold) ? TERM_TRUE : path_all(leaf->lowering);
}

static void claim_uniqueness(LeafFold *leaf) {
  if (!has_exact_guards(leaf->fold))
    return;
  leaf->witness.type = type_empty();
  leaf->witness.cause = NULL;
}

// Booleans

// That each iteration after the one at hand may meet a formula.
static Term in_each_later(const LeafFold *leaf, Term formula) {
  const Fold *fold = leaf->fold;
  if (!fold->direction)
    return TERM_TRUE;
  Term now = fold->iterations.items[0].vars.items[0];
  Term later = term_fresh_var(leaf->terms, lowering_sort_of(leaf->lowering, now));
  Term is_later = term_and(leaf->terms, term_not(leaf->terms, comes_by(fold, later, now)),
                           comes_by(fold, later, fold->last));
  return term_forall(
      leaf->terms, later,
      term_implies(leaf->terms, is_later, term_substitute(leaf->terms, formula, &now, &later, 1)));
}

// It had the value all along, or some iteration gave it, and no later one took it away.
static Term may_end_as(const LeafFold *leaf, Term value) {
  TermStore *terms = leaf->terms;
  Term all_along = sometimes(leaf, term_eq(terms, leaf->start, value)), given = TERM_FALSE;
  for (size_t i = 0; i < leaf->fold->iterations.count; i++) {
    Term keeps = sometimes(leaf, term_eq(terms, with_own(leaf, leaf->updates[i], value), value));
    Term gives = sometimes(
        leaf, term_eq(terms, with_own(leaf, leaf->updates[i], term_not(terms, value)), value));
    all_along = term_and(terms, all_along, in_each(leaf, i, keeps));
    given =
        term_or(terms, given, in_some(leaf, i, term_and(terms, gives, in_each_later(leaf, keeps))));
  }
  return term_or(terms, all_along, given);
}

static bool never_leaves(const LeafFold *leaf, Term value) {
  for (size_t i = 0; i < leaf->fold->iterations.count; i++)
    if (with_own(leaf, leaf->updates[i], value) != value)
      return false;
  return leaf->is_closed && has_exact_guards(leaf->fold);
}

static void fold_boolean(LeafFold *leaf) {
  TermStore *terms = leaf->terms;
  if (never_leaves(leaf, TERM_TRUE)) {
    leaf->result = may_end_as(leaf, TERM_TRUE);
  } else if (never_leaves(leaf, TERM_FALSE)) {
    leaf->result = term_not(terms, may_end_as(leaf, TERM_FALSE));
  } else {
    Term result = start_witness(leaf);
    leaf->witness.definition =
        term_ite(terms, result, may_end_as(leaf, TERM_TRUE), may_end_as(leaf, TERM_FALSE));
    claim_existence(leaf);
  }
}

// Sums and counts

// What an update adds to the value so far, or NO_TERM if it does anything else.
static Term increment_of(const LeafFold *leaf, Term update) {
  const TermNode *node = term_node(leaf->terms, update);
  if (update == leaf->own)
    return number(leaf, 0);
  if (!reads_own(leaf, update) || lowering_stops(leaf->lowering))
    return NO_TERM;
  if (node->kind == TERM_ITE && !reads_own(leaf, node->args[0])) {
    Term then = increment_of(leaf, node->args[1]), otherwise = increment_of(leaf, node->args[2]);
    return then && otherwise ? term_ite(leaf->terms, node->args[0], then, otherwise) : NO_TERM;
  }
  if (node->kind != TERM_ADD && node->kind != TERM_SUB)
    return NO_TERM;
  size_t side = node->kind == TERM_ADD && !reads_own(leaf, node->args[0]);
  Term inner = reads_own(leaf, node->args[!side]) ? NO_TERM : increment_of(leaf, node->args[side]);
  return inner ? term_arithmetic(leaf->terms, node->kind, inner, node->args[!side]) : NO_TERM;
}

static bool is_zero_or_one(const LeafFold *leaf, Term term) {
  const TermNode *node = term_node(leaf->terms, term);
  if (node->kind == TERM_ITE && !lowering_stops(leaf->lowering))
    return is_zero_or_one(leaf, node->args[1]) && is_zero_or_one(leaf, node->args[2]);
  return node->kind == TERM_LITERAL && (node->number == 0 || node->number == 1);
}

static Term plus_start(const LeafFold *leaf, Term term) {
  return term_arithmetic(leaf->terms, TERM_ADD, term, leaf->start);
}

static bool fold_count(LeafFold *leaf, Term increment) {
  Lowering *lowering = leaf->lowering;
  const Iterations *iterations = leaf->fold->iterations.items;
  if (leaf->fold->direction || leaf->fold->iterations.count != 1 ||
      !is_zero_or_one(leaf, increment))
    return false;
  const Family *all = family_of_members(lowering, &(Type){1, iterations->shape});
  if (!all)
    return false;
  Term counts = term_and(leaf->terms, iterations->guard.surely,
                         term_eq(leaf->terms, increment, number(leaf, 1)));
  const Sym *size = count_where(lowering, all, iterations->vars.items[0], counts);
  if (size->kind == SYM_WITNESS) {
    leaf->witness = (Witness){.vars = size->vars, .definition = size->term, .exists = size->exists};
    size = size->parts[0];
  }
  assert(size->kind == SYM_INTEGER || lowering->status.failure);
  leaf->result = size->kind == SYM_INTEGER ? plus_start(leaf, size->term) : leaf->start;
  return true;
}

// The length of a sequence that gains at most one item at a time.
static bool fold_length(LeafFold *leaf, const Term *increments) {
  TermStore *terms = leaf->terms;
  Term grows = TERM_FALSE;
  for (size_t i = 0; i < leaf->fold->iterations.count; i++) {
    if (!is_zero_or_one(leaf, increments[i]))
      return false;
    grows = term_or(terms, grows, in_some(leaf, i, term_eq(terms, increments[i], number(leaf, 1))));
  }
  Term length = start_witness(leaf);
  Term known[] = {term_le(terms, leaf->start, length),
                  term_eq(terms, term_lt(terms, leaf->start, length), grows),
                  leaf->fold->direction ? term_le(terms, length, plus_start(leaf, trip_count(leaf)))
                                        : TERM_TRUE};
  leaf->witness.definition = term_and_all(terms, known, COUNT_OF(known));
  claim_existence(leaf);
  return true;
}

static bool fold_total(LeafFold *leaf, const Term *increments) {
  const Fold *fold = leaf->fold;
  TermList *weights = NEW(leaf->lowering->arena, TermList);
  Term definition = TERM_TRUE, sum = leaf->start;
  for (size_t i = 0; i < fold->iterations.count; i++) {
    const Iterations *iterations = &fold->iterations.items[i];
    Addends addends = {iterations->shape, &iterations->vars, iterations->guard.surely,
                       increments[i]};
    Term total = sum_of(leaf->lowering, &addends, weights, &definition);
    if (!total)
      return false;
    sum = term_arithmetic(leaf->terms, TERM_ADD, total, sum);
  }
  leaf->result = sum;
  if (weights->count)
    leaf->witness = (Witness){.vars = weights, .definition = definition, .exists = TERM_TRUE};
  return true;
}

static bool fold_sum(LeafFold *leaf, bool is_length) {
  const Fold *fold = leaf->fold;
  Term *increments = NEW_ARRAY(leaf->lowering->arena, Term, fold->iterations.count);
  for (size_t i = 0; i < fold->iterations.count; i++)
    if (!(increments[i] = increment_of(leaf, leaf->updates[i])))
      return false;
  int64_t step;
  if (fold->direction && lowering_is_number(leaf->lowering, increments[0], &step)) {
    leaf->result =
        plus_start(leaf, term_arithmetic(leaf->terms, TERM_MUL, trip_count(leaf), increments[0]));
    return true;
  }
  return fold_count(leaf, increments[0]) ||
         (is_length ? fold_length(leaf, increments) : fold_total(leaf, increments));
}

// Where a value came from

typedef Term ArmTest(const LeafFold *leaf, Term arm);

// That the arm which the update takes passes the test.
static Term taken_arm(const LeafFold *leaf, Term update, ArmTest *test) {
  const TermNode *node = term_node(leaf->terms, update);
  if (node->kind != TERM_ITE || lowering_stops(leaf->lowering))
    return test(leaf, update);
  Term then = taken_arm(leaf, node->args[1], test);
  return term_ite(leaf->terms, node->args[0], then, taken_arm(leaf, node->args[2], test));
}

static Term is_kept(const LeafFold *leaf, Term arm) {
  return arm == leaf->own ? TERM_TRUE : TERM_FALSE;
}

static Term is_written(const LeafFold *leaf, Term arm) {
  return arm == leaf->own ? TERM_FALSE : term_eq(leaf->terms, leaf->result, arm);
}

static Term is_moved(const LeafFold *leaf, Term arm) {
  const TermNode *node = term_node(leaf->terms, arm);
  return node->kind == TERM_APPLY && node->symbol == leaf->leaf->symbol ? TERM_TRUE : TERM_FALSE;
}

static Term is_written_afresh(const LeafFold *leaf, Term arm) {
  return is_moved(leaf, arm) == TERM_TRUE ? TERM_FALSE : is_written(leaf, arm);
}

static Term may_write(const LeafFold *leaf, size_t index, ArmTest *test) {
  return term_exists(leaf->terms, leaf->own,
                     sometimes(leaf, taken_arm(leaf, leaf->updates[index], test)));
}

// 1 if the update keeps the larger of its value so far and another, -1 for the smaller, or else 0.
static int extreme_kept(const LeafFold *leaf, Term update) {
  const TermNode *node = term_node(leaf->terms, update);
  if (node->kind != TERM_ITE || (node->args[1] != leaf->own && node->args[2] != leaf->own))
    return 0;
  bool changes_if_true = node->args[2] == leaf->own;
  Term other = node->args[changes_if_true ? 1 : 2];
  if (!reads_own(leaf, node->args[0]))
    return extreme_kept(leaf, other);
  TermList conjuncts = {0};
  term_split(leaf->terms, TERM_AND,
             changes_if_true ? node->args[0] : term_not(leaf->terms, node->args[0]), &conjuncts);
  int direction = 0, tests = 0;
  for (size_t i = 0; i < conjuncts.count && !reads_own(leaf, other); i++) {
    Term test = conjuncts.items[i];
    tests += reads_own(leaf, test);
    if (test == term_le(leaf->terms, leaf->own, other) ||
        test == term_lt(leaf->terms, leaf->own, other))
      direction = 1;
    if (test == term_le(leaf->terms, other, leaf->own) ||
        test == term_lt(leaf->terms, other, leaf->own))
      direction = -1;
  }
  vec_free(&conjuncts);
  return tests == 1 ? direction : 0;
}

// No iteration would change an extreme, which is the start or what one of them offers.
static bool fold_extreme(LeafFold *leaf) {
  TermStore *terms = leaf->terms;
  int direction = extreme_kept(leaf, leaf->updates[0]);
  for (size_t i = 1; i < leaf->fold->iterations.count; i++)
    direction *= extreme_kept(leaf, leaf->updates[i]) == direction;
  if (!direction)
    return false;
  Term result = start_witness(leaf), offered = term_eq(terms, result, leaf->start);
  Term known =
      direction > 0 ? term_le(terms, leaf->start, result) : term_le(terms, result, leaf->start);
  for (size_t i = 0; i < leaf->fold->iterations.count; i++) {
    Term beaten = term_arithmetic(terms, TERM_SUB, result, number(leaf, direction));
    Term update = leaf->updates[i];
    Term stays =
        term_or(terms, taken_arm(leaf, update, is_kept), taken_arm(leaf, update, is_written));
    known = term_and(terms, known, in_each(leaf, i, with_own(leaf, stays, result)));
    offered =
        term_or(terms, offered,
                in_some(leaf, i, with_own(leaf, taken_arm(leaf, update, is_written), beaten)));
  }
  leaf->witness.definition = term_and(terms, known, offered);
  claim_existence(leaf);
  claim_uniqueness(leaf);
  return true;
}

// Nothing wrote it, or some iteration did and no later one.
static void fold_last_write(LeafFold *leaf) {
  TermStore *terms = leaf->terms;
  Term result = start_witness(leaf), written = TERM_FALSE;
  Term unwritten = sometimes(leaf, term_eq(terms, result, leaf->start));
  bool is_blind = leaf->is_closed; // to the value so far
  for (size_t i = 0; i < leaf->fold->iterations.count; i++) {
    Term keeps = taken_arm(leaf, leaf->updates[i], is_kept);
    is_blind &=
        !reads_own(leaf, keeps) && !reads_own(leaf, taken_arm(leaf, leaf->updates[i], is_written));
    keeps = sometimes(leaf, with_own(leaf, keeps, result));
    unwritten = term_and(terms, unwritten, in_each(leaf, i, keeps));
    written = term_or(
        terms, written,
        in_some(leaf, i,
                term_and(terms, may_write(leaf, i, is_written), in_each_later(leaf, keeps))));
  }
  leaf->witness.definition = term_or(terms, unwritten, written);
  claim_existence(leaf);
  if (is_blind && leaf->fold->direction)
    claim_uniqueness(leaf);
  if (is_blind && !leaf->lowering->typing) // then its lower bound follows from the definition
    leaf->lowering->signature.sorts.items[lowering_sort_of(leaf->lowering, result)]->least =
        leaf->lowering->signature.sorts.items[leaf->leaf->sort]->least;
}

// For a leaf that only some values use, such as an item of a sequence: it was in use at the start,
// or it was written. It may have been at another key then.
static void fold_origin(LeafFold *leaf, Term was_in_use, bool is_length) {
  TermStore *terms = leaf->terms;
  Term result = start_witness(leaf);
  Term origin = sometimes(leaf, term_and(terms, was_in_use, term_eq(terms, result, leaf->start)));
  bool moves = false;
  for (size_t i = 0; i < leaf->fold->iterations.count; i++) {
    moves |= taken_arm(leaf, leaf->updates[i], is_moved) != TERM_FALSE;
    origin = term_or(terms, origin, in_some(leaf, i, may_write(leaf, i, is_written_afresh)));
  }
  if (moves)
    origin = terms_quantify(leaf->lowering, TERM_EXISTS, &leaf->leaf->vars, origin);
  leaf->witness.definition =
      term_and(terms, origin, is_length ? term_le(terms, number(leaf, 0), result) : TERM_TRUE);
}

// The leaves

// The update with `own` for the leaf at its own key.
static Term focused(const LeafFold *leaf, Term update) {
  TermStore *terms = leaf->terms;
  SymbolId id = leaf->leaf->symbol;
  const Symbol *symbol = symbol_get(terms, id);
  Term is_own_key = TERM_TRUE;
  for (size_t i = 0; i < symbol->arity; i++)
    is_own_key =
        term_and(terms, is_own_key, term_eq(terms, symbol->formals[i], leaf->leaf->vars.items[i]));
  Term *definitions = heap_zeroed((id + 1) * sizeof *definitions);
  definitions[id] = term_ite(terms, is_own_key, leaf->own, term_apply(terms, id, symbol->formals));
  update = term_expand(terms, update, definitions, id + 1);
  free(definitions);
  return update;
}

static LeafFold leaf_fold(const Fold *fold, size_t index) {
  Lowering *lowering = fold->generics->lowering;
  const Leaf *own = &fold->layout->leaves.items[index];
  LeafFold leaf = {fold,
                   lowering,
                   lowering->terms,
                   own,
                   .own = term_fresh_var(lowering->terms, own->sort),
                   .start = fold->start[index] ? fold->start[index]
                                               : signature_arbitrary(lowering, own->sort),
                   .updates = NEW_ARRAY(lowering->arena, Term, fold->iterations.count)};
  leaf.is_closed = !generics_occur(fold->generics, leaf.start);
  for (size_t i = 0; i < fold->iterations.count; i++) {
    Term update = fold->iterations.items[i].leaves[index];
    leaf.updates[i] = update ? focused(&leaf, update) : leaf.own;
    leaf.is_closed &= !generics_occur(fold->generics, leaf.updates[i]);
  }
  return leaf;
}

// For a leaf that no iteration writes, or that each overwrites in order.
static bool fold_plainly(LeafFold *leaf) {
  const Fold *fold = leaf->fold;
  size_t unchanged = 0;
  while (unchanged < fold->iterations.count && leaf->updates[unchanged] == leaf->own)
    unchanged++;
  if (unchanged == fold->iterations.count)
    leaf->result = leaf->start;
  else if (fold->direction && !reads_own(leaf, leaf->updates[0]))
    leaf->result = term_ite(leaf->terms,
                            path_simplify(leaf->lowering, comes_by(fold, fold->first, fold->last)),
                            term_substitute(leaf->terms, leaf->updates[0],
                                            fold->iterations.items[0].vars.items, &fold->last, 1),
                            leaf->start);
  return leaf->result != NO_TERM;
}

// At a new index the leaf is the `item` of the iteration `distance` from the first, or from the
// last.
static bool map_items(LeafFold *leaf, Term is_new, Term item, bool is_from_first, Term distance,
                      Term old) {
  const Fold *fold = leaf->fold;
  if (generics_occur(fold->generics, item) || generics_occur(fold->generics, old))
    return false;
  Term when =
      term_arithmetic(leaf->terms, is_from_first == (fold->direction > 0) ? TERM_ADD : TERM_SUB,
                      is_from_first ? fold->first : fold->last, distance);
  leaf->result = term_ite(
      leaf->terms, is_new,
      term_substitute(leaf->terms, item, fold->iterations.items[0].vars.items, &when, 1), old);
  return true;
}

// `update` is the new item at index 1, and otherwise the one before.
static bool fold_prepended(LeafFold *leaf, const TermNode *update, Term index) {
  TermStore *terms = leaf->terms;
  Term before = term_arithmetic(terms, TERM_SUB, index, number(leaf, 1));
  Term own = term_apply(terms, leaf->leaf->symbol, leaf->leaf->vars.items),
       count = trip_count(leaf);
  if (update->args[2] != term_substitute(terms, own, &index, &before, 1) ||
      term_mentions_var(terms, update->args[1], index))
    return false;
  Term earlier = term_arithmetic(terms, TERM_SUB, index, count);
  return map_items(leaf, term_le(terms, index, count), update->args[1], false, before,
                   term_substitute(terms, leaf->start, &index, &earlier, 1));
}

// `update` keeps the items so far.
static bool fold_appended(LeafFold *leaf, const TermNode *update, Term index, Term start_length) {
  TermStore *terms = leaf->terms;
  if (update->args[1] != term_apply(terms, leaf->leaf->symbol, leaf->leaf->vars.items) ||
      term_mentions_var(terms, update->args[2], index))
    return false;
  Term from_first = term_arithmetic(
      terms, TERM_SUB, index, term_arithmetic(terms, TERM_ADD, start_length, number(leaf, 1)));
  return map_items(leaf, term_lt(terms, start_length, index), update->args[2], true, from_first,
                   leaf->start);
}

// The items of a sequence that gains one in each iteration. Beyond its length they mean nothing.
static bool fold_map(LeafFold *leaf) {
  TermStore *terms = leaf->terms;
  const Fold *fold = leaf->fold;
  const Layout *layout = fold->layout;
  if (!fold->direction || layout->type->count != 1 ||
      layout->type->alternatives->kind != TYPE_SEQUENCE || !leaf->leaf->vars.count)
    return false;
  const Term *updates = fold->iterations.items[0].leaves;
  size_t at = layout->root->parts->leaf;
  Term length = term_apply(terms, layout->leaves.items[at].symbol, NULL),
       index = leaf->leaf->vars.items[0];
  Term whole = updates[leaf->leaf - layout->leaves.items];
  if (!whole || !fold->start[at] || generics_occur(fold->generics, fold->start[at]) ||
      updates[at] != term_arithmetic(terms, TERM_ADD, length, number(leaf, 1)))
    return false;
  const TermNode *update = term_node(terms, whole);
  if (update->kind != TERM_ITE)
    return false;
  if (update->args[0] == term_le(terms, index, number(leaf, 1)))
    return fold_prepended(leaf, update, index);
  return update->args[0] == term_le(terms, index, length) &&
         fold_appended(leaf, update, index, fold->start[at]);
}

static void fold_leaf(LeafFold *leaf, bool is_always_in_use, Term was_in_use) {
  if (fold_map(leaf))
    return;
  uint64_t unused;
  bool is_length = table_get(&leaf->lowering->signature.lengths, leaf->leaf->symbol, &unused);
  bool is_integer = sorts_mix(leaf->terms, leaf->leaf->sort, SORT_INT);
  if (leaf->is_closed &&
      (fold_plainly(leaf) ||
       (is_integer && has_exact_guards(leaf->fold) && fold_sum(leaf, is_length)) ||
       (is_integer && fold_extreme(leaf))))
    return;
  if (leaf->leaf->sort == SORT_BOOL)
    fold_boolean(leaf);
  else if (is_length || (!leaf->is_closed && !is_always_in_use))
    fold_origin(leaf, was_in_use, is_length);
  else
    fold_last_write(leaf);
}

// Type inference must not expect lower bounds of keys that the result cannot be shown to keep.
static void forget_key_bounds(Lowering *lowering, const Leaf *leaf) {
  for (size_t i = 0; !lowering->typing && i < leaf->vars.count; i++)
    lowering->signature.sorts.items[lowering_sort_of(lowering, leaf->vars.items[i])]->least =
        NO_LEAST;
}

static void run_once(const Fold *fold, int64_t index, Term *leaves) {
  Lowering *lowering = fold->generics->lowering;
  const Iterations *iterations = fold->iterations.items;
  size_t count = symbol_count(lowering->terms);
  Term *definitions = heap_zeroed(count * sizeof *definitions),
       at = lowering_number(lowering, index);
  for (size_t i = 0; i < fold->layout->leaves.count; i++) {
    const Leaf *leaf = &fold->layout->leaves.items[i];
    definitions[leaf->symbol] =
        term_substitute(lowering->terms, leaves[i], leaf->vars.items,
                        symbol_get(lowering->terms, leaf->symbol)->formals, leaf->vars.count);
  }
  for (size_t i = 0; i < fold->layout->leaves.count; i++)
    if (iterations->leaves[i])
      leaves[i] = term_expand(
          lowering->terms,
          term_substitute(lowering->terms, iterations->leaves[i], iterations->vars.items, &at, 1),
          definitions, count);
  free(definitions);
}

static bool has_generics(const Fold *fold, const Term *leaves) {
  for (size_t i = 0; i < fold->layout->leaves.count; i++)
    if (generics_occur(fold->generics, leaves[i]))
      return true;
  return false;
}

// The leaves after a short loop between two numbers; NULL if a round leaves anything generic in
// them. The next round would use the same symbol for a value of its own, and the two could cancel.
static const Term *unrolled(const Fold *fold) {
  Lowering *lowering = fold->generics->lowering;
  int64_t first, last, distance;
  if (!fold->direction || !lowering_is_number(lowering, fold->first, &first) ||
      !lowering_is_number(lowering, fold->last, &last) ||
      __builtin_sub_overflow(fold->direction > 0 ? last : first, fold->direction > 0 ? first : last,
                             &distance) ||
      distance >= MOST_UNROLLED)
    return NULL;
  Term *leaves = NEW_ARRAY(lowering->arena, Term, fold->layout->leaves.count);
  for (size_t i = 0; i < fold->layout->leaves.count; i++)
    leaves[i] = fold->start[i] ? fold->start[i]
                               : signature_arbitrary(lowering, fold->layout->leaves.items[i].sort);
  for (int64_t done = 0; done <= distance; done++) {
    run_once(fold, first + fold->direction * done, leaves);
    if (has_generics(fold, leaves))
      return NULL;
  }
  return has_generics(fold, leaves) ? NULL : leaves;
}

const Sym *fold_result(const Fold *fold) {
  Lowering *lowering = fold->generics->lowering;
  const Layout *layout = fold->layout;
  const Term *exact = unrolled(fold);
  if (exact)
    return layout_read(lowering, layout, exact);
  Term *leaves = NEW_ARRAY(lowering->arena, Term, layout->leaves.count);
  const Witness **witnesses = NEW_ARRAY(lowering->arena, const Witness *, layout->leaves.count);
  const Term *in_use = layout_in_use(lowering, layout, NULL),
             *was_in_use = layout_in_use(lowering, layout, fold->start);
  bool makes_inputs = lowering->step->makes_inputs;
  lowering->step->makes_inputs = false; // each read makes its own
  for (size_t i = 0; i < layout->leaves.count; i++) {
    LeafFold leaf = leaf_fold(fold, i);
    fold_leaf(&leaf, in_use[i] == TERM_TRUE, fold->start[i] ? was_in_use[i] : TERM_FALSE);
    leaves[i] = leaf.result;
    if (leaf.witness.vars)
      witnesses[i] = arena_copy(lowering->arena, &leaf.witness, sizeof leaf.witness);
    if (!leaf.is_closed)
      forget_key_bounds(lowering, leaf.leaf);
  }
  lowering->step->makes_inputs = makes_inputs;
  return layout_read_at(lowering,
                        (Place){.layout = layout, .leaves = leaves, .witnesses = witnesses});
}

const Sym *fold_any_value(Lowering *lowering, const Type *type, const Diagnostic *cause) {
  const Layout *layout = layout_generic(lowering, type);
  Term *leaves = NEW_ARRAY(lowering->arena, Term, layout->leaves.count);
  const Witness **witnesses = NEW_ARRAY(lowering->arena, const Witness *, layout->leaves.count);
  for (size_t i = 0; i < layout->leaves.count; i++) {
    LeafFold leaf = {&(Fold){.cause = cause}, lowering, lowering->terms, &layout->leaves.items[i],
                     .own = NO_TERM};
    uint64_t unused;
    leaves[i] = start_witness(&leaf);
    if (sorts_mix(lowering->terms, leaf.leaf->sort,
                  SORT_INT)) // a finite search needs several values
      integers_use(lowering, lowering_sort_of(lowering, leaves[i]))->reach.has_no_top = true;
    if (table_get(&lowering->signature.lengths, leaf.leaf->symbol, &unused))
      leaf.witness.definition = term_le(lowering->terms, number(&leaf, 0), leaves[i]);
    leaf.witness.exists = TERM_TRUE;
    witnesses[i] = arena_copy(lowering->arena, &leaf.witness, sizeof leaf.witness);
    forget_key_bounds(lowering, leaf.leaf);
  }
  return layout_read_at(lowering,
                        (Place){.layout = layout, .leaves = leaves, .witnesses = witnesses});
}
