// TLA+ expressions with every name resolved: the language that all later layers share.
// An Expr is immutable once built, so threads and trees may share it.
#pragma once

#include "base/diagnostic.h"
#include "kernel/model/datum.h"

// X(kind, spelling, notation, lowest precedence, highest precedence). A NULL spelling has a form
// of its own, described at Expr.
// clang-format off
#define EXPR_KINDS(X)                                                                              \
  X(DATUM, NULL, SPECIAL, 0, 0) X(CONSTANT, NULL, SPECIAL, 0, 0) X(VARIABLE, NULL, SPECIAL, 0, 0)  \
  X(BOUND, NULL, SPECIAL, 0, 0) X(CALL, NULL, SPECIAL, 0, 0) X(LAMBDA, NULL, SPECIAL, 0, 0)        \
  X(LET, NULL, SPECIAL, 0, 0) X(IF, NULL, SPECIAL, 0, 0) X(CASE, NULL, SPECIAL, 0, 0)              \
  X(FORALL, NULL, SPECIAL, 0, 0) X(EXISTS, NULL, SPECIAL, 0, 0) X(CHOOSE, NULL, SPECIAL, 0, 0)     \
  X(FILTER, NULL, SPECIAL, 0, 0) X(MAP, NULL, SPECIAL, 0, 0) X(FUNCTION, NULL, SPECIAL, 0, 0)      \
  X(SET, NULL, SPECIAL, 0, 0) X(TUPLE, NULL, SPECIAL, 0, 0) X(RECORD, NULL, SPECIAL, 0, 0)         \
  X(RECORD_SET, NULL, SPECIAL, 0, 0) X(FUNCTION_SET, NULL, SPECIAL, 0, 0)                          \
  X(APPLY, NULL, SPECIAL, 0, 0) X(EXCEPT, NULL, SPECIAL, 0, 0)                                     \
  X(AND, "/\\", INFIX, 3, 3) X(OR, "\\/", INFIX, 3, 3) X(NOT, "~", PREFIX, 4, 4)                   \
  X(IMPLIES, "=>", INFIX, 1, 1) X(EQUIV, "<=>", INFIX, 2, 2)                                       \
  X(EQ, "=", INFIX, 5, 5) X(NE, "#", INFIX, 5, 5)                                                  \
  X(IN, "\\in", INFIX, 5, 5) X(NOT_IN, "\\notin", INFIX, 5, 5)                                     \
  X(SUBSETEQ, "\\subseteq", INFIX, 5, 5) X(CUP, "\\cup", INFIX, 8, 8)                              \
  X(CAP, "\\cap", INFIX, 8, 8) X(SET_MINUS, "\\", INFIX, 8, 8) X(PRODUCT, "\\X", INFIX, 10, 13)    \
  X(POWERSET, "SUBSET ", PREFIX, 10, 13) X(UNION, "UNION ", PREFIX, 10, 13)                        \
  X(DOMAIN, "DOMAIN ", PREFIX, 10, 13)                                                             \
  X(BOOLEANS, "BOOLEAN", NAMED, 0, 0) X(STRINGS, "STRING", NAMED, 0, 0)                            \
  X(NAT, "Nat", NAMED, 0, 0) X(INT, "Int", NAMED, 0, 0)                                            \
  X(LT, "<", INFIX, 5, 5) X(LE, "<=", INFIX, 5, 5) X(GT, ">", INFIX, 5, 5)                         \
  X(GE, ">=", INFIX, 5, 5) X(RANGE, "..", INFIX, 9, 9) X(ADD, "+", INFIX, 10, 10)                  \
  X(SUBTRACT, "-", INFIX, 11, 11) X(MULTIPLY, "*", INFIX, 13, 13)                                  \
  X(DIVIDE, "\\div", INFIX, 13, 13) X(MODULO, "%", INFIX, 10, 11) X(POWER, "^", INFIX, 14, 14)     \
  X(NEGATE, "-", PREFIX, 12, 12)                                                                   \
  X(SEQ, "Seq", NAMED, 0, 0) X(LEN, "Len", NAMED, 0, 0) X(APPEND, "Append", NAMED, 0, 0)           \
  X(HEAD, "Head", NAMED, 0, 0) X(TAIL, "Tail", NAMED, 0, 0) X(CONCAT, "\\o", INFIX, 13, 13)        \
  X(SUB_SEQ, "SubSeq", NAMED, 0, 0) X(SELECT_SEQ, "SelectSeq", NAMED, 0, 0)                        \
  X(CARDINALITY, "Cardinality", NAMED, 0, 0) X(IS_FINITE_SET, "IsFiniteSet", NAMED, 0, 0)          \
  X(MAPS_TO, ":>", INFIX, 7, 7) X(MERGE, "@@", INFIX, 6, 6)                                        \
  X(PRINT, "Print", NAMED, 0, 0) X(PRINT_T, "PrintT", NAMED, 0, 0)                                 \
  X(ASSERT, "Assert", NAMED, 0, 0) X(TO_STRING, "ToString", NAMED, 0, 0)                           \
  X(PERMUTATIONS, "Permutations", NAMED, 0, 0) X(SORT_SEQ, "SortSeq", NAMED, 0, 0)                 \
  X(TLC_GET, "TLCGet", NAMED, 0, 0) X(TLC_SET, "TLCSet", NAMED, 0, 0)                              \
  X(RANDOM_ELEMENT, "RandomElement", NAMED, 0, 0) X(RANDOM_SUBSET, "RandomSubset", NAMED, 0, 0)    \
  X(RANDOM_SUBSETS, "RandomSetOfSubsets", NAMED, 0, 0)                                             \
  X(PRIME, NULL, SPECIAL, 0, 0) X(UNCHANGED, "UNCHANGED ", PREFIX, 4, 15)                          \
  X(ENABLED, "ENABLED ", PREFIX, 4, 15) X(COMPOSE, "\\cdot", INFIX, 5, 14)                         \
  X(BOX_ACTION, NULL, SPECIAL, 0, 0) X(ANGLE_ACTION, NULL, SPECIAL, 0, 0)                          \
  X(ALWAYS, "[]", PREFIX, 4, 15) X(EVENTUALLY, "<>", PREFIX, 4, 15)                                \
  X(LEADS_TO, "~>", INFIX, 2, 2) X(WHILE_PLUS, "-+->", INFIX, 2, 2)                                \
  X(WEAK_FAIR, NULL, SPECIAL, 0, 0) X(STRONG_FAIR, NULL, SPECIAL, 0, 0)                            \
  X(NEXT, "NEXT", NAMED, 0, 0) X(UNTIL, "UNTIL", NAMED, 0, 0) X(OPAQUE, NULL, SPECIAL, 0, 0)

