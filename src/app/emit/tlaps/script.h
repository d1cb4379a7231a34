// The text of a TLAPS proof under construction: its steps, and what each cites and unfolds.
#pragma once

#include "app/emit/tla/inductive.h"

// A set of majorities. Proofs leave it folded, and cite what has been proved of it.
typedef struct {
  const Definition *definition;
  const char *meet; // a lemma: any two share a member
  const char *all;  // a lemma: the whole carrier is one
  const char *grow; // a lemma: a superset of one is one
} Majorities;

typedef struct {
  Arena *arena;
  const Inductive *module;
  Restater *restater;
  Text text;
  size_t step_count;
  VEC(Majorities) majorities;
  StringList counting; // lemmas on Cardinality, for the steps that meet it
} Script;

// How a step is proved.
typedef struct {
  StringList facts;
  DefinitionList opened; // unfolded, but not what they use
  ExprList unfolded;     // every definition that these use is unfolded
} Reasons;

void script_cite(const Script *script, Reasons *reasons, const char *fact);
void script_cite_all(const Script *script, Reasons *reasons, const StringList *facts);
// Cites that there are majorities, if the goal speaks of them.
void script_cite_witnesses(const Script *script, Reasons *reasons, const Expr *goal);
void script_open(const Script *script, Reasons *reasons, const Definition *definition);
void script_unfold(const Script *script, Reasons *reasons, const Expr *expr);
void script_unfold_named(const Script *script, Reasons *reasons, const Definition *definition);
const Expr *script_call(const Script *script, const Definition *definition);
void script_say(Script *script, const char *format, ...) PRINTF_LIKE(2, 3);
void script_expr(Script *script, const Expr *expr);

// Starts `LEMMA name == `, under a fresh name that it returns.
const char *script_lemma(Script *script, const char *keyword, const char *wish);
// Starts `<level>number. ` on a new line, and returns that label. Number 0 is the QED step.
const char *script_step(Script *script, size_t level, size_t number);
// Ends a lemma (level 0) or a step with its BY.
void script_by(Script *script, size_t level, const Reasons *reasons);
// The same for a step that only rearranges formulas, so cites nothing on counting.
void script_by_definitions(Script *script, size_t level, const Reasons *reasons);
// `USE ...` for the rest of the module.
void script_use(Script *script, const Reasons *reasons);

// The lemmas on the constants that the rest of a proof stands on. `uses` is all that it is about.
void script_prelude(Script *script, const ExprList *uses);
void script_counting(Script *script, const ExprList *uses);

// The lemma `name => expr`, where `expr` is the same formula in a form that is easier to apply.
typedef struct {
  const char *lemma; // NULL if there is no better form
  const Expr *expr;
} Corollary;
Corollary script_corollary(Script *script, const Definition *name, const Expr *formula);
