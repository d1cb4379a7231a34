#include "app/emit/html/proof_graph.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

bool proof_graph_uses(const ProofGraph *graph, size_t lemma, size_t support, size_t action) {
  const IndexList *lists = graph->lemmas->items[lemma].supports;
  for (size_t i = 0; lists && lemma != support && i < lists[action].count; i++)
    if (lists[action].items[i] == support)
      return true;
  return false;
}

static void connect(Arena *arena, ProofGraph *graph, size_t lemma) {
  for (size_t support = 0; support < graph->lemmas->count; support++) {
    bool is_used = false;
    for (size_t action = 0; !is_used && action < graph->system->actions.count; action++)
      is_used = proof_graph_uses(graph, lemma, support, action);
    if (!is_used)
      continue;
    vec_push(arena, &graph->nodes[lemma].needs, support);
    vec_push(arena, &graph->nodes[support].used_by, lemma);
  }
}

static ExprList guarantees_of(Arena *arena, const Problem *problem) {
  ExprList guarantees = {0};
  for (size_t i = 0; i < problem->guarantees.count; i++) {
    vec_push(arena, &guarantees, problem->guarantees.items[i].expr);
    expr_conjuncts(arena, problem->guarantees.items[i].expr, &guarantees);
  }
  for (size_t i = 0; i < guarantees.count; i++)
    guarantees.items[i] = expr_expose(arena, guarantees.items[i]);
  return guarantees;
}

// Breadth first from `roots`, so that each lemma is as near the top as any use of it.
static void spread(Arena *arena, ProofGraph *graph, const IndexList *roots, bool *is_placed) {
  graph->order.count = 0;
  memset(is_placed, 0, graph->lemmas->count * sizeof *is_placed);
  for (size_t i = 0; i < roots->count; i++) {
    is_placed[roots->items[i]] = true;
    graph->nodes[roots->items[i]].layer = 0;
    graph->nodes[roots->items[i]].parent = NO_LEMMA;
  }
  vec_append(arena, &graph->order, roots);
  for (size_t at = 0; at < graph->order.count; at++) {
    size_t lemma = graph->order.items[at];
    const ProofNode *node = &graph->nodes[lemma];
    graph->layer_count = node->layer + 1;
    for (size_t i = 0; i < node->needs.count; i++) {
      size_t support = node->needs.items[i];
      if (is_placed[support])
        continue;
      is_placed[support] = true;
      graph->nodes[support].layer = node->layer + 1;
      graph->nodes[support].parent = lemma;
      vec_push(arena, &graph->order, support);
    }
  }
}

// The guarantees are roots; then each lemma that nothing uses; then one of each cycle that is left.
static void lay_out(Arena *arena, ProofGraph *graph) {
  size_t count = graph->lemmas->count;
  bool *is_placed = NEW_ARRAY(arena, bool, count);
  IndexList roots = {0};
  for (size_t i = 0; i < count; i++)
    if (graph->nodes[i].is_guarantee)
      vec_push(arena, &roots, i);
  for (size_t i = 0; i < count; i++)
    if (!graph->nodes[i].is_guarantee && !graph->nodes[i].used_by.count)
      vec_push(arena, &roots, i);
  spread(arena, graph, &roots, is_placed);
  for (size_t i = 0; i < count; i++)
    if (!is_placed[i]) {
      vec_push(arena, &roots, i);
      spread(arena, graph, &roots, is_placed);
    }
}

ProofGraph proof_graph_new(Arena *arena, const ContractResult *contract, const OpenStep *open) {
  const LemmaList *lemmas = &contract->lemmas;
  ProofGraph graph = {lemmas, contract->contract->problem.system, open,
                      .nodes = NEW_ARRAY(arena, ProofNode, lemmas->count)};
  ExprList guarantees = guarantees_of(arena, &contract->contract->problem);
  const Expr *stuck = open && open->conjunct ? expr_expose(arena, open->conjunct) : NULL;
  for (size_t i = 0; i < lemmas->count; i++) {
    const Expr *lemma = expr_expose(arena, lemmas->items[i].expr);
    ProofNode *node = &graph.nodes[i];
    node->is_guarantee = expr_list_has(&guarantees, lemma);
    node->is_open = stuck && expr_equal(stuck, lemma);
    node->is_proved =
        !node->is_open && (contract->verdict == VIADUCT_PROVED || i < contract->proved_count);
    connect(arena, &graph, i);
  }
  lay_out(arena, &graph);
  return graph;
}
