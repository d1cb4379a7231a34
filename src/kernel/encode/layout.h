// A type flattened to symbols from scalars to scalars, and values read from and written to them.
#pragma once

#include "kernel/encode/lowering.h"

#define NO_LEAF SIZE_MAX

typedef struct Slot Slot;

// The members of a set, or the entries of a function or sequence, whose keys have one shape.
typedef struct {
  const Alternative *shape;
  TermList vars;     // one for each scalar of the key
  size_t presence;   // the leaf that says which keys there are, if that varies
  Term in_domain;    // otherwise this does, over `vars`, for a function
  const Slot *value; // NULL for a set
} Column;

// One alternative of a slot.
struct Part {
  const Alternative *alternative;
  size_t leaf; // a scalar, or a sequence's length
  const Slot **fields;
  Column *columns; // beside the alternatives of its key
};

struct Slot {
  const Type *type;
  size_t tag; // the leaf that picks the alternative, if there are several
  Part *parts;
  const Sym *literals; // if that is all it holds: its value, but for the tag
  TermList vars;       // those of the columns above it
  size_t first, end;   // its leaves
};

typedef struct {
  SymbolId symbol;
  SortId sort;
  TermList vars; // those of the columns above it; what is written to it is a term over these
} Leaf;

struct Layout {
  const Type *type; // here an integer's `index` is its sort
  const Slot *root;
  VEC(Leaf) leaves;
};

// A sort whose values are all those of one type, leasts aside. Rigid symbols give their content.
struct Box {
  Term var; // the first argument of each leaf
  SortId sort;
  const Layout *layout;
  SymbolId total, weight; // of a function to the integers, made on demand
  bool is_extensional, has_induction;
};

// boxes.c

// Of a boxed alternative whose integers have sorts.
Box *box_of(Lowering *lowering, const Alternative *alternative);
// A box for an alternative whose integers need have no class.
Box *box_for(Lowering *lowering, Alternative alternative);
// A type whose integers have sorts, with known boxes in place of those that type inference would
// add.
const Type *box_shared(Lowering *lowering, const Type *type);
const Sym *box_content(Lowering *lowering, const Box *box, Term term);
// A plain value as the content of the box, or `miss` where it is none.
const Sym *box_member(Lowering *lowering, const Box *box, const Sym *value, const Sym *miss);
// For type inference only: the content of one box as that of another, if they have the same type.
const Sym *box_converted(Lowering *lowering, const Box *box, const Sym *content);
Term box_same(Lowering *lowering, const Box *box, Term left, Term right);
const Type *box_type(Lowering *lowering, const Box *box);

// totals.c, for a box of functions to the integers from a whole carrier or from finitely many keys

void totals_define(Lowering *lowering, Box *box);
// The value at a key; 0 outside the domain.
Term totals_weight(Lowering *lowering, const Box *box, Term function, const Term *key);

// layout.c

const Layout *layout_new(Lowering *lowering, const char *name, SymbolRole role, const Type *type);
// With inputs that stand for any value of the type, so their lengths are not negative.
const Layout *layout_generic(Lowering *lowering, const Type *type);
// Without symbols: it only tells what fits.
const Layout *layout_bare(Lowering *lowering, const Type *type);
// The same symbols. A write binds the variables of its layout, so one inside another needs this.
const Layout *layout_with_fresh_vars(Lowering *lowering, const Layout *layout);
// The type's integers have sorts already.
const Layout *layout_of_box(Lowering *lowering, const Box *box, const Type *type);
const Sym *layout_read_at(Lowering *lowering, Place place);
// `leaves` is NULL for the symbols themselves.
const Sym *layout_read(Lowering *lowering, const Layout *layout, const Term *leaves);
Truth layout_has_key(Lowering *lowering, const Part *part, Place place, const Sym *key);
const Sym *layout_entry(Lowering *lowering, const Part *part, Place place, const Sym *key);
MembersList layout_keys(Lowering *lowering, const Part *part, Place place, Draw draw);

// shape.c

// Beside the leaves: what holds where each is part of the value. `leaves` is as for layout_read.
const Term *layout_in_use(Lowering *lowering, const Layout *layout, const Term *leaves);
// Lengths are not negative, nothing has the empty type and, if asked, no integer is below its
// least.
Term layout_shape(Lowering *lowering, const Layout *layout, bool with_leasts);

// keys.c

// A copy whose integers have sorts for their `index`.
const Type *key_with_sorts(Lowering *lowering, const Type *type, const char *name);
// The same with new sorts, which can reach past the classes to hold, say, each member plus one.
const Type *key_with_own_sorts(Lowering *lowering, const Type *type);
// These take such types.
SortId key_scalar_sort(Lowering *lowering, const Alternative *scalar);
const Sym *key_scalar(Lowering *lowering, const Alternative *scalar, Term term);
TermList key_fresh_vars(Lowering *lowering, const Alternative *shape);
const Sym *key_value(Lowering *lowering, const Alternative *shape, const Term *scalars);

typedef const Sym *KeyUse(Lowering *lowering, const Term *scalars, const void *context);
// What `use` makes of the scalars of `key` where it has that shape, and `miss` elsewhere.
const Sym *key_match(Lowering *lowering, const Sym *key, const Alternative *shape, KeyUse *use,
                     const void *context, const Sym *miss);
// Implies that each member of the set has one of the shapes.
Term key_covers(Lowering *lowering, const Type *shapes, const Sym *set);

// Whether a finite universe has the integers in each member of a finite set.
Term key_in_extents(Lowering *lowering, const Type *shapes, const Sym *set);

// write.c

NextValue layout_write(Lowering *lowering, const Layout *layout, const Sym *value);
// An if-then-else in which NO_TERM stands for whatever the other branch is.
Term leaf_if(Lowering *lowering, Term condition, Term then, Term otherwise);
