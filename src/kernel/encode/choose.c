// CHOOSE: some member that satisfies the predicate, and nothing more is known of which.
#include "kernel/encode/choose.h"
#include "kernel/encode/layout.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/translate.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"
#include "kernel/types/typing.h"

enum {
  MOST_LISTED = 32, // members that are tried one by one
  PICK_ANY = 2
};

static bool ranges_over_same_set(const Expr *choose) {
  const Expr *all = choose->args[1];
  return all->kind == EXPR_FORALL && all->args[0] && expr_equal(all->args[0], choose->args[0]) &&
         !translate_is_volatile(choose);
}

// 1 for `CHOOSE x \in S : \A y \in S : y <= x`, -1 for the least member, and otherwise 0.
static int extreme_sought(const Expr *choose) {
  const Expr *all = choose->args[1];
  if (!ranges_over_same_set(choose))
    return 0;
  const Expr *test = all->args[1];
  if (test->kind != EXPR_LE && test->kind != EXPR_GE)
    return 0;
  int direction = test->kind == EXPR_GE ? 1 : -1;
  if (expr_is_name(test->args[0], choose->binder) && expr_is_name(test->args[1], all->binder))
    return direction;
  return expr_is_name(test->args[1], choose->binder) && expr_is_name(test->args[0], all->binder)
             ? -direction
             : 0;
}

static Term is_beyond(Lowering *lowering, int direction, Term best, Term other) {
  return direction > 0 ? term_le(lowering->terms, other, best)
                       : term_le(lowering->terms, best, other);
}

static const Sym *more_extreme(Lowering *lowering, const Sym *left, const Sym *right,
                               const void *direction) {
  if (left->kind != SYM_INTEGER || right->kind != SYM_INTEGER)
    return sym_undefined();
  return sym_if(lowering, is_beyond(lowering, *(const int *)direction, left->term, right->term),
                left, right);
}

static const Sym *extreme_of_list(Lowering *lowering, const Sym *list, int direction) {
  const Sym *best = list->parts[0];
  for (size_t i = 0; i < list->count; i++)
    best = sym_map_pair(lowering, best, list->parts[i], more_extreme, &direction);
  return best;
}

// A finite set of integers with a member has an extreme one, and any set of naturals a least one,
// which no solver could tell.
static const Sym *extreme_of_set(Lowering *lowering, const Sym *set, const Type *type,
                                 int direction) {
  TermStore *terms = lowering->terms;
  const Type *sorted = key_with_own_sorts(lowering, type);
  TermList vars = key_fresh_vars(lowering, sorted->alternatives);
  Term best = vars.items[0], other = term_fresh_var(terms, lowering_sort_of(lowering, best));
  Truth has = symset_has(lowering, set, sym_integer(lowering, best));
  integers_link(lowering, set, sym_integer(lowering, best));
  Term has_other = term_substitute(terms, has.surely, &best, &other, 1);
  Term beats_all = term_forall(
      terms, other, term_implies(terms, has_other, is_beyond(lowering, direction, best, other)));
  Term exists = term_exists(terms, best, has.surely);
  if (!symset_is_finite(lowering, set)) {
    Term is_natural = term_le(terms, lowering_number(lowering, 0), best);
    exists = term_and(terms, exists,
                      term_forall(terms, best, term_implies(terms, has.surely, is_natural)));
  }
  Witness witness =
      witness_new(lowering, (Witness){.vars = &vars,
                                      .definition = term_and(terms, has.surely, beats_all),
                                      .exists = truth_is_exact(has)
                                                    ? exists
                                                    : term_and(terms, exists, path_all(lowering)),
                                      .type = type});
  Term is_known = term_and(terms, key_covers(lowering, sorted, set),
                           term_forall(terms, best, truth_is_settled(lowering, has)));
  return sym_if(lowering, term_and(terms, is_known, exists),
                witness_wrap(lowering, &witness, sym_integer(lowering, witness.terms[0])),
                sym_undefined());
}

