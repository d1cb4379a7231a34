// Families of subsets of a carrier, such as quorums: each is a sort with a membership relation.
#include "kernel/encode/theory/families.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/translate.h"
#include "kernel/types/typing.h"

static const Carrier *carrier_of(const Lowering *lowering, const Family *family) {
  return &lowering->scope->carriers.items[family->carrier];
}

static Term some_element(Lowering *lowering, const Family *family) {
  return term_fresh_var(lowering->terms, family_info(lowering, family)->elements);
}

static Term some_member(Lowering *lowering, const Family *family) {
  return term_fresh_var(lowering->terms, family_info(lowering, family)->sort);
}

static Term for_both(Lowering *lowering, Term left, Term right, Term body) {
  return term_forall(lowering->terms, left, term_forall(lowering->terms, right, body));
}

static const char *sort_name(Lowering *lowering, const Family *family) {
  if (family->constant)
    return family->constant->name;
  return arena_printf(lowering->arena, "%s%s",
                      family->is_of_integers ? "Int" : carrier_of(lowering, family)->name,
                      family->kind == FAMILY_SUBSETS ? "Subset" : "Quorum");
}

static SortId element_sort(Lowering *lowering, const Family *family) {
  if (!family->is_of_integers)
    return lowering->signature.carrier_sorts[family->carrier];
  return lowering->typing ? lowering->signature.class_sorts[lowering->typing->counted_class]
                          : signature_integer_sort(lowering, "Int");
}

FamilyInfo *family_info(Lowering *lowering, const Family *family) {
  for (size_t i = 0; i < lowering->theories.families.count; i++)
    if (family_equal(&lowering->theories.families.items[i]->family, family))
      return lowering->theories.families.items[i];
  FamilyInfo *info = NEW(lowering->arena, FamilyInfo);
  const char *name = sort_name(lowering, family);
  *info = (FamilyInfo){.family = *family,
                       .embedding = NO_SYMBOL,
                       .cardinality = NO_SYMBOL,
                       .threshold = NO_SYMBOL,
                       .quorum = NO_SYMBOL,
                       .choice = NO_SYMBOL};
  info->sort = signature_add_sort(lowering, (Sort){.kind = SORT_KIND_OPAQUE, .name = name});
  info->elements = element_sort(lowering, family);
  vec_push(lowering->arena, &lowering->theories.families, info);
  lowering->signature.sorts.items[info->sort]->family = &info->family;
  info->membership =
      signature_add_symbol(lowering, arena_printf(lowering->arena, "in_%s", name), SYMBOL_RIGID,
                           (SortId[]){info->elements, info->sort}, 2, SORT_BOOL,
                           (Interpretation){.kind = INTENDED_MEMBERSHIP, .family = &info->family});
  if (family->kind == FAMILY_THRESHOLD) {
    Term left = some_member(lowering, family), right = some_member(lowering, family);
    signature_add_axiom(
        lowering, info->membership,
        for_both(lowering, left, right, family_meet(lowering, family, left, right)));
  }
  return info;
}

const Family *family_of_subsets(Lowering *lowering, size_t carrier) {
  Family family = {.kind = FAMILY_SUBSETS, .carrier = carrier};
  family.set = expr_unary(lowering->arena, EXPR_POWERSET, carrier_of(lowering, &family)->set);
  return &family_info(lowering, &family)->family;
}

const Family *family_of_members(Lowering *lowering, const Type *members) {
  const Alternative *member = members->count == 1 ? members->alternatives : NULL;
  if (member && member->kind == TYPE_CARRIER)
    return family_of_subsets(lowering, member->index);
  if (!member || member->kind != TYPE_INTEGER)
    return NULL;
  const Typing *typing = lowering->typing; // a finite universe lists the sets of one class only
  if (typing && (typing->counted_class == NO_CLASS ||
                 (member->index != NO_CLASS && member->index != typing->counted_class)))
    return NULL;
  return &family_info(lowering, &(Family){.kind = FAMILY_SUBSETS, .is_of_integers = true})->family;
}

const Sym *family_element(Lowering *lowering, const Family *family, Term element) {
  return family->is_of_integers ? sym_integer(lowering, element)
                                : sym_element(lowering, family->carrier, element);
}

bool family_takes(const Family *family, const Sym *element) {
  if (family->is_of_integers)
    return element->kind == SYM_INTEGER;
  return element->kind == SYM_ELEMENT && element->index == family->carrier;
}

static const Expr *scaled_size(Arena *arena, int64_t factor, const Expr *set) {
  const Expr *size = expr_unary(arena, EXPR_CARDINALITY, set);
  return factor == 1 ? size : expr_binary(arena, EXPR_MULTIPLY, expr_integer(arena, factor), size);
}

