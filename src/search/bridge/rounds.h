// History for a component whose nodes count rounds. A node forgets its old rounds, so a lemma about
// one must list all the ways in which it could have gone. Fluents that remember make it short:
//
//   FLUENT wasLeader(s \in Server, t \in Nat)
//   FLUENT hadVotedFor(s \in Server, c \in Server, t \in Nat)
#pragma once

#include "kernel/compose/compose.h"
#include "kernel/types/type.h"

// The composition's plan, with such fluents, the lifts that they need, and USING in each contract
// that can have them. NULL if there are none.
Plan *rounds_recorded(const Work *work, const Typing *typing, const Composition *composition);
