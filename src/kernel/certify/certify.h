// The final check: the only source of the verdict `proved`. It trusts nothing from the search.
#pragma once

#include "kernel/compose/compose.h"
#include "kernel/encode/lower.h"
#include "kernel/property/step_property.h"

// A conjunct of a local invariant.
typedef struct {
  const Expr *expr;
  // By action of the contract's system: the other lemmas that preserving this one needs. NULL if
  // not known. Only ever a hint: a check that fails with these is repeated with all.
  const IndexList *supports;
} Lemma;
typedef VEC(Lemma) LemmaList;

typedef enum {
  CONDITION_INITIAL,   // Init /\ A => I
  CONDITION_STEP,      // I /\ Next /\ A /\ A' => I'
  CONDITION_GUARANTEE, // I => G
  CONDITION_DEFINED,   // a step gives no variable an undefined value
  CONDITION_ALLOWED,   // I /\ Next => the action of a step property
} Condition;

// A condition that was not shown.
typedef struct {
  size_t contract;
  Condition condition;
  const Action *action; // NULL for Init, and for the guarantee
  const Expr *conjunct; // NULL for definedness and shapes
  const Trace *states;  // a smallest counterexample, of one state or two; NULL if none was found
} OpenStep;

typedef struct {
  const char *name;   // fit for a file
  const char *script; // stand-alone SMT-LIB 2, expected unsat
} Obligation;
typedef VEC(Obligation) ObligationList;

typedef struct {
  LemmaList lemmas; // as given, with the supports that the proof used
  size_t obligation_count;
  bool is_proved;
  double seconds;
} ContractCertificate;

typedef enum {
  CERTIFY_UNKNOWN, // `open` has no counterexample, or the budget is spent. Zero is no success
  CERTIFY_PROVED,
  CERTIFY_REFUTED, // `open` has one
  CERTIFY_ERROR,   // reported: unsupported, a broken side condition, or an internal error
} CertifyOutcome;

// Why the cross-check withholds a proof.
typedef struct {
  const char *reason; // a clause, such as `the evaluator reaches a state in which ...`
  const Trace *trace;
} Objection;

// Only certify can make one.
typedef struct Seal Seal;

typedef struct {
  CertifyOutcome outcome;
  const Seal *seal;               // if it is proved
  const Objection *objection;     // or NULL
  const Typing *typing;           // the one that it used, perhaps sliced; NULL if there was none
  ContractCertificate *contracts; // beside the composition's
  bool *assumption_listed;        // beside Scope.assumptions: all but the unneeded conventions
  OpenStep open;
  ObligationList obligations; // if asked for
} Certificate;

typedef struct {
  const Scope *scope;
  const Composition *composition;
  const LemmaList *invariants; // beside the contracts: each is all of I
  bool is_partial;             // one contract of a plan: skip the check of the whole system
  bool keep_obligations;
  bool is_sliced; // begin with the types that leave out what no formula mentions
} CertifyRequest;

// The side conditions, the locality of each invariant, the three conditions of each contract, and
// that their conjunction is inductive for the whole system and implies its properties.
Certificate certify(const Work *work, const CertifyRequest *request);
// The same, and that the whole system meets these step properties. The scope must cover them.
Certificate certify_steps(const Work *work, const CertifyRequest *request,
                          const StepPropertyList *steps);
// Whether the final check proved this very composition under this scope; all of it, unless
// `may_be_partial`. NULL proves nothing.
bool certificate_proves(const Certificate *certificate, const Scope *scope,
                        const Composition *composition, bool may_be_partial);
// The side conditions alone, so that a faulty plan is refused before any search. False after an
// error, or when the budget is spent.
bool certify_side_conditions(const Work *work, const Scope *scope, const Composition *composition);