// Any two members must meet, and the carrier must be one.
const Family *family_of_threshold(Lowering *lowering, Family threshold) {
  Arena *arena = lowering->arena;
  const Expr *carrier = carrier_of(lowering, &threshold)->set;
  const Binder *binder = binder_new(arena, "Q");
  const Expr *own = scaled_size(arena, threshold.weight, expr_bound(arena, binder));
  const Expr *needed = scaled_size(arena, threshold.share, carrier);
  if (threshold.offset > 0)
    own = expr_binary(arena, EXPR_ADD, own, expr_integer(arena, threshold.offset));
  if (threshold.offset < -1)
    needed = expr_binary(arena, EXPR_ADD, needed, expr_integer(arena, -1 - threshold.offset));
  threshold.set =
      expr_binding(arena, EXPR_FILTER, binder, expr_unary(arena, EXPR_POWERSET, carrier),
                   expr_binary(arena, threshold.offset < 0 ? EXPR_GT : EXPR_GE, own, needed));
  return &family_info(lowering, &threshold)->family;
}

Term family_has(Lowering *lowering, const Family *family, Term subset, Term element) {
  return term_apply(lowering->terms, family_info(lowering, family)->membership,
                    (Term[]){element, subset});
}

Term family_within(Lowering *lowering, const Family *family, Term inner, Term outer) {
  Term element = some_element(lowering, family);
  Term in_inner = family_has(lowering, family, inner, element);
  return term_forall(
      lowering->terms, element,
      term_implies(lowering->terms, in_inner, family_has(lowering, family, outer, element)));
}

Term family_meet(Lowering *lowering, const Family *family, Term left, Term right) {
  Term element = some_element(lowering, family);
  Term in_left = family_has(lowering, family, left, element);
  return term_exists(
      lowering->terms, element,
      term_and(lowering->terms, in_left, family_has(lowering, family, right, element)));
}

// That `subset` has just the elements `var` that satisfy `holds`.
static Term is_subset_of(Lowering *lowering, const Family *family, Term subset, Term var,
                         Term holds) {
  return term_forall(lowering->terms, var,
                     term_eq(lowering->terms, family_has(lowering, family, subset, var), holds));
}

void family_add_extensionality(Lowering *lowering, const Family *family) {
  TermStore *terms = lowering->terms;
  FamilyInfo *info = family_info(lowering, family);
  if (info->is_extensional)
    return;
  info->is_extensional = true;
  Term one = some_member(lowering, family), other = some_member(lowering, family);
  Term element = some_element(lowering, family);
  Term alike =
      is_subset_of(lowering, family, one, element, family_has(lowering, family, other, element));
  signature_add_axiom(
      lowering, info->membership,
      for_both(lowering, one, other, term_implies(terms, alike, term_eq(terms, one, other))));
}

Term family_same(Lowering *lowering, const Family *family, Term left, Term right) {
  if (left != right)
    family_add_extensionality(lowering, family);
  return term_eq(lowering->terms, left, right);
}

// A member of a family, among all subsets.
static Term family_embed(Lowering *lowering, const Family *family, Term subset) {
  if (family->kind == FAMILY_SUBSETS)
    return subset;
  TermStore *terms = lowering->terms;
  FamilyInfo *info = family_info(lowering, family);
  if (info->embedding == NO_SYMBOL) {
    const Family *all = family_of_subsets(lowering, family->carrier);
    info->embedding = signature_add_symbol(
        lowering, "as_subset", SYMBOL_RIGID, &info->sort, 1, family_info(lowering, all)->sort,
        (Interpretation){.kind = INTENDED_EMBEDDING, .family = &info->family});
    Term member = some_member(lowering, family), element = some_element(lowering, family);
    Term alike = is_subset_of(lowering, all, term_apply(terms, info->embedding, &member), element,
                              family_has(lowering, family, member, element));
    signature_add_axiom(lowering, info->embedding, term_forall(terms, member, alike));
  }
  return term_apply(terms, info->embedding, &subset);
}

Term family_covered(Lowering *lowering, const Family *family, Term var, Term holds) {
  TermStore *terms = lowering->terms;
  Term member = some_member(lowering, family), element = some_element(lowering, family);
  Term inside = term_implies(terms, family_has(lowering, family, member, element),
                             term_substitute(terms, holds, &var, &element, 1));
  return term_exists(terms, member, term_forall(terms, element, inside));
}

