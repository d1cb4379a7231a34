// Sets, sequences and functions as scalars, so that they can be members of sets and be bound.
#include <assert.h>

#include "kernel/encode/layout.h"
#include "kernel/encode/skolem.h"
#include "kernel/types/integer_classes.h"
#include "kernel/types/lattice.h"

static bool is_inhabited(const Type *type) {
  for (size_t i = 0; i < type->count; i++) {
    const Alternative *own = &type->alternatives[i];
    bool has_value = !own->domain || is_inhabited(own->value);
    for (size_t j = 0; j < own->field_count; j++)
      has_value &= is_inhabited(own->fields[j]);
    if (has_value)
      return true;
  }
  return false;
}

static void add_axiom(Lowering *lowering, const Box *box, Term axiom) {
  if (axiom == TERM_TRUE || lowering->status.failure ||
      !is_inhabited(box->layout->type)) // a sort is never empty
    return;
  vec_push(lowering->arena, &lowering->logic->axioms, axiom);
  lowering_publish(lowering, axiom);
}

static Box *new_box(Lowering *lowering, const Type *content) {
  Box *box = NEW(lowering->arena, Box);
  box->sort = signature_add_sort(lowering, (Sort){.kind = SORT_KIND_OPAQUE, .name = "Box"});
  box->total = NO_SYMBOL;
  box->var = term_fresh_var(lowering->terms, box->sort);
  lowering->signature.sorts.items[box->sort]->box = box;
  box->layout = layout_of_box(lowering, box, content);
  for (size_t i = 0; i < box->layout->leaves.count; i++)
    *signature_interpretation(lowering, box->layout->leaves.items[i].symbol) =
        (Interpretation){.kind = INTENDED_CONTENT, .box = box, .leaf = i};
  add_axiom(lowering, box,
            term_forall(lowering->terms, box->var, layout_shape(lowering, box->layout, false)));
  vec_push(lowering->arena, &lowering->theories.boxes, box);
  return box;
}

static const Type *content_type(Lowering *lowering, Alternative alternative) {
  alternative.is_boxed = false;
  return type_single(lowering->arena, alternative);
}

static Box *box_with_content(Lowering *lowering, const Type *content) {
  for (size_t i = 0; i < lowering->theories.boxes.count; i++)
    if (type_identical(lowering->theories.boxes.items[i]->layout->type, content))
      return lowering->theories.boxes.items[i];
  return new_box(lowering, content);
}

Box *box_of(Lowering *lowering, const Alternative *alternative) {
  Box *box = table_get_pointer(&lowering->theories.box_of, alternative);
  if (!box) {
    box = box_with_content(lowering, content_type(lowering, *alternative));
    table_set_pointer(&lowering->theories.box_of, alternative, box);
  }
  return box;
}

static void forget_bounds(void *context, Alternative *alternative) {
  (void)context;
  if (alternative->kind == TYPE_INTEGER)
    *alternative = (Alternative){.kind = TYPE_INTEGER};
}

// A solver can relate a bound value to the members of a set only if they share a box.
Box *box_for(Lowering *lowering, Alternative alternative) {
  const Type *content = content_type(lowering, alternative);
  const Type *plain = type_map(lowering->arena, content, forget_bounds, NULL);
  for (size_t i = 0; lowering->typing && i < lowering->theories.boxes.count; i++) {
    Box *box = lowering->theories.boxes.items[i];
    if (type_identical(type_map(lowering->arena, box->layout->type, forget_bounds, NULL), plain))
      return box;
  }
  return box_with_content(lowering, key_with_sorts(lowering, content, "Int"));
}

static void forget_sort(void *context, Alternative *alternative) {
  (void)context;
  if (alternative->kind == TYPE_INTEGER)
    alternative->index = 0;
}

static void share_box(void *context, Alternative *alternative) {
  Lowering *lowering = context;
  if (!alternative->is_boxed)
    return;
  const Type *plain =
      type_map(lowering->arena, content_type(lowering, *alternative), forget_sort, NULL);
  for (size_t i = lowering->theories.boxes.count; i-- > 0;) {
    const Type *content = lowering->theories.boxes.items[i]->layout->type;
    if (type_identical(type_map(lowering->arena, content, forget_sort, NULL), plain)) {
      *alternative = *content->alternatives;
      alternative->is_boxed = true;
      return;
    }
  }
}

const Type *box_shared(Lowering *lowering, const Type *type) {
  return lowering->typing ? type : type_map(lowering->arena, type, share_box, lowering);
}

