// Writing a symbolic value to the leaves of a layout. Each function returns what implies that the
// leaves then hold exactly that value, so no proof rests on the inferred types.
#include "kernel/encode/layout.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/translate.h"
#include "kernel/types/lattice.h"

typedef struct {
  Lowering *lowering;
  const Layout *layout;
  Term *leaves;
  Term *in_extents; // of what was written so far
} Writer;

Term leaf_if(Lowering *lowering, Term condition, Term then, Term otherwise) {
  if (then == NO_TERM || otherwise == NO_TERM)
    return then == NO_TERM ? otherwise : then;
  return term_ite(lowering->terms, condition, then, otherwise);
}

static Term write_slot(const Writer *writer, const Slot *slot, const Sym *value);

// For all `vars` that satisfy the condition.
static Term write_under(const Writer *writer, const TermList *vars, Term condition,
                        const Slot *slot, const Sym *value) {
  Lowering *lowering = writer->lowering;
  TermStore *terms = lowering->terms;
  Term earlier = *writer->in_extents;
  *writer->in_extents = TERM_TRUE;
  const Fact *before = path_add(lowering, condition);
  Term fits = write_slot(writer, slot, value);
  lowering->path.facts = before;
  Term own = terms_quantify(lowering, TERM_FORALL, vars,
                            term_implies(terms, condition, *writer->in_extents));
  *writer->in_extents = term_and(terms, earlier, own);
  return terms_quantify(lowering, TERM_FORALL, vars, term_implies(terms, condition, fits));
}

// Whether an arm gives a leaf the very number of that arm, in the sort of the value's own tag.
static bool copies_tag(Lowering *lowering, const Sym *value, size_t arm, Term leaf) {
  if (value->kind != SYM_TAGGED || leaf == NO_TERM)
    return value->kind == SYM_TAGGED;
  const TermNode *node = term_node(lowering->terms, leaf);
  return node->kind == TERM_LITERAL && node->number == (int64_t)arm &&
         node->sort == lowering_sort_of(lowering, value->term);
}

static Term write_cases(const Writer *writer, const Slot *slot, const Sym *value) {
  Lowering *lowering = writer->lowering;
  Term *own = writer->leaves + slot->first, fits = TERM_TRUE;
  size_t count = slot->end - slot->first;
  Term *merged = NEW_ARRAY(lowering->arena, Term, count);
  bool is_copy = slot->tag != NO_LEAF;
  for (size_t arm = value->count; arm-- > 0;) {
    Term condition = sym_arm_condition(lowering, value, arm);
    if (condition == TERM_FALSE || value->parts[arm]->kind == SYM_IMPOSSIBLE)
      continue;
    memset(own, 0, count * sizeof *own);
    Term arm_fits = write_under(writer, &(TermList){0}, condition, slot, value->parts[arm]);
    fits = term_and(lowering->terms, fits, arm_fits);
    if (arm_fits == term_not(lowering->terms, condition)) // its leaves may lie outside every extent
      memset(own, 0, count * sizeof *own);
    is_copy = is_copy && copies_tag(lowering, value, arm, writer->leaves[slot->tag]);
    for (size_t i = 0; i < count; i++)
      merged[i] = leaf_if(lowering, condition, own[i], merged[i]);
  }
  memcpy(own, merged, count * sizeof *own);
  if (is_copy && writer->leaves[slot->tag] != NO_TERM)
    writer->leaves[slot->tag] = value->term;
  return fits;
}

// Outside a step the inputs only stand in, and nothing is known of them.
static Term write_witness(const Writer *writer, const Slot *slot, const Sym *value) {
  Lowering *lowering = writer->lowering;
  const TermList *vars = value->vars;
  Witness witness = {
      .vars = vars, .definition = value->term, .exists = value->exists, .cause = value->cause};
  const Term *inputs = witness_inputs(lowering, &witness, &slot->vars);
  witness_enter(lowering, vars, inputs);
  Term fits = write_slot(writer, slot, value->parts[0]);
  witness_leave(lowering, vars);
  for (Term *leaf = writer->leaves + slot->first; leaf < writer->leaves + slot->end; leaf++)
    if (*leaf != NO_TERM)
      *leaf = term_substitute(lowering->terms, *leaf, vars->items, inputs, vars->count);
  *writer->in_extents =
      term_substitute(lowering->terms, *writer->in_extents, vars->items, inputs, vars->count);
  if (lowering->step->makes_inputs)
    return term_substitute(lowering->terms, fits, vars->items, inputs, vars->count);
  return terms_quantify(lowering, TERM_FORALL, vars,
                        term_implies(lowering->terms, value->term, fits));
}

