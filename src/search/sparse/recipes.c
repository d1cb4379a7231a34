#include "search/sparse/recipes.h"

#include "search/finite/candidate_values.h"
#include "search/finite/small_instances.h"
#include "search/sparse/instances.h"
#include "search/sparse/liveliness.h"

enum {
  VARIANT_SIZE = 3,
  VARIANT_COUNT = 12,
  SHUFFLES = 40,
  FAMILY_CHOICES = 6,
  LARGEST_SHUFFLED = 5,
  SLACK = 2,
};

typedef enum {
  BY_SIZES,
  AS_CONFIGURED,
  WITH_OTHER_INTEGERS, // so that no two are always equal
  WITH_DISTANT_INTEGERS,
  WITH_SLACK,         // the largest integer is larger, since a threshold is often configured tight
  WITH_SMALL_QUORUMS, // so that few steps reach a decision, and two nodes need not be a quorum
  WITH_OTHER_SETS,    // other subsets, members and families
  AS_VARIANT,         // the same, or other functions and graphs, on the smallest carriers
} Method;

// Carriers that are configured with three or more members get the `large` size, and others `small`.
typedef struct {
  Method method;
  size_t large, small;
  int64_t integer, window;
  int64_t integer_beside_carriers; // if not 0; so that it is not always their size
} Recipe;

static const Recipe RECIPES[] = {
    {BY_SIZES, 3, 2, 3, 4, 0},
    {BY_SIZES, 2, 2, 2, 4, 4},
    {BY_SIZES, 4, 3, 4, 4, 2},
    {BY_SIZES, 1, 1, 1, 5, 0},
    {WITH_DISTANT_INTEGERS, 2, 2, 2, 4, 0},
    {BY_SIZES, 5, 2, 5, 3, 3},
    [RECIPE_OF_CONFIGURED] = {AS_CONFIGURED, .window = 4},
    {WITH_OTHER_INTEGERS, 3, 2, 3, 4, 0},
    {WITH_OTHER_INTEGERS, 2, 3, 2, 6, 0},
    {AS_VARIANT, .window = 4},
    {WITH_OTHER_INTEGERS, 2, 2, 2, 4, 0},
    {AS_VARIANT, .window = 4},
    {BY_SIZES, 2, 4, 7, 9, 0},
    {AS_VARIANT, .window = 4},
    {WITH_SLACK, 3, 2, 3, 4, 0},
    {BY_SIZES, 3, 1, 1, 6, 0},
    {BY_SIZES, 7, 2, 3, 3, 0},
    [RECIPE_OF_SMALL_QUORUMS] = {WITH_SMALL_QUORUMS, 3, 2, 3, 4, 0},
    {WITH_OTHER_SETS, 3, 2, 3, 4, 0},
    {WITH_OTHER_SETS, 2, 3, 3, 4, 0},
    {BY_SIZES, 3, 2, 6, 4, 0},
};

// The order in which they are opened.
static const uint8_t ORDER[] = {0, 17, 6, 1, 2,  3,  18, 14, 20, 4, 5,
                                7, 19, 8, 9, 10, 11, 12, 13, 15, 16};

_Static_assert(COUNT_OF(ORDER) == COUNT_OF(RECIPES), "each recipe has its turn");
_Static_assert(COUNT_OF(RECIPES) == MAX_RECIPES, "a Search has room for each recipe");

static size_t size_in(const Recipe *recipe, const Carrier *carrier) {
  return carrier->members->count >= 3 ? recipe->large : recipe->small;
}

static const Instance *sized_instance(const Search *search, const Recipe *recipe) {
  const Scope *scope = search->request->scope;
  size_t *sizes = NEW_ARRAY(search->work.arena, size_t, scope->carriers.count + 1);
  for (size_t i = 0; i < scope->carriers.count; i++)
    sizes[i] = size_in(recipe, &scope->carriers.items[i]);
  Work work = search->work;
  work.arena = search->results;
  bool is_beside = scope->carriers.count && recipe->integer_beside_carriers;
  return scope_instance_sized(&work, scope, sizes,
                              is_beside ? recipe->integer_beside_carriers : recipe->integer);
}

// Larger when fewer of the integers are next to each other, or to 0.
static int64_t spread_of(const Instance *instance, const IndexList *integers) {
  int64_t spread = 0;
  for (size_t i = 0; i < integers->count; i++)
    for (size_t k = 0; k <= i; k++) {
      int64_t gap = llabs(instance->values.items[integers->items[i]]->number -
                          (k < i ? instance->values.items[integers->items[k]]->number : 0));
      spread += gap < 2 ? gap : 2;
    }
  return spread;
}

