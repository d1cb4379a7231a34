// The lemmas of a contract in layers, from its guarantees down to what their proofs use.
#pragma once

#include "app/driver/result.h"
#include "base/text.h"

#define NO_LEMMA SIZE_MAX

typedef struct {
  size_t layer;      // 0 for a lemma that no other led to
  size_t parent;     // the lemma of the layer above that first needed it, or NO_LEMMA
  IndexList needs;   // under any action, in order
  IndexList used_by; // the reverse
  bool is_guarantee, is_proved, is_open;
} ProofNode;

typedef struct {
  const LemmaList *lemmas;
  const System *system;
  const OpenStep *open; // if it is in this contract
  ProofNode *nodes;     // beside the lemmas
  IndexList order;      // by layer, and within one by parent
  size_t layer_count;
} ProofGraph;

ProofGraph proof_graph_new(Arena *arena, const ContractResult *contract, const OpenStep *open);
// Whether the proof that the action preserves `lemma` uses `support`, another lemma.
bool proof_graph_uses(const ProofGraph *graph, size_t lemma, size_t support, size_t action);
// As SVG, with a choice of actions. Lemma i links to the element `c<number>l<i + 1>`.
void proof_graph_draw(Text *out, const ProofGraph *graph, const char *goal, size_t number);
