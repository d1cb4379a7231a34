// What a search for an invariant is asked and what it answers, and one way to go about it: a lane.
#pragma once

#include "kernel/certify/certify.h"
#include "search/finite/small_instances.h"

typedef struct {
  const Scope *scope;
  const Typing *typing;
  const Problem *problem;
  ExprList given; // conjuncts to start from; any may be false or needless
  ExprList hints; // predicates or LAMBDAs to build lemmas from
  // Gives up after about this much work, in seconds of a typical core. It is counted, not timed, so
  // that runs repeat. 0 for the default.
  double effort;
  // If not NULL, called by one thread from time to time, with the effort so far.
  void (*on_effort)(void *listener, double spent);
  void *listener;
  // If not NULL, called from time to time, by one thread, with lemmas that look inductive.
  void (*on_lemmas)(void *listener, const LemmaList *lemmas);
  bool avoids_configured; // that instance is too large to search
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
  bool is_sliced;         // the proof leaves out the variables that its lemmas do not mention
  Effort effort;          // that was spent
} Inference;

// Lanes count their work in microseconds of effort.
#define MICROSECONDS 1e6

typedef struct {
  uint64_t work;
  bool is_over;
  size_t setbacks; // how often its language has turned out too poor
} LaneStatus;

// Belongs to one thread at a time. Its results and errors go to the work that it was made with.
typedef struct {
  void *search;
  // Goes on until it is over, or until its work has passed this.
  LaneStatus (*advance)(void *search, uint64_t until);
  // Call it once, whether or not it is over. It frees the search.
  Inference (*conclude)(void *search);
} Lane;