static bool is_member_of(const Sym *set, const Family *family) {
  return set->kind == SYM_SUBSET && family_equal(set->family, family);
}

Truth family_contains(Lowering *lowering, const Family *family, const Sym *set) {
  if (is_member_of(set, family))
    return TRUTH_TRUE;
  TermStore *terms = lowering->terms;
  Sym elements = {.kind = family->is_of_integers ? SYM_INTERVAL : SYM_CARRIER,
                  .index = family->carrier};
  Truth within = symset_within(lowering, set, &elements);
  if (family->kind == FAMILY_SUBSETS || within.possibly == TERM_FALSE)
    return within;
  Term element = some_element(lowering, family), member = some_member(lowering, family);
  Truth has = symset_has(lowering, set, family_element(lowering, family, element));
  if (family->kind == FAMILY_CONSTANT)
    has = truth_iff(lowering, truth_exactly(family_has(lowering, family, member, element)), has);
  Term halves[] = {has.surely, has.possibly};
  for (size_t i = 0; i < (truth_is_exact(has) ? 1 : 2); i++)
    halves[i] = family->kind == FAMILY_THRESHOLD
                    ? family_covered(lowering, family, element, halves[i])
                    : term_exists(terms, member, term_forall(terms, element, halves[i]));
  return truth_and(lowering, within, (Truth){halves[0], halves[!truth_is_exact(has)]});
}

const Sym *family_member_where(Lowering *lowering, const Family *family, Term var, Term holds,
                               bool is_exact) {
  // A half of an inexact truth may hold of all integers, off the path.
  Term is_finite = family->is_of_integers && !is_exact ? path_all(lowering) : TERM_TRUE;
  TermList vars = {0};
  Term member =
      signature_draw(lowering, NULL, family_info(lowering, family)->sort, DRAW_BOUND, &vars);
  Alternative type = {.kind = TYPE_FAMILY, .family = family};
  Witness witness = witness_new(
      lowering, (Witness){.vars = &vars,
                          .definition = is_subset_of(lowering, family, member, var, holds),
                          .exists = family->kind == FAMILY_SUBSETS ? is_finite : NO_TERM,
                          .type = type_single(lowering->arena, type)});
  return witness_wrap(lowering, &witness, sym_subset(lowering, family, witness.terms[0]));
}

static const Sym *member_if(Lowering *lowering, const Family *family, Truth is_member, Term element,
                            Truth has, const Sym *miss) {
  TermStore *terms = lowering->terms;
  is_member.surely = term_and(terms, is_member.surely,
                              term_forall(terms, element, truth_is_settled(lowering, has)));
  const Sym *member =
      family_member_where(lowering, family, element, has.surely, truth_is_exact(has));
  return sym_when(lowering, sym_boolean(lowering, is_member, lowering->status.loosenings), member,
                  miss);
}

const Sym *family_member(Lowering *lowering, const Family *family, const Sym *set,
                         const Sym *miss) {
  if (is_member_of(set, family))
    return set;
  bool takes_all = family->kind == FAMILY_SUBSETS;
  if (takes_all && set->kind == SYM_SUBSET && !family->is_of_integers &&
      !set->family->is_of_integers && set->family->carrier == family->carrier)
    return sym_subset(lowering, family, family_embed(lowering, set->family, set->term));
  Truth is_member = family_contains(lowering, family, set);
  if (is_member.possibly == TERM_FALSE)
    return miss;
  Term element = some_element(lowering, family);
  Truth has = symset_has(lowering, set, family_element(lowering, family, element));
  return member_if(lowering, family, is_member, element, has, miss);
}

const Sym *family_member_having(Lowering *lowering, const Family *family, const Sym *set,
                                Term element, Truth has) {
  return member_if(lowering, family, family_contains(lowering, family, set), element, has,
                   sym_undefined());
}

const Sym *family_of_filter(Lowering *lowering, const Sym *filter) {
  const Sym *base = filter->parts[0];
  if (base->kind != SYM_FAMILY || base->family->kind != FAMILY_SUBSETS)
    return filter;
  Term probe = some_member(lowering, base->family);
  lowering->theories.last_threshold.result = NO_TERM;
  const Sym *test = translate_body(lowering, filter->binding, filter->env,
                                   sym_subset(lowering, base->family, probe));
  if (test->kind != SYM_BOOLEAN || !truth_is_exact(test->truth) ||
      test->truth.surely != lowering->theories.last_threshold.result ||
      lowering->theories.last_threshold.subset != probe)
    return filter;
  return sym_new(lowering,
                 (Sym){.kind = SYM_FAMILY, .family = lowering->theories.last_threshold.family});
}
