// Inference of the order, the fluents and the bridge formulas for a plan of components.
#pragma once

#include "base/table.h"
#include "search/infer/infer.h"

typedef enum {
  ROUTE_ANY,        // one way, and then circular
  ROUTE_ONE_WAY,    // no contract leans on one that leans on it
  ROUTE_CIRCULAR,   // two contracts lean on each other, one of them by ASSUMES EARLIER
  ROUTE_NEIGHBOURS, // one way, at a cost that grows only with the number of components
} Route;

typedef struct {
  const Scope *scope;
  const Plan *parts; // components and lifts, without contracts
  FormulaList properties;
  ExprList hints;
  Effort effort; // as in InferRequest, for the whole call; 0 leaves each part its default
  Route route;
  // Kept between cuts of one spec, so that none repeats the failures of another. May be NULL.
  Table *dead_ends;
} BridgeRequest;

typedef struct {
  InferOutcome outcome; // INFER_UNKNOWN if this cut admits no bridge that was found
  const Plan *plan;     // complete: with fluents, definitions, and contracts with their BY
  const Trace *trace;   // of the whole system, if violated
  const char *reason;   // if unknown
} Bridging;

Bridging infer_bridges(const Work *work, const BridgeRequest *request);
