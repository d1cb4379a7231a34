// Inference of the order, the fluents and the bridge formulas for a plan of components.
#pragma once

#include "infer/infer.h"

typedef struct {
  const Scope *scope;
  const Plan *parts; // components and lifts, without contracts
  FormulaList properties;
  ExprList hints;
  double effort; // as in InferRequest, for the whole call; 0 leaves each part its default
} BridgeRequest;

typedef struct {
  InferOutcome outcome; // INFER_UNKNOWN if this cut admits no bridge that was found
  const Plan *plan;     // complete: with fluents, definitions, and contracts with their BY
  const Trace *trace;   // of the whole system, if violated
  const char *reason;   // if unknown
} Bridging;

Bridging infer_bridges(const Work *work, const BridgeRequest *request);
