// Members of sets and keys of functions, as rows of scalars.
#include "kernel/encode/layout.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/theory/families.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"

typedef struct {
  Lowering *lowering;
  const char *name;
} Sorting;

static void give_sort(void *context, Alternative *alternative) {
  const Sorting *sorting = context;
  Lowering *lowering = sorting->lowering;
  if (alternative->kind == TYPE_SEQUENCE) {
    IntegerUse *index = integers_use(lowering, (SortId)alternative->key->alternatives->index);
    index->is_index = index->reach.has_no_top = true;
  }
  if (alternative->kind != TYPE_INTEGER)
    return;
  if (alternative->index != NO_CLASS) {
    alternative->index = lowering->signature.class_sorts[alternative->index];
    return;
  }
  alternative->index = signature_integer_sort(lowering, sorting->name);
  lowering->signature.sorts.items[alternative->index]->least = alternative->least;
}

const Type *key_with_sorts(Lowering *lowering, const Type *type, const char *name) {
  return type_map(lowering->arena, type, give_sort, &(Sorting){lowering, name});
}

static void forget_class(void *context, Alternative *alternative) {
  *(bool *)context |= alternative->is_boxed;
  if (alternative->kind == TYPE_INTEGER)
    alternative->index = NO_CLASS;
}

const Type *key_with_own_sorts(Lowering *lowering, const Type *type) {
  bool has_box = false; // which must stay the box that it is
  const Type *classless = type_map(lowering->arena, type, forget_class, &has_box);
  return key_with_sorts(lowering, has_box ? type : classless, "Int");
}

SortId key_scalar_sort(Lowering *lowering, const Alternative *scalar) {
  switch (scalar->kind) {
  case TYPE_INTEGER: return (SortId)scalar->index;
  case TYPE_CARRIER: return lowering->signature.carrier_sorts[scalar->index];
  case TYPE_FAMILY: return family_info(lowering, scalar->family)->sort;
  case TYPE_BOOLEAN: return SORT_BOOL;
  case TYPE_ANY: return signature_opaque_sort(lowering);
  default: return box_of(lowering, scalar)->sort;
  }
}

const Sym *key_scalar(Lowering *lowering, const Alternative *scalar, Term term) {
  switch (scalar->kind) {
  case TYPE_INTEGER: return sym_integer(lowering, term);
  case TYPE_CARRIER: return sym_element(lowering, scalar->index, term);
  case TYPE_FAMILY: return sym_subset(lowering, scalar->family, term);
  case TYPE_BOOLEAN: return sym_formula(lowering, term);
  case TYPE_ANY: return sym_opaque(lowering, scalar->cause, term);
  default: return box_content(lowering, box_of(lowering, scalar), term);
  }
}

static size_t scalar_count(const Type *shape) {
  size_t count = key_takes_scalar(shape);
  for (size_t i = 0; i < shape->alternatives->field_count; i++)
    count += scalar_count(shape->alternatives->fields[i]);
  return count;
}

static void add_vars(Lowering *lowering, const Type *shape, TermList *vars) {
  if (key_takes_scalar(shape))
    signature_draw(lowering, NULL,
                   shape->count > 1 ? signature_tag_sort(lowering, shape)
                                    : key_scalar_sort(lowering, shape->alternatives),
                   DRAW_BOUND, vars);
  for (size_t i = 0; i < shape->alternatives->field_count; i++)
    add_vars(lowering, shape->alternatives->fields[i], vars);
}

TermList key_fresh_vars(Lowering *lowering, const Alternative *shape) {
  TermList vars = {0};
  add_vars(lowering, &(Type){1, shape}, &vars);
  return vars;
}

static const Sym *next_value(Lowering *lowering, const Type *type, const Term **scalars) {
  const Alternative *shape = type->alternatives;
  if (type->count > 1)
    return sym_enumeration(lowering, type, *(*scalars)++);
  if (key_takes_scalar(type))
    return key_scalar(lowering, shape, *(*scalars)++);
  if (shape->kind == TYPE_LITERAL)
    return sym_new(lowering, (Sym){.kind = SYM_LITERAL, .literal = shape->literal});
  if (shape->kind == TYPE_SET)
    return symset_listed(lowering, NULL, 0);
  const Sym **fields = NEW_ARRAY(lowering->arena, const Sym *, shape->field_count);
  for (size_t i = 0; i < shape->field_count; i++)
    fields[i] = next_value(lowering, shape->fields[i], scalars);
  return symfun_record(lowering, shape->names, fields, shape->field_count);
}

const Sym *key_value(Lowering *lowering, const Alternative *shape, const Term *scalars) {
  return next_value(lowering, &(Type){1, shape}, &scalars);
}

// The parts of a key that are still to match.
typedef struct Pending {
  const Sym *value;
  const Type *shape;
  const struct Pending *rest;
} Pending;

typedef struct {
  const Pending *pending;
  Term *scalars;
  size_t done;
  KeyUse *use;
  const void *context;
  const Sym *miss;
} Match;

static const Sym *match_plain(Lowering *lowering, const Sym *value, const void *context);

