// Hash-consed, sorted first-order terms, simplified as they are built. A store belongs to one
// thread at a time.
#pragma once

#include "base/vec.h"

typedef uint32_t SortId;
typedef uint32_t SymbolId;
typedef uint32_t Term;
typedef VEC(Term) TermList;

#define NO_TERM ((Term)0)
#define TERM_FALSE ((Term)1)
#define TERM_TRUE ((Term)2)
#define SORT_BOOL ((SortId)0)
#define SORT_INT ((SortId)1)

typedef enum {
  SORT_KIND_BOOL,
  // All integer sorts mean the integers, and mix freely. They differ in their finite bounds only.
  SORT_KIND_INT,
  SORT_KIND_ENUM,   // exactly `size` values, the literals 0..size-1
  SORT_KIND_OPAQUE, // uninterpreted and non-empty; it has no literals
} SortKind;

typedef struct {
  SortKind kind;
  const char *name;
  size_t size;
  const char **value_names; // an enumeration's, or NULL
} Sort;

typedef enum {
  SYMBOL_RIGID, // the same in every state: a constant, or a CHOOSE
  SYMBOL_STATE,
  SYMBOL_INPUT, // chosen afresh in each step: an argument, or other nondeterminism
} SymbolRole;

// A total function from scalars to a scalar.
typedef struct {
  const char *name; // need not be unique
  SymbolRole role;
  SortId result;
  size_t arity;
  const SortId *argument_sorts;
  const Term *formals; // one variable for each argument; a Transition's updates are over these
} Symbol;

typedef enum {
  TERM_LITERAL, // `number`: a Boolean, an integer, or a value of an enumeration
  TERM_VAR,     // `number` makes it unique
  TERM_APPLY,   // `symbol` on args
  TERM_NOT,
  TERM_AND,
  TERM_OR,
  TERM_ITE,
  TERM_EQ, // of any sort
  TERM_LE,
  TERM_ADD,
  TERM_SUB,
  TERM_MUL,
  TERM_DIV, // these two as in TLA+, for a positive divisor; otherwise some fixed value
  TERM_MOD,
  TERM_FORALL, // args: [variable, body]
  TERM_EXISTS,
} TermKind;

typedef struct {
  TermKind kind;
  SortId sort;
  SymbolId symbol;
  uint32_t count;
  const Term *args;
  int64_t number;
} TermNode;

// A symbol that stands for a sum. For all its arguments, `weight` is 0 at all but finitely many
// values of `key`, and the symbol adds up the rest.
typedef struct {
  SymbolId total;
  Term key, weight;      // the weight is over the key and the symbol's formals
  TermList consequences; // axioms that say no more than that
} Summation;

typedef struct TermStore TermStore;

// It lives as long as the arena. Pointers that it returns stay valid that long too.
TermStore *terms_new(Arena *arena);
SortId sort_add(TermStore *store, Sort sort);
const Sort *sort_get(const TermStore *store, SortId sort);
size_t sort_count(const TermStore *store);
// The same sort, or two integer sorts.
bool sorts_mix(const TermStore *store, SortId left, SortId right);
SymbolId symbol_add(TermStore *store, const char *name, SymbolRole role, const SortId *arguments,
                    size_t arity, SortId result);
const Symbol *symbol_get(const TermStore *store, SymbolId symbol);
size_t symbol_count(const TermStore *store);
void summation_add(TermStore *store, Summation summation);
const Summation *summation_all(const TermStore *store, size_t *count);
// NULL if the symbol stands for no sum.
const Summation *summation_of(const TermStore *store, SymbolId symbol);
const TermNode *term_node(const TermStore *store, Term term);
size_t term_count(const TermStore *store);

Term term_literal(TermStore *store, SortId sort, int64_t number);
Term term_fresh_var(TermStore *store, SortId sort);
Term term_apply(TermStore *store, SymbolId symbol, const Term *args);
Term term_not(TermStore *store, Term formula);
Term term_and(TermStore *store, Term left, Term right);
Term term_or(TermStore *store, Term left, Term right);
Term term_and_all(TermStore *store, const Term *formulas, size_t count);
Term term_or_all(TermStore *store, const Term *formulas, size_t count);
Term term_implies(TermStore *store, Term left, Term right);
Term term_ite(TermStore *store, Term condition, Term then, Term otherwise);
Term term_eq(TermStore *store, Term left, Term right);
Term term_le(TermStore *store, Term left, Term right);
Term term_lt(TermStore *store, Term left, Term right);
// ADD, SUB, MUL, DIV or MOD. Literals fold only where nothing overflows.
Term term_arithmetic(TermStore *store, TermKind kind, Term left, Term right);
// The same on numbers. False on overflow, or for a divisor that is not positive.
bool term_fold(TermKind kind, int64_t left, int64_t right, int64_t *result);
// These move the quantifier inward as far as it goes, and solve `var = t` for the variable.
Term term_forall(TermStore *store, Term var, Term body);
Term term_exists(TermStore *store, Term var, Term body);
// The constructors above, by kind: AND or OR; FORALL or EXISTS; that of `term`, with other args.
Term term_junction(TermStore *store, TermKind kind, const Term *formulas, size_t count);
Term term_quantify(TermStore *store, TermKind kind, Term var, Term body);
Term term_rebuild(TermStore *store, Term term, const Term *args);
// Appends the conjuncts (AND) or disjuncts (OR), through negations too, to a list on the heap.
void term_split(TermStore *store, TermKind kind, Term formula, TermList *parts);

// Replaces free variables, avoiding capture.
Term term_substitute(TermStore *store, Term term, const Term *vars, const Term *values,
                     size_t count);
// Replaces each symbol s < count whose definitions[s] is not NO_TERM by that term over its
// formals, all at once. With a Transition's updates, this is the term in the next state.
Term term_expand(TermStore *store, Term term, const Term *definitions, size_t count);
// An equivalent term, which is the same for two that differ only in their bound variables.
// A variable that an equation under further quantifiers fixes is replaced by its value.
Term term_canonical(TermStore *store, Term term);
const Term *term_free_vars(const TermStore *store, Term term, size_t *count);
bool term_mentions_var(const TermStore *store, Term term, Term var);
// Sets used[s] for each symbol s in the term; `used` has symbol_count entries.
void term_mark_symbols(const TermStore *store, Term term, bool *used);
const char *term_text(Arena *arena, const TermStore *store, Term term);
// As in SMT-LIB, for the kinds from TERM_NOT on.
const char *term_operator_name(TermKind kind);

static inline bool term_is_quantifier(const TermNode *node) {
  return node->kind == TERM_FORALL || node->kind == TERM_EXISTS;
}
