// The predicates that lemmas are built from. They come from the types of the variables and from the
// spec's own formulas, in levels: each level adds rarer forms.
#pragma once

#include "base/parameters.h"
#include "kernel/encode/lower.h"
#include "search/atoms/atom_table.h"

#define LAST_LEVEL 3

typedef struct {
  const Type *type;              // one scalar alternative
  const Expr *set;               // what a lemma's bound variables range over
  const char *name, *inner_name; // for those variables and others within, after the spec's own
  size_t key_count; // the most keys of this kind that one function or set in the state has
  OpenName slots[SLOTS_PER_KIND];
  Term in_domain; // over the first slot
} Kind;

// A predicate in first-order terms, over the variables of its parameters.
typedef struct {
  Term vars[MAX_ARITY];
  Truth truth;
  bool may_be_undefined;
} PredicateEncoding;

// Belongs to one thread, and to its arena. Kinds and predicates keep their numbers as it widens.
typedef struct {
  const Work *work;
  Arena *arena; // the work's
  LogicSystem *logic;
  size_t level;
  VEC(Kind) kinds;
  PredicateList predicates;
  VEC(PredicateEncoding) encodings; // beside the predicates
  struct PhraseStore *store;
} Language;

// The language at level 0. `formulas` are mined along with the system; `hints` are predicates or
// LAMBDAs, and are preferred.
Language *language_new(const Work *work, LogicSystem *logic, const ExprList *formulas,
                       const ExprList *hints);
// Moves to the next level.
void language_widen(Language *language);

// Puts into a table, new or old, the sizes of the kinds and the predicates that are `wanted`.
void language_ground_some(const Language *language, Machine *machine, const bool *wanted,
                          size_t count, AtomTable *table);
// The same for the sizes of the kinds and the predicates of one clause only.
void language_ground_clause(const Language *language, Machine *machine, const Clause *clause,
                            AtomTable *table);
// Withdraws the predicates from `first` on that are undefined in some state of this machine.
void language_drop_undefined(Language *language, Machine *machine, size_t first);
// The kinds whose values can be renamed freely in this instance, as a set of bits.
unsigned language_symmetric_kinds(const Language *language, const Instance *instance);

// The clause as a closed formula, in the form that people write: `\A x \in S : a /\ b => c`.
const Expr *language_formula(const Language *language, const Clause *clause);
