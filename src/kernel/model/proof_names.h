// The names in theorems and proofs, checked as SANY does: each is in scope, and none is declared
// twice. Levels, and the selectors after a `!`, are not checked.
#pragma once

#include "kernel/model/resolver.h"
#include "kernel/syntax/proof.h"

// Either of the last two may be NULL. The first mistake ends the reading.
void proof_check_names(Resolver *resolver, const Meanings *names, const Node *statement,
                       const Proof *proof);
