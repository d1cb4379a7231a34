// What the leaves of a layout must satisfy to hold a value, and which of them are part of it.
#include "kernel/encode/layout.h"
#include "kernel/types/lattice.h"

typedef struct {
  Lowering *lowering;
  const Layout *layout;
  bool with_leasts;
} Shaping;

static Term own_leaf(const Shaping *shaping, size_t index) {
  const Leaf *leaf = &shaping->layout->leaves.items[index];
  return term_apply(shaping->lowering->terms, leaf->symbol, leaf->vars.items);
}

static Term at_least(const Shaping *shaping, Term term, int64_t least) {
  Lowering *lowering = shaping->lowering;
  return least == NO_LEAST ? TERM_TRUE
                           : term_le(lowering->terms, lowering_number(lowering, least), term);
}

static Term content_shape(const Shaping *shaping, const Alternative *boxed, Term term) {
  const Box *box = box_of(shaping->lowering, boxed);
  if (!shaping->with_leasts)
    return TERM_TRUE;
  Term shape = layout_shape(shaping->lowering, box->layout, true);
  return term_substitute(shaping->lowering->terms, shape, &box->var, &term, 1);
}

static Term key_shape(const Shaping *shaping, const Alternative *shape, const Sym *key) {
  if (shape->is_boxed)
    return content_shape(shaping, shape, key->term);
  Term all = shape->kind == TYPE_INTEGER ? at_least(shaping, key->term, shape->least) : TERM_TRUE;
  for (size_t i = 0; i < shape->field_count; i++)
    all = term_and(shaping->lowering->terms, all,
                   key_shape(shaping, shape->fields[i]->alternatives, key->parts[i]));
  return all;
}

static Term slot_shape(const Shaping *shaping, const Slot *slot);

static Term column_shape(const Shaping *shaping, const Part *part, const Column *column) {
  Lowering *lowering = shaping->lowering;
  TermStore *terms = lowering->terms;
  Term present = column->in_domain,
       shape = column->value ? slot_shape(shaping, column->value) : TERM_TRUE;
  if (column->presence != NO_LEAF) {
    present = own_leaf(shaping, column->presence);
    const Sym *key = key_value(lowering, column->shape, column->vars.items);
    if (shaping->with_leasts)
      shape = term_and(terms, shape, key_shape(shaping, column->shape, key));
  } else if (part->alternative->kind == TYPE_SEQUENCE) {
    Term index = column->vars.items[0];
    present = term_and(terms, at_least(shaping, index, 1),
                       term_le(terms, index, own_leaf(shaping, part->leaf)));
  }
  return terms_quantify(lowering, TERM_FORALL, &column->vars, term_implies(terms, present, shape));
}

static Term part_shape(const Shaping *shaping, const Part *part) {
  TermStore *terms = shaping->lowering->terms;
  const Alternative *alternative = part->alternative;
  if (alternative->is_boxed)
    return content_shape(shaping, alternative, own_leaf(shaping, part->leaf));
  Term all = TERM_TRUE;
  if (alternative->kind == TYPE_SEQUENCE)
    all = at_least(shaping, own_leaf(shaping, part->leaf), 0);
  if (alternative->kind == TYPE_INTEGER && shaping->with_leasts)
    all = at_least(shaping, own_leaf(shaping, part->leaf), alternative->least);
  for (size_t i = 0; i < alternative->field_count; i++)
    all = term_and(terms, all, slot_shape(shaping, part->fields[i]));
  for (size_t i = 0; alternative->key && i < alternative->key->count; i++)
    all = term_and(terms, all, column_shape(shaping, part, &part->columns[i]));
  return all;
}

static Term slot_shape(const Shaping *shaping, const Slot *slot) {
  TermStore *terms = shaping->lowering->terms;
  Term all = slot->type->count ? TERM_TRUE : TERM_FALSE;
  for (size_t i = 0; i < slot->type->count; i++) {
    Term shape = part_shape(shaping, &slot->parts[i]);
    if (slot->tag != NO_LEAF && shape != TERM_TRUE) {
      Term tag = own_leaf(shaping, slot->tag);
      Term number = term_literal(terms, term_node(terms, tag)->sort, (int64_t)i);
      shape = term_implies(terms, term_eq(terms, tag, number), shape);
    }
    all = term_and(terms, all, shape);
  }
  return all;
}

Term layout_shape(Lowering *lowering, const Layout *layout, bool with_leasts) {
  return slot_shape(&(Shaping){lowering, layout, with_leasts}, layout->root);
}

typedef struct {
  Shaping shaping;
  const Term *leaves;
  Term *in_use;
} Usage;

static Term leaf_of(const Usage *usage, size_t index) {
  return usage->leaves && usage->leaves[index] ? usage->leaves[index]
                                               : own_leaf(&usage->shaping, index);
}

static void note_slot(const Usage *usage, const Slot *slot, Term condition);

static void note_part(const Usage *usage, const Part *part, Term condition) {
  TermStore *terms = usage->shaping.lowering->terms;
  const Alternative *alternative = part->alternative;
  if (part->leaf != NO_LEAF)
    usage->in_use[part->leaf] = condition;
  if (alternative_takes_scalar(alternative))
    return;
  for (size_t i = 0; i < alternative->field_count; i++)
    note_slot(usage, part->fields[i], condition);
  for (size_t i = 0; alternative->key && i < alternative->key->count; i++) {
    const Column *column = &part->columns[i];
    Term present = TERM_TRUE;
    if (column->presence != NO_LEAF) {
      usage->in_use[column->presence] = condition;
      present = leaf_of(usage, column->presence);
    } else if (alternative->kind == TYPE_SEQUENCE) {
      Term index = column->vars.items[0];
      present = term_and(terms, at_least(&usage->shaping, index, 1),
                         term_le(terms, index, leaf_of(usage, part->leaf)));
    }
    if (column->value)
      note_slot(usage, column->value, term_and(terms, condition, present));
  }
}

static void note_slot(const Usage *usage, const Slot *slot, Term condition) {
  TermStore *terms = usage->shaping.lowering->terms;
  if (slot->tag != NO_LEAF)
    usage->in_use[slot->tag] = condition;
  for (size_t i = 0; i < slot->type->count; i++) {
    Term tag = slot->tag == NO_LEAF ? NO_TERM : leaf_of(usage, slot->tag);
    Term is_taken =
        tag ? term_eq(terms, tag, term_literal(terms, term_node(terms, tag)->sort, (int64_t)i))
            : TERM_TRUE;
    note_part(usage, &slot->parts[i], term_and(terms, condition, is_taken));
  }
}

const Term *layout_in_use(Lowering *lowering, const Layout *layout, const Term *leaves) {
  Usage usage = {
      {lowering, layout, false}, leaves, NEW_ARRAY(lowering->arena, Term, layout->leaves.count)};
  note_slot(&usage, layout->root, TERM_TRUE);
  return usage.in_use;
}
