// TLA+ values whose scalars are terms: what an expression becomes on its way to first-order logic.
// Sets and functions stay unexpanded until something asks for a member or applies them.
//
// A value or truth is right wherever the facts under which it was made hold (see lowering.h).
#pragma once

#include "kernel/encode/lower.h"

typedef struct Sym Sym;
typedef struct Frame Frame;
typedef struct Layout Layout;
typedef struct Part Part;
typedef struct Box Box;
typedef struct StepState StepState;

// The meanings of the bound names, and which state the variables are read in.
typedef struct {
  Frame *frame;
  const StepState *step; // whose primes these are; NULL for the outermost
  bool is_primed;
  uint16_t recursion; // how many recursive calls are open
  uint16_t binders;   // how many names around the expression may stand for term variables
} Env;

// An expression in its surroundings.
typedef struct {
  const Expr *expr;
  Env env;
} Closure;

static inline Env env_primed_if(Env env, bool is_primed) {
  env.is_primed |= is_primed;
  return env;
}

// Where in a layout a value lies.
typedef struct {
  const Layout *layout;
  const Term *leaves; // what a step put there; NULL for the symbols themselves
  const Term *args;   // the keys on the way down
  size_t arity;
  // Beside the leaves, or NULL: the witness that a leaf is a term over, for each key anew.
  const struct Witness *const *witnesses;
} Place;

typedef enum {
  SYM_UNDEFINED,  // TLA+ does not say what it is
  SYM_UNKNOWN,    // TLA+ says, but the lowering cannot: see `cause`
  SYM_OPAQUE,     // the unknown parts[0], which `term` tells apart from other values
  SYM_IMPOSSIBLE, // in a branch that is never taken
  SYM_IF,         // parts[0] if `term`, else parts[1]
  SYM_TAGGED,     // parts[term]
  SYM_WITNESS,    // parts[0], for some `vars` that satisfy `term`; there are some. See Witness

  SYM_BOOLEAN, // `truth`
  SYM_INTEGER, // `term`
  SYM_LITERAL, // `literal`
  SYM_ELEMENT, // `term`, of carrier `index`

  SYM_SUBSET,   // `term`, a member of `family`
  SYM_LISTED,   // parts
  SYM_CARRIER,  // number `index`
  SYM_FAMILY,   // `family`
  SYM_INTERVAL, // low..high; NO_TERM for no bound
  SYM_STRINGS,
  SYM_STORED_SET, // `part` at `place`
  SYM_CUP,
  SYM_CAP,
  SYM_MINUS,
  SYM_FILTER, // of parts[0], by `binding` in `env`
  SYM_MAP,    // likewise
  SYM_UNION,
  SYM_BETWEEN, // some set that includes parts[0] and lies in parts[1]
  SYM_POWERSET,
  SYM_RECORDS,           // those with `names` whose fields lie in parts; a product too
  SYM_FUNCTIONS,         // from parts[0] to parts[1]
  SYM_PARTIAL_FUNCTIONS, // from any subset of parts[0]
  SYM_SEQUENCES,

  // Each function has a `domain`, and a `length` if it is plainly a sequence.
  SYM_RECORD,          // from `names` to parts; a tuple too
  SYM_RULE,            // `binding` in `env`
  SYM_STORED_FUNCTION, // `part` at `place`
  SYM_CONSTANT,        // parts[0] everywhere
  SYM_EXCEPT,          // parts[0], but parts[2] at parts[1]
  SYM_MERGE,           // parts[0] @@ parts[1]
  SYM_SLICE,           // parts[0], read `term` places further on
  SYM_CONCAT,
  SYM_SELECTION, // of parts[0], at the indexes `vars` that satisfy `term`; see select.c
} SymKind;

