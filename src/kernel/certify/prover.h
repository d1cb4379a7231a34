// Validity under a scope's assumptions and a lowering's axioms, with a record of what was used.
#pragma once

#include "kernel/certify/certify.h"
#include "kernel/smt/smt.h"

// Belongs to one thread, and to the work's arena.
typedef struct {
  Work work;
  const LogicSystem *logic;
  const Scope *scope;
  Smt *smt;
  bool *convention_needed; // beside Scope.assumptions
  // The last valid query in full, with just the premises that it needed, all as facts.
  SmtQuery proved;
} Prover;

Prover *prover_new(const Work *work, const LogicSystem *logic);
// As smt_prove. A convention counts as needed only if a quick try without it fails.
SmtAnswer prover_prove(Prover *prover, const SmtQuery *query, SmtEffort effort, bool *needed);
// Adds the last valid query to a list, unless there was nothing to prove. Returns whether it did.
// With a NULL list it only answers that.
bool prover_record(const Prover *prover, Arena *arena, const char *title, ObligationList *list);
