#include "search/mbqi/triggers.h"

enum {
  MOST_GUARDS = 16,
  MOST_USES = 32,
  MOST_VISITS = 2000, // in looking for guards, which unshares the formula
};

typedef struct {
  Arena *arena;
  ModelTerm *var;
  Triggers *triggers;
  Table seen;
  size_t visits;
} Finder;

static bool is_pattern(const ModelTerm *node, const ModelTerm *var) {
  if (node->form->kind != TERM_ADD && node->form->kind != TERM_SUB)
    return node == var;
  bool is_right = model_term_mentions(node->args[1], var);
  return !model_term_mentions(node->args[!is_right], var) && is_pattern(node->args[is_right], var);
}

static bool is_comparison(const ModelTerm *node) {
  return node->form->kind == TERM_LE ||
         (node->form->kind == TERM_EQ && node->args[0]->form->sort != SORT_BOOL);
}

// Guards

static bool find_guards(Finder *finder, ModelTerm *formula, bool value, UseList *guards);

static bool guard_by_atom(Finder *finder, ModelTerm *atom, UseList *guards) {
  bool is_equation = atom->form->kind == TERM_EQ;
  for (size_t i = 0; i < atom->form->count && guards->count < MOST_GUARDS; i++) {
    if (!is_pattern(atom->args[i], finder->var) ||
        (is_equation && atom->args[1 - i]->open_vars.count))
      continue;
    vec_push(finder->arena, guards, (Use){atom, atom->args[i], i});
    return true;
  }
  return false;
}

// For two formulas that both have their values.
static bool guard_by_either(Finder *finder, ModelTerm *first, bool first_value, ModelTerm *second,
                            bool second_value, UseList *guards) {
  return find_guards(finder, first, first_value, guards) ||
         find_guards(finder, second, second_value, guards);
}

static bool guard_by_parts(Finder *finder, ModelTerm *junction, bool value, UseList *guards) {
  bool takes_all = (junction->form->kind == TERM_AND) == value;
  for (size_t i = 0; i < junction->form->count; i++)
    if (find_guards(finder, junction->args[i], value, guards) == takes_all)
      return takes_all;
  return !takes_all;
}

static bool guard_by_form(Finder *finder, ModelTerm *formula, bool value, UseList *guards) {
  ModelTerm **args = formula->args;
  switch (formula->form->kind) {
  case TERM_APPLY: return value && guard_by_atom(finder, formula, guards);
  case TERM_NOT: return find_guards(finder, args[0], !value, guards);
  case TERM_AND:
  case TERM_OR: return guard_by_parts(finder, formula, value, guards);
  case TERM_FORALL:
  case TERM_EXISTS: return find_guards(finder, args[1], value, guards);
  case TERM_ITE:
    return guard_by_either(finder, args[0], true, args[1], value, guards) &&
           guard_by_either(finder, args[0], false, args[2], value, guards);
  case TERM_EQ:
    if (is_comparison(formula))
      return value && guard_by_atom(finder, formula, guards);
    return guard_by_either(finder, args[0], true, args[1], value, guards) &&
           guard_by_either(finder, args[0], false, args[1], !value, guards);
  default: return false;
  }
}

// Appends atoms of which one is true wherever the formula has that value, or returns false.
static bool find_guards(Finder *finder, ModelTerm *formula, bool value, UseList *guards) {
  size_t before = guards->count;
  bool is_found = model_term_mentions(formula, finder->var) && ++finder->visits < MOST_VISITS &&
                  guard_by_form(finder, formula, value, guards);
  guards->count = is_found ? guards->count : before;
  return is_found;
}

// Uses

static bool is_repeated(const UseList *uses, Use use) {
  for (const Use *other = uses->items; other < uses->items + uses->count; other++)
    if (other->pattern == use.pattern && other->position == use.position &&
        use.atom->function != NO_FUNCTION && other->atom->function == use.atom->function)
      return true;
  return false;
}

static void add_use(Finder *finder, Use use) {
  Triggers *triggers = finder->triggers;
  if (use.pattern->form->kind == TERM_ITE && model_term_mentions(use.pattern, finder->var) &&
      ++finder->visits < MOST_VISITS) {
    add_use(finder, (Use){use.atom, use.pattern->args[1], use.position});
    add_use(finder, (Use){use.atom, use.pattern->args[2], use.position});
  }
  if (triggers->uses.count == MOST_USES || !is_pattern(use.pattern, finder->var) ||
      is_repeated(&triggers->uses, use))
    return;
  vec_push(finder->arena, &triggers->uses, use);
  if (use.atom->function != NO_FUNCTION && use.pattern == finder->var)
    triggers->signature += hash_combine(use.atom->function, use.position);
}

static void find_uses(Finder *finder, ModelTerm *node) {
  uint64_t unused;
  if (!model_term_mentions(node, finder->var) || table_get(&finder->seen, node->term, &unused))
    return;
  table_add(&finder->seen, node->term, 0);
  for (size_t i = 0; i < node->form->count; i++) {
    if (node->function != NO_FUNCTION ||
        (is_comparison(node) && !model_term_mentions(node->args[1 - i], finder->var)))
      add_use(finder, (Use){node, node->args[i], i});
    find_uses(finder, node->args[i]);
  }
}

const Triggers *triggers_of(Arena *arena, ModelTerm *quantifier) {
  if (quantifier->triggers)
    return quantifier->triggers;
  Finder finder = {arena, quantifier->args[0], .triggers = NEW(arena, Triggers)};
  find_guards(&finder, quantifier->args[1], quantifier->form->kind == TERM_EXISTS,
              &finder.triggers->guards);
  finder.visits = 0;
  find_uses(&finder, quantifier->args[1]);
  table_free(&finder.seen);
  return quantifier->triggers = finder.triggers;
}

bool triggers_are_twins(Arena *arena, ModelTerm *one, ModelTerm *other) {
  return one->args[0] == other->args[0] ||
         triggers_of(arena, one)->signature == triggers_of(arena, other)->signature;
}
