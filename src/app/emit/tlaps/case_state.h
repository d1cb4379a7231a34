// The state of a case, and the functions that its files share. A case takes its step apart, states
// the parts in flat form, and proves each lemma from those. Expressions here are the result's own,
// and are restated as they are printed.
#pragma once

#include "app/emit/tlaps/induction.h"

// A conjunct of the step.
typedef struct {
  const Expr *expr;
  const Reasons *source; // how it follows; NULL for the history, which is defined
} Part;
typedef VEC(Part) PartList;

// A part in flat form. One with a quantifier is defined, so that only the steps about it see it.
typedef struct {
  const Expr *flat;
  const char *name; // of that definition, or NULL
} Fact;
typedef VEC(Fact) FactList;

// What the step does to a variable.
typedef struct {
  Part whole; // `variable' = value`, or UNCHANGED; none if a relation gives the value
  Fact fact;  // once that is stated
  bool is_unchanged;
} Effect;

typedef struct {
  const Binder *binder;
  const Expr *domain; // or NULL
} Input;

// A step of the proof that others cite.
typedef struct {
  const Expr *expr; // NULL if there is none
  const char *label;
} Known;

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
  PartList guards;
  PartList relations; // the conjuncts that give values in some other way
  // Of one way that the step can go.
  Reasons source;      // of all its parts
  FactList stated;     // all but the effects
  const char **claims; // beside the lemmas: the step that proves each; NULL if it needs none
  Known *met;          // beside the lemmas; see case_meet_quorum

  bool has_size_steps; // stated
} Case;

// case.c
// Starts the next step, and returns its label.
const char *case_begin(Case *step);
// The definition, in the state that the case must establish it in.
const Expr *case_goal(const Case *step, const Definition *definition);

// case_parts.c
// Sorts the conjuncts of `body`, which follow by `source`, and picks what their \E offer.
void case_take_apart(Case *step, const Expr *body, const Reasons *source);
void case_add_source(const Case *step, Reasons *reasons, Part part);
// Defines the history's new values by the conjuncts of `body` that read it, and returns the others.
const Expr *case_pick_history(Case *step, const Expr *body);
// The ways in which a relation may hold; none if it is no choice among actions.
ExprList case_branches(Arena *arena, const Expr *relation);

// case_facts.c
// These state the parts, and the shapes of the new values, for all later steps to see.
void case_state_history(Case *step);
void case_state_facts(Case *step);

// case_argument.c
// A conjunct of the invariant, with a prime on each variable that the step changes.
const Expr *case_after(const Case *step, const Expr *conjunct);
// Those of the variables that the formula reads, and in flat form those that the inputs' sets read.
void case_open_shapes(const Case *step, Reasons *reasons, const Expr *formula);
// The formulas with the new values and the guards that bear on them; unfolds those.
const Expr *case_gather(const Case *step, Reasons *reasons, const ExprList *formulas);
// Ends a step in flat form, which is about these formulas.
void case_conclude(const Case *step, Reasons *reasons, const ExprList *formulas);

// case_defined.c
// The guards, and what has been stated beside them.
const Expr *case_all_stated(const Case *step);
// Proves what flat_definedness asks of the new values, for all later steps to see.
void case_state_defined(Case *step, const Expr *condition);

// case_choices.c
// States what is known of each folded CHOOSE in the formula.
void case_state_choices(Case *step, const Expr *flat);
// The formula with the calls that the action has, in place of their unfolded CHOOSE.
const Expr *case_fold_choices(const Case *step, const Expr *formula, const Expr *action);
// Whether it mentions no binder but the inputs.
bool case_is_closed(const Case *step, const Expr *expr);

// case_quorums.c
bool case_asks_for_quorum(Arena *arena, const Expr *lemma);
// States what such a lemma says of the action's own quorum. Writes nothing, and returns no formula,
// if the lemma or the action has no quorum.
Known case_meet_quorum(Case *step, const ProofLemma *lemma);

// case_lemmas.c
void case_prove_lemmas(Case *step);
// Proves what a property asks of the step, and returns the label.
const char *case_prove_allowed(Case *step, size_t property);
