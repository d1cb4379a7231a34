// The state variables and their symbols.
#include "kernel/encode/layout.h"

bool state_position(const Lowering *lowering, const Variable *variable, size_t *position) {
  uint64_t found = 0;
  bool is_held = table_get(&lowering->state.positions, (uintptr_t)variable, &found);
  *position = (size_t)found;
  return is_held;
}

static StateVariable laid_out(Lowering *lowering, const Variable *variable, const Type *type,
                              const Layout *layout) {
  Term *leaves = NEW_ARRAY(lowering->arena, Term, layout->leaves.count);
  for (size_t i = 0; i < layout->leaves.count; i++) {
    const Leaf *leaf = &layout->leaves.items[i];
    leaves[i] = term_apply(lowering->terms, leaf->symbol, leaf->vars.items);
  }
  NextValue *unchanged = NEW(lowering->arena, NextValue);
  *unchanged = (NextValue){
      .leaves = leaves, .fits = TERM_TRUE, .in_extents = TERM_TRUE, .is_given = TERM_TRUE};
  return (StateVariable){
      .variable = variable, .layout = layout, .unchanged = unchanged, .type = type};
}

void state_lay_out(Lowering *lowering, const Variable *variable, const Type *type) {
  Arena *arena = lowering->arena;
  size_t position;
  if (!state_position(lowering, variable, &position)) {
    position = lowering->state.variables.count;
    vec_push(arena, &lowering->state.variables, NEW(arena, StateVariable));
    table_set(&lowering->state.positions, (uintptr_t)variable, position);
  }
  *lowering->state.variables.items[position] =
      laid_out(lowering, variable, type, layout_new(lowering, variable->name, SYMBOL_STATE, type));
}

const StateVariable *state_variable(Lowering *lowering, size_t position, size_t depth) {
  StateVariable *own = lowering->state.variables.items[position];
  for (; depth > 0; depth--, own = own->nested)
    if (!own->nested) {
      own->nested = NEW(lowering->arena, StateVariable);
      *own->nested = laid_out(lowering, own->variable, own->type,
                              layout_with_fresh_vars(lowering, own->layout));
    }
  return own;
}

StepState *state_enter_step(Lowering *lowering) {
  StepState *outer = lowering->step;
  lowering->step = NEW(lowering->arena, StepState);
  lowering->step->depth = outer->depth + 1;
  return outer;
}

void state_list_symbols(Lowering *lowering) {
  LogicSystem *logic = lowering->logic;
  bool *is_state = heap_zeroed(symbol_count(logic->terms) + 1);
  for (size_t i = 0; i < lowering->state.variables.count; i++) {
    const Layout *layout = lowering->state.variables.items[i]->layout;
    for (size_t j = 0; j < layout->leaves.count; j++)
      is_state[layout->leaves.items[j].symbol] = true;
  }
  for (SymbolId symbol = 0; symbol < symbol_count(logic->terms); symbol++)
    if (is_state[symbol])
      vec_push(lowering->arena, &logic->state, symbol);
  free(is_state);
}

void state_note_use(Lowering *lowering) {
  TermStore *terms = lowering->terms;
  Term *by_symbol = NEW_ARRAY(lowering->arena, Term, symbol_count(terms));
  for (size_t i = 0; i < lowering->state.variables.count; i++) {
    const Layout *layout = lowering->state.variables.items[i]->layout;
    const Term *in_use = layout_in_use(lowering, layout, NULL);
    for (size_t j = 0; j < layout->leaves.count; j++) {
      const Leaf *leaf = &layout->leaves.items[j];
      if (sorts_mix(terms, leaf->sort, SORT_INT))
        by_symbol[leaf->symbol] =
            term_substitute(terms, in_use[j], leaf->vars.items,
                            symbol_get(terms, leaf->symbol)->formals, leaf->vars.count);
    }
  }
  lowering->logic->in_use = by_symbol;
}