struct Sym {
  SymKind kind;
  Term term, low, high, length, exists;
  Truth truth;
  bool is_loose;           // the two halves of `truth` differ by more than undefinedness
  const Type *enumeration; // tagged: the parts are just these literals, in the tag's own sort
  size_t index;
  size_t count;
  const Sym *const *parts;
  const Datum *literal;
  const Datum *const *names;
  const Family *family;
  const TermList *vars;
  const Sym *domain;
  const Expr *origin; // a set that is this closed constant expression
  const Expr *binding;
  Env env;
  const Box *box; // a set or function that is the content of `term`, of this box
  const Part *part;
  Place place;
  const Diagnostic *cause;
  const Type *witness_type; // as Witness.type
  Term *codes; // a record that is one value in its step: inputs for its fields as opaque, on demand
  const Sym *drawn_from; // a SYM_BETWEEN that this is a member of
  int *pick;             // for the rest of a recursion's set: see choose_from_rest
};

static inline bool sym_is_set(const Sym *value) {
  return value->kind >= SYM_SUBSET && value->kind <= SYM_SEQUENCES;
}

static inline bool sym_is_function(const Sym *value) {
  return value->kind >= SYM_RECORD;
}

// truth.c

#define TRUTH_TRUE ((Truth){TERM_TRUE, TERM_TRUE})
#define TRUTH_FALSE ((Truth){TERM_FALSE, TERM_FALSE})
#define TRUTH_OPEN ((Truth){TERM_FALSE, TERM_TRUE})

static inline Truth truth_exactly(Term formula) {
  return (Truth){formula, formula};
}

static inline bool truth_is_exact(Truth truth) {
  return truth.surely == truth.possibly;
}

Truth truth_not(Lowering *lowering, Truth truth);
Truth truth_and(Lowering *lowering, Truth left, Truth right);
Truth truth_or(Lowering *lowering, Truth left, Truth right);
Truth truth_iff(Lowering *lowering, Truth left, Truth right);
Truth truth_if(Lowering *lowering, Truth condition, Truth then, Truth otherwise);
// Where the two halves agree.
Term truth_is_settled(Lowering *lowering, Truth truth);
Term terms_quantify(Lowering *lowering, TermKind kind, const TermList *vars, Term body);
Truth truth_of(Lowering *lowering, const Sym *value);
Truth truth_equal(Lowering *lowering, const Sym *left, const Sym *right);

// symbolic.c

const Sym *sym_new(Lowering *lowering, Sym value);
const Sym *sym_compound(Lowering *lowering, SymKind kind, const Sym *first, const Sym *second);
const Sym *sym_undefined(void);
const Sym *sym_impossible(void);
// Blames the expression that is being lowered.
const Sym *sym_unknown(Lowering *lowering, const char *format, ...) PRINTF_LIKE(2, 3);
const Sym *sym_unknown_for(Lowering *lowering, const Diagnostic *cause);
const Sym *sym_opaque(Lowering *lowering, const Diagnostic *cause, Term term);
const Sym *sym_formula(Lowering *lowering, Term formula);
// `since` is Status.loosenings before the truth was worked out.
const Sym *sym_boolean(Lowering *lowering, Truth truth, size_t since);
const Sym *sym_integer(Lowering *lowering, Term term);
const Sym *sym_element(Lowering *lowering, size_t carrier, Term term);
const Sym *sym_subset(Lowering *lowering, const Family *family, Term term);
const Sym *sym_datum(Lowering *lowering, const Datum *datum);
const Sym *sym_if(Lowering *lowering, Term condition, const Sym *then, const Sym *otherwise);
// By a Boolean that may be inexact.
const Sym *sym_when(Lowering *lowering, const Sym *test, const Sym *then, const Sym *otherwise);
const Sym *sym_tagged(Lowering *lowering, Term tag, const Sym *const *arms, size_t count);
// One of the literals of a type that has nothing else.
const Sym *sym_enumeration(Lowering *lowering, const Type *type, Term tag);
// The condition for arm `index` of an IF or a tagged value.
Term sym_arm_condition(Lowering *lowering, const Sym *value, size_t index);

// These apply an operation to each plain value that their operands can be, under the facts that
// lead there. What is undefined or unknown stays so.
typedef const Sym *SymOperation(Lowering *lowering, const Sym *value, const void *context);
typedef const Sym *SymPairOperation(Lowering *lowering, const Sym *left, const Sym *right,
                                    const void *context);
