// Giving a type its symbols, and reading values from them.
#include "kernel/encode/layout.h"
#include "kernel/encode/skolem.h"
#include "kernel/encode/translate.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"

typedef struct {
  Lowering *lowering;
  Layout *layout;
  SymbolRole role;
  bool has_symbols, is_generic;
} Builder;

static TermList joined(Lowering *lowering, const TermList *first, const TermList *second) {
  TermList both = {0};
  vec_append(lowering->arena, &both, first);
  vec_append(lowering->arena, &both, second);
  return both;
}

static size_t add_leaf(const Builder *builder, const char *name, const TermList *vars,
                       SortId sort) {
  Lowering *lowering = builder->lowering;
  Leaf leaf = {.symbol = NO_SYMBOL, .sort = sort, .vars = *vars};
  SortId *sorts = NEW_ARRAY(lowering->arena, SortId, vars->count);
  for (size_t i = 0; i < vars->count; i++)
    sorts[i] = lowering_sort_of(lowering, vars->items[i]);
  if (builder->has_symbols && builder->role == SYMBOL_RIGID)
    leaf.symbol = signature_add_symbol(lowering, name, SYMBOL_RIGID, sorts, vars->count, sort,
                                       (Interpretation){0});
  else if (builder->has_symbols)
    leaf.symbol = symbol_add(lowering->terms, name, builder->role, sorts, vars->count, sort);
  vec_push(lowering->arena, &builder->layout->leaves, leaf);
  return builder->layout->leaves.count - 1;
}

static const char *extended(const Builder *builder, const char *name, const char *suffix) {
  return arena_printf(builder->lowering->arena, "%s_%s", name, suffix);
}

// A column is named after the literals in its shape.
static const char *column_name(const Builder *builder, const char *name, const Alternative *shape) {
  if (shape->kind == TYPE_LITERAL)
    return extended(builder, name, shape->literal->name);
  for (size_t i = 0; i < shape->field_count; i++)
    if (shape->fields[i]->count == 1)
      name = column_name(builder, name, shape->fields[i]->alternatives);
  return name;
}

static Term domain_condition(const Builder *builder, const Expr *domain, const Column *column) {
  Lowering *lowering = builder->lowering;
  const Fact *facts = lowering->path.facts;
  lowering->path.facts = NULL;
  const Sym *set = translate_domain(lowering, domain, (Env){0});
  const Sym *key = key_value(lowering, column->shape, column->vars.items);
  Term inside = symset_has(lowering, set, key).possibly;
  if (builder->has_symbols)
    integers_link(lowering, set, key);
  lowering->path.facts = facts;
  return inside;
}

static const Slot *new_slot(const Builder *builder, const Type *type, const char *name,
                            const TermList *vars);

static Column new_column(const Builder *builder, const Alternative *owner, const Alternative *shape,
                         const char *name, const TermList *vars) {
  Column column = {
      .shape = shape, .vars = key_fresh_vars(builder->lowering, shape), .presence = NO_LEAF};
  TermList all = joined(builder->lowering, vars, &column.vars);
  name = column_name(builder, name, shape);
  if (owner->kind == TYPE_SET)
    column.presence = add_leaf(builder, name, &all, SORT_BOOL);
  else if (owner->domain)
    column.in_domain = domain_condition(builder, owner->domain, &column);
  else if (owner->kind == TYPE_FUNCTION)
    column.presence = add_leaf(builder, extended(builder, name, "domain"), &all, SORT_BOOL);
  if (owner->value)
    column.value = new_slot(builder, owner->value, name, &all);
  return column;
}

