// The text of a TLAPS proof under construction: its steps, and what each cites and unfolds.
// Expressions here are restated already.
#pragma once

#include "app/emit/tla/inductive.h"
#include "app/emit/tlaps/flat.h"
#include "app/emit/tlaps/history.h"

// A module of TLAPS's. It is instantiated, so that no name of the spec's can clash with one of its
// own; and late, as tlapm goes through all that is in scope for each step.
typedef struct {
  const char *module;
  const char *prefix; // such as `Prover!`; empty if the spec extends it
} ProofLibrary;

// What is assumed of a constant family of sets. A step that does not need it can be swamped by it.
typedef struct {
  const Constant *constant;
  const char *meeting;   // the lemma that its members meet, or the like; NULL if there is none
  const char *inhabited; // the same, that it has a member
  bool meets_itself;
} FamilyLemmas;

typedef struct Counting Counting;

typedef struct {
  Arena *arena;
  const Inductive *module;
  Restater *restater;
  History history;
  Constructors constructors;
  Flattener *flattener;
  Text text;
  size_t step_count;
  StringList scope;  // the names that NEW and PICK have declared here
  bool is_in_proofs; // past the definitions, which take the history's names as parameters
  ProofLibrary provers;
  VEC(FamilyLemmas) families;
  // Facts for steps to expand, which give a prover terms to try. NULL where no lemma calls for it.
  const Definition *some_indexes, *small_numbers;
  Counting *counting;  // NULL if the spec counts nothing
  const char *assumed; // by every lemma, until the facts on counting are proved; or NULL
  bool has_assumption; // the lemma at hand
} Script;

// How a step is proved.
typedef struct {
  StringList facts;
  StringList opened; // unfolded, but not what they use
  ExprList unfolded; // every definition that these use is unfolded
  // That majorities meet is left out. With a lemma that gives each server a majority, a prover can
  // go on for ever from two majorities to a server, and from that to a third.
  bool is_without_meeting;
  bool is_without_sizes; // no Cardinality calls for its facts
  bool has_counting_goal;
  bool sees_functions;   // all that is folded is unfolded, but a record only beside a like one
  DefinitionList folded; // none of these is
} Reasons;

// `history` lists the variables to hide.
Script *script_new(const Inductive *module, const VariableList *history);
ProofLibrary script_library(const Script *script, const char *module, const char *wish);
void script_instantiate(Script *script, const ProofLibrary *library);

void script_cite(const Script *script, Reasons *reasons, const char *fact);
void script_cite_all(const Script *script, Reasons *reasons, const StringList *facts);
void script_cite_prover(const Script *script, Reasons *reasons, const char *prover);
// Cites that there are quorums, if the goal speaks of them. One that asks for a majority is
// met by one at hand.
void script_cite_witnesses(const Script *script, Reasons *reasons, const Expr *goal);
void script_open(const Script *script, Reasons *reasons, const Definition *definition);
void script_open_name(const Script *script, Reasons *reasons, const char *name);
void script_unfold(const Script *script, Reasons *reasons, const Expr *expr);
void script_unfold_named(const Script *script, Reasons *reasons, const Definition *definition);
const Expr *script_call(const Script *script, const Definition *definition);
const Expr *script_implication(const Script *script, const Expr *premise, const Expr *conclusion);
void script_say(Script *script, const char *format, ...) PRINTF_LIKE(2, 3);
void script_expr(Script *script, const Expr *expr);
// These two take an expression that is not restated yet.
void script_show(Script *script, const Expr *expr);
void script_unfold_shown(const Script *script, Reasons *reasons, const Expr *expr);
// `a, b, c`, each after `prefix`.
void script_names(Script *script, const char *prefix, const BinderList *binders);
// A name for NEW or PICK. No formula binds it again until `scope` is cut back.
const Binder *script_declare(Script *script, const char *wish);

// Starts `LEMMA name == ` below the comment, under a fresh name that it returns.
const char *script_lemma(Script *script, const char *keyword, const char *wish,
                         const char *comment);
// Starts the next assumption of that lemma; `Counting` goes before the first if need be.
void script_assume(Script *script, const char *separator);
// Ends its assumptions, if there are any.
void script_prove(Script *script);
// Starts a lemma with its statement, which holds for any values of the history.
const char *script_state_lemma(Script *script, const char *wish, const char *comment,
                               const Expr *statement);
// Starts `<level>number. ` on a new line, and returns that label. Number 0 is the QED step.
const char *script_step(Script *script, size_t level, size_t number);
// Starts a step with no number, which all later steps see. tlapm takes about as long over each
// citation as over a step.
void script_unnamed_step(Script *script, size_t level);
// `DEFINE` and `HIDE DEF`. The body is not restated yet.
void script_define(Script *script, size_t level, const char *name, const Expr *body);
void script_hide(Script *script, size_t level, const StringList *names);
// Ends a lemma (level 0) or a step with its BY.
void script_by(Script *script, size_t level, const Reasons *reasons);
// The same for a step that only rearranges formulas, so needs no aid.
void script_by_definitions(Script *script, size_t level, const Reasons *reasons);
// The same for one that gets `parts`, which are not restated yet, out of what it cites. An action
// that these call wherever that does stays folded.
void script_by_rearranging(Script *script, size_t level, const Reasons *reasons, const Expr *parts);
// `USE ...` for the rest of the module.
void script_use(Script *script, const Reasons *reasons);