// A little past the configured value, which is often the least that makes sense.
static size_t reach_of(const Scope *scope, size_t parameter) {
  int64_t reach = scope->parameters.items[parameter].value->number;
  return reach > LARGEST_SHUFFLED - 2 && reach < 2 * LARGEST_SHUFFLED - 2 ? (size_t)reach + 2
                                                                          : LARGEST_SHUFFLED;
}

// Each change that the assumptions allow is kept.
static const Instance *with_other_integers(Search *search, const Instance *like, bool are_distant,
                                           Random *random) {
  const Scope *scope = search->request->scope;
  IndexList integers = {0};
  for (size_t i = 0; like && i < scope->parameters.count; i++)
    if (scope->parameters.items[i].kind == PARAMETER_INTEGER)
      vec_push(search->work.arena, &integers, i);
  if (!integers.count)
    return NULL;
  Instance *instance = instance_copy(search, like);
  for (size_t i = 0; i < SHUFFLES && (are_distant || i < 3 * integers.count); i++) {
    int64_t spread = spread_of(instance, &integers);
    const Datum **value = &instance->values.items[integers.items[i % integers.count]],
                *old = *value;
    *value = datum_integer(
        search->results,
        (int64_t)random_below(random, 1 + reach_of(scope, integers.items[i % integers.count])));
    if ((are_distant && spread_of(instance, &integers) < spread + (i > SHUFFLES / 2)) ||
        !instance_meets_assumptions(search, instance))
      *value = old;
  }
  return instance;
}

// NULL unless an assumption keeps the integers from being all alike.
static const Instance *with_slack(const Search *search, const Instance *like) {
  const Scope *scope = search->request->scope;
  Instance *instance = like ? instance_copy(search, like) : NULL;
  const Datum **largest = NULL;
  bool differ = false;
  for (size_t i = 0; like && i < scope->parameters.count; i++) {
    if (scope->parameters.items[i].kind != PARAMETER_INTEGER)
      continue;
    const Datum **value = &instance->values.items[i];
    differ |= largest && (*value)->number != (*largest)->number;
    largest = !largest || (*value)->number > (*largest)->number ? value : largest;
  }
  if (!differ || (*largest)->number > LARGEST_SHUFFLED)
    return NULL;
  *largest = datum_integer(search->results, (*largest)->number + SLACK);
  return instance_meets_assumptions(search, instance) ? instance : NULL;
}

// The sets of two or more small integers.
static DatumList integer_sets(Arena *arena, const Recipe *recipe) {
  DatumList sets = {0};
  for (unsigned bits = 1; bits < 2U << recipe->integer; bits++) {
    DatumList members = {0};
    for (int64_t number = 0; number <= recipe->integer; number++)
      if (bits >> number & 1U)
        vec_push(arena, &members, datum_integer(arena, number));
    if (members.count > 1)
      vec_push(arena, &sets, datum_set(arena, members.items, members.count));
  }
  return sets;
}

// Empty unless it is a set, a member or a family.
static DatumList alternatives_to(const Search *search, const Recipe *recipe,
                                 const Instance *instance, const Parameter *parameter) {
  const Scope *scope = search->request->scope;
  if (parameter->kind == PARAMETER_INTEGER_SET)
    return integer_sets(search->results, recipe);
  if (parameter->kind != PARAMETER_SUBSET && parameter->kind != PARAMETER_MEMBER &&
      parameter->kind != PARAMETER_FAMILY)
    return (DatumList){0};
  const Carrier *carrier = &scope->carriers.items[parameter->carrier];
  const Datum *members =
      carrier->is_fixed
          ? carrier->members
          : carrier_of_size(search->results, scope, parameter->carrier, size_in(recipe, carrier));
  return parameter_candidates(search->results, scope, parameter, &(InstanceBounds){0}, members,
                              instance->values.items);
}

// Of the members of all families, each by its smallest.
static size_t size_of_quorums(const Scope *scope, const Instance *instance) {
  size_t total = 0;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    if (scope->parameters.items[i].kind != PARAMETER_FAMILY)
      continue;
    const Datum *family = instance->values.items[i];
    size_t least = SIZE_MAX;
    for (size_t k = 0; k < family->count; k++)
      least = family->items[k]->count < least ? family->items[k]->count : least;
    total += least;
  }
  return total;
}

