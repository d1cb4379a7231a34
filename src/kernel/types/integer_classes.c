// Groups integer sorts by use, and notes how far each group must reach in a finite universe. This
// guides the search only: all integer sorts mean the integers.
#include "kernel/types/integer_classes.h"

// What a term that is no integer, or a constant one, belongs with.
#define NO_GROUP SORT_INT

enum {
  LONGEST_STRIDE = 8 // a longer one would cost more to ground than it is worth
};

struct IntegerUses {
  VEC(IntegerUse *) sorts; // by SortId
  Table settled;           // the sort that a finished term belongs with
};

IntegerUses *integers_new(Arena *arena) {
  return arena_copy(arena, &(IntegerUses){.settled.arena = arena}, sizeof(IntegerUses));
}

void integers_add_sort(Lowering *lowering) {
  IntegerUse use = {.class = NO_CLASS, .parent = (SortId)lowering->integers->sorts.count};
  vec_push(lowering->arena, &lowering->integers->sorts,
           arena_copy(lowering->arena, &use, sizeof use));
}

IntegerUse *integers_use(const Lowering *lowering, SortId sort) {
  return lowering->integers->sorts.items[sort];
}

SortId integers_root(const Lowering *lowering, SortId sort) {
  while (integers_use(lowering, sort)->parent != sort)
    sort = integers_use(lowering, sort)->parent;
  return sort;
}

static IntegerUse *root_info(const Lowering *lowering, SortId sort) {
  return integers_use(lowering, integers_root(lowering, sort));
}

size_t integers_class(const Lowering *lowering, SortId sort) {
  const IntegerUse *root = root_info(lowering, sort);
  return root->reach.classes.count ? root->reach.classes.items[0] : root->class;
}

static void note_class(Lowering *lowering, Reach *reach, size_t class) {
  for (size_t i = 0; i < reach->classes.count; i++)
    if (reach->classes.items[i] == class)
      return;
  vec_push(lowering->arena, &reach->classes, class);
}

static void note_term(Lowering *lowering, TermList *list, Term term) {
  for (size_t i = 0; i < list->count; i++)
    if (list->items[i] == term)
      return;
  vec_push(lowering->arena, list, term);
}

static void absorb(Lowering *lowering, Reach *into, const Reach *from) {
  for (size_t i = 0; i < from->held.count; i++)
    note_term(lowering, &into->held, from->held.items[i]);
  for (size_t i = 0; i < from->compared.count; i++)
    note_term(lowering, &into->compared, from->compared.items[i]);
  for (size_t i = 0; i < from->classes.count; i++)
    note_class(lowering, into, from->classes.items[i]);
  if (from->stride > into->stride)
    into->stride = from->stride;
  into->is_key |= from->is_key;
  into->grows |= from->grows;
  into->shrinks |= from->shrinks;
  into->spans_interval |= from->spans_interval;
  into->has_no_top |= from->has_no_top;
  into->has_no_bottom |= from->has_no_bottom;
}

// A class was settled by type inference, and joins nothing.
static SortId join(Lowering *lowering, SortId left, SortId right) {
  if (left == NO_GROUP || right == NO_GROUP)
    return left == NO_GROUP ? right : left;
  left = integers_root(lowering, left);
  right = integers_root(lowering, right);
  SortId older = left < right ? left : right, newer = left < right ? right : left;
  IntegerUse *kept = integers_use(lowering, older), *other = integers_use(lowering, newer);
  if (kept == other || other->class != NO_CLASS)
    return older;
  if (kept->class != NO_CLASS) {
    note_class(lowering, &other->reach, kept->class);
    return newer;
  }
  absorb(lowering, &kept->reach, &other->reach);
  other->parent = older;
  return older;
}

static SortId settle(Lowering *lowering, Term term);

static void compare_with(Lowering *lowering, SortId group, Term term) {
  if (group != NO_GROUP && settle(lowering, term) == NO_GROUP)
    note_term(lowering, &root_info(lowering, group)->reach.compared, term);
}

static const TermNode *plain_node(const Lowering *lowering, Term *term) {
  uint64_t plain;
  if (table_get(&lowering->theories.remainders, *term, &plain))
    *term = (Term)plain;
  return term_node(lowering->terms, *term);
}

static void note_stride(const Lowering *lowering, Reach *reach, const TermNode *node) {
  int64_t step;
  if (node->kind == TERM_ADD && lowering_is_number(lowering, node->args[1], &step) &&
      step >= -LONGEST_STRIDE && step <= LONGEST_STRIDE && llabs(step) > reach->stride)
    reach->stride = llabs(step);
}

