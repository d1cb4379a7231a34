// Sorts, rigid symbols, and the publication of their axioms.
#include <assert.h>

#include "kernel/types/integer_classes.h"
#include "kernel/types/typing.h"

SortId signature_add_sort(Lowering *lowering, Sort sort) {
  SortId id = sort_add(lowering->terms, sort);
  while (lowering->signature.sorts.count <= id) {
    SortInfo *info = NEW(lowering->arena, SortInfo);
    *info = (SortInfo){.least = NO_LEAST, .in_extent = NO_SYMBOL};
    vec_push(lowering->arena, &lowering->signature.sorts, info);
    integers_add_sort(lowering);
  }
  return id;
}

SortId signature_integer_sort(Lowering *lowering, const char *name) {
  return signature_add_sort(lowering, (Sort){.kind = SORT_KIND_INT, .name = name});
}

SortId signature_opaque_sort(Lowering *lowering) {
  if (lowering->signature.opaque_sort == SORT_BOOL)
    lowering->signature.opaque_sort =
        signature_add_sort(lowering, (Sort){.kind = SORT_KIND_OPAQUE, .name = "Opaque"});
  return lowering->signature.opaque_sort;
}

static void add_carrier(Lowering *lowering, size_t index) {
  const Carrier *carrier = &lowering->scope->carriers.items[index];
  Sort sort = {.kind = SORT_KIND_OPAQUE, .name = carrier->name};
  if (carrier->is_fixed) {
    sort.kind = SORT_KIND_ENUM;
    sort.size = carrier->members->count;
    sort.value_names = NEW_ARRAY(lowering->arena, const char *, sort.size);
    for (size_t i = 0; i < sort.size; i++)
      sort.value_names[i] = carrier->members->items[i]->name;
  }
  SortId id = signature_add_sort(lowering, sort);
  lowering->signature.sorts.items[id]->is_carrier = true;
  lowering->signature.sorts.items[id]->carrier = index;
  lowering->signature.carrier_sorts[index] = id;
}

static void add_classes(Lowering *lowering, const Typing *typing) {
  lowering->signature.class_sorts = NEW_ARRAY(lowering->arena, SortId, typing->classes.count);
  for (size_t i = 0; i < typing->classes.count; i++) {
    SortId sort = signature_integer_sort(lowering, typing->classes.items[i].name);
    integers_use(lowering, sort)->class = i;
    lowering->signature.sorts.items[sort]->least = typing->classes.items[i].least;
    lowering->signature.class_sorts[i] = sort;
  }
}

// Enumerations with the same name are one sort, so that copying a tag takes no cases.
static SortId enumeration(Lowering *lowering, const char *key, Sort sort) {
  const SortId *known = table_get_name(&lowering->signature.enumerations, key);
  if (known)
    return *known;
  SortId id = signature_add_sort(lowering, sort);
  table_set_name(&lowering->signature.enumerations, key,
                 arena_copy(lowering->arena, &id, sizeof id));
  return id;
}

SortId signature_choice_sort(Lowering *lowering, size_t count) {
  const char *name = arena_printf(lowering->arena, "OneOf%zu", count);
  return enumeration(lowering, name, (Sort){.kind = SORT_KIND_ENUM, .name = name, .size = count});
}

static const char *alternative_name(Lowering *lowering, const Alternative *alternative) {
  switch (alternative->kind) {
  case TYPE_BOOLEAN: return "Boolean";
  case TYPE_INTEGER: return "Integer";
  case TYPE_LITERAL: return alternative->literal->name;
  case TYPE_CARRIER: return lowering->scope->carriers.items[alternative->index].name;
  case TYPE_FAMILY:
  case TYPE_SET: return "Set";
  case TYPE_RECORD: return "Record";
  case TYPE_SEQUENCE: return "Sequence";
  default: return "Function";
  }
}

SortId signature_tag_sort(Lowering *lowering, const Type *type) {
  const char **names = NEW_ARRAY(lowering->arena, const char *, type->count);
  Text key = {.arena = lowering->arena};
  for (size_t i = 0; i < type->count; i++) {
    const Alternative *alternative = &type->alternatives[i];
    names[i] = alternative_name(lowering, alternative);
    text_add(&key, ",");
    if (alternative->kind == TYPE_LITERAL)
      datum_print(&key, alternative->literal);
    else
      text_printf(&key, "(%s)", names[i] = arena_printf(lowering->arena, "%s%zu", names[i], i));
  }
  return enumeration(
      lowering, text_string(&key),
      (Sort){.kind = SORT_KIND_ENUM, .name = "Tag", .size = type->count, .value_names = names});
}