static Part new_part(const Builder *builder, const Alternative *alternative, const char *name,
                     const TermList *vars) {
  Lowering *lowering = builder->lowering;
  Arena *arena = lowering->arena;
  Part part = {.alternative = alternative, .leaf = NO_LEAF};
  if (alternative_takes_scalar(alternative)) {
    part.leaf = add_leaf(builder, name, vars, key_scalar_sort(lowering, alternative));
    return part;
  }
  if (alternative->kind == TYPE_SEQUENCE)
    part.leaf = add_leaf(builder, extended(builder, name, "length"), vars,
                         key_scalar_sort(lowering, alternative->key->alternatives));
  if (alternative->kind == TYPE_SEQUENCE && builder->has_symbols &&
      (builder->role != SYMBOL_INPUT || builder->is_generic))
    table_set(&lowering->signature.lengths, builder->layout->leaves.items[part.leaf].symbol, 0);
  part.fields = NEW_ARRAY(arena, const Slot *, alternative->field_count);
  for (size_t i = 0; i < alternative->field_count; i++) {
    const Datum *field = alternative->names[i];
    const char *suffix = field->kind == DATUM_STRING ? field->name : datum_text(arena, field);
    part.fields[i] =
        new_slot(builder, alternative->fields[i], extended(builder, name, suffix), vars);
  }
  size_t count = alternative->key ? alternative->key->count : 0;
  part.columns = NEW_ARRAY(arena, Column, count);
  for (size_t i = 0; i < count; i++)
    part.columns[i] =
        new_column(builder, alternative, &alternative->key->alternatives[i], name, vars);
  return part;
}

static const Slot *new_slot(const Builder *builder, const Type *type, const char *name,
                            const TermList *vars) {
  Lowering *lowering = builder->lowering;
  Slot *slot = NEW(lowering->arena, Slot);
  *slot = (Slot){.type = type,
                 .tag = NO_LEAF,
                 .vars = *vars,
                 .parts = NEW_ARRAY(lowering->arena, Part, type->count),
                 .first = builder->layout->leaves.count};
  if (type->count > 1)
    slot->tag = add_leaf(builder, type_is_scalar(type) ? name : extended(builder, name, "kind"),
                         vars, signature_tag_sort(lowering, type));
  for (size_t i = 0; i < type->count; i++)
    slot->parts[i] = new_part(builder, &type->alternatives[i], name, vars);
  if (type->count > 1 && type_is_scalar(type))
    slot->literals = sym_enumeration(lowering, type, NO_TERM);
  slot->end = builder->layout->leaves.count;
  return slot;
}

static const Layout *build(Builder builder, const char *name, const Type *type) {
  builder.layout = NEW(builder.lowering->arena, Layout);
  builder.layout->type = key_with_sorts(builder.lowering, type, name);
  if (builder.is_generic)
    builder.layout->type = box_shared(builder.lowering, builder.layout->type);
  builder.layout->root = new_slot(&builder, builder.layout->type, name, &(TermList){0});
  return builder.layout;
}

const Layout *layout_new(Lowering *lowering, const char *name, SymbolRole role, const Type *type) {
  return build((Builder){.lowering = lowering, .role = role, .has_symbols = true}, name, type);
}

const Layout *layout_generic(Lowering *lowering, const Type *type) {
  return build((Builder){lowering, NULL, SYMBOL_INPUT, true, true}, "Int", type);
}

const Layout *layout_bare(Lowering *lowering, const Type *type) {
  return build((Builder){.lowering = lowering}, "Int", type);
}

const Layout *layout_with_fresh_vars(Lowering *lowering, const Layout *layout) {
  Layout *copy = NEW(lowering->arena, Layout);
  copy->type = layout->type;
  copy->root = new_slot(&(Builder){.lowering = lowering, .layout = copy}, layout->type, "",
                        &layout->root->vars);
  for (size_t i = 0; i < copy->leaves.count; i++)
    copy->leaves.items[i].symbol = layout->leaves.items[i].symbol;
  return copy;
}

const Layout *layout_of_box(Lowering *lowering, const Box *box, const Type *type) {
  Layout *layout = NEW(lowering->arena, Layout);
  TermList vars = {0};
  vec_push(lowering->arena, &vars, box->var);
  layout->type = type;
  layout->root =
      new_slot(&(Builder){lowering, layout, SYMBOL_RIGID, true, false}, type, "content", &vars);
  return layout;
}

