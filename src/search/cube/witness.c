// Lemmas that call for a row to exist: the message that led to this one, or a member of each
// quorum.
//
// Wherever the premises hold in a sample, each candidate row satisfies some atoms. What the samples
// have in common is found by intersecting those (least general generalisation: Plotkin, 1970). It
// is a lemma's conclusion if no row of the diagram satisfies it.
#include "search/cube/view.h"

enum {
  MOST_CONJUNCTIONS = 8,
  MOST_ATOMS = 128,
  NANOSECONDS_A_MEET = 40,
};

// The view's rows in a sample.
typedef struct {
  Bits differences;
  BitsList candidates; // the atoms that each satisfies
} Case;

struct WitnessSearch {
  View *view;
  const Relation *relation;
  size_t count;
  Literal *atoms;
  Bits forced;   // every conclusion has these
  Bits defining; // each fixes a part of the witness's key
  BitsList own;  // the candidates in the diagram
  VEC(Case) cases;
};

// Those that no other includes, and that the diagram does not satisfy.
typedef struct {
  size_t count;
  Bits items[MOST_CONJUNCTIONS];
} Conjunctions;

static void move_to_slots(Reference *reference, size_t object_slot, size_t witness_slot) {
  for (size_t side = 0; side < 2; side++)
    reference->slots[side] = (uint8_t)(reference->slots[side] == SLOT_OF_WITNESS  ? witness_slot
                                       : reference->slots[side] == SLOT_OF_OBJECT ? object_slot
                                                                                  : 0);
}

static void take_atom(WitnessSearch *search, Literal atom, size_t slot) {
  move_to_slots(&atom.left, slot, search->view->frame.slot_count);
  move_to_slots(&atom.right, slot, search->view->frame.slot_count);
  if (atom_is_in_quorum(&atom))
    bits_add(&search->forced, search->count);
  bool fixes = atom.kind == FEATURE_NAME
                   ? !atom.cost
                   : atom.outcomes == (atom.kind == FEATURE_ORDER ? OUTCOME_SAME : OUTCOME_YES) &&
                         atom.kind <= FEATURE_EQUAL;
  // Of a node, they are those that say which row it is busy with.
  bool links_node = atom.kind != FEATURE_NAME && operand_is_in_key(atom.right.operand) &&
                    !operand_is_in_key(atom.left.operand);
  if (fixes && atom.cost <= 1 &&
      (search->relation->is_static ? links_node : operand_is_content(atom.left.operand)))
    bits_add(&search->defining, search->count);
  search->atoms[search->count++] = atom;
}

static void take_atoms(WitnessSearch *search) {
  View *view = search->view;
  const LiteralList *lists[MAX_ROWS + 1];
  size_t next[MAX_ROWS + 1] = {0}, slots = view->frame.slot_count, total = 0;
  for (size_t slot = 0; slot <= slots; slot++) {
    lists[slot] = witness_atoms(
        view->diagram, slot < slots ? view->objects[slot] : view->diagram->count, search->relation);
    total += lists[slot]->count;
  }
  total = total < MOST_ATOMS ? total : MOST_ATOMS;
  search->atoms = NEW_ARRAY(view->diagram->arena, Literal, total);
  *view->diagram->state->site->work += NANOSECONDS_A_MEET * total;
  for (unsigned cost = 0; cost <= DEAREST_ATOM; cost++)
    for (size_t slot = 0; slot <= slots; slot++)
      for (; search->count < total && next[slot] < lists[slot]->count &&
             lists[slot]->items[next[slot]].cost == cost;
           next[slot]++)
        take_atom(search, lists[slot]->items[next[slot]], slot);
}