SymbolId signature_add_symbol(Lowering *lowering, const char *name, SymbolRole role,
                              const SortId *arguments, size_t arity, SortId result,
                              Interpretation intended) {
  SymbolId symbol = symbol_add(lowering->terms, name, role, arguments, arity, result);
  table_set(&lowering->signature.interpretations, symbol,
            (uintptr_t)arena_copy(lowering->arena, &intended, sizeof intended));
  return symbol;
}

Interpretation *signature_interpretation(const Lowering *lowering, SymbolId symbol) {
  uint64_t found;
  return table_get(&lowering->signature.interpretations, symbol, &found)
             ? (Interpretation *)(uintptr_t)found
             : NULL;
}

void signature_add_axiom(Lowering *lowering, SymbolId trigger, Term axiom) {
  Interpretation *intended = signature_interpretation(lowering, trigger);
  size_t free_count;
  term_free_vars(lowering->terms, axiom, &free_count);
  assert(intended && (!free_count || lowering->status.failure));
  if (axiom == TERM_TRUE || lowering->status.failure) // then it may be garbage
    return;
  if (!intended->is_used) {
    vec_push(lowering->arena, &intended->axioms, axiom);
    return;
  }
  vec_push(lowering->arena, &lowering->logic->axioms, axiom);
  lowering_publish(lowering, axiom);
}

Term signature_arbitrary(Lowering *lowering, SortId sort) {
  SortKind kind = sort_get(lowering->terms, sort)->kind;
  if (kind == SORT_KIND_BOOL || kind == SORT_KIND_ENUM)
    return term_literal(lowering->terms, sort, 0);
  uint64_t symbol;
  if (!table_get(&lowering->signature.arbitrary, sort, &symbol)) {
    symbol = signature_add_symbol(lowering, "arbitrary", SYMBOL_RIGID, NULL, 0, sort,
                                  (Interpretation){.kind = INTENDED_ARBITRARY});
    table_set(&lowering->signature.arbitrary, sort, symbol);
  }
  return term_apply(lowering->terms, (SymbolId)symbol, NULL);
}

Term signature_draw(Lowering *lowering, const char *name, SortId sort, Draw draw, TermList *vars) {
  TermStore *terms = lowering->terms;
  if (draw == DRAW_INPUT)
    return term_apply(terms, symbol_add(terms, name, SYMBOL_INPUT, NULL, 0, sort), NULL);
  Term var = term_fresh_var(terms, sort);
  vec_push(lowering->arena, vars, var);
  return var;
}

void signature_start(Lowering *lowering) {
  Signature *signature = &lowering->signature;
  signature->interpretations = signature->enumerations = signature->arbitrary = signature->lengths =
      signature->published = (Table){.arena = lowering->arena};
  signature->carrier_sorts = NEW_ARRAY(lowering->arena, SortId, lowering->scope->carriers.count);
  signature_choice_sort(lowering, 1); // so that the built-in sorts get their entries
  for (size_t i = 0; i < lowering->scope->carriers.count; i++)
    add_carrier(lowering, i);
  if (lowering->typing)
    add_classes(lowering, lowering->typing);
}

static void publish_symbol(Lowering *lowering, SymbolId symbol) {
  Interpretation *intended = signature_interpretation(lowering, symbol);
  if (intended->is_used)
    return;
  intended->is_used = true;
  for (size_t i = 0; i < intended->axioms.count; i++)
    signature_add_axiom(lowering, symbol, intended->axioms.items[i]);
}

void signature_publish_axioms(Lowering *lowering, Term term) {
  const TermNode *node = term_node(lowering->terms, term);
  uint64_t unused;
  if (table_get(&lowering->signature.published, term, &unused))
    return;
  table_add(&lowering->signature.published, term, 0);
  for (uint32_t i = 0; i < node->count; i++)
    signature_publish_axioms(lowering, node->args[i]);
  if (node->kind == TERM_APPLY && symbol_get(lowering->terms, node->symbol)->role == SYMBOL_RIGID)
    publish_symbol(lowering, node->symbol);
}