static const Sym *match_opaque(Lowering *lowering, Match match);
static const Sym *match_literals(Lowering *lowering, Match match);

static const Sym *match_pending(Lowering *lowering, Match match, const Pending *pending) {
  if (!pending)
    return match.use(lowering, match.scalars, match.context);
  match.pending = pending;
  if (type_is_any(pending->shape))
    return match_opaque(lowering, match);
  if (pending->shape->count > 1)
    return match_literals(lowering, match);
  return sym_map(lowering, pending->value, match_plain, &match);
}

static const Sym *match_scalar(Lowering *lowering, Match match, Term scalar) {
  match.scalars[match.done++] = scalar;
  return match_pending(lowering, match, match.pending->rest);
}

// Any value is some opaque one, even if it is undefined.
static const Sym *match_opaque(Lowering *lowering, Match match) {
  if (match.pending->value->kind == SYM_OPAQUE && match.pending->value->term)
    return match_scalar(lowering, match, match.pending->value->term);
  const Diagnostic *cause = match.pending->shape->alternatives->cause;
  TermList vars = {0};
  Term code = signature_draw(lowering, NULL, signature_opaque_sort(lowering), DRAW_BOUND, &vars);
  Witness witness =
      witness_new(lowering, (Witness){.vars = &vars, .definition = TERM_TRUE, .cause = cause});
  return witness_wrap(lowering, &witness, match_scalar(lowering, match, code));
}

// As an element, so that the cases of the value merge into one term.
static const Sym *tag_of_literal(Lowering *lowering, const Sym *value, const void *context) {
  const Type *literals = context;
  for (size_t i = 0; value->kind == SYM_LITERAL && i < literals->count; i++)
    if (datum_compare(literals->alternatives[i].literal, value->literal) == 0)
      return sym_element(
          lowering, SIZE_MAX,
          term_literal(lowering->terms, signature_tag_sort(lowering, literals), (int64_t)i));
  return sym_formula(lowering, TERM_FALSE);
}

static const Sym *match_tag(Lowering *lowering, const Sym *tag, const void *context) {
  const Match *match = context;
  return tag->kind == SYM_ELEMENT ? match_scalar(lowering, *match, tag->term) : match->miss;
}

static const Sym *match_literals(Lowering *lowering, Match match) {
  const Sym *value = match.pending->value;
  const Type *literals = match.pending->shape;
  if (value->enumeration && type_equal(value->enumeration, literals))
    return match_scalar(lowering, match, value->term);
  return sym_map(lowering, sym_map(lowering, value, tag_of_literal, literals), match_tag, &match);
}

static const Sym *match_converted(Lowering *lowering, const Sym *value, const void *context) {
  const Match *match = context;
  return value->kind == SYM_SUBSET || value->box ? match_scalar(lowering, *match, value->term)
                                                 : match->miss;
}

static const Sym *match_boolean(Lowering *lowering, const Match *match, const Sym *value) {
  if (truth_is_exact(value->truth))
    return match_scalar(lowering, *match, value->truth.surely);
  const Sym *then = match_scalar(lowering, *match, TERM_TRUE);
  return sym_when(lowering, value, then, match_scalar(lowering, *match, TERM_FALSE));
}

static const Sym *set_test(Lowering *lowering, const Sym *left, const Sym *right) {
  size_t since = lowering->status.loosenings;
  return sym_boolean(lowering, symset_equal(lowering, left, right), since);
}

static const Sym *match_record(Lowering *lowering, const Match *match, const Sym *value) {
  const Alternative *shape = match->pending->shape->alternatives;
  size_t count = shape->field_count;
  bool is_record = value->kind == SYM_RECORD;
  if (is_record && !names_equal(value->names, value->count, shape->names, count))
    return match->miss;
  const Sym *test = sym_formula(lowering, TERM_TRUE);
  if (!is_record)
    test = set_test(lowering, value->domain,
                    sym_datum(lowering, datum_set(lowering->arena, shape->names, count)));
  if (test->truth.possibly == TERM_FALSE)
    return match->miss;
  Pending *fields = NEW_ARRAY(lowering->arena, Pending, count);
  for (size_t i = 0; i < count; i++) {
    const Sym *field = is_record ? value->parts[i]
                                 : symfun_at(lowering, value, sym_datum(lowering, shape->names[i]));
    Term code = is_record && type_is_any(shape->fields[i]) ? symfun_field_code(lowering, value, i)
                                                           : NO_TERM;
    fields[i] =
        (Pending){code ? sym_opaque(lowering, shape->fields[i]->alternatives->cause, code) : field,
                  shape->fields[i], i + 1 < count ? &fields[i + 1] : match->pending->rest};
  }
  const Sym *found = match_pending(lowering, *match, count ? fields : match->pending->rest);
  return sym_when(lowering, test, found, match->miss);
}

