// The members of a symbolic set, as values over fresh variables or inputs.
#include "kernel/encode/layout.h"
#include "kernel/encode/theory/cardinality.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/translate.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"

enum {
  MOST_LISTED_SUBSET = 8 // subsets of a longer list are not written out
};

static void add(Lowering *lowering, MembersList *list, Members members) {
  if (members.guard.possibly != TERM_FALSE)
    vec_push(lowering->arena, list, members);
}

// For a set of which nothing is known but that its members are `value`, undefined or unknown.
static void add_any(Lowering *lowering, MembersList *list, const Sym *value) {
  if (value->kind == SYM_UNKNOWN)
    lowering_approximate(lowering, value->cause);
  add(lowering, list, (Members){.guard = TRUTH_OPEN, .value = value});
}

// Unless the members so far are all there are, the set may have undefined ones too.
static void add_unless(Lowering *lowering, MembersList *list, Term are_all) {
  add(lowering, list,
      (Members){.guard = {TERM_FALSE, term_not(lowering->terms, are_all)},
                .value = sym_undefined()});
}

static Members nested(Lowering *lowering, const Members *outer, const Members *inner) {
  Members both = {.guard = truth_and(lowering, outer->guard, inner->guard), .value = inner->value};
  vec_append(lowering->arena, &both.vars, &outer->vars);
  vec_append(lowering->arena, &both.vars, &inner->vars);
  return both;
}

static void add_nested(Lowering *lowering, MembersList *list, const Members *outer, const Sym *set,
                       Draw draw) {
  if (outer->guard.possibly == TERM_FALSE)
    return;
  const Fact *before = path_add(lowering, outer->guard.possibly);
  MembersList inner = symset_members(lowering, set, draw);
  lowering->path.facts = before;
  for (size_t i = 0; i < inner.count; i++)
    add(lowering, list, nested(lowering, outer, &inner.items[i]));
}

static bool has_witness(const Sym *value) {
  return value->kind == SYM_WITNESS ||
         (value->kind == SYM_IF && (has_witness(value->parts[0]) || has_witness(value->parts[1])));
}

static const Sym *singleton(Lowering *lowering, const Sym *item, const void *context) {
  (void)context;
  return symset_listed(lowering, &item, 1);
}

static void add_listed(Lowering *lowering, MembersList *list, const Sym *set, Draw draw) {
  if (draw == DRAW_INPUT && set->count == 1 &&
      has_witness(set->parts[0])) { // one value for each use
    *list = symset_members(lowering, sym_map(lowering, set->parts[0], singleton, NULL), draw);
    return;
  }
  if (draw == DRAW_INPUT && set->count > 1) {
    SortId sort = signature_choice_sort(lowering, set->count);
    Term choice = signature_draw(lowering, "member", sort, draw, NULL);
    add(lowering, list,
        (Members){.guard = TRUTH_TRUE,
                  .value = sym_tagged(lowering, choice, set->parts, set->count)});
    return;
  }
  for (size_t i = 0; i < set->count; i++)
    add(lowering, list, (Members){.guard = TRUTH_TRUE, .value = set->parts[i]});
}

static void add_interval(Lowering *lowering, MembersList *list, const Sym *set, Draw draw) {
  SortId sort = signature_integer_sort(lowering, "Int");
  IntegerUse *info = integers_use(lowering, sort);
  info->low = set->low;
  info->high = set->high;
  info->reach.spans_interval = true;
  info->reach.has_no_top = !set->high;
  info->reach.has_no_bottom = !set->low;
  Members members = {0};
  members.value = sym_integer(lowering, signature_draw(lowering, "n", sort, draw, &members.vars));
  members.guard = symset_has(lowering, set, members.value);
  add(lowering, list, members);
}

static Members drawn_subset(Lowering *lowering, const Family *family, Draw draw) {
  Members members = {.guard = TRUTH_TRUE};
  SortId sort = family_info(lowering, family)->sort;
  members.value =
      sym_subset(lowering, family, signature_draw(lowering, "subset", sort, draw, &members.vars));
  return members;
}

static void add_elements(Lowering *lowering, MembersList *list, const Sym *set, Draw draw) {
  const Family *family = set->family;
  SortId sort = family ? family_info(lowering, family)->elements
                       : lowering->signature.carrier_sorts[set->index];
  Members members = {0};
  Term term =
      signature_draw(lowering, sort_get(lowering->terms, sort)->name, sort, draw, &members.vars);
  members.value =
      family ? family_element(lowering, family, term) : sym_element(lowering, set->index, term);
  members.guard = symset_has(lowering, set, members.value);
  add(lowering, list, members);
}