static Term write_truth(const Writer *writer, size_t leaf, const Sym *boolean) {
  Lowering *lowering = writer->lowering;
  if (boolean->is_loose) {
    Witness witness = witness_of_truth(lowering, boolean->truth);
    writer->leaves[leaf] =
        *witness_inputs(lowering, &witness, &writer->layout->leaves.items[leaf].vars);
    return TERM_TRUE;
  }
  writer->leaves[leaf] = boolean->truth.surely;
  return truth_is_settled(lowering, boolean->truth);
}

static Term write_keys(const Writer *writer, const Part *part, const Sym *set) {
  Lowering *lowering = writer->lowering;
  const Alternative *alternative = part->alternative;
  if (!alternative->may_be_infinite && !symset_is_finite(lowering, set))
    return TERM_FALSE;
  *writer->in_extents = term_and(lowering->terms, *writer->in_extents,
                                 key_in_extents(lowering, alternative->key, set));
  // A new member that is boxed is in the set only if the solver knows that its box exists.
  bool keeps_inputs = lowering->step->keeps_inputs;
  lowering->step->keeps_inputs = true;
  Term fits = key_covers(lowering, alternative->key, set);
  lowering->step->keeps_inputs = keeps_inputs;
  for (size_t i = 0; i < alternative->key->count; i++) {
    const Column *column = &part->columns[i];
    size_t since = lowering->status.loosenings;
    Truth has = symset_has(lowering, set, key_value(lowering, column->shape, column->vars.items));
    Term is_settled = write_truth(writer, column->presence, sym_boolean(lowering, has, since));
    fits = term_and(lowering->terms, fits,
                    terms_quantify(lowering, TERM_FORALL, &column->vars, is_settled));
  }
  return fits;
}

// Outside its domain a rule may give an integer that a finite universe lacks.
static void mask_integers(const Writer *writer, const Slot *slot, Term inside) {
  Lowering *lowering = writer->lowering;
  for (size_t i = slot->first; i < slot->end; i++) {
    SortId sort = writer->layout->leaves.items[i].sort;
    Term leaf = writer->leaves[i];
    if (leaf != NO_TERM && sort_get(lowering->terms, sort)->kind == SORT_KIND_INT &&
        term_node(lowering->terms, leaf)->kind != TERM_LITERAL)
      writer->leaves[i] =
          term_ite(lowering->terms, inside, leaf, signature_arbitrary(lowering, sort));
  }
}

static Term write_entries(const Writer *writer, const Part *part, const Sym *function) {
  Lowering *lowering = writer->lowering;
  Term fits = TERM_TRUE;
  for (size_t i = 0; i < part->alternative->key->count; i++) {
    const Column *column = &part->columns[i];
    const Sym *key = key_value(lowering, column->shape, column->vars.items);
    Term inside = symset_has(lowering, function->domain, key).possibly;
    if (inside == TERM_FALSE)
      continue;
    const Fact *before = path_add(lowering, inside);
    const Sym *entry = symfun_at(lowering, function, key);
    lowering->path.facts = before;
    fits = term_and(lowering->terms, fits,
                    write_under(writer, &column->vars, inside, column->value, entry));
    if (function->kind == SYM_RULE && inside != TERM_TRUE)
      mask_integers(writer, column->value, inside);
  }
  return fits;
}

static Term write_function(const Writer *writer, const Part *part, const Sym *function) {
  Lowering *lowering = writer->lowering;
  const Alternative *alternative = part->alternative;
  Term fits = TERM_TRUE;
  if (alternative->kind == TYPE_SEQUENCE) {
    writer->leaves[part->leaf] = function->length;
    if (writer->layout->root->vars.count) // a box has no shape to prove this by
      fits = path_simplify(
          lowering, term_le(lowering->terms, lowering_number(lowering, 0), function->length));
  } else if (!alternative->domain) {
    fits = write_keys(writer, part, function->domain);
  } else {
    const Sym *domain = translate_domain(lowering, alternative->domain, (Env){0});
    fits = term_and(lowering->terms, symset_equal(lowering, function->domain, domain).surely,
                    key_covers(lowering, alternative->key, domain));
  }
  return term_and(lowering->terms, fits, write_entries(writer, part, function));
}