static Truth is_candidate(Lowering *lowering, const Closure *choosing, const Sym *set,
                          const Sym *value) {
  Truth has = symset_has(lowering, set, value);
  const Fact *before = path_add(lowering, has.possibly);
  Truth holds = truth_of(lowering, translate_body(lowering, choosing->expr, choosing->env, value));
  lowering->path.facts = before;
  return truth_and(lowering, has, holds);
}

// That `var` is in the set and meets those conjuncts of the predicate that quantify nothing.
static Term meets_plain_conjuncts(Lowering *lowering, const Closure *choosing, const Sym *set,
                                  Term var) {
  const Sym *value = sym_integer(lowering, var);
  const Expr *body = choosing->expr->args[1];
  Env env = env_bind(lowering, choosing->env, choosing->expr->binder, value);
  Term meets = symset_has(lowering, set, value).surely;
  const Fact *before = path_add(lowering, meets);
  for (size_t i = 0; body->kind == EXPR_AND && i < body->count; i++)
    if (body->args[i]->kind != EXPR_FORALL && body->args[i]->kind != EXPR_NOT)
      meets =
          term_and(lowering->terms, meets, translate_truth(lowering, body->args[i], env).surely);
  lowering->path.facts = before;
  return meets;
}

// A predicate such as "the last index with P" has a witness if the greatest or the least integer
// with P is one. The solver cannot tell that those exist, so this says it in other words.
static Term extreme_is_candidate(Lowering *lowering, const Closure *choosing, const Sym *set,
                                 Term var, Term fit) {
  TermStore *terms = lowering->terms;
  Term meets = meets_plain_conjuncts(lowering, choosing, set, var), either = TERM_FALSE;
  Term other = term_fresh_var(terms, lowering_sort_of(lowering, var));
  Term other_meets = term_substitute(terms, meets, &var, &other, 1);
  for (int direction = -1; direction <= 1; direction += 2) {
    Term beats_all = term_forall(
        terms, other, term_implies(terms, other_meets, is_beyond(lowering, direction, var, other)));
    either = term_or(
        terms, either,
        term_forall(terms, var, term_implies(terms, term_and(terms, meets, beats_all), fit)));
  }
  return term_and(terms, term_exists(terms, var, meets), either);
}

static bool may_seek_extreme(Lowering *lowering, const Expr *choose, const Sym *set,
                             const Type *type) {
  const Expr *body = choose->args[1];
  return type->count == 1 && type->alternatives->kind == TYPE_INTEGER &&
         symset_is_finite(lowering, set) &&
         (expr_find_kind(body, EXPR_FORALL) || expr_find_kind(body, EXPR_EXISTS));
}

// Whether it is `CHOOSE x \in S : \A y \in S : e(y) <= e(x)`, or the like with another direction.
static bool seeks_best(Arena *arena, const Expr *choose) {
  const Expr *all = choose->args[1];
  if (!ranges_over_same_set(choose))
    return false;
  const Expr *test = all->args[1], *other = expr_bound(arena, all->binder);
  for (size_t side = 0; side < 2 && (test->kind == EXPR_LE || test->kind == EXPR_GE); side++)
    if (!expr_mentions_binder(test->args[side], all->binder) &&
        expr_equal(expr_substitute(arena, test->args[side], &choose->binder, &other, 1),
                   test->args[1 - side]))
      return true;
  return false;
}

static Truth is_anything(Lowering *lowering, const Sym *member, const void *context) {
  (void)lowering, (void)member, (void)context;
  return TRUTH_TRUE;
}

// A finite set with a member has a best one, if every comparison is `settled`.
static Term has_best(Lowering *lowering, const Sym *set, Term settled) {
  Term parts[] = {symset_quantify(lowering, TERM_EXISTS, set, is_anything, NULL).surely, settled,
                  path_all(lowering)};
  return term_and_all(lowering->terms, parts, COUNT_OF(parts));
}