// A filter, a map, an intersection or a difference.
static void add_derived(Lowering *lowering, MembersList *list, const Sym *set, Draw draw) {
  bool is_swapped = set->kind == SYM_CAP && !symset_is_finite(lowering, set->parts[0]);
  MembersList base = symset_members(lowering, set->parts[is_swapped], draw);
  for (size_t i = 0; i < base.count; i++) {
    Members members = base.items[i];
    const Fact *before = path_add(lowering, members.guard.possibly);
    Truth kept = TRUTH_TRUE;
    if (set->kind == SYM_MAP)
      members.value = translate_body(lowering, set->binding, set->env, members.value);
    else if (set->kind == SYM_FILTER)
      kept = truth_of(lowering, translate_body(lowering, set->binding, set->env, members.value));
    else
      kept = symset_has(lowering, set->parts[!is_swapped], members.value);
    lowering->path.facts = before;
    if (set->kind == SYM_MINUS)
      kept = truth_not(lowering, kept);
    members.guard = set->kind == SYM_FILTER
                        ? count_filter_has(lowering, set, members.value, members.guard, kept)
                        : truth_and(lowering, members.guard, kept);
    add(lowering, list, members);
  }
}

static void add_records(Lowering *lowering, MembersList *list, const Sym *set, Draw draw,
                        const Members *so_far, const Sym **fields, size_t done) {
  if (done == set->count) {
    Members members = *so_far;
    members.value = symfun_record(lowering, set->names, fields, set->count);
    add(lowering, list, members);
    return;
  }
  MembersList choices = symset_members(lowering, set->parts[done], draw);
  for (size_t i = 0; i < choices.count && !lowering_stops(lowering); i++) {
    Members longer = nested(lowering, so_far, &choices.items[i]);
    fields[done] = longer.value;
    add_records(lowering, list, set, draw, &longer, fields, done + 1);
  }
}

Term symset_all_fit(Lowering *lowering, const Sym *set, const Type *type) {
  const Layout *layout = layout_bare(lowering, type);
  MembersList list = symset_members(lowering, set, DRAW_SAMPLE);
  Term all = TERM_TRUE;
  for (size_t i = 0; i < list.count; i++) {
    const Members *members = &list.items[i];
    const Fact *before = path_add(lowering, members->guard.possibly);
    Term fits = layout_write(lowering, layout, members->value).fits;
    lowering->path.facts = before;
    fits = term_implies(lowering->terms, members->guard.possibly, fits);
    all =
        term_and(lowering->terms, all, terms_quantify(lowering, TERM_FORALL, &members->vars, fits));
  }
  return all;
}

// The one alternative of a set's members, where they are sets, functions or sequences. `covered`
// gets what implies that they all have it.
static Alternative member_alternative(Lowering *lowering, const Sym *set, Term *covered) {
  Alternative member = {.kind = set->kind == SYM_POWERSET ? TYPE_SET : TYPE_FUNCTION};
  *covered = TERM_TRUE;
  if (set->kind == SYM_SEQUENCES) {
    member.kind = TYPE_SEQUENCE;
    member.key = type_integer(lowering, NO_CLASS, 0);
  } else {
    const Sym *keys = set->parts[0];
    member.key = symset_member_type(lowering, keys, true);
    member.domain = set->kind == SYM_FUNCTIONS ? keys->origin : NULL;
    member.may_be_infinite = !symset_is_finite(lowering, keys);
    bool is_interval = set->kind == SYM_FUNCTIONS &&
                       symfun_new(lowering, (Sym){.kind = SYM_RULE, .domain = keys})->length;
    member.domain_is_interval = is_interval && member.domain;
    if (is_interval && !member.domain)
      member = (Alternative){.kind = TYPE_SEQUENCE, .key = type_integer(lowering, NO_CLASS, 0)};
    else if (!type_is_any(member.key))
      *covered = key_covers(lowering, key_with_sorts(lowering, member.key, "Int"), keys);
  }
  if (set->kind != SYM_POWERSET) {
    const Sym *range = set->parts[set->count - 1];
    member.value = symset_member_type(lowering, range, false);
    *covered = term_and(lowering->terms, *covered, symset_all_fit(lowering, range, member.value));
  }
  return member;
}