static Term write_part(const Writer *writer, const Slot *slot, const Part *part, const Sym *value) {
  Lowering *lowering = writer->lowering;
  const Alternative *alternative = part->alternative;
  Term fits = TERM_TRUE;
  if (alternative->is_boxed && value->box != box_of(lowering, alternative))
    return write_slot(writer, slot,
                      box_member(lowering, box_of(lowering, alternative), value, sym_undefined()));
  switch (alternative->is_boxed ? TYPE_CARRIER : alternative->kind) {
  case TYPE_LITERAL: return TERM_TRUE;
  case TYPE_BOOLEAN: return write_truth(writer, part->leaf, value);
  case TYPE_SET: return write_keys(writer, part, value);
  case TYPE_SEQUENCE:
  case TYPE_FUNCTION: return write_function(writer, part, value);
  case TYPE_RECORD:
    for (size_t i = 0; i < value->count; i++)
      fits = term_and(lowering->terms, fits, write_slot(writer, part->fields[i], value->parts[i]));
    return fits;
  case TYPE_FAMILY:
    if (value->kind != SYM_SUBSET || !family_equal(value->family, alternative->family))
      return write_slot(writer, slot,
                        family_member(lowering, alternative->family, value, sym_undefined()));
    break;
  default: break;
  }
  writer->leaves[part->leaf] = value->term;
  return TERM_TRUE;
}

// 0 if the alternative cannot hold the value. The order is the one in which types are joined.
static int suitability(Lowering *lowering, const Alternative *alternative, const Sym *value) {
  switch (alternative->kind) {
  case TYPE_BOOLEAN: return value->kind == SYM_BOOLEAN;
  case TYPE_INTEGER: return value->kind == SYM_INTEGER;
  case TYPE_LITERAL:
    return value->kind == SYM_LITERAL && datum_compare(value->literal, alternative->literal) == 0;
  case TYPE_CARRIER: return value->kind == SYM_ELEMENT && value->index == alternative->index;
  case TYPE_FAMILY:
  case TYPE_SET: return sym_is_set(value);
  case TYPE_RECORD:
    return 5 *
           (value->kind == SYM_RECORD &&
            names_equal(value->names, value->count, alternative->names, alternative->field_count));
  case TYPE_SEQUENCE: return 3 * (sym_is_function(value) && value->length);
  default:
    if (!sym_is_function(value) || !alternative->domain)
      return 2 * sym_is_function(value);
    return value->domain->origin ==
                   translate_domain(lowering, alternative->domain, (Env){0})->origin
               ? 4
               : 1;
  }
}

static Term write_slot(const Writer *writer, const Slot *slot, const Sym *value) {
  Lowering *lowering = writer->lowering;
  if (type_is_any(slot->type)) {
    lowering_approximate(lowering, slot->type->alternatives->cause);
    return TERM_TRUE;
  }
  if (lowering_stops(lowering))
    return TERM_FALSE;
  if (value->enumeration && slot->literals &&
      lowering_sort_of(lowering, value->term) == writer->layout->leaves.items[slot->tag].sort) {
    writer->leaves[slot->tag] = value->term;
    return TERM_TRUE;
  }
  if (value->kind == SYM_IF || value->kind == SYM_TAGGED)
    return write_cases(writer, slot, value);
  if (value->kind == SYM_WITNESS)
    return write_witness(writer, slot, value);
  size_t best = 0;
  int best_score = 0;
  for (size_t i = 0; i < slot->type->count; i++) {
    int score = suitability(lowering, &slot->type->alternatives[i], value);
    if (score > best_score)
      best = i, best_score = score;
  }
  if (!best_score)
    return TERM_FALSE;
  if (slot->tag != NO_LEAF)
    writer->leaves[slot->tag] =
        term_literal(lowering->terms, writer->layout->leaves.items[slot->tag].sort, (int64_t)best);
  return write_part(writer, slot, &slot->parts[best], value);
}

NextValue layout_write(Lowering *lowering, const Layout *layout, const Sym *value) {
  Term *leaves = NEW_ARRAY(lowering->arena, Term, layout->leaves.count), in_extents = TERM_TRUE;
  Term fits = write_slot(&(Writer){lowering, layout, leaves, &in_extents}, layout->root, value);
  return (NextValue){
      .leaves = leaves, .fits = fits, .in_extents = in_extents, .is_given = TERM_TRUE};
}