typedef enum {
#define X(kind, spelling, notation, low, high) EXPR_##kind,
  EXPR_KINDS(X)
#undef X
} ExprKind;
// clang-format on

typedef struct Expr Expr;
typedef VEC(const Expr *) ExprList;

// A bound name or a formal parameter. Its address is its identity; names may repeat.
typedef struct {
  const char *name;
  Span span;
  size_t arity;          // above 0 for an operator parameter
  bool is_under_enabled; // a parameter that is used inside ENABLED alone
  bool is_chosen_last; // of a fold's CHOOSE: the evaluator takes the greatest member, not the least
} Binder;
typedef VEC(const Binder *) BinderList;

typedef struct {
  const char *name;
  Span span;
  size_t index;      // in Model.constants, and in an Instance
  const Expr *value; // the .cfg's: a datum, or a call for `C <- Def`; NULL without a .cfg
  bool is_varied;    // the spec has a definition in its place; see ModelRequest.varied
} Constant;
typedef VEC(const Constant *) ConstantList;

// Its address is its identity. A fluent f(a, b) is the variable f, read as f[a][b].
typedef struct {
  const char *name;
  Span span;
  bool is_fluent;
  size_t fluent_arity;
} Variable;
typedef VEC(const Variable *) VariableList;

// A built-in definition that is known by more than its body. The body means the same, or is OPAQUE.
typedef enum {
  INTRINSIC_NONE,
  INTRINSIC_FOLD_SET,   // (Join(member, rest), start, set), in any order
  INTRINSIC_FOLD_LEFT,  // (Join(so far, item), start, sequence)
  INTRINSIC_SET_TO_SEQ, // (set), in any order
  INTRINSIC_CLOSURE,    // (Related(a, b), set): the pairs in the transitive closure
  INTRINSIC_IS_PREFIX,  // (part, sequence)
  INTRINSIC_TO_JSON,    // (value); so are the next three
  INTRINSIC_TO_JSON_ARRAY,
  INTRINSIC_TO_JSON_OBJECT,
  INTRINSIC_MODEL_VALUE,
  INTRINSIC_MAPPED_VARIABLE, // (value): marks what an INSTANCE puts for a variable; see
                             // next_state.h
} Intrinsic;

