#include "search/sparse/probe.h"

#include "search/sparse/implications.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/query.h"
#include "search/sparse/world.h"

// After SAT_SATISFIABLE, the CTI meets every assumed conjecture.
static SatAnswer solve_probe(Query *query, IndexList *core, Cti *cti) {
  SatAnswer answer;
  do
    answer = query_solve(query, core, TUNED_COUNT(&query->search->work, BRIEF_CONFLICTS));
  while (answer == SAT_SATISFIABLE && query_read_cti(query, cti) && query_add_blockers(query, cti));
  return answer;
}

void probe_record(Search *search, World *world, size_t conjecture) {
  IndexList core = {0};
  Cti cti = {0};
  for (size_t step = 0; step + 1 < search->step_count; step++) {
    Query query = query_new(search, world, (StepName){conjecture, step}, true);
    if (solve_probe(&query, &core, &cti) == SAT_UNSATISFIABLE) {
      query_shrink(&query, &core, true);
      query_record_pass(&query, &core);
    }
    vec_free(&query.premises);
  }
  arena_free(cti.arena);
  vec_free(&core);
  graph_update(search);
}

// The step that broke the last formula is the likeliest to break this one.
bool probe_formula(Search *search, World *world, const Expr *formula) {
  const bool *reads = variables_read(search, formula);
  size_t actions = search->step_count - 1, first = search->last_broken_step;
  Wire held = world_holds(world, formula);
  IndexList core = {0};
  Cti cti = {0};
  SatAnswer answer = SAT_UNSATISFIABLE;
  for (size_t i = 0; i < actions && answer == SAT_UNSATISFIABLE; i++) {
    size_t step = search->last_broken_step = (first + i) % actions;
    Query query = query_of_formula(search, world, step, held,
                                   world_breaks(search, world, formula, reads, step));
    answer = solve_probe(&query, &core, &cti);
    vec_free(&query.premises);
  }
  if (answer == SAT_SATISFIABLE)
    implications_add(search, &search->implications, &cti);
  statistics_count(search->work.statistics, COUNTER_PROBES, 1);
  arena_free(cti.arena);
  vec_free(&core);
  return answer == SAT_UNSATISFIABLE;
}
