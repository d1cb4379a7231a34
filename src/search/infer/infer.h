// The search for a local invariant. Nothing here is trusted: certify has the last word.
#pragma once

#include "kernel/certify/certify.h"

typedef struct {
  const Scope *scope;
  const Typing *typing;
  const Problem *problem;
  ExprList given; // conjuncts to start from; any may be false or needless
  ExprList hints; // predicates or LAMBDAs to build lemmas from
  // Gives up after about this much work, in seconds of a typical core. It is counted, not timed, so
  // that runs repeat. 0 for the default.
  double effort;
  // If not NULL, called on the caller's thread in each round of the search, with the effort so far.
  void (*on_effort)(void *listener, double spent);
  void *listener;
  // If not NULL, called when more lemmas are inductive for all sizes, by one thread at a time.
  void (*on_lemmas)(void *listener, const LemmaList *proved);
} InferRequest;

typedef enum {
  INFER_PROVED,   // the lemmas passed for all sizes
  INFER_FINITE,   // inductive on `instances` only
  INFER_VIOLATED, // `trace` breaks a guarantee; the caller replays it
  INFER_UNKNOWN,
  INFER_ERROR, // reported
} InferOutcome;

typedef struct {
  InferOutcome outcome;
  LemmaList lemmas;    // all of I, so it implies the guarantees; if unknown, those found so far
  size_t proved_count; // if unknown or finite: this many of the first lemmas are inductive together
  const Trace *trace;
  OpenStep open;          // if unknown or finite
  InstanceList instances; // those that were tried
  bool *action_taken;     // beside the system's actions: whether any sample took it
  StringList hinted_by;   // the definitions, unused by the system, that lemmas were taken from
} Inference;

Inference infer_invariant(const Work *work, const InferRequest *request);
// Only looks for a violation, on small instances and growing bounds. NULL if it finds none.
const Trace *infer_violation(const Work *work, const InferRequest *request);
