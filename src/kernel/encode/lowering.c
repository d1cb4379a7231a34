// The state of a lowering: its sorts, rigid symbols, variables and failures.
#include "kernel/encode/layout.h"

enum {
  EFFORT_BETWEEN_POLLS = 256,
  MOST_EFFORT = 4000000 // for one formula or action; beyond it, unfolding has blown up
};

SortId lowering_add_sort(Lowering *lowering, Sort sort) {
  SortId id = sort_add(lowering->terms, sort);
  while (lowering->sorts.count <= id) {
    SortInfo *info = NEW(lowering->arena, SortInfo);
    *info = (SortInfo){.class = NO_CLASS,
                       .least = NO_LEAST,
                       .in_extent = NO_SYMBOL,
                       .parent = (SortId)lowering->sorts.count};
    vec_push(lowering->arena, &lowering->sorts, info);
  }
  return id;
}

SortId lowering_integer_sort(Lowering *lowering, const char *name) {
  return lowering_add_sort(lowering, (Sort){.kind = SORT_KIND_INT, .name = name});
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
  SortId id = lowering_add_sort(lowering, sort);
  lowering->sorts.items[id]->is_carrier = true;
  lowering->sorts.items[id]->carrier = index;
  lowering->carrier_sorts[index] = id;
  lowering->carrier_sizes[index] = NO_SYMBOL;
}

static void add_classes(Lowering *lowering, const Typing *typing) {
  lowering->class_sorts = NEW_ARRAY(lowering->arena, SortId, typing->classes.count);
  for (size_t i = 0; i < typing->classes.count; i++) {
    SortId sort = lowering_integer_sort(lowering, typing->classes.items[i].name);
    lowering->sorts.items[sort]->class = i;
    lowering->sorts.items[sort]->least = typing->classes.items[i].least;
    lowering->class_sorts[i] = sort;
  }
}

Lowering *lowering_new(const Work *work, const Scope *scope, const Typing *typing) {
  Arena *arena = work->arena;
  Lowering *lowering = NEW(arena, Lowering);
  *lowering = (Lowering){.arena = arena,
                         .budget = work->budget,
                         .terms = terms_new(arena),
                         .scope = scope,
                         .typing = typing,
                         .assumed = TERM_TRUE,
                         .logic = NEW(arena, LogicSystem),
                         .carrier_sorts = NEW_ARRAY(arena, SortId, scope->carriers.count),
                         .carrier_sizes = NEW_ARRAY(arena, SymbolId, scope->carriers.count)};
  *lowering->logic =
      (LogicSystem){.terms = lowering->terms, .typing = typing, .lowering = lowering};
  Table *tables[] = {&lowering->meanings,   &lowering->enumerations, &lowering->arbitrary,
                     &lowering->constants,  &lowering->origins,      &lowering->choices,
                     &lowering->counts,     &lowering->remainders,   &lowering->pool,
                     &lowering->settled,    &lowering->lengths,      &lowering->box_of,
                     &lowering->finiteness, &lowering->levels,       &lowering->holder_positions};
  for (size_t i = 0; i < COUNT_OF(tables); i++)
    tables[i]->arena = arena;
  lowering_choice_sort(lowering, 1); // so that the built-in sorts get their entries
  for (size_t i = 0; i < scope->carriers.count; i++)
    add_carrier(lowering, i);
  if (typing)
    add_classes(lowering, typing);
  return lowering;
}

const Diagnostic *lowering_diagnostic(Lowering *lowering, const char *message) {
  Diagnostic *diagnostic = NEW(lowering->arena, Diagnostic);
  *diagnostic = (Diagnostic){.fault = FAULT_UNSUPPORTED, .message = message};
  if (lowering->at)
    diagnostic->span = lowering->at->span;
  return diagnostic;
}

void lowering_fail(Lowering *lowering, Span span, const char *format, ...) {
  if (lowering->failure)
    return;
  va_list arguments;
  va_start(arguments, format);
  Diagnostic *failure = NEW(lowering->arena, Diagnostic);
  *failure =
      (Diagnostic){FAULT_UNSUPPORTED, span, arena_vprintf(lowering->arena, format, arguments)};
  va_end(arguments);
  lowering->failure = failure;
}

