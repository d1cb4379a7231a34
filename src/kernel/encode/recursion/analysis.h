// The analysis of a recursion over the state.
//
// Its body is lowered once for generic arguments. A recursive call in it is answered by a
// hypothesis if its measure is smaller, and is undefined otherwise. So whatever is shown defined,
// and of its type, is so by induction on the measure.
#pragma once

#include "kernel/encode/recursion/fold.h"
#include "kernel/encode/translate.h"

typedef struct {
  const Definition *definition;
  const Binder *const *params;
  const Expr *const *args;
  size_t count;
  const Expr *body;
  const Expr *domain; // of a function, or NULL
} Call;

typedef enum {
  ROLE_FIXED,       // every call passes it on
  ROLE_ACCUMULATOR, // it changes, and is no measure
  ROLE_SET,         // every call takes a member out
  ROLE_SUFFIX,      // every call takes the head off this sequence, or off another
  ROLE_COUNTER,     // every call moves this integer towards a limit
} Role;

typedef struct {
  Role role;
  const Sym *initial;   // unless it is fixed; plain, for a suffix or a counter
  const Type *type;     // of an accumulator
  const Layout *layout; // generic, for that type
} Argument;

// The values of the measures for all `vars` that meet `guard`.
typedef struct {
  Iterations iterations;
  const Sym **measures; // by argument
  bool is_final;        // no call may follow
  const Sym *value;     // of the body, when it was last lowered
  const Fact *facts;    // under which that was
  Term in_domain;       // of a function
} Stage;

typedef enum {
  HYPOTHESIS_PROBE,    // none: the first call is noted
  HYPOTHESIS_TAIL,     // a mark, which only a tail call hands on
  HYPOTHESIS_SHARED,   // the one generic result, for the one next measure
  HYPOTHESIS_SEPARATE, // some value of the result's type
  HYPOTHESIS_TABLE,    // an entry of a function from the counter
} Hypothesis;

struct Recursion {
  Lowering *lowering;
  Call call;
  Env env; // of the outermost call
  Argument *arguments;
  size_t measure; // the first of them
  const Diagnostic *cause;
  const Diagnostic **looseness; // gets why a result that looks exact is not
  Generics *generics;

  // A counter moves in this direction, and calls are made only up to the limit.
  Term counter, limit;
  int direction;
  bool is_tight; // it must not jump past the limit

  VEC(Stage) stages;
  Term covered; // implies that the stages are all there are
  Hypothesis hypothesis;
  const Stage *stage; // being lowered
  uint16_t binders;   // around its body
  const Type *result_type;
  const Layout *result;
  const Sym *table;
  VEC(const Sym **) tail_calls; // their arguments
  const Fact *probed_facts;
  Term probed_counter;
  bool may_diverge;         // it is not evident that the counter moves on
  bool has_grown, is_unfit; // a type has, or the body does not suit the hypothesis
};

// measure.c

bool call_of(const Expr *expr, Call *call);
// Whether each recursive call in the body passes the argument as the role needs.
bool call_suits(Arena *arena, const Call *call, size_t index, Role role);
// Finds a counter's direction and limit. Without `may_guess`, false unless a test gives the limit.
bool measure_find_limit(Recursion *recursion, bool may_guess);
// The stages of a loop, in which each call has the one next measure; the final one comes last.
bool measure_loop_stages(Recursion *recursion, Fold *order);
// The stages of any recursion with this measure.
bool measure_all_stages(Recursion *recursion);
// Implies that the call's plain measure is smaller, or the same if `*has_fallen` is left alone.
Term measure_falls(Recursion *recursion, size_t index, const Sym *value, bool *has_fallen);

// hypothesis.c

// The surroundings of the body at a stage. `accumulators` is NULL for the generic ones.
Env hypothesis_env(Recursion *recursion, const Stage *stage, const Sym *const *accumulators);
// Lowers the body, and leaves the stage's facts on the path.
void hypothesis_lower(Recursion *recursion, Stage *stage, const Sym *const *accumulators);
const Sym *hypothesis_answer(Recursion *recursion, const Call *call, Env env);
// A body's value with an argument of each tail call in its place, or TRUE for SIZE_MAX.
const Sym *hypothesis_tail_argument(Recursion *recursion, const Sym *value, size_t index);
void hypothesis_widen(Recursion *recursion, const Type **type, const Sym *value);

// summary.c: these return NULL or false if the recursion is not of their kind.

// For a loop of tail calls: where it is defined, and the surroundings in which it ends.
bool summary_of_tail_calls(Recursion *recursion, Term *is_defined, Env *last);
// For a loop without accumulators.
const Sym *summary_of_loop(Recursion *recursion);
// For any recursion whose measure falls.
const Sym *summary_by_type(Recursion *recursion);
