// The extents of the sorts in one instance, and the intended values of the rigid symbols there.
#include "search/finite/universe.h"

#include "kernel/encode/layout.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/typing.h"
#include "search/finite/universe_parts.h"

enum {
  MOST_ELEMENTS = 62,      // a subset is a bit mask
  MOST_FOR_THRESHOLD = 16, // elements, if all subsets are to be tried
  WIDE_WINDOW = 5,
  MOST_INTEGERS = 4096, // in a class
  FARTHEST_KEY = 24,    // a class is not stretched to pass a constant beyond this
  FARTHEST_SCALAR = 128 // or this, if nothing is indexed by it
};

#define FAR ((int64_t)1 << 40) // extents stop here, so that their arithmetic cannot overflow

const Instance *universe_instance(const Universe *universe) {
  return universe->instance;
}

static const Datum *constant_value(const Universe *universe, const Constant *constant) {
  const DatumList *values = &universe->instance->values;
  const Datum *value = constant->index < values->count ? values->items[constant->index] : NULL;
  return value ? value : universe->lowering->scope->parameters.items[constant->index].value;
}

static void gather_members(const Universe *universe, const Expr *set, DatumList *members) {
  for (size_t i = 0; i < set->count; i++)
    gather_members(universe, set->args[i], members);
  const Datum *own = set->kind == EXPR_CONSTANT ? constant_value(universe, set->constant) : NULL;
  for (size_t i = 0; own && i < own->count; i++)
    vec_push(universe->arena, members, own->items[i]);
}

static const Datum *carrier_members(const Universe *universe, const Carrier *carrier) {
  DatumList members = {0};
  if (carrier->is_fixed)
    return carrier->members;
  gather_members(universe, carrier->set, &members);
  return datum_set(universe->arena, members.items, members.count);
}

static int64_t size_of(uint64_t mask) {
  return __builtin_popcountll(mask);
}

static bool meets_threshold(const Family *family, int64_t size, int64_t base) {
  return family->weight * size + family->offset >= family->share * base;
}

// The elements that the bits of a subset stand for.
static Extent elements_of(const Universe *universe, const Family *family) {
  size_t class = universe->lowering->typing->counted_class;
  if (!family->is_of_integers)
    return (Extent){0, (int64_t)universe->carriers[family->carrier]->count - 1};
  return class == NO_CLASS ? (Extent){0, universe->window} : universe->classes[class];
}

static MaskList list_members(const Universe *universe, const Family *family) {
  const Datum *carrier = universe->carriers[family->carrier];
  MaskList masks = {0};
  if (family->kind == FAMILY_THRESHOLD) {
    for (uint64_t mask = 0; mask >> carrier->count == 0; mask++)
      if (meets_threshold(family, size_of(mask), (int64_t)carrier->count))
        vec_push(universe->arena, &masks, mask);
    return masks;
  }
  const Datum *subsets = constant_value(universe, family->constant);
  for (size_t i = 0; i < subsets->count; i++) {
    uint64_t mask = 0;
    for (size_t j = 0; j < subsets->items[i]->count; j++)
      mask |= (uint64_t)1 << datum_find(carrier, subsets->items[i]->items[j]);
    vec_push(universe->arena, &masks, mask);
  }
  return masks;
}

// Whether it takes too long to list; then its extent is that of all subsets, which no one grounds.
static bool is_unlisted(const Universe *universe, const Family *family) {
  return family->kind == FAMILY_SUBSETS ||
         universe->carriers[family->carrier]->count >
             (family->kind == FAMILY_THRESHOLD ? MOST_FOR_THRESHOLD : MOST_ELEMENTS);
}

static const MaskList *family_members(const Universe *universe, const Family *family) {
  MaskList *masks = table_get_pointer(universe->families, family);
  if (!masks) {
    masks = NEW(universe->arena, MaskList);
    *masks = list_members(universe, family);
    table_set_pointer(universe->families, family, masks);
  }
  return masks;
}