bool lowering_report(const Lowering *lowering, Diagnostics *diagnostics) {
  const Diagnostic *failure = lowering->failure;
  if (diagnostics && !budget_spent(lowering->budget))
    report_error(diagnostics, failure->fault, failure->span, "%s", failure->message);
  return false;
}

bool lowering_stops(Lowering *lowering) {
  if (++lowering->effort % EFFORT_BETWEEN_POLLS == 0 &&
      (lowering->effort > MOST_EFFORT || budget_spent(lowering->budget)))
    lowering_fail(lowering, lowering->at ? lowering->at->span : (Span){0},
                  "this is too large to prove things about once its definitions are unfolded");
  return lowering->failure != NULL;
}

void lowering_approximate(Lowering *lowering, const Diagnostic *cause) {
  lowering->loosenings++;
  if (!lowering->approximation)
    lowering->approximation = cause;
}

Term lowering_number(Lowering *lowering, int64_t number) {
  return term_literal(lowering->terms, SORT_INT, number);
}

bool lowering_is_number(const Lowering *lowering, Term term, int64_t *number) {
  const TermNode *node = term_node(lowering->terms, term);
  *number = node->number;
  return node->kind == TERM_LITERAL;
}

SortId lowering_sort_of(const Lowering *lowering, Term term) {
  return term_node(lowering->terms, term)->sort;
}

// Enumerations with the same name are one sort, so that copying a tag takes no cases.
static SortId enumeration(Lowering *lowering, const char *key, Sort sort) {
  const SortId *known = table_get_name(&lowering->enumerations, key);
  if (known)
    return *known;
  SortId id = lowering_add_sort(lowering, sort);
  table_set_name(&lowering->enumerations, key, arena_copy(lowering->arena, &id, sizeof id));
  return id;
}