// A leaf's term, which may be over a witness.
typedef struct {
  Term term;
  Witness witness;
} LeafRead;

static Witness witness_at(Lowering *lowering, Witness witness, const Leaf *leaf, const Term *args,
                          Term *term) {
  TermList from = {0}, to = {0}, fresh = {0};
  for (size_t i = 0; i < leaf->vars.count; i++) {
    vec_push(lowering->arena, &from, leaf->vars.items[i]);
    vec_push(lowering->arena, &to, args[i]);
  }
  for (size_t i = 0; leaf->vars.count && i < witness.vars->count; i++)
    signature_draw(lowering, NULL, lowering_sort_of(lowering, witness.vars->items[i]), DRAW_BOUND,
                   &fresh);
  if (fresh.count) {
    vec_append(lowering->arena, &from, witness.vars);
    vec_append(lowering->arena, &to, &fresh);
    witness.vars = &fresh;
  }
  Term *parts[] = {term, &witness.definition, &witness.exists};
  for (size_t i = 0; i < COUNT_OF(parts) && *parts[i]; i++)
    *parts[i] = term_substitute(lowering->terms, *parts[i], from.items, to.items, from.count);
  witness = witness_new(lowering, witness);
  *term = term_substitute(lowering->terms, *term, witness.vars->items, witness.terms,
                          witness.vars->count);
  return witness;
}

static LeafRead read_leaf(Lowering *lowering, Place place, size_t index) {
  const Leaf *leaf = &place.layout->leaves.items[index];
  LeafRead read = {.term = place.leaves ? place.leaves[index] : NO_TERM};
  if (!place.leaves)
    read.term = term_apply(lowering->terms, leaf->symbol, place.args);
  else if (!read.term)
    read.term = signature_arbitrary(lowering, leaf->sort);
  else if (place.witnesses && place.witnesses[index])
    read.witness = witness_at(lowering, *place.witnesses[index], leaf, place.args, &read.term);
  else
    read.term =
        term_substitute(lowering->terms, read.term, leaf->vars.items, place.args, leaf->vars.count);
  return read;
}

static const Sym *closed_over(Lowering *lowering, const LeafRead *read, const Sym *value) {
  return read->witness.vars ? witness_wrap(lowering, &read->witness, value) : value;
}

static Place descend(Lowering *lowering, Place place, const Column *column, const Term *scalars) {
  Term *args = NEW_ARRAY(lowering->arena, Term, place.arity + column->vars.count);
  for (size_t i = 0; i < place.arity; i++)
    args[i] = place.args[i];
  for (size_t i = 0; i < column->vars.count; i++)
    args[place.arity++] = scalars[i];
  place.args = args;
  return place;
}

static const Sym *read_slot(Lowering *lowering, const Slot *slot, Place place);

static const Sym *read_part(Lowering *lowering, const Part *part, Place place) {
  const Alternative *alternative = part->alternative;
  LeafRead read = part->leaf == NO_LEAF ? (LeafRead){0} : read_leaf(lowering, place, part->leaf);
  if (alternative_takes_scalar(alternative))
    return closed_over(lowering, &read, key_scalar(lowering, alternative, read.term));
  Sym keys = {.kind = SYM_STORED_SET, .part = part, .place = place};
  Sym function = {.kind = SYM_STORED_FUNCTION, .part = part, .place = place};
  switch (alternative->kind) {
  case TYPE_LITERAL: return key_value(lowering, alternative, NULL);
  case TYPE_SET: return sym_new(lowering, keys);
  case TYPE_RECORD: {
    const Sym **fields = NEW_ARRAY(lowering->arena, const Sym *, alternative->field_count);
    for (size_t i = 0; i < alternative->field_count; i++)
      fields[i] = read_slot(lowering, part->fields[i], place);
    return symfun_record(lowering, alternative->names, fields, alternative->field_count);
  }
  case TYPE_SEQUENCE:
    function.length = read.term;
    return closed_over(lowering, &read, symfun_new(lowering, function));
  case TYPE_FUNCTION:
    function.domain = alternative->domain
                          ? translate_domain(lowering, alternative->domain, (Env){0})
                          : sym_new(lowering, keys);
    return symfun_new(lowering, function);
  default: return sym_unknown_for(lowering, alternative->cause);
  }
}