// Families must mostly intersect each other, so they change together.
static const Instance *with_small_quorums(Search *search, const Recipe *recipe) {
  const Scope *scope = search->request->scope;
  const Instance *like = sized_instance(search, recipe), *best = NULL;
  for (size_t choice = 1; like && choice <= FAMILY_CHOICES; choice++) {
    Instance *instance = instance_copy(search, like);
    for (size_t i = 0; i < scope->parameters.count; i++) {
      if (scope->parameters.items[i].kind != PARAMETER_FAMILY)
        continue;
      DatumList all = alternatives_to(search, recipe, like, &scope->parameters.items[i]);
      instance->values.items[i] = choice < all.count ? all.items[choice] : like->values.items[i];
    }
    if (size_of_quorums(scope, instance) < size_of_quorums(scope, best ? best : like) &&
        instance_meets_assumptions(search, instance))
      best = instance;
  }
  return best;
}

static const Instance *with_other_sets(Search *search, const Recipe *recipe, Random *random) {
  const Scope *scope = search->request->scope;
  const Instance *like = sized_instance(search, recipe);
  Instance *instance = like ? instance_copy(search, like) : NULL;
  bool differs = false;
  for (size_t i = 0; like && i < scope->parameters.count; i++) {
    DatumList all = alternatives_to(search, recipe, instance, &scope->parameters.items[i]);
    const Datum **value = &instance->values.items[i], *old = *value;
    for (size_t tries = 0; all.count > 1 && *value == old && tries < FAMILY_CHOICES; tries++) {
      *value = all.items[random_below(random, all.count)];
      *value = datum_compare(*value, old) != 0 && instance_meets_assumptions(search, instance)
                   ? *value
                   : old;
    }
    differs |= *value != old;
  }
  return differs ? instance : NULL;
}

static const Instance *variant_instance(Search *search, size_t recipe, Random *random) {
  const Scope *scope = search->request->scope;
  bool has_variants = false;
  for (size_t i = 0; i < scope->parameters.count; i++) {
    ParameterKind kind = scope->parameters.items[i].kind;
    has_variants |= kind != PARAMETER_UNUSED && kind != PARAMETER_CARRIER &&
                    kind != PARAMETER_FIXED && kind != PARAMETER_INTEGER;
  }
  Work work = search->work;
  work.arena = search->results;
  InstanceList all = has_variants
                         ? scope_instances(&work, scope, VARIANT_SIZE, VARIANT_COUNT * (recipe / 2))
                         : (InstanceList){0};
  return all.count ? all.items[all.count - 1 - random_below(random, (all.count + 1) / 2)] : NULL;
}

static const Instance *make_instance(Search *search, size_t number) {
  const Recipe *recipe = &RECIPES[number];
  Random random = {hash_combine(search->work.seed, number)};
  const Scope *scope = search->request->scope;
  switch (recipe->method) {
  case BY_SIZES: return sized_instance(search, recipe);
  case WITH_OTHER_INTEGERS:
  case WITH_DISTANT_INTEGERS:
    return with_other_integers(search, sized_instance(search, recipe),
                               recipe->method == WITH_DISTANT_INTEGERS, &random);
  case WITH_SLACK: return with_slack(search, sized_instance(search, recipe));
  case WITH_SMALL_QUORUMS: return with_small_quorums(search, recipe);
  case WITH_OTHER_SETS: return with_other_sets(search, recipe, &random);
  case AS_VARIANT: return variant_instance(search, number, &random);
  default: return search->request->avoids_configured ? NULL : scope->configured;
  }
}

// The first member of each carrier is heavy. A subset, such as the faulty nodes, may have been
// chosen for its size.
static Weighting *weighting_for(Search *search, const Recipe *recipe) {
  const Scope *scope = search->request->scope;
  DatumList heavy = {0};
  for (size_t i = 0; search->may_weigh && i < scope->carriers.count; i++) {
    const Carrier *carrier = &scope->carriers.items[i];
    bool is_plain = !carrier->is_fixed;
    for (size_t k = 0; k < scope->parameters.count; k++)
      is_plain &= scope->parameters.items[k].kind != PARAMETER_SUBSET ||
                  scope->parameters.items[k].carrier != i;
    if (is_plain)
      vec_push(search->work.arena, &heavy,
               carrier_of_size(search->results, scope, i, size_in(recipe, carrier))->items[0]);
  }
  return weighting_new(search->work.arena, &search->system, &heavy);
}

Preparation recipe_prepare(Search *search, size_t number) {
  const Recipe *recipe = &RECIPES[number];
  const Instance *instance = make_instance(search, number);
  Weighting *weighting =
      !instance && number == RECIPE_OF_SMALL_QUORUMS ? weighting_for(search, recipe) : NULL;
  instance = weighting ? sized_instance(search, recipe) : instance;
  if (instance && recipe->method != AS_CONFIGURED)
    instance = lively_variant(search, instance, recipe->window, number);
  return (Preparation){instance, recipe->window, weighting};
}

size_t recipe_in_turn(size_t turn) {
  return ORDER[turn];
}