SortId lowering_choice_sort(Lowering *lowering, size_t count) {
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

SortId lowering_tag_sort(Lowering *lowering, const Type *type) {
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

SymbolId lowering_add_symbol(Lowering *lowering, const char *name, SymbolRole role,
                             const SortId *arguments, size_t arity, SortId result,
                             Meaning meaning) {
  SymbolId symbol = symbol_add(lowering->terms, name, role, arguments, arity, result);
  table_set(&lowering->meanings, symbol,
            (uintptr_t)arena_copy(lowering->arena, &meaning, sizeof meaning));
  return symbol;
}

Meaning *lowering_meaning(const Lowering *lowering, SymbolId symbol) {
  uint64_t found;
  return table_get(&lowering->meanings, symbol, &found) ? (Meaning *)(uintptr_t)found : NULL;
}

void lowering_add_axiom(Lowering *lowering, SymbolId trigger, Term axiom) {
  Meaning *meaning = lowering_meaning(lowering, trigger);
  if (axiom == TERM_TRUE)
    return;
  if (!meaning->is_used) {
    vec_push(lowering->arena, &meaning->axioms, axiom);
    return;
  }
  vec_push(lowering->arena, &lowering->logic->axioms, axiom);
  reach_settle(lowering, axiom);
}

Term lowering_arbitrary(Lowering *lowering, SortId sort) {
  SortKind kind = sort_get(lowering->terms, sort)->kind;
  if (kind == SORT_KIND_BOOL || kind == SORT_KIND_ENUM)
    return term_literal(lowering->terms, sort, 0);
  uint64_t symbol;
  if (!table_get(&lowering->arbitrary, sort, &symbol)) {
    symbol = lowering_add_symbol(lowering, "arbitrary", SYMBOL_RIGID, NULL, 0, sort,
                                 (Meaning){.kind = MEANING_ARBITRARY});
    table_set(&lowering->arbitrary, sort, symbol);
  }
  return term_apply(lowering->terms, (SymbolId)symbol, NULL);
}

Term lowering_draw(Lowering *lowering, const char *name, SortId sort, Draw draw, TermList *vars) {
  TermStore *terms = lowering->terms;
  if (draw == DRAW_INPUT)
    return term_apply(terms, symbol_add(terms, name, SYMBOL_INPUT, NULL, 0, sort), NULL);
  Term var = term_fresh_var(terms, sort);
  vec_push(lowering->arena, vars, var);
  return var;
}

static Term constant_scalar(Lowering *lowering, const Constant *constant, SortId sort) {
  Meaning meaning = {.kind = MEANING_CONSTANT, .constant = constant};
  SymbolId symbol =
      lowering_add_symbol(lowering, constant->name, SYMBOL_RIGID, NULL, 0, sort, meaning);
  return term_apply(lowering->terms, symbol, NULL);
}

static const Sym *constant_set(Lowering *lowering, const Constant *constant, const Type *members) {
  Alternative set = {.kind = TYPE_SET, .key = members, .may_be_infinite = true};
  const Layout *layout =
      layout_new(lowering, constant->name, SYMBOL_RIGID, type_single(lowering->arena, set));
  const Leaf *leaf = &layout->leaves.items[0];
  *lowering_meaning(lowering, leaf->symbol) =
      (Meaning){.kind = MEANING_CONSTANT, .constant = constant};
  if (members->alternatives->kind == TYPE_INTEGER) {
    Term var = leaf->vars.items[0];
    SortInfo *info = lowering->sorts.items[lowering_sort_of(lowering, var)];
    info->drawn_from = constant;
    vec_push(lowering->arena, &info->reach.held, var);
  }
  return layout_read(lowering, layout, NULL);
}

static const Sym *parameter_value(Lowering *lowering, const Parameter *parameter) {
  const Constant *constant = parameter->constant;
  size_t carrier = parameter->carrier;
  switch (parameter->kind) {
  case PARAMETER_CARRIER: return sym_new(lowering, (Sym){.kind = SYM_CARRIER, .index = carrier});
  case PARAMETER_SUBSET: {
    Alternative member = {.kind = TYPE_CARRIER, .index = carrier};
    return constant_set(lowering, constant, type_single(lowering->arena, member));
  }
  case PARAMETER_MEMBER:
    return sym_element(lowering, carrier,
                       constant_scalar(lowering, constant, lowering->carrier_sorts[carrier]));
  case PARAMETER_FAMILY: {
    Family family = {.kind = FAMILY_CONSTANT,
                     .carrier = carrier,
                     .set = expr_constant(lowering->arena, constant),
                     .constant = constant};
    return sym_new(lowering,
                   (Sym){.kind = SYM_FAMILY, .family = &family_info(lowering, &family)->family});
  }
  case PARAMETER_INTEGER:
    return sym_integer(lowering, constant_scalar(lowering, constant, SORT_INT));
  case PARAMETER_INTEGER_SET: {
    bool is_natural = parameter->value->items[0]->number >= 0;
    return constant_set(lowering, constant,
                        type_integer(lowering, NO_CLASS, is_natural ? 0 : NO_LEAST));
  }
  case PARAMETER_FIXED: return sym_datum(lowering, parameter->value);
  default:
    return sym_unknown(lowering, "neither the system nor its properties depend on %s",
                       constant->name);
  }
}

const Sym *lowering_constant(Lowering *lowering, const Constant *constant) {
  const Sym *value = table_get_pointer(&lowering->constants, constant);
  if (!value) {
    value = parameter_value(lowering, &lowering->scope->parameters.items[constant->index]);
    table_set_pointer(&lowering->constants, constant, value);
  }
  return value;
}

bool lowering_position(const Lowering *lowering, const Variable *variable, size_t *position) {
  uint64_t found = 0;
  bool is_held = table_get(&lowering->holder_positions, (uintptr_t)variable, &found);
  *position = (size_t)found;
  return is_held;
}

void lowering_hold(Lowering *lowering, const Variable *variable, const Type *type) {
  Arena *arena = lowering->arena;
  size_t position;
  if (!lowering_position(lowering, variable, &position)) {
    position = lowering->holders.count;
    vec_push(arena, &lowering->holders, NEW(arena, Holder));
    table_set(&lowering->holder_positions, (uintptr_t)variable, position);
  }
  const Layout *layout = layout_new(lowering, variable->name, SYMBOL_STATE, type);
  Term *leaves = NEW_ARRAY(arena, Term, layout->leaves.count);
  for (size_t i = 0; i < layout->leaves.count; i++) {
    const Leaf *leaf = &layout->leaves.items[i];
    leaves[i] = term_apply(lowering->terms, leaf->symbol, leaf->vars.items);
  }
  Assignment *unchanged = NEW(arena, Assignment);
  *unchanged = (Assignment){
      .leaves = leaves, .fits = TERM_TRUE, .in_extents = TERM_TRUE, .is_given = TERM_TRUE};
  *lowering->holders.items[position] =
      (Holder){.variable = variable, .layout = layout, .unchanged = unchanged, .type = type};
}