static const Sym *plain_content(Lowering *lowering, const Box *box, Term term) {
  return layout_read_at(lowering, (Place){.layout = box->layout,
                                          .args = arena_copy(lowering->arena, &term, sizeof term),
                                          .arity = 1});
}

const Sym *box_content(Lowering *lowering, const Box *box, Term term) {
  Sym content = *plain_content(lowering, box, term);
  content.box = box;
  content.term = term;
  return sym_new(lowering, content);
}

static void give_class(void *lowering, Alternative *alternative) {
  if (alternative->kind == TYPE_INTEGER)
    alternative->index = integers_class(lowering, (SortId)alternative->index);
}

const Type *box_type(Lowering *lowering, const Box *box) {
  Alternative alternative =
      *type_map(lowering->arena, box->layout->type, give_class, lowering)->alternatives;
  alternative.is_boxed = true;
  return type_single(lowering->arena, alternative);
}

Term box_same(Lowering *lowering, const Box *box, Term left, Term right) {
  TermStore *terms = lowering->terms;
  if (!box->is_extensional && !lowering->step->makes_inputs && left != right) {
    box_with_content(lowering, box->layout->type)->is_extensional = true;
    const Fact *facts = lowering->path.facts;
    lowering->path.facts = NULL;
    Term one = term_fresh_var(terms, box->sort), other = term_fresh_var(terms, box->sort);
    const Sym *content = plain_content(lowering, box, one);
    Term alike = truth_equal(lowering, content, plain_content(lowering, box, other)).surely;
    lowering->path.facts = facts;
    add_axiom(lowering, box,
              term_forall(terms, one,
                          term_forall(terms, other,
                                      term_implies(terms, alike, term_eq(terms, one, other)))));
  }
  return term_eq(terms, left, right);
}

// In type inference each layout has boxes of its own. Nothing is proved there, so a symbol without
// axioms leads from one to another of the same type, once their integers are grouped.
static SymbolId conversion(Lowering *lowering, const Box *from, const Box *to) {
  uint64_t key = (uint64_t)from->sort << 32 | to->sort, symbol = NO_SYMBOL;
  if (table_get(&lowering->theories.conversions, key, &symbol))
    return (SymbolId)symbol;
  if (type_identical(type_map(lowering->arena, from->layout->type, forget_bounds, NULL),
                     type_map(lowering->arena, to->layout->type, forget_bounds, NULL))) {
    symbol = signature_add_symbol(lowering, "converted", SYMBOL_RIGID, &from->sort, 1, to->sort,
                                  (Interpretation){.kind = INTENDED_FREE});
    const Sym *content = plain_content(lowering, from, from->var);
    lowering_publish(lowering,
                     truth_equal(lowering, content, plain_content(lowering, to, to->var)).possibly);
  }
  table_set(&lowering->theories.conversions, key, symbol);
  return (SymbolId)symbol;
}

const Sym *box_converted(Lowering *lowering, const Box *box, const Sym *content) {
  assert(!lowering->typing);
  SymbolId symbol = content->box == box ? NO_SYMBOL : conversion(lowering, content->box, box);
  return symbol == NO_SYMBOL
             ? content
             : box_content(lowering, box, term_apply(lowering->terms, symbol, &content->term));
}

const Sym *box_member(Lowering *lowering, const Box *box, const Sym *value, const Sym *miss) {
  if (value->box && !lowering->typing)
    value = box_converted(lowering, box, value);
  if (value->box == box)
    return value;
  TermStore *terms = lowering->terms;
  TermList vars = {0};
  Term var = signature_draw(lowering, NULL, box->sort, DRAW_BOUND, &vars);
  Truth is_it = truth_equal(lowering, plain_content(lowering, box, var), value);
  if (is_it.possibly == TERM_FALSE)
    return miss;
  bool makes_inputs = lowering->step->makes_inputs;
  lowering->step->makes_inputs = false; // so that asking makes no inputs
  Term fits = layout_write(lowering, layout_with_fresh_vars(lowering, box->layout), value).fits;
  lowering->step->makes_inputs = makes_inputs;
  Truth is_content = truth_or(
      lowering, truth_exactly(fits),
      (Truth){term_exists(terms, var, is_it.surely), term_exists(terms, var, is_it.possibly)});
  Witness witness = witness_new(
      lowering, (Witness){.vars = &vars,
                          .definition = is_it.possibly,
                          .exists = term_and(terms, path_all(lowering), is_content.surely),
                          .type = truth_is_exact(is_it) ? box->layout->type : NULL});
  return sym_when(lowering, sym_boolean(lowering, is_content, lowering->status.loosenings),
                  witness_wrap(lowering, &witness, box_content(lowering, box, witness.terms[0])),
                  miss);
}
