// The state of a case, and the functions that its files share. A case first takes its step apart,
// so that each lemma is proved from just the parts that bear on it. Expressions here are the
// result's own, and are restated as they are printed.
#pragma once

#include "app/emit/tlaps/induction.h"

// A step of the proof that others cite.
typedef struct {
  const Expr *expr;  // NULL if there is none
  const char *label; // NULL if the lemma assumes it
} Known;
typedef VEC(Known) KnownList;

// What the step does to a variable: a conjunct `variable' = value`, and that entry by entry.
typedef struct {
  Known whole, entries, instance;
  bool is_unchanged;
  const char *unchanged; // the step that says so; NULL for history
} Effect;

typedef struct {
  const Binder *binder;
  Known domain; // the set that it lies in
} Input;

typedef struct {
  const Induction *induction;
  Script *script;
  Arena *arena;
  const Result *result;
  const char *action; // NULL for Init and for stuttering
  bool is_init;
  size_t level, step_count;
  VEC(Input) inputs; // the action's arguments, and what its \E pick
  Effect *effects;   // beside the variables
  KnownList guards;
  KnownList relations; // the conjuncts that give values in some other way
  StringList claims;   // the labels of the steps that prove parts of the invariant
  const char *entries;
  Table applied; // from a corollary to the step that states it here
  Table met;     // from a lemma to the Known of case_meet_quorum
} Case;

// What a goal is proved from.
typedef struct {
  Reasons reasons;
  ExprList formulas; // all that the prover will see
} Argument;

// case.c
// Starts the next step, and returns its label.
const char *case_begin(Case *step);
void case_print(Case *step, const Expr *expr);
void case_unfold(const Case *step, Reasons *reasons, const Expr *expr);
// The definition, in the state that the case must establish it in.
const Expr *case_goal(const Case *step, const Definition *definition);

// case_parts.c
// States the conjuncts of `body`, which follow by `source`, and picks what their \E offer.
void case_take_apart(Case *step, const Expr *body, const Reasons *source);
// Picks the history's new values by the conjuncts of `body` that read it, and returns the others.
const Expr *case_pick_history(Case *step, const Expr *body);
// The ways in which a relation may hold; none if it is no choice among actions.
ExprList case_branches(Arena *arena, const Expr *relation);

// case_argument.c
void case_use(const Case *step, Argument *argument, Known known);
// The guards that bear on a component's variables, and the new values of those that the goals read.
// With `supports`, a guard that has a quantifier must also bear on those or on the goals.
Argument case_argue(const Case *step, const VariableList *component, const ExprList *goals,
                    const ExprList *supports);
// Adds the shapes of the variables that the argument reads, and ends the step.
void case_conclude(const Case *step, Argument *argument);
// Proves it from the claims so far. Returns the label; NULL if there is nothing to say.
const char *case_derive(Case *step, const Consequence *consequence);
// Whether it reads one of the variables, or none at all.
bool case_bears_on(Arena *arena, const Expr *formula, const VariableList *variables);
VariableList case_variables_of(Arena *arena, const ExprList *formulas);

// case_shapes.c
// Whether it has the form `variable \in S` or `variable \subseteq S`.
bool case_is_range(Arena *arena, const Expr *lemma);
void case_prove_shapes(Case *step);
void case_prove_entries(Case *step);

// case_quorums.c
bool case_asks_for_quorum(Arena *arena, const Expr *lemma);
// States what such a lemma, which follows by `holds`, says of the action's own quorum. Writes
// nothing, and returns no formula, if the lemma or the action has no quorum.
Known case_meet_quorum(Case *step, const Expr *lemma, Reasons *holds);

// case_lemmas.c
void case_prove_contract(Case *step, size_t contract);
// Proves what a property asks of the step, and returns the label.
const char *case_prove_allowed(Case *step, size_t property);
