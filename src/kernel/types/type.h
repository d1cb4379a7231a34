// The shapes of a system's values, inferred from Init and the actions. No TypeOK is assumed.
#pragma once

#include "kernel/params/params.h"

typedef enum {
  FAMILY_CONSTANT,  // a parameter
  FAMILY_SUBSETS,   // all of them
  FAMILY_THRESHOLD, // those Q with  weight * |Q| + offset >= share * |carrier|, such as majorities
} FamilyKind;

// A constant, non-empty set of subsets of a carrier. Its members are scalars of a sort of their
// own.
typedef struct {
  FamilyKind kind;
  size_t carrier;
  bool is_of_integers; // all finite sets of them: only the lowering sees this, never a Type
  const Expr *set;     // the family as TLA+
  const Constant *constant;
  int64_t weight, offset, share;
} Family;

typedef enum {
  // The scalars.
  TYPE_BOOLEAN,
  TYPE_INTEGER, // of class `index`, and at least `least`
  TYPE_LITERAL, // just `literal`: a string, or a model value that no carrier holds
  TYPE_CARRIER, // a member of Scope.carriers[index]
  TYPE_FAMILY,  // a member of `family`, so a set
  // The rest.
  TYPE_SET,      // of `key`
  TYPE_RECORD,   // a record or a tuple: `names` are its keys, beside `fields`
  TYPE_SEQUENCE, // of `value`; `key` is the integer type of its length and indexes
  TYPE_FUNCTION, // from `key` to `value`, on exactly `domain`; if that is NULL, the domain varies
  TYPE_ANY,      // not represented, because of `cause`; formulas cannot read it
} TypeKind;

#define NO_CLASS SIZE_MAX  // an integer that meets no variable or parameter, such as a literal
#define NO_LEAST INT64_MIN // otherwise `least` is 0 or -1

typedef struct Type Type;

typedef struct {
  TypeKind kind;
  size_t index;
  int64_t least;
  const Datum *literal;
  const Family *family;
  size_t field_count;
  const Datum *const *names; // sorted, as in a Datum
  const Type *const *fields;
  const Type *key, *value;
  const Expr *domain;      // constant and closed
  bool domain_is_interval; // it is 1..n, so the function is a sequence too
  bool may_be_infinite;    // a set, or a domain that varies
  // A set, sequence or function that one scalar stands for, as it must inside a key. A finite
  // universe numbers all such values, so there may be many.
  bool is_boxed;
  const Diagnostic *cause;
} Alternative;

// A union; with no alternatives, no value has it (the members of a set that is always empty).
// A `key` type is spelt out: each alternative is a scalar or boxed, or a record whose fields each
// have one such alternative. So a set of messages has one for each shape and tag. A field may also
// be TYPE_ANY, or, where the shapes would be too many, one of several literals.
struct Type {
  size_t count;
  const Alternative *alternatives;
};

// Integers that the spec compares, adds or copies among each other.
typedef struct {
  const char *name; // after a variable or parameter that holds them
  // What to quantify over: a constant set that the class indexes or is drawn from, else Nat or
  // Int. The class may hold other values too; only typing_shape is a promise.
  const Expr *domain;
  bool is_range; // `domain` is such a constant set
  int64_t least; // of all its values
  bool is_index; // of a sequence
} IntegerClass;

// The types of a system's variables and action parameters. Immutable, and shared by every lowering
// of that system or of its components.
typedef struct Typing Typing;
// `formulas` are those that will be lowered later; they may join integer classes. A lifted
// parameter has the domain {value} here. NULL after reporting what is unsupported.
const Typing *typing_infer(const Work *work, const Scope *scope, const System *system,
                           const ExprList *formulas);

// The same, but the variables that the formulas do not mention are TYPE_ANY, as are such fields if
// they may be undefined, and each part of a value that is computed from either. One stays if the
// formulas read such a part. What is left out need not be defined, and a guard on it may be true.
const Typing *typing_infer_sliced(const Work *work, const Scope *scope, const System *system,
                                  const ExprList *formulas);

const Scope *typing_scope(const Typing *typing);
// NULL for one that the typed system lacks. Where a parameter's domain reads the state, its type
// has only the alternatives with which the action can be taken.
const Type *typing_variable(const Typing *typing, const Variable *variable);
const Type *typing_parameter(const Typing *typing, const Binder *binder);
size_t typing_class_count(const Typing *typing);
const IntegerClass *typing_class(const Typing *typing, size_t index);
// Every family that the system or the formulas use, majorities by Cardinality included.
size_t typing_family_count(const Typing *typing);
const Family *typing_family(const Typing *typing, size_t index);

// The type with just this alternative.
const Type *type_single(Arena *arena, Alternative alternative);
// Whether one term variable stands for it: one scalar or boxed alternative, or literals only.
bool type_is_scalar(const Type *type);
// Equal but for `least`.
bool type_equal(const Type *left, const Type *right);
bool family_equal(const Family *left, const Family *right);

// All values of the type, as a TLA+ set. NULL if part of it is TYPE_ANY.
const Expr *type_set(Arena *arena, const Typing *typing, const Type *type);
// The same with each integer class as its `domain`: what a lemma's bound variable ranges over.
const Expr *type_domain(Arena *arena, const Typing *typing, const Type *type);
// `variable \in type_set`, or TRUE. Over a system's variables these are together inductive, in the
// typed system and in each component whose lifted parameters range over their type_set.
const Expr *typing_shape(Arena *arena, const Typing *typing, const Variable *variable);
// `variable \in type_domain`: a guess, often needed to show reads defined (`token \in 0..N-1`).
// NULL where it says no more than the shape.
const Expr *typing_range_guess(Arena *arena, const Typing *typing, const Variable *variable);