static void link_drawn(Lowering *lowering, const Sym *set, const Part *part, const Sym *value) {
  for (size_t i = 0; i < part->alternative->key->count; i++) {
    const Sym *key = key_value(lowering, part->columns[i].shape, part->columns[i].vars.items);
    if (set->kind != SYM_SEQUENCES)
      integers_link(lowering, set->parts[0], key);
    if (set->kind != SYM_POWERSET)
      integers_link(lowering, set->parts[set->count - 1], symfun_at(lowering, value, key));
  }
}

// Sets, functions and sequences are drawn as inputs with arguments, or bound as boxes.
static void add_second_order(Lowering *lowering, MembersList *list, const Sym *set, Draw draw) {
  if (draw == DRAW_BOUND && set->kind == SYM_POWERSET && lowering->step->makes_inputs) {
    add_any(lowering, list,
            sym_unknown(lowering,
                        "prove can range over these subsets only where they decide a next value"));
    return;
  }
  Term covered;
  Alternative member = member_alternative(lowering, set, &covered);
  const Type *type = type_is_any(member.key) ? member.key : type_single(lowering->arena, member);
  if (draw == DRAW_BOUND && member.value && !type_is_any(type))
    type = type_spell_out(lowering, type);
  if (type_is_any(type)) {
    add_any(lowering, list, sym_unknown_for(lowering, type->alternatives->cause));
    return;
  }
  Members members = {.guard = TRUTH_TRUE};
  const Layout *layout;
  if (draw == DRAW_BOUND) {
    const Box *box = box_for(lowering, member);
    layout = box->layout;
    members.value =
        box_content(lowering, box, signature_draw(lowering, NULL, box->sort, draw, &members.vars));
  } else {
    layout = layout_new(lowering, "drawn", SYMBOL_INPUT, type);
    members.value = layout_read(lowering, layout, NULL);
    members.guard = truth_exactly(layout_shape(lowering, layout, false));
  }
  link_drawn(lowering, set, layout->root->parts, members.value);
  members.guard = truth_and(lowering, members.guard, symset_has(lowering, set, members.value));
  add(lowering, list, members);
  add_unless(lowering, list, covered);
}

static void add_listed_subsets(Lowering *lowering, MembersList *list, const Sym *base, Draw draw) {
  const Sym *empty = symset_listed(lowering, NULL, 0);
  Members members = {.guard = TRUTH_TRUE, .value = empty};
  for (size_t i = 0; i < base->count; i++) {
    Term is_in = signature_draw(lowering, "included", SORT_BOOL, draw, &members.vars);
    const Sym *item = sym_if(lowering, is_in, symset_listed(lowering, &base->parts[i], 1), empty);
    members.value = sym_compound(lowering, SYM_CUP, members.value, item);
  }
  add(lowering, list, members);
}

// A short interval between two numbers as a list; any other set as it is.
static const Sym *listed_if_short(Lowering *lowering, const Sym *set) {
  int64_t low, high;
  if (set->kind != SYM_INTERVAL || !set->low || !set->high ||
      !lowering_is_number(lowering, set->low, &low) ||
      !lowering_is_number(lowering, set->high, &high) ||
      (uint64_t)high - (uint64_t)low >= MOST_LISTED_SUBSET || high < low)
    return set;
  const Sym *items[MOST_LISTED_SUBSET];
  size_t count = (size_t)(high - low) + 1;
  for (size_t i = 0; i < count; i++)
    items[i] = sym_integer(lowering, lowering_number(lowering, low + (int64_t)i));
  return symset_listed(lowering, items, count);
}