// The witness is a tag that picks the shape, and the scalars of every shape.
static const Sym *choose_by_shape(Lowering *lowering, const Closure *choosing, const Sym *set,
                                  const Type *type) {
  TermStore *terms = lowering->terms;
  const Type *sorted = key_with_sorts(lowering, type, "Int");
  SortId tags = signature_choice_sort(lowering, type->count);
  TermList vars = {0};
  Term tag = signature_draw(lowering, NULL, tags, DRAW_BOUND, &vars), exists = TERM_FALSE;
  Term known = NO_TERM, settled = key_covers(lowering, sorted, set);
  size_t *starts = NEW_ARRAY(lowering->arena, size_t, type->count);
  Truth definition = TRUTH_FALSE;
  for (size_t i = 0; i < type->count; i++) {
    TermList own = key_fresh_vars(lowering, &sorted->alternatives[i]);
    starts[i] = vars.count;
    vec_append(lowering->arena, &vars, &own);
    Truth fit = is_candidate(lowering, choosing, set,
                             key_value(lowering, &sorted->alternatives[i], own.items));
    exists = term_or(terms, exists, terms_quantify(lowering, TERM_EXISTS, &own, fit.surely));
    settled =
        term_and(terms, settled,
                 terms_quantify(lowering, TERM_FORALL, &own, truth_is_settled(lowering, fit)));
    if (may_seek_extreme(lowering, choosing->expr, set, type))
      known = exists = term_or(
          terms, exists, extreme_is_candidate(lowering, choosing, set, own.items[0], fit.surely));
    Truth is_tag = truth_exactly(term_eq(terms, tag, term_literal(terms, tags, (int64_t)i)));
    definition = truth_or(lowering, definition, truth_and(lowering, is_tag, fit));
  }
  if (seeks_best(lowering->arena, choosing->expr) && symset_is_finite(lowering, set))
    known = exists = term_or(terms, exists, has_best(lowering, set, settled));
  Witness witness =
      witness_new(lowering, (Witness){.vars = &vars,
                                      .definition = definition.possibly,
                                      .exists = known && !truth_is_exact(definition)
                                                    ? term_and(terms, known, path_all(lowering))
                                                    : known,
                                      .type = truth_is_exact(definition) ? type : NULL});
  if (!truth_is_exact(definition) && witness_is_one_value(lowering, choosing->env))
    witness.terms = witness_inputs(lowering, &witness, &(TermList){0});
  const Sym **arms = NEW_ARRAY(lowering->arena, const Sym *, type->count);
  for (size_t i = 0; i < type->count; i++)
    arms[i] = key_value(lowering, &sorted->alternatives[i], witness.terms + starts[i]);
  const Sym *chosen =
      witness_wrap(lowering, &witness, sym_tagged(lowering, witness.terms[0], arms, type->count));
  return sym_if(lowering, term_and(terms, key_covers(lowering, sorted, set), exists), chosen,
                sym_undefined());
}

// The one member of a list that fits, if it is plain that no two do; else NULL.
static const Sym *choose_unique(Lowering *lowering, const Closure *choosing, const Sym *list) {
  Term fits[MOST_LISTED];
  const Sym *chosen = sym_undefined();
  for (size_t i = 0; i < list->count; i++) {
    Truth fit =
        truth_of(lowering, translate_body(lowering, choosing->expr, choosing->env, list->parts[i]));
    bool is_unique = truth_is_exact(fit) && list->parts[i]->kind > SYM_WITNESS;
    const Fact *before = path_add(lowering, fits[i] = fit.surely);
    for (size_t j = 0; is_unique && fits[i] != TERM_FALSE && j < i; j++)
      is_unique = path_simplify(lowering, fits[j]) == TERM_FALSE;
    lowering->path.facts = before;
    if (!is_unique)
      return NULL;
    chosen = sym_if(lowering, fits[i], list->parts[i], chosen);
  }
  return chosen;
}

// A recursion over a set is analysed for any member that it may pick, if it picks in one way only.
static const Sym *choose_from_rest(const Expr *choose, const Sym *rest) {
  const Sym *one = rest->parts[0]->parts[0];
  int pick = expr_is_boolean(choose->args[1], true) ? PICK_ANY
             : one->kind == SYM_INTEGER             ? extreme_sought(choose)
                                                    : 0;
  if (!pick || (*rest->pick && *rest->pick != pick))
    return NULL;
  *rest->pick = pick;
  return one;
}