uint64_t universe_subset(const Universe *universe, const Family *family, int64_t member) {
  if (is_unlisted(universe, family))
    return (uint64_t)member;
  const MaskList *masks = family_members(universe, family);
  return (uint64_t)member < masks->count ? masks->items[member] : 0;
}

static int64_t smaller(int64_t left, int64_t right) {
  return left < right ? left : right;
}

static int64_t larger(int64_t left, int64_t right) {
  return left > right ? left : right;
}

static int64_t clamped(int64_t number) {
  return larger(-FAR, smaller(number, FAR));
}

static Extent hull(Extent left, Extent right) {
  return (Extent){smaller(left.low, right.low), larger(left.high, right.high)};
}

#define NO_EXTENT ((Extent){FAR, -FAR})

static Extent just(int64_t number) {
  return (Extent){clamped(number), clamped(number)};
}

static Extent product(Extent left, Extent right) {
  Extent all = NO_EXTENT;
  for (int corner = 0; corner < 4; corner++) {
    int64_t result;
    if (__builtin_mul_overflow(corner & 1 ? left.low : left.high,
                               corner & 2 ? right.low : right.high, &result))
      return (Extent){-FAR, FAR};
    all = hull(all, just(result));
  }
  return all;
}

static Extent sort_extent(const Universe *universe, const Lowering *lowering, SortId sort);

static Extent symbol_extent(const Universe *universe, const Lowering *lowering,
                            const TermNode *node) {
  const Interpretation *intended = signature_interpretation(lowering, node->symbol);
  if (!intended || node->sort != SORT_INT)
    return sort_extent(universe, lowering, node->sort);
  if (intended->kind == INTENDED_CONSTANT)
    return just(constant_value(universe, intended->constant)->number);
  if (intended->kind == INTENDED_TOTAL)
    return just(0);
  if (intended->kind == INTENDED_SIZE)
    return just((int64_t)universe->carriers[intended->carrier]->count);
  Extent elements = elements_of(universe, intended->family);
  return (Extent){0, elements.high - elements.low + 1};
}

static Extent term_extent(const Universe *universe, const Lowering *lowering, Term term) {
  uint64_t plain;
  const TermNode *node =
      term_node(lowering->terms,
                table_get(&lowering->theories.remainders, term, &plain) ? (Term)plain : term);
  if (node->kind == TERM_LITERAL)
    return just(node->number);
  if (node->kind == TERM_VAR)
    return sort_extent(universe, lowering, node->sort);
  if (node->kind == TERM_APPLY)
    return symbol_extent(universe, lowering, node);
  Extent right = term_extent(universe, lowering, node->args[node->count - 1]);
  if (node->kind == TERM_MOD)
    return (Extent){0, larger(right.high - 1, 0)};
  Extent left = term_extent(universe, lowering, node->args[node->count - 2]);
  switch (node->kind) {
  case TERM_ADD: return hull(just(left.low + right.low), just(left.high + right.high));
  case TERM_SUB: return hull(just(left.low - right.high), just(left.high - right.low));
  case TERM_MUL: return product(left, right);
  case TERM_DIV:
    return right.low == right.high && right.low > 0
               ? (Extent){left.low / right.low - (left.low % right.low < 0), left.high / right.low}
               : hull(left, just(0));
  default: return hull(left, right);
  }
}

static Extent terms_extent(const Universe *universe, const Lowering *lowering,
                           const TermList *terms, int64_t farthest) {
  Extent all = NO_EXTENT;
  for (size_t i = 0; i < terms->count; i++) {
    Extent own = term_extent(universe, lowering, terms->items[i]);
    if (own.low >= -farthest && own.high <= farthest)
      all = hull(all, own);
  }
  return all;
}

