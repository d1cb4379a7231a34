// What the files that make, compare and axiomatise cardinalities share.
#pragma once

#include "kernel/encode/lowering.h"

// The members of one shape: the values of `vars` that satisfy `holds`.
typedef struct {
  TermList vars;
  Term holds;
} Counted;

// What a term counts; Theories.counts finds it by that term.
typedef struct {
  VEC(Counted) shapes;
  bool is_in_carrier, is_whole; // then it has one shape, with one variable
  size_t carrier;
  Term subset;          // among all subsets of the carrier; NO_TERM for the whole
  const Family *family; // that it is known to be a member of, or NULL
} Count;

const Count *count_of(const Lowering *lowering, Term term);
// The term as an integer, with a note of what it counts unless it has one. The note must be true
// wherever the term may arise again, and so without the path condition.
const Sym *count_note(Lowering *lowering, Term term, Count count);
// How many elements `var` satisfy `holds`; they must be finitely many.
const Sym *count_where(Lowering *lowering, const Family *all, Term var, Term holds);
// A variable for a size, which is appended to `vars`.
Term count_draw(Lowering *lowering, TermList *vars);
// A size that is known only as far as small numbers tell.
const Sym *count_roughly(Lowering *lowering, const Count *count);
// Of a finite set; `type` has the shapes of its members, beside those of the count.
const Sym *count_rows(Lowering *lowering, const Count *count, const Type *type);
// That `size` is the count, as far as small numbers tell.
Term count_small_sizes(Lowering *lowering, Term size, const Count *count);
Term count_shape_has(Lowering *lowering, const Counted *shape, size_t least);
Term count_at_least(Lowering *lowering, const Count *count, int64_t least);
// States the facts on the cardinality of a family of all subsets.
void sizes_add_axioms(Lowering *lowering, const FamilyInfo *all);