// A CHOOSE that a formula makes too must be the same in any two states with the same candidates, so
// it becomes a function of their set. The others need not burden the solver with that.
static bool is_shared(const Lowering *lowering, const Expr *choose) {
  const ExprList *shared =
      &(lowering->typing ? lowering->typing->inferring : lowering)->skolems.shared_choices;
  for (size_t i = 0; choose->span.source && i < shared->count; i++)
    if (shared->items[i]->span.source == choose->span.source &&
        shared->items[i]->span.offset == choose->span.offset)
      return true;
  return false;
}

static bool reads_state(const Lowering *lowering, Term term) {
  size_t count = symbol_count(lowering->terms);
  bool *used = heap_zeroed(count + 1), reads = false;
  term_mark_symbols(lowering->terms, term, used);
  for (SymbolId symbol = 0; symbol < count; symbol++)
    reads |= used[symbol] && symbol_get(lowering->terms, symbol)->role != SYMBOL_RIGID;
  free(used);
  return reads;
}

// The function from a set of that family to the member that CHOOSE gives.
static SymbolId choice_function(Lowering *lowering, const Family *all) {
  TermStore *terms = lowering->terms;
  FamilyInfo *info = family_info(lowering, all);
  if (info->choice != NO_SYMBOL)
    return info->choice;
  info->choice = signature_add_symbol(lowering, "choice", SYMBOL_RIGID, &info->sort, 1,
                                      info->elements, (Interpretation){.kind = INTENDED_FREE});
  Term one = term_fresh_var(terms, info->sort), other = term_fresh_var(terms, info->sort);
  Term chosen = term_apply(terms, info->choice, &one);
  Term is_member = term_implies(terms, family_meet(lowering, all, one, one),
                                family_has(lowering, all, one, chosen));
  Term are_alike = term_and(terms, family_within(lowering, all, one, other),
                            family_within(lowering, all, other, one));
  Term is_same = term_implies(terms, are_alike,
                              term_eq(terms, chosen, term_apply(terms, info->choice, &other)));
  signature_add_axiom(lowering, info->choice, term_forall(terms, one, is_member));
  signature_add_axiom(lowering, info->choice,
                      term_forall(terms, one, term_forall(terms, other, is_same)));
  return info->choice;
}

static const Sym *chosen_member(Lowering *lowering, const Sym *candidates, const void *context) {
  (void)context;
  return family_element(lowering, candidates->family,
                        term_apply(lowering->terms, choice_function(lowering, candidates->family),
                                   &candidates->term));
}

// NULL unless the candidates are exactly known model values or integers. While the formulas are
// first lowered, it notes those that depend on the state.
static const Sym *choose_by_candidates(Lowering *lowering, const Closure *choosing, const Sym *set,
                                       const Type *type) {
  TermStore *terms = lowering->terms;
  const Family *all = family_of_members(lowering, type);
  if (!all || !symset_is_finite(lowering, set) || seeks_best(lowering->arena, choosing->expr) ||
      may_seek_extreme(lowering, choosing->expr, set, type))
    return NULL;
  Term member = term_fresh_var(terms, family_info(lowering, all)->elements);
  size_t since = lowering->status.loosenings;
  Truth fit = is_candidate(lowering, choosing, set, family_element(lowering, all, member));
  bool is_new = !is_shared(lowering, choosing->expr);
  if (lowering->status.loosenings != since || (is_new && !reads_state(lowering, fit.surely)))
    return NULL;
  if (is_new)
    vec_push(lowering->arena, &lowering->skolems.shared_choices, choosing->expr);
  Term is_defined[] = {key_covers(lowering, key_with_sorts(lowering, type, "Int"), set),
                       term_forall(terms, member, truth_is_settled(lowering, fit)),
                       term_exists(terms, member, fit.surely)};
  const Sym *candidates =
      family_member_where(lowering, all, member, fit.surely, truth_is_exact(fit));
  return sym_if(lowering, term_and_all(terms, is_defined, COUNT_OF(is_defined)),
                sym_map(lowering, candidates, chosen_member, NULL), sym_undefined());
}