// What the group must hold and, in each direction in which it is unbounded, the window and one step
// past the constants that it meets.
static Extent reach_extent(const Universe *universe, const Lowering *lowering, const Reach *reach,
                           int64_t least) {
  Extent held = terms_extent(universe, lowering, &reach->held, FAR);
  Extent compared = terms_extent(universe, lowering, &reach->compared,
                                 reach->is_key ? FARTHEST_KEY : FARTHEST_SCALAR);
  Extent extent = held.low <= held.high ? held : hull(compared, just(0));
  if (reach->grows || reach->has_no_top)
    extent.high = larger(larger(extent.high + reach->grows, compared.high + 1),
                         larger(extent.low, 0) + universe->window);
  if (least != NO_LEAST && (reach->shrinks || reach->has_no_bottom))
    extent.low = smaller(extent.low, least);
  else if (reach->shrinks || reach->has_no_bottom)
    extent = hull(
        extent, (Extent){smaller(smaller(extent.low, compared.low) - 1, -universe->window / 2), 1});
  return extent;
}

// With the lengths of its sequences.
static Extent integers_in(const Datum *value) {
  Extent all = value->kind == DATUM_INTEGER ? just(value->number) : NO_EXTENT;
  if (value->kind == DATUM_FUNCTION && datum_is_sequence(value))
    all = just(0);
  for (size_t i = 0; value->kind >= DATUM_SET && i < value->count; i++) {
    all = hull(all, integers_in(value->items[i]));
    if (value->kind == DATUM_FUNCTION)
      all = hull(all, integers_in(value->values[i]));
  }
  return all;
}

static Extent integer_extent(const Universe *universe, const Lowering *lowering, SortId sort) {
  const IntegerUse *info = integers_use(lowering, sort);
  if (info->class != NO_CLASS)
    return universe->classes[info->class];
  if (info->drawn_from) {
    Extent extent = integers_in(constant_value(universe, info->drawn_from));
    return extent.low <= extent.high ? extent : just(0);
  }
  if (info->low && info->high) {
    int64_t low = term_extent(universe, lowering, info->low).low;
    return (Extent){low, larger(low, term_extent(universe, lowering, info->high).high)};
  }
  const Reach *reach = &integers_use(lowering, integers_root(lowering, sort))->reach;
  Extent extent = hull(terms_extent(universe, lowering, &reach->held, FAR),
                       terms_extent(universe, lowering, &reach->compared,
                                    reach->is_key ? FARTHEST_KEY : FARTHEST_SCALAR));
  // A long stride may start from one step outside the class.
  int64_t margin = reach->stride > 1 ? reach->stride + 1 : 1;
  for (size_t i = 0; i < reach->classes.count; i++) {
    Extent met = universe->classes[reach->classes.items[i]];
    extent =
        hull(extent, (Extent){met.low - margin * reach->shrinks, met.high + margin * reach->grows});
  }
  return reach->classes.count ? extent
                              : hull(extent, reach_extent(universe, lowering, reach, NO_LEAST));
}

static Extent sort_extent(const Universe *universe, const Lowering *lowering, SortId sort) {
  const Sort *about = sort_get(lowering->terms, sort);
  if (sort == SORT_INT)
    return (Extent){-universe->window, universe->window};
  if (about->kind == SORT_KIND_INT)
    return integer_extent(universe, lowering, sort);
  if (about->kind != SORT_KIND_OPAQUE)
    return (Extent){0, (int64_t)about->size - 1};
  const SortInfo *info = lowering->signature.sorts.items[sort];
  if (info->box)
    return (Extent){0, box_size(universe, info->box) - 1};
  if (sort == lowering->signature.opaque_sort)
    return (Extent){0, 1};
  if (!info->family)
    return (Extent){0, (int64_t)universe->carriers[info->carrier]->count - 1};
  Extent elements = elements_of(universe, info->family);
  if (is_unlisted(universe, info->family))
    return (Extent){0,
                    ((int64_t)1 << smaller(elements.high - elements.low + 1, MOST_ELEMENTS)) - 1};
  return (Extent){0, (int64_t)family_members(universe, info->family)->count - 1};
}

