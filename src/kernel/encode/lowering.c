// Starting a lowering, and taking in its finished terms.
#include "kernel/encode/lowering.h"
#include "kernel/types/integer_classes.h"

Lowering *lowering_new(const Work *work, const Scope *scope, const Typing *typing) {
  Arena *arena = work->arena;
  Lowering *lowering = NEW(arena, Lowering);
  *lowering = (Lowering){.arena = arena,
                         .budget = work->budget,
                         .terms = terms_new(arena),
                         .scope = scope,
                         .typing = typing,
                         .logic = NEW(arena, LogicSystem),
                         .path.assumed = TERM_TRUE,
                         .integers = integers_new(arena)};
  *lowering->logic =
      (LogicSystem){.terms = lowering->terms, .typing = typing, .lowering = lowering};
  const Table empty = {.arena = arena};
  lowering->state.positions = empty;
  lowering->step = lowering->outermost_step = NEW(arena, StepState);
  lowering->names =
      (Names){.constants = empty, .levels = empty, .origins = empty, .too_large = empty};
  lowering->skolems = (Skolems){.rigid = empty, .of_step = empty, .pool = empty, .bound = empty};
  lowering->theories =
      (Theories){.carrier_sizes = NEW_ARRAY(arena, SymbolId, scope->carriers.count),
                 .box_of = empty,
                 .conversions = empty,
                 .counts = empty,
                 .finiteness = empty,
                 .remainders = empty};
  for (size_t i = 0; i < scope->carriers.count; i++)
    lowering->theories.carrier_sizes[i] = NO_SYMBOL;
  signature_start(lowering);
  return lowering;
}

void lowering_publish(Lowering *lowering, Term term) {
  integers_note(lowering, term);
  signature_publish_axioms(lowering, term);
}

void lowering_publish_update(Lowering *lowering, SortId sort, Term term) {
  integers_note_update(lowering, sort, term);
  signature_publish_axioms(lowering, term);
}

Term lowering_number(Lowering *lowering, int64_t number) {
  return term_literal(lowering->terms, SORT_INT, number);
}

Term lowering_plus(Lowering *lowering, Term term, int64_t number) {
  return term_arithmetic(lowering->terms, TERM_ADD, term, lowering_number(lowering, number));
}

bool lowering_is_number(const Lowering *lowering, Term term, int64_t *number) {
  const TermNode *node = term_node(lowering->terms, term);
  *number = node->number;
  return node->kind == TERM_LITERAL;
}

SortId lowering_sort_of(const Lowering *lowering, Term term) {
  return term_node(lowering->terms, term)->sort;
}