static BitsList candidates_in(const WitnessSearch *search, Match match) {
  const Rows *rows = sample_rows(match.sample, search->relation);
  BitsList candidates = {0};
  for (size_t i = 0; i < rows->count; i++) {
    match.rows[search->view->frame.slot_count] = rows_at(rows, search->relation, i);
    Bits holds = {0};
    for (size_t k = 0; k < search->count; k++) {
      const Literal *atom = &search->atoms[k];
      if (!(literal_outcome(atom, match.sample, match.rows) & ~atom->outcomes))
        bits_add(&holds, k);
      else if (bits_has(&search->forced, k))
        break;
    }
    if (!bits_any(bits_without(search->forced, holds)))
      vec_push(search->view->diagram->arena, &candidates, holds);
  }
  return candidates;
}

WitnessSearch *witness_search_new(View *view, const Relation *relation) {
  Diagram *diagram = view->diagram;
  WitnessSearch *search = NEW(diagram->arena, WitnessSearch);
  search->view = view;
  search->relation = relation;
  take_atoms(search);
  Match own = {.sample = diagram->state};
  bool has_quorum = false;
  for (size_t i = 0; i < view->frame.slot_count; i++) {
    own.rows[i] = diagram->rows[view->objects[i]];
    has_quorum |= view->frame.relations[i]->is_family;
  }
  if (!search->count || has_quorum != bits_any(search->forced))
    return NULL;
  search->own = candidates_in(search, own);
  return search;
}

static bool is_missing(const WitnessSearch *search, Bits conjunction) {
  for (size_t i = 0; i < search->own.count; i++)
    if (!bits_any(bits_without(conjunction, search->own.items[i])))
      return false;
  return true;
}

// The largest stay first.
static void add_conjunction(Conjunctions *set, Bits conjunction) {
  size_t kept = 0, size = bits_count(conjunction);
  for (size_t i = 0; i < set->count; i++)
    if (!bits_any(bits_without(conjunction, set->items[i])))
      return;
  for (size_t i = 0; i < set->count; i++)
    if (bits_any(bits_without(set->items[i], conjunction)))
      set->items[kept++] = set->items[i];
  size_t at = kept < MOST_CONJUNCTIONS ? kept++ : kept - 1;
  for (; at && bits_count(set->items[at - 1]) < size; at--)
    set->items[at] = set->items[at - 1];
  set->items[at] = conjunction;
  set->count = kept;
}

// Returns whether the case made a difference.
static bool intersect(const WitnessSearch *search, Conjunctions *set, const Case *next) {
  Conjunctions result = {0};
  *search->view->diagram->state->site->work +=
      NANOSECONDS_A_MEET * set->count * next->candidates.count;
  for (size_t i = 0; i < set->count; i++)
    for (size_t k = 0; k < next->candidates.count; k++) {
      Bits both = bits_and(set->items[i], next->candidates.items[k]);
      if (is_missing(search, both))
        add_conjunction(&result, both);
    }
  bool differs = result.count != set->count ||
                 memcmp(result.items, set->items, set->count * sizeof(Bits)) != 0;
  *set = result;
  return differs;
}

static Conjunctions everything(void) {
  Conjunctions set = {.count = 1};
  memset(&set.items[0], 0xff, sizeof(Bits));
  return set;
}

// The last case is needed; most of those before it are not.
static Bits conflict_of(const WitnessSearch *search, const IndexList *used) {
  Conjunctions set = everything();
  Bits conflict = {0};
  for (size_t i = used->count; i-- > 0 && set.count;) {
    const Case *next = &search->cases.items[used->items[i]];
    if (intersect(search, &set, next))
      conflict = bits_or(conflict, next->differences);
  }
  return conflict;
}

static bool fixes_same(const Cube *cube, const Literal *atom) {
  for (size_t i = cube->premise_count; i < cube->count; i++)
    if (cube->literals[i].left.operand == atom->left.operand && cube->literals[i].cost <= 1)
      return true;
  return false;
}

