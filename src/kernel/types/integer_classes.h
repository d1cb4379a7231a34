// How the integer sorts are used. This guides the search only: all of them mean the integers.
#pragma once

#include "kernel/encode/lowering.h"

// How far a group of integer sorts reaches, as far as their uses show.
typedef struct {
  TermList held;     // constants that they must be able to hold
  TermList compared; // constants that they are compared with
  IndexList classes; // those that they meet
  int64_t stride;    // the largest constant that is added to them or taken from them
  bool grows, shrinks, has_no_top, has_no_bottom, spans_interval;
  bool is_key; // some symbol takes them as arguments
} Reach;

// A sort that is no class joins the group of those that it meets.
typedef struct {
  size_t class;
  Term low, high;             // its variables lie in this interval, if both are given
  const Constant *drawn_from; // or in this set
  bool is_index, is_settled;
  SortId parent;
  Reach reach; // of the group, at its root
} IntegerUse;

IntegerUses *integers_new(Arena *arena);
// Gives the newest sort its entry.
void integers_add_sort(Lowering *lowering);
IntegerUse *integers_use(const Lowering *lowering, SortId sort);
// Groups the integer sorts of a finished term.
void integers_note(Lowering *lowering, Term term);
// Likewise for a value that a symbol of that sort gets.
void integers_note_update(Lowering *lowering, SortId sort, Term term);
// Groups the integers of a value with those of the set that it is drawn from.
void integers_link(Lowering *lowering, const Sym *set, const Sym *value);
SortId integers_root(const Lowering *lowering, SortId sort);
size_t integers_class(const Lowering *lowering, SortId sort);