static const Sym *match_set(Lowering *lowering, const Match *match, const Sym *value) {
  const Alternative *shape = match->pending->shape->alternatives;
  if (shape->kind == TYPE_FAMILY) {
    const Sym *no_set = sym_formula(lowering, TERM_FALSE);
    return sym_map(lowering, family_member(lowering, shape->family, value, no_set), match_converted,
                   match);
  }
  const Sym *test = set_test(lowering, value, symset_listed(lowering, NULL, 0));
  return sym_when(lowering, test, match_pending(lowering, *match, match->pending->rest),
                  match->miss);
}

static const Sym *match_plain(Lowering *lowering, const Sym *value, const void *context) {
  const Match *match = context;
  const Alternative *shape = match->pending->shape->alternatives;
  if (shape->is_boxed) {
    const Sym *no_content = sym_formula(lowering, TERM_FALSE);
    return sym_map(lowering, box_member(lowering, box_of(lowering, shape), value, no_content),
                   match_converted, match);
  }
  if (shape->kind == TYPE_BOOLEAN && value->kind == SYM_BOOLEAN)
    return match_boolean(lowering, match, value);
  if ((shape->kind == TYPE_INTEGER && value->kind == SYM_INTEGER) ||
      (shape->kind == TYPE_CARRIER && value->kind == SYM_ELEMENT && shape->index == value->index))
    return match_scalar(lowering, *match, value->term);
  if (shape->kind == TYPE_LITERAL && value->kind == SYM_LITERAL &&
      datum_compare(shape->literal, value->literal) == 0)
    return match_pending(lowering, *match, match->pending->rest);
  if ((shape->kind == TYPE_FAMILY || shape->kind == TYPE_SET) && sym_is_set(value))
    return match_set(lowering, match, value);
  if (shape->kind == TYPE_RECORD && sym_is_function(value))
    return match_record(lowering, match, value);
  return match->miss;
}

const Sym *key_match(Lowering *lowering, const Sym *key, const Alternative *shape, KeyUse *use,
                     const void *context, const Sym *miss) {
  Match match = {.scalars = NEW_ARRAY(lowering->arena, Term, scalar_count(&(Type){1, shape})),
                 .use = use,
                 .context = context,
                 .miss = miss};
  return match_pending(lowering, match, &(Pending){key, &(Type){1, shape}, NULL});
}

static const Sym *matched(Lowering *lowering, const Term *scalars, const void *context) {
  (void)scalars, (void)context;
  return sym_formula(lowering, TERM_TRUE);
}

static Truth has_a_shape(Lowering *lowering, const Sym *key, const void *context) {
  const Type *shapes = context;
  const Sym *result = sym_formula(lowering, TERM_FALSE);
  for (size_t i = 0; i < shapes->count; i++)
    result = key_match(lowering, key, &shapes->alternatives[i], matched, NULL, result);
  return truth_of(lowering, result);
}

Term key_covers(Lowering *lowering, const Type *shapes, const Sym *set) {
  return symset_quantify(lowering, TERM_FORALL, set, has_a_shape, shapes).surely;
}

static const Sym *row_in_extents(Lowering *lowering, const Term *scalars, const void *shape) {
  TermStore *terms = lowering->terms;
  TermList vars = key_fresh_vars(lowering, shape);
  Term all = TERM_TRUE;
  for (size_t i = 0; i < vars.count; i++) {
    SortId sort = lowering_sort_of(lowering, vars.items[i]);
    const TermNode *node = term_node(terms, scalars[i]);
    bool is_own = node->sort == sort && (node->kind == TERM_VAR || node->kind == TERM_APPLY);
    // A box is tested so that its witness matters: the universe may have none with that content.
    if (lowering->signature.sorts.items[sort]->box ? node->kind != TERM_VAR
                                                   : is_own || !sorts_mix(terms, sort, SORT_INT))
      continue;
    SymbolId *test = &lowering->signature.sorts.items[sort]->in_extent;
    if (*test == NO_SYMBOL)
      *test = signature_add_symbol(lowering, "in_extent", SYMBOL_RIGID, &sort, 1, SORT_BOOL,
                                   (Interpretation){.kind = INTENDED_IN_EXTENT});
    all = term_and(terms, all, term_apply(terms, *test, &scalars[i]));
  }
  return sym_formula(lowering, all);
}

static Truth member_in_extents(Lowering *lowering, const Sym *key, const void *context) {
  const Type *shapes = context;
  const Sym *result = sym_formula(lowering, TERM_TRUE);
  for (size_t i = 0; i < shapes->count; i++)
    result = key_match(lowering, key, &shapes->alternatives[i], row_in_extents,
                       &shapes->alternatives[i], result);
  return truth_of(lowering, result);
}

Term key_in_extents(Lowering *lowering, const Type *shapes, const Sym *set) {
  if (!type_has_integers(shapes) || !symset_is_finite(lowering, set))
    return TERM_TRUE;
  bool makes_inputs = lowering->step->makes_inputs;
  lowering->step->makes_inputs = false; // witnesses stay bound
  Term inside = symset_quantify(lowering, TERM_FORALL, set, member_in_extents, shapes).possibly;
  lowering->step->makes_inputs = makes_inputs;
  return inside;
}
