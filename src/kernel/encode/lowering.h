// What the files of the lowering share.
//
// Each sort and rigid symbol has one intended meaning for given parameter values. Terms are exact
// under it and axioms are true under it, so a missing axiom can only lose a proof.
#pragma once

#include "base/table.h"
#include "kernel/encode/symbolic.h"

// Something that holds on the way to the expression at hand.
typedef struct Fact {
  const struct Fact *parent;
  Term term;
} Fact;

// How far a group of integer sorts reaches, as far as their uses show.
typedef struct {
  TermList held;     // constants that they must be able to hold
  TermList compared; // constants that they are compared with
  IndexList classes; // those that they meet
  int64_t stride;    // the largest constant that is added to them or taken from them
  bool grows, shrinks, has_no_top, has_no_bottom, spans_interval;
} Reach;

typedef struct {
  bool is_carrier, is_settled;
  size_t carrier;
  const Family *family;
  const Box *box;
  // The rest is for integers. A sort that is no class joins the group of those that it meets.
  size_t class;
  int64_t least;
  Term low, high;             // its variables lie in this interval, if both are given
  const Constant *drawn_from; // or in this set
  bool is_index;
  SymbolId in_extent; // made on demand
  SortId parent;
  Reach reach; // of the group, at its root
} SortInfo;

typedef enum {
  MEANING_FREE,       // any that its axioms allow
  MEANING_ARBITRARY,  // any at all
  MEANING_IN_EXTENT,  // true, but in a finite universe only within its argument's extent
  MEANING_CONSTANT,   // the value of `constant`, or membership in it
  MEANING_FINITENESS, // of a constant set of integers
  MEANING_MEMBERSHIP, // (element, member of `family`)
  MEANING_EMBEDDING,  // a member of `family`, among all subsets
  MEANING_CONTENT,    // leaf number `leaf` of what is in `box`
  MEANING_TOTAL,      // of the integers in `box`
  MEANING_SIZE,       // of `carrier`
  MEANING_CARDINALITY,
  MEANING_THRESHOLD, // (Q, B): Q meets the threshold of `family`, with B for the carrier
  MEANING_QUORUM,    // (Q, B): it does, and lies within B
} MeaningKind;

// Of a rigid symbol or a witness.
typedef struct {
  MeaningKind kind;
  const Constant *constant;
  const Family *family;
  const Box *box;
  size_t carrier, leaf;
  TermList axioms; // published once a result mentions the symbol; an input's join the guard
  bool is_used;
} Meaning;

#define NO_SYMBOL ((SymbolId)-1)

typedef struct {
  Family family;
  SortId sort, elements;
  SymbolId membership, embedding, cardinality, threshold,
      quorum; // all but the first are made on demand
  bool is_extensional, is_upward_closed, is_named;
} FamilyInfo;

// A variable's next value.
typedef struct {
  const Term *leaves; // beside its layout's; NO_TERM where any value will do
  Term fits;          // the leaves are that value
  Term in_extents;    // as in a Transition
  Term is_given;      // a disjunct may leave it open
} Assignment;

typedef struct {
  const Variable *variable;
  const Layout *layout;
  const Assignment *unchanged;
  const Type *type; // it grows during the survey
  bool has_grown;
} Holder;

struct Lowering {
  Arena *arena;
  Budget *budget;
  TermStore *terms;
  const Scope *scope;
  const Typing *typing; // NULL in the survey, which finds the types
  LogicSystem *logic;

  VEC(SortInfo *) sorts; // by SortId
  SortId *carrier_sorts, *class_sorts;
  SymbolId *carrier_sizes;
  VEC(FamilyInfo *) families;
  VEC(Box *) boxes;
  Table box_of;       // by Alternative
  Table meanings;     // by symbol
  Table enumerations; // sorts, by the names of their values
  Table arbitrary;    // symbols, by sort
  Table constants;    // values, by Constant or Definition
  Table levels;       // by Definition
  Table origins;      // by Expr: one of `domains`, or a value without an origin
  VEC(const Sym *) domains;
  Table choices;      // rigid witnesses, by definition
  Table step_choices; // the witnesses that are inputs of this step, likewise
  Table pool;         // the variables in those definitions
  Table counts;       // what a term counts
  Table remainders;   // the remainder that a term spelt out by cases; for bounds, never for proofs
  Table finiteness;   // symbols, by the index of a constant
  Table lengths;      // the state symbols that are lengths
  Table settled;      // the sort that a finished term belongs with
  Term assumed;       // in the survey: the stated assumptions

  VEC(Holder *) holders;
  Table holder_positions;
  const Assignment **next; // beside the holders; NULL for a state predicate

  const Fact *facts;
  const Expr *at;              // for messages
  bool is_in_step;             // then witnesses are inputs
  TermList step_vars;          // bound witnesses that are in scope for the rest of the step
  size_t loosenings;           // how often a truth got wider than undefinedness makes it
  size_t effort, unfoldings;   // in this formula or action
  const Fact *recursion_facts; // at the outermost recursive call
  struct {
    Term result, subset;
    const Family *family;
  } last_threshold;