const Sym *sym_map(Lowering *lowering, const Sym *value, SymOperation *operation,
                   const void *context);
// Unknown if the operation reads an unknown value, and so could not show its result defined.
const Sym *sym_map_or_unknown(Lowering *lowering, const Sym *value, SymOperation *operation,
                              const void *context);
const Sym *sym_map_pair(Lowering *lowering, const Sym *left, const Sym *right,
                        SymPairOperation *operation, const void *context);

// sets.c and members.c

typedef enum {
  DRAW_BOUND,  // as variables, for a quantifier; what is second-order is unknown
  DRAW_SAMPLE, // as variables, but for what is second-order
  DRAW_INPUT,  // as inputs of the step
} Draw;

// The members `value`, for all `vars` that satisfy `guard`.
typedef struct {
  TermList vars;
  Truth guard;
  const Sym *value;
} Members;
typedef VEC(Members) MembersList;

const Sym *symset_listed(Lowering *lowering, const Sym *const *items, size_t count);
const Sym *symset_interval(Lowering *lowering, Term low, Term high);
const Sym *symset_powerset(Lowering *lowering, const Sym *base);
Truth symset_has(Lowering *lowering, const Sym *set, const Sym *value);
Truth symset_within(Lowering *lowering, const Sym *inner, const Sym *outer);
Truth symset_equal(Lowering *lowering, const Sym *left, const Sym *right);
// False if that is not evident.
bool symset_is_finite(Lowering *lowering, const Sym *set);
// Implies that the members of the set have the type.
Term symset_all_fit(Lowering *lowering, const Sym *set, const Type *type);
// Together they are the set, with repeats.
MembersList symset_members(Lowering *lowering, const Sym *set, Draw draw);

typedef Truth MemberTest(Lowering *lowering, const Sym *member, const void *context);
// `kind` is TERM_FORALL or TERM_EXISTS.
Truth symset_quantify(Lowering *lowering, TermKind kind, const Sym *set, MemberTest *test,
                      const void *context);

// functions.c

// The names are sorted.
const Sym *symfun_record(Lowering *lowering, const Datum *const *names, const Sym *const *fields,
                         size_t count);
const Datum *const *symfun_tuple_names(Lowering *lowering, size_t count);
// Completes a function from its kind, its parts and its domain.
const Sym *symfun_new(Lowering *lowering, Sym function);
// Of a plain function, at a key in its domain.
const Sym *symfun_at(Lowering *lowering, const Sym *function, const Sym *key);
const Sym *symfun_apply(Lowering *lowering, const Sym *function, const Sym *key);
const Sym *symfun_domain(Lowering *lowering, const Sym *function);
const Sym *symfun_except(Lowering *lowering, const Sym *function, const Sym *key,
                         const Expr *except, Env env);
const Sym *symfun_merge(Lowering *lowering, const Sym *left, const Sym *right);
Truth symfun_is_sequence(Lowering *lowering, const Sym *function);
const Sym *symfun_length(Lowering *lowering, const Sym *sequence);
const Sym *symfun_concat(Lowering *lowering, const Sym *left, const Sym *right);
const Sym *symfun_tail(Lowering *lowering, const Sym *sequence);
// `bounds` is the interval of the indexes to keep.
const Sym *symfun_slice(Lowering *lowering, const Sym *sequence, const Sym *bounds);
// Of a plain record: the opaque scalar that is the value of a field, or NO_TERM.
Term symfun_field_code(Lowering *lowering, const Sym *record, size_t field);
// As a function with a length; undefined if it is no sequence.
const Sym *symfun_as_sequence(Lowering *lowering, const Sym *value);
bool names_are_tuple(const Datum *const *names, size_t count);
bool names_equal(const Datum *const *left, size_t left_count, const Datum *const *right,
                 size_t right_count);

// type_of.c

const Type *sym_type(Lowering *lowering, const Sym *value);
// With `as_key`, spelt out.
const Type *symset_member_type(Lowering *lowering, const Sym *set, bool as_key);
