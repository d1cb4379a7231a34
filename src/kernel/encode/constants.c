// The constants of the spec, as symbolic values.
#include "kernel/encode/layout.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/translate.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"

static Term constant_scalar(Lowering *lowering, const Constant *constant, SortId sort) {
  Interpretation intended = {.kind = INTENDED_CONSTANT, .constant = constant};
  SymbolId symbol =
      signature_add_symbol(lowering, constant->name, SYMBOL_RIGID, NULL, 0, sort, intended);
  return term_apply(lowering->terms, symbol, NULL);
}

typedef struct {
  Lowering *lowering;
  const Constant *constant;
} Holding;

static void note_integer(void *context, Alternative *alternative) {
  const Holding *holding = context;
  if (alternative->kind != TYPE_INTEGER)
    return;
  IntegerUse *use = integers_use(holding->lowering, (SortId)alternative->index);
  if (use->class != NO_CLASS)
    return;
  use->drawn_from = holding->constant;
  vec_push(holding->lowering->arena, &use->reach.held,
           term_fresh_var(holding->lowering->terms, (SortId)alternative->index));
}

// A finite universe must have the integers in the constant.
static void note_integers(Lowering *lowering, const Constant *constant, const Layout *layout) {
  type_map(lowering->arena, layout->type, note_integer, &(Holding){lowering, constant});
}

static void forget_class(void *context, Alternative *alternative) {
  (void)context;
  if (alternative->kind == TYPE_INTEGER)
    alternative->index = NO_CLASS;
}

// The type of the members of a closed constant set, if it plainly holds them all; else NULL.
static const Type *type_of_range(Lowering *lowering, const Expr *range) {
  const Fact *facts = lowering->path.facts;
  lowering->path.facts = NULL;
  const Sym *set = translate(lowering, range, (Env){0});
  const Type *type = symset_member_type(lowering, set, false);
  bool holds_all =
      type->count && !type_has_any(type) && symset_all_fit(lowering, set, type) == TERM_TRUE;
  lowering->path.facts = facts;
  return holds_all ? type_map(lowering->arena, type, forget_class, NULL) : NULL;
}

static const Sym *constant_structure(Lowering *lowering, const Parameter *parameter) {
  const Constant *constant = parameter->constant;
  const Type *type = type_of_range(lowering, parameter->range);
  if (!type)
    return sym_unknown(lowering, "prove cannot range over the values of %s; --pin it",
                       constant->name);
  const Layout *layout = layout_new(lowering, constant->name, SYMBOL_RIGID, type);
  Term shape = layout_shape(lowering, layout, false);
  for (size_t i = 0; i < layout->leaves.count; i++)
    *signature_interpretation(lowering, layout->leaves.items[i].symbol) =
        (Interpretation){.kind = INTENDED_PART, .constant = constant, .layout = layout, .leaf = i};
  for (size_t i = 0; i < layout->leaves.count; i++)
    signature_add_axiom(lowering, layout->leaves.items[i].symbol, shape);
  note_integers(lowering, constant, layout);
  return layout_read(lowering, layout, NULL);
}

static const Sym *constant_set(Lowering *lowering, const Constant *constant, const Type *members) {
  Alternative set = {.kind = TYPE_SET, .key = members, .may_be_infinite = true};
  const Layout *layout =
      layout_new(lowering, constant->name, SYMBOL_RIGID, type_single(lowering->arena, set));
  const Leaf *leaf = &layout->leaves.items[0];
  *signature_interpretation(lowering, leaf->symbol) =
      (Interpretation){.kind = INTENDED_CONSTANT, .constant = constant};
  note_integers(lowering, constant, layout);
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
    return sym_element(
        lowering, carrier,
        constant_scalar(lowering, constant, lowering->signature.carrier_sorts[carrier]));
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
  case PARAMETER_STRUCTURE: return constant_structure(lowering, parameter);
  case PARAMETER_FIXED: return sym_datum(lowering, parameter->value);
  default:
    return sym_unknown(lowering, "neither the system nor its properties depend on %s",
                       constant->name);
  }
}

const Sym *translate_constant(Lowering *lowering, const Constant *constant) {
  const Sym *value = table_get_pointer(&lowering->names.constants, constant);
  if (!value) {
    value = parameter_value(lowering, &lowering->scope->parameters.items[constant->index]);
    if (!lowering->status.failure || value->kind != SYM_UNKNOWN)
      table_set_pointer(&lowering->names.constants, constant, value);
  }
  return value;
}