static void add_subsets(Lowering *lowering, MembersList *list, const Sym *set, Draw draw) {
  const Sym *base = listed_if_short(lowering, set->parts[0]);
  const Type *type = symset_member_type(lowering, base, true);
  const Family *family = family_of_members(lowering, type);
  bool is_short = base->kind == SYM_LISTED && base->count <= MOST_LISTED_SUBSET;
  if (family && (!family->is_of_integers ||
                 (!is_short && draw == DRAW_BOUND && symset_is_finite(lowering, base)))) {
    Members members = drawn_subset(lowering, family, draw);
    members.guard = symset_within(lowering, members.value, base);
    add(lowering, list, members);
    if (family->is_of_integers)
      integers_link(lowering, base,
                    sym_integer(lowering, term_fresh_var(lowering->terms,
                                                         family_info(lowering, family)->elements)));
    add_unless(lowering, list, key_covers(lowering, key_with_sorts(lowering, type, "Int"), base));
  } else if (!type->count) {
    add(lowering, list, (Members){.guard = TRUTH_TRUE, .value = symset_listed(lowering, NULL, 0)});
    add_unless(lowering, list, key_covers(lowering, type, base));
  } else if (is_short) {
    add_listed_subsets(lowering, list, base, draw);
  } else {
    add_second_order(lowering, list, set, draw);
  }
}

static void add_cases(Lowering *lowering, MembersList *list, const Sym *set, Draw draw) {
  for (size_t i = 0; i < set->count; i++) {
    Members outer = {0};
    if (set->kind == SYM_WITNESS) {
      lowering->status.loosenings++;
      lowering_note_vague(lowering, set->cause);
      outer = (Members){.vars = *set->vars, .guard = {TERM_FALSE, set->term}};
    } else {
      outer.guard =
          set->kind == SYM_CUP ? TRUTH_TRUE : truth_exactly(sym_arm_condition(lowering, set, i));
    }
    if (set->kind != SYM_TAGGED || set->parts[i]->kind != SYM_IMPOSSIBLE)
      add_nested(lowering, list, &outer, set->parts[i], draw);
  }
}

static void add_between(Lowering *lowering, MembersList *list, const Sym *set, Draw draw) {
  *list = symset_members(lowering, set->parts[0], draw);
  MembersList others = symset_members(lowering, set->parts[1], draw);
  lowering->status.loosenings++;
  for (size_t i = 0; i < others.count; i++) {
    Members members = others.items[i];
    Sym *value = arena_copy(lowering->arena, members.value, sizeof *value);
    value->drawn_from = set;
    members.value = value;
    members.guard.surely = TERM_FALSE;
    add(lowering, list, members);
  }
}

static void add_union(Lowering *lowering, MembersList *list, const Sym *set, Draw draw) {
  MembersList outer = symset_members(lowering, set->parts[0], draw);
  for (size_t i = 0; i < outer.count; i++)
    add_nested(lowering, list, &outer.items[i], outer.items[i].value, draw);
}

MembersList symset_members(Lowering *lowering, const Sym *set, Draw draw) {
  MembersList list = {0};
  if (lowering_stops(lowering))
    return list;
  switch (set->kind) {
  case SYM_UNKNOWN: add_any(lowering, &list, set); break;
  case SYM_OPAQUE: add_any(lowering, &list, set->parts[0]); break;
  case SYM_BETWEEN: add_between(lowering, &list, set, draw); break;
  case SYM_IF:
  case SYM_TAGGED:
  case SYM_WITNESS:
  case SYM_CUP: add_cases(lowering, &list, set, draw); break;
  case SYM_SUBSET:
  case SYM_CARRIER: add_elements(lowering, &list, set, draw); break;
  case SYM_LISTED: add_listed(lowering, &list, set, draw); break;
  case SYM_FAMILY: add(lowering, &list, drawn_subset(lowering, set->family, draw)); break;
  case SYM_INTERVAL: add_interval(lowering, &list, set, draw); break;
  case SYM_STRINGS:
    add_any(lowering, &list, sym_unknown(lowering, "prove cannot draw from all strings"));
    break;
  case SYM_STORED_SET: return layout_keys(lowering, set->part, set->place, draw);
  case SYM_CAP:
  case SYM_MINUS:
  case SYM_FILTER:
  case SYM_MAP: add_derived(lowering, &list, set, draw); break;
  case SYM_UNION: add_union(lowering, &list, set, draw); break;
  case SYM_POWERSET: add_subsets(lowering, &list, set, draw); break;
  case SYM_RECORDS:
    add_records(lowering, &list, set, draw, &(Members){.guard = TRUTH_TRUE},
                NEW_ARRAY(lowering->arena, const Sym *, set->count), 0);
    break;
  case SYM_FUNCTIONS:
  case SYM_PARTIAL_FUNCTIONS:
  case SYM_SEQUENCES: add_second_order(lowering, &list, set, draw); break;
  default: add_any(lowering, &list, sym_undefined());
  }
  return list;
}