static const Sym *read_slot(Lowering *lowering, const Slot *slot, Place place) {
  size_t count = slot->type->count;
  if (count <= 1)
    return count ? read_part(lowering, slot->parts, place) : sym_undefined();
  LeafRead tag = read_leaf(lowering, place, slot->tag);
  if (slot->literals) {
    Sym *value = arena_copy(lowering->arena, slot->literals, sizeof *value);
    value->term = tag.term;
    return closed_over(lowering, &tag, value);
  }
  const Sym **arms = NEW_ARRAY(lowering->arena, const Sym *, count);
  for (size_t i = 0; i < count; i++)
    arms[i] = read_part(lowering, &slot->parts[i], place);
  return closed_over(
      lowering, &tag,
      sym_new(lowering,
              (Sym){.kind = SYM_TAGGED, .term = tag.term, .parts = arms, .count = count}));
}

const Sym *layout_read_at(Lowering *lowering, Place place) {
  return read_slot(lowering, place.layout->root, place);
}

const Sym *layout_read(Lowering *lowering, const Layout *layout, const Term *leaves) {
  return layout_read_at(lowering, (Place){.layout = layout, .leaves = leaves});
}

typedef struct {
  const Column *column;
  Place place;
} Lookup;

static const Sym *read_presence(Lowering *lowering, const Term *scalars, const void *context) {
  const Lookup *lookup = context;
  Place place = descend(lowering, lookup->place, lookup->column, scalars);
  LeafRead read = read_leaf(lowering, place, lookup->column->presence);
  return closed_over(lowering, &read, sym_formula(lowering, read.term));
}

static const Sym *read_entry(Lowering *lowering, const Term *scalars, const void *context) {
  const Lookup *lookup = context;
  return read_slot(lowering, lookup->column->value,
                   descend(lowering, lookup->place, lookup->column, scalars));
}

static const Sym *look_up(Lowering *lowering, const Part *part, Place place, const Sym *key,
                          KeyUse *use, const Sym *miss) {
  for (size_t i = 0; i < part->alternative->key->count; i++)
    miss = key_match(lowering, key, part->columns[i].shape, use,
                     &(Lookup){&part->columns[i], place}, miss);
  return miss;
}

Truth layout_has_key(Lowering *lowering, const Part *part, Place place, const Sym *key) {
  const Sym *no = sym_formula(lowering, TERM_FALSE);
  return truth_of(lowering, look_up(lowering, part, place, key, read_presence, no));
}

const Sym *layout_entry(Lowering *lowering, const Part *part, Place place, const Sym *key) {
  return look_up(lowering, part, place, key, read_entry, sym_impossible());
}

MembersList layout_keys(Lowering *lowering, const Part *part, Place place, Draw draw) {
  MembersList list = {0};
  for (size_t i = 0; i < part->alternative->key->count; i++) {
    const Column *column = &part->columns[i];
    Members members = {0};
    Term *scalars = NEW_ARRAY(lowering->arena, Term, column->vars.count);
    for (size_t j = 0; j < column->vars.count; j++)
      scalars[j] = signature_draw(
          lowering, "key", lowering_sort_of(lowering, column->vars.items[j]), draw, &members.vars);
    members.guard = truth_of(lowering, read_presence(lowering, scalars, &(Lookup){column, place}));
    members.value = key_value(lowering, column->shape, scalars);
    if (members.guard.possibly != TERM_FALSE)
      vec_push(lowering->arena, &list, members);
  }
  return list;
}