Extent universe_extent(const Universe *universe, SortId sort) {
  return sort_extent(universe, universe->lowering, sort);
}

bool universe_may_lack_sets(const Universe *universe, SortId sort) {
  const SortInfo *info = universe->lowering->signature.sorts.items[sort];
  return info->box || (info->family && info->family->is_of_integers);
}

static int64_t case_count(const Universe *universe, Term term, Table *known) {
  const TermStore *terms = universe->lowering->terms;
  const TermNode *node = term_node(terms, term);
  uint64_t found;
  if (table_get(known, term, &found))
    return (int64_t)found;
  int64_t count = 1;
  for (uint32_t i = 0; i < node->count; i++)
    count = larger(count, case_count(universe, node->args[i], known));
  if (term_is_quantifier(node)) {
    Extent extent = universe_extent(universe, term_node(terms, node->args[0])->sort);
    if (__builtin_mul_overflow(count, larger(extent.high - extent.low + 1, 1), &count))
      count = INT64_MAX;
  }
  table_set(known, term, (uint64_t)count);
  return count;
}

int64_t universe_case_count(const Universe *universe, Term formula) {
  Table known = {0};
  int64_t count = case_count(universe, formula, &known);
  table_free(&known);
  return count;
}

static Extent class_extent(const Universe *universe, const Typing *typing, size_t index) {
  const IntegerClass *class = &typing->classes.items[index];
  const Reach *reach =
      &integers_use(typing->inferring, (SortId)typing->class_roots.items[index])->reach;
  Extent extent = reach_extent(universe, typing->inferring, reach, class->least);
  int64_t least = class->least;
  if (index == typing->counted_class) // it also lists the members of sets that are never stored
    least = smaller(least, terms_extent(universe, typing->inferring, &reach->held, FAR).low);
  if (universe->window >= WIDE_WINDOW)
    extent = (Extent){extent.low - 1, extent.high + !(reach->grows || reach->has_no_top)};
  if (class->is_index)
    extent.low = smaller(extent.low, 0);
  return (Extent){larger(extent.low, least), larger(extent.high, class->least)};
}

static const Universe *universe_with_window(Arena *arena, LogicSystem *logic,
                                            const Instance *instance, int64_t window) {
  const Typing *typing = logic->typing;
  const Scope *scope = typing->scope;
  Universe *universe = NEW(arena, Universe);
  *universe = (Universe){.arena = arena,
                         .lowering = logic->lowering,
                         .instance = instance,
                         .window = window,
                         .carriers = NEW_ARRAY(arena, const Datum *, scope->carriers.count),
                         .classes = NEW_ARRAY(arena, Extent, typing->classes.count),
                         .sizes = NEW(arena, Table),
                         .families = NEW(arena, Table)};
  universe->families->arena = universe->sizes->arena = arena;
  for (size_t i = 0; i < scope->carriers.count; i++)
    universe->carriers[i] = carrier_members(universe, &scope->carriers.items[i]);
  for (size_t i = 0; i < typing->families.count; i++) {
    const Family *family = typing->families.items[i];
    if (universe->carriers[family->carrier]->count >
        (family->kind == FAMILY_CONSTANT ? MOST_ELEMENTS : MOST_FOR_THRESHOLD))
      return NULL;
  }
  if (typing->counted_class != NO_CLASS) { // first, as others may hold its cardinalities
    universe->classes[typing->counted_class] =
        class_extent(universe, typing, typing->counted_class);
  }
  for (size_t i = 0; i < typing->classes.count; i++) {
    Extent *extent = &universe->classes[i];
    *extent = class_extent(universe, typing, i);
    if (extent->high - extent->low >= MOST_INTEGERS)
      return NULL;
  }
  return universe;
}