// A lemma that ruled out one label would need another for the next, so it rules out all at once.
static Literal narrowest(const WitnessSearch *search, Bits conjunction, Literal atom) {
  for (size_t index; atom.kind == FEATURE_NAME && (index = bits_take(&conjunction)) < MAX_BITS;) {
    const Literal *other = &search->atoms[index];
    if (other->kind == FEATURE_NAME && references_equal(other->left, atom.left))
      atom.outcomes &= other->outcomes;
  }
  return atom;
}

static bool has_literal(const Cube *cube, const Literal *atom) {
  for (size_t i = cube->premise_count; i < cube->count; i++)
    if (atom->kind == FEATURE_NAME && cube->literals[i].kind == FEATURE_NAME &&
        references_equal(cube->literals[i].left, atom->left))
      return true;
  return false;
}

// The atoms that fix the witness's fields, and as few others as rule out the diagram's rows.
static void add_conclusion(const WitnessSearch *search, Bits conjunction, Cube *cube) {
  Bits taken = {0}, plain = bits_or(search->forced, bits_and(conjunction, search->defining));
  cube->witness = search->relation;
  for (size_t index; (index = bits_take(&plain)) < MAX_BITS && cube->count < MAX_CUBE_LITERALS;)
    if (bits_has(&search->forced, index) || !fixes_same(cube, &search->atoms[index])) {
      bits_add(&taken, index);
      cube->literals[cube->count++] = search->atoms[index];
    }
  Bits extra = {0};
  for (size_t i = 0; i < search->own.count; i++)
    if (!bits_any(bits_without(bits_or(taken, extra), search->own.items[i]))) {
      Bits others = bits_without(conjunction, search->own.items[i]);
      bits_add(&extra, bits_take(&others));
    }
  for (Bits rest = extra; bits_any(rest);) {
    Bits one = {0};
    size_t index = bits_take(&rest);
    bits_add(&one, index);
    if (is_missing(search, bits_or(taken, bits_without(extra, one)))) {
      extra = bits_without(extra, one);
    } else if (cube->count < MAX_CUBE_LITERALS && !has_literal(cube, &search->atoms[index])) {
      cube->literals[cube->count++] = narrowest(search, conjunction, search->atoms[index]);
      cube->cost += search->atoms[index].cost;
    }
  }
}

static bool add_case(WitnessSearch *search, Bits chosen, const Cube *cube, bool is_thorough) {
  Match match;
  Case found;
  Conflict conflict;
  if (!view_refute(search->view, chosen, cube, is_thorough, &match, &conflict))
    return false;
  found.differences = conflict.literals;
  found.candidates = candidates_in(search, match);
  vec_push(search->view->diagram->arena, &search->cases, found);
  return true;
}

// The cheapest conclusion, if it comes first, is the one that is tried on all the samples.
static Cube cheapest_cube(const WitnessSearch *search, Bits chosen, const Conjunctions *set) {
  Cube best = {0};
  for (size_t i = 0; i < set->count; i++) {
    Cube cube = view_cube(search->view, chosen);
    add_conclusion(search, set->items[i], &cube);
    if (!i || cube.cost < best.cost)
      best = cube;
  }
  return best;
}

bool witness_search(WitnessSearch *search, Bits chosen, unsigned most_cost, Cube *cube,
                    Bits *conflict) {
  Conjunctions set = everything();
  IndexList used = {0};
  for (size_t i = 0; set.count; i++) {
    if (i == search->cases.count) {
      *cube = used.count ? cheapest_cube(search, chosen, &set) : view_cube(search->view, chosen);
      if (!add_case(search, chosen, cube, cube->cost <= most_cost))
        break;
      if (!intersect(search, &set, &search->cases.items[i]))
        set.count = 0;
      vec_push(NULL, &used, i);
    } else if (!bits_any(bits_and(search->cases.items[i].differences, chosen)) &&
               intersect(search, &set, &search->cases.items[i])) {
      vec_push(NULL, &used, i);
    }
  }
  if (!set.count)
    *conflict = conflict_of(search, &used);
  vec_free(&used);
  return set.count > 0;
}
