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

static const Sym *constant_set(Lowering *lowering, const Constant *constant, const Type *members) {
  Alternative set = {.kind = TYPE_SET, .key = members, .may_be_infinite = true};
  const Layout *layout =
      layout_new(lowering, constant->name, SYMBOL_RIGID, type_single(lowering->arena, set));
  const Leaf *leaf = &layout->leaves.items[0];
  *signature_interpretation(lowering, leaf->symbol) =
      (Interpretation){.kind = INTENDED_CONSTANT, .constant = constant};
  if (members->alternatives->kind == TYPE_INTEGER) {
    Term var = leaf->vars.items[0];
    IntegerUse *info = integers_use(lowering, lowering_sort_of(lowering, var));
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
    table_set_pointer(&lowering->names.constants, constant, value);
  }
  return value;
}
