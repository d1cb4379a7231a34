// The side with the property assumes a bridge from the other. That side may assume a bridge back,
// but only of the states before the present one, so the cycle is sound by induction over time.
#include "search/bridge/circular.h"

#include "base/parameters.h"
#include "search/bridge/order.h"
#include "search/bridge/property_over_fluents.h"

Finding circular_extend(Chain *chain, size_t index, const RuleList *rules) {
  if (!rules->count)
    return (Finding){.is_proved = true};
  Arena *arena = chain->work.arena;
  Draft draft = chain->drafts.items[index];
  GoalList goals = rules_as_goals(arena, rules);
  vec_append(arena, &goals, &draft.guaranteed);
  draft.guaranteed = goals;
  draft.guesses = draft.lemmas;
  Finding finding = chain_prove_locally(chain, &(Bridges){draft.assumed, draft.assumed}, &draft);
  if (finding.is_proved)
    chain->drafts.items[index] = chain->drafts.items[--chain->drafts.count];
  return finding;
}

// The runs of the first side alone come first, as fewer rules hold on them by chance. Those of the
// whole system also show what that side keeps only under its own bridge.
Finding circular_close(Chain *chain, const Attempt *attempt, const Task *goals) {
  Arena *arena = chain->work.arena;
  Subsystem *first = chain_recorded(chain, attempt->draft.components);
  if (!first)
    return (Finding){0};
  Attempt back = {.task = goals,
                  .upstream = first,
                  .evidence = &first->runs,
                  .draft = {set_difference(arena, goals->components, first->components),
                            .is_earlier = true, .guaranteed = goals->goals},
                  .partner = chain->drafts.count - 1};
  Attempt again = back;
  Finding finding = attempt_run(chain, &back, FLUENTS_SINCE);
  if (finding_is_over(finding) || finding.had_bridge || !attempt->draft.assumed.count)
    return finding;
  again.upstream_assumes = attempt->draft.assumed;
  again.evidence = NEW(arena, TracesList);
  vec_append(arena, again.evidence, attempt->evidence);
  return attempt_run(chain, &again, FLUENTS_SINCE);
}

static Attempt begin_cycle(Chain *chain, const Task *task, ComponentSet components) {
  Subsystem *whole = chain_subsystem(chain, task->components);
  Attempt attempt = {task, whole, whole ? &whole->runs : NULL, .draft.components = components,
                     .opens_cycle = true};
  for (size_t i = 0; i < task->goals.count; i++)
    vec_push(chain->work.arena,
             set_overlap(task->goals.items[i].components, components) ? &attempt.draft.guaranteed
                                                                      : &attempt.left,
             task->goals.items[i]);
  return attempt;
}

// The bridge counts as one more property, which the other side is left to guarantee.
static const Plan *plan_with_bridge(Chain *outer, ComponentSet components, OverFluents reworded) {
  BridgeRequest request = {outer->request->scope, reworded.parts, .hints = outer->request->hints};
  vec_append(outer->work.arena, &request.properties, &outer->request->properties);
  vec_push(outer->work.arena, &request.properties, reworded.bridge);
  Chain chain = {.work = work_attempt(&outer->work), .request = &request};
  chain_start(&chain, effort_cap(&outer->limit, TUNED(&outer->work, BRIDGE_CIRCULAR_EFFORT)));
  bool is_proved = false;
  if (chain_prepare(&chain)) {
    for (size_t i = 0; i < reworded.fluents.count; i++)
      fluent_declare(&chain.fluents, reworded.fluents.items[i]);
    Task task = {chain.everything, chain.context.property_parts};
    Attempt attempt = begin_cycle(&chain, &task, components);
    attempt.draft.over_fluents = reworded.bridge;
    attempt.draft.guesses = reworded.agreements;
    is_proved = attempt.upstream && attempt_prove(&chain, &attempt, &(bool){false}).is_proved;
  }
  effort_charge(&outer->limit, chain.limit.spent);
  return is_proved ? draft_plan(outer->work.arena, &chain.context, &chain.drafts) : NULL;
}

static const Plan *plan_over_fluents(Chain *chain, const Attempt *attempt) {
  Subsystem *subsystem = chain_subsystem(chain, attempt->draft.components);
  if (!subsystem)
    return NULL;
  OverFluents reworded = goals_over_fluents(
      &chain->work, &(OverFluentsRequest){&chain->context, &chain->fluents, subsystem,
                                          chain->bounds, attempt->draft.guaranteed});
  return reworded.parts ? plan_with_bridge(chain, attempt->draft.components, reworded) : NULL;
}

Bridging circular_settle(Chain *chain, const Task *task) {
  ComponentSet core = order_core(chain, task);
  chain->searches = chain->failed_proofs = 0;
  if (set_equal(core, task->components) || !chain_may_go_on(chain))
    return chain_conclude(chain, (Finding){0});
  Attempt attempt = begin_cycle(chain, task, core);
  const Plan *plan = plan_over_fluents(chain, &attempt);
  if (plan)
    return (Bridging){INFER_PROVED, .plan = plan};
  // Almost any trace breaks some rule that the whole system keeps, so this search needs a limit.
  effort_limit(&chain->limit, TUNED(&chain->work, BRIDGE_CIRCULAR_EFFORT));
  bool is_recorded = chain_recorded(chain, task->components);
  return chain_conclude(chain,
                        is_recorded ? attempt_run(chain, &attempt, FLUENTS_SINCE) : (Finding){0});
}