static int64_t largest_box(const Universe *universe) {
  int64_t largest = 0;
  for (size_t i = 0; i < universe->lowering->theories.boxes.count; i++)
    if (universe->lowering->theories.boxes.items[i]->total == NO_SYMBOL)
      largest = larger(largest, box_size(universe, universe->lowering->theories.boxes.items[i]));
  return largest;
}

// A box grows exponentially with the window, so the window shrinks until it is about its square.
const Universe *universe_new(Arena *arena, LogicSystem *logic, const Instance *instance,
                             int64_t window) {
  int64_t most_values = window * (window + 1);
  const Universe *universe = universe_with_window(arena, logic, instance, window);
  while (universe && window > 1 && largest_box(universe) > most_values)
    universe = universe_with_window(arena, logic, instance, --window);
  return universe;
}

static int64_t constant_at(const Universe *universe, const Interpretation *intended,
                           const Symbol *symbol, const int64_t *args) {
  const Datum *value = constant_value(universe, intended->constant);
  const SortInfo *info = universe->lowering->signature.sorts
                             .items[symbol->arity ? symbol->argument_sorts[0] : symbol->result];
  const Datum *carrier = info->is_carrier ? universe->carriers[info->carrier] : NULL;
  if (!symbol->arity)
    return carrier ? (int64_t)datum_find(carrier, value) : value->number;
  Datum number = {.kind = DATUM_INTEGER, .number = args[0]};
  return datum_find(value, carrier ? carrier->items[args[0]] : &number) < value->count;
}

bool universe_rigid_value(const Universe *universe, SymbolId symbol, const int64_t *args,
                          int64_t *value) {
  const Symbol *about = symbol_get(universe->lowering->terms, symbol);
  const Interpretation *intended = signature_interpretation(universe->lowering, symbol);
  switch (intended ? intended->kind : INTENDED_FREE) {
  case INTENDED_FREE: return false;
  case INTENDED_ARBITRARY: {
    Extent extent = universe_extent(universe, about->result);
    *value = smaller(larger(extent.low, 0), extent.high);
    break;
  }
  case INTENDED_IN_EXTENT: {
    Extent extent = universe_extent(universe, about->argument_sorts[0]);
    *value = extent.low <= args[0] && args[0] <= extent.high;
    break;
  }
  case INTENDED_CONSTANT: *value = constant_at(universe, intended, about, args); break;
  case INTENDED_PART:
    *value = decode_leaf_of(universe, intended->layout, intended->leaf,
                            constant_value(universe, intended->constant), args);
    break;
  case INTENDED_MEMBERSHIP: {
    uint64_t bit = (uint64_t)args[0] - (uint64_t)elements_of(universe, intended->family).low;
    *value =
        bit <= MOST_ELEMENTS && (universe_subset(universe, intended->family, args[1]) >> bit & 1);
    break;
  }
  case INTENDED_EMBEDDING:
    *value = (int64_t)universe_subset(universe, intended->family, args[0]);
    break;
  case INTENDED_FINITENESS: *value = true; break;
  case INTENDED_CONTENT:
    *value = box_leaf_value(universe, intended->box, intended->leaf, args);
    break;
  case INTENDED_TOTAL: *value = box_total(universe, intended->box, args[0]); break;
  case INTENDED_WEIGHT: *value = box_weight(universe, intended->box, args); break;
  case INTENDED_SIZE: *value = (int64_t)universe->carriers[intended->carrier]->count; break;
  case INTENDED_CARDINALITY: *value = size_of((uint64_t)args[0]); break;
  case INTENDED_THRESHOLD:
    *value =
        meets_threshold(intended->family, size_of((uint64_t)args[0]), size_of((uint64_t)args[1]));
    break;
  case INTENDED_QUORUM:
    *value = !(args[0] & ~args[1]) && meets_threshold(intended->family, size_of((uint64_t)args[0]),
                                                      size_of((uint64_t)args[1]));
    break;
  }
  return true;
}