static const Sym *choose_directly(Lowering *lowering, const Closure *choosing, const Sym *set) {
  if (set->pick)
    return choose_from_rest(choosing->expr, set);
  if (set->kind != SYM_LISTED || !set->count)
    return NULL;
  int direction = extreme_sought(choosing->expr);
  if (direction)
    return extreme_of_list(lowering, set, direction);
  return set->count <= MOST_LISTED ? choose_unique(lowering, choosing, set) : NULL;
}

static const Sym *random_member(Lowering *lowering, const Sym *set, const void *context) {
  (void)context;
  TermStore *terms = lowering->terms;
  MembersList list = symset_members(lowering, set, DRAW_BOUND);
  if (!list.count)
    return sym_undefined();
  TermList vars = {0};
  SortId tags = signature_choice_sort(lowering, list.count);
  Term tag = signature_draw(lowering, NULL, tags, DRAW_BOUND, &vars), definition = TERM_FALSE;
  const Sym **arms = NEW_ARRAY(lowering->arena, const Sym *, list.count);
  for (size_t i = 0; i < list.count; i++) {
    Term is_tag = term_eq(terms, tag, term_literal(terms, tags, (int64_t)i));
    vec_append(lowering->arena, &vars, &list.items[i].vars);
    definition = term_or(terms, definition, term_and(terms, is_tag, list.items[i].guard.possibly));
    arms[i] = list.items[i].value;
  }
  Witness witness = witness_new(lowering, (Witness){.vars = &vars, .definition = definition});
  return sym_if(lowering, symset_quantify(lowering, TERM_EXISTS, set, is_anything, NULL).surely,
                witness_wrap(lowering, &witness, sym_tagged(lowering, tag, arms, list.count)),
                sym_undefined());
}

static const Sym *choose_from(Lowering *lowering, const Sym *set, const void *context) {
  const Closure *choosing = context;
  const Sym *chosen = choose_directly(lowering, choosing, set);
  if (chosen)
    return chosen;
  if (choosing->expr->binder->is_chosen_last) // a fold's order is none that a CHOOSE could tell
    return random_member(lowering, set, NULL);
  const Type *type = symset_member_type(lowering, set, true);
  if (type->count == 0)
    return sym_undefined();
  if (type_is_any(type))
    return sym_unknown_for(lowering, type->alternatives->cause);
  int direction = extreme_sought(choosing->expr);
  if (direction && type->count == 1 && type->alternatives->kind == TYPE_INTEGER &&
      (symset_is_finite(lowering, set) || (direction < 0 && type->alternatives->least >= 0)))
    return extreme_of_set(lowering, set, type, direction);
  chosen = lowering->skolems.notes_choices || is_shared(lowering, choosing->expr)
               ? choose_by_candidates(lowering, choosing, set, type)
               : NULL;
  return chosen ? chosen : choose_by_shape(lowering, choosing, set, type);
}

const Sym *choose_value(Lowering *lowering, const Expr *choose, Env env) {
  if (!choose->args[0])
    return sym_unknown(lowering, "prove cannot handle a CHOOSE without a set; give this definition "
                                 "a model value in the .cfg");
  return sym_map_or_unknown(lowering, translate(lowering, choose->args[0], env), choose_from,
                            &(Closure){choose, env});
}

const Sym *choose_any(Lowering *lowering, const Sym *set) {
  return sym_map_or_unknown(lowering, set, random_member, NULL);
}

const Sym *choose_at_random(Lowering *lowering, const Expr *expr, Env env) {
  const Sym *set = translate(lowering, expr->args[expr->count - 1], env);
  lowering->names.random_choices++;
  if (expr->kind == EXPR_RANDOM_ELEMENT)
    return choose_any(lowering, set);
  lowering_note_vague(
      lowering, lowering_diagnostic(lowering, "prove takes this for any subset, of any size"));
  return sym_compound(lowering, SYM_BETWEEN, symset_listed(lowering, NULL, 0),
                      expr->kind == EXPR_RANDOM_SUBSET ? set : symset_powerset(lowering, set));
}