// The group must be able to hold the term.
static void hold(Lowering *lowering, SortId group, Term term) {
  const TermNode *node = plain_node(lowering, &term);
  bool is_constant = settle(lowering, node->kind == TERM_MOD ? node->args[1] : term) == NO_GROUP;
  Reach *reach = &root_info(lowering, group)->reach;
  int64_t step = 1;
  if (!is_constant)
    note_stride(lowering, reach, node);
  if (is_constant) {
    note_term(lowering, &reach->held, term);
  } else if (node->kind == TERM_ITE && !lowering_stops(lowering)) {
    hold(lowering, group, node->args[1]);
    hold(lowering, group, node->args[2]);
  } else if (node->kind == TERM_ADD && lowering_is_number(lowering, node->args[1], &step) &&
             step < 0) {
    reach->shrinks = true;
  } else {
    reach->grows |= node->kind == TERM_ADD || node->kind == TERM_MUL;
    reach->shrinks |= node->kind == TERM_SUB || node->kind == TERM_DIV || node->kind == TERM_MOD;
    if (node->kind == TERM_SUB && settle(lowering, node->args[0]) == NO_GROUP)
      hold(lowering, group, node->args[0]);
  }
}

static SortId settle_sort(Lowering *lowering, SortId sort) {
  IntegerUse *info = integers_use(lowering, sort);
  if (!sorts_mix(lowering->terms, sort, SORT_INT))
    return NO_GROUP;
  Term bounds[] = {info->low, info->high};
  for (size_t i = 0; !info->is_settled && i < COUNT_OF(bounds); i++)
    if (bounds[i] && settle(lowering, bounds[i]) == NO_GROUP)
      hold(lowering, sort, bounds[i]);
  info->is_settled = true;
  return sort;
}

static SortId settle_application(Lowering *lowering, const TermNode *node) {
  const Symbol *symbol = symbol_get(lowering->terms, node->symbol);
  for (uint32_t i = 0; i < node->count; i++) {
    SortId own = settle_sort(lowering, symbol->argument_sorts[i]);
    join(lowering, own, settle(lowering, node->args[i]));
    compare_with(lowering, own, node->args[i]);
    if (own != NO_GROUP)
      root_info(lowering, own)->reach.is_key = true;
  }
  return settle_sort(lowering, symbol->result);
}

// A variable or an input takes whatever value it is said to equal.
static bool is_drawn(const Lowering *lowering, Term term) {
  const TermNode *node = term_node(lowering->terms, term);
  return node->kind == TERM_VAR ||
         (node->kind == TERM_APPLY &&
          symbol_get(lowering->terms, node->symbol)->role == SYMBOL_INPUT);
}

// What x is compared with, where `own` is x + k.
static Term opposite(Lowering *lowering, Term own, Term other) {
  const TermNode *node = term_node(lowering->terms, own);
  int64_t number;
  if (node->kind != TERM_ADD || !lowering_is_number(lowering, node->args[1], &number))
    return other;
  return term_arithmetic(lowering->terms, TERM_SUB, other, node->args[1]);
}

static SortId settle_node(Lowering *lowering, Term term) {
  const TermNode *node = plain_node(lowering, &term);
  if (node->kind == TERM_APPLY)
    return settle_application(lowering, node);
  if (node->kind == TERM_VAR)
    return settle_sort(lowering, node->sort);
  SortId group = NO_GROUP;
  for (uint32_t i = 0; i < node->count; i++)
    group = join(lowering, group, settle(lowering, node->args[i]));
  for (size_t side = 0;
       group != NO_GROUP && (node->kind == TERM_EQ || node->kind == TERM_LE) && side < 2; side++) {
    if (node->kind == TERM_EQ && is_drawn(lowering, node->args[1 - side]))
      hold(lowering, group, node->args[side]);
    else
      compare_with(lowering, group, opposite(lowering, node->args[1 - side], node->args[side]));
  }
  return node->sort == SORT_BOOL ? NO_GROUP : group;
}

static SortId settle(Lowering *lowering, Term term) {
  uint64_t group;
  if (!table_get(&lowering->integers->settled, term, &group)) {
    group = settle_node(lowering, term);
    table_set(&lowering->integers->settled, term, group);
  }
  return (SortId)group;
}

void integers_note(Lowering *lowering, Term term) {
  settle(lowering, term);
}

void integers_note_update(Lowering *lowering, SortId sort, Term term) {
  SortId own = settle_sort(lowering, sort);
  join(lowering, own, settle(lowering, term));
  if (own != NO_GROUP)
    hold(lowering, own, term);
}

void integers_link(Lowering *lowering, const Sym *set, const Sym *value) {
  const Diagnostic *approximation = lowering->status.approximation;
  size_t loosenings = lowering->status.loosenings;
  MembersList list = symset_members(lowering, set, DRAW_SAMPLE);
  for (size_t i = 0; i < list.count; i++) {
    const Members *members = &list.items[i];
    if (members->value->kind == SYM_SUBSET || members->value->kind == SYM_ELEMENT)
      continue;
    lowering_publish(lowering, members->guard.possibly);
    lowering_publish(lowering, truth_equal(lowering, members->value, value).possibly);
  }
  lowering->status.approximation = approximation;
  lowering->status.loosenings = loosenings;
}