  const Diagnostic *failure;       // nothing that was lowered since means anything
  const Diagnostic *approximation; // the first unknown value that mattered
  const Diagnostic *vagueness;     // the first witness that mattered and is only partly known
  const Expr *early_read;          // of a variable that has no next value yet
};

// lowering.c

Lowering *lowering_new(const Work *work, const Scope *scope, const Typing *typing);
const Diagnostic *lowering_diagnostic(Lowering *lowering, const char *message);
void lowering_fail(Lowering *lowering, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
// Reports the failure, unless it is that the budget is spent. Returns false.
bool lowering_report(const Lowering *lowering, Diagnostics *diagnostics);
// Counts a piece of work. True once there is no use in going on.
bool lowering_stops(Lowering *lowering);
void lowering_approximate(Lowering *lowering, const Diagnostic *cause);
Term lowering_number(Lowering *lowering, int64_t number);
bool lowering_is_number(const Lowering *lowering, Term term, int64_t *number);
SortId lowering_sort_of(const Lowering *lowering, Term term);
SortId lowering_add_sort(Lowering *lowering, Sort sort);
SortId lowering_integer_sort(Lowering *lowering, const char *name);
// For choosing among that many cases.
SortId lowering_choice_sort(Lowering *lowering, size_t count);
// For choosing among a type's alternatives.
SortId lowering_tag_sort(Lowering *lowering, const Type *type);
SymbolId lowering_add_symbol(Lowering *lowering, const char *name, SymbolRole role,
                             const SortId *arguments, size_t arity, SortId result, Meaning meaning);
// NULL for a symbol of the state, and for most inputs.
Meaning *lowering_meaning(const Lowering *lowering, SymbolId symbol);
void lowering_add_axiom(Lowering *lowering, SymbolId trigger, Term axiom);
Term lowering_arbitrary(Lowering *lowering, SortId sort);
Term lowering_draw(Lowering *lowering, const char *name, SortId sort, Draw draw, TermList *vars);
const Sym *lowering_constant(Lowering *lowering, const Constant *constant);
void lowering_hold(Lowering *lowering, const Variable *variable, const Type *type);
// False if the system lacks the variable.
bool lowering_position(const Lowering *lowering, const Variable *variable, size_t *position);

// lower.c

// TERM_TRUE if it cannot be lowered.
Term lowering_assumption(Lowering *lowering, const Assumption *assumption);
// Fills in LogicSystem.state, in rising order.
void lowering_list_state(Lowering *lowering);

// facts.c

// Returns the facts to go back to.
const Fact *facts_add(Lowering *lowering, Term formula);
Term facts_all(Lowering *lowering);
bool facts_extend(const Fact *facts, const Fact *earlier);
Term facts_simplify(Lowering *lowering, Term formula);
// A lower bound by the facts and the sorts, or NO_LEAST. It suggests shapes, which are then proved.
int64_t facts_least(Lowering *lowering, Term term);

// order.c

// Whether it is `<=`, or `=` of integers.
bool order_compares(const Lowering *lowering, const TermNode *node);
// Whether the facts show that low + gap <= high.
bool order_follows(Lowering *lowering, Term low, int64_t gap, Term high);

// witness.c

// Values for `vars` that meet `definition`, if any do: rigid symbols, inputs, or the vars.
typedef struct {
  const TermList *vars;
  Term definition;
  // Implies, whatever the facts, that some do. NO_TERM to say just that.
  Term exists;
  // Given only if the value is a function of the definition and of this, its type. Otherwise it
  // may depend on any variable in scope, so it stays bound until it is written.
  const Type *type;
  const Diagnostic *cause; // if the definition leaves more open than TLA+ does
  const Term *terms;       // the result
} Witness;

Witness witness_new(Lowering *lowering, Witness request);
// Inputs for it, as functions of `scope` and of the free variables of its definition.
const Term *witness_inputs(Lowering *lowering, const Witness *witness, const TermList *scope);
// A Boolean between the two halves; it stays bound.
Witness witness_of_truth(Lowering *lowering, Truth truth);
// Closes a value that is built from the witness's terms.
const Sym *witness_wrap(Lowering *lowering, const Witness *witness, const Sym *value);

// choose.c

const Sym *choose_value(Lowering *lowering, const Expr *choose, Env env);

// families.c

FamilyInfo *family_info(Lowering *lowering, const Family *family);
const Family *family_of_subsets(Lowering *lowering, size_t carrier);
// Those of a carrier or of the integers, if all members of this type are such; else NULL.
const Family *family_of_members(Lowering *lowering, const Type *members);
const Sym *family_element(Lowering *lowering, const Family *family, Term element);
bool family_takes(const Family *family, const Sym *element);
const Family *family_of_threshold(Lowering *lowering, Family threshold);
Term family_has(Lowering *lowering, const Family *family, Term subset, Term element);
Term family_same(Lowering *lowering, const Family *family, Term left, Term right);
Term family_within(Lowering *lowering, const Family *family, Term inner, Term outer);
Term family_meet(Lowering *lowering, const Family *family, Term left, Term right);
// Whether some member lies within the elements `var` that satisfy `holds`.
Term family_covered(Lowering *lowering, const Family *family, Term var, Term holds);
Truth family_contains(Lowering *lowering, const Family *family, const Sym *set);
// The member whose elements are the `var` that satisfy `holds`, for use where there is one.
const Sym *family_member_where(Lowering *lowering, const Family *family, Term var, Term holds);
// A plain set as a member of the family, or `miss` where it is none. A set of integers is finite.
const Sym *family_member(Lowering *lowering, const Family *family, const Sym *set, const Sym *miss);
// A filter that picks the subsets above a threshold, as that family; any other, as it is.
const Sym *family_of_filter(Lowering *lowering, const Sym *filter);

// counting.c

const Sym *count_members(Lowering *lowering, const Sym *set);
const Sym *count_is_finite(Lowering *lowering, const Sym *set);
// These know the comparisons of cardinalities that need no arithmetic.
Term count_le(Lowering *lowering, Term left, Term right);
Term count_eq(Lowering *lowering, Term left, Term right);
// Whether a filter has a value, given whether its base has it and whether it passes the test.
Truth count_filter_has(Lowering *lowering, const Sym *filter, const Sym *value, Truth in_base,
                       Truth passes);

// sums.c

// A recursive operator's call, or a recursive function's application, if it adds up a term over the
// members of a finite set; else NULL.
const Sym *sum_recognise(Lowering *lowering, const Expr *expr, Env env);

// arithmetic.c

const Sym *arithmetic_apply(Lowering *lowering, ExprKind kind, const Sym *left, const Sym *right);

// translate.c and names.c

Env env_bind(Lowering *lowering, Env env, const Binder *binder, const Sym *value);
// Steps into a call, a LET, a prime or a name for an expression. False if `expr` is none of them.
bool env_enter(Lowering *lowering, const Expr **expr, Env *env);
// Whether the expression may read or give a next value.
bool env_is_action(Lowering *lowering, const Expr *expr, Env env);
// Of a variable, a bound name or a call.
const Sym *translate_name(Lowering *lowering, const Expr *expr, Env env);
// A set, with its origin if it has one.
const Sym *translate_domain(Lowering *lowering, const Expr *set, Env env);
const Sym *translate(Lowering *lowering, const Expr *expr, Env env);
Truth translate_truth(Lowering *lowering, const Expr *expr, Env env);
// Where a later guard of a CASE may hold too; TLA+ does not say which arm is then taken.
Term translate_overlap(Lowering *lowering, const Expr *cases, size_t arm, Env env);
// The body of a binding form, with its name bound to a value.
const Sym *translate_body(Lowering *lowering, const Expr *binding, Env env, const Sym *value);

// step.c

// `[A]_v` or `<<A>>_v`, written out.
const Expr *step_without_subscript(Lowering *lowering, const Expr *action);

// enabled.c

const Sym *enabled_value(Lowering *lowering, const Expr *action, Env env);

// reach.c

// Takes in a finished term: publishes the axioms that it needs, and groups its integer sorts.
void reach_settle(Lowering *lowering, Term term);
// Likewise for a value that a symbol of that sort gets.
void reach_settle_update(Lowering *lowering, SortId sort, Term term);
// Groups the integers of a value with those of the set that it is drawn from.
void reach_link(Lowering *lowering, const Sym *set, const Sym *value);
SortId reach_root(const Lowering *lowering, SortId sort);
size_t reach_class(const Lowering *lowering, SortId sort);

// type.c

const Type *type_empty(void);
const Type *type_any(Lowering *lowering, const Diagnostic *cause);
// A literal takes none, nor does a set in a key that is always empty.
bool alternative_takes_scalar(const Alternative *alternative);
bool type_is_any(const Type *type);
// If not, it has finitely many values.
bool type_has_integers(const Type *type);
const Type *type_integer(Lowering *lowering, size_t class, int64_t least);
const Type *type_join(Lowering *lowering, const Type *left, const Type *right);
// Of two types that are spelt out.
const Type *type_join_keys(Lowering *lowering, const Type *left, const Type *right);
const Type *type_spell_out(Lowering *lowering, const Type *type);
// With `least` too.
bool type_identical(const Type *left, const Type *right);
// A copy in which `change` has seen each alternative, inner ones first.
const Type *type_map(Arena *arena, const Type *type, void (*change)(void *, Alternative *),
                     void *context);

// type_set.c

const Expr *type_integers_from(Arena *arena, int64_t least);

struct Typing {
  const Scope *scope;
  const Lowering *survey;
  Table variables, parameters; // their types
  VEC(IntegerClass) classes;
  IndexList class_roots; // beside them: a sort of the survey
  VEC(const Family *) families;
  size_t counted_class; // of the integers whose sets are scalars somewhere, or NO_CLASS
};