typedef struct Definition {
  const char *name; // as the root module would write it, such as `Chan!Send`
  Span span;
  BinderList params;
  const Expr *body;     // with the .cfg's overrides applied; `f[x \in S] == e` is an EXPR_FUNCTION
  const Expr *narrowed; // a finite stand-in for an infinite body, for search only; else NULL
  bool is_recursive;    // on a cycle of calls
  bool is_local;        // from a LET or LAMBDA: the body may use the binders around it
  bool is_hidden; // the root module cannot name it (LOCAL, overridden), so printing unfolds it
  bool is_from_plan;
  Intrinsic intrinsic;
} Definition;
typedef VEC(const Definition *) DefinitionList;

// The special forms, by what they keep in `args`:
//   BOUND, CALL        the arguments. An operator argument is always a LAMBDA
//   LAMBDA             none; `definition` is its own, local
//   LET                [body]; `definitions` are its own, local
//   IF                 [condition, then, else]
//   CASE               [guard, value, guard, value, ...], then OTHER's value if the count is odd
//   FORALL, EXISTS, CHOOSE, FILTER, MAP, FUNCTION
//                      [set, body], with one `binder` in scope in the body only. The set is NULL
//                      if unbounded. Several bounds nest (a MAP in a UNION; a FUNCTION over a
//                      PRODUCT), and a tuple pattern is one binder that the body indexes
//   RECORD, RECORD_SET [name, value, ...], names as string data, in the order written
//   FUNCTION_SET       [domain, range]
//   APPLY              [function, key]. r.a has a string key, and f[a, b] a TUPLE
//   EXCEPT             [function, key, value], with `binder` as @ in the value. Paths and lists
//                      become nested EXCEPTs
//   BOX_ACTION, ANGLE_ACTION, WEAK_FAIR, STRONG_FAIR
//                      [action, subscript]
//   OPAQUE             none. Valid TLA+ that nothing evaluates; `datum` is a string naming it
// AND, OR and PRODUCT take any number of arguments.
struct Expr {
  ExprKind kind;
  Span span;
  size_t count;
  const Expr **args;
  const Binder *binder;
  union {
    const Datum *datum;
    const Constant *constant;
    const Variable *variable;
    const Definition *definition;
    const DefinitionList *definitions;
  };
};

// A node with a copy of `args`, and the place of its first argument. Fill in the rest at once.
Expr *expr_new(Arena *arena, ExprKind kind, const Expr *const *args, size_t count);
const Expr *expr_nullary(Arena *arena, ExprKind kind);
const Expr *expr_unary(Arena *arena, ExprKind kind, const Expr *operand);
const Expr *expr_binary(Arena *arena, ExprKind kind, const Expr *left, const Expr *right);
const Expr *expr_if(Arena *arena, const Expr *condition, const Expr *then, const Expr *otherwise);
const Expr *expr_datum(Arena *arena, const Datum *datum);
const Expr *expr_boolean(Arena *arena, bool value);
const Expr *expr_integer(Arena *arena, int64_t value);
const Expr *expr_string(Arena *arena, const char *text);
const Expr *expr_constant(Arena *arena, const Constant *constant);
const Expr *expr_variable(Arena *arena, const Variable *variable);
const Expr *expr_bound(Arena *arena, const Binder *binder);
const Expr *expr_call(Arena *arena, const Definition *definition, const Expr *const *args);
const Expr *expr_binding(Arena *arena, ExprKind kind, const Binder *binder, const Expr *set,
                         const Expr *body);
// AND or OR of the list: TRUE or FALSE if it is empty, and the item itself if it has one.
const Expr *expr_junction(Arena *arena, ExprKind kind, const ExprList *items);
// The negation, without a double one: `a = b` gives `a # b`.
const Expr *expr_negation(Arena *arena, const Expr *formula);
const Binder *binder_new(Arena *arena, const char *name);
bool expr_is_boolean(const Expr *expr, bool value);
bool variable_list_has(const VariableList *list, const Variable *variable);
bool binder_list_has(const BinderList *list, const Binder *binder);

#define BUILT_IN_PATH "built-in module "
// Such a place means nothing to a user: blame the innermost call that is not at one.
bool span_is_built_in(Span span);
bool expr_is_string(const Expr *expr, const char *text);

static inline bool expr_is_name(const Expr *expr, const Binder *binder) {
  return expr->kind == EXPR_BOUND && expr->binder == binder;
}
